"""manual.csv: the answers that the instructor marks, and any other mark that they set."""

import re
from collections import defaultdict
from pathlib import Path

from ..writing import write_whole
from .marks import Mark, Result
from .sheet import letters
from .tables import Row, as_text, parse_mark, read_table, to_csv, write_table

COLUMNS = "student", "question", "out_of", "mark", "comment", "answer", "id"
LONGEST_ANSWER = 5000  # characters copied into manual.csv; the feedback page has them all


def _column(name: str) -> str:
    known = re.sub(r"[\s-]+", "_", name.strip().lower())
    return known if known in COLUMNS else name


def _question(text: str) -> str:
    """Return the same for "Q03.2", "03.2" and the "3,2" that a spreadsheet makes of it."""
    return text.strip().lower().removeprefix("q").lstrip("0").replace(",", ".")


def _same_text(stored: str, answer: str, lossy: bool) -> bool:
    """Say whether two texts agree in all that survives a spreadsheet."""
    texts = letters(stored), letters(answer[:LONGEST_ANSWER])
    if lossy or "?" in stored:
        return texts[0].encode("ascii", "ignore") == texts[1].encode("ascii", "ignore")
    return texts[0] == texts[1]


class Manual:
    """The rows of manual.csv. A file whose encoding is not certain is only ever added to."""

    def __init__(self, path: Path, encoding: str | None = None, expected: str = "") -> None:
        self.path, self.stated = path, encoding
        self.columns, self.rows, self.added = list(COLUMNS), list[Row](), list[Row]()
        self.table, self.guessed = None, False
        if not path.exists():
            return
        self.table = read_table(
            path, lambda names: len({*map(_column, names)} & {*COLUMNS}), encoding, expected
        )
        self.columns, self.guessed = [], self.table.guessed
        for name in map(_column, self.table.header):
            while name in self.columns:  # the instructor's own columns may share a name, or have none
                name += " "
            self.columns.append(name)
        if missing := [name for name in COLUMNS if name not in self.columns]:
            raise SystemExit(
                f"The first line of {path} lacks the column {missing[0]!r}. Put it back; nothing was changed."
            )
        seen = set()
        for line, fields in self.table.rows:
            row = dict(zip(self.columns, fields + [""] * len(self.columns), strict=False))
            key = row["id"].strip() or row["student"].strip(), _question(row["question"])
            surplus = "".join(fields[len(self.columns) :]).strip()
            if surplus or (key in seen and all(key)):
                fault = "has too many fields" if surplus else "repeats an id and question"
                raise SystemExit(f"Line {line} of {path} {fault}. Mend it; nothing was changed.")
            seen.add(key)
            self.rows.append(row)

    def _rows_by_student(self, results: list[Result]) -> dict[tuple[str, str], list[Row]]:
        """Match each row by its id, else by the id's ASCII end, else by a name that only one student has."""
        exact, ends, aliases, names = (defaultdict[str, set[str]](set) for _ in range(4))
        for found in (result.submission for result in results):
            exact[found.id].add(found.id)
            ends[found.id[-6:]].add(found.id)
            for alias in found.aliases:
                aliases[alias].add(found.id)
            for name in found.student, found.platform_id:
                names[as_text(name).lower()].add(found.id)
        matched = defaultdict(list)
        for row in self.rows:
            key = row["id"].strip().lower()
            name = key or row["student"].strip().lower()
            owners = exact[key] or ends[key[-6:]] or aliases[key[-6:]] or (names[name] if name else set())
            if len(owners) == 1:
                matched[min(owners), _question(row["question"])].append(row)
        return matched

    def _enter(self, mark: Mark, result: Result, rows: list[Row]) -> list[str]:
        found, question = result.submission, mark.question
        column = "total" if mark is result.overall else question.column
        facts = {"student": found.student, "question": column, "out_of": f"{question.points:g}"}
        facts["answer"] = mark.answer[:LONGEST_ANSWER]
        if not rows:
            if mark is not result.overall and (mark.points is None or mark.note):
                self.added.append(facts | {"id": found.id})
            return []

        def is_current(row: Row) -> bool:
            return _same_text(row["answer"], mark.answer, self.guessed)

        def rank(row: Row) -> tuple[bool, bool, int]:  # there are several if each attempt once had its own
            end = row["id"].strip()[-6:]
            return not row["mark"].strip(), not is_current(row), [*found.aliases, end].index(end)

        row, *others = sorted(rows, key=rank)
        problems, text = [], row["mark"].strip()
        mark.comment = row["comment"].removeprefix("'")
        if (points := parse_mark(text, question.points)) is not None:
            mark.points, mark.by_hand = points, True
        elif text:
            problems.append(f"{text!r} is not a mark from 0 to {question.points:g}")
        if mark.answer and not is_current(row) and (row["answer"] or (question.is_open and row["out_of"])):
            if mark.by_hand:
                problems.append("the answer has changed since you marked it. The mark is kept")
            elif self.guessed:
                problems.append("the row shows an earlier answer. The feedback page has the latest")
        if any(other["mark"].strip() not in ("", text) for other in others):
            problems.append(f"several rows give a mark. That of {row['id'] or row['student']} counts")
        row.update(facts if others else facts | {"id": found.id})
        return [f"manual.csv: {found.student}, {column}: {problem}." for problem in problems]

    def apply(self, results: list[Result]) -> list[str]:
        """Put the instructor's marks into the results, add the rows that are due, and return the problems."""
        matched, problems, used = self._rows_by_student(results), [], set[int]()
        for result in results:
            for mark in *result.marks, result.overall:
                rows = matched.get((result.submission.id, _question(mark.question.column)), [])
                problems += self._enter(mark, result, rows)
                used.update(map(id, rows))
        problems += [
            f"manual.csv: the row of {row['id'] or row['student']}, {row['question']} "
            "fits no graded answer. It is kept."
            for row in self.rows
            if id(row) not in used
        ]
        if self.table and self.guessed and not self.stated:
            problems.append(
                f"manual.csv does not state its encoding, and was read as {self.table.encoding}. "
                "Its text is left as it is. If a comment looks wrong on a feedback page, "
                "save the file as CSV UTF-8 or give --encoding."
            )
        return problems

    def save(self) -> None:
        """Write the file, with every row that it had."""
        if self.table is None or not self.guessed:
            write_table(self.path, self.columns, self.rows + self.added)
        elif self.added:  # in ASCII, which reads the same in every code page
            lines = ([as_text(row.get(name, "")) for name in self.columns] for row in self.added)
            content = self.table.content + b"\r\n" * (not self.table.content.endswith((b"\n", b"\r")))
            write_whole(self.path, content + to_csv(lines, self.table.delimiter).encode("ascii", "replace"))
