"""Colors that color-blind readers can tell apart, on a white page and in the dark theme."""

from ..core.checks import one_of

COLORS = {
    "blue": "#2484cc",
    "orange": "#e66100",
    "green": "#009e73",
    "purple": "#cc79a7",
    "yellow": "#e6ab00",
    "gray": "#8a8a8a",
    "red": "#c4242b",
}


def color_code(name: str) -> str:
    """Return the code of a named color."""
    one_of("color", name, COLORS)
    return COLORS[name]
