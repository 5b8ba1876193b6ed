"""The live panel: controls that re-run a function on an image."""

import inspect
import os
import threading
import time
from base64 import b64encode
from collections.abc import Callable
from html import escape
from pathlib import Path
from typing import Any

import ipywidgets as widgets
from numpy.typing import ArrayLike

from ..core.notice import notices_to
from ..core.pixels import Image, as_image
from ..images.files import save
from .chooser import Chooser, new_file, remarks, unquoted
from .encoding import compact_png
from .picture import Picture
from .scene import Scene, before_and_after, titles
from .screen import Screen

STYLE = Path(__file__).with_name("panel.css")


def _make_controls(function: Callable[..., Any], abbreviations: dict[str, Any]) -> dict[str, Any]:
    """Return a widget for each abbreviation, starting at the function's default where it has one."""
    if not callable(function):
        raise TypeError(f"The first argument must be a function, but a {type(function).__name__} was given.")
    try:
        signature = inspect.signature(function)
    except ValueError:  # a built-in function may not tell
        signature = inspect.signature(lambda image, **controls: None)
    try:
        signature.bind(None, **abbreviations)
    except TypeError as error:
        raise TypeError(
            f"The panel calls function(image, {', '.join(f'{name}=...' for name in abbreviations)}), "
            f"which does not fit this function: {error}."
        ) from None
    controls = {}
    for name, abbreviation in abbreviations.items():
        default = signature.parameters[name].default if name in signature.parameters else signature.empty
        control = widgets.interactive.widget_from_abbrev(abbreviation, default)
        if control is None:
            raise ValueError(
                f"{name}={abbreviation!r} is not a control. Give (low, high), (low, high, step), a list of "
                "choices, True or False, a widget, or ipywidgets.fixed(value)."
            )
        if isinstance(control, widgets.DOMWidget) and control.has_trait("style"):
            control.description = control.description or name.replace("_", " ")
            control.style.description_width = "initial"
        if (
            isinstance(abbreviation, tuple)
            and isinstance(control, widgets.FloatSlider)
            and control.step < 0.01
        ):
            control.readout_format = ".3g"
        controls[name] = control
    return controls


class Panel:
    """What ``live`` returns. Put it last in a cell to show it.

    Attributes
    ----------
    controls : dict of widgets
        ``panel.controls["size"].value = 5`` moves a slider.
    picker : widget
        ``panel.picker.value = "coffee"`` picks a sample.
    error : Exception or None
        What the function raised at the present setting.
    """

    def __init__(self, function: Callable[..., Any], image: ArrayLike, controls: dict[str, Any]) -> None:
        self.controls = _make_controls(function, controls)
        self.error: Exception | None = None
        self._function, self._screen = function, Screen()
        self._lock = threading.RLock()  # JupyterLab may deliver a slider's message while a cell runs
        self._chooser = Chooser(as_image(image).copy(), self._refresh, lambda path: self.save(unquoted(path)))
        self.picker = self._chooser.picker
        self._scene = Scene(None, Picture(self._chooser.preview, "input"))
        self._status = widgets.HTML(_dom_classes=["dl-status"])
        visible = [control for control in self.controls.values() if isinstance(control, widgets.DOMWidget)]
        parts = [
            widgets.HTML(f"<style>{STYLE.read_text(encoding='utf-8')}</style>", layout={"display": "none"}),
            widgets.Box(visible, _dom_classes=["dl-controls"]),
            self._screen.box,
            self._status,
            self._chooser.box,
        ]
        self._box = widgets.VBox(parts, _dom_classes=["dl-panel"])
        self._draw()  # not on the page yet, so a notice of compiling goes to the cell's output
        for control in self.controls.values():
            control.observe(lambda _: self._refresh(), "value")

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
        outcome = self._call(self._chooser.full)
        return outcome.result if isinstance(outcome, Scene) else outcome

    def save(self, path: str | os.PathLike[str]) -> None:
        """Save the full-size result in a new file. Values beyond a pixel type's range are scaled to fit."""
        target = new_file(path)
        self._chooser.say("Working on the full-size image ...")
        picture = Picture(self.full_result())
        low, high = picture._range
        with remarks() as said:
            save(target, (picture.image - low) / (high - low) if picture.caption else picture.image)
        scaling = [f"({picture.caption})"] if picture.caption else []
        self._chooser.say(" ".join([f"Saved {target.resolve()}", *scaling, *said]))

    def _settings(self) -> dict[str, Any]:
        return {name: control.get_interact_value() for name, control in self.controls.items()}

    def _call(self, image: Image) -> Any:
        # A copy, so that a function that works in place does not spoil the next call.
        return self._function(image.copy(), **self._settings())

    def _refresh(self) -> None:
        with self._lock, notices_to(lambda notice: setattr(self._status, "value", escape(notice))):
            self._draw()

    def _draw(self) -> None:
        image = self._chooser.preview
        try:
            start = time.perf_counter()
            outcome = self._call(image)
            milliseconds = 1000 * (time.perf_counter() - start)
            scene = outcome if isinstance(outcome, Scene) else before_and_after(image, outcome)
            self._screen.fill(scene._rows)
        except Exception as error:
            self.error = error
            self._screen.fill(self._scene._rows)
            self._status.value = f'<span class="dl-error">{escape(f"{type(error).__name__}: {error}")}</span>'
            self._box.add_class("dl-failed")
        else:
            self.error, self._scene = None, scene
            self._status.value = f'<span class="dl-time">{milliseconds:.1f} ms</span>{escape(scene.note)}'
            self._box.remove_class("dl-failed")

    def __repr__(self) -> str:
        return f"<Live panel: {titles(self._scene._rows) if self.error is None else repr(self.error)}>"

    def _repr_mimebundle_(self, **options: Any) -> dict[str, Any]:
        """Offer the widget to a running notebook, and a still to every other reader."""
        from .drawing import render

        settings = ", ".join(
            f"{control.description} = {f'{value:.4g}' if isinstance(value, float) else value}"
            for control in self.controls.values()
            if isinstance(control, widgets.DOMWidget)
            for value in [getattr(control, "label", control.value)]
        )
        note = self._scene.note if self.error is None else f"{type(self.error).__name__}: {self.error}"
        footer = f"{note}\nLive panel{f' at {settings}' if settings else ''}. Run this cell to use it."
        still = b64encode(compact_png(render(self._scene._rows, footer))).decode()
        return {**self._box._repr_mimebundle_(**options), "text/plain": repr(self), "image/png": still}


def live(function: Callable[..., Any], image: ArrayLike, **controls: Any) -> Panel:
    """Return a panel that shows ``function(image, **controls)`` and re-runs it as the controls move.

    Parameters
    ----------
    function : callable
        Returns an image, shown beside the input with both histograms, or a ``Scene``.
    image : array
        The starting image. Any other that is picked or uploaded is converted to its type and channels.
    **controls
        As in ``ipywidgets.interact``: ``(low, high)`` or ``(low, high, step)`` for a slider, a list for a
        menu, a bool for a checkbox, or a widget. Each starts at the function's default, if it has one.

    Examples
    --------
    >>> import dip_lab as dl
    >>> panel = live(dl.median_filter, [[0, 0, 9, 0, 0]], size=(1, 5, 2))
    >>> panel.controls["size"].value = 1
    >>> panel.result
    array([[0, 0, 9, 0, 0]], dtype=uint8)
    """
    return Panel(function, image, controls)
