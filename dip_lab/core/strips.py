"""Run a whole-array method on a large image one strip of rows at a time.

Each NumPy step makes a temporary array. A strip's temporaries stay in the processor's cache and their
memory is reused, so the time per pixel stays that of a small image.
"""

from collections.abc import Callable
from itertools import pairwise

import numpy as np

from .pixels import Array, Image

STRIP_PIXELS = 1 << 18


def strip_edges(rows: int, columns: int, overlap: int) -> list[int]:
    """Return the first row of each strip, then ``rows``. A strip is four times its overlap or more."""
    count = max(1, rows // max(STRIP_PIXELS // columns, 4 * overlap, 1))
    return [rows * strip // count for strip in range(count + 1)]


def in_strips(function: Callable[[Image], Array], image: Image, reach: int, *, wrap: bool = False) -> Array:
    """Return ``function(image)``, given that a result looks at most ``reach`` rows up and down.

    The function deals with the border. With ``wrap``, the first strip is also given the last rows, and the
    last strip the first.
    """
    edges = strip_edges(len(image), image.shape[1], 2 * reach)
    if len(edges) == 2:
        return function(image)
    for top, end in pairwise(edges):
        first = top - reach if wrap else max(top - reach, 0)
        strip = image[np.arange(first, end + reach) % len(image)] if wrap else image[first : end + reach]
        part = function(strip)[top - first : end - first]
        if top == 0:
            out = np.empty((len(image), *part.shape[1:]), part.dtype)
        out[top:end] = part
    return out
