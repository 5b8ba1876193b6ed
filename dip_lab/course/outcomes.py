"""Call a student's function safely, and describe what came of it."""

import copy
import dis
import inspect
import traceback
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from itertools import islice
from typing import Any

import numpy as np

from ..core.pixels import Array
from .comparison import default_tolerance, mismatches
from .exercises import Arguments

LONGEST_STREAM = 100_000


@dataclass(frozen=True)
class Outcome:
    """The arrays that a call returned (several for a tuple), or else its fault and a sentence about it."""

    parts: tuple[Array, ...] = ()
    fault: str = ""
    sentence: str = ""


def is_blank(function: Any) -> bool:
    """Say whether a function's body holds nothing but a docstring, ``pass`` or ``...``."""
    if not inspect.isfunction(function):
        return False
    steps = [step for step in dis.get_instructions(function) if step.opname not in ("RESUME", "NOP")]
    returning = ("LOAD_CONST", "RETURN_CONST", "RETURN_VALUE")
    return all(step.opname in returning and step.argval is None for step in steps)


def as_array(value: Any) -> Array | None:
    """Return a copy of the value as a numeric array, or None if it is not one."""
    try:
        array = np.array(value)
    except (TypeError, ValueError):
        return None
    return array if array.dtype.kind in "buifc" else None


def _raised(error: BaseException, function: Callable[..., Any]) -> Outcome:
    kind = type(error).__name__
    file = getattr(getattr(inspect.unwrap(function), "__code__", None), "co_filename", None)
    own = [frame for frame in traceback.extract_tb(error.__traceback__) if frame.filename == file]
    place = ""
    if own:
        place = f" in line {own[-1].lineno} of its cell" + (f", `{own[-1].line}`" if own[-1].line else "")
    elif isinstance(error, TypeError):
        place = " when it was called (keep the `def` line as the sheet gave it)"
    return Outcome(fault=kind, sentence=f"Your function raised {kind}{place}: {error}")


def _unchanged(before: Any, after: Any) -> bool:
    if isinstance(before, np.ndarray):
        return np.array_equal(before, after, equal_nan=True)
    if isinstance(before, list | tuple):
        return len(before) == len(after) and all(map(_unchanged, before, after))
    return True


def call(function: Callable[..., Any], arguments: Arguments, count: int | None = None) -> Outcome:
    """Call a function on a copy of the arguments, expecting ``count`` results, or as many as it gives."""
    given = copy.deepcopy(arguments)
    try:
        value = function(*given)
        if isinstance(value, Iterator):
            value = [copy.deepcopy(item) for item in islice(value, LONGEST_STREAM)]
    except (Exception, SystemExit) as error:  # not KeyboardInterrupt: that is how a loop is stopped
        return _raised(error, function)
    if not _unchanged(arguments, given):
        advice = "Write into a copy or a new array, so that the caller keeps the original."
        return Outcome(fault="changed input", sentence=f"Your function changed its input. {advice}")
    if value is None:
        return Outcome(fault="no result", sentence="Your function returned None. End it with `return`.")
    count = count or (len(value) if isinstance(value, tuple) and value else 1)
    several = isinstance(value, tuple | list) or (isinstance(value, np.ndarray) and value.ndim > 0)
    if count > 1 and not (several and len(value) == count):
        return Outcome(fault="wrong type", sentence=f"Return {count} values, with commas between them.")
    parts = [as_array(part) for part in (value if count > 1 else [value])]
    arrays = tuple(part for part in parts if part is not None)
    if len(arrays) < count:
        sentence = f"Your function returned a {type(value).__name__}, but a number or an array is needed."
        return Outcome(fault="wrong type", sentence=sentence)
    return Outcome(arrays)


def same_values(got: Array, wanted: Array, tolerance: float | None) -> bool:
    """Say whether two arrays agree, whatever their types."""
    if got.shape != wanted.shape:
        return got.size == wanted.size == 0
    return not mismatches(got, wanted, tolerance or default_tolerance(got, wanted)).any()


def same_type(got: Array, wanted: Array) -> bool:
    """Say whether a result has the pixel type that is wanted. Other numbers may have any type."""
    return got.dtype == wanted.dtype or wanted.ndim == 0 or wanted.dtype not in (np.uint8, np.uint16, bool)


def same_outcome(got: Outcome, wanted: Outcome, tolerance: float | None, *, types: bool = True) -> bool:
    """Say whether two calls ended alike."""
    if got.fault != wanted.fault or len(got.parts) != len(wanted.parts):
        return False
    return all(
        same_values(one, other, tolerance) and (not types or same_type(one, other))
        for one, other in zip(got.parts, wanted.parts, strict=True)
    )
