"""Sums over windows of any size, a strip of pixels at a time (lessons 06 and 13).

A strip reads the rows that it needs from the whole plane. So it has no overlap, and can be thinner than its
windows: the arrays of floats stay far smaller than the image.
"""

from collections.abc import Callable, Iterator
from functools import cached_property

import numpy as np
from numpy.typing import DTypeLike

from ..core.pixels import Array, Floats, Image, to_pixels
from ..core.strips import STRIP_PIXELS, Part, pieces, thin_strips
from ..core.windows import (
    OUTSIDE,
    Indices,
    Shape,
    WindowBorder,
    gathered,
    lines_read,
    pixels_in_window,
    source_indices,
)

Term = Callable[[Array], Array]

DOUBLING_FROM = 48  # in a smaller window, 2k compiled additions are quicker than 4 log k of NumPy's
FEWEST_SHIFTS = 16  # on a side; fewer would not pay for their padded copy


def sums_by_doubling(runs: Floats, window: int, axis: int, add: np.ufunc) -> Floats:
    """Add up each ``window`` neighbors from runs of 1, 2, 4, ... values. Overwrites ``runs``.

    A running sum of floats would carry the rounding error of one huge value to all that follow it.
    """
    runs, total = runs.swapaxes(0, axis), None
    length, spare = len(runs) - window + 1, np.empty_like(runs)
    for span in (1 << bit for bit in range(int(window).bit_length())):
        if window & span:
            part = runs[window % span :][:length]
            total = part.copy(order="K") if total is None else add(total, part, out=total)
        if 2 * span <= window:
            runs, spare = add(runs[:-span], runs[span:], out=spare[: len(runs) - span]), runs
    return np.asarray(total).swapaxes(0, axis)


def box_sums(lines: Array, height: int, columns: Indices, width: int, add: np.ufunc) -> Array:
    """Add up each box of some padded rows. ``columns`` says which of their columns each position copies."""
    from ..core.compiled import run_in_bands
    from .kernels.smoothing import running_box_sums, separable_sums

    rows = np.arange(len(lines))
    out = np.empty((len(rows) - height + 1, len(columns) - width + 1), lines.dtype)
    if lines.dtype.kind != "f":
        run_in_bands(running_box_sums, len(out), lines, rows, columns, 1, 0, out, steps=len(out) * width)
    elif add is np.add and height == width < DOUBLING_FROM:
        run_in_bands(separable_sums, len(out), lines, rows, columns, np.ones(width), 0.0, out)
    else:
        down = sums_by_doubling(lines, height, 0, add)
        for few in pieces(len(out), max(out.size, STRIP_PIXELS // 4) // len(columns)):
            out[few] = sums_by_doubling(down[few].take(columns, axis=1), width, 1, add)
    return out


class Windows:
    """The windows of one strip of a plane. ``each_strip`` moves them through the whole plane."""

    def __init__(self, plane: Image, shape: Shape, border: WindowBorder) -> None:
        self.plane, self.shape, self.border = plane, shape, border
        self._strips = thin_strips(plane, shape[0])
        self.part: Part = self._strips[0]
        self._totals: dict[tuple[Term, int, int], Array] = {}

    def each_strip(self, method: Callable[["Windows"], Array], dtype: DTypeLike | None = None) -> Array:
        """Return the plane whose strips are ``method(self)``, in the given type or else its own."""
        out = np.empty(self.plane.shape, self.plane.dtype if dtype is None else dtype)
        for part in self._strips:
            self.part = part
            out[part] = method(self)
        self._totals.clear()  # its keys may be this object's own methods, which would keep it alive
        return out

    @property
    def centers(self) -> Image:
        """The strip's own pixels."""
        return self.plane[self.part]

    @property
    def n(self) -> int | Array:
        """The number of pixels in each window."""
        return pixels_in_window(self.plane.shape, self.shape, self.border, self.part)

    def _copied(self, axis: int) -> Indices:
        return source_indices(self.plane.shape[axis], self.shape[axis], self.border, own=self.part[axis])

    def neighbors(self) -> Iterator[Image]:
        """Yield, for each place in the window, that neighbor of every pixel of the strip."""
        (M, N), rows, columns = self.centers.shape, self._copied(0), self._copied(1)
        for down in pieces(self.shape[0], max(M, FEWEST_SHIFTS)):
            for across in pieces(self.shape[1], max(N, FEWEST_SHIFTS)):
                near = rows[down.start : down.stop + M - 1], columns[across.start : across.stop + N - 1]
                surround = gathered(self.plane, *near)
                for s, t in np.ndindex(down.stop - down.start, across.stop - across.start):
                    yield surround[s : s + M, t : t + N]

    def sums(self, term: Term = np.asarray, add: np.ufunc = np.add) -> Array:
        """Return each window's sum of term(g), to which a pixel outside the plane adds nothing.

        The term gets int64 or float64 pixels. Whole numbers add up exactly. ``add`` may be ``np.logaddexp``.
        """
        rows, count, (height, width) = self._copied(0), len(self.centers), self.shape
        used, columns = lines_read(self._copied(1))

        def terms(rows: Indices) -> Array:
            wide = np.float64 if self.plane.dtype.kind == "f" else np.int64
            values = term(gathered(self.plane, rows, used).astype(wide, copy=False))
            values[rows == OUTSIDE] = values[:, -1] = add.identity
            return values

        def totals(rows: Indices) -> Array:
            """Return a row for each strip that is reached. A strip that is covered whole is added up once."""
            lines, times = np.unique(rows[rows != OUTSIDE], return_counts=True)
            found = [terms(np.array([OUTSIDE]))]
            for strip in (down for down, across in self._strips if across == self.part[1]):
                within = slice(*np.searchsorted(lines, [strip.start, strip.stop]))
                own, often = lines[within], times[within, None]
                if len(own) == strip.stop - strip.start and np.ptp(often) == 0:
                    key = term, strip.start, self.part[1].start
                    if key not in self._totals:
                        self._totals[key] = add.reduce(terms(own), keepdims=True)
                    values, often = self._totals[key], often[:1]
                else:
                    values = terms(own) if len(own) else found[0][:0]
                repeated = values * often if add is np.add else values + np.log(often)
                found.append(add.reduce(repeated, keepdims=True))
            return np.vstack(found)

        if height <= count:
            return box_sums(terms(rows), height, columns, width, add)
        # Some rows lie in every window of the strip. Their total stands in for them, as one row.
        shared = add.reduce(totals(rows[count - 1 : height]))
        lines = terms(np.concatenate([rows[: count - 1], [OUTSIDE], rows[height:]]))
        lines[count - 1] = shared
        return box_sums(lines, count, columns, width, add)

    @cached_property
    def least(self) -> float:
        """The darkest value of the whole plane."""
        return float(self.plane.min())

    @cached_property
    def _level(self) -> float:
        """Floats are measured from their mean, lest the level drown the detail."""
        measured = self.plane.dtype.kind == "f" and self.border != "constant"
        return float(self.plane.mean(dtype=np.float64)) if measured else 0

    def _deviations(self, g: Array) -> Array:
        return g - self._level

    def _squares(self, g: Array) -> Array:
        return np.square(g - self._level)

    def moments(self) -> tuple[Floats, Floats]:
        """Return each window's mean, and its variance as the mean of the squares less the squared mean."""
        mean = self.sums(self._deviations) / self.n
        variance = np.maximum(self.sums(self._squares) / self.n - mean * mean, 0)
        return mean + self._level, variance


def window_means(
    means: Callable[[Windows], Array], plane: Image, shape: Shape, border: WindowBorder
) -> Image:
    """Return an average of each window in the plane's type, given a function that finds those of a strip."""
    if plane.dtype.kind != "f":
        return Windows(plane, shape, border).each_strip(lambda strip: to_pixels(means(strip), plane.dtype))
    # An average leaves its inputs' range (or the zeros around them) only by rounding error.
    low, high = min(plane.min(), 0), max(plane.max(), 0)
    return Windows(plane, shape, border).each_strip(lambda strip: means(strip).clip(low, high))
