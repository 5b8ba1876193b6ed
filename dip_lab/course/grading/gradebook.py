"""Fill the totals into a gradebook that was exported from Canvas, Moodle or Blackboard."""

import codecs
import re
import sys
import unicodedata
from collections import defaultdict
from pathlib import Path

from ..writing import write_whole
from .marks import Result
from .sheet import Sheet
from .tables import parse_mark, read_table, to_csv

# The columns that hold the id in a download's file names: Canvas's, Moodle's and Blackboard's.
PLATFORM_IDS = "id", "identifier", "username"
OTHER_IDS = "sis user id", "sis login id", "student id", "id number", "email address"
FULL_NAMES = "student", "full name"
NAME_PARTS = "last name", "surname", "first name"
OTHER_FIRST_COLUMNS = "username", *OTHER_IDS, *FULL_NAMES, *NAME_PARTS
ASSIGNMENT = re.compile(r".*( \(\d+\)|\| ?\d+|: .* \(Real\))|Grade", re.IGNORECASE)


def _plain(text: str) -> str:
    return " ".join(text.replace("_", " ").split()).lower()


def _words(name: str) -> str:
    """Return the same for "Lovelace, Ada" and "ada_lovelace"."""
    return " ".join(sorted(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", name.lower()))))


def _key(text: str) -> str:
    """Return an id as it is after a spreadsheet, too, has read it as a number."""
    return re.sub(r"^'?0*|\.0+$", "", unicodedata.normalize("NFKC", text).strip().lower())


def _is_header(names: list[str]) -> int:
    known = {*map(_plain, names)} & {*PLATFORM_IDS, *OTHER_IDS, *FULL_NAMES, *NAME_PARTS}
    return 1000 * len(known) + len(names)


class Gradebook:
    """An exported gradebook, and the column of it that takes this sheet's totals."""

    def __init__(self, path: Path, column: str | None, sheet: Sheet) -> None:
        if not path.is_file():
            raise SystemExit(f"There is no gradebook {path}. Export one from the platform as CSV.")
        self.path, self.sheet, self.table = path, sheet, read_table(path, _is_header)
        self.names = [_plain(name) for name in self.table.header]
        self.column = self._find_column(column)
        for line, row in self.table.rows:
            if "".join(row[len(self.names) :]).strip():
                raise SystemExit(f"Line {line} of {path} has too many fields. Export the gradebook again.")
        self.rows = [row + [""] * (len(self.names) - len(row)) for _, row in self.table.rows]

    def _find_column(self, wanted: str | None) -> int:
        header = [name.strip() for name in self.table.header]
        places = [place for place, name in enumerate(header) if ASSIGNMENT.fullmatch(name)]
        places = [place for place in places if not re.match(r"(Weighted )?Total \[", header[place])]
        if wanted:
            found = [place for place, name in enumerate(self.names) if name == _plain(wanted)]
            whole = re.compile(rf"(?<!\w){re.escape(_plain(wanted))}(?!\w)")
            found = found or [place for place, name in enumerate(self.names) if whole.search(name)]
        elif len(places) == 1:
            found = places
        else:  # "Quiz 3" is no evidence, so the title must name the sheet
            number, _, topic = _plain(self.sheet.name).partition(" ")
            title = re.compile(
                rf"\bsheet 0*{re.escape(number.lstrip('0'))}\b|\b{re.escape(_plain(self.sheet.name))}\b"
            )
            found = [
                place
                for place in places
                if title.search(self.names[place]) or (len(topic) > 5 and topic in self.names[place])
            ]
        if len(found) != 1:
            choices = ", ".join(repr(header[place]) for place in found or places or range(len(header)))
            raise SystemExit(f"Which column of {self.path} takes the marks? Give --column one of {choices}.")
        return found[0]

    def _fields(self, row: list[str], *names: str) -> list[str]:
        return [field for name, field in zip(self.names, row, strict=False) if name in names]

    def _maximum(self, row: list[str]) -> str:
        """Return the points that the platform has for the assignment, as written, or nothing."""
        stated = re.findall(
            r"\[Total Pts: (?:up to )?([\d.,]+)", self.table.header[self.column], re.IGNORECASE
        )
        stated += [other[self.column] for other in self.rows[:3] if "points possible" in map(_plain, other)]
        return next(iter(stated + self._fields(row, "maximum grade")), "")

    def _indexes(self) -> list[dict[str, set[int]]]:
        """Return the rows by the platform's id, by any other id, and by name."""
        by_id, by_other, by_name = (defaultdict[str, set[int]](set) for _ in range(3))
        for place, row in enumerate(self.rows):
            ids = self._fields(row, *PLATFORM_IDS)
            # Moodle writes "Participant 123" first, in the course's language.
            for field in self._fields(row, "identifier") or row[:1] * (
                self.names[0] not in OTHER_FIRST_COLUMNS
            ):
                ids += re.findall(r"^\D+(\d+)\s*$", field)
            for field in ids:
                by_id[_key(field)].add(place)
            for field in ids + self._fields(row, *OTHER_IDS):
                by_other[_key(field)].add(place)
                by_other[_key(field.partition("@")[0])].add(place)
            by_name[_words(" ".join(self._fields(row, *FULL_NAMES) or self._fields(row, *NAME_PARTS)))].add(
                place
            )
        return [{key: rows for key, rows in index.items() if key} for index in (by_id, by_other, by_name)]

    def fill(self, results: list[Result], target: Path) -> list[str]:
        """Write a copy with the final totals, in the export's own format, and return the problems."""
        by_id, by_other, by_name = self._indexes()
        problems, claims = [], defaultdict(list)
        # Moodle's export of a whole course lacks the numbers that it puts into file names.
        has_ids = any(_key(result.submission.platform_id) in by_id for result in results)
        for result in results:
            found = result.submission
            if found.platform_id and has_ids:
                places = by_id.get(_key(found.platform_id), set())
            else:
                places = by_other.get(_key(found.student)) or by_name.get(_words(found.student), set())
            if len(places) == 1:
                claims[min(places)].append(result)
            else:
                fault = "fits several rows" if places else "has no row"
                problems.append(f"{found.student} {fault}, so the total of {result.total:g} is not entered")
        filled = 0
        for place, (result, *rivals) in claims.items():
            row, student = self.rows[place], result.submission.student
            if rivals:
                problems.append(
                    f"{student} and {rivals[0].submission.student} fit one row, which is left as it is"
                )
                continue
            if result.waiting:
                problems.append(f"{student} is left as it is until you mark {' '.join(result.waiting)}")
                continue
            maximum = parse_mark(self._maximum(row), sys.maxsize) or self.sheet.out_of
            if maximum != self.sheet.out_of:
                problems.append(
                    f"the totals are scaled from {self.sheet.out_of:g} to the column's {maximum:g} points"
                )
            total = round(result.total * maximum / (self.sheet.out_of or 1), 2)
            if row[self.column].strip(" -") and parse_mark(row[self.column], sys.maxsize) != total:
                if row[self.column].strip().upper() == "EX":
                    problems.append(f"{student} is excused, and is left so")
                    continue
                if re.search(r"\d", row[self.column]):
                    problems.append(
                        f"{student} had {row[self.column].strip()}, which is replaced by {total:g}"
                    )
            row[self.column] = f"{total:g}".replace(".", "," if "," in self._maximum(row) else ".")
            filled += 1
        self._write(target)
        print(f"Entered {filled} totals under {self.table.header[self.column]!r}. Upload {target}")
        return [f"{target.name}: {problem}." for problem in dict.fromkeys(problems)]

    def _write(self, target: Path) -> None:
        table = self.table
        quoted = table.content.decode(table.encoding, errors="replace").startswith('"')
        text = to_csv([table.header, *self.rows], table.delimiter, quoted)
        if table.content.startswith(codecs.BOM_UTF16_BE):
            write_whole(target, codecs.BOM_UTF16_BE + text.encode("utf-16-be"))
        else:  # the encoding that read the bytes gives them back, even if it was a wrong guess
            write_whole(target, text.encode(table.encoding, errors="replace"))
