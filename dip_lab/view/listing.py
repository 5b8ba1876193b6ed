"""Show a function's source, read from the package, so that a lesson never holds a stale copy."""

import ast
import difflib
import inspect
import textwrap
from collections.abc import Callable
from functools import cache
from typing import Any

from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

from ..core.shipped import PACKAGE


class Listing:
    """Source code that a notebook shows with highlighting."""

    def __init__(self, code: str) -> None:
        self._code = code

    def __str__(self) -> str:
        return self._code

    def __repr__(self) -> str:
        return self._code

    def _repr_markdown_(self) -> str:
        return f"```python\n{self._code}\n```"

    def _repr_html_(self) -> str:
        """JupyterLab breaks a long line of Markdown code in mid-word; in this form it fits or scrolls."""
        style = "font-size: 12px; white-space: pre; overflow-x: auto; margin: 0; padding: 6px"
        return highlight(self._code, PythonLexer(), HtmlFormatter(prestyles=style))


def _shortened(node: ast.FunctionDef | ast.ClassDef, lines: list[str]) -> str:
    """Return a definition's lines with its docstring cut to the first paragraph."""
    first = min([node.lineno, *(decorator.lineno for decorator in node.decorator_list)])
    summary, _, rest = (ast.get_docstring(node) or "").partition("\n\n")
    if not rest:
        return "\n".join(lines[first - 1 : node.end_lineno])
    docstring = node.body[0]
    short = textwrap.indent(f'"""{summary}"""', " " * docstring.col_offset)
    return "\n".join(
        [*lines[first - 1 : docstring.lineno - 1], short, *lines[docstring.end_lineno : node.end_lineno]]
    )


@cache
def _definitions() -> dict[str, dict[str, str]]:
    """Return the source of the package's functions by name, then by file. Nothing is imported."""
    found: dict[str, dict[str, str]] = {}
    for path in sorted(path for part in ("core", "ops", "images") for path in (PACKAGE / part).rglob("*.py")):
        text = path.read_text(encoding="utf-8")
        for node in ast.parse(text).body:
            if isinstance(node, ast.FunctionDef | ast.ClassDef):
                file = path.relative_to(PACKAGE.parent).as_posix()
                found.setdefault(node.name, {})[file] = _shortened(node, text.splitlines())
    return found


def _locate(function: str | Callable[..., Any]) -> tuple[str, str]:
    """Return a function's file (empty if it is not ours) and its source."""
    if isinstance(function, str):
        places = _definitions().get(function, {})
        if len(places) > 1:
            raise ValueError(f"{function!r} is defined in {' and '.join(places)}. Pass the function itself.")
        if not places:
            similar = ", ".join(difflib.get_close_matches(function, _definitions())) or "none"
            raise ValueError(f"dip_lab has no function {function!r}. Similar names: {similar}.")
        return next(iter(places.items()))
    if not callable(function):
        raise TypeError(f"source takes functions or their names, but a {type(function).__name__} was given.")
    function = inspect.unwrap(function)
    file = str(getattr(function, "__module__", "")).replace(".", "/") + ".py"
    if code := _definitions().get(getattr(function, "__name__", ""), {}).get(file):
        return file, code
    return "", textwrap.dedent(inspect.getsource(function)).rstrip()


def source(*functions: str | Callable[..., Any]) -> Listing:
    """List the code that runs, with each docstring cut to its summary.

    Parameters
    ----------
    *functions : function or str
        A function, or the name of any function inside ``dip_lab``.

    Examples
    --------
    >>> print(str(source("cdf_table")).splitlines()[0])
    # dip_lab/ops/equalization.py
    """
    parts, last_file = [], ""
    for function in functions:
        file, code = _locate(function)
        parts.append(f"# {file}\n{code}" if file and file != last_file else code)
        last_file = file
    return Listing("\n\n\n".join(parts))
