"""``dl.save`` keeps every value or says that it cannot, and never harms an existing file."""

import errno
import os
import stat

import numpy as np
import PIL.Image
import pytest
import tifffile
from image_files import assert_same, blocks, noise

import dip_lab as dl
from dip_lab.images.formats import writers

pytestmark = pytest.mark.filterwarnings("error")
posix_only = pytest.mark.skipif(os.name != "posix", reason="needs POSIX permissions and links")

IMAGE = noise(6, 7)


@pytest.mark.parametrize("shape", [(6, 7), (6, 7, 3), (1, 1), (5, 1), (4, 3), (3, 4, 3), (1, 1, 3)])
@pytest.mark.parametrize(
    ("extension", "maxval"),
    [(e, m) for e in (".png", ".tif", ".TIFF", ".ppm", ".pnm") for m in (255, 65535)]
    + [(".bmp", 255), (".webp", 255)],
)
def test_round_trips_are_exact(extension, maxval, shape, tmp_path):
    image = noise(*shape, maxval=maxval)
    dl.save(tmp_path / f"a{extension}", image)
    assert_same(dl.load(tmp_path / f"a{extension}"), image)


@pytest.mark.parametrize(
    ("extension", "name"),
    {".png": "PNG", ".tif": "TIFF", ".jpg": "JPEG", ".bmp": "BMP", ".webp": "WEBP", ".pgm": "PPM"}.items(),
)
def test_the_extension_picks_the_format(extension, name, tmp_path):
    dl.save(tmp_path / f"a{extension}", blocks())
    with PIL.Image.open(tmp_path / f"a{extension}") as file:
        assert file.format == name
        assert_same(np.array(file.convert("L")), blocks(), name == "JPEG")


@pytest.mark.parametrize("extension", [".png", ".tif", ".ppm"])
def test_views_big_endian_arrays_and_lists(extension, tmp_path):
    path, image = tmp_path / f"a{extension}", noise(6, 8, 3, maxval=65535)
    for given in (image[::-1, ::2, ::-1], image.swapaxes(0, 1), image[..., 1].T, image.astype(">u2")):
        dl.save(path, given)
        assert_same(dl.load(path), given.astype(np.uint16))
    dl.save(path, IMAGE.tolist())
    assert_same(dl.load(path), IMAGE)


@pytest.mark.parametrize("extension", [".png", ".tif", ".bmp", ".pbm", ".pgm"])
def test_bool_is_black_and_white(extension, tmp_path):
    dl.save(tmp_path / f"a{extension}", IMAGE > 99)
    assert_same(dl.load(tmp_path / f"a{extension}"), (IMAGE > 99) * np.uint8(255))


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
def test_tiff_keeps_any_floats(dtype, tmp_path):
    image = np.random.default_rng(0).random((5, 6, 3), dtype)
    dl.save(tmp_path / "a.tif", image)
    assert_same(dl.load(tmp_path / "a.tif"), image)
    dl.save(tmp_path / "a.tif", 300 * image - 50)
    assert_same(tifffile.imread(tmp_path / "a.tif"), 300 * image - 50)


@pytest.mark.parametrize(
    ("name", "image", "expected"),
    [
        ("a.png", [[0, 0.5, 1]], np.uint16([[0, 32768, 65535]])),
        ("a.bmp", [[0, 0.5, 1]], np.uint8([[0, 128, 255]])),
        ("a.webp", np.uint16([[0, 1000, 65535]]), np.uint8([[0, 4, 255]])),
    ],
)
def test_rounding_is_announced(name, image, expected, tmp_path):
    with pytest.warns(UserWarning, match=f"{name}' holds {8 * expected.itemsize} bits.*rounded"):
        dl.save(tmp_path / name, image)
    assert_same(dl.load(tmp_path / name), expected)


def test_a_change_of_type_that_loses_nothing_is_quiet(tmp_path):
    dl.save(tmp_path / "a.png", np.float32(IMAGE / 255))
    assert_same(dl.load(tmp_path / "a.png"), IMAGE * np.uint16(257))
    dl.save(tmp_path / "a.bmp", IMAGE * np.uint16(257))
    assert_same(dl.load(tmp_path / "a.bmp"), IMAGE)


@pytest.mark.parametrize(
    ("name", "image", "cause"),
    [
        ("a.xyz", IMAGE, "from .png, .tif.*'.xyz' is not one"),
        ("a", IMAGE, "this name has none"),
        ("a.png", IMAGE * 1.0, "floats from 0 to 255.*divide by 255.*.tif"),
        ("a.jpg", [[-0.5, 0.5]], "floats from -0.5"),
        ("a.tif", [[np.nan]], "NaN"),
        ("a.png", [[0, 300]], "do not fit"),
        ("a.png", noise(2, 2, 4), "Drop the alpha"),
        ("a.pgm", noise(2, 2, 3), "no color"),
        ("a.pbm", IMAGE, "only black and white"),
        ("a.webp", noise(1, 16384), "at most 16,383"),
    ],
)
def test_a_refusal_leaves_the_old_file(name, image, cause, tmp_path):
    (tmp_path / name).write_bytes(b"old")
    with pytest.raises(ValueError, match=f"Cannot save '.*{name}'.*{cause}"):
        dl.save(tmp_path / name, image)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


@pytest.mark.parametrize(
    ("failure", "told"),
    [(OSError(errno.ENOSPC, "No space left"), "No space.*a.png"), (KeyboardInterrupt(), None)],
)
def test_a_failure_while_writing_leaves_the_old_file(failure, told, tmp_path, monkeypatch):
    def write_half(file, image):
        file.write(b"half")
        raise failure

    monkeypatch.setitem(writers.WRITERS, ".png", writers.Writer(write_half, 16))
    (tmp_path / "a.png").write_bytes(b"old")
    with pytest.raises(type(failure), match=told):
        dl.save(tmp_path / "a.png", IMAGE)
    assert [path.read_bytes() for path in tmp_path.iterdir()] == [b"old"]


def test_home_and_non_ascii_paths(tmp_path, monkeypatch):
    monkeypatch.setenv("HOME", str(tmp_path))
    monkeypatch.setenv("USERPROFILE", str(tmp_path))
    dl.save("~/größe 图像.tif", IMAGE)
    assert_same(dl.load(tmp_path / "größe 图像.tif"), IMAGE)


def test_wrong_destinations(tmp_path, monkeypatch):
    with pytest.raises(TypeError, match=r"save\(path, image\)"):
        dl.save(IMAGE, "a.png")
    with pytest.raises(FileNotFoundError, match="there is no folder .*results"):
        dl.save(tmp_path / "results" / "a.png", IMAGE)
    (tmp_path / "folder.png").mkdir()
    with pytest.raises(IsADirectoryError, match="is a folder"):
        dl.save(tmp_path / "folder.png", IMAGE)
    (tmp_path / "a.png").write_bytes(b"old")
    monkeypatch.setattr(os, "access", lambda *_: False)  # chmod would not stop an administrator
    with pytest.raises(PermissionError, match="read-only"):
        dl.save(tmp_path / "a.png", IMAGE)
    assert (tmp_path / "a.png").read_bytes() == b"old"


@posix_only
def test_permissions_and_links_are_kept(tmp_path):
    real, link, ordinary = tmp_path / "real.png", tmp_path / "link.png", tmp_path / "ordinary"
    ordinary.touch()
    dl.save(real, ~IMAGE)
    assert real.stat().st_mode == ordinary.stat().st_mode
    real.chmod(0o640)
    link.symlink_to("real.png")
    dl.save(link, IMAGE)
    assert link.is_symlink() and stat.S_IMODE(real.stat().st_mode) == 0o640
    assert_same(dl.load(real), IMAGE)
