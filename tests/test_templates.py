"""Template matching, above all where windows are flat or nearly so."""

import math
from fractions import Fraction

import cv2
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from skimage import feature
from strategies import PIXEL_TYPES, images, random_image, sizes

import dip_lab as dl
from dip_lab.ops.templates import integral_sums, smooth_length


def at_each_place(score, image, template):
    """Apply a score to (pixels, channels) arrays of fractions, in which nothing is rounded."""
    exact = np.vectorize(Fraction, otypes=[object])
    f, w = (exact(np.atleast_3d(part).astype(float)) for part in (image, template))
    (height, width, channels), out = w.shape, np.zeros(np.subtract(f.shape[:2], w.shape[:2]) + 1)
    for x, y in np.ndindex(out.shape):
        out[x, y] = score(f[x : x + height, y : y + width].reshape(-1, channels), w.reshape(-1, channels))
    return out


def coefficient(f, w):
    f, w = f - f.sum(axis=0) / len(f), w - w.sum(axis=0) / len(w)
    product, energies = np.sum(f * w), np.sum(f * f) * np.sum(w * w)
    return math.sqrt(product**2 / energies) * (1 if product > 0 else -1) if energies else 0


SCORES = {
    "coefficient": coefficient,
    "correlation": lambda f, w: np.sum(f * w),
    "squared_difference": lambda f, w: np.sum((f - w) ** 2),
}


@given(images(largest=8), sizes(4), st.sampled_from(list(SCORES)), st.sampled_from([None, 1, 2]))
def test_equals_the_definition(image, size, method, distinct):
    template = random_image(
        (*np.minimum(size, image.shape[:2]), *image.shape[2:]), image.dtype, 1000, distinct
    )
    allowed = 1e-7 if method == "coefficient" or image.dtype.kind == "f" else 0
    expected = at_each_place(SCORES[method], image, template)
    np.testing.assert_allclose(
        dl.match_template(image, template, method=method), expected, rtol=0, atol=allowed
    )


@pytest.mark.parametrize("dtype", PIXEL_TYPES)
@pytest.mark.parametrize("level", [0, 0.1, 0.7, 1])
@pytest.mark.parametrize("channels", [(), (3,)])
def test_flat_regions_and_flat_templates_score_exactly_zero(dtype, level, channels):
    image = random_image((90, 100, *channels), dtype)
    image[40:, 50:] = dl.convert(
        np.full((1, 1, *channels), level * (np.r_[1, 0.5, 0.3] if channels else 1.0)), dtype
    )
    scores = dl.match_template(image, image[3:10, 4:13])
    assert not scores[40:, 50:].any()
    assert scores[3, 4] == pytest.approx(1)
    assert not dl.match_template(image, image[-7:, -9:]).any()


@pytest.mark.parametrize(
    "dtype, level, step",
    [
        (np.uint8, 254, 1),
        (np.uint16, 65534, 1),
        (np.float32, 0.75, 2**-24),
        (float, 0.7, 1e-5),
        (float, 0.7, 1e-13),
        (float, 1e9, 1e-3),
        (float, 0, 1e-30),
    ],
)
def test_nearly_flat_regions_beside_busy_ones_get_their_true_score(dtype, level, step):
    image = random_image((300, 300), dtype)
    image[-12:, -12:] = level + step * (random_image((12, 12), float) > 0.8)
    for template in image[-8:-3, -9:-3], image[:5, :6]:
        expected = at_each_place(coefficient, image[-12:, -12:], template)
        np.testing.assert_allclose(dl.match_template(image, template)[-8:, -7:], expected, atol=1e-6)


def test_one_level_in_a_huge_16_bit_window_is_seen():
    image = np.full((300, 600), 65535, np.uint16)
    image[:, :290], image[150, 450] = 0, 65534
    scores = dl.match_template(image, image[20:280, 320:580])
    assert scores[20, 320] == pytest.approx(1, abs=1e-6)
    assert scores[21, 320] == pytest.approx(-1 / (260**2 - 1), abs=1e-6)


def test_rounding_residue_is_not_a_pattern():
    image = random_image((30, 30), float)
    image[15:] = np.where(image[15:] > 0.5, 0.1 + 0.2, 0.3)
    assert not dl.match_template(image, image[:4, :4])[15:].any()
    assert not dl.match_template(image, image[-4:, -4:]).any()


@pytest.mark.parametrize("gain, offset", [(0.3, 40), (-2, 0), (1e200, 0), (1e-200, 0), (1, 1e9)])
def test_derivation_gain_and_offset_change_only_the_sign(gain, offset):
    image = random_image((30, 40))
    scores = dl.match_template(image, image[5:12, 8:20])
    changed = dl.match_template(float(gain) * image + offset, image[5:12, 8:20])
    np.testing.assert_allclose(changed, np.sign(gain) * scores, atol=1e-9)
    assert np.abs(changed).max() <= 1


def test_derivation_the_best_fit_leaves_one_minus_gamma_squared():
    gain, ff, fw, ww = sp.symbols("gain ff fw ww", positive=True)
    misfit = ff - 2 * gain * fw + gain**2 * ww
    best = sp.solve(misfit.diff(gain), gain)[0]
    assert sp.simplify(misfit.subs(gain, best) - ff * (1 - fw**2 / (ff * ww))) == 0


def test_derivation_noise_lowers_the_peak_and_chance_scores_shrink_with_size():
    template, noise = random_image((100, 100), float), np.random.default_rng(1).normal(0, 0.4, (100, 100))
    expected = 1 / math.sqrt(1 + 0.4**2 / template.var())
    assert dl.match_template(template + noise, template)[0, 0] == pytest.approx(expected, abs=0.02)
    assert dl.match_template(noise, template[:5, :5]).std() == pytest.approx(1 / math.sqrt(24), rel=0.05)


def test_derivation_four_corners_give_the_sum():
    assert integral_sums(np.arange(1, 10).reshape(1, 3, 3), (2, 2)).tolist() == [[[12, 16], [24, 28]]]


def test_fft_lengths_have_small_factors():
    assert [smooth_length(n) for n in (1, 7, 11, 509, 512, 513)] == [1, 8, 12, 512, 512, 540]


@pytest.mark.parametrize("channels", [(), (3,)])
@pytest.mark.parametrize(
    "method, flag", list(zip(SCORES, [cv2.TM_CCOEFF_NORMED, cv2.TM_CCORR, cv2.TM_SQDIFF], strict=True))
)
def test_agrees_with_opencv(channels, method, flag):
    image, template = random_image((37, 53, *channels)), random_image((8, 11, *channels), seed=1)
    ours = dl.match_template(image, template, method=method)
    np.testing.assert_allclose(ours, cv2.matchTemplate(image, template, flag), atol=1e-4 * ours.max())


def test_agrees_with_scikit_image():
    image = dl.sample("camera")
    scores, template = dl.match_template(image, image[100:164, 200:264]), image[100:164, 200:264]
    np.testing.assert_allclose(scores, feature.match_template(image, template), atol=1e-7)
    peaks = feature.peak_local_max(scores, 5, threshold_abs=0.9).tolist()
    assert [[x, y] for x, y, _ in dl.find_matches(scores, 5, 0.9)] == peaks == [[100, 200]]


@given(images([np.float64], color=False), sizes(5), st.floats(0, 1))
def test_matches_are_the_greedy_choice_among_the_peaks(scores, size, threshold):
    expected = []
    for x, y in sorted(np.ndindex(scores.shape), key=lambda place: -scores[place]):
        is_peak = scores[x, y] == scores[max(x - 1, 0) : x + 2, max(y - 1, 0) : y + 2].max()
        free = all(abs(x - i) >= size[0] or abs(y - j) >= size[1] for i, j, _ in expected)
        if is_peak and free and scores[x, y] >= threshold:
            expected.append((x, y, scores[x, y]))
    assert dl.find_matches(scores, size, threshold) == expected


@pytest.mark.parametrize("dtype", [np.uint16, np.float64])
def test_any_layout_works(dtype):
    image = random_image((12, 9), dtype)
    expected = dl.match_template(image, image[2:5, 1:5])
    image.flags.writeable = False
    for form in image, image.astype(image.dtype.newbyteorder(">")), np.asfortranarray(image):
        np.testing.assert_array_equal(dl.match_template(form, form[2:5, 1:5]), expected)


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: dl.match_template(np.ones((3, 9)), np.ones((4, 2))), "does not fit"),
        (lambda: dl.match_template(np.ones((3, 3, 3)), np.ones((2, 2))), "to_gray"),
        (lambda: dl.match_template([[1]], np.ones((0, 2))), "template is empty"),
        (lambda: dl.match_template([[1]], [[np.nan]]), "template holds NaN"),
        (lambda: dl.match_template([[1]], [[1]], method="ssd"), "squared_difference"),
        (lambda: dl.match_template([[1]], [[1.0]], method="correlation"), "dl.convert"),
        (lambda: dl.find_matches([1, 2], 3, 0.5), "rows, columns"),
        (lambda: dl.find_matches([[1]], 0, 0.5), "at least 1"),
        (lambda: dl.find_matches([[1]], 1, np.nan), "finite"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()
