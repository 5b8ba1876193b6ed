"""The arguments of ``dip-lab grade``, and its steps in order."""

import argparse
import importlib.util
import sys
from pathlib import Path

CHECKOUT_SOLUTIONS = Path(__file__).resolve().parents[3] / "notebooks" / "solutions"


def add_arguments(parser: argparse.ArgumentParser) -> None:
    """Describe the command to a parser."""
    parser.description = "Mark one sheet for a class. This runs the students' code with your permissions."
    parser.add_argument("sheet", help="the sheet's number, such as 03, or capstone")
    parser.add_argument("submissions", type=Path, help="a folder of notebooks, in any layout")
    parser.add_argument("--output", type=Path, help="the folder for the results (default: marks/SHEET)")
    parser.add_argument("--solutions", type=Path, help="the course's notebooks/solutions folder")
    parser.add_argument("--timeout", type=int, default=60, help="seconds that a cell may run (default: 60)")


def find_solution(sheet: str, folder: Path | None) -> Path:
    """Return the solution sheet that a number or a name stands for."""
    folders = [folder] if folder else [CHECKOUT_SOLUTIONS, Path("notebooks", "solutions")]
    paths = next(filter(None, (sorted(place.glob("*.ipynb")) for place in folders)), [])
    if not paths:
        raise SystemExit(
            f"There are no solution sheets in {folders[-1]}. They are not installed with the package: "
            "give --solutions the notebooks/solutions folder of the course."
        )
    for path in paths:
        if Path(sheet).stem.zfill(2) in (path.stem, path.stem.partition("_")[0]):
            return path
    raise SystemExit(f"There is no sheet {sheet!r}; choose from {', '.join(path.stem for path in paths)}.")


def _output_folder(arguments: argparse.Namespace, sheet: str) -> Path:
    output, submissions = (
        (arguments.output or Path("marks", sheet)).resolve(),
        arguments.submissions.resolve(),
    )
    if not submissions.is_dir():
        raise SystemExit(f"{arguments.submissions} is not a folder. Put the notebooks in one, unzipped.")
    if output.is_relative_to(submissions) or submissions.is_relative_to(output):
        raise SystemExit(f"The results ({output}) and the submissions must lie apart. Give another --output.")
    ours = (output / "nbgrader" / "source" / sheet).is_dir() or not (output / "nbgrader").exists()
    strangers = output.is_dir() and any(output.iterdir()) and not (output / "manual.csv").exists()
    if output.is_file() or not ours or (strangers and not (output / "nbgrader").exists()):
        raise SystemExit(f"{output} holds something other than the marks of {sheet}. Give another --output.")
    return output


def run(arguments: argparse.Namespace) -> None:
    """Grade the submissions. What stops the whole run raises SystemExit with a message."""
    if importlib.util.find_spec("nbgrader") is None:
        raise SystemExit('Grading needs nbgrader. In the dip_lab folder, run `pip install ".[grading]"`.')
    if arguments.timeout < 1:
        raise SystemExit(f"--timeout must be at least 1 second, but {arguments.timeout} was given.")
    solution = find_solution(arguments.sheet, arguments.solutions)
    output = _output_folder(arguments, solution.stem)

    from .session import grade_class  # nbgrader takes seconds to import

    try:
        problems = grade_class(solution, arguments.submissions, output, arguments.timeout)
    except PermissionError as error:
        raise SystemExit(f"Cannot write {error.filename}. Is it open in a spreadsheet?") from error
    for problem in problems:
        print(problem, file=sys.stderr)
