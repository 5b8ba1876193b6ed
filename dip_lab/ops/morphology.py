"""Erosion, dilation, and the filters made of them, for binary, gray and color images (lesson 15).

The default border is "shrink": with a mirrored border and a footprint that is not symmetric, a second
opening would go on changing the image.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import one_of
from ..core.pixels import Image, as_image, per_channel
from ..core.strips import in_blocks, in_strips, pieces
from ..core.windows import PADDED_WHOLE, Shape, WindowBorder, folded
from .extremes import extreme_under, neutral, rows_at_once, sweep
from .footprints import Mask, as_footprint

Operation = Callable[[Image, Mask], Image]


def neutral_margin(f: Image, B: Mask, anchor: Shape, pick: np.ufunc) -> Image:
    """Pad with a value that ``pick`` never prefers, so that only the pixels inside count."""
    shape = (f.shape[0] + B.shape[0] - 1, f.shape[1] + B.shape[1] - 1, *f.shape[2:])
    surround = np.full(shape, neutral(f, pick), f.dtype)
    surround[anchor[0] : anchor[0] + f.shape[0], anchor[1] : anchor[1] + f.shape[1]] = f
    return surround


def eroded(f: Image, B: Mask) -> Image:
    """Return the minimum of f(x + s, y + t) over (s, t) in B."""
    anchor = B.shape[0] // 2, B.shape[1] // 2
    return extreme_under(neutral_margin(f, B, anchor, np.minimum), B, np.minimum)


def dilated(f: Image, B: Mask) -> Image:
    """Return the maximum of f(x - s, y - t) over (s, t) in B."""
    anchor = (B.shape[0] - 1) // 2, (B.shape[1] - 1) // 2  # the origin turns with the footprint
    return extreme_under(neutral_margin(f, B, anchor, np.maximum), B[::-1, ::-1], np.maximum)


def _laid_out(step: Operation, B: Mask) -> tuple[Mask, Shape, np.ufunc]:
    """Return the footprint, anchor and pick of ``eroded`` or ``dilated``."""
    if step is eroded:
        return B, (B.shape[0] // 2, B.shape[1] // 2), np.minimum
    return B[::-1, ::-1], ((B.shape[0] - 1) // 2, (B.shape[1] - 1) // 2), np.maximum


def _swept(f: Image, B: Mask, border: WindowBorder, steps: tuple[Operation, ...]) -> Image:
    """Run one step or two on a plane, under any border and a footprint of any size."""
    if border == "shrink" and len(steps) == 2:
        return _swept(_swept(f, B, border, steps[:1]), B, border, steps[1:])
    (last, (top, left), pick), most = _laid_out(steps[-1], B), rows_at_once(f, B)
    out = np.full(f.shape, neutral(f, pick), f.dtype)
    if len(steps) == 1:
        sweep(f, last, (top, left), pick, border, out, most)
        return out
    # The second step needs the first one's results beyond the image too. Each band is used, then dropped.
    first, anchor, other = _laid_out(steps[0], B)
    for band in pieces(len(f) + len(B) - 1, most):
        middle = np.full((band.stop - band.start, f.shape[1] + B.shape[1] - 1), neutral(f, other), f.dtype)
        sweep(f, first, (anchor[0] + top - band.start, anchor[1] + left), other, border, middle, most)
        start = max(band.start - len(B) + 1, 0)
        sweep(middle, last, (band.start - start, 0), pick, "shrink", out[start : band.stop], most)
    return out


def _apply(image: ArrayLike, footprint: ArrayLike, border: WindowBorder, *steps: Operation) -> Image:
    """Check the arguments, and run the steps strip by strip."""
    image, B = as_image(image), as_footprint(footprint)
    one_of("border", border, WindowBorder)
    # A second step reads the first one's results beyond the image, which these two borders do not repeat.
    exact = len(steps) == 1 or border not in ("edge", "constant") or B.all()
    small = folded(B, image, border)[0] if exact else B

    def run(strip: Image) -> Image:
        for step in steps:
            strip = step(strip, small)
        return strip

    height, width = (2 * len(steps) * (side // 2) + 1 for side in small.shape)
    if border == "shrink" and max(small.shape) <= PADDED_WHOLE:
        result = in_strips(run, image, (height, width), border)
    else:
        result = in_blocks(
            lambda f: per_channel(_swept, f, small, border, steps), image, (height, width), border
        )
    if image.dtype.kind == "f" and not B[B.shape[0] // 2, B.shape[1] // 2]:
        # A footprint without its origin may lie wholly outside, where it finds only the infinite margin.
        result = result.clip(min(image.min(), 0), max(image.max(), 1))
    return np.ascontiguousarray(result)


def _excess(upper: Image, lower: Image) -> Image:
    """Return upper - lower, or 0 where that would be negative."""
    return upper & ~lower if upper.dtype == bool else upper - np.minimum(upper, lower)


def erode(image: ArrayLike, footprint: ArrayLike, *, border: WindowBorder = "shrink") -> Image:
    """Give each pixel the minimum of f(x + s, y + t) over the footprint: white regions shrink (lesson 15).

    Parameters
    ----------
    image : array
        Binary, gray or RGB. Floats may have any range.
    footprint : 2-D array of 0 and 1
        The offsets (s, t), up to 4097 on a side, with the origin at index ``shape // 2``.
    border : {"shrink", "reflect", "symmetric", "edge", "constant", "wrap"}
        What lies beyond the image. With "shrink", only the pixels inside count; the minimum of no pixels
        is white, and their maximum is black.

    Examples
    --------
    >>> erode([[5, 5, 1, 5, 5, 5]], [[1, 1, 1]])
    array([[5, 1, 1, 1, 5, 5]], dtype=uint8)
    """
    return _apply(image, footprint, border, eroded)


def dilate(image: ArrayLike, footprint: ArrayLike, *, border: WindowBorder = "shrink") -> Image:
    """Give each pixel the maximum of f(x - s, y - t) over the footprint: white regions grow (lesson 15).

    A single white pixel becomes a copy of the footprint. The arguments are those of ``erode``.

    Examples
    --------
    >>> dilate([[0, 0, 9, 0, 0]], [[0, 1, 1]])
    array([[0, 0, 9, 9, 0]], dtype=uint8)
    """
    return _apply(image, footprint, border, dilated)


def opening(image: ArrayLike, footprint: ArrayLike, *, border: WindowBorder = "shrink") -> Image:
    """Erode, then dilate: remove the bright details that the footprint does not fit into (lesson 15).

    The arguments are those of ``erode``. The image is extended once, before both steps, so no pixel
    becomes brighter under any border.

    Examples
    --------
    >>> opening([[0, 9, 0, 7, 7, 0]], [[1, 1]])
    array([[0, 0, 0, 7, 7, 0]], dtype=uint8)
    """
    return _apply(image, footprint, border, eroded, dilated)


def closing(image: ArrayLike, footprint: ArrayLike, *, border: WindowBorder = "shrink") -> Image:
    """Dilate, then erode: fill the dark details that the reflected footprint does not fit into (lesson 15).

    The arguments are those of ``erode``. No pixel becomes darker under any border.

    Examples
    --------
    >>> closing([[9, 0, 9, 2, 2, 9]], [[1, 1]])
    array([[9, 9, 9, 2, 2, 9]], dtype=uint8)
    """
    return _apply(image, footprint, border, dilated, eroded)


def morphological_gradient(
    image: ArrayLike, footprint: ArrayLike, *, border: WindowBorder = "shrink"
) -> Image:
    """Return the dilation minus the erosion, never below 0; arguments as in ``erode`` (lesson 15).

    Examples
    --------
    >>> morphological_gradient([[2, 2, 2, 9, 9, 9]], [[1, 1, 1]])
    array([[0, 0, 7, 7, 0, 0]], dtype=uint8)
    """
    return _excess(dilate(image, footprint, border=border), erode(image, footprint, border=border))


def top_hat(image: ArrayLike, footprint: ArrayLike, *, border: WindowBorder = "shrink") -> Image:
    """Return the image minus its opening: the small bright details; arguments as in ``erode`` (lesson 15).

    Examples
    --------
    >>> top_hat([[2, 2, 9, 2, 2]], [[1, 1, 1]])
    array([[0, 0, 7, 0, 0]], dtype=uint8)
    """
    return _excess(as_image(image), opening(image, footprint, border=border))


def bottom_hat(image: ArrayLike, footprint: ArrayLike, *, border: WindowBorder = "shrink") -> Image:
    """Return the closing minus the image: the small dark details; arguments as in ``erode`` (lesson 15).

    Examples
    --------
    >>> bottom_hat([[9, 9, 2, 9, 9]], [[1, 1, 1]])
    array([[0, 0, 7, 0, 0]], dtype=uint8)
    """
    return _excess(closing(image, footprint, border=border), as_image(image))
