"""What counts as an image, and how values return to its pixel type."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .rounding import Rounding, to_whole

Array = NDArray[Any]
Image = NDArray[Any]
Floats = NDArray[np.float64]

LUMA_WEIGHTS = np.array([0.299, 0.587, 0.114])  # ITU-R BT.601, as in OpenCV and Pillow


def as_numbers(values: ArrayLike, name: str) -> Array:
    """Return a non-empty array of finite real numbers, of any shape, in native byte order."""
    if isinstance(values, np.ma.MaskedArray):
        raise TypeError(
            f"{name} is a masked array, and the mask would be ignored. "
            "Pass array.filled(value), or crop to the part that you want."
        )
    try:
        array = np.asarray(values)
    except ValueError as error:
        raise ValueError(f"The rows of {name} differ in length; an array must be rectangular.") from error
    if array.dtype.kind not in "buif":
        given = f"{array.dtype} values" if array.ndim else f"a {type(values).__name__}"
        hint = " To read a file, use dl.load(path)." if array.ndim == 0 and values is not None else ""
        raise TypeError(f"{name} must be an array of real numbers, but {given} was given.{hint}")
    if array.size == 0:
        raise ValueError(f"{name} is empty (shape {array.shape}). Check the slice that made it.")
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        raise ValueError(f"{name} holds NaN or infinity. Replace them first, for example with np.nan_to_num.")
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def as_image(image: ArrayLike, name: str = "image", *, levels: int | None = None) -> Image:
    """Return a checked gray or RGB array of type bool, uint8, uint16, float32 or float64.

    Other integers become uint8 if they fit, or uint16 if ``levels`` asks for more than 256.
    The result may share memory with the argument: never write to it.
    """
    array = as_numbers(image, name)
    if array.ndim != 2 and array.shape[2:] != (3,):
        hints = {(4,): " Drop the alpha channel with image[..., :3].", (1,): " Use image[..., 0]."}
        hint = " For a single row, use [row]." if array.ndim == 1 else hints.get(array.shape[2:], "")
        raise ValueError(
            f"{name} has shape {array.shape}; it must be (rows, columns) or, with three channels, "
            f"(rows, columns, 3).{hint}"
        )
    if array.dtype in (np.uint8, np.uint16, np.bool_, np.float32, np.float64):
        return array
    if array.dtype.kind == "f":
        return array.astype(np.float32 if array.itemsize < 4 else np.float64)
    dtype = np.uint16 if levels is not None and levels > 256 else np.uint8
    if array.min() < 0 or array.max() > white(dtype):
        raise ValueError(
            f"{name} holds {array.dtype} values from {array.min()} to {array.max()}, which do not fit "
            f"0..{white(dtype)}. Use astype(np.uint16) for 16-bit levels, or astype(float) for signed data."
        )
    return array.astype(dtype)


def white(dtype: DTypeLike) -> int:
    """Return the value of white in a pixel type: 255, 65535, or 1 for floats and bool."""
    return (1 << 8 * np.dtype(dtype).itemsize) - 1 if np.dtype(dtype).kind == "u" else 1


def require_unit_range(image: Image, name: str = "image") -> Image:
    """Return the image, or refuse it if it holds floats outside 0..1 by more than rounding error."""
    if image.dtype.kind != "f":
        return image
    low, high = image.min(), image.max()
    if low < -1e-6 or high > 1 + 1e-6:
        raise ValueError(
            f"{name} holds floats from {low:g} to {high:g}, but float images run from 0 to 1. "
            "If these are 8-bit levels, divide by 255; otherwise rescale or use np.clip(image, 0, 1)."
        )
    return image.clip(0, 1) if low < 0 or high > 1 else image


def to_pixels(values: ArrayLike, dtype: DTypeLike, rounding: Rounding = "nearest") -> Image:
    """Return values, given in the units of a pixel type, in that type: rounded and saturated."""
    if np.dtype(dtype).kind == "f":
        return np.clip(values, 0, 1).astype(dtype, copy=False)
    whole = to_whole(values, rounding)
    return np.clip(whole, 0, white(dtype), out=whole).astype(dtype)


def averages_to_pixels(values: Array, image: Image) -> Image:
    """Return averages of an image's pixels in its type. Signed floats stay signed."""
    if image.dtype.kind != "f":
        return to_pixels(values, image.dtype)
    # An average leaves its inputs' range (or the zeros around them) only by rounding error.
    return values.clip(min(image.min(), 0), max(image.max(), 0)).astype(image.dtype, copy=False)


def per_channel(function: Callable[..., Array], image: Image, *args: Any, **options: Any) -> Array:
    """Apply a function of one gray plane to a gray image, or to each channel of a color image."""
    if image.ndim == 2:
        return function(image, *args, **options)
    planes = [np.ascontiguousarray(image[..., channel]) for channel in range(3)]
    return np.stack([function(plane, *args, **options) for plane in planes], axis=-1)


def convert(image: ArrayLike, dtype: DTypeLike) -> Image:
    """Return the same picture in another pixel type: black stays black and white stays white (lesson 00).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats must lie in 0..1.
    dtype : type
        ``np.uint8``, ``np.uint16``, ``float``, ``np.float32`` or ``bool``.

    Examples
    --------
    >>> convert([[0, 51, 255]], float)
    array([[0. , 0.2, 1. ]])
    """
    image, target = require_unit_range(as_image(image)), np.dtype(dtype)
    if target not in (np.uint8, np.uint16, np.bool_, np.float32, np.float64):
        raise ValueError(f"{target} is not a pixel type; choose from uint8, uint16, float32, float64, bool.")
    if target == image.dtype:
        return image.copy()
    return to_pixels(image.astype(np.float64) * white(target) / white(image.dtype), target)


def to_gray(image: ArrayLike) -> Image:
    """Return the brightness 0.299 R + 0.587 G + 0.114 B; a gray image is copied (lesson 00).

    Examples
    --------
    >>> to_gray([[[255, 0, 0], [0, 255, 0], [9, 9, 9]]])
    array([[ 76, 150,   9]], dtype=uint8)
    """
    image = as_image(image)
    if image.ndim == 2:
        return image.copy()
    luma = sum(weight * image[..., channel] for channel, weight in enumerate(LUMA_WEIGHTS))
    return averages_to_pixels(np.asarray(luma), image)
