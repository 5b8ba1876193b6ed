"""Undoing a known blur: the inverse and Wiener filters (lesson 13)."""

from collections.abc import Callable
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.pixels import Array, Floats, Image, as_image, per_channel, require_unit_scale, to_pixels
from ..core.stopping import stoppable
from ..core.strips import STRIP_PIXELS, pieces, pointwise
from ..core.windows import require_room
from .smoothing import as_kernel
from .templates import smooth_length

PeriodicBorder = Literal["reflect", "symmetric", "wrap"]
Spectrum = Callable[[slice], Array]  # gives a strip of columns of what ``rfft2`` would

LOST = 1e-12  # an |H| below this share of the greatest possible is a zero, blurred by rounding error
SEAM = 4  # where the blur did see a mirror, photographs gave 0.9 to 3.3
MARGIN_STEPS = 30
LEAST_NOISE = 1e-5  # with less, MARGIN_STEPS would not be enough


def one_period(image: Image, kernel_shape: tuple[int, ...], border: PeriodicBorder) -> Image:
    """Return the image with the mirror copies that make it repeat, as the DFT takes it to."""
    widths = [
        (0, 0 if k == 1 else n if border == "symmetric" else max(n - 2, 0))  # no blur along an axis, no seam
        for k, n in zip(kernel_shape, image.shape[:2], strict=True)
    ]
    return np.pad(image, widths, border)


def filtered(plane: Array, gain: Spectrum) -> Floats:
    """Return ``irfft2(gain * rfft2(plane))``, a few lines at a time and in the room of one spectrum."""
    M, N = plane.shape
    F, bands = np.empty((M, N // 2 + 1), np.complex128), pieces(M, STRIP_PIXELS // 4 // N)
    for rows in bands:
        F[rows] = np.fft.rfft(plane[rows].astype(np.float64, copy=False))
    for strip in pieces(F.shape[1], STRIP_PIXELS // 4 // M):
        F[:, strip] = np.fft.ifft(np.fft.fft(F[:, strip], axis=0) * gain(strip), axis=0)
    result = F.view(np.float64)[:, :N]
    for rows in bands:
        result[rows] = np.fft.irfft(F[rows], N)
    return result


def blur_spectrum(weights: Floats, shape: tuple[int, ...]) -> Spectrum:
    """Return H: the DFT of the kernel, laid on a grid of the given shape with its anchor at (0, 0)."""
    rows, columns = ((np.arange(k) - k // 2) % n for k, n in zip(weights.shape, shape, strict=True))
    used, rows = np.unique(rows, return_inverse=True)
    spread = np.zeros((len(used), shape[1]))
    np.add.at(spread, np.ix_(rows, columns), weights)
    across = np.fft.rfft(spread)

    def H(strip: slice) -> Array:
        tall = np.zeros((shape[0], across[:, strip].shape[1]), np.complex128)
        tall[used] = across[:, strip]
        return np.fft.fft(tall, axis=0)

    return H


def expected_power(weights: Floats, shape: tuple[int, ...], K: float) -> Spectrum:
    """Return the power spectrum of a blurred, noisy photograph. A sharp one's falls as 1 / frequency^2."""
    u, v, H = np.fft.fftfreq(shape[0])[:, None], np.fft.rfftfreq(shape[1]), blur_spectrum(weights, shape)
    return lambda strip: np.abs(H(strip)) ** 2 * 0.02 / (u**2 + v[strip] ** 2 + 0.001) + max(K, LEAST_NOISE)


def seams_show(period: Image, shape: tuple[int, ...], weights: Floats, K: float) -> bool:
    """Return whether a mirrored plane holds, along its seams, much detail that the blur cannot have left."""
    expected = expected_power(weights, period.shape, K)

    def gain(strip: slice) -> Floats:
        gains = 1 / expected(strip)
        gains[0, 0] *= strip.start > 0  # the mean is no detail
        return gains

    misfit = filtered(period, gain)[: shape[0], : shape[1]]
    misfit *= misfit
    seams = [misfit[[0, -1]].mean(), misfit[:, [0, -1]].mean()]
    return bool(max(np.compress(np.array(weights.shape) > 1, seams), default=0) > SEAM * misfit.mean())


def faded_margin(g: Image, shape: tuple[int, ...]) -> Floats:
    """Extend a plane to a shape, fading from its last row and column back to its first."""
    plane = g.astype(np.float64)
    for length in shape:
        share = np.linspace(0, 1, length - len(plane) + 2)[1:-1, None]
        plane = np.vstack([plane, (1 - share) * plane[-1] + share * plane[0]]).T
    return np.ascontiguousarray(plane)


def likeliest_margin(g: Image, weights: Floats, K: float) -> Floats:
    """Extend a plane so that it repeats, with the margin that looks most like a blurred photograph.

    Conjugate gradients lower the sum of |G|^2 / (the power expected in G), changing the margin only.
    """
    sides = zip(g.shape, weights.shape, strict=True)
    shape = [n if k == 1 else smooth_length(n + k + min(k + 8, 256)) for n, k in sides]
    require_room(g, (shape[0], shape[1]), 8 * 8)  # eight arrays of floats
    (M, N), expected = g.shape, expected_power(weights, tuple(shape), K)
    gains = np.empty((shape[0], shape[1] // 2 + 1))
    for strip in pieces(gains.shape[1], STRIP_PIXELS // 4 // len(gains)):
        gains[:, strip] = 1 / expected(strip)
    del expected
    margin = np.ones(shape, bool)
    margin[:M, :N] = False

    def slope(plane: Floats) -> Floats:
        return filtered(plane, lambda strip: gains[:, strip])[margin]

    plane = faded_margin(g, tuple(shape))
    estimate = plane[margin]
    plane -= plane.mean()
    direction = downhill = -slope(plane)
    size, plane[:M, :N] = np.square(downhill).sum(), 0
    for _ in range(MARGIN_STEPS):
        if size < LOST**2:
            break
        plane[margin] = direction
        bend = slope(plane)
        step = size / (direction * bend).sum()
        estimate += step * direction
        downhill = downhill - step * bend
        size, before = np.square(downhill).sum(), size
        direction = downhill + size / before * direction
    plane[:M, :N], plane[margin] = g, estimate
    return plane


def wiener_deblur(g: Image, weights: Floats, K: float) -> Floats:
    """Multiply the spectrum by conj(H) / (|H|^2 + K), and by 0 where the blur has left nothing."""
    blur, least = blur_spectrum(weights, g.shape), LOST * np.abs(weights).sum()

    def W(strip: slice) -> Array:
        H = blur(strip)
        power = H.real**2 + H.imag**2
        return H.conj() / np.where(power > least**2, power + K, np.inf)

    return filtered(g, W)


def seamless(g: Image, weights: Floats, K: float, border: PeriodicBorder) -> Image:
    """Extend a plane so that it repeats. The filter would spread any seam over the whole image."""
    if border == "wrap":
        return g
    # A mirror turns a slanted blur the other way.
    if all(np.allclose(weights, np.flip(weights, axis), atol=LOST) for axis in (0, 1)):
        period = one_period(g, weights.shape, border)
        if K == 0 or not seams_show(period, g.shape, weights, K):
            return period
    return likeliest_margin(g, weights, K)


def deblur_plane(g: Image, weights: Floats, K: float, border: PeriodicBorder) -> Image:
    """Extend, filter, and cut the result back to the plane's size."""
    restored = wiener_deblur(seamless(g, weights, K, border), weights, K)
    return pointwise(lambda part: to_pixels(part, g.dtype), restored[: g.shape[0], : g.shape[1]], g.dtype)


def wiener_filter(
    image: ArrayLike, kernel: ArrayLike, noise_ratio: float, *, border: PeriodicBorder = "reflect"
) -> Image:
    """Undo a known blur as far as the noise allows, with conj(H) / (|H|^2 + K) (lesson 13).

    Parameters
    ----------
    image : array
        The blurred image, gray or RGB. Noise may have pushed floats past 0..1; the result lies within it.
    kernel : 2-D array
        The blur, as it would be given to ``convolve``. Its weights should sum to 1.
    noise_ratio : float
        K, the noise's power over the image's, taken to be the same at all frequencies. Try 0.01.
        The mean level shrinks by the factor 1 / (1 + K).
    border : {"reflect", "symmetric", "wrap"}
        What the blur saw beyond the image. "wrap" is exact for any kernel, and the fastest. The
        mirrors suit photographs, and are exact for a kernel that is its own mirror image along both axes.
        For any other, such as a slanted streak, and wherever the picture shows that the blur saw no mirror,
        what lay beyond is estimated instead. That takes some 60 more FFTs.

    Examples
    --------
    >>> wiener_filter([[0, 20, 60, 20, 0]], [[0.2, 0.6, 0.2]], 1e-4, border="wrap")
    array([[  0,   0, 100,   0,   0]], dtype=uint8)
    """
    image, weights = require_unit_scale(as_image(image)), as_kernel(kernel)
    K = number("noise_ratio", noise_ratio, 0)
    one_of("border", border, PeriodicBorder)
    if not weights.any():
        raise ValueError("kernel is all zeros, which leaves nothing to restore. Give weights that sum to 1.")
    return stoppable(per_channel, deblur_plane, image, weights, K, border)


def inverse_filter(image: ArrayLike, kernel: ArrayLike, *, border: PeriodicBorder = "reflect") -> Image:
    """Divide the spectrum by H, dropping the frequencies at which H is 0 (lesson 13).

    The least noise ruins the result. The arguments are those of ``wiener_filter``.

    Examples
    --------
    >>> inverse_filter([[0, 20, 60, 20, 0]], [[0.2, 0.6, 0.2]], border="wrap")
    array([[  0,   0, 100,   0,   0]], dtype=uint8)
    """
    return wiener_filter(image, kernel, 0, border=border)
