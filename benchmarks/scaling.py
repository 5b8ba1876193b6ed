"""How time and memory grow with the image and with the window."""

from argparse import Namespace
from collections.abc import Iterator
from functools import partial

import numpy as np

import dip_lab as dl
from dip_lab.core.pixels import Array

from .memory import EXPLANATION, both_peaks
from .races import eight_bit_races, sixteen_bit
from .report import at_most, figure, mb, ms, table

WINDOW_METHODS = {"Local equalization": dl.local_equalize, "Median": dl.median_filter}


def tiled(rows: int, columns: int) -> Array:
    """Return the photograph repeated by mirroring, which keeps the amount of detail per pixel."""
    camera = dl.sample("camera")
    return np.pad(camera, ((0, rows - camera.shape[0]), (0, columns - camera.shape[1])), "symmetric")


def more_pixels(repeats: int) -> Iterator[list[str]]:
    """Yield each job's growth from 512 x 512 to ten times the pixels."""
    for small, large in zip(*(eight_bit_races(tiled(side, side)) for side in (512, 1619)), strict=True):
        calls = {"small": small.ours, "large": large.ours}
        before, after = (timing.median for timing in dl.time_calls(calls, repeats=repeats).values())
        less, more = map(dl.peak_memory, calls.values())
        time = [f"{ms(before)} → {ms(after)}", figure(after / before), at_most(after / before, 12)]
        yield [small.work, *time, f"{mb(less)} → {mb(more)}", figure(more / less), at_most(more / less, 12)]


def larger_windows(repeats: int) -> Iterator[list[str]]:
    """Yield each window method's growth from size 51 to 201. The goal is for 8 bits."""
    camera = dl.sample("camera")
    for bits, image in (8, camera), (16, sixteen_bit(camera)):
        for name, function in WINDOW_METHODS.items():
            calls = {size: partial(function, image, size) for size in (51, 201)}
            before, after = (timing.median for timing in dl.time_calls(calls, repeats=repeats).values())
            goal = at_most(after / before, 2) if bits == 8 else ""
            yield [f"{name}, {bits} bits", ms(before), ms(after), figure(after / before), goal]


def huge_image(repeats: int) -> Iterator[list[str]]:
    """Yield the time and memory of four jobs on 48 megapixels."""
    image = tiled(6000, 8000)
    calls = {
        "Equalization": partial(dl.equalize, image),
        "Histogram matching": partial(dl.match_histogram, image, dl.sample("astronaut", gray=True)),
        **{f"{name}, size 51": partial(function, image, 51) for name, function in WINDOW_METHODS.items()},
    }
    for name, timing in dl.time_calls(calls, repeats=repeats).items():
        yield [name, ms(timing.median), figure(1e9 * timing.median / image.size), both_peaks(calls[name])]


def run(options: Namespace) -> Iterator[str]:
    """Yield the section's blocks of Markdown."""
    yield "## Scaling"
    yield "Ten times the pixels, from 512 x 512 to 1619 x 1619, with traced peak memory:"
    yield table(["Work", "ms", "Growth", "Goal", "MB", "Growth", "Goal"], more_pixels(options.repeats))
    yield "A larger window, on 512 x 512:"
    yield table(["Work", "Size 51, ms", "Size 201, ms", "Growth", "Goal"], larger_windows(options.repeats))
    yield "A gray 8-bit image of 6000 x 8000, which itself takes 48 MB:"
    yield table(["Work", "ms", "ns per pixel", "MB"], huge_image(min(options.repeats, 3)))
    if "peers" not in (options.sections or ["peers"]):
        yield EXPLANATION
