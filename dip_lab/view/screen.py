"""The widget that shows a scene. One message carries each update, with only the pixels that changed."""

import json
import re
import threading
from collections.abc import Iterator
from contextlib import contextmanager
from functools import cache
from pathlib import Path
from typing import Any

import anywidget
import traitlets

from ..core.pixels import Image
from .frames import picture_frame, plot_frame, true_values
from .lookups import Source
from .picture import Picture
from .scene import Tile, cells_in

WEB = Path(__file__).with_name("web")
WIDTH = 840  # of a notebook's output on a laptop, in pixels; tiles scale to the real width
PLOT_HEIGHT, HEADING = 185, 38
PLOT_MARGINS = 73, 46
PATIENCE = 0.25  # seconds before the panel says that it is busy


@cache
def script() -> str:
    """Join the viewer's modules in the order of their imports: a widget has no address to import from."""
    modules: dict[str, str] = {}
    imports = re.compile(r'^import [^;]*? from "\./(\w+\.js)";\n', re.MULTILINE)

    def add(name: str) -> None:
        text = (WEB / name).read_text(encoding="utf-8")
        for needed in imports.findall(text):
            add(needed)
        modules.setdefault(name, imports.sub("", text))

    add("viewer.js")
    return "\n".join(modules.values())


def _row_height(row: list[Tile], rows: list[list[Tile]]) -> int:
    """Return a height that depends only on the kinds of tile, so that the panel stands still."""
    with_pictures = [each for each in rows if any(isinstance(tile, Picture) for tile in each)]
    if row not in with_pictures:
        return PLOT_HEIGHT if len(rows) > 1 else 280
    tallest = 400 if len(rows) == 1 else 300 if len(with_pictures) == 1 else 230
    return min(WIDTH // cells_in(row, rows), tallest)


class Screen(anywidget.AnyWidget):
    """The kernel's side of ``web/viewer.js``. The pixels of tile n are the trait ``pixels<n>``.

    If the tile says "table", that trait holds a look-up table instead, for the levels in ``source``.
    """

    _esm = script()
    # As text, since both ends would otherwise search every part of it for buffers and widgets.
    frame: Any = traitlets.Dict().tag(sync=True, to_json=lambda frame, _: json.dumps(frame, allow_nan=False))
    source: Any = traitlets.Bytes().tag(sync=True)
    busy: Any = traitlets.Unicode().tag(sync=True)

    _source: Source | None = None

    def fill(self, rows: list[list[Tile]], image: Image, **rest: Any) -> None:
        """Show the tiles that were made from an image, and the rest of a frame."""
        if self._source is None or self._source.image is not image:
            self._source = Source(image)
        tiles = [tile for row in rows for tile in row]
        layout, described, pixels = [], list[dict[str, Any]](), {}
        for row in rows:
            cells, height = cells_in(row, rows), _row_height(row, rows)
            pictures = any(isinstance(tile, Picture) for tile in row)
            layout.append(
                {
                    "tiles": len(row),
                    "cells": cells,
                    "height": height + (HEADING if pictures else 20),
                    "pictures": pictures,
                }
            )
            for tile in row:
                if isinstance(tile, Picture):
                    values = true_values(tile)
                    table = self._source.table_for(values)
                    pixels[f"pixels{len(described)}"] = (values if table is None else table).tobytes()
                    described.append({**picture_frame(tile, values.dtype.name), "table": table is not None})
                else:
                    legend = 18 * any(series.label for series in tile._series)
                    size = WIDTH / cells - PLOT_MARGINS[0], height - PLOT_MARGINS[1] - legend
                    described.append(plot_frame(tile, *size, tiles))
        if any(tile.get("table") for tile in described):
            pixels["source"] = image.tobytes()
        if new := {name: traitlets.Bytes().tag(sync=True) for name in pixels if not self.has_trait(name)}:
            self.add_traits(**new)
        with self.hold_sync():
            for name, data in pixels.items():
                setattr(self, name, data)
            serial = self.frame.get("serial", 0) + 1  # new pixels alone must also count as a new frame
            self.frame, self.busy = {"serial": serial, "rows": layout, "tiles": described, **rest}, ""

    @contextmanager
    def working(self, expected_seconds: float) -> Iterator[None]:
        """Say that the panel is busy, if a block turns out to be slow. A quick one costs no message."""

        def say() -> None:
            with turn:
                if not timer.finished.is_set():
                    self.busy = self.busy or "Working …"

        turn = threading.Lock()
        timer = threading.Timer(PATIENCE, say)
        if expected_seconds > PATIENCE:
            say()
        timer.start()
        try:
            yield
        finally:
            with turn:
                timer.cancel()
