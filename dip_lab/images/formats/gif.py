"""Read GIF files."""

from typing import BinaryIO

from PIL.GifImagePlugin import GifImageFile

from . import pillow
from .stored import Stored


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one frame of a GIF file, drawn over the frames before it."""
    return pillow.decode(GifImageFile, file, page, max_pixels)
