"""Generate the students' sheets and the checks' records: ``python -m tools.sheets [03 capstone ...]``.

The sources are notebooks/solutions/ and the wrong answers in tests/answers/. A second run changes nothing.
"""

import argparse
import json
import runpy
from pathlib import Path
from typing import Any

import nbformat
import numpy as np

from dip_lab.course.exercises import ByHand, Exercise, exercises_of
from dip_lab.course.outcomes import call, same_outcome
from dip_lab.course.records import RIGHT, digests, pack, records_path, unpack
from dip_lab.course.release import student_version

ROOT = Path(__file__).resolve().parent.parent
SOLUTIONS = ROOT / "notebooks" / "solutions"
EXERCISES = ROOT / "notebooks" / "exercises"


def sheet_paths(*prefixes: str) -> list[Path]:
    """Return the solution sheets whose names start with one of the prefixes, or all of them."""
    paths = sorted(SOLUTIONS.glob("*.ipynb"))
    if unknown := [prefix for prefix in prefixes if not any(path.name.startswith(prefix) for path in paths)]:
        raise SystemExit(f"No sheet starts with {unknown[0]!r}. Give its number, such as 03, or capstone.")
    return [path for path in paths if path.name.startswith(prefixes or "")]


def sheet_id(path: Path) -> str:
    """Return "03" for 03_equalization.ipynb."""
    return path.stem.partition("_")[0]


def answers_in(path: Path) -> dict[str, Any]:
    """Run a sheet's imports, given code and answer cells, and return the names that they define."""
    namespace: dict[str, Any] = {"__name__": "__main__"}
    for cell in nbformat.read(path, as_version=4).cells:
        if cell.cell_type == "code" and cell.id.startswith(("setup", "given-", "answer-")):
            exec(compile(cell.source, cell.id, "exec"), namespace)
    return namespace


def other_answers(sheet: str) -> dict[str, Any]:
    """Return the names in a sheet's file of answers: WRONG and ALSO_RIGHT are among them."""
    return runpy.run_path(str(ROOT / "tests" / "answers" / f"sheet_{sheet}.py"))


def _record(exercise_id: str, exercise: Exercise, answers: dict[str, Any], old: dict[str, Any]) -> Any:
    if isinstance(exercise, ByHand):
        return {
            key: digests(exercise_id, np.array(answer), exercise.decimals).tolist()
            for key, answer in answers.items()
        }
    cases = list(exercise.cases().values())
    right = [call(answers[RIGHT], arguments) for arguments in cases]
    if faults := [outcome.sentence for outcome in right if outcome.fault]:
        raise SystemExit(f"The solution of {exercise_id} fails. {faults[0]}")
    record = {}
    for key, answer in answers.items():
        new = [call(answer, given, len(wanted.parts)) for given, wanted in zip(cases, right, strict=True)]
        kept = [unpack(packed) for packed in old.get(key, [])]
        # The last digits of a float vary between processors, and are no reason to rewrite a record.
        current = len(kept) == len(new) and all(
            same_outcome(one, other, None) and same_outcome(other, one, None)
            for one, other in zip(kept, new, strict=True)
        )
        record[key] = old[key] if current else [pack(outcome) for outcome in new]
    return record


def records_text(path: Path) -> str:
    """Return the records of a sheet's checks, as JSON."""
    sheet, records = sheet_id(path), {}
    file, solutions, wrong = records_path(sheet), answers_in(path), other_answers(sheet)["WRONG"]
    old = json.loads(file.read_text(encoding="utf-8")) if file.exists() else {}
    for exercise_id, exercise in exercises_of(sheet).items():
        if isinstance(exercise, ByHand) or not exercise.judge:
            answers = {RIGHT: solutions[exercise.name], **wrong[exercise_id]}
            records[exercise_id] = _record(exercise_id, exercise, answers, old.get(exercise_id, {}))
    return json.dumps(records, indent=1) + "\n"


def generated(path: Path) -> dict[Path, str]:
    """Return the text of each file that is made from a solution sheet."""
    student = nbformat.writes(student_version(nbformat.read(path, as_version=4))) + "\n"
    return {EXERCISES / path.name: student, records_path(sheet_id(path)): records_text(path)}


def main() -> None:
    parser = argparse.ArgumentParser(description="Generate the students' sheets and the checks' records.")
    parser.add_argument("sheets", nargs="*", help="prefixes such as 03 or capstone; all sheets if none")
    for path in sheet_paths(*parser.parse_args().sheets):
        for file, text in generated(path).items():
            changed = not file.exists() or file.read_text(encoding="utf-8") != text
            if changed:
                file.write_text(text, encoding="utf-8", newline="\n")
            print(f"{file.relative_to(ROOT).as_posix()}: {'saved' if changed else 'unchanged'}")


if __name__ == "__main__":
    main()
