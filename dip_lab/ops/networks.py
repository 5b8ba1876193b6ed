"""Selection by min and max alone, so that one NumPy call serves every pixel (lesson 07)."""

from functools import cache

import numpy as np

from ..core.pixels import Array, Image
from ..core.windows import Border, Shape, padded

STRIP_BYTES = 1 << 16  # the copies of a strip this size stay in the processor's cache


def sorted_three(a: Array, b: Array, c: Array) -> tuple[Array, Array, Array]:
    """Return the least, middle and greatest of three arrays, pixel by pixel."""
    low, high = np.minimum(a, b), np.maximum(a, b)
    return np.minimum(low, c), np.maximum(low, np.minimum(high, c)), np.maximum(high, c)


def median_of_three(a: Array, b: Array, c: Array) -> Array:
    """Return the middle of three arrays, pixel by pixel."""
    return np.maximum(np.minimum(a, b), np.minimum(np.maximum(a, b), c))


def median_3x3(surround: Image) -> Image:
    """Sort every column of three once; three neighboring windows then share it."""
    low, middle, high = sorted_three(surround[:-2], surround[1:-1], surround[2:])
    greatest_low = np.maximum(np.maximum(low[:, :-2], low[:, 1:-1]), low[:, 2:])
    least_high = np.minimum(np.minimum(high[:, :-2], high[:, 1:-1]), high[:, 2:])
    middle_middle = median_of_three(middle[:, :-2], middle[:, 1:-1], middle[:, 2:])
    return median_of_three(greatest_low, middle_middle, least_high)


def _merge(first: list[int], second: list[int], swaps: list[tuple[int, int]]) -> list[int]:
    """Record Batcher's odd-even merge of two sorted lists of wires, and return the wires in order."""
    if not first or not second:
        return first + second
    if len(first) == len(second) == 1:
        swaps.append((first[0], second[0]))
        return first + second
    evens, odds = _merge(first[::2], second[::2], swaps), _merge(first[1::2], second[1::2], swaps)
    pairs = list(zip(odds, evens[1:], strict=False))
    swaps.extend(pairs)
    return [
        evens[0],
        *(wire for pair in pairs for wire in pair),
        *odds[len(pairs) :],
        *evens[len(pairs) + 1 :],
    ]


def _sort(wires: list[int], swaps: list[tuple[int, int]]) -> list[int]:
    """Record a merge sort of the wires, and return them in order."""
    half = len(wires) // 2
    return _merge(_sort(wires[:half], swaps), _sort(wires[half:], swaps), swaps) if half else wires


@cache
def selection_network(n: int, index: int) -> tuple[list[tuple[int, int]], int]:
    """Return the swaps of a sorting network that one sorted index depends on, and the wire it ends on."""
    swaps: list[tuple[int, int]] = []
    answer = _sort(list(range(n)), swaps)[index]
    needed, kept = {answer}, []
    for swap in reversed(swaps):
        if needed.intersection(swap):
            needed.update(swap)
            kept.append(swap)
    return kept[::-1], answer


def run_network(surround: Image, shape: Shape, index: int) -> Image:
    """Return each window's value at a sorted index. A swap leaves the smaller value on its first wire."""
    rows, columns = surround.shape[0] - shape[0] + 1, surround.shape[1] - shape[1] + 1
    wires = [surround[i : i + rows, j : j + columns] for i, j in np.ndindex(shape)]
    swaps, answer = selection_network(len(wires), index)
    for a, b in swaps:
        wires[a], wires[b] = np.minimum(wires[a], wires[b]), np.maximum(wires[a], wires[b])
    return wires[answer]


def shifted_select(plane: Image, shape: Shape, border: Border, index: int) -> Image:
    """Run a network strip by strip, so that its n shifted copies never exist at full size."""
    surround, out = padded(plane, shape, border), np.empty(plane.shape, plane.dtype)
    step = max(1, STRIP_BYTES // surround[0].nbytes)
    for top in range(0, len(plane), step):
        strip = surround[top : top + step + shape[0] - 1]
        out[top : top + step] = (
            median_3x3(strip) if (shape, index) == ((3, 3), 4) else run_network(strip, shape, index)
        )
    return out
