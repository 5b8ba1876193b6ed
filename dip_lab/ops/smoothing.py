"""Correlation, convolution, and the box and Gaussian filters (lesson 06)."""

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.pixels import Array, Floats, Image, as_image, as_numbers, averages_to_pixels, per_channel
from ..core.rounding import divide
from ..core.windows import (
    MAX_WINDOW,
    Border,
    Shape,
    Size,
    WindowBorder,
    padded,
    pixels_in_window,
    window_shape,
)

REACH = 4  # a Gaussian kernel ends this many sigmas from its center, as in SciPy


def as_kernel(kernel: ArrayLike) -> Floats:
    """Return a checked two-dimensional array of weights."""
    weights = as_numbers(kernel, "kernel")
    if weights.ndim != 2:
        raise ValueError(
            f"kernel has shape {weights.shape}; it must be (rows, columns). "
            "Write [[1, 2, 1]] for a row and [[1], [2], [1]] for a column."
        )
    window_shape(weights.shape, "Each side of the kernel")
    return weights.astype(np.float64)


def correlate_plane(plane: Array, weights: Floats, border: Border, anchor: Shape | None = None) -> Floats:
    """Pad, then add up the weighted neighbors of every pixel."""
    from ..core.compiled import run_in_bands
    from .kernels.weighted import weighted_sums

    surround = padded(plane, (weights.shape[0], weights.shape[1]), border, anchor).astype(
        np.float64, copy=False
    )
    out = np.zeros(plane.shape)
    run_in_bands(weighted_sums, len(out), surround, np.array(weights, np.float64, order="C"), out)
    return out


def correlate(image: ArrayLike, kernel: ArrayLike, *, border: Border = "reflect") -> Floats:
    """Return g(x, y) = sum of w(s, t) f(x + s, y + t), as floats in the image's units (lesson 06).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats may have any range.
    kernel : 2-D array
        The weights w, with w(0, 0) at index ``shape // 2``.
    border : {"reflect", "symmetric", "edge", "constant", "wrap"}
        What lies beyond the image.

    Examples
    --------
    >>> correlate([[0, 0, 1, 0, 0]], [[1, 2, 3]])
    array([[0., 3., 2., 1., 0.]])
    """
    return per_channel(correlate_plane, as_image(image), as_kernel(kernel), border)


def convolve(image: ArrayLike, kernel: ArrayLike, *, border: Border = "reflect") -> Floats:
    """Return g(x, y) = sum of w(s, t) f(x - s, y - t); arguments as in ``correlate`` (lesson 06).

    Examples
    --------
    >>> convolve([[0, 0, 1, 0, 0]], [[1, 2, 3]])
    array([[0., 1., 2., 3., 0.]])
    """
    turned = as_kernel(kernel)[::-1, ::-1]
    anchor = (turned.shape[0] - 1) // 2, (turned.shape[1] - 1) // 2  # an even kernel's anchor turns with it
    return per_channel(correlate_plane, as_image(image), turned, border, anchor)


def window_sums(plane: Array, shape: Shape, border: WindowBorder) -> Array:
    """Return each window's sum as a difference of two running totals, down and then across."""
    fill: Border = "constant" if border == "shrink" else border
    exact: type = np.float64 if plane.dtype.kind == "f" else np.int64
    height, width = shape
    totals: Array = np.cumsum(padded(plane, (height, 1), fill), axis=0, dtype=exact)
    sums = totals[height - 1 :].copy()
    sums[1:] -= totals[:-height]
    totals = np.cumsum(padded(sums, (1, width), fill), axis=1)
    sums = totals[:, width - 1 :].copy()
    sums[:, 1:] -= totals[:, :-width]
    return sums


def box_mean(plane: Image, shape: Shape, border: WindowBorder) -> Image:
    """Return sum / n, exactly for whole numbers."""
    sums, n = window_sums(plane, shape, border), pixels_in_window(plane.shape, shape, border)
    return (
        averages_to_pixels(sums / n, plane)
        if plane.dtype.kind == "f"
        else divide(sums, n).astype(plane.dtype)
    )


def mean_filter(image: ArrayLike, size: Size, *, border: WindowBorder = "reflect") -> Image:
    """Give each pixel the mean of its window, at the same cost for every size (lesson 06).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats may have any range.
    size : int or (rows, columns)
        The window. Its anchor is at index ``size // 2``.
    border : {"reflect", "symmetric", "edge", "constant", "wrap", "shrink"}
        What lies beyond the image. With "shrink", only the pixels inside count.

    Examples
    --------
    >>> mean_filter([[0, 0, 90, 0, 0]], (1, 3))
    array([[ 0, 30, 30, 30,  0]], dtype=uint8)
    """
    one_of("border", border, WindowBorder)
    return per_channel(box_mean, as_image(image), window_shape(size), border)


def gaussian_weights(sigma: float) -> Floats:
    """Return exp(-t^2 / 2 sigma^2) for whole t within 4 sigma of 0, scaled to sum to 1 (lesson 06).

    The two-dimensional kernel is ``np.outer(weights, weights)``.

    Examples
    --------
    >>> gaussian_weights(0.5).round(3)
    array([0.   , 0.106, 0.787, 0.106, 0.   ])
    """
    radius = int(REACH * number("sigma", sigma, 0, MAX_WINDOW // (2 * REACH)) + 0.5)
    t = np.arange(-radius, radius + 1)
    weights = np.exp(-(t**2) / (2 * sigma**2)) if radius else np.ones(1)
    return weights / weights.sum()


def separable_mean(plane: Array, weights: Floats, border: WindowBorder) -> Floats:
    """Apply one row of weights down the columns, then along the rows: 2k products, not k^2."""
    if border == "shrink":  # divide by the weight that fell inside the image
        return separable_mean(plane, weights, "constant") / separable_mean(
            np.ones(plane.shape), weights, "constant"
        )
    return correlate_plane(correlate_plane(plane, weights[:, None], border), weights[None, :], border)


def gaussian_filter(image: ArrayLike, sigma: float, *, border: WindowBorder = "reflect") -> Image:
    """Give each pixel the Gaussian-weighted mean of its surroundings (lesson 06).

    Parameters
    ----------
    sigma : float
        The standard deviation in pixels, from 0 (no change) to 512.
    image, border
        As in ``mean_filter``.

    Examples
    --------
    >>> gaussian_filter([[0, 0, 0, 100, 0, 0, 0]], 0.5)
    array([[ 0,  0, 11, 79, 11,  0,  0]], dtype=uint8)
    """
    image = as_image(image)
    one_of("border", border, WindowBorder)
    return averages_to_pixels(per_channel(separable_mean, image, gaussian_weights(sigma), border), image)
