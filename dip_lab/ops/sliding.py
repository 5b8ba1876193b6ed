"""Run the sliding-histogram kernels on any pixel type and border (lessons 05 and 07).

No padded copy is made: the kernels follow two lists of indices, so memory does not grow with the
window's area.
"""

from collections.abc import Iterator
from typing import Literal

import numpy as np

from ..core.levels import distinct_levels
from ..core.pixels import Array, Image
from ..core.windows import OUTSIDE, Indices, Shape, WindowBorder, lines_read, source_indices

Method = Literal["auto", "shifted", "running", "columns"]

TILE = 512  # floats are numbered tile by tile, which keeps their histogram small in an image of any size


def _tiles(indices: Indices, window: int) -> Iterator[tuple[slice, Indices, Indices]]:
    """Along one axis, yield each tile's outputs, the lines that it reads, and its indices into those."""
    step = max(TILE, window)
    for start in range(0, len(indices) - window + 1, step):
        part = indices[start : start + step + window - 1]
        lines, places = lines_read(part)
        yield slice(start, start + step), lines[:-1], places


def _scan(
    plane: Image, rows: Indices, columns: Indices, shape: Shape, percent: float | None, method: Method
) -> Array:
    """Number the levels that occur, pick the kernel, and run it."""
    from ..core.compiled import run_in_bands
    from .kernels.sliding import column_ranks, column_select, running_ranks, running_select

    values, pixels = (None, plane) if plane.dtype == np.uint8 else distinct_levels(plane)
    levels = 256 if values is None else len(values)
    if method == "columns" and levels > 256:
        raise ValueError(f'method="columns" holds 256 levels, but the image has {levels}. Use method="auto".')
    pixels = np.require(pixels, np.uint8 if levels <= 256 else np.uint32, ["C", "W"])
    narrow = shape[0] < 2**8 and shape[0] * shape[1] < 2**16
    types = (np.dtype("u1"), np.dtype("u2")) if narrow else (np.dtype("u4"), np.dtype("u4"))
    size = len(rows) - shape[0] + 1, len(columns) - shape[1] + 1
    out = np.empty(size, types[1] if percent is None else pixels.dtype)
    question = () if percent is None else (percent,)
    if levels <= 256 and method != "running":
        loop: object = column_ranks if percent is None else column_select
        steps = len(out) * len(columns) * (16 if narrow else 48)
        run_in_bands(loop, len(out), pixels, rows, columns, types, *question, out, steps=steps)
    else:
        loop = running_ranks if percent is None else running_select
        shift = ((levels - 1).bit_length() + 1) // 2
        steps = len(out) * len(columns) * (8 * shape[0] + (1 << shift))
        run_in_bands(loop, len(out), pixels, rows, columns, shift, *question, out, steps=steps)
    return out if percent is None or values is None else values.astype(plane.dtype, copy=False)[out]


def scan_windows(
    plane: Image, shape: Shape, border: WindowBorder, method: Method, percent: float | None = None
) -> Array:
    """Return each window's value at a percentile or, without one, the count of its pixels <= the center."""
    rows, columns = (source_indices(n, k, border) for n, k in zip(plane.shape, shape, strict=True))
    size = plane.shape
    if border == "constant":  # one more row and column of zeros stands for everything outside
        rows[rows == OUTSIDE], columns[columns == OUTSIDE] = plane.shape
        plane = np.pad(plane, (0, 1))
    if plane.dtype == np.uint8 or all(n <= max(TILE, k) for n, k in zip(size, shape, strict=True)):
        return _scan(plane, rows, columns, shape, percent, method)
    out = np.empty(size, np.uint32 if percent is None else plane.dtype)
    for down, used_rows, tile_rows in _tiles(rows, shape[0]):
        for across, used_columns, tile_columns in _tiles(columns, shape[1]):
            tile = plane[used_rows[:, None], used_columns]
            out[down, across] = _scan(tile, tile_rows, tile_columns, shape, percent, method)
    return out
