"""Spot the pictures that are a look-up table applied to the panel's input.

The table of such a picture is a thousandth of its pixels, and the browser gets the same values from it.
"""

from functools import cached_property

import numpy as np

from ..core.pixels import Array, Image

LEVELS, GLANCE = 256, 997  # a glance at every 997th value turns most other pictures down


class Source:
    """An input image. Entry ``channels * level + channel`` of a table is what that level becomes."""

    def __init__(self, image: Image) -> None:
        self.image = image

    @cached_property
    def _entries(self) -> tuple[Array, Array]:
        """Each value's entry, and for each entry the place of one value that has it."""
        channels = np.atleast_3d(self.image).shape[2]
        entries: Array = (self.image * np.uint16(channels) + np.arange(channels, dtype=np.uint16)).ravel()
        places = np.zeros(LEVELS * channels, np.intp)
        places[entries] = np.arange(len(entries))
        return entries, places

    def table_for(self, values: Array) -> Array | None:
        """Return the table that gives exactly these values, if there is one and it is the smaller."""
        if self.image.dtype != np.uint8 or values.shape != self.image.shape or values.size <= 3 * LEVELS:
            return None
        (entries, places), flat = self._entries, values.ravel()
        table = flat[places]
        fits = all(np.array_equal(table.take(entries[::step]), flat[::step]) for step in (GLANCE, 1))
        return table if fits else None
