"""Measure the time and the memory that a call takes (lesson 17). The benchmarks use the same code."""

import statistics
import tracemalloc
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass
from time import perf_counter
from typing import TypeVar

from .checks import whole_number

Call = Callable[[], object]
Name = TypeVar("Name", bound=Hashable)

SHORTEST_TURN = 0.005  # seconds; a briefer reading says more about the clock and the caches than the call


@dataclass(frozen=True)
class Timing:
    """The seconds per call in each turn, in the order in which they were measured."""

    seconds: tuple[float, ...]

    @property
    def median(self) -> float:
        """The typical time, which a few interrupted turns do not move."""
        return statistics.median(self.seconds)


def one_turn(call: Call) -> float:
    """Return the seconds per call. A quick call is repeated until the clock has something to read."""
    start, calls, elapsed = perf_counter(), 0, 0.0
    while elapsed < SHORTEST_TURN:
        call()
        calls, elapsed = calls + 1, perf_counter() - start
    return elapsed / calls


def time_in_turns(calls: Mapping[Name, Call], repeats: int) -> dict[Name, Timing]:
    """Warm every call up, then time them in turn, round after round."""
    for call in calls.values():
        call()  # imports, compiles and fills the caches, off the clock
    seconds: dict[Name, list[float]] = {name: [] for name in calls}
    for _ in range(repeats):
        for name, call in calls.items():
            seconds[name].append(one_turn(call))
    return {name: Timing(tuple(turns)) for name, turns in seconds.items()}


def _require_call(name: str, call: object) -> None:
    if not callable(call):
        raise TypeError(
            f"{name} must be a function without arguments, but a {type(call).__name__} was given. "
            "Write lambda: dl.equalize(image), not dl.equalize(image), which has already run."
        )


def time_calls(calls: Mapping[Name, Call], *, repeats: int = 5) -> dict[Name, Timing]:
    """Time some functions side by side: warmed up, interleaved and repeated (lesson 17).

    Parameters
    ----------
    calls : dict
        A function without arguments for each name. Each is called at least ``repeats + 1`` times, so
        it should leave its input as it found it.
    repeats : int
        The number of timed turns that each function gets.

    Returns
    -------
    dict
        For each name, an object whose ``seconds`` holds the wall-clock time per call in each turn, and
        whose ``median`` is their median.

    Examples
    --------
    >>> timings = time_calls({"sum": lambda: sum(range(100))}, repeats=3)
    >>> len(timings["sum"].seconds), timings["sum"].median > 0
    (3, True)
    """
    if not isinstance(calls, Mapping):
        raise TypeError(
            f"calls must be a dict of names and functions, but a {type(calls).__name__} was given. "
            'Write {"equalize": lambda: dl.equalize(image)}.'
        )
    for name, call in calls.items():
        _require_call(f"calls[{name!r}]", call)
    return time_in_turns(calls, whole_number("repeats", repeats, 1))


def peak_memory(call: Call) -> int:
    """Return the most bytes that a call holds at one time, its result included (lesson 17).

    The call runs twice: once to warm up, and once under ``tracemalloc``.

    Parameters
    ----------
    call : function without arguments

    Notes
    -----
    The figure covers what goes through Python's allocators or is reported to them, on any thread:
    Python's objects, NumPy's arrays, and the arrays that a Numba loop makes. It leaves out what existed
    before the call, such as the input, and whatever C or C++ code takes directly from the system: the work
    buffers of OpenCV, SciPy, scikit-image and libvips, and those of NumPy's FFT. For such code it is a
    lower bound. If ``tracemalloc`` is already running, it keeps running, with its peak reset.

    Examples
    --------
    >>> round(peak_memory(lambda: bytearray(5_000_000)) / 1e6)
    5
    """
    _require_call("call", call)
    call()
    was_tracing = tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        tracemalloc.reset_peak()
        before, _ = tracemalloc.get_traced_memory()
        call()
        return tracemalloc.get_traced_memory()[1] - before
    finally:
        if not was_tracing:
            tracemalloc.stop()
