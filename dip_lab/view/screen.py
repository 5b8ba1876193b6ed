"""The widgets that show a scene. They are made once and refilled, so nothing flickers."""

from html import escape

import ipywidgets as widgets

from .encoding import quick_png
from .picture import Picture
from .scene import Tile
from .svg import overlay_html, plot_html

WIDTH = 840  # of a notebook's output on a laptop, in pixels; tiles scale to the real width
PLOT_HEIGHT, HEADING = 185, 38


class TileView:
    """A heading above a picture, with a drawing that lies over it or takes its place."""

    def __init__(self, width: str) -> None:
        self.heading = widgets.HTML(_dom_classes=["dl-heading"])
        self.drawing = widgets.HTML(_dom_classes=["dl-drawing"])
        self.image = widgets.Image(format="png")
        self.box = widgets.Box([self.heading, self.image, self.drawing], layout={"width": width})

    def fill(self, tile: Tile, width: int, height: int) -> None:
        """Show a tile. Only what differs from the last one is sent to the browser."""
        heading, classes = escape(tile.title), ["dl-tile"]
        if isinstance(tile, Picture):
            self.image.value = quick_png(tile._screen_pixels())
            self.drawing.value = overlay_html(tile)
            heading += f" <small>({tile.caption})</small>" if tile.caption else ""
            if 1.5 * tile.image.shape[0] <= height or 1.5 * tile.image.shape[1] <= width:
                classes.append("dl-sharp")
        else:
            legend = any(series.label for series in tile._series)
            self.drawing.value = plot_html(tile, width, height - 18 * legend)
        self.image.layout.display = None if isinstance(tile, Picture) else "none"
        self.heading.value, self.box._dom_classes = heading, classes


class Screen:
    """Rows of tile views. A row's height depends only on the kinds of tile in the scene."""

    def __init__(self) -> None:
        self.box = widgets.VBox()
        self._views: list[tuple[TileView, int, int]] = []
        self._layout: list[tuple[int, bool]] = []

    def fill(self, rows: list[list[Tile]]) -> None:
        """Show the tiles, in new widgets only if their arrangement has changed."""
        layout = [(len(row), any(isinstance(tile, Picture) for tile in row)) for row in rows]
        if layout != self._layout:
            self._build(layout)
        for (view, width, height), tile in zip(
            self._views, (tile for row in rows for tile in row), strict=True
        ):
            view.fill(tile, width, height)

    def _build(self, layout: list[tuple[int, bool]]) -> None:
        self._layout, self._views, boxes = layout, [], []
        picture_rows = sum(pictures for _, pictures in layout)
        tallest = 400 if len(layout) == 1 else 300 if picture_rows == 1 else 230
        for count, pictures in layout:
            share = layout[0][0] if pictures else count
            width = WIDTH // share
            height = min(width, tallest) if pictures else PLOT_HEIGHT if len(layout) > 1 else 280
            views = [TileView(f"{100 / share:.2f}%") for _ in range(count)]
            self._views += [(view, width, height) for view in views]
            boxes.append(
                widgets.HBox(
                    [view.box for view in views],
                    layout={"height": f"{height + (HEADING if pictures else 20)}px"},
                    _dom_classes=["dl-row"] if pictures else ["dl-row", "dl-plots"],
                )
            )
        self.box.children = boxes
