"""Small image files of every kind, made in memory for the tests of ``dl.load``."""

import io
import struct
import zlib

import numpy as np
import PIL.Image
import pillow_heif
import tifffile


def noise(*shape, maxval=255, seed=0):
    """Return random levels that include black and white."""
    values = np.random.default_rng(seed).integers(0, maxval + 1, shape)
    values.flat[[0, -1]] = 0, maxval
    return values.astype(np.min_scalar_type(maxval))


def blocks(maxval=255):
    """Return 2 x 3 flat gray blocks, which survive lossy formats and look different after every turn."""
    levels = np.linspace(0, maxval, 6).round().reshape(2, 3)
    return levels.repeat(16, 0).repeat(16, 1).astype(np.min_scalar_type(maxval))


def stretched(levels, maxval):
    """Return levels 0..maxval on the full 8- or 16-bit range."""
    dtype = np.min_scalar_type(maxval)
    return np.floor(np.asarray(levels, float) * np.iinfo(dtype).max / maxval + 0.5).astype(dtype)


def assert_same(image, expected, tolerance=0):
    assert (image.dtype, image.shape) == (expected.dtype, expected.shape)
    assert image.flags.writeable and image.flags.c_contiguous
    np.testing.assert_allclose(image.astype(float), expected, rtol=0, atol=tolerance)


def exif(orientation):
    tags = PIL.Image.Exif()
    tags[274] = orientation
    return tags.tobytes()


def pillow(name, *pages, **options):
    first, *rest = [PIL.Image.fromarray(page) if isinstance(page, np.ndarray) else page for page in pages]
    file = io.BytesIO()
    first.save(file, name, **options, **({"save_all": True, "append_images": rest} if rest else {}))
    return file.getvalue()


def tiff(*pages, orientation=None, **options):
    file = io.BytesIO()
    if orientation is not None:
        options["extratags"] = [(274, "H", 1, orientation)]
    options.setdefault("photometric", "rgb" if pages[0].ndim == 3 else "minisblack")
    with tifffile.TiffWriter(
        file, byteorder=options.pop("order", "<"), bigtiff=options.pop("big", False)
    ) as out:
        for page in pages:
            out.write(page, metadata=None, **options)
    return file.getvalue()


def retagged(data, **tags):
    """Return a TIFF file with other values in some tags of its first page."""
    file = io.BytesIO(data)
    with tifffile.TiffFile(file) as opened:
        for name, value in tags.items():
            opened.pages[0].tags[name].overwrite(value)
    return file.getvalue()


def packed(levels, bits):
    """Return each row's samples as bytes, with the given number of bits to a sample."""
    digits = levels.reshape(len(levels), -1, 1) >> np.arange(bits)[::-1] & 1
    return np.packbits(digits.reshape(len(levels), -1), axis=1)


def packed_tiff(levels, bits, **options):
    """Return a TIFF file of any depth, which tifffile cannot write by itself."""
    data = bytearray(tiff(levels, **options))
    with tifffile.TiffFile(io.BytesIO(data)) as opened:
        (start,) = opened.pages[0].dataoffsets
    raster = packed(levels, bits).tobytes()
    data[start : start + len(raster)] = raster
    depths = (bits,) * (3 if levels.ndim == 3 else 1)
    return retagged(bytes(data), BitsPerSample=depths, StripByteCounts=len(raster))


def png(levels, bits=None, *, size=None, **chunks):
    """Return a PNG file of any depth, with extra chunks and, if asked, a false size."""
    channels = levels.shape[2] if levels.ndim == 3 else 1
    color_type = 3 if "PLTE" in chunks else {1: 0, 2: 4, 3: 2, 4: 6}[channels]
    bits, (rows, columns) = bits or 8 * levels.itemsize, size or levels.shape[:2]
    parts = {
        "IHDR": struct.pack(">IIBB3x", columns, rows, bits, color_type),
        **chunks,
        "IDAT": zlib.compress(np.pad(packed(levels, bits), ((0, 0), (1, 0))).tobytes()),
        "IEND": b"",
    }
    bodies = [name.encode() + contents for name, contents in parts.items()]
    return b"\x89PNG\r\n\x1a\n" + b"".join(
        (len(body) - 4).to_bytes(4) + body + zlib.crc32(body).to_bytes(4) for body in bodies
    )


def heic(*pages, mode=None, **options):
    """Return a lossless HEIC file. The encoder keeps the top 10 bits of 16-bit pixels."""
    container, file = pillow_heif.HeifFile(), io.BytesIO()
    for page in pages:
        name = mode or {(): "L", (3,): "RGB", (4,): "RGBA"}[page.shape[2:]] + ";16" * (page.itemsize == 2)
        container.add_frombytes(name, page.shape[1::-1], page.tobytes())
    container.save(file, quality=-1, chroma=444, matrix_coefficients=0, **options)
    return file.getvalue()


def netpbm(levels, maxval, *, plain=False):
    kind = 2 + (levels.ndim == 3) + 3 * (not plain)
    header = f"P{kind}\n# made by a test\n{levels.shape[1]} {levels.shape[0]}\n{maxval}\n".encode()
    if plain:
        return header + "".join(" ".join(map(str, row.ravel())) + "\n" for row in levels).encode()
    return header + levels.astype(levels.dtype.newbyteorder(">")).tobytes()
