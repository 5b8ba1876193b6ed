"""Grading from end to end, with nbgrader and real kernels."""

import argparse
import csv
import json
import os

import nbformat
import pytest

from dip_lab.course import grading
from dip_lab.course.grading.submissions import collect
from dip_lab.course.grading.tables import MANUAL_COLUMNS, as_text, parse_mark, read_manual
from tools.sheets import EXERCISES, SOLUTIONS

SHEET = "03_equalization"
FORMULA = "=SUM(1,2)"


def sheet(folder=EXERCISES):
    return nbformat.read(folder / f"{SHEET}.ipynb", as_version=4)


def filled(**sources):
    """Return the students' sheet with some cells replaced. True stands for the solution's text."""
    notebook, solved = sheet(), {cell.id: cell.source for cell in sheet(SOLUTIONS).cells}
    for cell in notebook.cells:
        if source := sources.get(cell.id.replace("-", "_")):
            cell.source = solved[cell.id] if source is True else source
    notebook.cells = [cell for cell in notebook.cells if "dl.show" not in cell.source]  # for speed
    return notebook


def put(path, notebook):
    path.parent.mkdir(parents=True, exist_ok=True)
    path.write_text(notebook if isinstance(notebook, str) else json.dumps(notebook), encoding="utf-8")


def grade(*words):
    grading.add_arguments(parser := argparse.ArgumentParser())
    grading.run(parser.parse_args(map(str, words)))


def table(path):
    with path.open(encoding="utf-8-sig", newline="") as file:
        return {row["student"]: row for row in csv.DictReader(file)}


def contents(folder):
    return {
        path: (path.read_bytes(), path.stat().st_mtime_ns) for path in folder.rglob("*") if path.is_file()
    }


def test_a_class_from_notebooks_to_marks_and_feedback(tmp_path):
    inbox, output = tmp_path / "inbox", tmp_path / "marks"
    right = {f"answer_03_{number}": True for number in range(1, 5)}
    warns = "import sys\ndef histogram_after(c, t):\n    print('careful', file=sys.stderr)\n"
    warns += "    return np.bincount(t, c, len(c))"
    put(inbox / "Ada L" / "final.ipynb", filled(**right | {"answer_03_2": warns}, open_03_5="Limit 1000."))
    wrong = "def histogram_after(counts, table):\n    return counts[table]"
    partly = filled(**right | {"answer_03_2": wrong}, check_03_2="pass")
    partly.cells = [cell for cell in partly.cells if cell.id != "check-03-3"]
    put(inbox / f"{SHEET}_partly.ipynb", partly)
    put(inbox / f"{FORMULA}.ipynb", filled())
    loops = "def histogram_after(counts, table):\n    while True:\n        pass"
    put(inbox / "loops.ipynb", filled(**right | {"answer_03_2": loops}))
    put(inbox / "exits.ipynb", filled(answer_03_1="import os; os._exit(1)"))
    put(inbox / "corrupt.ipynb", '{"cells": [')
    before, command = contents(inbox), ("3", inbox, "--output", output, "--timeout", 10)
    path = os.environ["PATH"]

    grade(*command)
    assert os.environ["PATH"] == path
    marks = table(output / "marks.csv")
    columns = "Q03.1", "Q03.2", "Q03.3", "Q03.4", "Q03.5", "total", "out_of", "to_mark"
    assert {name: [row[column] for column in columns] for name, row in marks.items()} == {
        "Ada L": ["2", "3", "3", "4", "to mark", "12", "15", "Q03.5"],
        "partly": ["2", "0", "3", "4", "0", "9", "15", ""],
        f"'{FORMULA}": ["0", "0", "0", "0", "0", "0", "15", ""],
        "loops": ["2", "0", "3", "4", "0", "9", "15", ""],
        "exits": ["", "", "", "", "", "", "", "all"],
    }
    assert "timed out" in marks["loops"]["note"] and "not graded" in marks["exits"]["note"]
    assert "corrupt.ipynb: it is damaged" in (output / "problems.txt").read_text("utf-8")
    page = (output / "feedback" / f"{marks['partly']['id']}.html").read_text("utf-8")
    assert "You read the counts through the table" in page
    assert "_reference" not in page and "HIDDEN" not in page

    # A spreadsheet saves the manual marks its own way, and a student withdraws.
    (row,) = table(output / "manual.csv").values()
    assert row["answer"] == "Limit 1000."
    row |= {"mark": "2,5", "comment": "Très bien", "marker": "second"}
    override = row | {"id": marks["partly"]["id"], "question": "Q03.2", "mark": "1", "comment": ""}
    orphan = row | {"student": "gone", "id": "gone-000000"}
    lines = [";".join(fields) for fields in (row, row.values(), override.values(), orphan.values())]
    (output / "manual.csv").write_text("\n".join(lines), encoding="cp1252")
    assert contents(inbox) == before
    (inbox / "exits.ipynb").unlink()
    ran = contents(output / "nbgrader" / "autograded")

    grade(*command)
    marks, manual = table(output / "marks.csv"), table(output / "manual.csv")
    assert (marks["Ada L"]["total"], marks["Ada L"]["to_mark"], marks["partly"]["total"]) == (
        "14.5",
        "",
        "10",
    )
    assert [manual[name]["mark"] for name in ("Ada L", "partly", "gone")] == ["2,5", "1", "2,5"]
    assert manual["Ada L"]["marker"] == "second"
    assert "Très bien" in (output / "feedback" / f"{marks['Ada L']['id']}.html").read_text("utf-8")
    assert contents(output / "nbgrader" / "autograded") == ran

    # A new version of a marked notebook is run again, and keeps its manual mark.
    for name in f"{SHEET}_partly", FORMULA, "loops":
        (inbox / f"{name}.ipynb").unlink()
    put(inbox / "Ada L" / "final.ipynb", filled(answer_03_1=True, open_03_5="Limit 100."))
    grade(*command)
    assert table(output / "marks.csv")["Ada L"]["total"] == "4.5"
    assert "the answer has changed" in (output / "problems.txt").read_text("utf-8")


def test_any_layout_is_read_and_the_rest_is_reported(tmp_path):
    bare = filled()
    for cell in bare.cells:
        cell.metadata = {"tags": ["skip-execution"]}
    other = json.dumps(filled()).replace("-03-", "-04-")
    files = {
        f"a/{SHEET}/{SHEET}.ipynb": filled(),
        f"a/.ipynb_checkpoints/{SHEET}-checkpoint.ipynb": filled(),
        f"b-{SHEET}.IPYNB.txt": bare,
        "c/one.ipynb": filled(),
        "c/two.ipynb": filled(),
        "d.ipynb": filled(),
        "d/work.ipynb": filled(),
        "e.ipynb": other,
        "f.zip": "",
        "g.ipynb": "[1]",
        "h.ipynb": nbformat.v4.new_notebook(),
    }
    for name, notebook in files.items():
        put(tmp_path / name, notebook)
    submissions, problems = collect(tmp_path, SHEET, sheet())
    assert [found.student for found in submissions] == ["a", "b", "c/one", "c/two", "d/work.ipynb", "d.ipynb"]
    assert len({found.id for found in submissions}) == 6
    assert submissions[1].notebook == submissions[0].notebook
    reasons = "it is sheet 04", "unzip", "damaged", "none of this sheet's cells", "c holds 2 notebooks"
    assert all(reason in problem for reason, problem in zip(reasons, problems, strict=True))


@pytest.mark.parametrize("name", ["=1+1", "+1", "-1", "@x", " =1", "\t1", "\r1"])
def test_formulas_stay_text(name):
    assert as_text(name) == as_text(as_text(name)) == f"'{name}"


def test_only_marks_in_range_count():
    texts = "0", "1,5", "3", "3.5", "-1", "nan", "good", ""
    assert [parse_mark(text, 3) for text in texts] == [0, 1.5, 3, None, None, None, None, None]


@pytest.mark.parametrize(
    ("lines", "message"),
    [
        (["student,mark"], "lacks the column 'question'"),
        ([",".join(MANUAL_COLUMNS), "a,Q1,3,1,,,a", "a,Q1,3,2,,,a"], "repeats"),
        ([",".join(MANUAL_COLUMNS), "a,Q1,3,1,5,,,a"], "too many"),
    ],
)
def test_a_damaged_table_of_manual_marks_stops_the_run(tmp_path, lines, message):
    put(tmp_path / "manual.csv", "\n".join(lines))
    with pytest.raises(SystemExit, match=message):
        read_manual(tmp_path / "manual.csv")


@pytest.mark.parametrize(
    ("words", "message"),
    [
        ("99 inbox", "choose from .*03_equalization"),
        ("03 nowhere", "not a folder"),
        ("03 inbox", "holds no notebook"),
        ("03 inbox --output inbox/marks", "lie apart"),
        ("03 inbox --output papers", "something other"),
        ("03 inbox --solutions inbox", "no solution sheets"),
        ("03 inbox --timeout 0", "at least 1"),
    ],
)
def test_bad_arguments_are_explained_and_write_nothing(tmp_path, monkeypatch, words, message):
    monkeypatch.chdir(tmp_path)
    put(tmp_path / "inbox" / "notes.txt", "")
    put(tmp_path / "papers" / "marks.csv", "mine")
    before = contents(tmp_path)
    with pytest.raises(SystemExit, match=message):
        grade(*words.split())
    assert contents(tmp_path) == before


@pytest.mark.parametrize(("separator", "encoding"), [("\t", "utf-16"), (", ", "utf-8"), (";", "cp1252")])
def test_manual_marks_survive_a_spreadsheet(tmp_path, separator, encoding):
    header = separator.join(name.title() for name in MANUAL_COLUMNS)
    row = separator.join(["Zoë", "Q03.5", "3", "2.5", "très bien", "text", "zoe"])
    (tmp_path / "manual.csv").write_text(f"{header}\n  \n{row}\n", encoding=encoding)
    rows = read_manual(tmp_path / "manual.csv")
    assert {key: (row["mark"], row["comment"]) for key, row in rows.items()} == {
        ("zoe", "Q03.5"): ("2.5", "très bien")
    }
