"""One run of grading: execute, merge the marks given by hand, write the tables and the feedback."""

from pathlib import Path
from typing import Any

import nbformat

from ..release import student_version
from .autograder import Autograder
from .submissions import Submission, collect
from .tables import MANUAL_COLUMNS, Row, parse_mark, read_manual, write_table

TO_MARK = "to mark"
LONGEST_ANSWER = 5000  # characters copied into manual.csv; the feedback page has them all

Manual = dict[tuple[str, str], Row]


def _question(grade_id: str) -> str:
    """Return "Q03.2" for "check-03-2". Without the letter, a spreadsheet would make it 3.2."""
    return "Q" + grade_id.partition("-")[2].replace("-", ".")


def _letters(text: str) -> str:
    """Return what survives of a text whichever way a spreadsheet saves it."""
    return "".join(letter for letter in text if letter.isascii() and letter.isalnum())


def _enter(grade: Any, submission: Submission, answer: str, manual: Manual, problems: list[str]) -> str:
    """Put a mark given by hand into the gradebook, and return the entry of marks.csv."""
    question = _question(grade.name)
    key, where = (submission.id, question), f"manual.csv: {submission.student}, {question}"
    if grade.auto_score is None:
        manual.setdefault(key, {"mark": "", "comment": "", "answer": answer})
    grade.manual_score = None
    if row := manual.get(key):
        grade.manual_score = parse_mark(row["mark"], grade.max_score)
        if row["mark"].strip() and grade.manual_score is None:
            problems.append(f"{where}: {row['mark']!r} is not a mark from 0 to {grade.max_score:g}.")
        elif row["mark"].strip() and answer and _letters(row["answer"]) != _letters(answer):
            problems.append(f"{where}: the answer has changed since you marked it. The mark is kept.")
        row.update(student=submission.student, id=submission.id, question=question, answer=answer)
        row["out_of"] = f"{grade.max_score:g}"
    grade.needs_manual_grade = grade.auto_score is None and grade.manual_score is None
    return TO_MARK if grade.needs_manual_grade else f"{grade.score:g}"


def _marks(grader: Autograder, submission: Submission, manual: Manual, problems: list[str]) -> Row:
    """Return a student's marks by question, and the totals."""
    written = {cell.id: cell.source for cell in submission.notebook.cells if cell.id.startswith("open-")}
    with grader.gradebook() as gradebook:
        entry = gradebook.find_submission_notebook(grader.sheet, grader.sheet, submission.id)
        row = {}
        for grade in entry.grades:
            answer = written.get(grade.name, "")[:LONGEST_ANSWER]
            row[_question(grade.name)] = _enter(grade, submission, answer, manual, problems)
        for comment in entry.comments:
            if comment.name.startswith(("open-", "answer-")):
                question = _question(comment.name)
                remark = manual.get((submission.id, question), {}).get("comment", "").removeprefix("'")
                comment.manual_comment = remark or ("Not marked yet." if row[question] == TO_MARK else None)
        gradebook.db.commit()
        waiting = " ".join(sorted(question for question, mark in row.items() if mark == TO_MARK))
        return row | {"total": f"{entry.score:g}", "out_of": f"{entry.max_score:g}", "to_mark": waiting}


def _timed_out(notebook: Any) -> bool:
    outputs = (output for cell in notebook.cells for output in cell.get("outputs", []))
    return any(output.get("ename") == "TimeoutError" for output in outputs)


def grade_class(solution: Path, folder: Path, output: Path, timeout: int) -> list[str]:
    """Write marks.csv, manual.csv, problems.txt and feedback/, and return the problems."""
    sheet = student_version(nbformat.read(solution, as_version=4))
    questions = [_question(cell.id) for cell in sheet.cells if cell.metadata.get("nbgrader", {}).get("grade")]
    submissions, problems = collect(folder, solution.stem, sheet)
    if not submissions:
        raise SystemExit("\n".join([*problems, f"{folder} holds no notebook of sheet {solution.stem}."]))
    read_manual(output / "manual.csv")  # a damaged file should stop the run now, not after an hour
    grader, executed = Autograder(output / "nbgrader", solution, timeout), []
    for number, submission in enumerate(submissions, 1):
        print(f"{number} of {len(submissions)}: {submission.id}", flush=True)
        executed.append(grader.execute(submission))

    manual, rows, pages = read_manual(output / "manual.csv"), [], []
    for submission, notebook in zip(submissions, executed, strict=True):
        row = {"student": submission.student, "id": submission.id, "file": submission.file.as_posix()}
        if notebook is None:
            row |= {"to_mark": "all", "note": "not graded: it crashed the kernel or could not be stopped"}
        else:
            row |= _marks(grader, submission, manual, problems)
            row["note"] = f"a cell timed out after {timeout} s" if _timed_out(notebook) else ""
            pages.append(submission)
        if row["note"]:
            problems.append(f"{row['file']}: {row['note']}.")
        rows.append(row)
    used = {(submission.id, question) for submission in pages for question in questions}
    for student, question in sorted(manual.keys() - used):
        problems.append(f"manual.csv: the row of {student}, {question} fits no graded answer. It is kept.")

    columns = dict.fromkeys([*MANUAL_COLUMNS, *(name for row in manual.values() for name in row)])
    write_table(output / "manual.csv", list(columns), [manual[key] for key in sorted(manual)])
    totals = "total", "out_of", "to_mark"
    write_table(output / "marks.csv", ["student", *totals, *questions, "note", "file", "id"], rows)
    (output / "feedback").mkdir(exist_ok=True)
    for old in (output / "feedback").glob("*-??????.html"):
        old.unlink()
    for student, page in grader.feedback(pages).items():
        (output / "feedback" / f"{student}.html").write_bytes(page)
    report = "".join(f"{problem}\n" for problem in problems)
    (output / "problems.txt").write_text(report, encoding="utf-8", errors="replace")
    waiting = sum(list(row.values()).count(TO_MARK) for row in rows)
    print(f"Graded {len(pages)} of {len(rows)}. Marks: {output / 'marks.csv'}")
    if waiting:
        print(f"Answers to mark by hand: {waiting}. Fill in {output / 'manual.csv'} and run this again.")
    return problems
