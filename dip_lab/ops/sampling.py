"""Fewer levels, fewer pixels, more pixels (lesson 00)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import one_of, pair, whole_number
from ..core.levels import MAX_LEVELS, histogram_input
from ..core.pixels import Floats, Image, as_image, averages_to_pixels, white
from ..core.rounding import HALF
from ..core.strips import STRIP_PIXELS, pieces
from ..core.windows import Size
from .intensity import apply_curve
from .interpolation import resample

Reduction = Literal["pick", "mean"]
Interpolation = Literal["nearest", "bilinear"]


def check_arguments(image: ArrayLike, levels: int) -> tuple[Image, int, int]:
    """Return the checked image, the number of levels to keep, and the image's value for white."""
    image = histogram_input(image)
    return image, whole_number("levels", levels, 2, MAX_LEVELS), white(image.dtype)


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
    image, K, white = check_arguments(image, levels)  # white is L - 1
    step = white / (K - 1)

    def new_level(r: Floats) -> Floats:
        n = np.floor(r / step + HALF)  # round(r / step), with halves going up
        return n * white / (K - 1)  # n * step, in the order that reaches white exactly

    return apply_curve(image, new_level)  # at every pixel


def block_means(image: Image, down: int, across: int) -> Image:
    """Return the mean of each block. ``reduceat`` makes floats of all that it is given, so it gets strips."""
    (M, N), tops, lefts = (
        image.shape[:2],
        np.arange(0, len(image), down),
        np.arange(0, image.shape[1], across),
    )
    strips = (image[rows] for rows in pieces(M, STRIP_PIXELS // image[0].size))
    narrow = np.concatenate([np.add.reduceat(strip, lefts, axis=1, dtype=np.float64) for strip in strips])
    sums, areas = np.add.reduceat(narrow, tops), np.outer(np.diff(tops, append=M), np.diff(lefts, append=N))
    return averages_to_pixels(sums / (areas if image.ndim == 2 else areas[..., np.newaxis]), image)


def downsample(image: ArrayLike, factor: Size, *, method: Reduction = "pick") -> Image:
    """Keep one pixel for each block of factor x factor (lesson 00).

    Parameters
    ----------
    image : array
        Gray or RGB.
    factor : int or (rows, columns)
        The block. Those at the bottom and right may be smaller; no pixel is left out of them.
        A factor beyond the image's side acts as that side.
    method : {"pick", "mean"}
        Take the block's top-left pixel, or its mean.

    Examples
    --------
    >>> downsample([[10, 20, 30, 50, 90]], 2, method="mean")
    array([[15, 40, 90]], dtype=uint8)
    """
    image, (down, across) = as_image(image), pair("factor", factor)
    one_of("method", method, Reduction)
    down, across = min(down, image.shape[0]), min(across, image.shape[1])
    if method == "pick":
        return image[::down, ::across].copy()
    bands = pieces(len(image), down * max(1, STRIP_PIXELS // (down * image[0].size)))
    return np.concatenate([block_means(image[rows], down, across) for rows in bands])


def zoom(image: ArrayLike, factor: Size, *, interpolation: Interpolation = "nearest") -> Image:
    """Enlarge an image by a whole factor (lesson 00). ``resize`` gives any other shape.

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
    return resample(image, (image.shape[0] * down, image.shape[1] * across), interpolation, antialias=False)
