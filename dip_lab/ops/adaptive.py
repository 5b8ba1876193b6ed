"""Filters that decide at each pixel how much to smooth (lesson 13)."""

from collections.abc import Callable, Iterator
from functools import partial
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of, whole_number
from ..core.pixels import Floats, Image, as_image, per_channel
from ..core.strips import Part, in_strips, tiles
from ..core.windows import MAX_WINDOW, Shape, Size, WindowBorder, window_shape
from .median import select_in_windows
from .morphology import dilate, erode
from .window_sums import Windows, window_means

Ratio = Literal["cap", "invert"]


def adaptive_mean(g: Image, shape: Shape, noise_variance: float, ratio: Ratio, border: WindowBorder) -> Image:
    """Move each pixel toward its local mean, by the share of the local variance that is noise."""
    if noise_variance == 0:  # nothing to remove, and a flat window would give 0 / 0
        return g.copy()

    def means(windows: Windows) -> Floats:
        g, (mean, variance) = windows.centers, windows.moments()
        above = noise_variance if ratio == "cap" else np.minimum(variance, noise_variance)
        share = above / np.maximum(variance, noise_variance)
        return g - share * (g - mean)

    return window_means(means, g, shape, border)


def adaptive_mean_filter(
    image: ArrayLike,
    size: Size,
    noise_variance: float,
    *,
    ratio: Ratio = "cap",
    border: WindowBorder = "reflect",
) -> Image:
    """Return g - (noise variance / local variance) (g - local mean) (lesson 13).

    Parameters
    ----------
    noise_variance : float
        The square of the noise's standard deviation, in the image's units: 100 for 10 levels of uint8.
    ratio : {"cap", "invert"}
        Where the noise variance is the larger, "cap" uses 1 (textbook), and "invert" uses
        local variance / noise variance.
    image, size, border
        As in ``mean_filter``.

    Examples
    --------
    >>> adaptive_mean_filter([[10, 13, 10, 10, 200, 200]], (1, 3), 4)
    array([[ 12,  11,  11,  10, 200, 200]], dtype=uint8)
    """
    image, shape = as_image(image), window_shape(size)
    one_of("ratio", ratio, Ratio)
    one_of("border", border, WindowBorder)
    noise = number("noise_variance", noise_variance, 0)
    return per_channel(adaptive_mean, image, shape, noise, ratio, border)


def square_extreme(step: Callable[..., Image], plane: Image, k: int, border: WindowBorder) -> Image:
    """Erode or dilate by a k x k square: the minimum or the maximum of each window."""
    shape = min(k, 2 * plane.shape[0] + 1), min(k, 2 * plane.shape[1] + 1)  # a larger one sees nothing new
    # The other borders only repeat pixels that the window holds anyway, which changes neither extreme.
    return step(
        plane, np.broadcast_to(True, shape), border=border if border in ("constant", "wrap") else "shrink"
    )


def order_statistics(g: Image, k: int, border: WindowBorder) -> Iterator[tuple[Part, Image, Image, Image]]:
    """Yield each part of the plane, with the minimum, the median and the maximum of its k x k windows."""
    median = select_in_windows(g, (k, k), 50, border, "auto")
    low, high = square_extreme(erode, g, k, border), square_extreme(dilate, g, k, border)
    for part in tiles(*g.shape):  # copies, since a view would keep its whole plane in memory
        yield part, low[part].copy(), median[part].copy(), high[part].copy()


def adaptive_median(g: Image, max_size: int, border: WindowBorder) -> Image:
    """Try each window size on the whole image; a pixel takes the first answer that it can trust."""
    result, waiting = g.copy(), np.ones(g.shape, bool)
    for k in range(3, max_size + 1, 2):
        for part, low, median, high in order_statistics(g, k, border):  # a few rows at a time
            trusted = (low < median) & (median < high)
            keep = trusted & (low < g[part]) & (g[part] < high)
            result[part] = np.where(waiting[part], np.where(keep, g[part], median), result[part])
            waiting[part] &= ~trusted  # the rest will be overwritten, if there is a larger window
        if not waiting.any():
            break
    return result


def adaptive_median_filter(image: ArrayLike, max_size: int, *, border: WindowBorder = "reflect") -> Image:
    """Replace only the pixels that look like impulses, from the smallest window that will do (lesson 13).

    A window grows from 3 x 3 until its median lies strictly between its minimum and its maximum. The pixel
    is kept if it does too, and otherwise becomes that median.

    Parameters
    ----------
    max_size : int
        The side of the largest window: odd, from 3 to 4097. If even that fails, its median is used.
    image, border
        As in ``median_filter``.

    Examples
    --------
    >>> adaptive_median_filter([[10, 12, 14], [11, 255, 15], [13, 16, 17]], 3)[1]
    array([11, 14, 15], dtype=uint8)
    """
    image, max_size = as_image(image), whole_number("max_size", max_size, 3, MAX_WINDOW)
    one_of("border", border, WindowBorder)
    if max_size % 2 == 0:
        raise ValueError(
            f"max_size must be odd, but {max_size} was given. Use {max_size - 1} or {max_size + 1}."
        )
    window = max_size, max_size
    return per_channel(
        partial(in_strips, lambda g: adaptive_median(g, max_size, border)), image, window, border
    )
