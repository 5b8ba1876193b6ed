"""The geometric, harmonic, contraharmonic and alpha-trimmed means of a window (lesson 13)."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of, whole_number
from ..core.pixels import Array, Floats, Image, as_image, per_channel
from ..core.windows import Border, Shape, Size, WindowBorder, window_shape
from .median import select_in_windows
from .smoothing import box_mean
from .window_sums import Windows, window_means

LARGEST_EXPONENT = 650  # a whole window of exp(650) still fits a float, and exp(-650) keeps all its digits


def without_negatives(image: ArrayLike) -> Image:
    """Return a checked image whose values have logarithms and powers."""
    image = as_image(image)
    if image.min() < 0:
        raise ValueError(
            f"image holds values down to {image.min():g}, but this mean needs values of 0 or more. "
            "Use np.clip(image, 0, None)."
        )
    return image


def positives(g: Array) -> Array:
    """Return 1 for each pixel above 0."""
    return (g > 0).astype(np.int64)


def holds_zero(windows: Windows) -> Array:
    """Return where a window holds a 0, counting those of a constant border."""
    if windows.border != "constant" and windows.least > 0:
        return np.zeros(windows.centers.shape, bool)
    return windows.sums(positives) < windows.n


def geometric_mean(plane: Image, shape: Shape, border: WindowBorder) -> Image:
    """Return exp(mean of log g), which is the n-th root of the product without the product."""

    def logs(g: Array) -> Floats:
        return np.log(np.where(g > 0, g, 1))

    def means(windows: Windows) -> Floats:
        return np.where(holds_zero(windows), 0, np.exp(windows.sums(logs) / windows.n))

    return window_means(means, plane, shape, border)


def geometric_mean_filter(image: ArrayLike, size: Size, *, border: WindowBorder = "reflect") -> Image:
    """Give each pixel the n-th root of the product of its window; one 0 makes it 0 (lesson 13).

    Parameters
    ----------
    image : array
        Gray or RGB, with no negative value.
    size, border
        As in ``mean_filter``.

    Examples
    --------
    >>> geometric_mean_filter([[10, 10, 80, 10, 10]], (1, 3))
    array([[10, 20, 20, 20, 10]], dtype=uint8)
    """
    one_of("border", border, WindowBorder)
    image, shape = without_negatives(image), window_shape(size)
    return per_channel(geometric_mean, image, shape, border)


@dataclass(frozen=True)
class Power:
    """The term g^Q, or its logarithm. A pixel of 0 is left out of the sum."""

    Q: float
    in_logs: bool = False

    def __call__(self, g: Array) -> Floats:
        """Return the term of each pixel."""
        base = np.where(g > 0, g, 1.0)
        return np.where(g > 0, self.Q * np.log(base), -np.inf) if self.in_logs else base**self.Q * (g > 0)


def power_ratio(windows: Windows, Q: float, overflows: bool) -> Floats:
    """Return sum g^(Q + 1) / sum g^Q over each window's positive pixels, or 0 if it has none."""
    if overflows:
        above, below = (windows.sums(Power(p, in_logs=True), np.logaddexp) for p in (Q + 1, Q))
        return np.exp(above - np.nan_to_num(below))
    above, below = windows.sums(Power(Q + 1)), windows.sums(Power(Q))
    return np.divide(above, below, out=above, where=below > 0)


def power_overflows(plane: Image, Q: float) -> bool:
    """Return whether a window's sum of g^Q or g^(Q + 1) might leave the range of floats."""
    ends = np.array([plane.min(where=plane > 0, initial=1), plane.max(initial=1)], np.float64)
    return bool((abs(Q) + 1) * np.abs(np.log(ends)).max() > LARGEST_EXPONENT)


def contraharmonic_mean(plane: Image, shape: Shape, Q: float, border: WindowBorder) -> Image:
    """Return the mean in which a pixel g has the weight g^Q."""
    if Q == 0:
        return box_mean(plane, shape, border)
    overflows = power_overflows(plane, Q)

    def means(windows: Windows) -> Floats:
        ratio = power_ratio(windows, Q, overflows)
        if Q < 0:  # a 0 has infinite weight
            ratio[holds_zero(windows)] = 0
        return ratio

    return window_means(means, plane, shape, border)


def contraharmonic_mean_filter(
    image: ArrayLike, size: Size, order: float, *, border: WindowBorder = "reflect"
) -> Image:
    """Give each pixel sum g^(Q + 1) / sum g^Q over its window (lesson 13).

    Parameters
    ----------
    order : float
        Q, from -1000 to 1000. A positive order removes pepper, and a negative one removes salt.
        0 gives the arithmetic mean and -1 the harmonic mean. Below 0, one 0 in a window makes it 0.
    image, size, border
        As in ``geometric_mean_filter``.

    Examples
    --------
    >>> contraharmonic_mean_filter([[90, 90, 0, 90, 90]], (1, 3), 1.5)
    array([[90, 90, 90, 90, 90]], dtype=uint8)
    """
    image, shape, Q = without_negatives(image), window_shape(size), number("order", order, -1000, 1000)
    one_of("border", border, WindowBorder)
    return per_channel(contraharmonic_mean, image, shape, Q, border)


def harmonic_mean_filter(image: ArrayLike, size: Size, *, border: WindowBorder = "reflect") -> Image:
    """Give each pixel n / sum(1 / g) over its window; arguments as in ``geometric_mean_filter`` (lesson 13).

    Examples
    --------
    >>> harmonic_mean_filter([[10, 10, 250, 10, 10]], (1, 3))
    array([[10, 15, 15, 15, 10]], dtype=uint8)
    """
    return contraharmonic_mean_filter(image, size, -1, border=border)


def trimmed_mean(plane: Image, shape: Shape, cut: int, border: Border) -> Image:
    """Leave out ``cut`` pixels at each end without sorting: clamp them to the ends, then subtract those."""
    n = shape[0] * shape[1]
    lows, highs = (
        select_in_windows(plane, shape, 100 * (i + 0.5) / n, border, "auto") for i in (cut, n - 1 - cut)
    )

    def means(windows: Windows) -> Floats:
        low, high = lows[windows.part], highs[windows.part]
        total = np.zeros(low.shape, np.uint32 if plane.dtype == np.uint8 else np.float64)
        for neighbor in windows.neighbors():
            total += np.minimum(np.maximum(neighbor, low), high)
        ends = np.add(low, high, dtype=np.float64)
        return ((total - cut * ends) / (n - 2 * cut)).clip(low, high)

    return window_means(means, plane, shape, border)


def alpha_trimmed_mean_filter(
    image: ArrayLike, size: Size, trim: int, *, border: Border = "reflect"
) -> Image:
    """Give each pixel the mean of its window without the darkest and the brightest pixels (lesson 13).

    Parameters
    ----------
    trim : int
        d, the even number of pixels left out, half at each end. 0 gives the mean and n - 1 the median.
    border : {"reflect", "symmetric", "edge", "constant", "wrap"}
        What lies beyond the image. A window cannot shrink, since it might have fewer than d pixels.
    image, size
        As in ``mean_filter``.

    Examples
    --------
    >>> alpha_trimmed_mean_filter([[0, 10, 255, 20, 60]], (1, 5), 2)[0, 2]
    np.uint8(30)
    """
    image, shape, trim = as_image(image), window_shape(size), whole_number("trim", trim, 0)
    one_of("border", border, Border)
    n = shape[0] * shape[1]
    if trim % 2 or trim >= n:
        raise ValueError(
            f"trim={trim} was given, but it must be even, with half for each end, and leave some of the "
            f"window's {n} pixels. Choose an even number from 0 to {(n - 1) // 2 * 2}."
        )
    return per_channel(trimmed_mean, image, shape, trim // 2, border)
