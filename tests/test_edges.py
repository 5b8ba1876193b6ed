"""Gradients, zero crossings, and Canny's detector."""

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from skimage import feature, filters
from strategies import PIXEL_TYPES, SCIPY_MODE, borders, by_channel, images, random_image

import dip_lab as dl

CAMERA = dl.sample("camera")[60:260, 150:350]
sigmas = st.sampled_from([0, 0.6, 1.4, 3])


@given(images(), st.sampled_from(["sobel", "prewitt"]), sigmas, borders)
def test_gradient_equals_scipy(f, operator, sigma, border):
    mode, peer = SCIPY_MODE[border], getattr(ndimage, operator)
    smooth = ndimage.gaussian_filter(f.astype(float), sigma, mode=mode, axes=(0, 1))
    for axis, ours in enumerate(dl.gradient(f, sigma=sigma, operator=operator, border=border)):
        expected = by_channel(lambda plane, axis=axis: peer(plane, axis, mode=mode), smooth)
        np.testing.assert_allclose(ours, expected, atol=1e-8)


def test_derivation_of_the_gain_on_a_plane():
    x, y = np.indices((5, 5))
    for operator, gain in ("sobel", 8), ("prewitt", 6):
        gx, gy = dl.gradient(50 + 3 * x - 4 * y, operator=operator)
        assert (gx[2, 2], gy[2, 2]) == (3 * gain, -4 * gain)


def test_derivation_of_the_central_difference_and_the_laplacian_of_gaussian():
    x, y, a, b, c, sigma = sympy.symbols("x y a b c sigma", positive=True)
    f = a + b * x + c * x**2
    assert sympy.expand((f.subs(x, x + 1) - f.subs(x, x - 1)) / 2 - f.diff(x)) == 0
    G = sympy.exp(-(x**2 + y**2) / (2 * sigma**2)) / (2 * sympy.pi * sigma**2)
    hat = (x**2 + y**2 - 2 * sigma**2) / sigma**4 * G
    assert sympy.simplify(G.diff(x, 2) + G.diff(y, 2) - hat) == 0
    sampled = sympy.lambdify((x, y), hat.subs(sigma, 4))(*np.mgrid[-20:21, -20:21])
    assert np.abs(dl.laplacian_of_gaussian(np.pad([[1.0]], 20), 4) - sampled).max() < 0.02 * -sampled.min()


@given(images(), sigmas, borders)
def test_laplacian_of_gaussian_equals_scipy(f, sigma, border):
    def peer(plane):
        smooth = ndimage.gaussian_filter(plane.astype(float), sigma, mode=SCIPY_MODE[border])
        return ndimage.laplace(smooth, mode=SCIPY_MODE[border])

    np.testing.assert_allclose(
        dl.laplacian_of_gaussian(f, sigma, border=border), by_channel(peer, f), atol=4e-6
    )


@given(st.integers(0, 999), st.integers(0, 4))
def test_zero_crossings_equal_their_definition(seed, threshold):
    values = np.random.default_rng(seed).integers(-3, 4, (6, 7))
    around, expected = np.pad(values, 1), np.zeros(values.shape, bool)
    for (x, y), v in np.ndenumerate(values):
        for a, b in around[[x, x + 2], y + 1], around[x + 1, [y, y + 2]]:
            crosses = v > 0 > min(a, b) or (v == 0 and a * b < 0)
            step = v - min(a, b) if v else max(abs(a), abs(b))
            expected[x, y] |= crosses and step > threshold
    np.testing.assert_array_equal(dl.zero_crossings(values, threshold=threshold), expected)


@given(st.integers(0, 999))
def test_thinning_equals_its_definition(seed):
    gx, gy = np.random.default_rng(seed).normal(size=(2, 70, 5))
    m = np.pad(np.hypot(gx, gy), 1)
    expected = np.zeros(gx.shape)
    for x, y in np.ndindex(gx.shape):
        s, t = [(1, 0), (1, 1), (0, 1), (-1, 1)][round(np.arctan2(gy[x, y], gx[x, y]) / (np.pi / 4)) % 4]
        if m[x + 1, y + 1] > max(m[x + 1 + s, y + 1 + t], m[x + 1 - s, y + 1 - t]):
            expected[x, y] = m[x + 1, y + 1]
    np.testing.assert_allclose(dl.thin_edges(gx, gy), expected)


@given(images([np.uint8], 20), st.integers(1, 200), st.integers(0, 55))
def test_hysteresis_equals_scipy(f, low, extra):
    def peer(plane):
        return ndimage.binary_propagation(plane >= low + extra, np.ones((3, 3)), plane >= low)

    np.testing.assert_array_equal(dl.hysteresis(f, low, low + extra), by_channel(peer, f))


def test_hysteresis_joins_at_corners_unlike_scikit_image():
    chain = np.diag([9, 4, 4])
    assert dl.hysteresis(chain, 3, 8).sum() == 3
    assert filters.apply_hysteresis_threshold(chain, 3, 8).sum() == 1


@pytest.mark.parametrize("f", [CAMERA, dl.sample("coffee")[:150, :200]], ids=["gray", "color"])
def test_canny_is_its_stages_in_any_type_and_layout(f):
    gx, gy = dl.gradient(f, sigma=1.4)
    largest = np.hypot(gx, gy).max()
    edges = dl.hysteresis(dl.thin_edges(gx, gy), 0.1 * largest, 0.2 * largest)
    assert edges.shape == f.shape[:2]
    assert edges.sum() > 500
    awkward = np.asfortranarray(dl.convert(f, np.uint16).astype(">u2"))
    awkward.flags.writeable = False
    for version in f, ~f, f.tolist(), awkward, f / 255, f * 1e-9, f - 1000.0:
        np.testing.assert_array_equal(dl.canny(version), edges, strict=True)


def test_canny_is_close_to_scikit_image():
    largest = np.hypot(*dl.gradient(CAMERA, sigma=2)).max()
    ours = dl.canny(CAMERA, 2)
    peer = feature.canny(CAMERA.astype(float), 2, 0.1 * largest, 0.2 * largest, mode="mirror")
    for one, other in (ours, peer), (peer, ours):
        assert dl.dilate(other, np.ones((3, 3)))[one].mean() > 0.95


@given(st.floats(0, 1), st.sampled_from(PIXEL_TYPES), sigmas, st.sampled_from([(1, 1), (1, 9), (21, 37, 3)]))
def test_a_flat_image_has_no_edges_and_no_frame(level, dtype, sigma, shape):
    f = dl.convert(np.full(shape, level), dtype)
    assert not dl.canny(f, sigma, 0, 0).any()
    assert not dl.zero_crossings(dl.laplacian_of_gaussian(f, sigma)).any()


@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@pytest.mark.parametrize("level", [0.3, -7, 1e6])
@pytest.mark.parametrize("sigma", [0, 1.4])
def test_rounding_error_is_no_edge(dtype, level, sigma):
    f = np.where(random_image((30, 30), bool), dtype(level), np.nextafter(dtype(level), dtype(0)))
    assert not dl.canny(f, sigma).any()
    assert not dl.zero_crossings(dl.laplacian_of_gaussian(f, sigma)).any()


@pytest.mark.parametrize("width", [1, 2, 7, 30])
@pytest.mark.parametrize("dtype", [np.float32, np.float64])
@given(sigmas)
def test_a_step_or_ramp_is_marked_once_in_its_middle(width, dtype, sigma):
    f = np.tile(0.3 + 0.4 * np.clip((np.arange(100) - 40) / width, 0, 1), (9, 1)).astype(dtype)
    for edges in dl.canny(f, sigma), dl.canny(f.T, sigma).T:
        assert np.argwhere(edges).tolist() == [[x, 40 + width // 2] for x in range(9)]


@pytest.mark.parametrize("kind", ["disk", "square", "diamond"])
@pytest.mark.parametrize("size", [20, 21, 45])
def test_the_outline_of_a_plain_shape_is_closed(kind, size):
    edges = dl.canny(np.pad(dl.footprint(kind, size), 12))
    assert dl.label_components(edges).max() == 1
    assert dl.fill_holes(edges)[12 + size // 2, 12 + size // 2]


def test_canny_sees_an_edge_between_colors_of_one_brightness():
    f = np.full((9, 20, 3), (196, 0, 0), np.uint8)
    f[:, 10:] = 0, 100, 0
    assert not dl.canny(dl.to_gray(f)).any()
    assert dl.canny(f).sum() == 9


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dl.canny(CAMERA, 1, 50, 150), "shares of the largest"),
        (lambda: dl.canny(CAMERA, 1, 0.3, 0.2), "Swap"),
        (lambda: dl.canny(CAMERA, -1), "sigma"),
        (lambda: dl.canny([[np.nan]]), "NaN"),
        (lambda: dl.canny(CAMERA, border="shrink"), "'reflect'"),
        (lambda: dl.gradient(CAMERA, operator="roberts"), "'prewitt'"),
        (lambda: dl.thin_edges([[1]], [[1, 2]]), "dl.gradient"),
        (lambda: dl.hysteresis(CAMERA, -1, 2), "at least 0"),
        (lambda: dl.zero_crossings([1, -1]), "single row"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(ValueError, match=words):
        call()


def test_an_edge_that_equals_a_threshold_on_paper_reaches_it():
    stairs = np.tile(np.arange(200) // 20 / 11, (5, 1))  # nine equal steps, but for rounding error
    assert dl.canny(stairs, 1, 1, 1).sum(axis=1).tolist() == [9] * 5
