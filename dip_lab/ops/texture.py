"""How often two levels occur one step apart (lesson 21)."""

import math

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import pair
from ..core.levels import Counts, histogram_input, level_count, to_levels
from ..core.pixels import Image, per_channel
from ..core.stopping import stoppable
from ..core.strips import STRIP_PIXELS, pieces
from ..core.windows import MAX_BYTES


def overlap(length: int, shift: int) -> slice:
    """Return the positions x for which both x and x + shift lie in ``range(length)``."""
    return slice(max(0, -shift), max(0, length - shift))


def count_pairs(f: Image, s: int, t: int, L: int) -> Counts:
    """Return G[i, j]: the number of pixels with f(x, y) = i and f(x + s, y + t) = j."""
    M, N = f.shape
    i = f[overlap(M, s), overlap(N, t)]
    j = f[overlap(M, -s), overlap(N, -t)]
    cell = i.astype(np.intp) * L + j  # one number for each pair, too large for the pixels' type
    return np.bincount(cell.ravel(), minlength=L * L).reshape(L, L)


def pairs_in_strips(f: Image, s: int, t: int, L: int) -> Counts:
    """Count the pairs that start in a few rows at a time, since each pair's number takes eight bytes."""
    first, *others = pieces(len(f), max(STRIP_PIXELS, L * L // 4) // f.shape[1])
    G = stoppable(count_pairs, f[: first.stop + abs(s)], s, t, L)
    for rows in others:
        G += stoppable(count_pairs, f[rows.start : rows.stop + abs(s)], s, t, L)
    return G


def cooccurrence(image: ArrayLike, step: tuple[int, int], *, levels: int | None = None) -> Counts:
    """Count how often level j lies one step away from level i (lesson 21).

    Parameters
    ----------
    image : array
    step : (rows, columns)
        From the first pixel of a pair to the second: (0, 1) is the right neighbor, and (-1, 0) the one above.
        A pair that would leave the image is not counted.
    levels : int, optional
        L, by default that of the pixel type, and 256 for floats. Floats are rounded to L levels, but whole
        numbers must already be below L: for 8 levels of an 8-bit image, pass ``image // 32``.
        The table may take 1 GiB, which allows 11,585 levels, or 6688 in color.

    Returns
    -------
    array of int
        (L, L), or (L, L, 3) for color. It is neither made symmetric nor divided by the number of pairs.

    Examples
    --------
    >>> cooccurrence([[0, 0, 1], [0, 1, 1]], (0, 1), levels=2).tolist()
    [[1, 2], [0, 1]]
    """
    image = histogram_input(image, levels)
    if not np.iterable(step):
        raise TypeError(
            f"step must be (rows, columns), such as (0, 1) for the right neighbor, but {step!r} was given."
        )
    s, t = pair("step", step, -math.inf)
    L, most = level_count(image, levels), math.isqrt(MAX_BYTES // 8 // math.prod(image.shape[2:]))
    if most < L:
        raise ValueError(
            f"A table for {L:,} levels would take more than 1 GiB; at most {most:,} levels fit. "
            "Merge levels first, as in `dl.cooccurrence(dl.convert(image, float), step, levels=64)`."
        )
    return per_channel(pairs_in_strips, to_levels(image, L), s, t, L)
