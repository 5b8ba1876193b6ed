"""Lesson 03: the CDF transform."""

import math
from fractions import Fraction

import cv2
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from skimage import exposure
from strategies import by_channel, images, random_image, roundings, white

import dip_lab as dl

COUNTS = [790, 1023, 850, 656, 329, 245, 122, 81]
ROUND = {"nearest": lambda value: math.floor(value + Fraction(1, 2)), "floor": math.floor, "ceil": math.ceil}


@given(images(), roundings)
def test_equals_the_definition(image, rounding):
    def plain(plane):
        shares = [Fraction(int((plane <= value).sum()), plane.size) for value in plane.flat]
        if plane.dtype.kind != "f":
            shares = [ROUND[rounding](white(plane.dtype) * share) for share in shares]
        return np.reshape([float(share) for share in shares], plane.shape).astype(plane.dtype)

    np.testing.assert_array_equal(
        dl.equalize(image, rounding=rounding), by_channel(plain, image), strict=True
    )


@given(images([np.uint8], largest=40, color=False))
def test_cdf_min_equals_opencv(image):
    np.testing.assert_array_equal(dl.equalize(image, formula="cdf_min"), cv2.equalizeHist(image))


def test_photograph_agrees_with_both_peers():
    image = dl.sample("camera")[1:, 3:]
    np.testing.assert_array_equal(dl.equalize(image, formula="cdf_min"), cv2.equalizeHist(image))
    np.testing.assert_allclose(dl.equalize(image / 255), exposure.equalize_hist(image))


@pytest.mark.parametrize("scale", [1, 1 / 7])
def test_three_bit_table(scale):
    image = np.repeat(np.arange(8), COUNTS)[None] * scale
    want = np.repeat([1, 3, 5, 6, 6, 7, 7, 7], COUNTS)[None] * scale
    np.testing.assert_allclose(dl.equalize(image, levels=8), want)


def test_twelve_bit_levels():
    assert dl.equalize([[300, 301, 302]], levels=4096).tolist() == [[1365, 2730, 4095]]


@pytest.mark.parametrize("dtype", [np.uint16, np.float64])
def test_cdf_min_spans_the_range_and_leaves_a_constant_alone(dtype):
    result = dl.equalize(random_image((9, 9), dtype), formula="cdf_min")
    assert (result.min(), result.max()) == (0, white(dtype))
    flat = dl.convert([[77, 77]], dtype)
    np.testing.assert_array_equal(dl.equalize(flat, formula="cdf_min"), flat)


@pytest.mark.parametrize(
    ("image", "options", "message"),
    [
        ([[0.0, 200.0]], {}, "divide by 255"),
        ([[8]], {"levels": 8}, "only 0..7"),
        (np.zeros((1, 1), np.uint8), {"levels": 4096}, "uint16"),
        ([[1]], {"rounding": "up"}, "'nearest', 'floor', 'ceil'"),
        ([[1]], {"formula": "opencv"}, "'cdf', 'cdf_min'"),
    ],
)
def test_bad_input(image, options, message):
    with pytest.raises(ValueError, match=message):
        dl.equalize(image, **options)


def test_derivation_output_density_is_uniform():
    r, w, top = sp.symbols("r w top", positive=True)
    p = sp.Function("p")
    T = top * sp.Integral(p(w), (w, 0, r))
    assert sp.simplify(p(r) / sp.diff(T, r)) == 1 / top
    example = 255 * sp.integrate(sp.Rational(2, 255) * (1 - w / 255), (w, 0, r))
    assert sp.expand(example - 255 * (1 - (1 - r / 255) ** 2)) == 0


@given(images([np.uint8], largest=30, color=False))
def test_derivation_new_cdf_is_within_half_a_level_of_the_line(image):
    result = dl.equalize(image)
    used = np.unique(result)
    assert np.abs(255 * dl.cdf(result)[used] - used).max() <= 0.5 + 1e-9
