"""Read WebP files."""

import re
from typing import BinaryIO

import numpy as np
from PIL.WebPImagePlugin import WebPImageFile

from . import pillow
from .stored import CUT_SHORT, Stored, Unreadable


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one frame of a WebP file."""
    data = file.read()
    if len(data) < 8 + int.from_bytes(data[4:8], "little"):
        raise Unreadable(CUT_SHORT)
    stored = pillow.decode(WebPImageFile, file, page, max_pixels)
    # Lossy WebP has no gray mode, and its decoder rounds the three channels of a gray pixel differently.
    if (codec := re.search(b"VP8[ L]", data)) and codec[0] == b"VP8 ":
        red, green, blue = np.moveaxis(stored.samples, 2, 0)
        if all((np.maximum(green, other) - np.minimum(green, other)).max() <= 1 for other in (red, blue)):
            stored.samples, stored.colors = green[..., None], "gray"
    return stored
