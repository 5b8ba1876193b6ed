"""What every saved lesson must have. nbval checks that its printed results are still true."""

import re
import sys

import nbformat
import pytest

from tools.lessons import lesson_paths, read
from tools.refresh import WIDGET_VIEW

pytestmark = pytest.mark.parametrize("path", lesson_paths(), ids=lambda path: path.stem)


def cells(path, kind):
    return [cell for cell in read(path).cells if cell.cell_type == kind]


def test_is_saved_from_one_clean_run(path):
    nbformat.validate(read(path))
    code = cells(path, "code")
    assert [cell.execution_count for cell in code] == list(range(1, len(code) + 1))
    assert not [out for cell in code for out in cell.outputs if out.get("name") == "stderr" or "ename" in out]
    assert path.stat().st_size < 2_000_000


def test_panels_are_saved_as_pictures(path):
    assert WIDGET_VIEW not in path.read_text(encoding="utf-8")
    assert "widgets" not in read(path).metadata
    panels = [cell.outputs[-1].data for cell in cells(path, "code") if "dl.live(" in cell.source]
    assert panels
    assert all("image/png" in data and "Error" not in data["text/plain"] for data in panels)


def test_has_the_shape_of_a_lesson(path):
    prose = cells(path, "markdown")
    assert prose[0].source.startswith(f"# {path.name[:2]} ")
    assert "minutes" in prose[0].source
    assert len(re.findall(r"^- ", prose[0].source, re.MULTILINE)) == 3
    assert any("<details>" in cell.source for cell in prose)
    assert any("Key points" in cell.source for cell in prose)
    sheet = "capstone.ipynb" if path.stem == "17_cost" else path.name
    assert f"(exercises/{sheet})" in prose[-1].source
    assert any("dl.source(" in cell.source for cell in cells(path, "code"))
    assert all("slideshow" in cell.metadata for cell in read(path).cells)


def test_only_timings_escape_nbval(path):
    for cell in cells(path, "code"):
        tags = set(cell.metadata.get("tags", []))
        assert "NBVAL" not in cell.source
        assert {tag for tag in tags if tag.startswith("nbval")} == (
            {"nbval-ignore-output"} if "timing" in tags else set()
        )


@pytest.mark.parametrize("missing", ["numpy", "dip_lab"])
def test_a_missing_package_says_what_to_install(path, missing, monkeypatch):
    setup = cells(path, "code")[0].source
    exec(setup, {})
    monkeypatch.setitem(sys.modules, missing, None)
    with pytest.raises(ModuleNotFoundError, match="pip install"):
        exec(setup, {})


def test_links_lead_somewhere(path):
    prose = "\n".join(cell.source for cell in cells(path, "markdown"))
    targets = re.findall(r"\]\(([^)#:]+\.(?:ipynb|md))[^)]*\)", prose)
    assert targets
    assert not [target for target in targets if ".." in target], "JupyterLab serves only this folder"
    assert [target for target in targets if not (path.parent / target).is_file()] == []
