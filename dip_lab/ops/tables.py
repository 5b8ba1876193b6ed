"""The two passes over the pixels that every histogram method is made of."""

import numpy as np

from ..core.levels import Counts, Table
from ..core.pixels import Array

COMPILED_FROM = 100_000  # pixels; below this, NumPy is done before Numba has been imported


def count_levels(pixels: Array, levels: int) -> Counts:
    """Return n_k for k = 0..L-1. Every pixel must already be known to lie in that range."""
    if pixels.size < COMPILED_FROM:
        return np.bincount(pixels.ravel(), minlength=levels)
    from .kernels.tables import count_pixels

    return count_pixels(pixels.ravel(), levels)


def look_up(pixels: Array, table: Table) -> Array:
    """Return table[pixels]. Every pixel must already be known to be an index of the table."""
    if pixels.size < COMPILED_FROM:
        return table[pixels]
    from .kernels.tables import look_up_pixels

    out = np.empty(pixels.shape, table.dtype)
    look_up_pixels(pixels.ravel(), np.ascontiguousarray(table), out.ravel())
    return out
