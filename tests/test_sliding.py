"""What local equalization and the median share: bands, tiles, counters, memory and the window's limits."""

import tracemalloc

import numpy as np
import pytest
from scipy import ndimage
from strategies import BORDERS, PIXEL_TYPES, SCIPY_MODE, by_window, random_image

import dip_lab as dl
from dip_lab.core import compiled
from dip_lab.ops import sliding

both_filters = pytest.mark.parametrize("window_filter", [dl.local_equalize, dl.median_filter])
every_border = pytest.mark.parametrize("border", [*BORDERS, "shrink"])


def check_both_filters(image, size, border, method):
    """Compare the median and the rank with their definitions."""
    medians = by_window(lambda window, _: np.sort(window)[window.size // 2], image, size, border)
    np.testing.assert_array_equal(dl.median_filter(image, size, border=border, method=method), medians)
    shares = by_window(lambda window, center: np.mean(window <= center), image, size, border)
    ranks = dl.local_equalize(image, size, border=border, method=method)
    np.testing.assert_array_equal(ranks, dl.convert(shares, image.dtype))


@every_border
@pytest.mark.parametrize("method", ["running", "columns"])
def test_bands_join_without_a_seam(method, border, monkeypatch):
    monkeypatch.setattr(compiled, "THREADS", 5)
    monkeypatch.setattr(compiled, "FEWEST_ROWS", 2)
    check_both_filters(random_image((23, 9)), (8, 5), border, method)


@every_border
@pytest.mark.parametrize("dtype", [np.uint16, np.float64, bool])
@pytest.mark.parametrize("size", [(6, 7), (25, 2)])
def test_tiles_join_without_a_seam(size, dtype, border, monkeypatch):
    monkeypatch.setattr(sliding, "TILE", 8)
    check_both_filters(random_image((27, 19), dtype), size, border, "running")


@every_border
@pytest.mark.parametrize("distinct", [256, 257, 600])
def test_either_side_of_256_distinct_levels(distinct, border):
    image = np.random.default_rng(0).permutation(600).reshape(24, 25) % distinct * 100 + 1
    check_both_filters(image.astype(np.uint16), 26, border, "auto")


@pytest.mark.parametrize("method", ["running", "columns"])
@pytest.mark.parametrize("border", ["reflect", "constant", "shrink"])
@pytest.mark.parametrize("size", [(15, 17), 16, (255, 3), (256, 3), (255, 257), 256, 301])
@pytest.mark.parametrize("distinct", [1, None])
def test_windows_around_the_limits_of_8_and_16_bit_counters(distinct, size, border, method):
    check_both_filters(random_image((4, 5), distinct=distinct), size, border, method)


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
def test_an_image_of_several_full_size_tiles(dtype):
    image = random_image((sliding.TILE + 20, 30), dtype)
    want = ndimage.median_filter(image, 7, mode=SCIPY_MODE["wrap"])
    np.testing.assert_array_equal(dl.median_filter(image, 7, border="wrap", method="running"), want)


@both_filters
@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize(("small", "large"), [(27, 255), (256, 768)], ids=["narrow counters", "wide"])
def test_memory_does_not_grow_with_the_area_of_the_window(window_filter, dtype, small, large):
    image = random_image((64, 96), dtype)

    def peak(size):
        window_filter(image, size)  # compiling takes memory of its own
        tracemalloc.start()
        try:
            window_filter(image, size)
            return tracemalloc.get_traced_memory()[1]
        finally:
            tracemalloc.stop()

    assert peak(large) < 2 * peak(small)


@both_filters
def test_the_largest_window(window_filter):
    assert window_filter([[255, 255]], 4097).tolist() == [[255, 255]]
    with pytest.raises(ValueError, match="size must be at most 4097"):
        window_filter([[255, 255]], (3, 4098))


@both_filters
@pytest.mark.parametrize("method", ["shifted", "running", "columns"])
@pytest.mark.parametrize("dtype", PIXEL_TYPES)
def test_views_read_only_and_big_endian_arrays(window_filter, method, dtype):
    image = random_image((12, 14), dtype)
    frozen = image.copy()
    frozen.flags.writeable = False
    for other in frozen, image.T, image[::-2, 1::3], image.astype(image.dtype.newbyteorder(">")):
        plain = np.array(other, dtype, order="C")
        np.testing.assert_array_equal(window_filter(other, 4, method=method), window_filter(plain, 4))
    np.testing.assert_array_equal(image, frozen)


@both_filters
@pytest.mark.parametrize(
    ("image", "size", "options", "message"),
    [
        ([[1]], 0, {}, "at least 1"),
        ([[1]], 2.5, {}, "whole number"),
        ([[1]], (3, 3, 3), {}, "rows, columns"),
        ([[1]], 3, {"border": "mirror"}, "'reflect'.*'shrink'"),
        ([[1]], 3, {"method": "fast"}, "'running'"),
        ([[np.nan]], 3, {}, "NaN"),
        (np.zeros((2, 2, 4)), 3, {}, "alpha"),
        (np.arange(300, dtype=np.uint16).reshape(15, 20), 3, {"method": "columns"}, "256 levels"),
    ],
)
def test_bad_input(window_filter, image, size, options, message):
    with pytest.raises((TypeError, ValueError), match=message):
        window_filter(image, size, **options)
