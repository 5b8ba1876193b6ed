"""Read WebP files."""

import io
from typing import BinaryIO

from PIL.WebPImagePlugin import WebPImageFile

from . import pillow
from .stored import CUT_SHORT, Stored, Unreadable


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one frame of a WebP file."""
    declared_length = 8 + int.from_bytes(file.read(8)[4:], "little")
    if file.seek(0, io.SEEK_END) < declared_length:
        raise Unreadable(CUT_SHORT)
    return pillow.decode(WebPImageFile, file, page, max_pixels)
