"""Column histograms: the same work per pixel at every window size, for up to 256 levels.

Histograms are kept cumulative, so ``window[v]`` is the number of pixels <= v. ``rows`` and ``columns``
give the image index behind each padded position. OUTSIDE is -1, and so picks a table's last line,
which is all zeros.
"""

import numpy as np

from ...core.compiled import kernel
from ...core.pixels import Array
from ...core.windows import OUTSIDE


@kernel
def slide(totals: Array, i: int, parts: Array, entering: int, leaving: int) -> None:
    """Add one cumulative histogram to totals[i] and take another away."""
    for level in range(256):  # the processor does 16 or more of these at once
        totals[i, level] += parts[entering, level] - parts[leaving, level]


@kernel
def move_down(strips: Array, steps: Array, image: Array, entering: int, leaving: int) -> None:
    """Every column gains one row's pixel and loses another's. steps[v] is the CDF of one pixel v."""
    for y in range(image.shape[1]):
        new = OUTSIDE if entering == OUTSIDE else image[entering, y]
        old = OUTSIDE if leaving == OUTSIDE else image[leaving, y]
        slide(strips, y, steps, new, old)


@kernel
def start_strips(image: Array, rows: Array, steps: Array) -> Array:
    """Return each column's cumulative histogram over some rows, and a last one of zeros."""
    strips = np.zeros((image.shape[1] + 1, 256), steps.dtype)
    for row in rows:
        if row != OUTSIDE:
            for y in range(image.shape[1]):
                strips[y, image[row, y]] += 1
    for y in range(image.shape[1]):
        for level in range(1, 256):
            strips[y, level] += strips[y, level - 1]
    return strips


@kernel
def column_ranks(
    image: Array, rows: Array, columns: Array, steps: Array, out: Array, top: int, end: int
) -> None:
    """Set out to the number of pixels in each window that are <= its center."""
    height, width = len(rows) - out.shape[0] + 1, len(columns) - out.shape[1] + 1
    strips = start_strips(image, rows[top : top + height - 1], steps)
    for x in range(top, end):
        move_down(strips, steps, image, rows[x + height - 1], rows[x - 1] if x > top else OUTSIDE)
        window = np.zeros((1, 256), steps.dtype)
        for j in range(len(columns)):
            slide(window, 0, strips, columns[j], columns[j - width] if j >= width else OUTSIDE)
            y = j - width + 1
            if y >= 0:
                out[x, y] = window[0, image[rows[x + height // 2], columns[y + width // 2]]]


@kernel
def column_select(
    image: Array, rows: Array, columns: Array, steps: Array, percent: float, out: Array, top: int, end: int
) -> None:
    """Set out to the level at sorted index n * percent / 100 of each window."""
    height, width = len(rows) - out.shape[0] + 1, len(columns) - out.shape[1] + 1
    strips = start_strips(image, rows[top : top + height - 1], steps)
    n = index = 0
    for x in range(top, end):
        move_down(strips, steps, image, rows[x + height - 1], rows[x - 1] if x > top else OUTSIDE)
        window = np.zeros((1, 256), steps.dtype)
        for j in range(len(columns)):
            slide(window, 0, strips, columns[j], columns[j - width] if j >= width else OUTSIDE)
            if j >= width - 1:
                if window[0, 255] != n:  # only where a shrunk window meets the border
                    n = window[0, 255]
                    index = min(int(n * percent / 100), n - 1)
                level = 0
                for half in (128, 64, 32, 16, 8, 4, 2, 1):  # bisect: the first level whose total > index
                    level += half * (window[0, level + half - 1] <= index)
                out[x, j - width + 1] = level
