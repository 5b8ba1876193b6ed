"""Find the students' notebooks in a folder, and prepare copies of them for nbgrader."""

import copy
import hashlib
import json
import re
from collections import Counter
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import nbformat


@dataclass(frozen=True)
class Submission:
    """A student's name, the file as it lies in the folder, and a repaired copy of its notebook."""

    student: str
    file: Path
    notebook: Any

    @property
    def id(self) -> str:
        """A form of the name that is safe in a path, a pattern and a spreadsheet, and still unique."""
        words = re.sub(r"[\W_]+", "-", self.student.lower()).strip("-")[:40]
        digest = hashlib.sha256(self.student.encode(errors="replace")).hexdigest()[:6]
        return f"{words}-{digest}" if words[:1].isalpha() else f"id-{words}-{digest}"


def _grade_id(cell: Any) -> Any:
    return cell.get("metadata", {}).get("nbgrader", {}).get("grade_id")


def _rebuilt(cells: list[Any], sheet: Any) -> Any:
    """Return the student's text in clean cells, with the sheet's metadata and its missing cells put back.

    Editors drop metadata and students delete or paste cells, and nbgrader refuses or skips all of these.
    """
    originals = {cell.id: cell for cell in sheet.cells if _grade_id(cell)}
    names = [_grade_id(cell) or cell.get("id") for cell in cells]
    if not originals.keys() & {name for name in names if name and name.startswith(("check-", "answer-"))}:
        others = sorted({name.split("-")[1] for name in names if name and name.startswith("check-")})
        raise ValueError(f"it is sheet {others[0]}" if others else "it has none of this sheet's cells")
    last = {name: place for place, name in enumerate(names)}
    makers = {"code": nbformat.v4.new_code_cell, "markdown": nbformat.v4.new_markdown_cell}
    rebuilt = []
    for place, (name, cell) in enumerate(zip(names, cells, strict=True)):
        source = "".join(cell["source"])
        if name in originals and last[name] == place:
            rebuilt.append(copy.deepcopy(originals[name]))
            rebuilt[-1].source = source
        else:
            make = makers.get(cell["cell_type"], nbformat.v4.new_raw_cell)
            rebuilt.append(make(source, id=f"cell-{place}"))
    following = None
    for name, original in reversed(originals.items()):
        if name not in last and name.startswith("answer-"):
            continue  # its stub would replace an answer that the student wrote in another cell
        if name not in last:
            place = next((i for i, cell in enumerate(rebuilt) if cell.id == following), len(rebuilt))
            rebuilt.insert(place, copy.deepcopy(original))
        following = name
    return nbformat.v4.new_notebook(cells=rebuilt, metadata=sheet.metadata)


def _read(path: Path, sheet: Any) -> Any:
    if not re.search(r"\.(ipynb|json)", path.name, re.IGNORECASE):
        raise ValueError("unzip it first" if path.suffix.lower() == ".zip" else "it is not a notebook")
    try:
        return _rebuilt(json.loads(path.read_bytes())["cells"], sheet)
    except (json.JSONDecodeError, UnicodeError, LookupError, TypeError, AttributeError) as error:
        raise ValueError("it is damaged, or is not a notebook") from error
    except nbformat.ValidationError as error:
        raise ValueError("its cells are damaged") from error


def _name(file: Path, sheet_name: str, alone: bool) -> str:
    """Return the student's folder if it holds one submission, or else the path less the sheet's name."""
    if alone and len(file.parts) > 1 and file.parts[0] != sheet_name:
        return file.parts[0]
    path = re.sub(r"(\.(ipynb|json|txt))+$", "", file.as_posix(), flags=re.IGNORECASE)
    return re.sub(rf"[ _/-]*{re.escape(sheet_name)}[ _/-]*", " ", path).strip() or path


def collect(folder: Path, sheet_name: str, sheet: Any) -> tuple[list[Submission], list[str]]:
    """Return the submissions of one sheet, and a sentence about each file that needs a look."""
    notebooks, problems = {}, []
    for path in sorted(folder.rglob("*")):
        file = path.relative_to(folder)
        if path.is_dir() or any(part.startswith((".", "__MACOSX")) for part in file.parts):
            continue
        try:
            notebooks[file] = _read(path, sheet)
        except (ValueError, OSError) as error:
            problems.append(f"Not used: {file.as_posix()}: {error}.")
    in_folder = Counter(file.parts[0] for file in notebooks)
    names = {file: _name(file, sheet_name, in_folder[file.parts[0]] == 1) for file in notebooks}
    uses = Counter(names.values())
    names = {file: name if uses[name] == 1 else file.as_posix() for file, name in names.items()}
    problems += [
        f"{name} holds {count} notebooks of this sheet. Each has its own row."
        for name, count in in_folder.items()
        if count > 1 and name != sheet_name
    ]
    return [Submission(names[file], file, notebook) for file, notebook in notebooks.items()], problems
