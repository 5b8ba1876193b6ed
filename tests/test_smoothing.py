"""Correlation, the box and the Gaussian against their definitions, SciPy and OpenCV."""

import math
from fractions import Fraction

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from strategies import BORDERS, SCIPY_MODE, borders, by_channel, by_window, images, random_image, sizes
from strategies import window_borders as any_border

import dip_lab as dl
from dip_lab.ops.smoothing import separable_mean
from dip_lab.ops.window_sums import Windows

FILTERS = [
    (dl.correlate, [[1, 2], [3, 4]]),
    (dl.convolve, [[1, 2], [3, 4]]),
    (dl.mean_filter, 3),
    (dl.gaussian_filter, 1),
]


def assert_rounds_to(result, exact, dtype):
    assert result.dtype == dtype
    if dtype.kind == "f":
        np.testing.assert_allclose(result, exact, rtol=4 * np.finfo(dtype).eps, atol=1e-14)
    else:
        np.testing.assert_array_equal(result, np.floor(exact + 0.5))


@given(images(), sizes(7), borders)
def test_correlate_and_convolve(image, shape, border):
    w = np.random.default_rng(0).integers(-3, 4, shape).astype(float)
    expected = by_window(lambda window, _: window @ w.ravel(), image, shape, border)
    np.testing.assert_allclose(dl.correlate(image, w, border=border), expected, atol=1e-12)
    peer = by_channel(lambda plane: ndimage.convolve(plane.astype(float), w, mode=SCIPY_MODE[border]), image)
    np.testing.assert_allclose(dl.convolve(image, w, border=border), peer, atol=1e-12)


@pytest.mark.parametrize("border", [*BORDERS, "shrink"])
@given(images(largest=7), sizes(17) | st.integers(1, 9))
def test_mean_equals_its_definition(border, image, size):
    exact = by_window(lambda window, _: math.fsum(window) / window.size, image, size, border)
    assert_rounds_to(dl.mean_filter(image, size, border=border), exact, image.dtype)


def test_mean_sends_halves_up_at_every_window_size():
    for size in range(2, 200, 2):
        assert (dl.mean_filter(np.array([[65534, 65535]], np.uint16), size) == 65535).all()


@pytest.mark.parametrize("size", [3, (2, 5), 49])
def test_one_huge_float_does_not_spoil_distant_means(size):
    image = np.full((90, 90), 1e-3)
    image[0, 0], image[60:] = 1e30, 0
    result = dl.mean_filter(image, size)
    np.testing.assert_allclose(result[30], 1e-3, rtol=1e-12)
    assert not result[-1].any()


def test_window_sums_of_large_integers_are_exact():
    values = np.array([[2**60 + 1, 2, -5]])
    assert Windows(values, (1, 3), "shrink").sums().tolist() == [[2**60 + 3, 2**60 - 2, -3]]


@pytest.mark.parametrize("border", [*BORDERS, "shrink"])
@given(images(), st.sampled_from([0, 0.1, 0.5, 1.3, 4]))
def test_gaussian_equals_scipy(border, image, sigma):
    def blur(plane):
        return ndimage.gaussian_filter(plane.astype(float), sigma, mode=SCIPY_MODE.get(border, "constant"))

    exact = by_channel(
        lambda plane: blur(plane) / (blur(np.ones(plane.shape)) if border == "shrink" else 1), image
    )
    assert_rounds_to(dl.gaussian_filter(image, sigma, border=border), exact, image.dtype)


@pytest.mark.parametrize("sigma", [np.uint8(20), np.float16(1.5), Fraction(3, 2)])
def test_sigma_may_be_any_kind_of_number(sigma):
    np.testing.assert_array_equal(dl.gaussian_weights(sigma), dl.gaussian_weights(float(sigma)))


def test_bands_of_rows_join_up_as_in_opencv():
    image = random_image((150, 70))
    assert_rounds_to(dl.mean_filter(image, 9), cv2.blur(image.astype(float), (9, 9)), image.dtype)
    assert_rounds_to(dl.gaussian_filter(image, 2), cv2.GaussianBlur(image * 1.0, (17, 17), 2), image.dtype)
    w = np.arange(6.0).reshape(2, 3)
    np.testing.assert_array_equal(dl.correlate(image, w), cv2.filter2D(image, cv2.CV_64F, w))


@pytest.mark.parametrize(("function", "argument"), FILTERS)
@pytest.mark.parametrize("dtype", [np.uint16, np.float64])
def test_awkward_arrays(function, argument, dtype):
    image = random_image((6, 7), dtype)
    expected, frozen = function(image, argument), image.copy()
    frozen.flags.writeable = False
    swapped, view = image.astype(image.dtype.newbyteorder()), image.repeat(2, axis=1)[:, ::2]
    for same in frozen, swapped, view, np.asfortranarray(image):
        np.testing.assert_array_equal(function(same, argument), expected, strict=True)
        np.testing.assert_array_equal(same, frozen)


@pytest.mark.parametrize(("function", "argument"), FILTERS)
def test_unknown_border(function, argument):
    with pytest.raises(ValueError, match="'reflect', 'symmetric'"):
        function([[1]], argument, border="mirror")


@pytest.mark.parametrize(
    ("function", "argument", "message"),
    [
        (dl.correlate, [1, 2, 1], "for a row"),
        (dl.convolve, [[np.nan]], "NaN"),
        (dl.mean_filter, 0, "at least 1"),
        (dl.mean_filter, 2.5, "whole number"),
        (dl.gaussian_filter, -1, "at least 0"),
    ],
)
def test_bad_input(function, argument, message):
    with pytest.raises((TypeError, ValueError), match=message):
        function([[1]], argument)


@given(images([float], color=False), st.integers(1, 8), any_border)
def test_derivation_two_passes_equal_the_outer_product(image, length, border):
    row = np.arange(1.0, length + 1)

    def whole(plane):
        return dl.correlate(plane, np.outer(row, row), border=border.replace("shrink", "constant"))

    expected = whole(image) / (whole(np.ones(image.shape)) if border == "shrink" else 1)
    np.testing.assert_allclose(separable_mean(image, row, border), expected)


def test_derivation_noise_variance_falls_by_the_sum_of_squared_weights():
    noise = np.random.default_rng(0).uniform(-1, 1, (400, 400))
    w = np.outer([1, 2, 1], [1, 2, 1]) / 16
    assert dl.correlate(noise, w).var() / noise.var() == pytest.approx(np.sum(w**2), rel=0.02)
    assert np.sum(w**2) == pytest.approx(1 / 9 + np.sum((w - 1 / 9) ** 2))


@given(st.integers(0, 30))
def test_derivation_variance_of_a_box(half):
    k = 2 * half + 1
    response = dl.correlate(
        np.pad([[1.0]], ((0, 0), (half, half))), np.full((1, k), 1 / k), border="constant"
    )
    assert np.sum(response * np.arange(-half, half + 1) ** 2) == pytest.approx((k**2 - 1) / 12)
