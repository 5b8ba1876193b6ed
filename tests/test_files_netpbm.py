"""PBM, PGM and PPM files load as people type them and as their own programs write them."""

import numpy as np
import pytest
from image_files import assert_same, netpbm, noise, stretched

import dip_lab as dl

pytestmark = pytest.mark.filterwarnings("error")

TEXT = "P2\n# café\n3 2\n15\n0 5 15\n1 2 3\n"
PICTURE = np.uint8([[0, 85, 255], [17, 34, 51]])


@pytest.mark.parametrize("plain", [False, True])
@pytest.mark.parametrize("shape", [(4, 5), (4, 5, 3)])
@pytest.mark.parametrize("maxval", [1, 7, 100, 256, 1000, 4095])
def test_any_maxval_fills_the_range(maxval, shape, plain):
    levels = noise(*shape, maxval=maxval)
    assert_same(dl.load(netpbm(levels, maxval, plain=plain)), stretched(levels, maxval))


@pytest.mark.parametrize(
    "data",
    [TEXT.encode(encoding) for encoding in ("utf-8", "utf-8-sig", "utf-16", "utf-32", "cp1252")]
    + [("\ufeff" + TEXT).encode("utf-16-be")]
    + [TEXT.replace("\n", end).encode() for end in ("\r\n", "\r", "  \n", "\n\n  ", "# note 9\n")]
    + [TEXT.replace(" ", gap).encode() for gap in ("\t", "   ", "\N{NO-BREAK SPACE}")]
    + [b"\n" + TEXT.encode(), TEXT.encode()[:-1], b"P2 3 2 15 00 05 15 01 02 03 # the end"],
)
def test_plain_files_as_editors_save_them(data):
    assert_same(dl.load(data), PICTURE)


@pytest.mark.parametrize("data", [b"P1 3 2 1 0 0 0 1 1", b"P1\n3 2\n100\n011\n", b"P4 3 2\n\x80\x60"])
def test_one_is_black_in_a_bitmap(data):
    assert_same(dl.load(data), np.uint8([[0, 255, 255], [255, 0, 0]]))


@pytest.mark.parametrize("header", [b"P5 3 1 255 ", b"P5\r3 1\r255\r", b"P5\r\n3 1\r\n255\r\n"])
def test_binary_samples_may_look_like_text(header):
    assert_same(dl.load(header + b" #\n"), np.uint8([[32, 35, 10]]))


@pytest.mark.parametrize(("scale", "order"), [(b"-1.0", "<f4"), (b"1.0", ">f4")])
def test_float_maps_are_stored_bottom_up(scale, order):
    image = np.float32(noise(2, 4, 3) / 255)
    assert_same(dl.load(b"PF\n4 2\n" + scale + b"\n" + image[::-1].astype(order).tobytes()), image)


def test_a_last_number_that_may_be_cut_gets_a_warning():
    with pytest.warns(UserWarning, match="last sample, 25, may be cut short"):
        assert_same(dl.load(b"P2 2 1 255 0 25"), np.uint8([[0, 25]]))


@pytest.mark.parametrize(
    ("data", "cause"),
    [
        (b"P2 2 1 15 3 16", "sample 16, but its header allows only 0..15"),
        (b"P5 2 1 15 \3\x10", "sample 16, but its header allows only 0..15"),
        (b"P1 2 1 0 2", "sample 2"),
        (b"P2 2 1 255 3 99999999999999999999999", "allows only 0..255"),
        (b"P2 2 1 255 3 -4", "'-4' among its samples"),
        (b"P2 2 1 255 3 14.5", "'14.5' among its samples"),
        (b"P2 2 1 255 3,4", "'3,4' among its samples"),
        (b"P2 two 1 255 3 4", "'two' in its header"),
        (b"P2 2 1 255 3 4 5", "too many samples.* need 2 samples, but it holds 3"),
        (b"P2 2 1 255 \n", "cut short.* holds 0"),
        (b"P2 2 1 70000 3 4", "maxval 70000"),
        (b"P2 2 1 0 0 0", "maxval 0"),
        (b"P2 0 1 255 ", "holds no pixels"),
        (b"P5\n3 1\n255\n\1\n\2".replace(b"\n", b"\r\n"), "written as text"),
    ],
)
def test_mistakes_are_named(data, cause):
    with pytest.raises(ValueError, match=cause):
        dl.load(data)
