"""Patterns, connected components and holes in a binary image (lesson 15)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from ..core.checks import one_of
from ..core.pixels import Array, Image, as_image, as_numbers, per_channel
from ..core.stopping import stoppable
from .footprints import Mask, as_footprint
from .morphology import erode

Connectivity = Literal[4, 8]
Labels = NDArray[np.int32]


def as_binary(image: ArrayLike, name: str = "image") -> Mask:
    """Return booleans from an image that holds only 0 and one brighter value, such as 1 or 255."""
    image = as_image(image, name)
    if image.dtype == bool:
        return image
    mask = image != 0
    if image.min() < 0 or (image[mask] != image.max()).any():
        raise ValueError(
            f"{name} holds values from {image.min():g} to {image.max():g}, but it must be binary: 0 and one "
            f"brighter value. Threshold it first, as in {name} > level, or find its edges with dl.canny."
        )
    return mask


def as_binary_plane(image: ArrayLike, name: str = "image") -> Mask:
    """Return ``as_binary`` of an image that has a single channel."""
    if (image := as_image(image, name)).ndim == 3:
        raise ValueError(
            f"{name} has three channels, but one binary plane is needed. "
            f"Use dl.to_gray({name}) > level, or {name}.any(axis=2) for a mask."
        )
    return as_binary(image, name)


def as_plane(values: ArrayLike, name: str) -> Array:
    """Return a (rows, columns) array of any real type and range, laid out row by row."""
    plane = as_numbers(values, name)
    if plane.ndim != 2:
        advice = f" Pick one channel, such as `{name}[..., 0]`." if plane.ndim == 3 else ""
        raise ValueError(f"{name} has shape {plane.shape}; it must be (rows, columns).{advice}")
    return np.ascontiguousarray(plane)


def as_labels(labels: ArrayLike, name: str = "labels") -> Labels:
    """Return a plane of region numbers, with 0 for no region."""
    plane, largest = as_plane(labels, name), np.iinfo(np.int32).max
    low, high = plane.min().item(), plane.max().item()
    if low < 0 or high > largest or (plane.dtype.kind == "f" and (plane % 1).any()):
        raise ValueError(
            f"{name} holds values from {low:g} to {high:g}, but labels are whole numbers, 0 to {largest}. "
            "`dl.label_components(mask)` makes them from a mask."
        )
    return plane.astype(np.int32, copy=False)


def hit_or_miss(image: ArrayLike, hits: ArrayLike, misses: ArrayLike) -> Mask:
    """Return True where ``hits`` covers only white pixels and ``misses`` only black ones (lesson 15).

    Parameters
    ----------
    image : array
        Binary, with one channel or three. Everything beyond it is black.
    hits, misses : 2-D arrays of 0 and 1
        Footprints of one shape that do not overlap. A place that is in neither may have either color.

    Examples
    --------
    >>> hit_or_miss([[1, 0, 1, 1, 0]], [[0, 1, 0]], [[1, 0, 1]])
    array([[ True, False, False, False, False]])
    """
    mask = as_binary(image)
    hits, misses = as_footprint(hits, "hits"), as_footprint(misses, "misses", may_be_empty=True)
    if hits.shape != misses.shape:
        raise ValueError(f"hits has shape {hits.shape} and misses {misses.shape}. Pad them to one shape.")
    if (hits & misses).any():
        raise ValueError("hits and misses overlap, and no pixel is both white and black. Use misses & ~hits.")
    found = erode(mask, hits, border="constant")
    return found & erode(~mask, misses) if misses.any() else found


def neighbor_steps(framed: Array, neighbors: Connectivity) -> Array:
    """Return how far a pixel's neighbors lie from it in the flattened array."""
    row = framed.shape[1]
    return np.array([-row, -1, 1, row, -row - 1, -row + 1, row - 1, row + 1][: int(neighbors)])


def number_regions(mask: Mask, neighbors: Connectivity) -> Labels:
    """Frame the mask in black and flatten it, so that each neighbor is a fixed step away, then flood it."""
    from .kernels.regions import flood_regions

    framed = np.pad(mask, 1)
    steps = neighbor_steps(framed, neighbors)
    labels = np.zeros(framed.shape, np.int32)
    stack = np.empty(np.count_nonzero(mask), np.int32 if framed.size < 2**31 else np.int64)
    stoppable(flood_regions, framed.ravel(), steps, stack, labels.ravel())
    return labels[1:-1, 1:-1]


def label_components(image: ArrayLike, *, neighbors: Connectivity = 8) -> Labels:
    """Number the connected white regions 1, 2, ... in reading order; black pixels get 0 (lesson 15).

    The largest label is the number of regions.

    Parameters
    ----------
    image : array
        Binary, with one channel.
    neighbors : {8, 4}
        With 4, pixels that touch only at a corner are not connected.

    Examples
    --------
    >>> label_components([[1, 0, 1], [0, 1, 1]], neighbors=4)
    array([[1, 0, 2],
           [0, 2, 2]], dtype=int32)
    """
    one_of("neighbors", neighbors, Connectivity)
    return number_regions(as_binary_plane(image), neighbors).copy()


def all_but_the_outside(mask: Mask, neighbors: Connectivity) -> Mask:
    """Return every pixel that the black around the image cannot reach."""
    background = number_regions(np.pad(~mask, 1, constant_values=True), neighbors)
    return background[1:-1, 1:-1] != background[0, 0]


def fill_holes(image: ArrayLike, *, neighbors: Connectivity = 8) -> Image:
    """Turn white each black region that does not reach the border (lesson 15).

    Parameters
    ----------
    image : array
        Binary, with one channel or three. The result has its type and its two values.
    neighbors : {8, 4}
        How the white pixels connect. The black ones follow the other rule, so with 8 an outline that is
        joined only at corners holds its hole.

    Examples
    --------
    >>> fill_holes([[0, 1, 0], [1, 0, 1], [0, 1, 0]])
    array([[0, 1, 0],
           [1, 1, 1],
           [0, 1, 0]], dtype=uint8)
    """
    image = as_image(image)
    one_of("neighbors", neighbors, Connectivity)
    return per_channel(all_but_the_outside, as_binary(image), 4 if neighbors == 8 else 8) * image.max()
