"""What every exercise sheet and each of its checks must do. nbval runs the sheets from top to bottom."""

import ast
import re
import sys
from functools import cache

import nbformat
import numpy as np
import pytest

from dip_lab.course import marking
from dip_lab.course.checking import assess
from dip_lab.course.exercises import SHEETS, ByHand, exercises_of, find_exercise, sheet_of
from dip_lab.course.records import records_path
from tools.sheets import EXERCISES, ROOT, answers_in, generated, other_answers, sheet_id, sheet_paths

PATHS = {sheet_id(path): path for path in sheet_paths()}
SECRET = re.compile(r"### BEGIN (?:SOLUTION|HIDDEN TESTS)\n(.*?)### END", re.DOTALL)

answers_in, other_answers = cache(answers_in), cache(other_answers)
each_sheet = pytest.mark.parametrize("sheet", PATHS, ids=lambda sheet: f"sheet_{sheet}")


@cache
def cells(path):
    return {cell.id: cell for cell in nbformat.read(path, as_version=4).cells}


def checked_in(path):
    return [
        name.removeprefix("check-").replace("-", ".") for name in cells(path) if name.startswith("check-")
    ]


each_exercise = pytest.mark.parametrize(
    "exercise_id", [name for path in PATHS.values() for name in checked_in(path)], ids="sheet_{}".format
)


def cell_of(kind, exercise_id):
    return cells(PATHS[sheet_of(exercise_id)])[f"{kind}-{exercise_id.replace('.', '-')}"]


def solution(exercise_id):
    return answers_in(PATHS[sheet_of(exercise_id)])[find_exercise(exercise_id).name]


def mark(exercise_id, answer):
    """Run the hidden test on an answer, with no name of the sheet's but its imports."""
    namespace = {}
    exec(cells(PATHS[sheet_of(exercise_id)])["setup"].source, namespace)
    (hidden,) = SECRET.findall(cell_of("check", exercise_id).source)
    exec(hidden, namespace | {find_exercise(exercise_id).name: answer})


@each_exercise
def test_right_answers_pass_and_get_marks(exercise_id):
    others = other_answers(sheet_of(exercise_id))["ALSO_RIGHT"][exercise_id]
    assert others
    for answer in solution(exercise_id), *others:
        verdict = assess(exercise_id, answer)
        assert verdict.state == "correct", verdict
        mark(exercise_id, answer)


@each_exercise
def test_the_stub_is_not_attempted_and_gets_no_marks(exercise_id):
    stub = answers_in(EXERCISES / PATHS[sheet_of(exercise_id)].name)[find_exercise(exercise_id).name]
    assert assess(exercise_id, stub).state == "not attempted"
    with pytest.raises(AssertionError, match="No marks"):
        mark(exercise_id, stub)


@each_exercise
def test_wrong_answers_get_their_own_message_and_no_marks(exercise_id):
    mistakes, wrong = find_exercise(exercise_id).mistakes, other_answers(sheet_of(exercise_id))["WRONG"]
    assert wrong[exercise_id].keys() == mistakes.keys()
    assert len(set(mistakes.values())) == len(mistakes) >= 2
    for key, answer in wrong[exercise_id].items():
        verdict = assess(exercise_id, answer)
        assert (verdict.state, verdict.mistake) == ("not yet right", key), verdict
        assert mistakes[key] in verdict.message
        with pytest.raises(AssertionError, match="No marks"):
            mark(exercise_id, answer)


@each_exercise
def test_nonsense_is_wrong_without_a_traceback(exercise_id):
    for value in "text", {}, -12345.5, [[1], [2, 3]], np.full((2, 2), np.nan), np.zeros((0, 3)):
        for answer in value, lambda *arguments, value=value: value:
            assert assess(exercise_id, answer).state == "not yet right"


@each_sheet
def test_learning_the_visible_cases_by_heart_gets_no_marks(sheet):
    for exercise_id, exercise in exercises_of(sheet).items():
        if isinstance(exercise, ByHand):
            continue
        visible = {repr(arguments) for arguments in exercise.cases().values()}

        def by_heart(*arguments, visible=visible, right=solution(exercise_id)):  # noqa: B008
            return right(*arguments) if repr(arguments) in visible else None

        assert assess(exercise_id, by_heart).state == "correct"
        with pytest.raises(AssertionError, match="hidden case"):
            mark(exercise_id, by_heart)


@each_sheet
def test_generated_files_have_not_drifted(sheet):
    for file, text in generated(PATHS[sheet]).items():
        assert file.read_text(encoding="utf-8") == text, f"Run `python -m tools.sheets {sheet}`."


def test_every_file_has_its_solution_sheet():
    assert {path.name for path in EXERCISES.glob("*.ipynb")} == {path.name for path in PATHS.values()}
    for folder in SHEETS, ROOT / "tests" / "answers":
        assert {path.stem for path in folder.glob("sheet_*")} == {f"sheet_{sheet}" for sheet in PATHS}


@each_sheet
def test_nothing_leaks_to_the_students_or_the_package(sheet):
    source, student = cells(PATHS[sheet]), cells(EXERCISES / PATHS[sheet].name)
    released = "\n".join(cell.source for cell in student.values())
    assert not re.search(rf"(BEGIN|END) (SOLUTION|HIDDEN)|{marking.__name__}|require\(", released)
    shipped = (SHEETS / f"sheet_{sheet}.py").read_text("utf-8") + records_path(sheet).read_text("utf-8")
    for name, cell in source.items():
        if name.startswith("open-"):
            assert student[name].source == "YOUR ANSWER HERE"
        elif name.startswith(("answer-", "check-")):
            secret = [line.strip() for line in "".join(SECRET.findall(cell.source)).splitlines()]
            assert secret, f"{name} hides nothing"
            assert [line for line in secret if len(line) > 30 and line in student[name].source] == []
            if name.startswith("answer-"):
                assert [line for line in secret if len(line) > 30 and line in released + shipped] == []
    for exercise_id, exercise in exercises_of(sheet).items():
        if isinstance(exercise, ByHand) and np.size(solution(exercise_id)) > 2:
            numbers = str(np.array(solution(exercise_id)).tolist()).replace(" ", "")
            assert numbers not in re.sub(r"\s", "", released + shipped)


@each_sheet
def test_cases_are_small_and_the_same_everywhere(sheet):
    assert records_path(sheet).stat().st_size < 150_000
    # NumPy may change what a Generator draws, and JPEG decoders differ: the records would then be wrong.
    unstable = r"default_rng|add_noise|add_salt_and_pepper|rocket"
    assert not re.search(unstable, (SHEETS / f"sheet_{sheet}.py").read_text("utf-8"))


@each_sheet
def test_has_the_shape_of_a_sheet(sheet):
    path, exercises = PATHS[sheet], exercises_of(sheet)
    nbformat.validate(nbformat.read(path, as_version=4))
    code = [cell for cell in cells(path).values() if cell.cell_type == "code"]
    assert code[0].id == "setup"
    assert not any(cell.outputs or cell.execution_count or cell.metadata.get("tags") for cell in code)
    assert checked_in(path) == list(exercises)
    by_hand = sum(isinstance(exercise, ByHand) for exercise in exercises.values())
    assert by_hand >= 1 and len(exercises) - by_hand >= 2
    assert any(name.startswith("open-") for name in cells(path))

    prose = "\n".join(cell.source for cell in cells(path).values() if cell.cell_type == "markdown")
    tasks = {task.split()[0]: task for task in prose.split("\n## Exercise ")[1:]}
    graded = {name: cell for name, cell in cells(path).items() if name.startswith(("check-", "open-"))}
    assert list(tasks) == [name.partition("-")[2].replace("-", ".") for name in graded]
    for task, (name, cell) in zip(tasks.values(), graded.items(), strict=True):
        grading = cell.metadata.nbgrader
        assert (grading.grade_id, grading.grade, grading.solution) == (name, True, name.startswith("open-"))
        assert f"({grading.points} point" in task.splitlines()[0]
        assert "**Purpose:**" in task and "<details><summary>Hint" in task
    assert (
        f"{sum(cell.metadata.nbgrader.points for cell in graded.values())} points" in prose.split("\n## ")[0]
    )
    for exercise_id, exercise in exercises.items():
        check = cell_of("check", exercise_id).source
        assert check.startswith(f'dl.check("{exercise_id}", {exercise.name})\n')
        # nbgrader would read the value of any other last expression as the mark.
        assert ast.unparse(ast.parse(check).body[-1]).startswith(f"require('{exercise_id}', {exercise.name}")


@each_sheet
def test_links_lead_somewhere(sheet):
    prose = "\n".join(cell.source for cell in cells(PATHS[sheet]).values() if cell.cell_type == "markdown")
    targets = re.findall(r"\]\(([^)#:]+\.ipynb)", prose)
    assert targets
    assert all((EXERCISES / target).is_file() for target in targets), targets


@each_sheet
def test_a_missing_package_says_what_to_install(sheet, monkeypatch):
    monkeypatch.setitem(sys.modules, "dip_lab", None)
    with pytest.raises(ModuleNotFoundError, match="pip install"):
        exec(cells(PATHS[sheet])["setup"].source, {})
