"""Intensity transforms: curves s = T(r) that treat every pixel alike (lesson 01)."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.levels import histogram_input, level_count, to_levels
from ..core.pixels import Array, Floats, Image, as_numbers, per_channel, to_pixels, white
from ..core.rounding import Rounding
from .tables import look_up


def apply_curve(image: Image, T: Callable[[Floats], Array], rounding: Rounding = "nearest") -> Image:
    """Return T(r) at every pixel, working T out once per level."""
    if image.dtype.kind == "f":  # floats have too many values for a table
        return to_pixels(T(image.astype(np.float64)), image.dtype)
    L = level_count(image)
    table = to_pixels(T(np.arange(L, dtype=np.float64)), image.dtype, rounding)
    return look_up(to_levels(image, L), table)


def negative(image: ArrayLike) -> Image:
    """Return s = white - r (lesson 01).

    Examples
    --------
    >>> negative([[0, 55, 255]])
    array([[255, 200,   0]], dtype=uint8)
    """
    image = histogram_input(image)
    return apply_curve(image, lambda r: white(image.dtype) - r)


def log_transform(image: ArrayLike, *, strength: float = 255) -> Image:
    """Lift the shadows by s = c log(1 + strength * r / white), with c such that white stays (lesson 01).

    Parameters
    ----------
    image : array
        Gray or RGB.
    strength : float
        Above 0; more bends the curve more. The default is the textbook's c log(1 + r) for 8 bits, and
        gives the same picture in every other pixel type.

    Examples
    --------
    >>> log_transform([[0, 1, 3, 255]])
    array([[  0,  32,  64, 255]], dtype=uint8)
    """
    image, strength = histogram_input(image), number("strength", strength, above=0)
    top = white(image.dtype)
    return apply_curve(image, lambda r: top * (np.log1p(strength * (r / top)) / np.log1p(strength)))


def gamma_transform(image: ArrayLike, gamma: float) -> Image:
    """Return s = white * (r / white) ** gamma. A gamma below 1 brightens (lesson 01).

    Examples
    --------
    >>> gamma_transform([[0, 64, 255]], 0.5)
    array([[  0, 128, 255]], dtype=uint8)
    """
    image, gamma = histogram_input(image), number("gamma", gamma, above=0)
    top = white(image.dtype)
    return apply_curve(image, lambda r: top * (r / top) ** gamma)


def threshold(image: ArrayLike, level: float) -> Image:
    """Return white where a pixel is above the level and black elsewhere, in the image's type (lesson 01).

    The level is in the image's units. For a mask of bools, write ``image > level``.

    Examples
    --------
    >>> threshold([[99, 100, 101]], 100)
    array([[  0,   0, 255]], dtype=uint8)
    """
    image = histogram_input(image)
    top = white(image.dtype)
    level = number(f"level, for a {image.dtype} image,", level, 0, top)
    return (image > level).astype(image.dtype) * image.dtype.type(top)


def corner_points(points: ArrayLike, dtype: np.dtype[np.generic]) -> Floats:
    """Return the checked points (r, s), with black and white added unless they are given."""
    top = white(dtype)
    if isinstance(points, list | tuple) and not points:
        points = [(0, 0)]
    corners = as_numbers(points, "points").astype(np.float64)
    if corners.ndim != 2 or corners.shape[1] != 2:
        raise ValueError(f"points has shape {corners.shape}; it must be a list of pairs, [(r1, s1), ...].")
    if corners.min() < 0 or corners.max() > top:
        raise ValueError(
            f"points holds values from {corners.min():g} to {corners.max():g}, but a {dtype} image runs "
            f"from 0 to {top}. Give the points in the image's units."
        )
    if (np.diff(corners[:, 0]) < 0).any():
        raise ValueError(
            f"The points have r = {', '.join(f'{r:g}' for r in corners[:, 0])}, but r must never "
            "decrease. List them from dark to bright."
        )
    if dtype.kind == "f":  # a float32 pixel typed as 0.1 must count as lying on a point typed as 0.1
        corners[:, 0] = corners[:, 0].astype(dtype)
    first = [(0, 0)] if corners[0, 0] > 0 else []
    last = [(top, top)] if corners[-1, 0] < top else []
    return np.array([*first, *corners, *last], np.float64)


def broken_line(r: Floats, corners: Floats) -> Floats:
    """Return the height at r of the straight pieces that join the corners."""
    corner_r, corner_s = corners.T
    # Each r belongs to the piece with left < r <= right, and no r fits a piece of zero width.
    right = np.searchsorted(corner_r, r)
    left = np.maximum(right - 1, 0)
    run, rise = corner_r[right] - corner_r[left], corner_s[right] - corner_s[left]
    # Only r = 0 has no piece to its left. It takes the first corner's height.
    along = np.divide(r - corner_r[left], run, out=np.zeros_like(r), where=r > 0)
    return corner_s[left] + along * rise


def piecewise_linear(image: ArrayLike, points: ArrayLike, *, rounding: Rounding = "nearest") -> Image:
    """Send the levels through straight pieces that join the given points (lesson 01).

    Parameters
    ----------
    image : array
        Gray or RGB.
    points : [(r, s), ...]
        In the image's units, from dark to bright. Black and white stay as they are unless a point has
        r = 0 or r = white. Points that share an r make a jump, and that level takes the first one's s,
        so [(t, 0), (t, 255)] equals ``threshold(image, t)``.
    rounding : {"nearest", "floor", "ceil"}
        How s becomes a level. Floats are not rounded.

    Examples
    --------
    >>> piecewise_linear([[0, 5, 12, 40, 255]], [(5, 5), (40, 80)])
    array([[  0,   5,  20,  80, 255]], dtype=uint8)
    """
    image = histogram_input(image)
    one_of("rounding", rounding, Rounding)
    corners = corner_points(points, image.dtype)
    return apply_curve(image, lambda r: broken_line(r, corners), rounding)


def stretch_plane(plane: Image, low: float, high: float) -> Image:
    """Send the level at the low percentile to black and the one at the high percentile to white."""
    r1, r2 = np.percentile(plane, [low, high], method="inverted_cdf")
    if r1 == r2:  # there is no range to stretch
        return plane.copy()
    return piecewise_linear(plane, [(r1, 0), (r2, white(plane.dtype))])


def percentile_stretch(image: ArrayLike, *, low: float = 1, high: float = 99) -> Image:
    """Stretch the levels between two percentiles over the whole range, and clip the rest (lesson 01).

    Parameters
    ----------
    image : array
        Gray or RGB; each channel is stretched alone.
    low, high : float
        From 0 to 100. A percentile is the darkest value in the image with that share of the pixels at or
        below it. If the two are the same value, the channel is left as it is.

    Examples
    --------
    >>> percentile_stretch([[100, 110, 150]], low=0, high=100)
    array([[  0,  51, 255]], dtype=uint8)
    """
    low, high = number("low", low, 0, 100), number("high", high, 0, 100)
    if low >= high:
        raise ValueError(f"low must be less than high, but low={low:g} and high={high:g} were given.")
    return per_channel(stretch_plane, histogram_input(image), low, high)
