"""Window sizes, and what a window sees beyond the border."""

import math
from collections.abc import Iterator
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .checks import one_of, pair
from .pixels import Array, Image, as_image

Border = Literal["reflect", "symmetric", "edge", "constant", "wrap"]
WindowBorder = Literal[Border, "shrink"]
Size = int | tuple[int, int]
Shape = tuple[int, int]
Indices = NDArray[np.int64]

# Wider than a 12-megapixel photograph; its 16.8 million pixels still fit a 32-bit counter.
MAX_WINDOW = 4097
PADDED_WHOLE = 64  # on a side; the margin of a larger window could outgrow the image
MAX_BYTES = 1 << 30  # of an array whose size comes from an argument, and not from the image
OUTSIDE = -1


def window_shape(size: Size, name: str = "size") -> Shape:
    """Return a checked (height, width)."""
    return pair(name, size, 1, MAX_WINDOW)


def require_room(image: Image, shape: Shape, itemsize: int) -> None:
    """Refuse to extend an image to a shape that would take more than MAX_BYTES beyond the image's own."""
    added = (math.prod((*shape, *image.shape[2:])) - image.size) * itemsize
    if added > MAX_BYTES:
        raise ValueError(
            f"This size would extend the image to {shape[0]} x {shape[1]} pixels, which adds "
            f"{added / 2**30:.1f} GiB, but at most 1 GiB is allowed. Lower the size, or crop the image."
        )


def border_period(length: int, border: WindowBorder) -> int:
    """Return after how many pixels a padded axis repeats itself, or 0 if it does not."""
    return {"wrap": length, "symmetric": 2 * length, "reflect": max(2 * length - 2, 1)}.get(border, 0)


def source_indices(
    length: int, window: int, border: WindowBorder, anchor: int | None = None, own: slice | None = None
) -> Indices:
    """Return the index that each position of a padded axis copies, or OUTSIDE if it copies none.

    With ``own``, give only the positions that the windows of those pixels cover. They may lie anywhere.
    """
    one_of("border", border, WindowBorder)
    own = own or slice(0, length)
    positions = np.arange(own.start, own.stop + window - 1) - (window // 2 if anchor is None else anchor)
    if border == "edge":
        return positions.clip(0, length - 1)
    if border == "wrap":
        return positions % length
    if border == "symmetric":
        return np.minimum(positions % (2 * length), (-1 - positions) % (2 * length))
    if border == "reflect":
        period = border_period(length, border)
        return np.minimum(positions % period, -positions % period)
    return np.where((positions >= 0) & (positions < length), positions, OUTSIDE)


def padded(image: Image, shape: Shape, border: Border, anchor: Shape | None = None) -> Image:
    """Return a copy, larger by shape - 1, in which the window of pixel (x, y) starts at (x, y)."""
    one_of("border", border, Border)
    top, left = anchor or (shape[0] // 2, shape[1] // 2)
    widths = [(top, shape[0] - 1 - top), (left, shape[1] - 1 - left), (0, 0)]
    return np.ascontiguousarray(np.pad(image, widths[: image.ndim], border))


def _longest_run(indices: Indices) -> tuple[slice, slice]:
    """Return where the most source indices follow one another, and which lines those are."""
    breaks = np.flatnonzero((indices[1:] != indices[:-1] + 1) | (indices[:-1] == OUTSIDE))
    ends = np.concatenate([[0], breaks + 1, [len(indices)]])
    start, stop = ends[(ends[1:] - ends[:-1]).argmax() :][:2]
    first = max(indices[start], 0)
    return slice(start, stop), slice(first, first + stop - start)


def gathered(plane: Array, rows: Indices, columns: Indices, fill: float = 0) -> Array:
    """Return the part of a padded plane that two lists of source indices describe.

    Its middle is copied as a slice, which is several times as fast as picking by index.
    """
    (down, own_rows), (across, own_columns) = _longest_run(rows), _longest_run(columns)
    part = np.empty((len(rows), len(columns)), plane.dtype)
    part[down, across] = plane[own_rows, own_columns]
    for margin in np.s_[: down.start], np.s_[down.stop :]:
        part[margin, across] = plane[rows[margin], own_columns]
    for margin in np.s_[: across.start], np.s_[across.stop :]:
        if len(read := columns[margin][columns[margin] != OUTSIDE]):
            near = plane[rows, read.min() : read.max() + 1]
            part[:, margin] = near.take(columns[margin] - read.min(), axis=1, mode="clip")
    part[rows == OUTSIDE] = part[:, columns == OUTSIDE] = fill
    return part


def lines_read(indices: Indices) -> tuple[Indices, Indices]:
    """Return the distinct source indices, with OUTSIDE at the end, and each one's place among those."""
    lines = np.sort(indices, kind="stable")  # nearly in order already, so far quicker than np.unique
    lines = lines[np.diff(lines, prepend=OUTSIDE) > 0]
    return np.append(lines, OUTSIDE), np.where(indices == OUTSIDE, OUTSIDE, np.searchsorted(lines, indices))


def shifted_copies(plane: Image, shape: Shape, border: Border) -> Iterator[Image]:
    """Yield, for each place in the window in reading order, a view of that neighbor of every pixel."""
    surround = padded(plane, shape, border)
    rows, columns = plane.shape[:2]
    for down in range(shape[0]):
        for across in range(shape[1]):
            yield surround[down : down + rows, across : across + columns]


def folded_places(length: int, window: int, border: WindowBorder, anchor: int | None = None) -> Indices:
    """For each place in a window, return one that sees the same pixels in a window of 2 * length + 1.

    Farther than ``length`` from the anchor, every border only repeats itself.
    """
    offsets = np.arange(window) - (window // 2 if anchor is None else anchor)
    if period := border_period(length, border):
        return (offsets + length) % period
    return (offsets + length).clip(0, 2 * length)


def folded(
    weights: Array, image: Image, border: WindowBorder, anchor: Shape | None = None
) -> tuple[Array, Shape]:
    """Return a kernel or footprint with the same effect and at most about twice the image's sides.

    Weights that always meet the same pixel are added up. The new anchor is returned too.
    """
    anchors = list(anchor or (weights.shape[0] // 2, weights.shape[1] // 2))
    for axis, length in enumerate(image.shape[:2]):
        if weights.shape[axis] > 2 * length + 1:
            lines = weights.swapaxes(0, axis)
            sums = np.zeros((2 * length + 1, lines.shape[1]), weights.dtype)
            for place, line in zip(
                folded_places(length, len(lines), border, anchors[axis]), lines, strict=True
            ):
                sums[place] += line
            weights, anchors[axis] = sums.swapaxes(0, axis), length
    return weights, (anchors[0], anchors[1])


def pixels_in_window(
    image_shape: tuple[int, ...], shape: Shape, border: WindowBorder, part: tuple[slice, slice] = np.s_[:, :]
) -> int | Array:
    """Return n, the number of pixels that a window counts: one number, or with "shrink" one per pixel."""
    if border != "shrink":
        return shape[0] * shape[1]
    inside = []
    for length, window, own in zip(image_shape[:2], shape, part, strict=True):
        first = np.arange(*own.indices(length), dtype=np.int32) - window // 2
        inside.append(np.minimum(first + window, length) - np.maximum(first, 0))
    return np.outer(*inside)


def pad(image: ArrayLike, size: Size, *, border: Border = "reflect") -> Image:
    """Return the image with the margin that a window needs: size - 1 more rows and columns (lesson 05).

    Parameters
    ----------
    image : array
        Gray or RGB.
    size : int or (rows, columns)
        The window, up to 4097 on a side. Its anchor is at index ``size // 2``. The margin may take 1 GiB.
    border : {"reflect", "symmetric", "edge", "constant", "wrap"}
        How the margin is filled, as in ``np.pad``.

    Examples
    --------
    >>> pad([[1, 2, 3]], (1, 5))
    array([[3, 2, 1, 2, 3, 2, 1]], dtype=uint8)
    """
    image, (height, width) = as_image(image), window_shape(size)
    require_room(image, (image.shape[0] + height - 1, image.shape[1] + width - 1), image.itemsize)
    return padded(image, (height, width), border)
