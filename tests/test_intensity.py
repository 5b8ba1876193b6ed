"""Intensity transforms against their formulas, in exact fractions where there is rounding."""

import math
from fractions import Fraction

import cv2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from skimage import exposure
from strategies import PIXEL_TYPES, by_channel, images, random_image, roundings, white

import dip_lab as dl

RAMP = np.arange(256, dtype=np.uint8)[np.newaxis]
ROUND = {"nearest": lambda s: math.floor(s + Fraction(1, 2)), "floor": math.floor, "ceil": math.ceil}
TRANSFORMS = {
    "negative": dl.negative,
    "log": dl.log_transform,
    "gamma": lambda image: dl.gamma_transform(image, 0.7),
    "threshold": lambda image: dl.threshold(image, 0.5),
    "stretch": dl.percentile_stretch,
    "piecewise": lambda image: dl.piecewise_linear(image, [(0, 1)]),
}
every_transform = pytest.mark.parametrize("transform", TRANSFORMS.values(), ids=TRANSFORMS)


def assert_is_rounded(result, exact, image):
    assert (result.dtype, result.shape) == (image.dtype, image.shape)
    assert np.abs(result - exact).max() <= (1e-6 if image.dtype.kind == "f" else 0.5 + 1e-9)


def on_the_line(r, points, top):
    for corner_r, corner_s in points:
        if r == corner_r:
            return corner_s
    left = [(0, 0), *(point for point in points if point[0] < r)][-1]
    right = [*(point for point in points if point[0] > r), (top, top)][0]
    return left[1] + Fraction((right[1] - left[1]) * (r - left[0]), (right[0] - left[0]) or 1)


@given(images([np.uint8, np.uint16, np.bool_]), roundings, st.data())
def test_piecewise_linear_is_exact(image, rounding, data):
    top = white(image.dtype)
    level = st.sampled_from([0, top, int(image.flat[0])]) | st.integers(0, top)
    points = sorted(data.draw(st.lists(st.tuples(level, level), max_size=4)), key=lambda point: point[0])
    result = dl.piecewise_linear(image, points, rounding=rounding)
    assert result.dtype == image.dtype
    assert result.ravel().tolist() == [ROUND[rounding](on_the_line(int(r), points, top)) for r in image.flat]


@given(images([np.float32, np.float64]))
def test_piecewise_linear_on_floats_equals_interp(image):
    result = dl.piecewise_linear(image, [(0.2, 0.5), (0.7, 0.1)])
    assert_is_rounded(result, np.interp(image, [0, 0.2, 0.7, 1], [0, 0.5, 0.1, 1]), image)


@pytest.mark.parametrize(
    ("points", "expected"),
    [
        ([(0, 50), (200, 250)], [50, 150, 151, 255]),
        ([(100, 20), (100, 100)], [0, 20, 101, 255]),
        ([(100, 45), (255, 200)], [0, 45, 46, 200]),
        ([(0, 255), (255, 0)], [255, 155, 154, 0]),
    ],
)
def test_pieces_of_zero_width(points, expected):
    with np.errstate(all="raise"):
        assert dl.piecewise_linear([[0, 100, 101, 255]], points).tolist() == [expected]


@pytest.mark.parametrize("level", [0, 100, 255])
def test_a_jump_is_opencvs_threshold(level):
    expected = cv2.threshold(RAMP, level, 255, cv2.THRESH_BINARY)[1]
    np.testing.assert_array_equal(dl.threshold(RAMP, level), expected)
    np.testing.assert_array_equal(dl.piecewise_linear(RAMP, [(level, 0), (level, 255)]), expected)


def test_a_float32_pixel_on_a_jump_takes_its_foot():
    image = np.array([[0.1, 0.11]], np.float32)
    assert dl.piecewise_linear(image, [(0.1, 0), (0.1, 1)]).tolist() == [[0, 1]]
    assert dl.threshold(image, 0.1).tolist() == [[0, 1]]


@given(images(), st.floats(0.05, 20))
def test_curves_follow_their_formulas(image, amount):
    top = white(image.dtype)
    r = image.astype(float) / top
    assert_is_rounded(dl.negative(image), top * (1 - r), image)
    assert_is_rounded(dl.gamma_transform(image, amount), top * r**amount, image)
    logarithm = np.log(1 + amount * r) / np.log(1 + amount)
    assert_is_rounded(dl.log_transform(image, strength=amount), top * logarithm, image)
    assert_is_rounded(dl.threshold(image, top / 2), top * (r > 0.5), image)


@given(images(), st.sampled_from([(0, 100), (25, 75), (12.5, 50)]))
def test_percentile_stretch_follows_the_sorted_pixels(image, percents):
    def stretch(plane):
        ordered = np.sort(plane.ravel())
        r1, r2 = (ordered[max(math.ceil(percent / 100 * plane.size) - 1, 0)] for percent in percents)
        return plane if r1 == r2 else white(image.dtype) * np.clip((plane - r1) / (r2 - r1), 0, 1)

    result = dl.percentile_stretch(image, low=percents[0], high=percents[1])
    assert_is_rounded(result, by_channel(stretch, image.astype(float)), image)


def test_agrees_with_peers():
    r = RAMP / 255
    np.testing.assert_array_equal(dl.negative(RAMP), cv2.bitwise_not(RAMP))
    np.testing.assert_allclose(dl.gamma_transform(r, 0.4), exposure.adjust_gamma(r, 0.4))
    np.testing.assert_allclose(dl.log_transform(r, strength=1), exposure.adjust_log(r))
    stretched = exposure.rescale_intensity(r, (2 / 255, 253 / 255))
    np.testing.assert_allclose(dl.percentile_stretch(r), stretched, atol=1e-12)


@every_transform
@pytest.mark.parametrize("dtype", PIXEL_TYPES)
def test_any_layout_works_and_is_left_alone(transform, dtype):
    image = random_image((6, 8, 3), dtype)
    awkward = image.astype(image.dtype.newbyteorder(">"))[::-1, ::2]
    awkward.flags.writeable = False
    np.testing.assert_array_equal(transform(awkward), transform(image[::-1, ::2].copy()))
    assert not np.shares_memory(transform(image[:1, :1]), image)


@every_transform
def test_floats_in_the_wrong_units_are_refused(transform):
    with pytest.raises(ValueError, match="divide by 255"):
        transform(RAMP.astype(float))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.piecewise_linear(RAMP, (5, 5)), "list of pairs"),
        (lambda: dl.piecewise_linear(RAMP, [(40, 80), (5, 5)]), "dark to bright"),
        (lambda: dl.piecewise_linear(RAMP, [(5, 256)]), "0 to 255"),
        (lambda: dl.piecewise_linear(RAMP / 255, [(5, 5)]), "image's units"),
        (lambda: dl.piecewise_linear(RAMP, [(5, np.nan)]), "NaN"),
        (lambda: dl.piecewise_linear(RAMP / 255, [], rounding="up"), "nearest"),
        (lambda: dl.gamma_transform(RAMP, 0), "greater than 0"),
        (lambda: dl.log_transform(RAMP, strength=-1), "greater than 0"),
        (lambda: dl.threshold(RAMP / 255, 128), "float64 image, must be at most 1"),
        (lambda: dl.percentile_stretch(RAMP, low=60, high=40), "less than high"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_derivation_of_the_gains():
    r, gamma = sympy.symbols("r gamma", positive=True)
    slope = sympy.diff(255 * (r / 255) ** gamma, r)
    assert sympy.simplify(slope - gamma * (r / 255) ** (gamma - 1)) == 0
    assert sympy.solve(slope.subs(gamma, sympy.Rational(1, 2)) - 1) == [sympy.Rational(255, 4)]
    logarithm = 255 * sympy.log(1 + r) / sympy.log(256)
    assert_is_rounded(dl.log_transform(RAMP), sympy.lambdify(r, logarithm)(RAMP.astype(float)), RAMP)


def test_derivation_of_the_worked_stretch():
    levels = [[3, 12, 20, 40, 83, 200]]
    assert dl.piecewise_linear(levels, [(5, 5), (40, 80)]).tolist() == [[3, 20, 37, 80, 115, 210]]
