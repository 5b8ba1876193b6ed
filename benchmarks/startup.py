"""The waits that come once: importing, the first picture, and compiling. Each runs in a new Python."""

import os
import subprocess
import sys
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from functools import partial

import dip_lab as dl
from tools.lessons import ROOT, lesson_paths

from .report import at_most, figure, ms, table

IMPORTS = ["import numpy", "import dip_lab", "from dip_lab import equalize"]
FIRST_PANELS = {
    "Equalization": "dl.live(dl.equalize, dl.sample('camera'))",
    "Local equalization, size 51": "dl.live(dl.local_equalize, dl.sample('camera'), size=[51])",
}


def python(*arguments: str, cache: str | None = None) -> str:
    """Run Python on a compile cache, by default an empty one, and return what it prints."""
    with tempfile.TemporaryDirectory() as empty:
        environment = {**os.environ, "NUMBA_CACHE_DIR": cache or empty}
        done = subprocess.run(
            [sys.executable, *arguments], cwd=ROOT, env=environment, capture_output=True, text=True
        )
    if done.returncode:
        raise RuntimeError(f"python {' '.join(arguments)} failed:\n{done.stderr}")
    return done.stdout


def imports(repeats: int) -> Iterator[list[str]]:
    """Yield each import's time beside NumPy's."""
    timings = dl.time_calls({code: partial(python, "-c", code) for code in IMPORTS}, repeats=repeats)
    for code, timing in timings.items():
        ratio = timing.median / timings[IMPORTS[0]].median
        goal = "" if code == IMPORTS[0] else at_most(ratio, 1.5)
        yield [f"`{code}`", ms(timing.median), figure(ratio), goal]


def first_pictures(repeats: int) -> Iterator[list[str]]:
    """Yield the wait for a panel with an empty cache, and with the one that the warm-up has filled."""
    for name, panel in FIRST_PANELS.items():
        code = f"import dip_lab as dl; panel = {panel}; panel.result; panel._repr_mimebundle_()"
        with tempfile.TemporaryDirectory() as kept:
            calls = {cache: partial(python, "-c", code, cache=cache) for cache in (None, kept)}
            yield [
                name,
                *(figure(timing.median) for timing in dl.time_calls(calls, repeats=repeats).values()),
            ]


def compiling(lessons: list[str]) -> Iterator[list[str]]:
    """Yield the compiler's time in each lesson."""
    for path in lesson_paths(*lessons):
        seconds = float(python("-m", "benchmarks.compiling", str(path)).splitlines()[-1])
        yield [path.stem, f"{seconds:.1f}", at_most(seconds, 5)]


def run(options: Namespace) -> Iterator[str]:
    """Yield the section's blocks of Markdown."""
    yield "## Starting up"
    yield "A whole Python process that only imports. Names load on first use, so the last row is fairest."
    yield table(["Import", "ms", "Ratio to NumPy", "Goal"], imports(options.repeats))
    yield "A whole Python process that imports, loads a photograph and draws its first live panel:"
    yield table(["Panel", "Empty cache, s", "Warm cache, s"], first_pictures(min(options.repeats, 2)))
    yield (
        "Time in Numba's compiler when a lesson is the first ever run, with every control moved to its ends "
        "(one run each). Lessons share loops, so a later one waits less. Lesson 17 compiles one of its own."
    )
    yield table(["Lesson", "Compiling, s", "Goal"], compiling(options.lessons))
