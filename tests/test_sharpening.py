"""The Laplacian and unsharp masking against their definitions, OpenCV and scikit-image."""

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from skimage import filters
from strategies import borders, by_window, images, random_image, white

import dip_lab as dl


def assert_saturates_to(result, exact, dtype):
    assert result.dtype == dtype
    expected = np.clip(exact if dtype.kind == "f" else np.floor(exact + 0.5), 0, white(dtype))
    np.testing.assert_allclose(result, expected, rtol=0, atol=1e-6)


@given(images(), st.sampled_from([4, 8]), borders, st.sampled_from([0, 0.25, 1, 3.5]))
def test_laplacian_and_sharpen_equal_their_definitions(image, neighbors, border, amount):
    places = slice(1, None, 2) if neighbors == 4 else slice(None)
    exact = by_window(lambda window, f: np.sum(window[places] - f), image.astype(float), 3, border)
    np.testing.assert_allclose(dl.laplacian(image, neighbors=neighbors, border=border), exact, atol=1e-12)
    result = dl.sharpen(image, amount=amount, neighbors=neighbors, border=border)
    assert_saturates_to(result, image - amount * exact, image.dtype)


@given(images(), st.sampled_from([0, 0.7, 2]), st.sampled_from([0, 1, 4.5]))
def test_unsharp_mask_equals_scikit_image(image, sigma, amount):
    def peer(plane):
        return filters.unsharp_mask(plane.astype(float), sigma, amount, preserve_range=True)

    exact = peer(image) if image.ndim == 2 else np.dstack([peer(plane) for plane in image.transpose(2, 0, 1)])
    assert_saturates_to(dl.unsharp_mask(image, sigma, amount=amount, border="symmetric"), exact, image.dtype)


def test_laplacian_equals_opencv():
    image = random_image((70, 40, 3))
    np.testing.assert_array_equal(dl.laplacian(image), cv2.Laplacian(image, cv2.CV_64F), strict=True)


def test_awkward_arrays():
    image = random_image((6, 7), np.uint16)
    other = image.astype(">u2")[::-1]
    other.flags.writeable = False
    np.testing.assert_array_equal(dl.sharpen(other), dl.sharpen(image)[::-1], strict=True)
    np.testing.assert_array_equal(dl.unsharp_mask(other, 1), dl.unsharp_mask(image, 1)[::-1], strict=True)
    assert dl.sharpen([[7]]).tolist() == dl.unsharp_mask([[7]], 3, border="shrink").tolist() == [[7]]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.laplacian([[1]], neighbors=6), "choose from 4, 8"),
        (lambda: dl.laplacian([[1]], border="shrink"), "Unknown border"),
        (lambda: dl.sharpen([[1]], amount=-1), "at least 0"),
        (lambda: dl.sharpen([[200.0]]), "divide by 255"),
        (lambda: dl.unsharp_mask([[200.0]], 1), "divide by 255"),
        (lambda: dl.unsharp_mask([[1]], -1), "sigma"),
        (lambda: dl.unsharp_mask([[1]], 1, amount=np.nan), "finite"),
        (lambda: dl.unsharp_mask([[1]], 1, border="mirror"), "Unknown border"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises(ValueError, match=message):
        call()


def test_derivation_a_blur_adds_the_laplacian_and_sharpening_leaves_a_second_order_error():
    f, a = 0.4 + 0.2 * random_image((1, 30), float), 0.1
    blurred = dl.correlate(f, [[a, 1 - 2 * a, a]])
    np.testing.assert_allclose(blurred, f + a * dl.laplacian(f))
    np.testing.assert_allclose(dl.sharpen(blurred, amount=a), f - a**2 * dl.laplacian(dl.laplacian(f)))


def test_derivation_on_a_smooth_image():
    x, y = np.mgrid[:30, :30]
    f, inner = 2.0 * x**2 + x * y - 0.5 * y**2, np.s_[10:20, 10:20]
    np.testing.assert_allclose(dl.laplacian(f)[inner], 3)
    np.testing.assert_allclose(dl.laplacian(f, neighbors=8)[inner], 9)
    np.testing.assert_allclose((dl.gaussian_filter(f, 2) - f)[inner], 2**2 / 2 * 3, rtol=1e-3)


def test_derivation_eight_neighbors_are_a_box_mask():
    f = random_image((9, 9), float)
    np.testing.assert_allclose(-dl.laplacian(f, neighbors=8), 9 * (f - dl.mean_filter(f, 3)))


@pytest.mark.parametrize(("neighbors", "gain"), [(4, 29), (8, 89)])
def test_derivation_noise_gain(neighbors, gain):
    noise = np.random.default_rng(0).normal(0.5, 0.005, (300, 300))
    assert dl.sharpen(noise, neighbors=neighbors).var() / noise.var() == pytest.approx(gain, rel=0.02)
