"""The Laplacian, Laplacian sharpening and unsharp masking (lesson 08)."""

from collections.abc import Callable
from typing import Literal

from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.pixels import Floats, Image, as_image, per_channel, require_unit_range, to_pixels
from ..core.windows import Border, WindowBorder
from .smoothing import correlate, gaussian_weights, weighted_means
from .window_sums import Windows

Neighbors = Literal[4, 8]

LAPLACIAN_KERNELS = {
    4: [[0, 1, 0], [1, -4, 1], [0, 1, 0]],
    8: [[1, 1, 1], [1, -8, 1], [1, 1, 1]],
}


def laplacian(image: ArrayLike, *, neighbors: Neighbors = 4, border: Border = "reflect") -> Floats:
    """Return the sum of (neighbor - pixel), as signed floats in the image's units (lesson 08).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats may have any range.
    neighbors : {4, 8}
        With 8 the diagonals count too, and a smooth image gives about three times the response.
    border : {"reflect", "symmetric", "edge", "constant", "wrap"}
        What lies beyond the image.

    Examples
    --------
    >>> laplacian([[10, 10, 50, 50]])
    array([[  0.,  40., -40.,   0.]])
    """
    one_of("neighbors", neighbors, Neighbors)
    return correlate(image, LAPLACIAN_KERNELS[neighbors], border=border)


def sharpen(
    image: ArrayLike, *, amount: float = 1.0, neighbors: Neighbors = 4, border: Border = "reflect"
) -> Image:
    """Return g = f - amount * Laplacian(f), rounded and saturated only at the end (lesson 08).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats must lie in 0..1.
    amount : float
        0 or more; 0 changes nothing.
    neighbors, border
        As in ``laplacian``.

    Examples
    --------
    >>> sharpen([[10, 10, 50, 50]])
    array([[10,  0, 90, 50]], dtype=uint8)
    """
    f, amount = require_unit_range(as_image(image)), number("amount", amount, 0)
    return to_pixels(f - amount * laplacian(f, neighbors=neighbors, border=border), f.dtype)


def with_blur(
    plane: Image, weights: Floats, border: WindowBorder, combine: Callable[[Image, Floats], Image]
) -> Image:
    """Return ``combine(pixels, their unrounded blur)``, a strip at a time."""
    windows = Windows(plane, (len(weights), len(weights)), border)
    return windows.each_strip(lambda w: combine(w.centers, weighted_means(plane, weights, border, w.part)))


def unsharp_mask(
    image: ArrayLike, sigma: float, *, amount: float = 1.0, border: WindowBorder = "reflect"
) -> Image:
    """Return g = f + amount * (f - blurred f), rounded and saturated only at the end (lesson 08).

    Parameters
    ----------
    image : array
        Gray or RGB. Floats must lie in 0..1.
    sigma : float
        The standard deviation of the Gaussian blur in pixels, up to 512.
    amount : float
        0 or more. 1 is unsharp masking, and more than 1 is high-boost filtering.
    border : {"reflect", "symmetric", "edge", "constant", "wrap", "shrink"}
        As in ``gaussian_filter``.

    Examples
    --------
    >>> unsharp_mask([[50, 50, 50, 150, 150, 150]], 0.5, amount=2)
    array([[ 50,  50,  29, 171, 150, 150]], dtype=uint8)
    """
    image, amount = require_unit_range(as_image(image)), number("amount", amount, 0)

    def sharpened(f: Image, blurred: Floats) -> Image:
        return to_pixels(f + amount * (f - blurred), f.dtype)

    return per_channel(with_blur, image, gaussian_weights(sigma), border, sharpened)
