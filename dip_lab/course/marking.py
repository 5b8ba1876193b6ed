"""The hidden test of an exercise. nbgrader gives a cell its points unless it raises."""

from collections.abc import Callable, Iterable
from typing import Any

from .checking import assess, explain, judged, without_stderr
from .exercises import Arguments, ByHand, find_exercise
from .outcomes import call, same_outcome


def require(
    exercise_id: str,
    answer: Any,
    cases: Iterable[Arguments] = (),
    reference: Callable[..., Any] | None = None,
) -> None:
    """Raise AssertionError unless an answer passes the visible check and, if a function, further cases.

    On these it must agree with ``reference``, or satisfy the exercise's judge if there is one.
    """
    exercise, verdict = find_exercise(exercise_id), assess(exercise_id, answer)
    if verdict.state != "correct":
        raise AssertionError(f"No marks for {exercise_id}: {verdict.state}.")
    if isinstance(exercise, ByHand):
        return
    with without_stderr():
        hidden = {f"hidden case {number}": arguments for number, arguments in enumerate(cases, 1)}
        if not hidden or (reference is None) == (exercise.judge is None):
            raise ValueError(f"The hidden test of {exercise_id} needs cases, and a reference or a judge.")
        if reference is None:
            verdict = judged(exercise_id, exercise, answer, hidden)
            if verdict.state != "correct":
                raise AssertionError(f"No marks for {exercise_id}. {verdict.message}")
            return
        for label, arguments in hidden.items():
            wanted = call(reference, arguments)
            if wanted.fault:
                raise ValueError(f"The reference of {exercise_id} fails on {label}. {wanted.sentence}")
            got = call(answer, arguments, len(wanted.parts))
            if not same_outcome(got, wanted, exercise.tolerance):
                message = explain(got, wanted, exercise.tolerance)[0]
                raise AssertionError(f"No marks for {exercise_id}. On {label}: {message}")
