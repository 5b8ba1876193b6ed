"""Histograms of several values per pixel, and what one value tells about another (lesson 02)."""

import math
from collections.abc import Iterable, Sequence

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import whole_number
from ..core.levels import MAX_LEVELS, Counts
from ..core.pixels import Array, Floats, as_numbers, require_unit_range, white
from ..core.stopping import stoppable
from ..core.strips import STRIP_PIXELS, pieces
from ..core.windows import MAX_BYTES

Bins = int | Sequence[int]
Ranges = Sequence[tuple[float, float] | None] | None

MAX_CELLS = MAX_BYTES // 8  # 512**3 counters, and eight times the histogram of all 8-bit colors
MAX_AXES = 32


def channel_list(channels: Iterable[ArrayLike]) -> list[Array]:
    """Return the checked arrays, one for each axis of a joint histogram."""
    advice = "Pass a list, such as [gray] or [image[..., 0], image[..., 1]]."
    if isinstance(channels, str) or not np.iterable(channels):
        raise TypeError(f"channels must be several arrays, but {channels!r} was given. {advice}")
    if isinstance(channels, np.ndarray) and (channels.ndim < 3 or channels.shape[2:] == (3,)):
        raise ValueError(f"channels is one array of shape {channels.shape}, which is ambiguous. {advice}")
    given = list(channels)
    if not 1 <= len(given) <= MAX_AXES:
        raise ValueError(f"There must be 1 to {MAX_AXES} channels, but {len(given)} were given. {advice}")
    arrays = [as_numbers(channel, f"channels[{axis}]") for axis, channel in enumerate(given)]
    shapes = [array.shape for array in arrays]
    if () in shapes:
        raise ValueError(f"channels holds single numbers where arrays are needed. {advice}")
    if len(set(shapes)) > 1:
        raise ValueError(f"The channels have the shapes {shapes}. Crop them all to the same part.")
    return arrays


def bin_counts(bins: Bins, axes: int) -> list[int]:
    """Return the number of bins on each axis, refusing a histogram that is too large."""
    each = list(bins) if np.iterable(bins) else [bins] * axes
    if len(each) != axes:
        raise ValueError(f"bins has {len(each)} entries for {axes} channels. Give one, or one per channel.")
    shape = [whole_number("bins", count, 1, MAX_LEVELS) for count in each]
    if math.prod(shape) > MAX_CELLS:
        raise ValueError(
            f"{' x '.join(map(str, shape))} bins make {math.prod(shape):,} cells, but a joint histogram "
            f"holds at most {MAX_CELLS:,} (512 x 512 x 512, or 1 GiB). Use fewer bins or fewer channels."
        )
    return shape


def type_range(channel: Array, name: str) -> tuple[float, float]:
    """Return 0..1 for floats and 0..L for levels, so that every level is one unit wide."""
    if channel.dtype.kind == "f":
        require_unit_range(channel[np.newaxis], f"{name} (without ranges=)")
        return 0, 1
    if channel.dtype in (np.bool_, np.uint16):
        return 0, white(channel.dtype) + 1
    if channel.min() < 0 or channel.max() > 255:
        raise ValueError(
            f"{name} holds {channel.dtype} values from {channel.min()} to {channel.max()}, which do not "
            "fit 0..255. Give ranges=, or use astype(np.uint16) for 16-bit levels."
        )
    return 0, 256


def binned_axes(
    channels: Iterable[ArrayLike], bins: Bins, ranges: Ranges
) -> tuple[list[Array], list[Floats]]:
    """Return the checked channels and the edges of each one's bins."""
    arrays = channel_list(channels)
    shape = bin_counts(bins, len(arrays))
    spans = [None] * len(arrays) if ranges is None else ranges
    if not np.iterable(spans) or len(spans) != len(arrays):
        raise ValueError(f"ranges needs one (low, high) per channel, {len(arrays)} in all, not {ranges!r}.")
    edges = []
    for axis, (count, span) in enumerate(zip(shape, spans, strict=True)):
        if span is None:
            span = type_range(arrays[axis], f"channels[{axis}]")
            if arrays[axis].dtype.kind == "f":  # a small excess past 0 or 1 must not lose a pixel
                arrays[axis] = arrays[axis].clip(0, 1)
        ends = as_numbers(span, f"ranges[{axis}]").astype(np.float64)
        if ends.shape != (2,) or ends[0] >= ends[1]:
            raise ValueError(f"ranges[{axis}] must be (low, high) with low < high, but {span!r} was given.")
        # Dividing last keeps an edge that is a whole number exact; np.linspace does not.
        edges.append(np.append(ends[0] + (ends[1] - ends[0]) * np.arange(count) / count, ends[1]))
    return arrays, edges


def bin_numbers(values: Array, edges: Floats) -> Array:
    """Return i with edges[i] <= value < edges[i + 1], or -1. The top edge belongs to the last bin."""
    if values.dtype == np.uint8:  # search once per level, not once per pixel
        return bin_numbers(np.arange(256), edges)[values]
    below = np.searchsorted(edges[:-1], values, side="right") - 1
    return np.where(values > edges[-1], -1, below)


def cell_numbers(channels: list[Array], edges: list[Floats]) -> Array:
    """Number each pixel's cell in reading order; one spare cell at the end takes what is out of range."""
    cell, outside, cells = np.zeros(channels[0].shape, np.intp), np.zeros(channels[0].shape, bool), 1
    for values, axis_edges in zip(channels, edges, strict=True):
        bins, i = len(axis_edges) - 1, bin_numbers(values, axis_edges)
        cell *= bins  # like appending a digit to a number
        cell += i
        outside |= i < 0
        cells *= bins
    cell[outside] = cells
    return cell


def joint_histogram(
    channels: Iterable[ArrayLike], bins: Bins, *, ranges: Ranges = None
) -> tuple[Counts, list[Floats]]:
    """Count the pixels in each combination of bins (lesson 02).

    Parameters
    ----------
    channels : list of n arrays
        Of one shape. Each gives one axis of the result.
    bins : int or n ints
        Bins of equal width on each axis: at most 65,536 on one axis, and 512**3 cells (1 GiB) in all.
    ranges : n pairs (low, high), optional
        By default, and for an entry of None, the pixel type's: 0..256 for uint8, 0..1 for floats.
        As in NumPy, ``high`` belongs to the last bin, and a pixel outside any range is not counted.

    Returns
    -------
    counts : n-dimensional array of int
    edges : list of n arrays
        Bin i of an axis runs from ``edges[axis][i]`` to ``edges[axis][i + 1]``.

    Examples
    --------
    >>> counts, edges = joint_histogram([[0, 10, 255], [0, 200, 255]], 2)
    >>> counts.tolist(), edges[0].tolist()
    ([[1, 1], [0, 1]], [0.0, 128.0, 256.0])
    """
    arrays, edges = binned_axes(channels, bins, ranges)
    shape = [len(axis_edges) - 1 for axis_edges in edges]
    flat, counts = [array.ravel() for array in arrays], np.zeros(math.prod(shape) + 1, np.int64)
    for piece in pieces(flat[0].size, STRIP_PIXELS):
        np.add.at(counts, cell_numbers([values[piece] for values in flat], edges), 1)
    return counts[:-1].reshape(shape), edges


def shared_bits(counts: Counts) -> float:
    """Return the sum of p(i, j) log2(p(i, j) / (p(i) p(j))) over the cells that are not empty."""
    p = counts / counts.sum()
    first, second = p.sum(axis=1), p.sum(axis=0)
    i, j = np.nonzero(p)
    bits = np.sum(p[i, j] * np.log2(p[i, j] / (first[i] * second[j])))
    return max(0.0, float(bits))  # rounding can leave a true zero just below 0


def mutual_information(first: ArrayLike, second: ArrayLike, *, bins: Bins = 32) -> float:
    """Return how many bits a pixel of one image tells about the same pixel of the other (lesson 02).

    Parameters
    ----------
    first, second : arrays
        Of one shape. The channels of color images are pooled, each paired with its counterpart.
    bins : int or two ints
        Over each pixel type's whole range. With many bins and few pixels, chance alone scores high.
        The limits are those of ``joint_histogram``.

    Examples
    --------
    >>> mutual_information([[0, 0, 255, 255]], [[200, 200, 50, 50]])
    1.0
    """
    return stoppable(shared_bits, joint_histogram([first, second], bins)[0])
