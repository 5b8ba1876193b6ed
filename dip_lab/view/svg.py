"""Draw tiles as HTML and SVG, which is fast enough for a slider and follows the page's theme."""

import math
from html import escape

import numpy as np

from ..core.pixels import Array
from .picture import Picture
from .plot import Plot, Series

LEFT, RIGHT, TOP, BOTTOM = 63, 10, 8, 38


def outline(series: Series, floor: float) -> tuple[Array, Array]:
    """Return the corners of a series: its points, its staircase, or one polygon around all its bars."""
    x, y = series.x, series.y
    if series.kind == "steps":
        return np.repeat(x, 2)[1:], np.repeat(y, 2)[:-1]
    if series.kind == "bars":
        sides = x[:, None] + series.bar_width / 2 * np.array([-1, -1, 1, 1])
        return sides.ravel(), np.where([False, True, True, False], y[:, None], floor).ravel()
    return x, y


def ticks(plot: Plot, axis: int, length: float) -> dict[float, str]:
    """Return round positions and their labels for an axis of some length in pixels."""
    if axis == 0 and plot._x_ticks is not None:
        return dict(plot._x_ticks)
    low, high = sorted(plot._range(axis))
    most = max(3, min(9, int(length / (48, 30)[axis])))
    if axis == 0 and high - low <= 12:  # one-digit labels need little room
        most = max(most, min(12, int(length / 26)) if high - low > 4 else 0)
    if plot._log[axis]:
        powers = 10.0 ** np.arange(math.floor(math.log10(low)), math.ceil(math.log10(high)) + 1)
        values = powers if high / low > 100 else np.outer(powers, [1, 2, 5]).ravel()
        values = values[(values >= low) & (values <= high)]
        values = values[:: math.ceil(len(values) / (most + 1))] if len(values) else np.array([low, high])
    else:
        decade = 10.0 ** math.floor(math.log10((high - low) / most))
        step = next(
            decade * factor for factor in (1, 2, 5, 10) if (high - low) / (decade * factor) <= most + 0.5
        )
        data = np.concatenate([[], *((series.x, series.y)[axis] for series in plot._series)])
        if (
            step < 1 < high - low and len(data) > 2 and not (data % 1).any()
        ):  # levels and counts have no halves
            step = 1
        values = step * np.arange(math.ceil(low / step - 1e-9), math.floor(high / step + 1e-9) + 1)
    return {float(value): _tick_label(value) for value in values}


def _tick_label(value: float) -> str:
    for size, suffix in (1e12, "T"), (1e9, "G"), (1e6, "M"), (1e3, "k"):
        if max(size, 1e4) <= abs(value) < 1e15:
            return f"{value / size:.5g}{suffix}"
    return (
        f"{value + 0.0:.5g}"
        if value == 0 or abs(value) >= 1e-3
        else f"{value:.1e}".replace(".0e", "e").replace("e-0", "e-")
    )


def _path(x: Array, y: Array, dots: bool = False) -> str:
    """Return SVG path data. A dot is a line of no length with a round cap."""
    numbers = tuple(np.column_stack([x, y]).clip(-1e5, 1e5).ravel().tolist())
    return ("M%.1f %.1fh0" * len(x) if dots else "M" * bool(len(x)) + "%.1f %.1f " * len(x)) % numbers


def _text(x: float, y: float, words: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x:.2f}" y="{y:.2f}" text-anchor="{anchor}" {extra}>{escape(words)}</text>'


def plot_html(plot: Plot, width: int, height: int) -> str:
    """Return a legend and the axes, laid out for about this many pixels and scaled to fit the tile."""
    across, down = width - LEFT - RIGHT, height - TOP - BOTTOM
    ranges = plot._range(0), plot._range(1)

    def place(values: Array | float, axis: int) -> Array:
        scale = np.log if plot._log[axis] else np.asarray
        low, high = scale(ranges[axis])
        share = (scale(values) - low) / (high - low)
        return (1 - share) * down if axis else share * across

    curves, legend = [], []
    several = sum(series.kind == "bars" for series in plot._series) > 1
    for series in plot._series:
        x, y = outline(series, min(ranges[1]) if plot._log[1] else 0)
        paint = (
            f'fill="none" stroke="{series.color}" stroke-width="2"'
            + ' stroke-dasharray="6 4"' * series.dashed
        )
        if series.kind == "bars":
            paint = f'fill="{series.color}" opacity="{0.65 if several else 1}"'
        elif series.kind == "points":
            paint = (
                f'stroke="{series.color}" stroke-width="{8 if len(x) < 100 else 3}" stroke-linecap="round"'
            )
        curves.append(f'<path d="{_path(place(x, 0), place(y, 1), series.kind == "points")}" {paint}/>')
        if series.label:
            symbol = {"bars": "▮", "points": "●"}.get(series.kind, "╍" if series.dashed else "━")
            legend.append(f'<span><b style="color:{series.color}">{symbol}</b> {escape(series.label)}</span>')
    for position, color in plot._verticals:
        curves.append(
            f'<path d="M{place(position, 0):.1f} 0V{down}" stroke="{color}" stroke-dasharray="5 4"/>'
        )
    frame, labels = f"M0 0V{down}H{across}", []
    for value, words in ticks(plot, 0, across).items():
        frame += f"M{place(value, 0):.1f} {down}v4"
        labels.append(_text(float(place(value, 0)), down + 17, words))
    for value, words in ticks(plot, 1, down).items():
        frame += f"M0 {place(value, 1):.1f}h-4"
        labels.append(_text(-6, float(place(value, 1)) + 4, words, "end"))
    labels += [
        _text(float(place(x, 0)) + 5, float(place(y, 1)) - 5, text, "start") for x, y, text in plot._texts
    ]
    labels.append(_text(across / 2, down + 33, plot._names[0]))
    labels.append(_text(-down / 2, 12 - LEFT, plot._names[1], extra='transform="rotate(-90)"'))
    return (
        f'<div class="dl-legend">{"".join(legend)}</div>'
        f'<svg viewBox="{-LEFT} {-TOP} {width} {height}" fill="currentColor" font-size="13">'
        f'<svg width="{across}" height="{down}">{"".join(curves)}</svg>'
        f'<path d="{frame}" fill="none" stroke="currentColor"/>{"".join(labels)}</svg>'
    )


def overlay_html(picture: Picture) -> str:
    """Return the marks and numbers of a picture, in its own coordinates, to lie over it."""
    parts = []
    for mark in picture._marks:
        paint = f'fill="none" stroke="{mark.color}" stroke-width="2.5" vector-effect="non-scaling-stroke"'
        positions = list(zip(mark.columns.tolist(), mark.rows.tolist(), strict=True))
        if mark.joined:
            parts.append(f'<polyline points="{" ".join(f"{x:.2f},{y:.2f}" for x, y in positions)}" {paint}/>')
        else:
            radius = max(picture.image.shape[:2]) / 70
            parts += [f'<circle cx="{x:.2f}" cy="{y:.2f}" r="{radius:.2f}" {paint}/>' for x, y in positions]
    size = picture._label_size()
    for row, column, words, ink in picture._labels():
        parts.append(_text(column, row + 0.35 * size, words, extra=f'fill="{ink}" font-size="{size:.3f}"'))
    if not parts:
        return ""
    rows, columns = picture.image.shape[:2]
    return (
        f'<svg viewBox="0 0 {columns} {rows}"><svg width="{columns}" height="{rows}" '
        f'viewBox="-0.5 -0.5 {columns} {rows}">{"".join(parts)}</svg></svg>'
    )
