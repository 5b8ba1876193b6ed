"""Tell a file's format from its first bytes, and hand the file to that format's reader."""

import codecs
import importlib
import re
from typing import BinaryIO

from .stored import Stored, Unreadable

HEAD = 512

# The name, the module that reads it, and how its files start.
FORMATS = [
    ("PNG", "png", rb"\x89PNG"),
    ("JPEG", "jpeg", rb"\xff\xd8\xff"),
    ("TIFF", "tiff", rb"II[*+]\0(?!....CR\x02)|MM\0[*+]"),
    ("BMP", "bmp", rb"BM.{13}\0\0\0"),
    ("GIF", "gif", rb"GIF8[79]a"),
    ("WebP", "webp", rb"RIFF....WEBP"),
    ("HEIC", "heic", rb"....ftyp(hei[cxms]|hev[cxms]|m[is]f1(?!.{4,20}avi[fs]))"),
]
NETPBM = rb"\s*P[1-6Ff][\s#]"

_CONVERT = "Export it as PNG or TIFF from a program that opens it."
# What else people take for a picture: how it starts, what it is, and what to do.
OTHERS = [
    (rb"....ftyp(avi[fs]|m[is]f1)", "an AVIF image", _CONVERT),
    (rb"II\*\0....CR\x02|....ftypcrx |FUJIFILM|IIR[OS]|IIU\0", "a camera's raw file", _CONVERT),
    (rb"....ftyp(isom|mp4|qt  |M4V)|RIFF....AVI ", "a video", "Save one of its frames as PNG."),
    (rb"\0\0\0\x0cjP  |\xff\x4f\xff\x51", "a JPEG 2000 image", _CONVERT),
    (rb"\0\0\0\x0cJXL |\xff\x0a", "a JPEG XL image", _CONVERT),
    (rb"P7\s", "a PAM image", _CONVERT),
    (rb"8BPS", "a Photoshop document", _CONVERT),
    (rb".{128}DICM", "a DICOM file", _CONVERT),
    (rb"%PDF", "a PDF document", _CONVERT),
    (rb"\x93NUMPY", "a NumPy array", "Read it with np.load."),
    (rb"PK\x03\x04|\x1f\x8b", "a compressed archive", "Unpack it first."),
    (rb"(?i)\s*<(!doctype html|html)", "a web page", "Download the picture itself, not the page around it."),
    (rb"\s*(<.*)?<svg", "an SVG drawing", _CONVERT),
    (rb"version https://git-lfs", "a Git LFS pointer", "Fetch the picture with `git lfs pull`."),
]


def without_byte_order_mark(text: bytes) -> bytes:
    """Return a text file as plain UTF-8. Notepad and PowerShell write a mark first, and often UTF-16."""
    for marks, encoding in [
        ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
        ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
    ]:
        if text.startswith(marks):
            return text.decode(encoding, "replace").encode()
    return text.removeprefix(codecs.BOM_UTF8)


def identify(head: bytes) -> tuple[str, str]:
    """Return the name of a file's format and of the module that reads it."""
    if not head:
        raise Unreadable("is empty (0 bytes). Copy or download it again.")
    for name, module, start in FORMATS:
        if re.match(start, head, re.DOTALL):
            return name, module
    if re.match(NETPBM, without_byte_order_mark(head)):
        return "PBM, PGM or PPM", "netpbm"
    for start, kind, advice in OTHERS:
        if re.match(start, head, re.DOTALL):
            raise Unreadable(f"is {kind}, which dl.load does not read. {advice}")
    raise Unreadable(
        f"is not an image that dl.load knows: it starts with {head[:16]!r}. "
        f"The formats are {', '.join(name for name, _, _ in FORMATS)}, PBM, PGM and PPM."
    )


def read(file: BinaryIO, page: int, max_pixels: int) -> Stored:
    """Return one page of a file in any known format."""
    file.seek(0)
    name, module = identify(file.read(HEAD))
    reader = importlib.import_module(f".{module}", __package__)
    file.seek(0)
    try:
        return reader.read(file, page, max_pixels)
    except (Unreadable, MemoryError, ImportError):
        raise
    except Exception as error:  # the libraries report bad data with a dozen unrelated exception types
        detail = " ".join(str(error).split()) or type(error).__name__
        raise Unreadable(f"is cut short, damaged, or an unusual kind of {name} file ({detail}).") from error
