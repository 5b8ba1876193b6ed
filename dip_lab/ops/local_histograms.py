"""The histogram of every window, one at a time, by the running update (lesson 02)."""

import math
from collections.abc import Callable, Iterable, Iterator

import numpy as np
from numpy.typing import ArrayLike

from ..core.levels import Counts, histogram_input, level_count, to_levels
from ..core.pixels import Array
from ..core.strips import tiles
from ..core.windows import Shape, Size, WindowBorder, source_indices, window_shape
from .joint import Bins, Ranges, binned_axes, cell_numbers

Scan = Iterator[tuple[tuple[int, int], Counts]]


def scan_histograms(
    column: Callable[[int, int], Array], M: int, N: int, width: int, shape: tuple[int, ...]
) -> Scan:
    """Yield the counts of each window: add a column, report, drop a column."""
    for x in range(M):
        # Each row starts afresh, one column short. The spare last cell takes what must not be counted.
        counts = np.zeros(math.prod(shape) + 1, np.int64)
        for y in range(width - 1):
            np.add.at(counts, column(x, y), 1)
        for y in range(N):
            np.add.at(counts, column(x, y + width - 1), 1)
            yield (x, y), counts[:-1].reshape(shape).copy()
            np.subtract.at(counts, column(x, y), 1)


def _scan(
    cells_of: Callable[..., Array],
    planes: list[Array],
    window: Shape,
    shape: tuple[int, ...],
    border: WindowBorder,
) -> Scan:
    """Number every pixel's cell, and scan those numbers through two lists of indices, without padding."""
    (M, N, *channels), spare = planes[0].shape, math.prod(shape)
    rows, columns = source_indices(M, window[0], border), source_indices(N, window[1], border)
    cells = np.empty((M + 1, N + 1, *channels), np.min_scalar_type(spare))  # OUTSIDE picks the last of each
    zeros = (np.zeros_like(plane[:1, :1]) for plane in planes)
    cells[-1] = cells[:, -1] = spare if border == "shrink" else cells_of(*zeros)[0, 0]
    for part in tiles(M, N):
        cells[part] = cells_of(*(plane[part] for plane in planes))
    return scan_histograms(lambda x, y: cells[:, columns[y]][rows[x : x + window[0]]], M, N, window[1], shape)


def local_histograms(
    image: ArrayLike, size: Size, *, levels: int | None = None, border: WindowBorder = "reflect"
) -> Scan:
    """Yield ``(row, column), counts`` for the window of every pixel, in reading order (lesson 02).

    Each ``counts`` is a new array shaped like ``histogram``'s. Keep only those that you need: all of
    them take 512 MiB for an 8-bit image of 512 x 512 pixels.

    Parameters
    ----------
    image : array
        Gray or RGB.
    size : int or (rows, columns)
        The window, up to 4097 on a side.
    levels : int, optional
        As in ``histogram``.
    border : {"reflect", "symmetric", "edge", "constant", "wrap", "shrink"}
        What a window sees beyond the image. With "shrink" it counts only the pixels inside.

    Examples
    --------
    >>> for position, counts in local_histograms([[0, 1, 1]], (1, 3), levels=2, border="shrink"):
    ...     print(position, counts)
    (0, 0) [1 1]
    (0, 1) [1 2]
    (0, 2) [0 2]
    """
    image, window = histogram_input(image, levels), window_shape(size)
    L = level_count(image, levels)
    if image.ndim == 2:
        return _scan(lambda part: to_levels(part, L), [image], window, (L,), border)
    return _scan(
        lambda part: to_levels(part, L) * np.int32(3) + np.arange(3), [image], window, (L, 3), border
    )


def local_joint_histograms(
    channels: Iterable[ArrayLike],
    size: Size,
    bins: Bins,
    *,
    ranges: Ranges = None,
    border: WindowBorder = "reflect",
) -> Scan:
    """Yield ``(row, column), counts`` with the joint histogram of every pixel's window (lesson 02).

    Parameters
    ----------
    channels, bins, ranges
        As in ``joint_histogram``; each channel is two-dimensional.
    size, border
        As in ``local_histograms``.

    Examples
    --------
    >>> position, counts = next(local_joint_histograms([[[0, 255]], [[0, 0]]], (1, 3), 2))
    >>> position, counts.tolist()
    ((0, 0), [[1, 0], [2, 0]])
    """
    (arrays, edges), window = binned_axes(channels, bins, ranges), window_shape(size)
    if arrays[0].ndim != 2:
        raise ValueError(
            f"The channels have shape {arrays[0].shape}, but a window needs (rows, columns). "
            "Take one channel of a color image with image[..., 0]."
        )
    shape = tuple(len(axis_edges) - 1 for axis_edges in edges)
    return _scan(lambda *parts: cell_numbers(list(parts), edges), arrays, window, shape, border)
