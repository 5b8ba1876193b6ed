"""Read GIF files."""

from typing import BinaryIO

from PIL.GifImagePlugin import GifImageFile

from . import pillow
from .stored import CUT_SHORT, Stored, Unreadable

TRAILER = b";"


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one frame of a GIF file, drawn over the frames before it."""
    # Without its trailer a file has an unknown number of frames, though the first may well be whole.
    if page and not file.read().rstrip(b"\0\r\n").endswith(TRAILER):
        raise Unreadable(CUT_SHORT)
    return pillow.decode(GifImageFile, file, page, max_pixels)
