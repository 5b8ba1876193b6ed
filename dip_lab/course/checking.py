"""The instant checks of the exercise sheets."""

import contextlib
import inspect
import sys
from collections.abc import Callable, Iterator
from typing import Any

import numpy as np

from ..core.notice import notices_to
from .comparison import Comparison, compare_arrays, default_tolerance
from .exercises import Arguments, ByHand, Cases, Function, find_exercise
from .outcomes import Outcome, as_array, call, is_blank, same_outcome, same_type, same_values
from .records import RIGHT, digests, records_of, unpack
from .verdict import Verdict

MOST_SHOWN = 36  # values in an argument that a message prints


@contextlib.contextmanager
def without_stderr() -> Iterator[None]:
    """Print warnings as ordinary text: nbgrader gives no marks to a cell that writes to standard error."""
    with contextlib.redirect_stderr(sys.stdout), notices_to(lambda notice: None):
        yield


def _by_hand(exercise_id: str, exercise: ByHand, answer: Any) -> Verdict:
    def wrong(message: str, mistake: str | None = None) -> Verdict:
        return Verdict(exercise_id, "not yet right", message, mistake)

    records = {key: np.array(record) for key, record in records_of(exercise_id).items()}
    right, numbers = records.pop(RIGHT), as_array(answer)
    if numbers is None or numbers.shape != right.shape or not np.isfinite(numbers).all():
        needed = {0: "one number", 1: f"a list of {right.size} numbers"}.get(right.ndim)
        needed = needed or f"nested lists of numbers with shape {right.shape}"
        return wrong(f"`{exercise.name}` must be {needed}, without quotes or gaps.")
    if not exercise.decimals and np.abs(numbers + 0.0 - np.round(numbers + 0.0)).max() > 1e-9:
        return wrong(f"`{exercise.name}` must hold whole numbers only.")
    given = digests(exercise_id, numbers, exercise.decimals)
    if np.array_equal(given, right):
        return Verdict(exercise_id, "correct")
    for key, record in records.items():
        if np.array_equal(given, record):
            return wrong(exercise.mistakes[key], key)
    advice = f" Give {exercise.decimals} decimals." if exercise.decimals else ""
    if not right.ndim:
        return wrong(f"That is not the value. Go through the steps again, or open a hint.{advice}")
    places = np.argwhere(given != right)
    first = exercise.name + "".join(f"[{index}]" for index in places[0])
    return wrong(f"Wrong numbers: {len(places)} of {right.size}. The first is `{first}`.{advice}")


def _inputs(function: Callable[..., Any], arguments: Arguments) -> str:
    """Return the arguments as text, if they are small enough to work through on paper."""
    arrays = [argument for argument in arguments if isinstance(argument, np.ndarray | list)]
    if any(np.size(np.asarray(array, object)) > MOST_SHOWN for array in arrays):
        return ""
    try:
        named = inspect.signature(function).bind(*arguments).arguments
    except (TypeError, ValueError):
        return ""
    plain = {
        name: value.tolist() if isinstance(value, np.ndarray) else value for name, value in named.items()
    }
    return "\n".join(f"{name} = {value!r}" for name, value in plain.items())


def explain(got: Outcome, wanted: Outcome, tolerance: float | None) -> tuple[str, Comparison | None]:
    """Say how an outcome differs from the right one, from the arrays alone."""
    for place, (part, right) in enumerate(zip(got.parts, wanted.parts, strict=False), 1):
        which = f"In result {place} of {len(wanted.parts)}: " if len(wanted.parts) > 1 else ""
        if not same_values(part, right, tolerance):
            comparison = compare_arrays(part, right, tolerance or default_tolerance(part, right))
            return which + comparison.message, comparison
        if not same_type(part, right):
            return f"{which}The values are right, but their type is {part.dtype}, not {right.dtype}.", None
    return got.sentence, None


def _known_mistake(
    got: list[Outcome], right: list[Outcome], known: dict[str, list[Outcome]], tolerance: float | None
) -> str | None:
    """Return the one known wrong answer that behaves as the student's does, if there is one."""

    def alike(others: list[Outcome], cases: Any, slack: float | None, types: bool = False) -> bool:
        return all(same_outcome(got[case], others[case], slack, types=types) for case in cases)

    every = range(len(got))
    failed = [case for case in every if not alike(right, [case], tolerance)]
    attempts: list[tuple[Any, float | None, bool]] = [(every, tolerance, True)]
    if failed and not any(outcome.fault for outcome in got):
        attempts.append((failed, tolerance, False))
        images = all(part.dtype == np.uint8 and part.ndim > 1 for outcome in right for part in outcome.parts)
        if images and not alike(right, every, 2):
            attempts.append((every, 1, False))  # a known mistake, and other rounding on top of it
    for attempt in attempts:
        matches = [key for key, outcomes in known.items() if alike(outcomes, *attempt)]
        if len(matches) == 1:
            return matches[0]
    return None


def judged(exercise_id: str, exercise: Function, answer: Callable[..., Any], cases: Cases) -> Verdict:
    """Try a function on cases that have many right results."""
    assert exercise.judge is not None
    for label, arguments in cases.items():
        got, key = call(answer, arguments), None
        if got.fault == "NotImplementedError":
            return Verdict(exercise_id, "not attempted")
        message = got.sentence
        if not got.fault:
            try:
                key = exercise.judge(got.parts[0] if len(got.parts) == 1 else got.parts, *arguments)
            except (TypeError, ValueError, IndexError, AttributeError) as error:
                message = f"The result is not of the kind that the exercise asks for: {error}"
        if message := exercise.mistakes[key] if key else message:
            return Verdict(exercise_id, "not yet right", f"On {label}: {message}", key)
    return Verdict(exercise_id, "correct")


def _against_records(exercise_id: str, exercise: Function, answer: Callable[..., Any]) -> Verdict:
    known = {key: [unpack(packed) for packed in record] for key, record in records_of(exercise_id).items()}
    right, cases = known.pop(RIGHT), exercise.cases()
    got = [
        call(answer, given, len(wanted.parts)) for given, wanted in zip(cases.values(), right, strict=True)
    ]
    if all(outcome.fault == "NotImplementedError" for outcome in got):
        return Verdict(exercise_id, "not attempted")
    for label, outcome, wanted in zip(cases, got, right, strict=True):
        if same_outcome(outcome, wanted, exercise.tolerance):
            continue
        message, comparison = explain(outcome, wanted, exercise.tolerance)
        key = _known_mistake(got, right, known, exercise.tolerance)
        if key and comparison is not None:
            message = f"{exercise.mistakes[key]} It shows on {label}."
        else:
            message = f"{exercise.mistakes[key] if key else ''} On {label}: {message}".strip()
        return Verdict(exercise_id, "not yet right", message, key, _inputs(answer, cases[label]), comparison)
    return Verdict(exercise_id, "correct")


def assess(exercise_id: str, answer: Any) -> Verdict:
    """Return the verdict on an answer."""
    exercise = find_exercise(exercise_id)
    if answer is ... or is_blank(answer) or (answer is None and isinstance(exercise, ByHand)):
        return Verdict(exercise_id, "not attempted", "Write your answer above, and run its cell first.")
    with without_stderr():
        if isinstance(exercise, ByHand):
            return _by_hand(exercise_id, exercise, answer)
        if not callable(answer):
            message = (
                f"`{exercise.name}` must be a function, not {type(answer).__name__}. Run its cell again."
            )
            return Verdict(exercise_id, "not yet right", message)
        if exercise.judge:
            return judged(exercise_id, exercise, answer, exercise.cases())
        return _against_records(exercise_id, exercise, answer)


def check(exercise: str, answer: Any) -> None:
    """Show whether the answer to an exercise is not attempted, correct, or wrong and why.

    Parameters
    ----------
    exercise : str
        The exercise's number on its sheet, such as "03.2".
    answer : function, number or list
        A function is called on small examples. If it raises an error, the check says in which line.

    Examples
    --------
    >>> check("03.1", [0, 1])
    03.1: not yet right. `table_by_hand` must be a list of 8 numbers, without quotes or gaps.
    """
    from IPython.display import display

    display(assess(exercise, answer))
