"""Local equalization: every pixel becomes its rank in its own window (lesson 05)."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import one_of
from ..core.levels import from_levels, histogram_input, level_count, to_levels
from ..core.pixels import Array, Image, per_channel
from ..core.rounding import Rounding, divide
from ..core.strips import in_blocks, in_strips, tiles
from ..core.windows import (
    PADDED_WHOLE,
    Shape,
    Size,
    WindowBorder,
    pixels_in_window,
    shifted_copies,
    window_shape,
)
from .sliding import Method, scan_windows
from .tables import look_up
from .window_sums import Windows

# Pixels in a window. Beyond these a histogram is faster: of 256 levels, and of any number.
MOST_8_BIT_SHIFTS = 121
MOST_SHIFTS = 625


def shifted_ranks(plane: Image, shape: Shape, border: WindowBorder) -> Array:
    """Count the neighbors that are <= the center, with one whole-image comparison per neighbor."""
    area = shape[0] * shape[1]
    ranks = np.zeros(plane.shape, np.min_scalar_type(area))
    for neighbor in shifted_copies(plane, shape, "constant" if border == "shrink" else border):
        ranks += (neighbor <= plane).view(np.uint8)
    if border == "shrink":  # every zero outside the image was counted: take them back
        ranks -= np.asarray(area - pixels_in_window(plane.shape, shape, border), ranks.dtype)
    return ranks


def equalize_windows(
    plane: Image, shape: Shape, border: WindowBorder, rounding: Rounding, L: int | None, method: Method
) -> Image:
    """Return (L - 1) * rank / n or, for floats without levels, rank / n."""

    def shares(ranks: Array, n: int | Array) -> Array:
        if L is None:
            return ranks / n
        return from_levels(divide(np.multiply(ranks, L - 1, dtype=np.int64), n, rounding), L, plane.dtype)

    def scaled(ranks: Array) -> Image:
        if L is not None and border != "shrink" and area < ranks.size // 8:  # few ranks: divide each once
            return look_up(ranks, shares(np.arange(area + 1), area))
        out = np.empty(ranks.shape, plane.dtype)
        for part in tiles(*ranks.shape):
            out[part] = shares(ranks[part], pixels_in_window(ranks.shape, shape, border, part))
        return out

    def compared(windows: Windows) -> Array:  # the steps of shifted_ranks, without its padded copy
        centers = windows.centers
        ranks = np.full(centers.shape, windows.n - area, np.int32)
        for neighbor in windows.neighbors():
            ranks += neighbor <= centers
        return shares(ranks, windows.n)

    pixels, area = plane if L is None else to_levels(plane, L), shape[0] * shape[1]
    small = area <= (MOST_8_BIT_SHIFTS if pixels.itemsize == 1 else MOST_SHIFTS)
    if method != "shifted" and not (method == "auto" and small):
        return in_blocks(lambda f: scaled(scan_windows(f, shape, border, method)), pixels, shape, border)
    if max(shape) > PADDED_WHOLE:
        return Windows(pixels, shape, border).each_strip(compared, plane.dtype)
    return in_strips(lambda strip: scaled(shifted_ranks(strip, shape, border)), pixels, shape, border)


def local_equalize(
    image: ArrayLike,
    size: Size,
    *,
    border: WindowBorder = "reflect",
    rounding: Rounding = "nearest",
    levels: int | None = None,
    method: Method = "auto",
) -> Image:
    """Give each pixel (L - 1) * count(window <= center) / n (lesson 05).

    Parameters
    ----------
    image : array
        Gray or RGB; each channel is equalized alone.
    size : int or (rows, columns)
        The window, up to 4097 on a side. Its anchor is at index ``size // 2``.
    border : {"reflect", "symmetric", "edge", "constant", "wrap", "shrink"}
        What lies beyond the image. With "shrink", n counts only the pixels inside.
    rounding, levels
        As in ``equalize``.
    method : {"auto", "shifted", "running", "columns"}
        Whole-image comparisons, the running histogram, or column histograms (256 levels at most).
        All give the same result; "auto" picks the fastest.

    Examples
    --------
    >>> local_equalize([[1, 2, 3], [4, 5, 6], [7, 8, 9]], 3, border="shrink")[1]
    array([128, 142, 170], dtype=uint8)
    """
    image, shape = histogram_input(image, levels), window_shape(size)
    one_of("border", border, WindowBorder)
    one_of("rounding", rounding, Rounding)
    one_of("method", method, Method)
    L = None if image.dtype.kind == "f" and levels is None else level_count(image, levels)
    return per_channel(equalize_windows, image, shape, border, rounding, L, method)
