"""The viewer in real JupyterLab and Notebook 7, in the dark theme, against the arrays that it shows."""

import ast
import base64
import functools
import re

import nbformat
import numpy as np
import pytest
from playwright.sync_api import expect

import dip_lab as dl
from tools.browser import CANVAS_AS_PNG, chromium_page, find_chromium, jupyter_lab, run_notebook

pytestmark = pytest.mark.skipif(not find_chromium(), reason="no Chromium on the PATH or in DIP_LAB_CHROMIUM")

PATIENCE = 30_000
ARRAYS = """
import numpy as np
random = np.random.default_rng(0)
gray = random.integers(0, 256, (40, 60), np.uint8)
deep = random.integers(0, 65536, (40, 60), np.uint16)
signed = random.normal(0, 1e-3, (40, 60))
color = random.integers(0, 256, (40, 60, 3), np.uint8)
"""
exec(ARRAYS, arrays := {})
GRAY = arrays["gray"]
LOOKING = """
import dip_lab as dl
def look(image, by=1):
    print("<i>by</i>", by)
    others = deep, signed, dl.Picture(color, "<b>color</b>")
    return dl.Scene(image, image // by, *others, dl.histogram_plot(image // by), columns=4)
dl.live(look, gray, by=(1, 3))
"""
TABLES = """
def tint(image, by=1):
    return dl.Scene(image, (image // [by, 2, 3]).astype(np.uint8), dl.Picture(image / -7.0))
dl.live(tint, color, by=(1, 3))
"""
HANDLING = """
def handle(image, **values):
    table = dl.Picture(np.ones((100, 10))).axes("a", "b", (0, 90), (-50, 49), y_up=True, square=True)
    plots = [dl.Plot("", "x", "y", x_limits=(0, 20), y_limits=(0, 10)) for _ in range(3)]
    return dl.Scene(image, image, image, image, table, *plots, columns=4, note=values)
spans = {"x_limits": (0, 20), "y_limits": (0, 10)}
dl.live(
    handle, gray, at=dl.Point(9, 9, window=5, scan=30), box=dl.Box(10, 10, 20, 20, on=1),
    peaks=dl.Points([], add=True, on=2), cell=dl.Point(0, 0, on=3, hover=True),
    level=dl.Level(5, limits=(0, 20)), curve=dl.Curve([(5, 5), (15, 5)], **spans, on=5),
    density=dl.Curve([(x, 0) for x in range(0, 21, 5)], **spans, draw=True, on=6),
)
"""


@pytest.fixture(scope="module")
def served(tmp_path_factory):
    folder = tmp_path_factory.mktemp("viewer")
    kernel = {"kernelspec": {"name": "python3", "display_name": "Python 3"}}
    cells = [nbformat.v4.new_code_cell(code) for code in (ARRAYS + LOOKING, TABLES, HANDLING)]
    for name in "lab", "notebook":
        nbformat.write(nbformat.v4.new_notebook(cells=cells, metadata=kernel), folder / f"{name}.ipynb")
    with jupyter_lab(folder, dark=True) as url, chromium_page() as page:
        yield url, page.context.browser


@pytest.fixture(scope="module")
def page_of(served):
    url, browser = served
    errors = []

    @functools.cache
    def opened(name):
        page = browser.new_page(viewport={"width": 1280, "height": 2600}, has_touch=True)
        page.on("pageerror", lambda error: "blob:" in (error.stack or "") and errors.append(error))
        address = url if name == "lab" else url.replace("lab/tree", "notebooks")
        run_notebook(page, address.format(f"{name}.ipynb"))
        expect(page.locator(".dl-viewer")).to_have_count(3, timeout=PATIENCE)
        return page

    yield opened
    assert not errors


@pytest.fixture
def page(page_of, request):
    return page_of(getattr(request, "param", "lab"))


in_both = pytest.mark.parametrize("page", ["lab", "notebook"], indirect=True)


@pytest.fixture
def looking(page):
    panel = page.locator(".dl-panel").first
    panel.get_by_role("button", name="Fit").click()
    return panel


@pytest.fixture
def handling(page):
    return page.locator(".dl-panel").last


def spot(element, across, down):
    box = element.bounding_box()
    return box["x"] + across * box["width"], box["y"] + down * box["height"]


def pixel(panel, tile, row, column, shape=GRAY.shape):
    return spot(panel.locator("canvas").nth(tile), (column + 0.5) / shape[1], (row + 0.5) / shape[0])


def drag(page, start, end, steps=3):
    page.mouse.move(*start)
    page.mouse.down()
    page.mouse.move(*end, steps=steps)
    page.mouse.up()


def touch(page, *moments):
    session = page.context.new_cdp_session(page)
    for index, fingers in enumerate([*moments, []]):
        kind = "touchEnd" if not fingers else "touchMove" if index else "touchStart"
        points = [{"x": x, "y": y, "id": finger} for finger, (x, y) in enumerate(fingers)]
        session.send("Input.dispatchTouchEvent", {"type": kind, "touchPoints": points})
    session.detach()


def canvas(panel, tile):
    return dl.load(base64.b64decode(panel.locator("canvas").nth(tile).evaluate(CANVAS_AS_PNG)), gray=False)


def reading(panel):
    """Return the pixel that is being read, after checking its value in all four pictures."""
    places = set()
    texts = panel.locator(".dl-picture .dl-readout").all_inner_texts()
    for text, name in zip(texts, ["gray", "deep", "signed", "color"], strict=True):
        row, column, values = re.fullmatch(r"row (\d+), column (\d+): (.*)", text).groups()
        places.add(place := (int(row), int(column)))
        np.testing.assert_allclose(
            ast.literal_eval(values), arrays[name][place], rtol=1e-5 * (name == "signed")
        )
    [place] = places
    return place


def received(panel, name, value):
    expect(panel.locator(".dl-status")).to_contain_text(f"'{name}': {value}", timeout=PATIENCE)


@pytest.mark.parametrize("scale", [1, 0.7])
def test_the_value_read_is_the_pixels(looking, scale):
    looking.evaluate(f"panel => panel.style.transform = 'scale({scale})'")
    for tile, place in enumerate([(0, 0), (39, 59), (7, 31), (20, 3)]):
        looking.page.mouse.move(*pixel(looking, tile, *place))
        assert reading(looking) == place
    looking.page.mouse.move(*pixel(looking, 0, 10, 20))
    numbers = looking.locator(".dl-magnifier:visible > div").all_inner_texts()
    assert list(map(int, numbers)) == GRAY[8:13, 18:23].ravel().tolist()
    looking.evaluate("panel => panel.style.transform = ''")


@in_both
def test_zoom_and_pan_are_shared_and_outlast_a_slider(looking):
    page, (x, y) = looking.page, pixel(looking, 0, 12, 40)
    page.mouse.move(x, y)
    page.mouse.wheel(0, -100)
    page.keyboard.down("Control")
    for _ in range(6):
        page.mouse.wheel(0, -100)
    page.keyboard.up("Control")
    expect(looking.locator("canvas").nth(3)).not_to_have_js_property("width", 60)
    assert reading(looking) == (12, 40)
    drag(page, (x, y), (x - 70, y + 70))
    assert reading(looking) == (12, 40)
    page.mouse.move(x, y)
    row, column = reading(looking)
    assert row < 12 < 40 < column
    seen, box = canvas(looking, 3), looking.locator("canvas").first.bounding_box()
    top = row - int((y - box["y"]) / box["height"] * seen.shape[0])
    left = column - int((x - box["x"]) / box["width"] * seen.shape[1])
    crop = np.s_[top : top + seen.shape[0], left : left + seen.shape[1]]
    assert 4 < seen.shape[1] < 12
    np.testing.assert_array_equal(seen, arrays["color"][crop])
    for key, by in ("End", 3), ("Home", 1):
        looking.locator(".noUi-handle").press(key)
        expect(looking.locator(".dl-printed")).to_have_text(f"<i>by</i> {by}", timeout=PATIENCE)
        np.testing.assert_array_equal(dl.to_gray(canvas(looking, 0)), GRAY[crop] // by)


def test_a_picture_that_came_as_a_table_has_the_true_values(page):
    panel, color = page.locator(".dl-panel").nth(1), arrays["color"]
    panel.scroll_into_view_if_needed()
    panel.locator(".noUi-handle").press("ArrowRight")
    page.mouse.move(*pixel(panel, 0, 7, 31))
    tinted, negative = panel.locator(".dl-picture .dl-readout").all()[:2]
    expect(tinted).to_contain_text(", ".join(map(str, color[7, 31] // [2, 2, 3])), timeout=PATIENCE)
    np.testing.assert_array_equal(canvas(panel, 0), color // [2, 2, 3])
    read = ast.literal_eval(negative.inner_text().split(": ")[1])
    np.testing.assert_allclose(read, color[7, 31] / -7, rtol=1e-5)


def test_a_level_lights_up_its_pixels(looking):
    looking.page.mouse.move(*spot(looking.locator(".dl-plot .dl-area"), 0.4, 0.5))
    level, count = map(int, re.findall(r"\d+", looking.locator(".dl-plot .dl-readout").inner_text()))
    assert level == pytest.approx(100, abs=2)
    assert count == np.count_nonzero(level == GRAY) > 0
    np.testing.assert_array_equal(np.ptp(canvas(looking, 0), axis=2) > 0, level == GRAY)


@in_both
def test_keys_read_enlarge_and_flip_and_leave_the_notebook_alone(looking):
    page = looking.page
    page.mouse.click(*pixel(looking, 2, 5, 5))
    for key in "ArrowDown", "Shift+ArrowRight", "+", "0", "0":
        page.keyboard.press(key)
    assert reading(looking) == (6, 15)
    page.mouse.move(0, 0)
    page.keyboard.press("e")
    shown = looking.locator(".dl-tile:visible")
    expect(shown.locator("canvas")).not_to_have_css(
        "width", looking.locator("canvas").first.evaluate("c => c.style.width")
    )
    box = shown.locator("canvas").bounding_box()
    page.keyboard.press("f")
    expect(shown.locator(".dl-heading")).to_have_text("<b>color</b>")
    expect(shown.locator("canvas")).to_have_css("height", re.compile(f"^{int(box['height'])}"))
    assert shown.locator("canvas").bounding_box() == box
    page.keyboard.press("Escape")
    expect(shown).to_have_count(5)
    expect(page.get_by_role("dialog")).to_have_count(0)  # 0, 0 would ask to restart the kernel


def test_a_tap_reads_and_a_pinch_zooms(looking):
    x, y = pixel(looking, 1, 20, 30)
    touch(looking.page, [(x, y)])
    assert reading(looking) == (20, 30)
    touch(looking.page, *([(x - apart, y), (x + apart, y)] for apart in (20, 40, 60, 80)))
    assert canvas(looking, 0).shape[1] == pytest.approx(60 / 4, abs=2)


@in_both
def test_a_window_is_dragged_clicked_keyed_touched_and_played(handling):
    page = handling.page
    drag(page, pixel(handling, 0, 10, 10), pixel(handling, 0, 31, 51), steps=30)
    received(handling, "at", (30, 50))
    page.keyboard.press("ArrowUp")
    received(handling, "at", (29, 50))
    page.mouse.click(*pixel(handling, 0, 3, 4))
    received(handling, "at", (3, 4))
    touch(page, *([pixel(handling, 0, row, 4)] for row in (3, 15, 25, 9)))
    received(handling, "at", (9, 4))
    handling.get_by_role("button", name="Play").click()
    received(handling, "at", (39, 30))
    expect(handling.get_by_role("button", name="Play")).to_be_visible()


def test_a_box_is_moved_and_resized(handling):
    drag(handling.page, pixel(handling, 1, 20, 20), pixel(handling, 1, 39, 25))
    received(handling, "box", (20, 15, 20, 20))
    drag(handling.page, pixel(handling, 1, 20, 15), pixel(handling, 1, 10, 25))
    received(handling, "box", (10, 25, 30, 10))


def test_clicks_add_and_remove_points(handling):
    for place in (5, 5), (30, 40), (20, 20), (5, 5):
        handling.page.mouse.click(*pixel(handling, 2, *place))
    received(handling, "peaks", [(30, 40), (20, 20)])
    handling.get_by_role("slider", name="peaks", exact=True).press("Delete")
    received(handling, "peaks", [(20, 20)])


def test_a_point_hovers_over_a_picture_with_axes_until_it_is_held(handling):
    page = handling.page
    page.mouse.move(*pixel(handling, 3, 99 - 80, 7, (100, 10)))
    expect(handling.locator(".dl-readout").nth(3)).to_have_text("row 80, column 7: 1 a = 70; b = 30")
    received(handling, "cell", (80, 7))
    page.mouse.click(*pixel(handling, 3, 99 - 20, 2, (100, 10)))
    page.mouse.move(*pixel(handling, 3, 50, 5, (100, 10)))
    expect(handling.locator(".dl-values")).to_contain_text("cell = (20, 2)")


def test_levels_and_curves_are_dragged_on_plots(handling):
    page, (level, curve, density) = handling.page, handling.locator(".dl-plot .dl-area").all()
    drag(page, spot(level, 0.25, 0.5), spot(level, 0.6, 0.1))
    received(handling, "level", 12)
    page.keyboard.press("ArrowLeft")
    received(handling, "level", 11)
    drag(page, spot(curve, 0.25, 0.5), spot(curve, 0.95, 0.2))
    received(handling, "curve", [(15, 8), (15, 5)])
    page.mouse.move(*spot(density, 0.24, 0.8))
    page.mouse.down()
    page.mouse.move(*spot(density, 0.5, 0.6))
    received(handling, "density", [(0, 0), (5, 2), (10, 4), (15, 0), (20, 0)])
    page.mouse.move(*spot(density, 1, 0.2))
    page.mouse.up()
    received(handling, "density", [(0, 0), (5, 2), (10, 4), (15, 6), (20, 8)])


def test_a_panel_fills_a_slide(looking):
    slide = (
        "(panel, style) => { panel.parentNode.style = style; panel.parentNode.classList.toggle('dl-fill') }"
    )
    looking.evaluate(slide, "position: fixed; width: 1800px; height: 1000px; --dl-font: 24px")
    try:
        expect(looking.locator("canvas").first).to_have_css("width", "444px")
        assert looking.locator(".dl-status").bounding_box()["y"] > looking.bounding_box()["y"] + 900
        assert looking.bounding_box()["height"] == 1000
    finally:
        looking.evaluate(slide, "")
