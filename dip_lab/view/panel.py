"""The live panel: controls that re-run a function on an image."""

import copy
import os
import threading
from base64 import b64encode
from collections.abc import Callable, Iterator
from typing import Any

import ipywidgets as widgets
from numpy.typing import ArrayLike

from ..core.notice import notices_to
from ..core.pixels import Image, as_image
from ..images.files import save
from . import cells
from .calls import Call, fitted_call
from .chooser import Chooser, new_file, remarks, unquoted
from .controls import Direct, Point
from .encoding import compact_png
from .outcomes import result_picture
from .picture import Picture
from .scene import Scene, Tile, titles
from .screen import WEB, Screen
from .sliders import Play, make_controls, settings_text

WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"
MOST_PRINTED, MOST_STILL_LINES = 20_000, 12  # characters sent to the page; lines under the still


def _with_parts(widget: Any) -> Iterator[Any]:
    """Yield a widget with its layout and style, which are widgets too."""
    parts = widget, getattr(widget, "layout", None), getattr(widget, "style", None)
    yield from (part for part in parts if isinstance(part, widgets.Widget))


class Panel:
    """What ``live`` returns. Put it last in a cell to show it.

    Attributes
    ----------
    controls : dict
        ``panel.controls["size"].value = 5`` moves a slider, and likewise any other control.
    picker : widget
        ``panel.picker.value = "coffee"`` picks a sample.
    error : Exception or None
        What the function raised at the present setting.
    printed : str
        What it printed there.
    """

    def __init__(
        self, function: Callable[..., Any], image: ArrayLike, controls: dict[str, Any], *, files: bool = True
    ) -> None:
        self.controls = make_controls(function, controls)
        self.error: Exception | None = None
        self.printed = ""
        self._function, self._files = function, files
        self._lock = threading.RLock()  # JupyterLab may deliver a slider's message while a cell runs
        self._chooser = Chooser(as_image(image).copy(), self._refresh, lambda path: self.save(unquoted(path)))
        self.picker = self._chooser.picker
        self._scene = Scene(None, Picture(self._chooser.preview, "input"))
        self._shape, self._seconds = self._chooser.preview.shape[:2], 0.0
        self._handles: list[dict[str, Any]] = []
        self._answered: Any = None  # the browser's last request, which each frame confirms
        self._borrowed = [
            control
            for name, control in self.controls.items()
            if control is controls[name] and not isinstance(control, Play)
        ]
        self._screen = Screen(_dom_classes=["dl-screen"])
        visible = [control for control in self.controls.values() if isinstance(control, widgets.DOMWidget)]
        style = (WEB / "panel.css").read_text(encoding="utf-8")
        parts = [
            widgets.HTML(f"<style>{style}</style>", layout={"display": "none"}),
            widgets.Box(visible, _dom_classes=["dl-controls"]),
            self._screen,
            self._chooser.box,
        ]
        self._box = widgets.VBox(parts, _dom_classes=["dl-panel"])
        self._closed = False
        self._draw()  # not on the page yet, so a notice of compiling goes to the cell's output
        for control in self.controls.values():
            control.observe(self._moved, "value")
        self._screen.on_msg(self._requested)
        cells.belongs_to_this_cell(self)

    @property
    def image(self) -> Image:
        """A copy of the image on show, reduced if the original is large."""
        return self._chooser.preview.copy()

    @property
    def result(self) -> Any:
        """The array at the present setting. If the function failed, this raises its error."""
        if self.error is not None:
            raise self.error
        return self._scene.result

    def open(self, path: str | os.PathLike[str]) -> None:
        """Switch to the picture in a file."""
        self._chooser.open(path, os.path.basename(path))

    def full_result(self) -> Any:
        """Run the function on the image at its full size."""
        return self._full_call().result

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the full-size result in a new file. Values beyond a pixel type's range are scaled to fit."""
        target = new_file(path)
        self._chooser.say("Working on the full-size image ...")
        call = self._full_call()
        bare = not isinstance(call.outcome, Scene)
        picture = result_picture(call.result, call.image) if bare else Picture(call.result)
        (low, high), scaled = picture._range, picture.caption and picture.image.dtype.kind == "f"
        with remarks() as said:
            save(target, ((picture.image - low) / (high - low)).clip(0, 1) if scaled else picture.image)
        scaling = [f"({picture.caption})"] if scaled else []
        self._chooser.say(" ".join([f"Saved {target.resolve()}", *scaling, *said]))

    def close(self) -> None:
        """Take the panel off the page. Its memory is freed once no variable holds it.

        Running a cell again closes the panels that it made before.
        """
        if self._closed:
            return
        self._closed = True
        self._screen.on_msg(self._requested, remove=True)
        for control in self._borrowed:
            control.unobserve(self._moved, "value")
        ours = [self._box]
        for widget in ours:
            ours += [child for child in getattr(widget, "children", ()) if child not in self._borrowed]
            for part in _with_parts(widget):
                part.close()
        cells.forget(self)

    def _full_call(self) -> Call:
        call = fitted_call(self._function, self._chooser.full, self.controls, self._shape)
        print(call.printed, end="")
        return call

    def _moved(self, change: Any) -> None:
        if not getattr(change["owner"], "_fitting", False):
            self._refresh()

    def _requested(self, widget: Any, request: dict[str, Any], buffers: Any) -> None:
        """Move a handle or step a scan. The browser sends its next request once this one is confirmed."""
        with self._lock:
            self._answered, control = request["id"], self.controls[request["name"]]
            try:
                if "value" in request:
                    control.value = request["value"]
                else:
                    control._advance()
            finally:
                self._screen.frame = {**self._screen.frame, "answered": self._answered}

    def _refresh(self) -> None:
        announce = notices_to(lambda notice: setattr(self._screen, "busy", notice))
        with self._lock, announce:
            self._draw()

    def _draw(self) -> None:
        image = self._chooser.preview
        try:
            with self._screen.working(self._seconds):
                call = fitted_call(self._function, image, self.controls, self._shape)
                self.printed, self._seconds, self.error = call.printed, call.seconds, None
                scene = call.scene
            for name, shape in call.shapes.items():
                self.controls[name]._fit(shape)
            self._show(scene)
            self._shape = image.shape[:2]
        except (Exception, KeyboardInterrupt) as error:
            stopped = isinstance(error, KeyboardInterrupt)
            self.error = (
                error if isinstance(error, Exception) else InterruptedError("The function was stopped.")
            )
            self._show(self._scene)
            if stopped:
                raise

    def _values(self) -> dict[str, Any]:
        return {name: control.value for name, control in self.controls.items()}

    def _note(self, scene: Scene) -> str:
        return scene.note if self.error is None else f"{type(self.error).__name__}: {self.error}"

    def _show(self, scene: Scene) -> None:
        """Send a scene with its handles. After an error they stay, so that they can be dragged back."""
        tiles, handles = [tile for row in scene._rows for tile in row], []
        for name, control in self.controls.items():
            if isinstance(control, Direct):
                try:
                    where = {"tiles": control._places(name, tiles), **control._options(self._values())}
                except (TypeError, ValueError):
                    if self.error is None:
                        raise
                    continue
                kind = next(
                    each.__name__ for each in type(control).__mro__ if each.__module__ == Direct.__module__
                )
                handles.append(
                    {"name": name, "kind": kind, "value": control.value, "color": control._code, **where}
                )
        players = [
            {"name": name, "steps": control._steps(), "ended": control._following() is None}
            for name, control in self.controls.items()
            if isinstance(control, Play | Point) and control._steps()
        ]
        self._screen.fill(
            scene._rows,
            self._chooser.preview,
            handles=handles,
            players=players,
            answered=self._answered,
            note=self._note(scene),
            failed=self.error is not None,
            printed=self.printed[-MOST_PRINTED:],
            remark=self._chooser.remark,
            time=f"{1000 * self._seconds:.1f} ms" * self._files,
            files=self._files,
        )
        self._scene, self._handles = scene, handles

    def _still(self) -> bytes:
        from .drawing import render

        # The function may keep its tiles, so the handles go on copies. These share their images.
        pictures = [tile for row in self._scene._rows for tile in row if isinstance(tile, Picture)]
        shared = {id(picture.image): picture.image for picture in pictures}
        rows = [[copy.deepcopy(tile, dict(shared)) for tile in row] for row in self._scene._rows]
        tiles = [tile for row in rows for tile in row]
        for handle in self._handles:
            for index in handle["tiles"]:
                self.controls[handle["name"]]._mark(tiles[index], self._values())
        settings = settings_text(self.controls)
        lines = [line[:400] for line in self.printed.splitlines()[-MOST_STILL_LINES:]]
        lines += [
            self._note(self._scene),
            f"Live panel{f' at {settings}' if settings else ''}. Run this cell to use it.",
        ]
        return compact_png(render(rows, "\n".join(lines)))

    def __repr__(self) -> str:
        return f"<Live panel: {titles(self._scene._rows) if self.error is None else repr(self.error)}>"

    def _repr_mimebundle_(self, **options: Any) -> Any:
        """Offer the widget to a running notebook, and a still to every other reader."""
        bundle: dict[str, Any] = {"text/plain": repr(self), "image/png": b64encode(self._still()).decode()}
        if self._closed:
            return bundle
        bundle[WIDGET_VIEW] = {"version_major": 2, "version_minor": 0, "model_id": self._box.model_id}
        _, metadata = self._screen._repr_mimebundle_() or ({}, {})  # Colab needs it for an anywidget
        return (bundle, metadata) if metadata else bundle


def live(function: Callable[..., Any], image: ArrayLike, **controls: Any) -> Panel:
    """Return a panel that shows ``function(image, **controls)`` and re-runs it as the controls move.

    Parameters
    ----------
    function : callable
        Returns an image, shown beside the input with both histograms; or a ``Scene``, a matplotlib figure,
        or a tuple of images, histograms and numbers. What it prints or draws with pyplot is shown too.
    image : array
        The starting image. Any other that is picked or uploaded is converted to its type and channels.
    **controls
        As in ``ipywidgets.interact``: ``(low, high)`` or ``(low, high, step)`` for a slider, a list for a
        menu, a bool for a checkbox, or a widget. Each starts at the function's default, if it has one.
        ``Point``, ``Points``, ``Box``, ``Level`` and ``Curve`` lie on the pictures and plots themselves.

    Examples
    --------
    >>> import dip_lab as dl
    >>> panel = live(dl.median_filter, [[0, 0, 9, 0, 0]], size=(1, 5, 2))
    >>> panel.controls["size"].value = 1
    >>> panel.result
    array([[0, 0, 9, 0, 0]], dtype=uint8)
    """
    return Panel(function, image, controls)


def inspect(*tiles: Tile | ArrayLike, columns: int | None = None) -> Panel:
    """Return a panel in which to read, zoom and compare the pixels of any images, at their full size.

    The arguments are those of ``show``.

    Examples
    --------
    >>> inspect([[0, 9]], Picture([[-1.5, 2.0]], "difference"))
    <Live panel: untitled | difference>
    """
    scene = (
        tiles[0] if len(tiles) == 1 and isinstance(tiles[0], Scene) else Scene(None, *tiles, columns=columns)
    )
    images = [tile.image for row in scene._rows for tile in row if isinstance(tile, Picture)]
    if scene.result is None and images:
        scene.result = images[0]
    return Panel(lambda image: scene, [[0]], {}, files=False)
