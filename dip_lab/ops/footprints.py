"""Footprints, the small shapes with which morphology probes an image (lesson 15)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.checks import one_of
from ..core.pixels import as_numbers
from ..core.windows import Size, window_shape

Mask = NDArray[np.bool_]
FootprintKind = Literal["square", "disk", "diamond", "cross"]


def as_footprint(values: ArrayLike, name: str = "footprint", *, may_be_empty: bool = False) -> Mask:
    """Return a checked two-dimensional array of booleans."""
    array = as_numbers(values, name)
    if array.ndim != 2:
        raise ValueError(
            f"{name} has shape {array.shape}; it must be a (rows, columns) array of 0 and 1. "
            'Make one from a size with dl.footprint("square", size), or write [[1, 1, 1]] for a row.'
        )
    window_shape(array.shape, f"Each side of {name}")
    mask = array.astype(bool, copy=False)
    if mask is not array and np.count_nonzero(array == 1) < np.count_nonzero(mask):
        raise ValueError(
            f"{name} holds values from {array.min()} to {array.max()}, but it is a shape without weights: "
            f"only 0 and 1 are allowed. Pass {name} > 0."
        )
    if not (may_be_empty or mask.any()):
        raise ValueError(f"{name} is all 0, so it covers no pixel. Set at least one entry to 1.")
    return mask


def footprint(kind: FootprintKind, size: Size) -> Mask:
    """Return a footprint, also called a structuring element (lesson 15).

    Parameters
    ----------
    kind : {"square", "disk", "diamond", "cross"}
        A pixel belongs to the shape if its center does.
    size : int or (rows, columns)
        The full width, not the radius, up to 4097. Unequal sides stretch a square to a rectangle or a
        line, and a disk to an ellipse.

    Examples
    --------
    >>> footprint("diamond", 3).astype(int)
    array([[0, 1, 0],
           [1, 1, 1],
           [0, 1, 0]])
    """
    one_of("kind", kind, FootprintKind)
    height, width = window_shape(size)
    # Twice each distance from the middle, which is a whole number at even sizes too.
    down = np.abs(np.arange(1 - height, height, 2, dtype=np.int64))[:, None]
    across = np.abs(np.arange(1 - width, width, 2, dtype=np.int64))
    if kind == "disk":
        return (across * height) ** 2 <= (height * width) ** 2 - (down * width) ** 2
    if kind == "diamond":
        return across * height <= height * width - down * width
    if kind == "cross":
        return (down <= 1) | (across <= 1)
    return np.ones((height, width), bool)
