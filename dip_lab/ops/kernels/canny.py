"""Non-maximum suppression across an edge."""

import math

from ...core.compiled import kernel
from ...core.pixels import Array

TAN_22_5 = math.sqrt(2) - 1


@kernel
def step_across(gx: float, gy: float) -> tuple[int, int]:
    """Return the step to the neighbor that lies most nearly along the gradient or against it."""
    if abs(gy) <= TAN_22_5 * abs(gx):
        return 1, 0
    if abs(gx) <= TAN_22_5 * abs(gy):
        return 0, 1
    return 1, 1 if (gx > 0) == (gy > 0) else -1


@kernel
def height_at(m: Array, x: int, y: int) -> float:
    """Return m[x, y], or 0 beyond the image."""
    return m[x, y] if 0 <= x < m.shape[0] and 0 <= y < m.shape[1] else 0.0


@kernel
def level_walk(m: Array, x: int, y: int, s: int, t: int, tie: float) -> tuple[int, float]:
    """Return how many level steps (s, t) follow a pixel, and the drop after them."""
    steps, drop = 0, m[x, y] - height_at(m, x + s, y + t)
    while abs(drop) <= tie and height_at(m, x + s, y + t) > 0:
        x, y, steps = x + s, y + t, steps + 1
        drop = m[x, y] - height_at(m, x + s, y + t)
    return steps, drop


@kernel
def mark_crests(
    gx: Array, gy: Array, m: Array, low: float, tie: float, out: Array, top: int, end: int
) -> list[tuple[int, int, int]]:
    """Mark where the magnitude m peaks across the edge. Heights within ``tie`` of each other are level."""
    unfinished = []
    for x in range(top, end):
        for y in range(m.shape[1]):
            if m[x, y] < low:
                continue
            s, t = step_across(gx[x, y], gy[x, y])
            if m[x, y] - height_at(m, x - s, y - t) <= tie:
                continue  # no rise into this pixel
            steps, drop = level_walk(m, x, y, s, t, tie)
            if x + steps * s == end:  # the walk goes on in the next strip of the image
                unfinished.append((x, y, t))
            elif drop > tie:  # a rise, perhaps some level steps, and a fall: keep the middle
                out[x + steps // 2 * s, y + steps // 2 * t] = True
    return unfinished
