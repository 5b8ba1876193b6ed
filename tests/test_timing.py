"""The timing helper, on a clock that the test winds by hand, and what the memory figure can see."""

import tracemalloc
from concurrent.futures import ThreadPoolExecutor

import numba
import numpy as np
import pytest

import dip_lab as dl
from dip_lab.core import timing

MB = 1_000_000


class Clock:
    def __init__(self):
        self.now, self.log = 0.0, []

    def job(self, name, durations):
        """Return a function that takes each of the durations in turn."""
        remaining = iter(durations)

        def call():
            self.log.append(name)
            self.now += next(remaining)

        return call


@pytest.fixture
def clock(monkeypatch):
    clock = Clock()
    monkeypatch.setattr(timing, "perf_counter", lambda: clock.now)
    return clock


def test_the_first_call_is_off_the_clock_and_a_spike_does_not_move_the_median(clock):
    result = dl.time_calls({"a": clock.job("a", [500, 3, 90, 1, 2, 4])})["a"]
    assert result.seconds == (3, 90, 1, 2, 4)
    assert result.median == 3


def test_rivals_take_turns(clock):
    results = dl.time_calls({"a": clock.job("a", [9, 1, 2]), ("b", 7): clock.job("b", [9, 5, 7])}, repeats=2)
    assert "".join(clock.log) == "ababab"
    assert {name: result.median for name, result in results.items()} == {"a": 1.5, ("b", 7): 6}


def test_a_quick_call_is_repeated_within_its_turn(clock):
    tick = timing.SHORTEST_TURN / 3.5
    result = dl.time_calls({"a": clock.job("a", [tick] * 9)}, repeats=2)["a"]
    assert len(clock.log) == 1 + 2 * 4
    assert result.seconds == pytest.approx((tick, tick))


def test_a_coarse_clock_never_gives_zero(clock):
    assert dl.time_calls({"a": clock.job("a", [0, 0, 0, 0, 1])}, repeats=1)["a"].median == 0.25


@pytest.mark.parametrize(
    ("attempt", "error", "advice"),
    [
        (lambda: dl.time_calls(list), TypeError, "dict of names"),
        (lambda: dl.time_calls({"a": np.ones(3)}), TypeError, r"calls\['a'\].*lambda"),
        (lambda: dl.time_calls({"a": list}, repeats=0), ValueError, "at least 1"),
        (lambda: dl.time_calls({"a": list}, repeats=2.5), TypeError, "whole number"),
        (lambda: dl.peak_memory(np.ones(3)), TypeError, "lambda"),
    ],
)
def test_bad_input(attempt, error, advice):
    with pytest.raises(error, match=advice):
        attempt()


def test_the_peak_counts_temporaries_but_not_the_input_or_the_warm_up():
    image, first = np.ones(MB, np.uint8), [50 * MB]

    def call():
        np.ones(first.pop() if first else 0, np.uint8)
        return (image / 255).sum()

    assert dl.peak_memory(call) == pytest.approx(8 * MB, rel=0.05)


def test_the_peak_sees_an_array_inside_a_compiled_loop_on_another_thread():
    @numba.njit(nogil=True)
    def scratch(n):
        return np.ones(n).sum()

    with ThreadPoolExecutor(1) as pool:
        assert dl.peak_memory(lambda: pool.submit(scratch, MB).result()) == pytest.approx(8 * MB, rel=0.05)


def test_tracing_is_left_as_it_was_found():
    divisors = [0, 1]
    with pytest.raises(ZeroDivisionError):
        dl.peak_memory(lambda: 1 / divisors.pop())
    assert not tracemalloc.is_tracing()
    tracemalloc.start()
    try:
        held = bytearray(9 * MB)
        assert dl.peak_memory(lambda: held[:MB]) == pytest.approx(MB, rel=0.05)
        assert tracemalloc.is_tracing()
    finally:
        tracemalloc.stop()
