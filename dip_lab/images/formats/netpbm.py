"""Read PBM, PGM, PPM and PFM files: a few words of header, then the samples as text or as bytes.

NumPy reads the samples, because Pillow cuts 16-bit color to 8 bits and hides samples above the maxval.
"""

import re
from typing import BinaryIO, NamedTuple

import numpy as np

from ...core.pixels import Array
from .identify import NETPBM, without_byte_order_mark
from .stored import CUT_SHORT, Stored, Unreadable, check_page, check_size

PLAIN, BITMAPS, FLOATS, COLOR = ("P1", "P2", "P3"), ("P1", "P4"), ("Pf", "PF"), ("P3", "P6", "PF")
LONGEST_HEADER = 1 << 20
COMMENT = rb"#[^\r\n]*+"
WORD = re.compile(rb"(?:\s|%b)*+([^\s#]++)(?:%b)?(?=\s)" % (COMMENT, COMMENT))
FLIPPED_UPSIDE_DOWN = 4


class Header(NamedTuple):
    kind: str
    shape: tuple[int, int, int]
    maxval: int  # for floats, only its sign counts: it gives the byte order
    length: int

    @property
    def sample_type(self) -> np.dtype[np.generic]:
        if self.kind in FLOATS:
            return np.dtype("<f4" if self.maxval < 0 else ">f4")
        return np.dtype(">u2" if self.maxval > 255 else "u1")

    @property
    def raster_length(self) -> int:
        rows, columns, channels = self.shape
        return rows * (
            -(-columns // 8) if self.kind == "P4" else columns * channels * self.sample_type.itemsize
        )


def _not_a_number(word: bytes, place: str) -> Unreadable:
    return Unreadable(
        f"has {word[:20].decode(errors='replace')!r} {place}, where a whole number belongs. "
        "Write numbers in digits only, with spaces or line breaks between them."
    )


def _header(data: bytes, start: int, max_pixels: int) -> Header:
    words: list[bytes] = []
    end = start
    while len(words) < (3 if words and words[0].decode() in BITMAPS else 4):
        if not (found := WORD.match(data, end)):
            raise Unreadable(CUT_SHORT)
        words.append(found[1])
        end = found.end()
    kind = words[0].decode()
    if kind in FLOATS:
        words[3] = b"1" if float(words[3]) > 0 else b"-1"
    for word in words[1 : 3 if kind in FLOATS else 4]:
        if not word.isdigit():
            raise _not_a_number(word, "in its header")
    columns, rows, maxval = map(int, [*words[1:], b"1"][:3])
    check_size(rows, columns, max_pixels)
    if kind not in FLOATS and not 1 <= maxval <= 65535:
        raise Unreadable(f"declares the maxval {maxval}, but a maxval runs from 1 to 65535.")
    # One white-space byte ends the header, or two in a header with Windows line ends.
    windows = data[end : end + 2] == b"\r\n" and data.count(b"\n", start, end) == data.count(
        b"\r\n", start, end
    )
    return Header(kind, (rows, columns, 3 if kind in COLOR else 1), maxval, end + 1 + windows - start)


def _plain_samples(text: bytes, header: Header) -> Array:
    """Return the numbers in the text after the header, which must be as many as it promises."""
    if stray := re.search(rb"[^\d\s]", text):
        word = text[: stray.end()].rsplit(None, 1)[-1][:-1] + text[stray.start() :].split(None, 1)[0]
        raise _not_a_number(word, "among its samples")
    samples: Array
    if header.kind == "P1":  # bits need no space between them
        samples = np.frombuffer(text.translate(None, b" \t\n\r\v\f"), np.uint8) - ord("0")
    else:
        samples = np.fromstring(text, np.int64, sep=" ") if text.strip() else np.empty(0)
    rows, columns, channels = header.shape
    if samples.size != rows * columns * channels:
        fault = "is cut short" if samples.size < rows * columns * channels else "has too many samples"
        raise Unreadable(
            f"{fault}: a width of {columns} and a height of {rows} need {rows * columns * channels:,} "
            f"samples, but it holds {samples.size:,}."
        )
    return samples.reshape(header.shape)


def _binary_samples(data: bytes, start: int, header: Header) -> Array:
    first, end = start + header.length, start + header.length + header.raster_length
    if end > len(data):
        raise Unreadable(CUT_SHORT)
    if end < len(data) and data.count(b"\n") == data.count(b"\r\n") and b"\r\n" in data[first:end]:
        raise Unreadable('is damaged: it was written as text, which added bytes. Write it in mode "wb".')
    samples = np.frombuffer(memoryview(data)[first:end], header.sample_type)
    if header.kind == "P4":
        samples = np.unpackbits(samples.reshape(header.shape[0], -1), axis=1, count=header.shape[1])
    return samples.reshape(header.shape)


def _text_or_bytes(data: bytes) -> bytes:
    """Return a file's contents, cleared of what editors and web pages add if it is a plain one."""
    data = without_byte_order_mark(data)
    return data.replace("\N{NO-BREAK SPACE}".encode(), b" ") if re.match(rb"\s*P[123]", data) else data


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one picture. Binary files may hold several, one after another."""
    header = _header(_text_or_bytes(file.read(LONGEST_HEADER)), 0, max_pixels)
    file.seek(0)
    data, start = _text_or_bytes(file.read()), 0
    for pages_seen in range(1, page + 1):
        start += header.length + header.raster_length
        if header.kind in PLAIN or not re.compile(NETPBM).match(data, start):
            check_page(page, pages_seen)
        header = _header(data, start, max_pixels)

    notes: tuple[str, ...] = ()
    if header.kind in PLAIN:
        text = re.sub(COMMENT, b" ", data[start + header.length :])
        samples = _plain_samples(text, header)
        # A hand-typed file may lack its last line break, but so does one that was cut within a number.
        if text[-1:].isdigit() and 0 < 10 * int(samples.flat[-1]) <= header.maxval:
            notes = (f"ends without a line break, so its last sample, {samples.flat[-1]}, may be cut short.",)
    else:
        samples = _binary_samples(data, start, header)

    if header.kind in FLOATS:
        return Stored.interleaved(samples.astype(np.float32), orientation=FLIPPED_UPSIDE_DOWN)
    if samples.max() > header.maxval:
        raise Unreadable(f"holds the sample {samples.max()}, but its header allows only 0..{header.maxval}.")
    samples = samples.astype(header.sample_type.newbyteorder("="), copy=False)
    stored = Stored.interleaved(samples, maxval=header.maxval)
    stored.notes = notes
    if header.kind in BITMAPS:
        stored.colors = "white_is_zero"
    return stored
