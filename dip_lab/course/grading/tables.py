"""CSV files that are safe to open in a spreadsheet, and still readable after it has saved them."""

import codecs
import csv
import io
from collections.abc import Iterable, Sequence
from pathlib import Path

Row = dict[str, str]

MANUAL_COLUMNS = "student", "question", "out_of", "mark", "comment", "answer", "id"


def as_text(value: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula."""
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) or value[:1].isspace() else value


def write_table(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    """Write the rows beside the file and then swap them in, so that a failure loses nothing."""
    draft = path.with_suffix(".part")
    with draft.open("w", encoding="utf-8-sig", errors="replace", newline="") as file:
        # With every field in quotes, a semicolon in a name cannot start a new cell.
        writer = csv.DictWriter(file, columns, quoting=csv.QUOTE_ALL)
        writer.writeheader()
        writer.writerows({name: as_text(value) for name, value in row.items()} for row in rows)
    draft.replace(path)


def _decode(content: bytes) -> str:
    """Return the text of a table in any of the encodings that spreadsheets offer."""
    if content.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE)):  # Excel's "Unicode text"
        return content.decode("utf-16", errors="replace")
    try:
        return content.decode("utf-8-sig")
    except UnicodeDecodeError:
        return content.decode("cp1252", errors="replace")  # Excel's plain CSV


def read_manual(path: Path) -> dict[tuple[str, str], Row]:
    """Return the rows of manual.csv by id and question."""
    if not path.exists():
        return {}
    text = _decode(path.read_bytes())
    delimiter = max(",;\t", key=text.partition("\n")[0].count)
    reader = csv.DictReader(
        io.StringIO(text, newline=""), delimiter=delimiter, restval="", skipinitialspace=True
    )
    reader.fieldnames = [
        name.strip().lower() if name.strip().lower() in MANUAL_COLUMNS else name
        for name in reader.fieldnames or ()
    ]
    if missing := [name for name in MANUAL_COLUMNS if name not in reader.fieldnames]:
        raise SystemExit(
            f"The first line of {path} lacks the column {missing[0]!r}. Put it back, and remove any line "
            "above the column names; nothing was changed."
        )
    rows: dict[tuple[str, str], Row] = {}
    for row in reader:
        key = row["id"].strip(), row["question"].strip()
        if None not in row and not "".join(row.values()).strip():
            continue
        if None in row or key in rows:
            fault = "has too many fields" if None in row else "repeats an id and question"
            raise SystemExit(f"Line {reader.line_num} of {path} {fault}. Mend it; nothing was changed.")
        rows[key] = row
    return rows


def parse_mark(text: str, out_of: float) -> float | None:
    """Return a mark from 0 to ``out_of``, written with a point or a comma, or None."""
    try:
        mark = float(text.replace(",", "."))
    except ValueError:
        return None
    return mark if 0 <= mark <= out_of else None
