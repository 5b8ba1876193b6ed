"""Compile a plain loop with Numba, and run it on bands of rows in parallel."""

import gc
import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor, wait
from functools import cache
from typing import Any, TypeVar, cast

import numba
from numba.core import event

from .notice import announce_compiling

Function = TypeVar("Function", bound=Callable[..., Any])

THREADS = min(8, len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1)
FEWEST_ROWS = 32  # a thinner band costs more to start than it saves

_kernels: set[Any] = set()


def kernel(function: Function) -> Function:
    """Compile a function on its first call, keep the machine code on disk, and let threads share it."""
    try:
        compiled = numba.njit(function, cache=True, nogil=True, error_model="numpy")
    except RuntimeError:  # neither the package's folder nor the user's cache folder is writable
        compiled = numba.njit(function, nogil=True, error_model="numpy")
    _kernels.add(compiled)
    return cast(Function, compiled)


class _WhileCompiling(event.Listener):  # type: ignore[misc, unused-ignore]
    """Announces each outermost kernel. Numba sends no event when it loads code from its cache.

    It also pauses the garbage collector, which would search the compiler's many objects again and again.
    """

    depth, paused = 0, False

    def on_start(self, started: Any) -> None:
        if self.depth == 0 and started.data["dispatcher"] in _kernels:
            announce_compiling(started.data["dispatcher"].__name__)
            self.paused = gc.isenabled()
            gc.disable()
        self.depth += 1

    def on_end(self, ended: Any) -> None:
        self.depth -= 1
        if self.depth == 0 and self.paused:
            self.paused = False
            gc.enable()


event.register("numba:compile", _WhileCompiling())


@cache
def _pool(process: int) -> ThreadPoolExecutor:
    """Return this process's workers. A forked child inherits a pool but not its threads."""
    return ThreadPoolExecutor(THREADS, "dip_lab")


def run_in_bands(loop: Any, rows: int, *args: Any) -> None:
    """Call ``loop(*args, top, bottom)`` for bands that cover ``range(rows)``, one band per thread."""
    bands = max(1, min(THREADS, rows // FEWEST_ROWS))
    edges = [rows * band // bands for band in range(bands + 1)]
    if bands > 1 and loop in _kernels and hasattr(loop, "compile"):
        # Compile on this thread, where the notice reaches the right cell or panel.
        loop.compile(tuple(numba.typeof(value) for value in (*args, 0, 0)))
    others = [_pool(os.getpid()).submit(loop, *args, *edges[i : i + 2]) for i in range(1, bands)]
    try:
        loop(*args, edges[0], edges[1])
    finally:
        wait(others)
    for band in others:
        band.result()
