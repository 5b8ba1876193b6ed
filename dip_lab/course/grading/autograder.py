"""Drive nbgrader in a course folder of its own, which holds copies only and can be deleted."""

import hashlib
import logging
import os
import sysconfig
import warnings
from pathlib import Path
from typing import Any

import nbformat
from nbgrader import converters, preprocessors, utils
from nbgrader.api import Gradebook
from nbgrader.coursedir import CourseDirectory
from traitlets.config import Config

from ..records import records_path
from ..release import CODE_STUB
from .submissions import Submission

INTERRUPTED = "KeyboardInterrupt", "CellTimeoutError"


class TidyTests(preprocessors.NbGraderPreprocessor):  # type: ignore[misc]
    """Keep a warning from costing marks, and a traceback from quoting the hidden tests."""

    def preprocess_cell(self, cell: Any, resources: Any, index: int) -> tuple[Any, Any]:
        for output in cell.get("outputs", []):
            if output.output_type == "error" and output.ename in INTERRUPTED:
                output.ename, output.evalue = "TimeoutError", "This cell ran too long and was stopped."
                output.traceback = [output.evalue]
            elif output.output_type == "error" and utils.is_grade(cell):
                output.traceback = [f"{output.ename}: {output.evalue}"]
            elif output.output_type == "stream":
                output.name = "stdout"
        return cell, resources


class Autograder:
    """One sheet as an nbgrader assignment."""

    def __init__(self, root: Path, solution: Path, timeout: int) -> None:
        self.root, self.sheet = root, solution.stem
        self.config = Config()
        self.config.ClearSolutions.code_stub = CODE_STUB
        self.config.Execute.timeout = timeout
        self.config.Execute.extra_arguments = ["--HistoryManager.hist_file=:memory:", "--log-level=ERROR"]
        self.config.Autograde.autograde_preprocessors = [
            preprocessors.Execute,
            TidyTests,
            preprocessors.LimitOutput,
            preprocessors.SaveAutoGrades,
        ]
        feedback = converters.GenerateFeedback.class_traits()["preprocessors"].default()
        self.config.GenerateFeedback.preprocessors = [preprocessors.ClearHiddenTests, *feedback]

        # Earlier results count only if the sheet, its checks and the time limit are the same.
        records = records_path(self.sheet.partition("_")[0])
        basis = solution.read_bytes() + (records.read_bytes() if records.exists() else b"")
        stamp, stamp_file = f"{hashlib.sha256(basis).hexdigest()} {timeout}", root / "stamp.txt"
        if not stamp_file.exists() or stamp_file.read_text(encoding="utf-8") != stamp:
            if root.exists():
                utils.rmtree(str(root))
            (source := root / "source" / self.sheet).mkdir(parents=True)
            (source / solution.name).write_bytes(solution.read_bytes())
            # A new gradebook runs the alembic program, which is not on PATH unless the venv is activated.
            # nbgrader's own setenv would delete PATH afterward, in place of restoring it.
            path = os.pathsep.join(os.get_exec_path())
            os.environ["PATH"] = os.pathsep.join([sysconfig.get_path("scripts"), path])
            try:
                self._convert(converters.GenerateAssignment, "*")
            except converters.NbGraderException as error:
                raise SystemExit(f"nbgrader refused {solution}: see {root / 'nbgrader.log'}.") from error
            finally:
                os.environ["PATH"] = path
            stamp_file.write_text(stamp, encoding="utf-8")

    def _convert(self, converter: Any, student: str) -> None:
        log = logging.Logger("nbgrader", logging.WARNING)
        log.addHandler(handler := logging.FileHandler(self.root / "nbgrader.log", encoding="utf-8"))
        course = CourseDirectory(root=str(self.root), assignment_id=self.sheet, student_id=student)
        parent = converters.BaseConverter(course, config=self.config, log=log)  # the steps inherit its log
        try:
            with warnings.catch_warnings():
                warnings.filterwarnings("ignore", module=r"nbgrader\.api")  # about its use of SQLAlchemy
                converter(course, parent=parent, force=True, permissions=644).start()
        finally:
            handler.close()

    def _file(self, step: str, submission: Submission, suffix: str = ".ipynb") -> Path:
        return self.root / step / submission.id / self.sheet / (self.sheet + suffix)

    def gradebook(self) -> Any:
        """Return the gradebook, for use in a ``with`` block."""
        return Gradebook(CourseDirectory(root=str(self.root)).db_url)

    def execute(self, submission: Submission) -> Any:
        """Run a submission unless it has been run as it is. Return the notebook, or None if it crashed."""
        staged, graded = self._file("submitted", submission), self._file("autograded", submission)
        done, text = staged.with_name(".done"), nbformat.writes(submission.notebook).encode(errors="replace")
        if not (done.exists() and graded.exists() and staged.read_bytes() == text):
            staged.parent.mkdir(parents=True, exist_ok=True)
            done.unlink(missing_ok=True)
            staged.write_bytes(text)
            try:
                self._convert(converters.Autograde, submission.id)
            except converters.NbGraderException:
                return None
            done.touch()
        return nbformat.read(graded, as_version=4)

    def feedback(self, submissions: list[Submission]) -> dict[str, bytes]:
        """Return a page with each student's notebook, marks and comments, by id."""
        pages = {submission.id: self._file("feedback", submission, ".html") for submission in submissions}
        for folder in self.root.glob("autograded/*"):
            if folder.name not in pages:
                utils.rmtree(str(folder))
        if pages:
            self._convert(converters.GenerateFeedback, "*")
        return {student: page.read_bytes() for student, page in pages.items()}
