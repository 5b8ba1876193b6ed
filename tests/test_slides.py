"""The slides of every lesson in Chromium, and made-up lessons that each check must catch."""

import base64
import io
import re

import pytest
from built_pages import (
    CONTENT_FAULTS,
    broken_links,
    figure_count,
    needs_chromium,
    needs_npm,
    offline_page,
    write_notebook,
)
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook, new_output
from PIL import Image

from tools import slides
from tools.deck import CODE_LINES, page_ranges, sections
from tools.lessons import lesson_paths, read

# Measured from what is drawn, with every answer open, and not from what slides.js believes.
LAYOUT_FAULTS = """() => {
    const faults = new Set();
    for (const slide of document.querySelectorAll("section")) slide.style.display = "block";
    for (const answer of document.querySelectorAll(".body details")) answer.open = true;
    for (const slide of Reveal.getSlides()) {
        const say = fault => faults.add(`cell ${slide.dataset.cell}: ${fault}`);
        const corner = slide.getBoundingClientRect(), range = document.createRange();
        const inside = ({left, top, right, bottom, width}) => !width || (
            left >= corner.left && right <= corner.left + 1250 &&
            top >= corner.top && bottom <= corner.top + 692);
        for (const part of slide.querySelectorAll("img, table, .body pre, mjx-container > svg"))
            if (!inside(part.getBoundingClientRect())) say("overflows");
        const texts = document.createTreeWalker(slide, NodeFilter.SHOW_TEXT);
        while (texts.nextNode()) {
            const parent = texts.currentNode.parentElement;
            if (parent.closest(".source, mjx-container, sub, sup")) continue;
            if (!texts.currentNode.data.trim()) continue;
            range.selectNode(texts.currentNode);
            if (!inside(range.getBoundingClientRect())) say("overflows");
            const floor = parent.closest("pre, table") ? 20 : 24;
            if (parseFloat(getComputedStyle(parent).fontSize) < floor) say("small type");
        }
        for (const image of slide.querySelectorAll(".figure")) {
            const {width, height} = image.getBoundingClientRect();
            if (Math.min(width / image.naturalWidth, height / image.naturalHeight) < 0.6) say("small figure");
        }
    }
    return [...faults];
}"""


def open_deck(page, path):
    page.goto(path.as_uri())
    page.wait_for_selector(".reveal.ready", timeout=120_000)


def deck_faults(page):
    return page.evaluate(CONTENT_FAULTS, ".slides") + page.evaluate(LAYOUT_FAULTS)


def figure_cell(source="dl.show(f)", size=(960, 400), printed="agree: True\n", **metadata):
    Image.new("L", size).save(file := io.BytesIO(), "png")
    data = {"image/png": base64.b64encode(file.getvalue()).decode(), "text/plain": "<Figure: black>"}
    outputs = [new_output("stream", text=printed), new_output("display_data", data)]
    return new_code_cell(source, outputs=outputs, metadata=metadata)


def listing_cell(code):
    output = new_output("execute_result", {"text/markdown": f"```python\n{code}\n```"})
    return new_code_cell('dl.source("f")', outputs=[output])


def slides_of(*cells):
    return [slide for section in sections(new_notebook(cells=list(cells))) for slide in section.slides]


def function(name, lines):
    return "\n".join([f"def {name}():", *(f"    step_{line} = {line}" for line in range(1, lines))])


def test_a_figure_hides_its_code_and_keeps_its_printed_lines():
    (slide,) = slides_of(figure_cell())
    assert slide.figure and "agree: True" in slide.html
    assert "show" in slide.hidden_code and "show" not in slide.html


def test_code_is_shown_where_it_is_the_point():
    loop = "def by_loops(f):\n    for x in f:\n        pass\n\n\ndl.show(by_loops(f))"
    code, figure = slides_of(figure_cell(loop))
    assert "by_loops" in code.html and "show" not in code.html and figure.figure
    assert "show" in slides_of(figure_cell(tags=["show-code"]))[0].html
    (both,) = slides_of(new_code_cell("total", outputs=[new_output("stream", text="1 < 2")]))
    assert "total" in both.html and "1 &lt; 2" in both.html
    assert slides_of(new_code_cell("import os", metadata={"slideshow": {"slide_type": "skip"}})) == []


def test_a_question_never_shares_a_slide_with_its_result():
    cells = ["# Title", figure_cell(), "Here it is.", figure_cell(), "Which is darker?", figure_cell()]
    found = slides_of(*(new_markdown_cell(cell) if isinstance(cell, str) else cell for cell in cells))
    assert [slide.cell for slide in found if slide.lead_in] == [3]


def test_a_heading_inside_a_cell_starts_a_section():
    cells = [
        new_markdown_cell("## One\n\n$a < b$\n\n## Two\n\nLook."),
        figure_cell(),
        new_markdown_cell("So."),
    ]
    one, two = sections(new_notebook(cells=cells))
    assert (one.title, one.slides[0].html.strip()) == ("One", "<p>$a &lt; b$</p>")
    assert (two.title, [slide.reminder for slide in two.slides]) == ("Two", [False, False, True])


def test_a_long_listing_is_highlighted_and_cut_between_functions():
    first, second = slides_of(listing_cell(f"{function('f', 20)}\n\n\n{function('g', 9)}"))
    assert [slide.html.count("\n") + 1 for slide in (first, second)] == [20, 9]
    assert second.html.startswith('<pre class="code"><span class="k">def</span>')


@pytest.mark.parametrize("length", [1, CODE_LINES, CODE_LINES + 1, 100])
@pytest.mark.parametrize("line", ["x = 1", "", "# why"])
def test_cutting_loses_no_line(length, line):
    ranges = page_ranges([line] * length)
    assert [index for start, stop in ranges for index in range(start, stop)] == list(range(length))
    assert max(stop - start for start, stop in ranges) <= CODE_LINES


@needs_npm
@needs_chromium
class TestLessons:
    @pytest.fixture(scope="class")
    @staticmethod
    def built(tmp_path_factory):
        folder = tmp_path_factory.mktemp("slides").resolve()
        problems = slides.build(folder / "built")
        return (folder / "built").rename(folder / "moved"), problems

    @pytest.fixture(scope="class")
    @staticmethod
    def browser(built):
        with offline_page(built[0]) as opened:
            yield opened

    def test_links_lead_somewhere(self, built):
        folder, problems = built
        assert problems + broken_links(folder) == []
        listed = re.findall(r'<a href="(\w+)\.html"', (folder / "index.html").read_text(encoding="utf-8"))
        assert listed == [path.stem for path in lesson_paths()]

    @pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)
    def test_is_whole_and_fits_the_screen_offline(self, built, browser, path):
        page, faults = browser
        faults.clear()
        open_deck(page, built[0] / f"{path.stem}.html")
        assert deck_faults(page) + faults == []
        assert page.locator(".figure:not(.reminder)").count() == figure_count(read(path))
        displayed = sum(cell.source.count("$$") for cell in read(path).cells) // 2
        assert page.locator('mjx-container[display="true"] > svg').count() == displayed


PARAGRAPHS = [f"Paragraph {number}. " + "Some more words. " * 20 for number in range(9)]
BAD = [
    ("word " * 600, "cell 1: overflows"),
    ("$$" + "x + " * 60 + "x$$", "cell 2: overflows"),
    (f"<details>\n\n{'word ' * 600}\n\n</details>", "cell 3: overflows"),
    ('<span style="font-size: 15px">fine print</span>', "cell 4: small type"),
    (figure_cell(size=(960, 1400)), "cell 5: small figure"),
    ("$\\nosuch$", "formula: Undefined control sequence \\nosuch"),
    ("$x^2", "not typeset: $x^2"),
    ("![gone](missing.png)", "picture: missing.png"),
]


@needs_npm
@needs_chromium
class TestMadeUpLessons:
    @pytest.fixture(scope="class")
    @staticmethod
    def built(tmp_path_factory):
        root = tmp_path_factory.mktemp("course").resolve()
        write_notebook(root / "notebooks/19_bad.ipynb", *(cell for cell, _ in BAD))
        for kind in ("exercises", "solutions"):
            write_notebook(root / f"notebooks/{kind}/sheet.ipynb", f"# {kind}")
        links = (
            "[a](exercises/sheet.ipynb) [b](solutions/sheet.ipynb) [c](21_long.ipynb#The-end) [d](#Nowhere)"
        )
        write_notebook(root / "notebooks/20_links.ipynb", "# Links", links)
        write_notebook(
            root / "notebooks/21_long.ipynb",
            "# Long\n\n<details><summary>Answer</summary>\n\nYes.\n\n</details>",
            "\n\n".join(PARAGRAPHS),
            listing_cell("\n".join(["x" * 110] * 2 * CODE_LINES)),
            figure_cell(printed="line\n" * 20),
            "## The end",
        )
        return root / "slides", slides.build(root / "slides", root)

    @pytest.fixture(scope="class")
    @staticmethod
    def browser(built):
        with offline_page(built[0]) as opened:
            yield opened

    def test_each_fault_is_caught(self, built, browser):
        open_deck(browser[0], built[0] / "19_bad.html")
        assert sorted(deck_faults(browser[0])) == sorted(fault for _, fault in BAD)

    def test_a_request_for_a_file_outside_the_folder_is_caught(self, built, browser):
        page, faults = browser
        (outside := built[0].parent / "outside.html").write_text("")
        page.goto(outside.as_uri())
        assert faults[-1] == f"outside: {outside.as_uri()}"

    def test_sheets_are_copied_and_solutions_are_not(self, built):
        folder, problems = built
        assert [path.parent.name for path in folder.rglob("*.ipynb")] == ["exercises"]
        assert [problem.split()[4] for problem in problems] == ["missing.png", "solutions/sheet.ipynb"]
        broken = [line.split()[1] for line in broken_links(folder)]
        assert broken == ["missing.png", "#/Nowhere", "solutions/sheet.ipynb"]

    def test_long_cells_are_split_with_nothing_lost(self, built, browser):
        open_deck(page := browser[0], built[0] / "21_long.html")
        assert page.locator('[data-cell="2"] p').all_text_contents() == [text.strip() for text in PARAGRAPHS]
        assert deck_faults(page) == []

    def test_keys_and_links(self, built, browser):
        open_deck(page := browser[0], built[0] / "21_long.html")
        assert not page.locator("details p").is_visible()
        page.keyboard.press("a")
        assert page.locator("details p").is_visible()
        for number in range(1, page.evaluate("Reveal.getTotalSlides()")):
            page.keyboard.press("ArrowRight")
            assert page.evaluate("Reveal.getSlidePastCount()") == number

        page.keyboard.press("ArrowLeft")
        page.locator(".source > summary").click()
        assert page.locator(".source pre").is_visible()

        open_deck(page, built[0] / "20_links.html")
        page.keyboard.press("ArrowRight")
        page.get_by_role("link", name="c", exact=True).click()
        page.wait_for_selector(".ready section[data-cell].present #The-end")
