"""CSV files that are safe to open in a spreadsheet, and still readable after it has saved them."""

import codecs
import csv
import io
import re
import unicodedata
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from pathlib import Path

from ..writing import write_whole

Row = dict[str, str]

MARKS = {
    codecs.BOM_UTF8: "utf-8-sig",
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",  # Excel's "Unicode text"
    codecs.BOM_UTF16_BE: "utf-16",
}
CODE_PAGES = "cp1252", "gbk", "cp1250", "cp1251", "cp932", "cp949", "cp950", "cp1253", "cp1254", "mac_roman"


def as_text(value: str) -> str:
    """Put an apostrophe before what a spreadsheet would take for a formula."""
    return f"'{value}" if value.lstrip().startswith(("=", "+", "-", "@")) or value[:1].isspace() else value


def to_csv(rows: Iterable[Iterable[str]], delimiter: str = ",", quote_all: bool = True) -> str:
    """Return rows as text. With every field in quotes, a semicolon in a name cannot start a new cell."""
    text = io.StringIO()
    csv.writer(
        text, delimiter=delimiter, quoting=csv.QUOTE_ALL if quote_all else csv.QUOTE_MINIMAL
    ).writerows(rows)
    return text.getvalue()


def write_table(path: Path, columns: Sequence[str], rows: Iterable[Row]) -> None:
    """Write a table in UTF-8, with the mark by which Excel knows it."""
    lines = [columns, *([as_text(row.get(name, "")) for name in columns] for row in rows)]
    write_whole(path, to_csv(lines).encode("utf-8-sig", errors="replace"))


def _decoded(content: bytes, encoding: str) -> str:
    try:
        return content.decode(encoding)
    except UnicodeError:
        return ""


def _encoding(content: bytes, expected: str) -> tuple[str, bool]:
    """Return a file's encoding, and whether that is a guess. ``expected`` is text that it may hold."""
    for mark, encoding in MARKS.items():
        if content.startswith(mark):
            return encoding, not _decoded(content, encoding) and content != mark
    if b"\0" in content[:2]:
        return ("utf-16-le" if content[0] else "utf-16-be"), False
    text = _decoded(content, "utf-8")
    # A few Chinese words in GBK are valid UTF-8 by chance, and then read as stray Greek or Cyrillic.
    by_chance = _decoded(content, "gb2312") and re.fullmatch(r"[\0-\x7f\u0180-\u07ff]*", text)
    if content.isascii() or (text and not by_chance):
        return "utf-8", False
    patched = content.decode("utf-8", errors="replace")
    if not text and 0 < 4 * patched.count("\ufffd") < len(re.findall(r"[^\0-\x7f]", patched)):
        return "utf-8", True  # with a few stray bytes
    words = {word for word in re.findall(r"\w+", expected) if not word.isascii()}
    foreign = re.findall(rb"[\x80-\xff]+", content)
    chinese = sum(len(run) for run in foreign if len(run) > 1) > 0.7 * sum(map(len, foreign))
    readings = {name: _decoded(content, name) for name in (*["gbk"] * chinese, *CODE_PAGES, "utf-8")}
    readable = [name for name in readings if readings[name]]
    return max(readable, key=lambda name: len(words & set(re.findall(r"\w+", readings[name])))), True


@dataclass
class Table:
    """A CSV file's header and the rows below it, each with its line number, and how the file was written."""

    header: list[str]
    rows: list[tuple[int, list[str]]]
    content: bytes
    delimiter: str
    encoding: str
    guessed: bool


def read_table(
    path: Path, score: Callable[[list[str]], int], encoding: str | None = None, expected: str = ""
) -> Table:
    """Read a table whose header is the one among the first lines that has the highest ``score``."""
    content = path.read_bytes()
    if not content.strip():
        raise SystemExit(f"{path} is empty. Put the right file back, or delete it; nothing was changed.")
    if content.startswith((b"PK\3\4", b"\xd0\xcf\x11\xe0")):
        raise SystemExit(f"{path} is a workbook. Save it as CSV UTF-8; nothing was changed.")
    found, guessed = _encoding(content, expected)
    encoding = encoding if guessed and encoding else found
    text = content.decode(encoding, errors="replace").replace("\0", "").rstrip("\x1a")
    lines = io.StringIO(text, newline="").readlines() or [""]
    csv.field_size_limit(2**30)

    def header(start: int, delimiter: str) -> list[str]:
        return next(
            csv.reader([lines[start].lstrip("\ufeff")], delimiter=delimiter, skipinitialspace=True), []
        )

    choices = [(start, delimiter) for start in range(min(len(lines), 10)) for delimiter in ",;\t|"]
    start, delimiter = max(choices, key=lambda choice: score(header(*choice)))
    spaced = f"{delimiter} " in lines[start]
    reader = csv.reader(lines[start + 1 :], delimiter=delimiter, skipinitialspace=spaced, strict=not spaced)
    try:
        rows = [(start + 1 + reader.line_num, row) for row in reader if "".join(row).strip()]
    except csv.Error as error:
        where = f"Line {start + 1 + reader.line_num} of {path}"
        raise SystemExit(f"{where} has a stray or missing quote. Mend it; nothing was changed.") from error
    return Table(header(start, delimiter), rows, content, delimiter, encoding, guessed)


def parse_mark(text: str, out_of: float) -> float | None:
    """Return a mark from 0 to ``out_of``, written with a point or a comma, or None."""
    try:
        mark = float(unicodedata.normalize("NFKC", text).strip().removeprefix("'").replace(",", "."))
    except ValueError:
        return None
    return mark if 0 <= mark <= out_of else None
