"""Two ways to slide a histogram. ``rows`` and ``columns`` give the image index behind each padded position.

The running histogram takes 2k updates per pixel, for any number of levels. Beside the count of each level
(``fine``) it keeps the count of each group of 2**shift levels (``coarse``), so a question about L levels
takes about 2 * sqrt(L) steps.

Column histograms take the same work per pixel at every window size, for up to 256 levels. They are kept
cumulative, so ``window[v]`` is the number of pixels <= v. OUTSIDE is -1, and so picks the last strip, which
is all zeros. ``types`` holds the counter type of a strip and that of the window. The loops over 256 levels
decide the speed. The processor does more levels in one instruction the narrower their type is, so nothing
in those loops may need 64 bits.
"""

from typing import Any

import numpy as np

from ...core.compiled import kernel
from ...core.pixels import Array
from ...core.windows import OUTSIDE

Types = tuple[np.dtype[Any], np.dtype[Any]]


@kernel
def tally(
    fine: Array, coarse: Array, shift: int, image: Array, rows: Array, column: int, change: int
) -> None:
    """Add one column of the window to the histogram (change = 1), or drop it (change = -1)."""
    if column != OUTSIDE:
        for row in rows:
            level = image[row, column]
            fine[level] += change
            coarse[level >> shift] += change


@kernel
def total(counts: Array) -> int:
    """Return the sum of some counts."""
    result = 0
    for i in range(len(counts)):
        result += counts[i]
    return result


@kernel
def level_at(fine: Array, coarse: Array, shift: int, index: int) -> int:
    """Return the level at a sorted index: skip whole groups, then single levels."""
    group = 0
    while index >= coarse[group]:
        index -= coarse[group]
        group += 1
    level = group << shift
    while index >= fine[level]:
        index -= fine[level]
        level += 1
    return level


@kernel
def running_ranks(
    image: Array, rows: Array, columns: Array, shift: int, out: Array, top: int, end: int
) -> None:
    """Set out to the number of pixels in each window that are <= its center."""
    height, width = len(rows) - out.shape[0] + 1, len(columns) - out.shape[1] + 1
    coarse = np.zeros((int(image.max()) >> shift) + 1, np.int32)
    fine = np.zeros(len(coarse) << shift, np.int32)
    for x in range(top, end):
        inside = inside_rows(rows, x, height)
        for j in range(len(columns)):
            tally(fine, coarse, shift, image, inside, columns[j], 1)
            y = j - width + 1
            if y >= 0:
                center = image[rows[x + height // 2], columns[y + width // 2]]
                group = center >> shift
                out[x, y] = total(coarse[:group]) + total(fine[group << shift : center + 1])
                tally(fine, coarse, shift, image, inside, columns[y], -1)
        for column in columns[out.shape[1] :]:  # empty the histogram for the next row
            tally(fine, coarse, shift, image, inside, column, -1)


@kernel
def running_select(
    image: Array, rows: Array, columns: Array, shift: int, percent: float, out: Array, top: int, end: int
) -> None:
    """Set out to the level at sorted index n * percent / 100 of each window."""
    height, width = len(rows) - out.shape[0] + 1, len(columns) - out.shape[1] + 1
    coarse = np.zeros((int(image.max()) >> shift) + 1, np.int32)
    fine = np.zeros(len(coarse) << shift, np.int32)
    for x in range(top, end):
        inside = inside_rows(rows, x, height)
        for j in range(len(columns)):
            tally(fine, coarse, shift, image, inside, columns[j], 1)
            y = j - width + 1
            if y >= 0:
                n = total(coarse)
                out[x, y] = level_at(fine, coarse, shift, min(int(n * percent / 100), n - 1))
                tally(fine, coarse, shift, image, inside, columns[y], -1)
        for column in columns[out.shape[1] :]:  # empty the histogram for the next row
            tally(fine, coarse, shift, image, inside, column, -1)


@kernel
def inside_rows(rows: Array, x: int, height: int) -> Array:
    """Return the image rows in the window of output row x. OUTSIDE occurs only at the two ends."""
    first, last = x, x + height
    while rows[first] == OUTSIDE:
        first += 1
    while rows[last - 1] == OUTSIDE:
        last -= 1
    return rows[first:last]


@kernel
def start_strips(image: Array, rows: Array, counter: np.dtype[Any]) -> Array:
    """Return each column's cumulative histogram over some rows, and a last one of zeros."""
    strips = np.zeros((image.shape[1] + 1, 256), counter)
    for row in rows:
        if row != OUTSIDE:
            for y in range(image.shape[1]):
                strips[y, image[row, y]] += 1
    for y in range(image.shape[1]):
        for v in range(1, 256):
            strips[y, v] += strips[y, v - 1]
    return strips


@kernel
def move_down(strips: Array, image: Array, entering: int, leaving: int) -> None:
    """Every column gains one row's pixel and loses another's. A pixel counts from its own level upward."""
    levels = np.arange(256).astype(np.uint8)
    gains, loses = entering != OUTSIDE, leaving != OUTSIDE
    for y in range(image.shape[1]):
        new, old = image[entering, y], image[leaving, y]
        for v in range(256):
            strips[y, v] += (gains & (levels[v] >= new)) - (loses & (levels[v] >= old))


@kernel
def column_ranks(
    image: Array, rows: Array, columns: Array, types: Types, out: Array, top: int, end: int
) -> None:
    """Set out to the number of pixels in each window that are <= its center."""
    height, width = len(rows) - out.shape[0] + 1, len(columns) - out.shape[1] + 1
    strips = start_strips(image, rows[top : top + height - 1], types[0])
    for x in range(top, end):
        move_down(strips, image, rows[x + height - 1], rows[x - 1] if x > top else OUTSIDE)
        window = np.zeros(256, types[1])
        for j in range(len(columns)):
            entering, leaving = columns[j], columns[j - width] if j >= width else OUTSIDE
            for v in range(256):
                window[v] += strips[entering, v] - strips[leaving, v]
            y = j - width + 1
            if y >= 0:  # the window is complete
                out[x, y] = window[image[rows[x + height // 2], columns[y + width // 2]]]


@kernel
def column_select(
    image: Array, rows: Array, columns: Array, types: Types, percent: float, out: Array, top: int, end: int
) -> None:
    """Set out to the level at sorted index n * percent / 100 of each window."""
    height, width = len(rows) - out.shape[0] + 1, len(columns) - out.shape[1] + 1
    strips = start_strips(image, rows[top : top + height - 1], types[0])
    for x in range(top, end):
        move_down(strips, image, rows[x + height - 1], rows[x - 1] if x > top else OUTSIDE)
        window = np.zeros(256, types[1])
        n, index = np.int64(0), types[1].type(0)
        for j in range(len(columns)):
            entering, leaving = columns[j], columns[j - width] if j >= width else OUTSIDE
            if strips[entering, 255] != strips[leaving, 255]:  # the window grows or shrinks
                n += np.int64(strips[entering, 255]) - np.int64(strips[leaving, 255])
                index = types[1].type(min(int(n * percent / 100), n - 1))
            too_dark = np.uint16(0)
            for v in range(256):
                window[v] += strips[entering, v] - strips[leaving, v]
                too_dark = np.uint16(too_dark + (window[v] <= index))
            if j >= width - 1:  # the levels below the answer are 0, 1, ..., so their number is the answer
                out[x, j - width + 1] = too_dark
