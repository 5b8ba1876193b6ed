"""The running histogram: 2k updates per pixel, for any number of levels.

Beside the count of each level (``fine``) it keeps the count of each group of 2**shift levels
(``coarse``), so a question about L levels takes about 2 * sqrt(L) steps. ``rows`` and ``columns``
give the image index behind each padded position, or OUTSIDE.
"""

import numpy as np

from ...core.compiled import kernel
from ...core.pixels import Array
from ...core.windows import OUTSIDE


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
    fine, coarse = np.zeros(1 << 2 * shift, np.int32), np.zeros(1 << shift, np.int32)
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
    fine, coarse = np.zeros(1 << 2 * shift, np.int32), np.zeros(1 << shift, np.int32)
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
