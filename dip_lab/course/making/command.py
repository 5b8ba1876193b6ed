"""The arguments of ``dip-lab sheet``, and the files that it writes."""

import argparse
import importlib.util
import re
from pathlib import Path

from ..writing import write_whole

EXAMPLE = """from dip_lab.course.exercises import ByHand, Function, patch

EXERCISES = {
    "lab.1": ByHand("levels_by_hand"),
    "lab.2": Function("brighten", lambda: {"a photograph": (patch("camera", 150, 250, 12, 15), 40)}),
}"""


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command to a parser."""
    parser.add_argument(
        "solution", type=Path, help="a solution sheet, with its checks in a .py file of the same name"
    )
    parser.add_argument(
        "--output", type=Path, help="the folder for the students' sheet (default: exercises/)"
    )


def save(path: Path, text: str) -> bool:
    """Write a file whole or not at all, unless it holds this text already. Say whether it was written."""
    if path.exists() and path.read_text(encoding="utf-8", errors="replace") == text:
        return False
    write_whole(path, text.encode())
    return True


def run(arguments: argparse.Namespace) -> None:
    """Write the checks into the solution sheet, and make the students' sheet, which carries them."""
    if importlib.util.find_spec("nbgrader") is None:
        raise SystemExit(
            'Making a sheet needs nbgrader. In the dip_lab folder, run `pip install ".[grading]"`.'
        )
    solution = arguments.solution.resolve()
    checks, home = solution.with_suffix(".py"), solution.parent
    if solution.suffix != ".ipynb" or not solution.is_file():
        raise SystemExit(f"{arguments.solution} is not a notebook. Name the solution sheet, a .ipynb file.")
    if not checks.is_file():
        raise SystemExit(
            f"{checks} is missing. For one of the course's sheets, copy it from notebooks/solutions. "
            f"For a new sheet, write it like this:\n\n{EXAMPLE}"
        )
    folder = arguments.output or (home.parent if home.name == "solutions" else home) / "exercises"
    if (student := folder.resolve() / solution.name) == solution:
        raise SystemExit("The students' sheet would overwrite the solution. Give another --output.")

    import tokenize

    import nbformat

    from .cells import SheetError
    from .sheet import make

    try:
        with tokenize.open(checks) as file:
            source = file.read()
    except (SyntaxError, UnicodeError):
        raise SystemExit(f"{checks} is not UTF-8 text. Save it in that encoding.") from None
    old = dict(re.findall(r'\\"(\w+\.\w+)\\": \\"([\w+/=]+)\\"', solution.read_text("utf-8", "replace")))
    try:
        made = make(solution, source, old, carried=True)
        save(student, nbformat.writes(made.student) + "\n")
        save(solution, nbformat.writes(made.solution) + "\n")
    except (SheetError, OSError) as error:
        raise SystemExit(f"{error}\nThe solution sheet was not changed.") from None
    print(
        *made.notices,
        f"Hand out {student}",
        f'Grade with: dip-lab grade {solution.stem} SUBMISSIONS --solutions "{home}"',
        sep="\n",
    )
