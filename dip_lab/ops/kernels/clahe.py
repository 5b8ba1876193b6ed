"""CLAHE's pass over the pixels."""

from ...core.compiled import kernel
from ...core.pixels import Array


@kernel
def between(position: float, count: int) -> tuple[int, int, float]:
    """Return the two indices around a position, kept inside 0..count-1, and the second one's weight."""
    position = min(max(position, 0.0), count - 1.0)
    first = int(position)
    return first, min(first + 1, count - 1), position - first


@kernel
def blend_tables(
    pixels: Array, tables: Array, height: int, width: int, start: int, out: Array, top: int, end: int
) -> None:
    """Look each pixel up in the tables of the four nearest tiles, and weigh them by nearness."""
    for x in range(top, end):
        up, down, a = between((start + x) / height - 0.5, tables.shape[0])
        for y in range(pixels.shape[1]):
            left, right, b = between(y / width - 0.5, tables.shape[1])
            r = pixels[x, y]
            upper = (1 - b) * tables[up, left, r] + b * tables[up, right, r]
            lower = (1 - b) * tables[down, left, r] + b * tables[down, right, r]
            out[x, y] = (1 - a) * upper + a * lower
