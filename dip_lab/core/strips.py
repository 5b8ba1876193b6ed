"""Run a whole-array method on a large image one part at a time.

Each NumPy step makes a temporary array. A part's temporaries stay in the processor's cache and their
memory is reused, so the time per pixel stays that of a small image, and Ctrl-C is noticed between steps.
"""

from collections.abc import Callable
from itertools import pairwise, product

import numpy as np
from numpy.typing import DTypeLike

from .pixels import Array, Image
from .windows import Shape, WindowBorder

STRIP_PIXELS = 1 << 18
LONGEST_SIDE = 1 << 14  # four of the widest windows; a compiled loop cannot be stopped within a row

Method = Callable[[Image], Array]
Part = tuple[slice, slice]


def pieces(length: int, most: int) -> list[slice]:
    """Cut ``range(length)`` into slices of at most ``most`` items, or of one if that is 0."""
    step = max(most, 1)
    return [slice(start, min(start + step, length)) for start in range(0, length, step)]


def tiles(rows: int, columns: int) -> list[Part]:
    """Cover an image with small parts that do not overlap."""
    width = min(columns, LONGEST_SIDE)
    return list(product(pieces(rows, STRIP_PIXELS // width), pieces(columns, width)))


def thin_strips(plane: Array, height: int) -> list[Part]:
    """Cover a plane with parts of which several arrays of floats take less room than the plane itself.

    Up to that size, a part is four windows of the given height tall.
    """
    width, least = min(plane.shape[1], LONGEST_SIDE), STRIP_PIXELS // (1 if plane.size <= STRIP_PIXELS else 2)
    rows = max(least, min(4 * (height - 1) * width, plane.nbytes // 32)) // width
    return list(product(pieces(len(plane), min(rows, LONGEST_SIDE)), pieces(plane.shape[1], width)))


def pointwise(function: Method, image: Array, dtype: DTypeLike) -> Array:
    """Return ``function(image)`` as ``dtype``, for a function that takes each value alone."""
    out = np.empty(image.shape, dtype)
    for part in tiles(len(image), image.shape[1]):
        out[part] = function(image[part])
    return out


def strip_edges(rows: int, columns: int, overlap: int) -> list[int]:
    """Return the first row of each strip, then ``rows``. A strip is four times its overlap or more."""
    count = max(1, rows // max(STRIP_PIXELS // columns, 4 * overlap, 1))
    return [rows * strip // count for strip in range(count + 1)]


def _with_overlap(values: Array, own: slice, reach: int, wrap: bool) -> tuple[Array, slice]:
    """Return some rows with ``reach`` more on either side, and where they are among those."""
    first, end = own.start - reach, own.stop + reach
    if wrap and own.stop - own.start < len(values):
        return values[np.arange(first, end) % len(values)], slice(reach, reach + own.stop - own.start)
    first = max(first, 0)
    return values[first:end], slice(own.start - first, own.stop - first)


def _in_parts(method: Method, image: Image, bands: list[slice], window: Shape, border: WindowBorder) -> Array:
    stretches = pieces(image.shape[1], LONGEST_SIDE)
    if len(bands) == len(stretches) == 1:
        return method(image)
    for down in bands:
        band, rows = _with_overlap(image, down, window[0] // 2, border == "wrap")
        for across in stretches:
            turned, columns = _with_overlap(band.swapaxes(0, 1), across, window[1] // 2, border == "wrap")
            part = method(turned.swapaxes(0, 1))[rows, columns]
            if down.start == across.start == 0:
                out = np.empty((*image.shape[:2], *part.shape[2:]), part.dtype)
            out[down, across] = part
    return out


def in_blocks(method: Method, image: Image, window: Shape, border: WindowBorder) -> Array:
    """Return ``method(image)``, cutting only a very long side. For a method with few temporary arrays.

    Each result must depend on the pixel's window alone. The method deals with the border.
    """
    return _in_parts(method, image, pieces(len(image), LONGEST_SIDE), window, border)


def in_strips(method: Method, image: Image, window: Shape, border: WindowBorder) -> Array:
    """Do what ``in_blocks`` does, with parts as small as the window allows."""
    width = min(image.shape[1], LONGEST_SIDE) + window[1] - 1
    edges = strip_edges(len(image), width, window[0] - 1)
    return _in_parts(method, image, [slice(*ends) for ends in pairwise(edges)], window, border)
