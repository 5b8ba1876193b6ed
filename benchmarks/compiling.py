"""Print the seconds that Numba spends on one lesson. ``startup`` runs this with an empty cache."""

import sys
import tempfile
from pathlib import Path

import nbformat
from numba.core import event

from tools.lessons import extremes, moved, panels_of, read


def seconds_compiling(lesson: Path) -> float:
    """Run all of a lesson's cells, move its controls to their ends, and add up the compiler's time."""
    notebook, spent = read(lesson), [0.0]
    # panels_of stops at the last panel, so an empty one at the end makes it run every cell.
    notebook.cells.append(nbformat.v4.new_code_cell("dl.live(lambda image: image, [[0]])"))
    with tempfile.TemporaryDirectory() as folder, event.install_timer("numba:compile", spent.append):
        nbformat.write(notebook, Path(folder, lesson.name))
        for panel in panels_of(Path(folder, lesson.name)):
            for control in panel.controls.values():
                for trait, value in extremes(control):
                    with moved(control, trait, value):
                        if panel.error is not None:
                            raise panel.error
    return sum(spent)


if __name__ == "__main__":
    print(seconds_compiling(Path(sys.argv[1])))
