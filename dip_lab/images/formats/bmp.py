"""Read BMP files."""

from typing import BinaryIO

from PIL.BmpImagePlugin import BmpImageFile

from . import pillow
from .stored import Stored


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return the picture in a BMP file."""
    stored = pillow.decode(BmpImageFile, file, page, max_pixels)
    if stored.alpha is not None and not stored.alpha.any():
        stored.alpha = None  # Windows programs often declare alpha and never fill it in
    return stored
