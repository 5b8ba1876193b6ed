"""The histogram and its running total (lesson 02)."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.levels import Counts, histogram_input, level_count, to_levels
from ..core.pixels import Floats, per_channel
from .tables import count_levels


def histogram(image: ArrayLike, *, levels: int | None = None) -> Counts:
    """Return n_k, the number of pixels at each level k (lesson 02).

    Parameters
    ----------
    image : array
        Gray or RGB. A float is counted at the nearest level.
    levels : int, optional
        L. By default 256 for uint8 and floats, 65,536 for uint16 and 2 for bool.

    Returns
    -------
    array of int
        Shape (L,), or (L, 3) with one column per color channel.

    Examples
    --------
    >>> histogram([[0, 1, 1, 3]], levels=4)
    array([1, 2, 0, 1])
    """
    image = histogram_input(image, levels)
    L = level_count(image, levels)
    return per_channel(count_levels, to_levels(image, L), L)


def cdf(image: ArrayLike, *, levels: int | None = None) -> Floats:
    """Return the share of pixels at or below each level, shaped like ``histogram`` (lesson 02).

    Examples
    --------
    >>> cdf([[0, 1, 1, 3]], levels=4)
    array([0.25, 0.75, 0.75, 1.  ])
    """
    running_total = np.cumsum(histogram(image, levels=levels), axis=0)
    return running_total / running_total[-1]
