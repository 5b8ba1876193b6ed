"""One pass over the pixels: count them, or look them up."""

import numpy as np

from ...core.compiled import kernel
from ...core.pixels import Array


@kernel
def count_pixels(pixels: Array, levels: int) -> Array:
    """Return the histogram of a flat array of levels."""
    # Neighbors often share a level; with four tallies, an increment need not wait for the one before it.
    tallies = np.zeros((4, levels), np.int64)
    for group in range(len(pixels) // 4):
        for lane in range(4):
            tallies[lane, pixels[4 * group + lane]] += 1
    for pixel in pixels[len(pixels) // 4 * 4 :]:
        tallies[0, pixel] += 1
    return tallies[0] + tallies[1] + tallies[2] + tallies[3]


@kernel
def look_up_pixels(pixels: Array, table: Array, out: Array) -> None:
    """Set out[i] = table[pixels[i]]."""
    for i in range(len(pixels)):
        out[i] = table[pixels[i]]
