"""Fewer levels, fewer pixels, more pixels (lesson 00)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import one_of, pair, whole_number
from ..core.levels import MAX_LEVELS, histogram_input
from ..core.pixels import Array, Image, as_image, averages_to_pixels, white
from ..core.rounding import to_whole
from ..core.windows import Size
from .intensity import apply_curve

Reduction = Literal["pick", "mean"]
Interpolation = Literal["nearest", "bilinear"]

MAX_ZOOMED = 250_000_000  # pixels; as many as ``load`` accepts


def quantize(image: ArrayLike, levels: int) -> Image:
    """Move each pixel to the nearest of some evenly spaced levels from black to white (lesson 00).

    Parameters
    ----------
    image : array
        Gray or RGB. The result keeps its type and range, so the two can be compared.
    levels : int
        From 2 to 65,536: ``2**bits``.

    Examples
    --------
    >>> quantize([[0, 42, 43, 200, 255]], 4)
    array([[  0,   0,  85, 170, 255]], dtype=uint8)
    """
    image, steps = histogram_input(image), whole_number("levels", levels, 2, MAX_LEVELS) - 1
    top = white(image.dtype)
    return apply_curve(image, lambda r: to_whole(r * steps / top) * top / steps)


def downsample(image: ArrayLike, factor: Size, *, method: Reduction = "pick") -> Image:
    """Keep one pixel for each block of factor x factor (lesson 00).

    Parameters
    ----------
    image : array
        Gray or RGB.
    factor : int or (rows, columns)
        The block. Those at the bottom and right may be smaller; no pixel is left out of them.
    method : {"pick", "mean"}
        Take the block's top-left pixel, or its mean.

    Examples
    --------
    >>> downsample([[10, 20, 30, 50, 90]], 2, method="mean")
    array([[15, 40, 90]], dtype=uint8)
    """
    image, (down, across) = as_image(image), pair("factor", factor)
    one_of("method", method, Reduction)
    if method == "pick":
        return image[::down, ::across].copy()
    tops, lefts = np.arange(0, image.shape[0], down), np.arange(0, image.shape[1], across)
    sums = np.add.reduceat(np.add.reduceat(image, lefts, axis=1, dtype=np.float64), tops, axis=0)
    areas = np.outer(np.diff(tops, append=image.shape[0]), np.diff(lefts, append=image.shape[1]))
    return averages_to_pixels(sums / (areas if image.ndim == 2 else areas[..., np.newaxis]), image)


def interpolate_rows(values: Array, factor: int) -> Array:
    """Return factor times as many rows, each a blend of the two old rows on either side of its center."""
    last = len(values) - 1
    x = ((np.arange(len(values) * factor) + 0.5) / factor - 0.5).clip(0, last)
    above = x.astype(np.intp)
    weight = (x - above).reshape(-1, *[1] * (values.ndim - 1))
    return (1 - weight) * values[above] + weight * values[np.minimum(above + 1, last)]


def zoom(image: ArrayLike, factor: Size, *, interpolation: Interpolation = "nearest") -> Image:
    """Enlarge an image by a whole factor (lesson 00).

    Parameters
    ----------
    image : array
        Gray or RGB.
    factor : int or (rows, columns)
        The result may have up to 250 million pixels.
    interpolation : {"nearest", "bilinear"}
        Repeat each pixel, or blend the four around each new pixel's center, as ``cv2.resize`` does.

    Examples
    --------
    >>> zoom([[0, 100]], (1, 2), interpolation="bilinear")
    array([[  0,  25,  75, 100]], dtype=uint8)
    """
    image, (down, across) = as_image(image), pair("factor", factor)
    one_of("interpolation", interpolation, Interpolation)
    rows, columns = image.shape[0] * down, image.shape[1] * across
    if rows * columns > MAX_ZOOMED:
        raise ValueError(
            f"The result would have {rows} x {columns} pixels, but at most {MAX_ZOOMED:,} are allowed. "
            "Crop the image first, or lower the factor."
        )
    if interpolation == "nearest":
        return image.repeat(across, axis=1).repeat(down, axis=0)
    wide = interpolate_rows(image.swapaxes(0, 1), across).swapaxes(0, 1)
    return averages_to_pixels(interpolate_rows(wide, down), image)
