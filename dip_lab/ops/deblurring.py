"""Undoing a known blur: the inverse and Wiener filters (lesson 13)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.pixels import Array, Floats, Image, as_image, per_channel, require_unit_range, to_pixels
from .smoothing import as_kernel

PeriodicBorder = Literal["reflect", "symmetric", "wrap"]

LOST = 1e-12  # an |H| below this share of the greatest is a zero, blurred by rounding error


def one_period(image: Image, kernel_shape: tuple[int, ...], border: PeriodicBorder) -> Image:
    """Return the image with the mirror copies that make it repeat, as the DFT takes it to."""
    if border == "wrap":
        return image
    widths = [
        (0, 0 if k == 1 else n if border == "symmetric" else max(n - 2, 0))  # no blur along an axis, no seam
        for k, n in zip(kernel_shape, image.shape[:2], strict=True)
    ]
    return np.pad(image, [*widths, (0, 0)][: image.ndim], border)


def blur_spectrum(weights: Floats, shape: tuple[int, ...]) -> Array:
    """Return H: the DFT of the kernel, laid on a grid of the given shape with its anchor at (0, 0)."""
    rows, columns = ((np.arange(k) - k // 2) % n for k, n in zip(weights.shape, shape, strict=True))
    spread = np.zeros(shape)
    np.add.at(spread, np.ix_(rows, columns), weights)
    return np.fft.rfft2(spread)


def wiener_deblur(g: Image, weights: Floats, K: float) -> Floats:
    """Multiply the spectrum by conj(H) / (|H|^2 + K), and by 0 where the blur has left nothing."""
    H = blur_spectrum(weights, g.shape)
    power = H.real**2 + H.imag**2
    W = H.conj() / np.where(power > LOST**2 * power.max(), power + K, np.inf)
    return np.fft.irfft2(W * np.fft.rfft2(g.astype(np.float64)), g.shape)


def wiener_filter(
    image: ArrayLike, kernel: ArrayLike, noise_ratio: float, *, border: PeriodicBorder = "reflect"
) -> Image:
    """Undo a known blur as far as the noise allows, with conj(H) / (|H|^2 + K) (lesson 13).

    Parameters
    ----------
    image : array
        The blurred image, gray or RGB.
    kernel : 2-D array
        The blur, as it would be given to ``convolve``. Its weights should sum to 1.
    noise_ratio : float
        K, the noise's power over the image's, taken to be the same at all frequencies. Try 0.01.
        The mean level shrinks by the factor 1 / (1 + K).
    border : {"reflect", "symmetric", "wrap"}
        What the blur saw beyond the image. "wrap" is exact for any kernel, and the fastest. The
        mirrors suit photographs, and are exact for a kernel that is its own mirror image along both axes.

    Examples
    --------
    >>> wiener_filter([[0, 20, 60, 20, 0]], [[0.2, 0.6, 0.2]], 1e-4, border="wrap")
    array([[  0,   0, 100,   0,   0]], dtype=uint8)
    """
    image, weights = require_unit_range(as_image(image)), as_kernel(kernel)
    K = number("noise_ratio", noise_ratio, 0)
    one_of("border", border, PeriodicBorder)
    if not weights.any():
        raise ValueError("kernel is all zeros, which leaves nothing to restore. Give weights that sum to 1.")
    restored = per_channel(wiener_deblur, one_period(image, weights.shape, border), weights, K)
    return to_pixels(restored[: image.shape[0], : image.shape[1]], image.dtype)


def inverse_filter(image: ArrayLike, kernel: ArrayLike, *, border: PeriodicBorder = "reflect") -> Image:
    """Divide the spectrum by H, dropping the frequencies at which H is 0 (lesson 13).

    The least noise ruins the result. The arguments are those of ``wiener_filter``.

    Examples
    --------
    >>> inverse_filter([[0, 20, 60, 20, 0]], [[0.2, 0.6, 0.2]], border="wrap")
    array([[  0,   0, 100,   0,   0]], dtype=uint8)
    """
    return wiener_filter(image, kernel, 0, border=border)
