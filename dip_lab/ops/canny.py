"""Canny's edge detector and its stages (lesson 16)."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number
from ..core.pixels import Array, Floats, Image, as_image, per_channel
from ..core.stopping import stoppable
from ..core.strips import STRIP_PIXELS, pieces
from ..core.windows import Border
from .derivatives import as_gradient, as_measurements, gradient_of_plane, rounding_floor, strongest_channel
from .footprints import Mask
from .regions import number_regions

Slopes = tuple[Floats, Floats, Floats]  # g_x, g_y and the magnitude
Walk = tuple[int, int, int]  # the row and column at which a level crest starts, and its step across

TIE = 1e-11  # magnitudes that differ by less than this share of the largest are equal on paper


def strip_crests(
    slopes: Slopes, own: slice, low: float, tie: float, walks: list[Walk]
) -> tuple[Array, Floats]:
    """Return the crests that some rows settle, by their numbers in reading order, and their heights.

    The slopes have one more row on either side, where the image has one. ``walks`` holds the level crests
    that enter from above, and is left with those that go on below.
    """
    from .kernels.canny import level_walk, mark_crests

    first, m, marks = max(own.start - 1, 0), slopes[2], np.zeros(slopes[2].shape, bool)
    top, end, low, tie = own.start - first, own.stop - first, float(low), float(tie)
    entering, middles, heights = walks.copy(), list[int](), list[float]()
    walks[:] = [(first + x, y, t) for x, y, t in stoppable(mark_crests, *slopes, low, tie, marks, top, end)]
    for x, y, t in entering:
        column = y + (own.start - x) * t
        more, drop = level_walk(m, top, column, 1, t, tie)
        if top + more == end:
            walks.append((x, y, t))
        elif drop > tie:
            half = (own.start - x + more) // 2
            middles.append((x + half) * m.shape[1] + y + half * t)
            heights.append(m[top, column])
    inside = np.flatnonzero(marks)
    places = np.append(first * m.shape[1] + inside, np.array(middles, np.intp))
    return places.astype(np.min_scalar_type(own.stop * m.shape[1])), np.append(m.ravel()[inside], heights)


def thin_edges(gx: ArrayLike, gy: ArrayLike) -> Floats:
    """Return the gradient's magnitude where it peaks across the edge, and 0 elsewhere (lesson 16).

    This is non-maximum suppression, with directions rounded to multiples of 45 degrees. Of several equal
    pixels on a crest, the middle one stays.

    Parameters
    ----------
    gx, gy : arrays
        From ``gradient``. In color, each pixel uses its steepest channel, and the result is one plane.

    Examples
    --------
    >>> thin_edges([[0, 0, 0, 0]], [[1, 5, -9, 2]])
    array([[0., 0., 9., 0.]])
    """
    gx, gy, magnitude = as_gradient(gx, gy)
    places, heights = strip_crests((gx, gy, magnitude), slice(0, len(gx)), 0, TIE * magnitude.max(), [])
    magnitude.fill(0)
    np.put(magnitude, places, heights)
    return magnitude


def _thresholds(low: float, high: float, largest: float = np.inf) -> tuple[float, float]:
    low, high = number("low", low, 0), number("high", high, 0)
    if max(low, high) > largest:
        raise ValueError(
            f"low={low:g} and high={high:g} were given, but they are shares of the largest gradient, "
            "from 0 to 1. Try low=0.1, high=0.2."
        )
    if low > high:
        raise ValueError(f"low={low:g} is above high={high:g}. Swap them, or raise high.")
    return low, high


def anchored_chains(candidates: Mask, strong: Mask) -> Mask:
    """Number the chains of candidates, and keep each chain that holds a strong pixel."""
    chain = number_regions(candidates, 8)
    anchored = np.zeros(chain.max() + 1, bool)
    anchored[chain[candidates & strong]] = True
    return anchored[chain]


def hysteresis(strength: ArrayLike, low: float, high: float) -> Mask:
    """Keep the pixels of at least ``low`` that connect to one of at least ``high`` (lesson 16).

    Parameters
    ----------
    strength : array
        Usually from ``thin_edges``. Pixels connect to 8 neighbors, in each channel alone; 0 is never kept.
    low, high : float
        In the units of ``strength``.

    Examples
    --------
    >>> hysteresis([[4, 4, 9, 0, 4]], 3, 8)
    array([[ True,  True,  True, False, False]])
    """
    strength, (low, high) = as_measurements(strength, "strength"), _thresholds(low, high)
    return per_channel(lambda plane: anchored_chains((plane >= low) & (plane > 0), plane >= high), strength)


def slopes_around(image: Image, sigma: float, border: Border, own: slice) -> Slopes:
    """Return the slopes of some rows and of the one on either side."""
    rows = slice(max(own.start - 1, 0), min(own.stop + 1, len(image)))
    if image.ndim == 2:
        return strongest_channel(*gradient_of_plane(image, sigma, 2.0, border, rows))
    pairs = [gradient_of_plane(image[..., channel], sigma, 2.0, border, rows) for channel in range(3)]
    return strongest_channel(*map(np.dstack, zip(*pairs, strict=True)))


def crests_in_strips(
    image: Image, sigma: float, low: float, high: float, border: Border
) -> tuple[Mask, Mask]:
    """Return the crests that reach ``low``, and those that reach ``high``.

    Both are shares of the largest gradient, which only the last strip settles. Slopes would take 24 bytes a
    pixel, so until then only the crests are kept.
    """
    largest, floor, walks, found = 0.0, rounding_floor(image), list[Walk](), []
    for own in pieces(len(image), max(STRIP_PIXELS // 2, image.size // 32) // image[0].size):
        slopes = slopes_around(image, sigma, border, own)
        largest = max(largest, slopes[2].max())
        # A share of the largest gradient is no guard when that gradient is itself rounding error.
        tie = max(TIE * largest, floor)
        found.append(strip_crests(slopes, own, low * largest - tie, tie, walks))
        del slopes
    crests, strong = np.zeros(image.shape[:2], bool), np.zeros(image.shape[:2], bool)
    for places, heights in found:
        np.put(crests, places, heights >= low * largest - tie)
        np.put(strong, places, heights >= high * largest - tie)
    return crests, strong


def canny(
    image: ArrayLike, sigma: float = 1.4, low: float = 0.1, high: float = 0.2, *, border: Border = "reflect"
) -> Mask:
    """Return True on thin, linked edges: smooth, differentiate, thin, and apply hysteresis (lesson 16).

    Parameters
    ----------
    image : array
        Gray or RGB. In color, each pixel uses its steepest channel, and the result is one plane.
    sigma : float
        The Gaussian's standard deviation in pixels, up to 512.
    low, high : float
        The thresholds, as shares of the largest gradient. A flat image has no edges.
    border : {"reflect", "symmetric", "edge", "constant", "wrap"}
        What lies beyond the image.

    Examples
    --------
    >>> canny([[0, 0, 0, 50, 100, 100, 100]]).astype(int)
    array([[0, 0, 0, 1, 0, 0, 0]])
    """
    image, (low, high) = as_image(image), _thresholds(low, high, largest=1)
    return anchored_chains(*crests_in_strips(image, sigma, low, high, border))
