"""From a key press to the new picture, decoded in the page: lesson 03's panel against ``interact``."""

import itertools
import tempfile
import time
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

import nbformat
from playwright.sync_api import Page

from dip_lab.core.timing import Timing
from tools.browser import jupyter_lab, run_notebook
from tools.lessons import lesson_paths, read

from . import baseline
from .devtools import UnwatchedPage, unwatched_page
from .report import at_least, figure, ms, table

GOAL, WARM_UP = 6, 2
INTERACT = """
from ipywidgets import interact

@interact(exposure=(-120, 120, 5), contrast=(0.05, 2.0, 0.05))
def update(exposure=0, contrast=0.4):
    draw(exposure, contrast)
    plt.show()
"""
# For each rival: its box in the page, and the parts that must all be new before the clock stops.
RIVALS = {
    "`dl.live`": (".dl-panel", ".dl-row:not(.dl-plots) img, .dl-plots .dl-drawing"),
    "`interact` with matplotlib": (".widget-interact", "img"),
}
# The page keeps the time, so the messages that drive the browser are not counted.
STOPWATCH = """(box, selector) => {
    const parts = () => [...box.querySelectorAll(selector)];
    const content = part => part.src ?? part.innerHTML;
    const pixels = () => parts().filter(part => part.src).map(image => {
        const canvas = new OffscreenCanvas(image.naturalWidth, image.naturalHeight).getContext("2d");
        canvas.drawImage(image, 0, 0);
        return canvas.getImageData(0, 0, image.naturalWidth, image.naturalHeight).data;
    });
    const [before, oldPixels] = [parts().map(content), pixels()];
    let pressed;
    addEventListener("keydown", event => pressed = event.timeStamp, {capture: true, once: true});
    window.lap = new Promise((resolve, reject) => {
        setTimeout(() => reject(new Error("No new picture came within a minute.")), 60000);
        new MutationObserver(async (_, observer) => {
            const now = parts();
            if (now.length != before.length || now.some((part, i) => content(part) == before[i])) return;
            observer.disconnect();
            await Promise.all(now.map(part => part.decode?.()));
            const seconds = (performance.now() - pressed) / 1000;
            const changed = pixels().map((data, i) => data.some((value, j) => value != oldPixels[i][j]));
            if (changed.length && changed.every(Boolean)) resolve(seconds);
            else reject(new Error("The key press left a picture as it was."));
        }).observe(box, {subtree: true, childList: true, attributes: true});
    });
}"""


def write_notebook(path: Path) -> None:
    """Write lesson 03 as far as its panel, followed by the same content under ``interact``."""
    notebook = read(lesson_paths("03")[0])
    end = next(i for i, cell in enumerate(notebook.cells) if "dl.live(" in cell.source) + 1
    code = Path(baseline.__file__).read_text(encoding="utf-8") + INTERACT
    notebook.cells[end:] = [nbformat.v4.new_code_cell(code)]
    nbformat.write(notebook, path)


def run_both(page: Page, url: str) -> None:
    """Run the notebook, and wait until both rivals show a picture."""
    run_notebook(page, url)
    for box, _ in RIVALS.values():
        page.locator(f"{box} img[src]").first.wait_for(state="attached", timeout=120_000)


def press(page: UnwatchedPage, box: str, parts: str, key: str) -> float:
    """Step the contrast, which changes both pictures (the exposure would not), and return the seconds."""
    element = f"document.querySelector({box!r})"
    for step in (
        f"{element}.scrollIntoView({{block: 'center'}})",
        f"{element}.querySelectorAll('.noUi-handle')[1].focus()",
        f"({STOPWATCH})({element}, {parts!r})",
    ):
        page.evaluate(step)
        time.sleep(0.3)  # let the scrolling, or the stopwatch's copying of the old pictures, die down
    page.press(key)
    return float(page.evaluate("window.lap"))


def run(options: Namespace) -> Iterator[str]:
    """Yield the section's blocks of Markdown."""
    presses = 4 * options.repeats + 1
    keys = itertools.cycle(["ArrowRight"] * 25 + ["ArrowLeft"] * 25)
    seconds: dict[str, list[float]] = {name: [] for name in RIVALS}
    with tempfile.TemporaryDirectory() as folder:
        write_notebook(Path(folder, "race.ipynb"))
        with (
            jupyter_lab(Path(folder)) as url,
            unwatched_page(lambda page: run_both(page, url.format("race.ipynb"))) as page,
        ):
            for key in itertools.islice(keys, WARM_UP + presses):
                for name, (box, parts) in RIVALS.items():
                    seconds[name].append(press(page, box, parts, key))
            version = page.call("Browser.getVersion")["product"].split("/")[1]
    timings = {name: Timing(tuple(turns[WARM_UP:])) for name, turns in seconds.items()}
    ours, theirs = (timing.median for timing in timings.values())
    yield "## From key press to picture"
    yield (
        f"Lesson 03's panel and a matplotlib figure of the same content, in one JupyterLab page in headless "
        f"Chromium {version}. Each gets {presses} presses on its contrast slider, in turn. The clock stops "
        "when every picture and plot has been replaced and the pictures are decoded. The page keeps the "
        "time itself, with no test driver recording its traffic."
    )
    verdicts = [figure(theirs / ours), at_least(theirs / ours, GOAL)], ["", ""]
    yield table(
        ["Panel", "Median, ms", "Least", "Greatest", "Ratio", "Goal"],
        (
            [name, ms(timing.median), ms(min(timing.seconds)), ms(max(timing.seconds)), *verdict]
            for (name, timing), verdict in zip(timings.items(), verdicts, strict=True)
        ),
    )
