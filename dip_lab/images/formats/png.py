"""Read PNG files, still or animated."""

import struct
import zlib
from typing import BinaryIO

from PIL.PngImagePlugin import PngImageFile

from . import pillow
from .stored import CUT_SHORT, Stored, Unreadable, check_page, check_size, quiet

SIGNATURE_LENGTH = 8
GRAY = 0
# The chunks that decide the picture. Viewers overlook a bad checksum on any other.
PICTURE_CHUNKS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"fdAT")


def _checked_chunks(data: bytes) -> dict[bytes, memoryview]:
    """Return the last chunk of each type. Pillow checks neither the pixels' checksums nor the file's end."""
    chunks: dict[bytes, memoryview] = {}
    view, start = memoryview(data), SIGNATURE_LENGTH
    while data[start + 4 : start + 8] != b"IEND":
        kind, end = data[start + 4 : start + 8], start + 8 + int.from_bytes(data[start : start + 4])
        if end + 4 > len(data):
            raise Unreadable(CUT_SHORT)
        if kind in PICTURE_CHUNKS and zlib.crc32(view[start + 4 : end]) != int.from_bytes(
            data[end : end + 4]
        ):
            raise Unreadable("is damaged: its pixels do not match their checksum. Copy or download it again.")
        chunks[kind], start = view[start + 8 : end], end + 4
    return chunks


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one frame of a PNG file."""
    head = file.read(26)
    if len(head) < 26:
        raise Unreadable(CUT_SHORT)
    first_chunk, columns, rows, bits, color_type = struct.unpack(">12x4sIIBB", head)
    if first_chunk != b"IHDR":
        raise ValueError("it does not start with a header")
    check_size(rows, columns, max_pixels)
    file.seek(0)
    data = file.read()
    chunks = _checked_chunks(data)

    # Pillow cuts 16-bit color to 8 bits, and misses the transparent gray of a file with under 8 bits.
    if bits < 16 and not (bits < 8 and color_type == GRAY and b"tRNS" in chunks):
        return pillow.decode(PngImageFile, file, page, max_pixels)
    import imagecodecs

    check_page(page, int.from_bytes(chunks[b"acTL"][:4]) if b"acTL" in chunks else 1)
    with quiet("imagecodecs"):
        pixels = imagecodecs.apng_decode(data, index=page) if page else imagecodecs.png_decode(data)
    return Stored.interleaved(pixels, orientation=pillow.exif_orientation(bytes(chunks.get(b"eXIf", b""))))
