"""Build reveal.js slides from the saved lessons: ``python run.py slides``."""

import argparse
import hashlib
from base64 import b64decode
from pathlib import Path
from urllib.parse import quote

import jinja2
from bs4 import BeautifulSoup
from pygments.formatters import HtmlFormatter

from .deck import sections
from .lessons import ROOT, read
from .offline import MATHJAX, WEB, bundle, copy, finish, is_for_students, linked_path, start_afresh

PACKAGES = [
    *MATHJAX,
    *(f"reveal.js/{name}" for name in ("dist/reveal.js", "dist/reveal.css", "LICENSE")),
    # With fonts of its own, a slide breaks its lines in the same places on every computer.
    *(f"@fontsource/{font}/LICENSE" for font in ("inconsolata", "source-sans-3")),
    "@fontsource/inconsolata/files/inconsolata-latin-400-normal.woff2",
    *(
        f"@fontsource/source-sans-3/files/source-sans-3-latin-{face}.woff2"
        for face in ("400-normal", "400-italic", "700-normal")
    ),
]
TEMPLATES = jinja2.Environment(
    loader=jinja2.FileSystemLoader(WEB), autoescape=True, undefined=jinja2.StrictUndefined
)


def save_figure(url: str, folder: Path) -> str:
    """Write a data URL to a file named by its content, and return the link to it."""
    kind, _, data = url.removeprefix("data:image/").partition(";base64,")
    name = f"figures/{hashlib.sha256(data.encode()).hexdigest()[:16]}.{kind}"
    (folder / name).write_bytes(b64decode(data))
    return name


def relink(page: BeautifulSoup, lesson: Path, lessons: list[Path], folder: Path) -> list[str]:
    """Point links at other decks, or at copies of their files. Return those that lead nowhere."""
    root, problems = lesson.parent.parent, []
    for tag in page.select(".body a[href], .body img[src]"):
        key = "href" if tag.name == "a" else "src"
        link = str(tag[key])
        if (target := linked_path(link, lesson)) is None:
            if link.startswith("#"):
                tag[key] = f"#/{link[1:]}"
        elif target in lessons:
            tag[key] = f"{target.stem}.html{'#/' * ('#' in link)}{link.partition('#')[2]}"
        elif target.is_file() and is_for_students(target, root):
            name = f"files/{target.relative_to(root).as_posix()}"
            copy(target, folder / name)
            tag[key] = quote(name)
        else:
            problems.append(f"{lesson.name}: the link to {link} leads to no file for students.")
    return problems


def build(folder: Path, root: Path = ROOT) -> list[str]:
    """Write a deck for each lesson under root, and an index. Return what is wrong with them."""
    lessons = sorted((root.resolve() / "notebooks").glob("[0-9][0-9]_*.ipynb"))
    start_afresh(folder)
    (folder / "figures").mkdir()
    bundle(PACKAGES, folder / "static")
    for name in ("slides.css", "slides.js"):
        copy(WEB / name, folder / "static" / name)
    colors = HtmlFormatter(style="xcode").get_token_style_defs(".code")
    (folder / "static" / "code.css").write_text("\n".join(colors), encoding="utf-8")

    problems, titles = [], {}
    for lesson in lessons:
        deck = sections(read(lesson))
        for slide in (slide for section in deck for slide in section.slides if slide.figure):
            slide.figure = save_figure(slide.figure, folder)
        titles[lesson.stem] = (deck and deck[0].title) or lesson.stem
        html = TEMPLATES.get_template("deck.html").render(title=titles[lesson.stem], sections=deck)
        page = BeautifulSoup(html, "html.parser")
        problems += relink(page, lesson, lessons, folder)
        (folder / f"{lesson.stem}.html").write_text(str(page), encoding="utf-8")
    index = TEMPLATES.get_template("decks.html").render(titles=titles)
    (folder / "index.html").write_text(index, encoding="utf-8")
    return problems


def main() -> None:
    argparse.ArgumentParser("python run.py slides", description="Build the slides.").parse_args()
    folder = ROOT / "build" / "slides"
    finish(folder, build(folder))


if __name__ == "__main__":
    main()
