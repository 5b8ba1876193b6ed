"""Correlation, convolution, and the box and Gaussian filters (lesson 06)."""

from itertools import product

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ..core.checks import number, one_of
from ..core.pixels import Array, Floats, Image, as_image, as_numbers, per_channel
from ..core.rounding import HALF
from ..core.strips import LONGEST_SIDE, STRIP_PIXELS, Part, in_blocks, pieces, thin_strips
from ..core.windows import (
    MAX_WINDOW,
    OUTSIDE,
    Border,
    Indices,
    Shape,
    Size,
    WindowBorder,
    folded,
    gathered,
    lines_read,
    source_indices,
    window_shape,
)
from .window_sums import window_means

REACH = 4  # a Gaussian kernel ends this many sigmas from its center, as in SciPy
WEIGHT_STEPS = 64  # what starting on one weight costs, however short the row


def as_kernel(kernel: ArrayLike) -> Floats:
    """Return a checked two-dimensional array of weights."""
    weights = as_numbers(kernel, "kernel")
    if weights.ndim != 2:
        raise ValueError(
            f"kernel has shape {weights.shape}; it must be (rows, columns). "
            "Write [[1, 2, 1]] for a row and [[1], [2], [1]] for a column."
        )
    window_shape(weights.shape, "Each side of the kernel")
    return weights.astype(np.float64, copy=False)


def correlate_plane(plane: Array, weights: Floats, border: Border, anchor: Shape | None = None) -> Floats:
    """Pad, then add up the weighted neighbors of every pixel."""
    from ..core.compiled import BAND_STEPS, run_in_bands
    from .kernels.smoothing import weighted_sums

    one_of("border", border, Border)
    weights, (top, left) = folded(weights, plane, border, anchor)
    weights = np.require(weights, np.float64, ["C", "W"])
    out, width = np.zeros(plane.shape), min(plane.shape[1], LONGEST_SIDE)
    row_steps = (width + WEIGHT_STEPS) * weights.shape[1]
    count = max(STRIP_PIXELS // (width + weights.shape[1]), min(len(weights), len(plane) // 8), 1)
    for down, across in product(pieces(len(plane), count), pieces(plane.shape[1], width)):
        sums = np.ascontiguousarray(out[down, across])
        columns = source_indices(plane.shape[1], weights.shape[1], border, left, across)
        for few in pieces(len(weights), min(count, int(BAND_STEPS // row_steps))):  # of a huge kernel's rows
            rows = source_indices(len(plane), few.stop - few.start, border, top - few.start, down)
            surround = gathered(plane, rows, columns).astype(np.float64, copy=False)
            steps = len(sums) * row_steps * len(weights[few])
            run_in_bands(weighted_sums, len(sums), surround, weights[few], sums, steps=steps)
        out[down, across] = sums
    return out


def correlate(image: ArrayLike, kernel: ArrayLike, *, border: Border = "reflect") -> Floats:
    """Return g(x, y) = sum of w(s, t) f(x + s, y + t), as floats in the image's units (lesson 06).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats may have any range.
    kernel : 2-D array
        The weights w, up to 4097 on a side, with w(0, 0) at index ``shape // 2``.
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


def with_border_indices(plane: Array, shape: Shape, border: WindowBorder) -> tuple[Array, Array, Array]:
    """Return the plane with a last row and column of zeros, and what each padded row and column copies."""
    rows, columns = plane.shape
    copy = np.empty((rows + 1, columns + 1), plane.dtype)
    copy[:-1, :-1], copy[-1], copy[:, -1] = plane, 0, 0
    return copy, source_indices(rows, shape[0], border), source_indices(columns, shape[1], border)


def box_mean(plane: Image, shape: Shape, border: WindowBorder) -> Image:
    """Return sum / n, exactly for whole numbers."""
    from ..core.compiled import run_in_bands
    from .kernels.smoothing import running_box_sums

    def rounded(block: Image) -> Image:  # row by row, with no image of sums
        out, source = np.empty(block.shape, block.dtype), with_border_indices(block, shape, border)
        scale = 1 / (shape[0] * shape[1])
        run_in_bands(running_box_sums, len(out), *source, scale, HALF, out, steps=len(out) * shape[1])
        return out

    if plane.dtype.kind == "u" and border != "shrink":
        return in_blocks(rounded, plane, shape, border)
    return window_means(lambda windows: windows.sums() / windows.n, plane, shape, border)


def mean_filter(image: ArrayLike, size: Size, *, border: WindowBorder = "reflect") -> Image:
    """Give each pixel the mean of its window, at nearly the same cost for every size (lesson 06).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats may have any range.
    size : int or (rows, columns)
        The window, up to 4097 on a side. Its anchor is at index ``size // 2``.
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

    Sigma is at most 512. The two-dimensional kernel is ``np.outer(weights, weights)``.

    Examples
    --------
    >>> gaussian_weights(0.5).round(3)
    array([0.   , 0.106, 0.787, 0.106, 0.   ])
    """
    sigma = number("sigma", sigma, 0, MAX_WINDOW // (2 * REACH))
    radius = int(REACH * sigma + 0.5)
    t = np.arange(-radius, radius + 1)
    weights = np.exp(-(t**2) / (2 * sigma**2)) if radius else np.ones(1)
    return weights / weights.sum()


def separable_passes(
    plane: Array, rows: Indices, columns: Indices, weights: Floats, dtype: DTypeLike
) -> Array:
    """Run both passes in floats, and store the result as ``dtype``: float64 or the plane's integer type."""
    from ..core.compiled import run_in_bands
    from .kernels.smoothing import separable_sums

    out = np.empty((len(rows) - len(weights) + 1, len(columns) - len(weights) + 1), dtype)
    half = 0.0 if out.dtype.kind == "f" else HALF
    steps = len(out) * (out.shape[1] + WEIGHT_STEPS) * len(weights)
    run_in_bands(separable_sums, len(out), plane, rows, columns, weights, half, out, steps=steps)
    return out


def weighted_means(plane: Array, weights: Floats, border: WindowBorder, part: Part) -> Floats:
    """Apply one row of weights down the columns, then along the rows of a part: 2k products, not k^2."""
    (used_rows, rows), (used_columns, columns) = (
        lines_read(source_indices(length, len(weights), border, own=own))
        for length, own in zip(plane.shape, part, strict=True)
    )
    source = gathered(plane, used_rows, used_columns)
    source = source.view(np.uint8) if source.dtype == bool else source
    sums = separable_passes(source, rows, columns, np.array(weights, np.float64), np.float64)
    if border == "shrink":  # divide by the weight that fell inside the image
        sums /= np.outer(*(np.correlate(axis != OUTSIDE, weights) for axis in (rows, columns)))
    return sums


def separable_mean(plane: Array, weights: Floats, border: WindowBorder, rows: slice = np.s_[0:]) -> Floats:
    """Return ``weighted_means`` of a whole plane, or of some of its rows."""

    def means(down: slice, across: slice) -> Floats:
        own = slice(rows.start + down.start, rows.start + down.stop)
        return weighted_means(plane, weights, border, (own, across))

    M, N = plane[rows].shape
    if M * N <= 3 * STRIP_PIXELS and max(M, N) <= LONGEST_SIDE:
        return means(slice(0, M), slice(0, N))
    out = np.empty((M, N))
    for part in thin_strips(plane[rows], len(weights)):
        out[part] = means(*part)
    return out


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
    weights = gaussian_weights(sigma)
    shape = len(weights), len(weights)

    def rounded(block: Image) -> Image:  # row by row, with no image of floats
        return separable_passes(*with_border_indices(block, shape, border), weights, block.dtype)

    def blurred(plane: Image) -> Image:
        if plane.dtype.kind == "u" and border != "shrink":
            return in_blocks(rounded, plane, shape, border)
        return window_means(
            lambda each: weighted_means(plane, weights, border, each.part), plane, shape, border
        )

    return per_channel(blurred, image)
