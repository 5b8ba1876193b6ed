"""From a key press to the new picture, decoded in the page: lesson 03's panel against ``interact``."""

import itertools
import tempfile
from argparse import Namespace
from collections.abc import Iterator
from pathlib import Path

import nbformat
from playwright.sync_api import Locator

from dip_lab.core.timing import Timing
from tools.browser import chromium_page, find_chromium, jupyter_lab, run_notebook
from tools.lessons import lesson_paths, read

from . import baseline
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


def press(box: Locator, parts: str, key: str) -> float:
    """Step the contrast, which changes both pictures (the exposure would not), and return the seconds."""
    handle = box.locator(".noUi-handle").nth(1)
    box.scroll_into_view_if_needed()
    handle.focus()
    box.page.wait_for_timeout(200)  # let the scrolling and the last update die down
    box.evaluate(STOPWATCH, parts)
    box.page.wait_for_timeout(300)  # and the stopwatch's own copying of the old pictures
    box.page.keyboard.press(key)
    return float(box.page.evaluate("window.lap"))


def run(options: Namespace) -> Iterator[str]:
    """Yield the section's blocks of Markdown."""
    if not find_chromium():
        raise SystemExit("The browser section needs Chromium on the PATH, or its path in DIP_LAB_CHROMIUM.")
    presses = 2 * options.repeats + 1
    keys = itertools.cycle(["ArrowRight"] * 25 + ["ArrowLeft"] * 25)
    seconds: dict[str, list[float]] = {name: [] for name in RIVALS}
    with tempfile.TemporaryDirectory() as folder:
        write_notebook(Path(folder, "race.ipynb"))
        with jupyter_lab(Path(folder)) as url, chromium_page() as page:
            run_notebook(page, url.format("race.ipynb"))
            for box, _ in RIVALS.values():
                page.locator(f"{box} img[src]").first.wait_for(state="attached", timeout=120_000)
            for key in itertools.islice(keys, WARM_UP + presses):
                for name, (box, parts) in RIVALS.items():
                    seconds[name].append(press(page.locator(box), parts, key))
            browser = page.context.browser
            version = browser.version if browser else ""
    timings = {name: Timing(tuple(turns[WARM_UP:])) for name, turns in seconds.items()}
    ours, theirs = (timing.median for timing in timings.values())
    yield "## From key press to picture"
    yield (
        f"Lesson 03's panel and a matplotlib figure of the same content, in one JupyterLab page in headless "
        f"Chromium {version}. Each gets {presses} presses on its contrast slider, in turn. The clock stops "
        "when every picture and plot has been replaced and the pictures are decoded."
    )
    verdicts = [figure(theirs / ours), at_least(theirs / ours, GOAL)], ["", ""]
    yield table(
        ["Panel", "Median, ms", "Least", "Greatest", "Ratio", "Goal"],
        (
            [name, ms(timing.median), ms(min(timing.seconds)), ms(max(timing.seconds)), *verdict]
            for (name, timing), verdict in zip(timings.items(), verdicts, strict=True)
        ),
    )
