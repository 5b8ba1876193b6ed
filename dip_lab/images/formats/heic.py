"""Read the HEIC files that phones write."""

import io
import re
import struct
from typing import Any, BinaryIO

import numpy as np
import pillow_heif

from .stored import CUT_SHORT, Stored, Unreadable, check_page, check_size

CODED_SIZE = re.compile(rb"\0\0\0\x14ispe\0{4}(.{4})(.{4})", re.DOTALL)
PADDING = 64  # the most that an encoder adds to a side


def _check_boxes(file: BinaryIO, max_pixels: int) -> None:
    """Refuse a file that is cut short, or too large before the crop to the size that libheif reports."""
    length, start = file.seek(0, io.SEEK_END), 0
    while start + 16 <= length:
        file.seek(start)
        size, kind, long_size = struct.unpack(">I4sQ", file.read(16))
        size = long_size if size == 1 else size
        if size < 8:  # the box runs to the end of the file
            return
        start += size
        if start > length and kind in (b"meta", b"mdat"):
            raise Unreadable(CUT_SHORT)
        if kind == b"meta":
            for sides in CODED_SIZE.findall(file.read(size)):
                columns, rows = map(int.from_bytes, sides)
                if max(rows - PADDING, 0) * max(columns - PADDING, 0) > max_pixels:
                    check_size(rows, columns, max_pixels)


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one picture of a HEIC file. Page 0 is the one that the file marks as its main picture."""
    _check_boxes(file, max_pixels)
    file.seek(0)
    # libheif's own stretch to 16 bits is a shift, which would turn white into 65472.
    container = pillow_heif.open_heif(file.read(), convert_hdr_to_8bit=False, hdr_to_16bit=False)
    pictures = sorted(container, key=lambda picture: not picture.info["primary"])
    check_page(page, len(pictures))
    picture: Any = pictures[page]
    check_size(picture.size[1], picture.size[0], max_pixels)
    # libheif has turned the picture upright. The EXIF tag only repeats that turn, so it is not applied.
    pixels = np.asarray(picture)[:, : picture.size[0]]
    stored = Stored.interleaved(pixels, maxval=2 ** picture.info["bit_depth"] - 1)
    stored.premultiplied = picture.premultiplied_alpha
    return stored
