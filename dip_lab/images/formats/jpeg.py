"""Read JPEG files."""

import struct
from collections.abc import Iterator
from typing import BinaryIO

from PIL.JpegImagePlugin import JpegImageFile

from . import pillow
from .stored import CUT_SHORT, Stored, Unreadable, check_page, check_size

FRAME_MARKERS = set(range(0xC0, 0xD0)) - {0xC4, 0xC8, 0xCC}
EXIF_MARKER, SCAN_MARKER = 0xE1, 0xDA
END_OF_IMAGE = b"\xff\xd9"


def _take(file: BinaryIO, count: int) -> bytes:
    data = file.read(count)
    if len(data) < count:
        raise Unreadable(CUT_SHORT)
    return data


def _header_segments(file: BinaryIO) -> Iterator[tuple[int, bytes]]:
    """Yield each marker and its contents, and leave the file at the start of the compressed pixels."""
    file.seek(2)
    previous = marker = 0
    while (previous, marker) != (0xFF, SCAN_MARKER):
        previous, marker = marker, _take(file, 1)[0]
        if previous == 0xFF and 0xC0 <= marker < 0xFF:  # some cameras leave stray bytes between segments
            yield marker, _take(file, max(int.from_bytes(_take(file, 2)) - 2, 0))


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return the picture in a JPEG file, without the previews and depth maps that a phone adds."""
    check_page(page, 1)
    bits, exif = 8, b""
    for marker, contents in _header_segments(file):
        if marker in FRAME_MARKERS:
            bits, rows, columns = struct.unpack_from(">BHH", contents)
            check_size(rows, columns, max_pixels)
        elif marker == EXIF_MARKER and contents.startswith(b"Exif"):
            exif = exif or contents
    # A decoder would invent the rest of an unfinished download, even from the zeros that pad one.
    if END_OF_IMAGE not in file.read():
        raise Unreadable(CUT_SHORT)
    if bits == 8:
        return pillow.decode(JpegImageFile, file, 0, max_pixels)
    import imagecodecs

    file.seek(0)
    pixels = imagecodecs.jpeg8_decode(file.read())
    stored = Stored.interleaved(pixels, maxval=2**bits - 1, orientation=pillow.exif_orientation(exif))
    if stored.alpha is not None:
        raise ValueError(f"it has {pixels.shape[2]} channels of {bits} bits")
    return stored
