"""The median and the other order statistics (lesson 07)."""

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage, stats
from strategies import (
    BORDERS,
    PIXEL_TYPES,
    SCIPY_MODE,
    borders,
    by_window,
    images,
    random_image,
    sizes,
    window_borders,
)

import dip_lab as dl
from dip_lab.ops import networks

percents = st.sampled_from([0, 10, 25, 50, 50, 62.5, 99, 100])


def by_sorting(image, size, percent, border):
    def pick(window, _):
        return np.sort(window)[min(int(window.size * percent / 100), window.size - 1)]

    return by_window(pick, image, size, border)


@pytest.mark.parametrize("method", ["auto", "running", "columns"])
@given(images(), sizes(24), percents, window_borders)
def test_equals_sorting(method, image, size, percent, border):
    result = dl.percentile_filter(image, size, percent, border=border, method=method)
    np.testing.assert_array_equal(result, by_sorting(image, size, percent, border), strict=True)


@pytest.mark.parametrize("compiled_from", [0, 10**9], ids=["compiled", "numpy"])
@given(images(), sizes(15) | st.just(3), percents, borders)
def test_networks_equal_sorting(compiled_from, image, size, percent, border):
    with pytest.MonkeyPatch.context() as patch:
        patch.setattr(networks, "COMPILED_FROM", compiled_from)
        result = dl.percentile_filter(image, size, percent, border=border, method="shifted")
    np.testing.assert_array_equal(result, by_sorting(image, size, percent, border), strict=True)


@pytest.mark.parametrize("dtype", PIXEL_TYPES)
@pytest.mark.parametrize("size", [3, (2, 5)])
def test_a_large_image_equals_scipy(size, dtype):
    image = random_image((331, 307), dtype)
    np.testing.assert_array_equal(
        dl.median_filter(image, size), ndimage.median_filter(image, size, mode="mirror")
    )


@pytest.mark.parametrize("border", BORDERS)
@pytest.mark.parametrize("percent", [0, 30, 50, 100])
@pytest.mark.parametrize("size", [3, 4, (7, 12)])
def test_signed_floats_equal_scipy(size, percent, border):
    image = np.random.default_rng(0).normal(0, 500, (30, 33))
    want = ndimage.percentile_filter(image, percent, size, mode=SCIPY_MODE[border])
    np.testing.assert_array_equal(dl.percentile_filter(image, size, percent, border=border), want)


@pytest.mark.parametrize("size", [3, 5, 7, 9, 17, 51, 201])
def test_a_photograph_equals_opencv(size):
    image = dl.add_salt_and_pepper(dl.sample("coffee"), 0.1)
    np.testing.assert_array_equal(dl.median_filter(image, size, border="edge"), cv2.medianBlur(image, size))


@pytest.mark.parametrize(
    ("size", "percent", "options", "message"),
    [
        (3, -1, {}, "at least 0"),
        (3, 101, {}, "at most 100"),
        (16, 50, {"method": "shifted"}, "at most 225"),
        (3, 50, {"method": "shifted", "border": "shrink"}, "does not shrink"),
    ],
)
def test_bad_input(size, percent, options, message):
    with pytest.raises(ValueError, match=message):
        dl.percentile_filter([[1]], size, percent, **options)


def test_derivation_the_3x3_network_is_right_for_all_zeros_and_ones(monkeypatch):
    monkeypatch.setattr(networks, "COMPILED_FROM", 0)
    windows = (np.arange(512)[:, None] >> np.arange(9) & 1).reshape(512, 3, 3)
    medians = dl.median_filter(np.hstack(windows), 3)[1, 1::3]
    np.testing.assert_array_equal(medians, windows.sum(axis=(1, 2)) >= 5)


@given(images([np.uint8], color=False))
def test_derivation_the_median_has_the_least_absolute_error(image):
    def least(window, _):
        return np.abs(window.astype(int) - np.arange(256)[:, None]).sum(axis=1).argmin()

    np.testing.assert_array_equal(dl.median_filter(image, 3), by_window(least, image, 3, "reflect"))


@pytest.mark.parametrize(("size", "density"), [(3, 0.3), (3, 0.7), (5, 0.6), (7, 0.8)])
def test_derivation_the_chance_of_failure_is_binomial(size, density):
    noisy = dl.add_salt_and_pepper(np.full((600, 600), 128, np.uint8), density)
    measured = np.mean(dl.median_filter(noisy, size, border="wrap") != 128)
    assert measured == pytest.approx(2 * stats.binom.sf(size**2 // 2, size**2, density / 2), rel=0.06)


@pytest.mark.parametrize("size", [3, 5, 9])
def test_derivation_a_line_survives_if_it_is_over_half_the_window_wide(size):
    for width in range(1, size + 1):
        line = np.pad(np.ones((4, width), bool), [(0, 0), (size, size)])
        np.testing.assert_array_equal(dl.median_filter(line, size), line & (width > size / 2))


@given(images([np.uint8]), sizes(), borders)
def test_derivation_the_median_commutes_with_a_rising_curve(image, size, border):
    curve = np.round(255 * np.linspace(0, 1, 256) ** 0.4).astype(np.uint8)
    after = curve[dl.median_filter(image, size, border=border)]
    np.testing.assert_array_equal(dl.median_filter(curve[image], size, border=border), after)
