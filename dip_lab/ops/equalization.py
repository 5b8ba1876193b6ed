"""Histogram equalization: the CDF transform (lesson 03)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import one_of
from ..core.levels import Counts, Table, distinct_levels, from_levels, histogram_input, level_count, to_levels
from ..core.pixels import Image, as_numbers, per_channel
from ..core.rounding import Rounding, divide
from .tables import count_levels, look_up

Formula = Literal["cdf", "cdf_min"]


def cdf_table(counts: Counts, rounding: Rounding) -> Table:
    """Return s_k = (L - 1) * (n_0 + ... + n_k) / MN for each level k."""
    running_total = np.cumsum(counts)
    return divide((len(counts) - 1) * running_total, running_total[-1], rounding)


def cdf_min_table(counts: Counts, rounding: Rounding) -> Table:
    """Return the same table with the darkest occupied level left out of the count, so it goes to 0."""
    others = counts.copy()
    others[np.flatnonzero(counts)[0]] = 0
    if not others.any():  # a constant image: 0 / 0, so leave it alone
        return np.arange(len(counts))
    if len(counts) == 256 and rounding == "nearest":
        # OpenCV works in float32 and sends halves to the even level. Equal results need the same steps.
        scale = np.float32(255) / np.float32(others.sum())
        return np.rint(np.cumsum(others).astype(np.float32) * scale).astype(np.int64)
    return cdf_table(others, rounding)


def equalization_table(
    counts: ArrayLike, *, rounding: Rounding = "nearest", formula: Formula = "cdf"
) -> Table:
    """Return the level s_k that equalization gives to each level k (lesson 03).

    Parameters
    ----------
    counts : 1-D array of int
        The histogram n_k. Its length is L.
    rounding, formula
        As in ``equalize``.

    Examples
    --------
    >>> equalization_table([790, 1023, 850, 656, 329, 245, 122, 81])
    array([1, 3, 5, 6, 6, 7, 7, 7])
    """
    one_of("rounding", rounding, Rounding)
    one_of("formula", formula, Formula)
    counts = as_numbers(counts, "counts")
    if counts.ndim != 1 or counts.dtype.kind == "f" or counts.min() < 0 or not counts.any():
        raise ValueError(
            f"counts has shape {counts.shape}, type {counts.dtype} and least value {counts.min()}; "
            "it must be one row of whole numbers, none negative and not all zero, like dl.histogram(gray)."
        )
    return (cdf_table if formula == "cdf" else cdf_min_table)(counts.astype(np.int64), rounding)


def equalize_levels(plane: Image, L: int, rounding: Rounding, formula: Formula) -> Image:
    """Count the pixels, turn the counts into a table, look every pixel up."""
    pixels = to_levels(plane, L)
    table = equalization_table(count_levels(pixels, L), rounding=rounding, formula=formula)
    return look_up(pixels, from_levels(table, L, plane.dtype))


def equalize_floats(plane: Image, formula: Formula) -> Image:
    """Give each pixel the share of pixels that are no brighter. Floats need no rounding."""
    values, pixels = distinct_levels(plane)
    running_total = np.cumsum(np.bincount(pixels.ravel()))
    if formula == "cdf_min":
        if len(values) == 1:
            return plane.copy()
        running_total -= running_total[0]
    return (running_total / running_total[-1]).astype(plane.dtype)[pixels]


def equalize(
    image: ArrayLike, *, levels: int | None = None, rounding: Rounding = "nearest", formula: Formula = "cdf"
) -> Image:
    """Spread the levels of an image by its own CDF (lesson 03).

    Parameters
    ----------
    image : array
        Gray or RGB; each channel is equalized alone.
    levels : int, optional
        L, if it is not that of the pixel type. Without it, floats are not rounded to levels at all.
    rounding : {"nearest", "floor", "ceil"}
        How (L - 1) * CDF becomes a level. "nearest" sends halves up.
    formula : {"cdf", "cdf_min"}
        "cdf" is the textbook's. "cdf_min" sends the darkest level to 0 and, on 256 levels with
        "nearest", equals ``cv2.equalizeHist``, its treatment of halves included.

    Examples
    --------
    >>> equalize([[50, 50, 51, 52]])
    array([[128, 128, 191, 255]], dtype=uint8)
    """
    image = histogram_input(image, levels)
    one_of("rounding", rounding, Rounding)
    one_of("formula", formula, Formula)
    if image.dtype.kind == "f" and levels is None:
        return per_channel(equalize_floats, image, formula)
    return per_channel(equalize_levels, image, level_count(image, levels), rounding, formula)
