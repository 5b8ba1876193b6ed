"""HSI in both directions, the gamut, and equalizing the intensity."""

import colorsys
import math

import cv2
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from skimage import color, exposure
from strategies import PIXEL_TYPES, random_image, sizes, white

import dip_lab as dl

GAMUTS = ["clip", "darken", "desaturate"]
color_images = st.builds(
    random_image,
    sizes().map(lambda size: (*size, 3)),
    st.sampled_from(PIXEL_TYPES),
    st.integers(0, 999),
    st.sampled_from([None, None, 2, 5]),
)


def textbook_hsi(R, G, B):
    if R == G == B:
        return 0, 0, R
    cosine = ((R - G) + (R - B)) / 2 / math.sqrt((R - G) ** 2 + (R - B) * (G - B))
    theta = math.acos(np.clip(cosine, -1, 1)) / math.tau
    return theta if B <= G else 1 - theta, 1 - 3 * min(R, G, B) / (R + G + B), (R + G + B) / 3


def textbook_rgb(H, S, I):
    sector, angle = divmod(360 * H, 120)
    least = I * (1 - S)
    first = I * (1 + S * math.cos(math.radians(angle)) / math.cos(math.radians(60 - angle)))
    return np.roll([first, 3 * I - first - least, least], int(sector))


def apart(a, b):
    return np.abs((a - b + 0.5) % 1 - 0.5)


def each_pixel(function, image):
    return np.apply_along_axis(lambda pixel: np.array(function(*pixel), float), 2, image)


@given(color_images)
def test_rgb_to_hsi_equals_the_arccos_formula(image):
    hsi = dl.rgb_to_hsi(image)
    np.testing.assert_allclose(hsi, each_pixel(textbook_hsi, dl.convert(image, float)), atol=1e-7)
    assert hsi.min() >= 0 and hsi.max() <= 1


@given(color_images)
def test_hsi_to_rgb_equals_the_three_sectors(values):
    hsi = dl.convert(values, float)
    np.testing.assert_allclose(dl.hsi_to_rgb(hsi), each_pixel(textbook_rgb, hsi).clip(0, 1), atol=1e-12)


@given(color_images, st.sampled_from(GAMUTS))
def test_round_trip(image, gamut):
    back = dl.hsi_to_rgb(dl.rgb_to_hsi(image), gamut=gamut)
    np.testing.assert_allclose(back, dl.convert(image, float), atol=1e-12)


@pytest.mark.parametrize("dtype", PIXEL_TYPES)
def test_every_gray_has_exactly_no_hue_and_no_saturation(dtype):
    gray = dl.convert(np.linspace(0, 1, 65536).reshape(256, 256), dtype)
    for image in gray, np.dstack([gray] * 3):
        hsi = dl.rgb_to_hsi(image)
        assert not hsi[..., :2].any()
        np.testing.assert_array_equal(dl.convert(dl.hsi_to_rgb(hsi), dtype), np.dstack([gray] * 3))


@pytest.mark.parametrize("level, step", [(0.6, 2**-52), (0, 1e-300), (0.5, 1e-9), (np.uint16(65534), 1)])
def test_nearly_gray_keeps_its_exact_hue(level, step):
    corners = np.array([[[1, 0, 0], [1, 1, 0], [0, 1, 0], [0, 1, 1], [0, 0, 1], [1, 0, 1]]], np.uint16)
    np.testing.assert_allclose(dl.rgb_to_hsi(level + step * corners)[0, :, 0], np.arange(6) / 6, atol=1e-12)


def test_a_hue_just_short_of_a_turn_is_never_one():
    assert dl.rgb_to_hsi([[[1.0, 0.0, 1e-20]]])[0, 0, 0] == 0


@pytest.mark.parametrize("gamut, kept", [("darken", [0, 1]), ("desaturate", [0, 2])])
def test_each_gamut_rule_gives_up_one_coordinate(gamut, kept):
    hsi = random_image((40, 40, 3), float)
    rgb, outside = dl.hsi_to_rgb(hsi, gamut=gamut), each_pixel(textbook_rgb, hsi).max(axis=2) > 1
    np.testing.assert_allclose(dl.rgb_to_hsi(rgb)[..., kept], hsi[..., kept], atol=1e-9)
    assert outside.any()
    np.testing.assert_allclose(rgb[outside].max(axis=1), 1)


@given(color_images, st.sampled_from(GAMUTS))
def test_equalize_intensity_equals_the_way_through_hsi(image, gamut):
    hsi, totals = dl.rgb_to_hsi(image), np.sort(image).sum(axis=2, dtype=float)
    hsi[..., 2] = (totals.ravel() <= totals[..., None]).mean(axis=2)
    result = dl.equalize_intensity(image, gamut=gamut)
    assert result.dtype == image.dtype
    allowed = 1e-6 if image.dtype.kind == "f" else 0.500001
    np.testing.assert_allclose(
        result, white(image.dtype) * dl.hsi_to_rgb(hsi, gamut=gamut), rtol=0, atol=allowed
    )


def test_a_gray_picture_is_equalized_as_in_lesson_03():
    gray = random_image((20, 30), distinct=40)
    np.testing.assert_array_equal(dl.equalize_intensity(gray), dl.equalize(gray))
    np.testing.assert_array_equal(dl.equalize_intensity(np.dstack([gray] * 3))[..., 1], dl.equalize(gray))


def test_equalized_intensity_agrees_with_scikit_image():
    image = random_image((30, 30, 3), np.uint8)
    wanted = exposure.equalize_hist(image.sum(axis=2, dtype=np.uint16))
    np.testing.assert_allclose(dl.equalize_intensity(image).mean(axis=2), 255 * wanted, atol=0.5)


def test_hue_is_close_to_the_hexagonal_hue_of_the_libraries():
    image = random_image((60, 60, 3), np.float32)
    ours = dl.rgb_to_hsi(image)[..., 0]
    for hue in (
        color.rgb2hsv(image)[..., 0],
        cv2.cvtColor(image, cv2.COLOR_RGB2HSV)[..., 0] / 360,
        each_pixel(colorsys.rgb_to_hsv, image)[..., 0],
    ):
        assert 1.1 < 360 * apart(ours, hue).max() < 1.12


@pytest.mark.parametrize("function", [dl.rgb_to_hsi, dl.hsi_to_rgb, dl.equalize_intensity])
def test_any_layout_works_and_the_input_is_kept(function):
    image = random_image((70, 5, 3), float)
    expected = function(image)
    np.testing.assert_array_equal(image, random_image((70, 5, 3), float))
    image.flags.writeable = False
    for form in image, image.astype(">f8"), np.asfortranarray(image), image.tolist():
        np.testing.assert_array_equal(function(form), expected)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: dl.rgb_to_hsi(np.zeros((2, 2, 4))), "alpha"),
        (lambda: dl.rgb_to_hsi(np.full((2, 2, 3), 200.0)), "divide by 255"),
        (lambda: dl.hsi_to_rgb([[[120, 0.5, 0.5]]]), "degrees"),
        (lambda: dl.hsi_to_rgb([[[0, 0.5, 1.2]]]), "I runs from"),
        (lambda: dl.hsi_to_rgb([[[np.nan, 0, 0]]]), "NaN"),
        (lambda: dl.hsi_to_rgb(np.zeros((2, 3))), "dstack"),
        (lambda: dl.equalize_intensity([[1]], gamut="wrap"), "desaturate"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_derivation_of_the_hue_plane_and_the_way_back():
    R, G, B, H = sp.symbols("R G B H", real=True)
    a, b, I = (2 * R - G - B) / 3, (G - B) / sp.sqrt(3), (R + G + B) / 3
    assert sp.expand(sp.Rational(9, 4) * (a**2 + b**2) - ((R - G) ** 2 + (R - B) * (G - B))) == 0
    for k, channel in enumerate((R, G, B)):
        angle = 2 * sp.pi * k / 3
        assert sp.expand(I + a * sp.cos(angle) + b * sp.sin(angle) - channel) == 0
    assert sp.expand_trig(sp.cos(H - 4 * sp.pi / 3) + sp.cos(sp.pi / 3 - H)).expand() == 0


def test_derivation_scaling_changes_only_the_intensity():
    image = random_image((9, 9, 3), float)
    np.testing.assert_allclose(dl.rgb_to_hsi(0.3 * image), dl.rgb_to_hsi(image) * [1, 1, 0.3])
