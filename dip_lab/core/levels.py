"""Images as whole-number levels 0..L-1, which is how histograms and look-up tables see them."""

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .checks import whole_number
from .pixels import Array, Image, as_image, require_unit_range, white
from .rounding import to_whole
from .stopping import stoppable
from .strips import STRIP_PIXELS, pieces, pointwise

Counts = NDArray[np.int64]
Table = Array

MAX_LEVELS = 65536


def histogram_input(image: ArrayLike, levels: int | None = None, name: str = "image") -> Image:
    """Return an image that a histogram method accepts: floats in 0..1, integers below ``levels``."""
    if levels is not None:
        levels = whole_number("levels", levels, 2, MAX_LEVELS)
    image = require_unit_range(as_image(image, name, levels=levels), name)
    if levels is None or image.dtype.kind == "f":
        return image
    if levels > white(image.dtype) + 1:
        raise ValueError(
            f"levels={levels} is more than the {white(image.dtype) + 1} that {image.dtype} can hold. "
            f"Lower it, or use {name}.astype(np.uint16)."
        )
    if image.max() >= levels:
        raise ValueError(
            f"{name} holds the value {image.max()}, but levels={levels} allows only 0..{levels - 1}. "
            "Raise levels or leave it out."
        )
    return image


def level_count(image: Image, levels: int | None = None) -> int:
    """Return L: the given count, or else that of the pixel type. Floats are counted in 256 levels."""
    if levels is not None:
        return int(levels)
    return 256 if image.dtype.kind == "f" else white(image.dtype) + 1


def to_levels(image: Image, levels: int) -> Image:
    """Return each pixel's level as an unsigned integer. A float goes to the nearest level."""
    if image.dtype.kind == "f":
        dtype = np.min_scalar_type(levels - 1)
        return pointwise(lambda part: to_whole(part.astype(np.float64) * (levels - 1)), image, dtype)
    return image.astype(np.uint8, copy=False) if image.dtype == bool else image


def from_levels(values: Array, levels: int, dtype: DTypeLike) -> Array:
    """Return levels in a pixel type: the inverse of ``to_levels``."""
    return (values / (levels - 1) if np.dtype(dtype).kind == "f" else values).astype(dtype)


def distinct_levels(plane: Image) -> tuple[Array, Array]:
    """Return the sorted distinct values, and for each pixel the index of its value among them.

    The indices keep the pixels' order, so a method that only compares pixels stays exact on them.
    """
    if plane.dtype.kind != "f":
        plane, used = to_levels(plane, level_count(plane)), np.zeros(level_count(plane), bool)
        used[plane] = True
        return np.flatnonzero(used).astype(plane.dtype), (np.cumsum(used) - 1).astype(plane.dtype)[plane]
    # np.unique does the same, with four times the memory.
    order, values = stoppable(np.argsort, flat := plane.ravel()), np.empty(plane.size, plane.dtype)
    indices, count = np.empty(plane.size, np.uint32 if plane.size < 2**32 else np.int64), 0
    for piece in pieces(plane.size, STRIP_PIXELS):
        run = flat[order[piece]]
        new = np.append(count == 0 or run[0] != values[count - 1], run[1:] != run[:-1])
        indices[order[piece]] = count - 1 + np.cumsum(new)
        found = run[new]
        values[count : count + len(found)] = found
        count += len(found)
    return values[:count], indices.reshape(plane.shape)
