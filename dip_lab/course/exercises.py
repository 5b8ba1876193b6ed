"""The kinds of exercise, and where each sheet's checks are found."""

import importlib
import re
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from ..core.checks import one_of
from ..core.pixels import Image
from ..images.samples import sample

SHEETS = Path(__file__).resolve().parent / "sheets"

Arguments = tuple[Any, ...]
Cases = dict[str, Arguments]


@dataclass(frozen=True)
class ByHand:
    """Numbers worked out on paper, and compared after rounding to ``decimals``."""

    name: str
    mistakes: Mapping[str, str]
    decimals: int = 0


@dataclass(frozen=True)
class Function:
    """A function, called with each of the cases: the arguments, under a label that follows "On ...".

    Its results are compared with recorded ones, to within ``tolerance`` if that is given. Where many
    results are right, ``judge(result, *arguments)`` returns a key of ``mistakes``, or None, instead.
    """

    name: str
    cases: Callable[[], Cases]
    mistakes: Mapping[str, str]
    tolerance: float | None = None
    judge: Callable[..., str | None] | None = None


Exercise = ByHand | Function


def sheet_of(exercise_id: str) -> str:
    """Return "03" for "03.2"."""
    return exercise_id.partition(".")[0]


def exercises_of(sheet: str) -> dict[str, Exercise]:
    """Return the checked exercises of a sheet such as "03" or "capstone", by id."""
    one_of("sheet", sheet, sorted(path.stem.removeprefix("sheet_") for path in SHEETS.glob("sheet_*.py")))
    return importlib.import_module(f"{__package__}.sheets.sheet_{sheet}").EXERCISES


def find_exercise(exercise_id: str) -> Exercise:
    """Return the exercise with an id such as "03.2"."""
    if not isinstance(exercise_id, str) or not re.fullmatch(r"\w+\.\w+", exercise_id):
        raise ValueError(f'An exercise is named by a string such as "03.2", but {exercise_id!r} was given.')
    exercises = exercises_of(sheet_of(exercise_id))
    one_of("exercise", exercise_id, exercises)
    return exercises[exercise_id]


def patch(name: str, top: int, left: int, rows: int, columns: int, *, gray: bool = True) -> Image:
    """Return a piece of a sample photograph."""
    return sample(name, gray=gray)[top : top + rows, left : left + columns].copy()


def random_levels(seed: int, shape: tuple[int, ...], levels: int = 256) -> Image:
    """Return random levels that are the same in every NumPy version, which only RandomState promises."""
    draws = np.random.RandomState(seed).randint(0, levels, shape, np.int64)
    return draws.astype(np.min_scalar_type(levels - 1))
