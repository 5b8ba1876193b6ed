"""What counts as an image, and how values return to its pixel type."""

import inspect
import sys
import warnings
from collections.abc import Callable, Mapping
from os import PathLike
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, DTypeLike, NDArray

from .rounding import Rounding, to_whole

Array = NDArray[Any]
Image = NDArray[Any]
Floats = NDArray[np.float64]

LUMA_WEIGHTS = np.array([0.299, 0.587, 0.114])  # ITU-R BT.601, as in OpenCV and Pillow
# Noise and ringing push floats past 0..1 by no more than this at any pixel, and on average.
FARTHEST_OVERSHOOT, MEAN_OVERSHOOT = 1, 1 / 8


def _variable(name: str) -> str:
    """Return what to call an argument in a line of code."""
    return name if " " not in name else "image"


def _from_pillow(picture: Any) -> Array:
    """Return a Pillow image as gray or RGB over white. Its bare numbers may be indices, inks or hues."""
    if picture.mode == "1":  # Pillow's own array has bytes of 255 for True
        return np.asarray(picture.convert("L")) > 0
    if picture.mode in ("L", "RGB", "F") or picture.mode.startswith("I"):
        return np.asarray(picture)
    if picture.has_transparency_data:
        layer = (picture.convert("LA") if picture.mode == "La" else picture).convert("RGBA")
        picture = sys.modules["PIL.Image"].new("RGB", layer.size, "white")
        picture.paste(layer, mask=layer)
    rgb = np.asarray(picture.convert("RGB"))
    return rgb[..., 0] if (rgb == rgb[..., :1]).all() else rgb


def _type_advice(values: object, array: Array, name: str) -> str:
    if isinstance(values, str | bytes | PathLike) or hasattr(values, "read"):
        return f" To read a file, use `dl.load({name})`."
    if values is None:
        return " cv2.imread gives None for a file that it cannot read, and so does a function without return."
    if isinstance(values, Mapping):
        names = [key for key in values if not str(key).startswith("__")]
        return f" Pick one of its arrays, such as `{name}[{names[0]!r}]`." if names else ""
    if hasattr(type(values), "pixel_array"):
        return f" Use `{name}.pixel_array`."
    return f" Use `np.abs({name})` or `np.real({name})`." if array.dtype.kind == "c" else ""


def as_numbers(values: ArrayLike, name: str) -> Array:
    """Return a non-empty array of finite real numbers, of any shape, in native byte order."""
    if isinstance(values, np.ma.MaskedArray):
        raise TypeError(
            f"{name} is a masked array, and the mask would be ignored. "
            f"Pass `{_variable(name)}.filled(0)`, or crop to the part that you want."
        )
    if isinstance(values, getattr(sys.modules.get("PIL.Image"), "Image", ())):
        values = _from_pillow(values)
    try:
        array = np.asarray(None if isinstance(values, Mapping) else values)
    except ValueError as error:
        raise ValueError(f"The rows of {name} differ in length; an array must be rectangular.") from error
    if array.dtype.kind not in "buif":
        given = f"{array.dtype} values" if array.ndim else f"a {type(values).__name__}"
        advice = _type_advice(values, array, _variable(name))
        raise TypeError(f"{name} must be an array of real numbers, but {given} was given.{advice}")
    if array.size == 0:
        raise ValueError(f"{name} is empty (shape {array.shape}). Check the slice that made it.")
    if array.dtype.kind == "f" and not np.isfinite(array).all():
        raise ValueError(
            f"{name} holds NaN or infinity. Replace them first, for example with "
            f"`np.nan_to_num({_variable(name)}, posinf=1, neginf=0)`."
        )
    return array.astype(array.dtype.newbyteorder("="), copy=False)


def _shape_advice(shape: tuple[int, ...], name: str) -> str:
    if len(shape) == 1:
        return f" For a single row, use `[{name}]`."
    if len(shape) > 3:
        leading = len(shape) - (3 if shape[-1] == 3 else 2)
        if shape[-1] == 1:
            return f" For the first picture, use `{name}[{'0, ' * (leading - 1)}..., 0]`."
        return f" For the first picture, use `{name}[{', '.join('0' * leading)}]`."
    if not shape:
        return ""
    if shape[2] == 4:
        return f" Drop the alpha channel with `{name}[..., :3]`."
    if shape[2] <= 2 or shape[2] < shape[0]:
        return f" Pick one channel, such as `{name}[..., 0]`."
    colors = f" If the first axis is color, use `np.moveaxis({name}, 0, -1)`." if shape[0] == 3 else ""
    return f" Pick one picture of the stack, such as `{name}[0]`.{colors}"


def _stretch_advice(name: str) -> str:
    # Subtracting the minimum would overflow in a signed type.
    return f"stretch the values to 0..1 with `np.interp({name}, ({name}.min(), {name}.max()), (0, 1))`"


def as_image(image: ArrayLike, name: str = "image", *, levels: int | None = None) -> Image:
    """Return a checked gray or RGB array of type bool, uint8, uint16, float32 or float64.

    Other integers become uint8 if they fit, or uint16 if ``levels`` asks for more than 256.
    The result may share memory with the argument: never write to it.
    """
    array = as_numbers(image, name)
    if array.ndim != 2 and array.shape[2:] != (3,):
        raise ValueError(
            f"{name} has shape {array.shape}; it must be (rows, columns) or, with three channels, "
            f"(rows, columns, 3).{_shape_advice(array.shape, _variable(name))}"
        )
    if array.dtype in (np.uint8, np.uint16, np.bool_, np.float32, np.float64):
        return array
    if array.dtype.kind == "f":
        return array.astype(np.float32 if array.itemsize < 4 else np.float64)
    dtype = np.uint16 if levels is not None and levels > 256 else np.uint8
    low, high, variable = array.min(), array.max(), _variable(name)
    if low < 0 or high > white(dtype):
        advice = f"To keep their order, {_stretch_advice(variable)}."
        if low >= 0 and high <= white(np.uint16):
            advice = f"If these are 16-bit levels, use `{variable}.astype(np.uint16)`."
        if low >= -white(dtype) and high <= 2 * white(dtype):
            advice += f" If arithmetic overshot the range, use `np.clip({variable}, 0, {white(dtype)})`."
        raise ValueError(
            f"{name} holds {array.dtype} values from {low} to {high}, which do not fit "
            f"0..{white(dtype)}. {advice}"
        )
    return array.astype(dtype)


def white(dtype: DTypeLike) -> int:
    """Return the value of white in a pixel type: 255, 65535, or 1 for floats and bool."""
    return (1 << 8 * np.dtype(dtype).itemsize) - 1 if np.dtype(dtype).kind == "u" else 1


def _only_overshoots(image: Image) -> bool:
    if image.min() < -FARTHEST_OVERSHOOT or image.max() > 1 + FARTHEST_OVERSHOOT:
        return False
    return bool(np.abs(image - image.clip(0, 1)).mean() <= MEAN_OVERSHOOT)


def range_advice(image: Image, name: str = "image") -> str:
    """Return the message for floats outside 0..1, with the remedy that suits their range."""
    low, high, variable = image.min(), image.max(), _variable(name)
    advice = f"To keep their order, {_stretch_advice(variable)}."
    if _only_overshoots(image):
        advice = f"Cut off the excess with `np.clip({variable}, 0, 1)`."
    elif high > 2:
        for bits in 16, 8:
            top = 2**bits - 1
            if low >= 0 and high <= top:
                advice = f"If these are {bits}-bit levels, divide by {top}: `{variable} / {top}`."
            elif bits == 8 and low >= -top / 2 and top / 2 < high <= 1.5 * top:
                advice = (
                    f"If these are 8-bit levels, divide by 255 and clip: `np.clip({variable} / 255, 0, 1)`."
                )
        if advice.startswith("If"):
            advice += f" Otherwise {_stretch_advice(variable)}."
    return f"{name} holds floats from {low:g} to {high:g}, but float images run from 0 to 1. {advice}"


def require_unit_scale(image: Image, name: str = "image") -> Image:
    """Return the image as it is, unless it holds floats too far outside 0..1 for noise to be the cause."""
    if image.dtype.kind == "f" and (image.min() < 0 or image.max() > 1) and not _only_overshoots(image):
        raise ValueError(range_advice(image, name))
    return image


def require_unit_range(image: Image, name: str = "image") -> Image:
    """Return the image with floats in 0..1. A small excess is clipped with a warning, a large one refused."""
    if image.dtype.kind != "f":
        return image
    low, high = image.min(), image.max()
    if low < -1e-6 or high > 1 + 1e-6:
        require_unit_scale(image, name)
        frame, depth = inspect.currentframe(), 1
        while frame and frame.f_globals.get("__name__", "").startswith("dip_lab."):
            frame, depth = frame.f_back, depth + 1
        # Without the numbers in it, Python shows the warning once for a line, however often that line runs.
        warnings.warn(
            f"{name} holds floats a little outside 0..1, which were taken as 0 and 1. "
            f"`np.clip({_variable(name)}, 0, 1)` does the same without this warning.",
            stacklevel=depth,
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
        Gray or RGB. Floats run from 0 to 1; a small excess is clipped with a warning.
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
    result, flat = np.empty(image.size, target), image.ravel()
    for start in range(0, image.size, 2**16):  # a few at a time, to keep the floats few
        values = flat[start : start + 2**16].astype(np.float64) * white(target) / white(image.dtype)
        result[start : start + 2**16] = to_pixels(values, target)
    return result.reshape(image.shape)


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
