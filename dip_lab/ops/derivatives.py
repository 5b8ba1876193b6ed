"""The gradient, the Laplacian of Gaussian, and zero crossings (lesson 16)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.pixels import Array, Floats, Image, as_image, as_numbers, per_channel
from ..core.strips import STRIP_PIXELS, pieces
from ..core.windows import Border, gathered, lines_read, source_indices
from .footprints import Mask
from .sharpening import laplacian
from .smoothing import gaussian_weights, separable_mean

Operator = Literal["sobel", "prewitt"]


def rounding_floor(image: Image) -> float:
    """Return the size below which a derivative of this image may be nothing but rounding error."""
    precision = np.finfo(image.dtype if image.dtype.kind == "f" else np.float64).eps
    return 32 * float(precision) * max(float(image.max()), -float(image.min()))


def smoothed_floats(image: Image, sigma: float, border: Border) -> Floats:
    """Return the Gaussian blur unrounded: rounding would turn each gentle slope into a flight of steps."""
    one_of("border", border, Border)
    return per_channel(separable_mean, image, gaussian_weights(sigma), border)


def smoothed_surround(plane: Image, weights: Floats, border: Border, rows: slice) -> Floats:
    """Return some rows of the unrounded blur, with a margin of one pixel."""
    lines, places = lines_read(source_indices(len(plane), 3, border, own=rows))
    runs = np.split(lines[:-1], np.flatnonzero(np.diff(lines[:-1]) > 1) + 1)  # "wrap" reads the far side too
    smoothed = [separable_mean(plane, weights, border, slice(run[0], run[-1] + 1)) for run in runs]
    whole = smoothed[0] if len(runs) == 1 else np.vstack(smoothed)
    return gathered(whole, places, source_indices(plane.shape[1], 3, border))


def gradient_of_plane(
    plane: Image, sigma: float, middle_weight: float, border: Border, rows: slice = np.s_[0:]
) -> tuple[Floats, Floats]:
    """Return g_x and g_y, of the whole plane or of some of its rows."""
    from .kernels.derivatives import weighted_differences

    one_of("border", border, Border)
    weights, gx, gy = gaussian_weights(sigma), np.empty(plane[rows].shape), np.empty(plane[rows].shape)
    for few in pieces(len(gx), max(2 * STRIP_PIXELS // plane.shape[1], 64)):
        own = slice(rows.start + few.start, rows.start + few.stop)
        weighted_differences(smoothed_surround(plane, weights, border, own), middle_weight, gx[few], gy[few])
    return gx, gy


def gradient(
    image: ArrayLike, *, sigma: float = 0.0, operator: Operator = "sobel", border: Border = "reflect"
) -> tuple[Floats, Floats]:
    """Return (g_x, g_y), the signed change down the image and across it (lesson 16).

    Parameters
    ----------
    image : array
        Gray or RGB; each channel has its own gradient. Floats may have any range.
    sigma : float
        Smooth first with this Gaussian, without rounding. At most 512.
    operator : {"sobel", "prewitt"}
        The kernels are not normalized: a slope of one level per pixel gives 8, or 6 with Prewitt's.
    border : {"reflect", "symmetric", "edge", "constant", "wrap"}
        What lies beyond the image.

    Examples
    --------
    >>> gradient([[10, 10, 0, 0]])
    (array([[0., 0., 0., 0.]]), array([[  0., -40., -40.,   0.]]))
    """
    one_of("operator", operator, Operator)
    image, weight = as_image(image), 2.0 if operator == "sobel" else 1.0
    if image.ndim == 2:  # two separate arrays: one block of twice the size is slower to get from the system
        return gradient_of_plane(image, sigma, weight, border)
    gx, gy = per_channel(lambda plane: np.array(gradient_of_plane(plane, sigma, weight, border)), image)
    return gx, gy


def as_measurements(values: ArrayLike, name: str) -> Floats:
    """Return a checked image of signed numbers, such as a derivative, as floats."""
    return as_image(as_numbers(values, name).astype(np.float64, copy=False), name)


def strongest_channel(gx: Floats, gy: Floats) -> tuple[Floats, Floats, Floats]:
    """Return g_x, g_y and the magnitude as planes; in color, those of each pixel's steepest channel."""
    from .kernels.derivatives import vector_lengths

    if gx.ndim == 3:
        best = (gx * gx + gy * gy).argmax(axis=2)[..., None]
        gx, gy = (np.take_along_axis(values, best, 2)[..., 0] for values in (gx, gy))
    gx, gy = (np.require(values, requirements=["C", "W"]) for values in (gx, gy))
    magnitude = np.empty(gx.shape)
    vector_lengths(gx.ravel(), gy.ravel(), magnitude.ravel())
    return gx, gy, magnitude


def as_gradient(gx: ArrayLike, gy: ArrayLike) -> tuple[Floats, Floats, Floats]:
    """Return ``strongest_channel`` of two checked components."""
    gx, gy = as_measurements(gx, "gx"), as_measurements(gy, "gy")
    if gx.shape != gy.shape:
        raise ValueError(f"gx has shape {gx.shape} and gy {gy.shape}. Take both from one dl.gradient(image).")
    return strongest_channel(gx, gy)


def laplacian_of_gaussian(image: ArrayLike, sigma: float, *, border: Border = "reflect") -> Floats:
    """Smooth, then take the 4-neighbor Laplacian; arguments as in ``gradient`` (lesson 16).

    Examples
    --------
    >>> laplacian_of_gaussian([[0, 0, 0, 100, 100, 100]], 0.5).round()
    array([[  0.,  11.,  68., -68., -11.,  -0.]])
    """
    image = as_image(image)
    result = laplacian(smoothed_floats(image, sigma, border), border=border)
    result[np.abs(result) <= rounding_floor(image)] = 0  # or the sign of the error would cross zero
    return result


def crossings_down(values: Array, threshold: float) -> Mask:
    """Mark the positive pixel of each change of sign down a column, or the zero between the two signs."""
    marks = np.zeros(values.shape, bool)
    positive, negative = values > 0, values < 0
    steep = np.abs(values[1:] - values[:-1]) > threshold
    marks[:-1] |= positive[:-1] & negative[1:] & steep
    marks[1:] |= negative[:-1] & positive[1:] & steep
    opposite = (positive[:-2] & negative[2:]) | (negative[:-2] & positive[2:])
    marks[1:-1] |= (values[1:-1] == 0) & opposite & (steep[:-1] | steep[1:])
    return marks


def zero_crossings(values: ArrayLike, *, threshold: float = 0.0) -> Mask:
    """Return True where a signed image changes sign along a row or a column (lesson 16).

    The positive pixel of the pair is marked, or a single 0 that lies between the two signs.

    Parameters
    ----------
    values : array
        Usually a Laplacian of Gaussian. Each channel is searched alone.
    threshold : float
        A crossing counts only if the step from one pixel to the next is larger than this.

    Examples
    --------
    >>> zero_crossings([[0, 5, -5, -1, 1]], threshold=3)
    array([[False,  True, False, False, False]])
    """
    values, threshold = as_measurements(values, "values"), number("threshold", threshold, 0)
    return crossings_down(values, threshold) | crossings_down(values.swapaxes(0, 1), threshold).swapaxes(0, 1)
