"""Read PNG files, still or animated."""

import struct
import zlib
from typing import BinaryIO

from PIL.PngImagePlugin import PngImageFile

from . import pillow
from .stored import CUT_SHORT, Stored, Unreadable, check_page, check_size, quiet

SIGNATURE_LENGTH = 8
GRAY = 0
CHANNELS = {GRAY: 1, 2: 3, 3: 1, 4: 2, 6: 4}  # by color type
# The first row, first column, row step and column step of each pass of an interlaced file.
PASSES = [(0, 0, 8, 8), (0, 4, 8, 8), (4, 0, 8, 4), (0, 2, 4, 4), (2, 0, 4, 2), (0, 1, 2, 2), (1, 0, 2, 1)]
# The chunks that decide the picture. Viewers overlook a bad checksum on any other.
PICTURE_CHUNKS = (b"IHDR", b"PLTE", b"tRNS", b"IDAT", b"fdAT")


def _checked_chunks(data: bytes) -> dict[bytes, list[memoryview]]:
    """Return the chunks of each type. Pillow checks neither the pixels' checksums nor the file's end."""
    chunks: dict[bytes, list[memoryview]] = {}
    view, start = memoryview(data), SIGNATURE_LENGTH
    while data[start + 4 : start + 8] != b"IEND":
        kind, end = data[start + 4 : start + 8], start + 8 + int.from_bytes(data[start : start + 4])
        if end + 4 > len(data):
            raise Unreadable(CUT_SHORT)
        if kind in PICTURE_CHUNKS and zlib.crc32(view[start + 4 : end]) != int.from_bytes(
            data[end : end + 4]
        ):
            raise Unreadable("is damaged: its pixels do not match their checksum. Copy or download it again.")
        chunks.setdefault(kind, []).append(view[start + 8 : end])
        start = end + 4
    return chunks


def _check_rows(parts: list[memoryview], rows: int, columns: int, pixel_bits: int, interlaced: bool) -> None:
    """Refuse pixel data that stops before the last row. Pillow would leave the rest black."""
    missing = 0
    for top, left, down, across in PASSES if interlaced else [(0, 0, 1, 1)]:
        if width := len(range(left, columns, across)):
            missing += len(range(top, rows, down)) * (1 + (width * pixel_bits + 7) // 8)
    inflater = zlib.decompressobj()
    for part in parts:
        for start in range(0, len(part), 8192):  # in small steps, to keep little in memory
            missing -= len(inflater.decompress(part[start : start + 8192]))
            if missing <= 0:
                return
    raise Unreadable(CUT_SHORT)


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one frame of a PNG file."""
    head = file.read(29)
    if len(head) < 29:
        raise Unreadable(CUT_SHORT)
    first_chunk, columns, rows, bits, color_type, interlaced = struct.unpack(">12x4sIIBB2x?", head)
    if first_chunk != b"IHDR":
        raise ValueError("it does not start with a header")
    check_size(rows, columns, max_pixels)
    file.seek(0)
    data = file.read()
    chunks = _checked_chunks(data)

    # Pillow cuts 16-bit color to 8 bits, and misses the transparent gray of a file with under 8 bits.
    if bits < 16 and not (bits < 8 and color_type == GRAY and b"tRNS" in chunks):
        _check_rows(chunks.get(b"IDAT", []), rows, columns, bits * CHANNELS[color_type], interlaced)
        return pillow.decode(PngImageFile, file, page, max_pixels)
    import imagecodecs

    check_page(page, int.from_bytes(chunks[b"acTL"][0][:4]) if b"acTL" in chunks else 1)
    with quiet("imagecodecs"):
        pixels = imagecodecs.apng_decode(data, index=page) if page else imagecodecs.png_decode(data)
    return Stored.interleaved(pixels, orientation=pillow.exif_orientation(b"".join(chunks.get(b"eXIf", []))))
