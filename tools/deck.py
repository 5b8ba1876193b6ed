"""Turn a saved notebook into the contents of its slides. web/slides.js fits them to the screen."""

import ast
import math
import re
from dataclasses import dataclass, field
from html import escape
from typing import Any

from bs4 import BeautifulSoup
from bs4.element import NavigableString, Tag
from nbconvert.filters import markdown2html, strip_ansi
from pygments import highlight
from pygments.formatters import HtmlFormatter
from pygments.lexers import PythonLexer

CODE_LINES = 26  # what a slide holds at the smallest type
LINES_BESIDE_FIGURE = 7
# A question keeps a slide of its own, so that the class can think before the result appears.
ASKS = re.compile(r"\?|<details|\b(predict|guess|before you|on paper)", re.IGNORECASE)
DRAWS = re.compile(r"\b(dl\.(show|live|Picture|Plot|Scene|histogram_plot)|plt)\b")


@dataclass
class Slide:
    """One slide. A figure is a data URL; ``hidden_code`` is shown on request."""

    cell: int
    html: str = ""
    heading: str = ""
    anchor: str = ""
    figure: str = ""
    alt: str = ""
    hidden_code: str = ""
    reminder: bool = False  # the figure is the previous slide's, and stays only if there is room
    lead_in: bool = False  # prose that may share the next slide, if there is room


@dataclass
class Section:
    """The slides under one heading."""

    title: str
    slides: list[Slide] = field(default_factory=list)


def page_ranges(lines: list[str]) -> list[tuple[int, int]]:
    """Cut lines into slides: between definitions if possible, else at a shallow and central line."""

    def cost(cut: int) -> float:
        depth = len(lines[cut]) - len(lines[cut].lstrip())
        after_gap = not lines[cut - 1].strip()
        if not lines[cut].strip() or lines[cut - 1].lstrip().startswith(("#", "@")):
            return math.inf
        if after_gap and depth == 0:
            return 0
        return 6 + depth + (0 if after_gap else 4) + 20 * lines[cut - 1].endswith((":", ",", "(", "["))

    # best[stop] is the cheapest way to lay out lines[:stop]; the square favors slides of equal length.
    best: list[tuple[float, list[tuple[int, int]]]] = [(0, [])]
    for stop in range(1, len(lines) + 1):
        price = 12 + (min(cost(stop), 1000) if stop < len(lines) else 0)
        best.append(
            min(
                (best[start][0] + price + (stop - start) ** 2 / 100, [*best[start][1], (start, stop)])
                for start in range(max(0, stop - CODE_LINES), stop)
            )
        )
    return best[-1][1]


def blocks(text: str, *, code: bool = True) -> list[str]:
    """Return code or printed text as HTML, one piece for each slide."""
    text = text.strip("\n")
    # Highlighted whole, so that a cut inside a string does not spoil the colors.
    marked = highlight(text, PythonLexer(), HtmlFormatter(nowrap=True)) if code else escape(text)
    lines, kind = marked.split("\n"), "code" if code else "printed"
    pieces = ["\n".join(lines[start:stop]).rstrip() for start, stop in page_ranges(text.split("\n"))]
    return [f'<pre class="{kind}">{piece}</pre>' for piece in pieces if piece]


def plain_loops(source: str) -> str:
    """Return the functions of a figure's cell that spell out an algorithm: they loop and do not draw."""
    functions = [
        ast.get_source_segment(source, node) or ""
        for node in ast.parse(source).body
        if isinstance(node, ast.FunctionDef)
        and any(isinstance(part, ast.For | ast.While) for part in ast.walk(node))
    ]
    return "\n\n\n".join(function for function in functions if not DRAWS.search(function))


def output_slides(number: int, output: Any) -> list[Slide]:
    """Return one saved output in its richest form."""
    data = output.get("data", {})
    for kind in ("image/png", "image/jpeg"):
        if kind in data:
            alt = data.get("text/plain", "").strip("<>")
            return [Slide(number, figure=f"data:{kind};base64,{data[kind].strip()}", alt=alt)]
    if listing := re.fullmatch(r"```python\n(.*)\n```", data.get("text/markdown", ""), re.DOTALL):
        pieces = blocks(listing[1])
    elif "text/markdown" in data or "text/html" in data:
        pieces = [data.get("text/html") or markdown2html(data["text/markdown"])]
    else:
        text = output.get("text") or data.get("text/plain") or "\n".join(output.get("traceback", []))
        pieces = blocks(strip_ansi(text), code=False)
    return [Slide(number, piece) for piece in pieces]


def can_share(first: Slide, second: Slide) -> bool:
    """Say whether two parts of a code cell fit on one slide. A figure shares only with printed lines."""
    html = first.html + second.html
    lines = html.count("\n") + html.count("<pre")
    if second.figure:
        return not first.figure and 'class="code"' not in html and lines <= LINES_BESIDE_FIGURE
    return not first.figure and lines <= CODE_LINES - 3  # the margins between blocks take some room


def code_slides(number: int, cell: Any) -> list[Slide]:
    """Return a code cell's slides. Code that only draws a figure or lists a function makes way for it."""
    outputs = [slide for output in cell.outputs for slide in output_slides(number, output)]
    if "show-code" in cell.metadata.get("tags", []):
        shown = cell.source
    elif any(slide.figure for slide in outputs):
        shown = plain_loops(cell.source)
    else:
        shown = re.sub(r"^dl\.source\([^()]*\)\s*\Z", "", cell.source, flags=re.MULTILINE)

    slides: list[Slide] = []
    for slide in [*(Slide(number, piece) for piece in blocks(shown)), *outputs]:
        if slide.figure:
            slide.hidden_code = "".join(blocks(cell.source))
        if slides and can_share(slides[-1], slide):
            slide.html = slides.pop().html + slide.html
        slides.append(slide)
    return slides


def prose_slides(number: int, cell: Any) -> list[Slide]:
    """Return a markdown cell's slides: one, and another at each heading inside it."""
    page = BeautifulSoup(markdown2html(cell.source), "html.parser")
    for anchor in page.select("a.anchor-link"):
        anchor.decompose()
    slides = [Slide(number)]
    for block in page.children:
        if isinstance(block, Tag) and re.fullmatch(r"h\d", block.name):
            slides.append(Slide(number, heading=block.decode_contents(), anchor=str(block.get("id", ""))))
        elif isinstance(block, Tag):
            slides[-1].html += block.decode()
        elif isinstance(block, NavigableString):
            slides[-1].html += block.output_ready()
    return [slide for slide in slides if slide.heading or slide.html.strip()]


def sections(notebook: Any) -> list[Section]:
    """Return a notebook's slides, grouped at headings and at cells of type "slide". Cells count from 1."""
    found: list[Section] = []
    for number, cell in enumerate(notebook.cells, 1):
        kind = cell.metadata.get("slideshow", {}).get("slide_type")
        if kind in ("skip", "notes") or cell.cell_type == "raw":
            continue
        is_code = cell.cell_type == "code"
        for index, slide in enumerate(code_slides(number, cell) if is_code else prose_slides(number, cell)):
            if slide.heading or not found or (kind == "slide" and index == 0):
                found.append(Section(slide.heading or (found[-1].title if found else ""), [slide]))
                continue
            before = found[-1].slides[-1]
            if is_code and notebook.cells[before.cell - 1].cell_type == "markdown":
                before.lead_in = before.cell > 1 and not ASKS.search(before.html)
            elif not is_code and before.figure and not before.reminder and "<details" not in slide.html:
                # Prose after a figure nearly always discusses it.
                slide.figure, slide.alt, slide.reminder = before.figure, before.alt, True
            found[-1].slides.append(slide)
    return found
