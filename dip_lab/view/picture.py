"""An image as a tile of a figure or a live panel."""

from collections.abc import Iterator
from dataclasses import dataclass
from typing import Literal, Self

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import one_of
from ..core.pixels import Array, as_image, as_numbers, white
from .colors import color_code

Scaling = Literal["auto", "signed"]

MOST_NUMBERS = 1024


@dataclass(frozen=True)
class Mark:
    """A line through some positions, or a ring at each."""

    rows: Array
    columns: Array
    color: str
    joined: bool


def _short(value: float) -> str:
    """Format a number in few characters."""
    return f"{round(value)}" if 100 <= abs(value) < 1e6 else f"{value + 0.0:.3g}"


class Picture:
    """An image with a title, for ``show`` and ``Scene``.

    It is drawn on its true range. On any other range, a caption says which values are black and white.
    A small image, such as a crop, is enlarged into sharp squares, one per pixel.

    Parameters
    ----------
    image : array
        Gray or RGB, with any real values.
    title : str
    limits : (black, white), "auto" or "signed", optional
        "auto" runs from the least value to the greatest; "signed" puts 0 at middle gray. Values that do
        not fit the range of a pixel type get "auto".
    numbers : bool
        Write each value on its pixel, in a small gray image.

    Examples
    --------
    >>> Picture([[-2.0, 1.0]], "Laplacian", limits="signed").box(0, 0, 1, 1).caption
    'black = -2, white = 2'
    """

    def __init__(
        self,
        image: ArrayLike,
        title: str = "",
        *,
        limits: tuple[float, float] | Scaling | None = None,
        numbers: bool = False,
    ) -> None:
        values = as_numbers(image, "A picture")
        if values.dtype.kind in "iu" and values.dtype not in (np.uint8, np.uint16):
            fits = values.min() >= 0 and values.max() <= 255
            values, limits = values.astype(np.uint8 if fits else float), limits or (None if fits else "auto")
        self.image, self.title = as_image(values, "A picture"), str(title)
        if numbers and (self.image.ndim != 2 or self.image.size > MOST_NUMBERS):
            raise ValueError(
                f"numbers=True needs a gray image of at most {MOST_NUMBERS} pixels, but the shape is "
                f"{self.image.shape}. Crop it first."
            )
        self._numbers, self._marks = numbers, list[Mark]()
        self._range = low, high = self._find_range(limits)
        true_range = (low, high) == (0, white(self.image.dtype))
        self.caption = "" if true_range or numbers else f"black = {_short(low)}, white = {_short(high)}"

    def _find_range(self, limits: tuple[float, float] | Scaling | None) -> tuple[float, float]:
        if limits is not None and not isinstance(limits, str):
            if np.shape(limits) != (2,) or not limits[0] < limits[1]:
                raise ValueError(f"limits must be (black, white) with black < white, but {limits} was given.")
            return float(limits[0]), float(limits[1])
        if limits is None and self.image.dtype.kind != "f":
            return 0, white(self.image.dtype)
        low, high = float(self.image.min()), float(self.image.max())
        if limits is None and low >= -1e-6 and high <= 1 + 1e-6:
            return 0, 1
        one_of("limits", limits or "auto", Scaling)
        if limits == "signed":
            return -(max(-low, high) or 1), max(-low, high) or 1
        return low, high if high > low else low + 1

    def box(self, top: float, left: float, height: float, width: float, *, color: str = "orange") -> Self:
        """Outline ``image[top : top + height, left : left + width]``."""
        rows, columns = np.array([0, 0, height, height, 0]), np.array([0, width, width, 0, 0])
        return self.line(rows + top - 0.5, columns + left - 0.5, color=color)

    def line(self, rows: ArrayLike, columns: ArrayLike, *, color: str = "orange") -> Self:
        """Draw a line through the positions (rows[i], columns[i])."""
        return self._mark(rows, columns, color, joined=True)

    def points(self, rows: ArrayLike, columns: ArrayLike, *, color: str = "orange") -> Self:
        """Draw a ring at each position (rows[i], columns[i])."""
        return self._mark(rows, columns, color, joined=False)

    def _mark(self, rows: ArrayLike, columns: ArrayLike, color: str, joined: bool) -> Self:
        down, across = np.broadcast_arrays(np.ravel(rows).astype(float), np.ravel(columns).astype(float))
        self._marks.append(Mark(down, across, color_code(color), joined))
        return self

    def _screen_pixels(self) -> Array:
        """Return the 8-bit pixels that the screen shows."""
        low, high = self._range
        if self.image.dtype == np.uint8 and (low, high) == (0, 255):
            return self.image
        scaled = np.subtract(self.image, low, dtype=np.float64)
        scaled *= 255 / (high - low)
        scaled += 0.5
        return scaled.clip(0, 255, out=scaled).astype(np.uint8)

    def _labels(self) -> Iterator[tuple[int, int, str, str]]:
        """Yield the row, column, text and ink of each number to write."""
        if self._numbers:
            for (row, column), shade in np.ndenumerate(self._screen_pixels()):
                yield row, column, _short(float(self.image[row, column])), "white" if shade < 125 else "black"

    def _label_size(self) -> float:
        """Return a font size, in pixels of the image, at which the longest number fits its square."""
        return min(0.45, 1.4 / max((len(label[2]) for label in self._labels()), default=1))

    def __repr__(self) -> str:
        return f"<Picture {self.title!r}: draw it with dl.show>"
