"""Quantization, downsampling, zooming, and the measures of what they lose."""

import math

import cv2
import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from skimage import metrics, transform
from strategies import PIXEL_TYPES, by_channel, images, random_image, sizes, white

import dip_lab as dl

NOISE = random_image((24, 36))


def assert_rounds(image, result, exact):
    assert result.dtype == image.dtype
    if image.dtype.kind == "f":
        np.testing.assert_allclose(result, exact, atol=1e-6)
    else:
        np.testing.assert_array_equal(result, np.floor(exact + 0.5 + 1e-8))


@given(images(), st.sampled_from([2, 3, 4, 7, 16, 256, 1000]))
def test_quantize_takes_the_nearest_level(image, levels):
    allowed = np.linspace(white(image.dtype), 0, levels)  # falling, so that a tie goes up
    distances = np.abs(image[..., np.newaxis] - allowed).round(9)
    result = dl.quantize(image, levels)
    assert_rounds(image, result, allowed[distances.argmin(axis=-1)])
    np.testing.assert_array_equal(dl.quantize(result, levels), result)


@given(images(), sizes(12))
def test_downsample_by_blocks(image, factor):
    down, across = factor
    blocks = [
        [image[x : x + down, y : y + across] for y in range(0, image.shape[1], across)]
        for x in range(0, image.shape[0], down)
    ]
    assert_rounds(image, dl.downsample(image, factor), np.array([[b[0, 0] for b in row] for row in blocks]))
    means = np.array([[block.mean(axis=(0, 1), dtype=float) for block in row] for row in blocks])
    assert_rounds(image, dl.downsample(image, factor, method="mean"), means)


@given(images(), sizes(4), st.sampled_from([("nearest", 0), ("bilinear", 1)]))
def test_zoom_equals_scipy(image, factor, kind):
    expected = by_channel(
        lambda plane: ndimage.zoom(plane, factor, order=kind[1], mode="nearest", grid_mode=True),
        image.astype(float),
    )
    assert_rounds(image, dl.zoom(image, factor, interpolation=kind[0]), expected)


def test_agrees_with_peers():
    other, floats = NOISE[::-1], NOISE / 255
    assert dl.mse(NOISE, other) == pytest.approx(metrics.mean_squared_error(NOISE, other))
    assert dl.psnr(NOISE, other) == pytest.approx(cv2.PSNR(NOISE, other))
    means = transform.downscale_local_mean(floats, 3)
    np.testing.assert_allclose(dl.downsample(floats, 3, method="mean"), means)
    larger = cv2.resize(floats, None, fx=4, fy=4)
    np.testing.assert_allclose(dl.zoom(floats, 4, interpolation="bilinear"), larger, atol=1e-6)


@given(images())
def test_mse_and_psnr_by_definition(image):
    other = random_image(image.shape, image.dtype, seed=1000)
    error = sum((float(a) - float(b)) ** 2 for a, b in zip(image.flat, other.flat, strict=True)) / image.size
    assert dl.mse(image, other) == dl.mse(other, image) == pytest.approx(error)
    expected = 10 * math.log10(white(image.dtype) ** 2 / error) if error else math.inf
    assert dl.psnr(image, other) == pytest.approx(expected)
    assert dl.psnr(image, image) == math.inf


def test_psnr_is_the_same_in_every_type():
    expected = pytest.approx(dl.psnr(NOISE, NOISE[::-1]))
    for dtype in np.uint16, np.float32, float:
        assert dl.psnr(dl.convert(NOISE, dtype), dl.convert(NOISE[::-1], dtype)) == expected
    assert dl.psnr(NOISE.astype(float), NOISE[::-1].astype(float), peak=255) == expected


@pytest.mark.parametrize("function", [dl.quantize, dl.downsample, dl.zoom])
@pytest.mark.parametrize("dtype", PIXEL_TYPES)
def test_any_layout_works_and_results_are_new_arrays(function, dtype):
    image = random_image((6, 8, 3), dtype)
    awkward = image.astype(image.dtype.newbyteorder(">"))[::-1]
    awkward.flags.writeable = False
    np.testing.assert_array_equal(function(awkward, 2), function(image[::-1].copy(), 2))
    assert not np.shares_memory(function(image, 2), image)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.quantize(NOISE, 1), "at least 2"),
        (lambda: dl.quantize(NOISE.astype(float), 4), "divide by 255"),
        (lambda: dl.downsample(NOISE, 0), "at least 1"),
        (lambda: dl.downsample(NOISE, 2, method="max"), "'pick', 'mean'"),
        (lambda: dl.zoom(NOISE, 1.5), "whole number"),
        (lambda: dl.zoom(NOISE, 2, interpolation="cubic"), "'nearest', 'bilinear'"),
        (lambda: dl.zoom(NOISE, 10_000), "Crop the image"),
        (lambda: dl.mse(NOISE, NOISE.T), "differ"),
        (lambda: dl.mse(NOISE, NOISE / 255), "dl.convert"),
        (lambda: dl.psnr(NOISE * 1.0, NOISE * 1.0), "peak="),
        (lambda: dl.psnr(NOISE, NOISE, peak=0), "greater than 0"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_derivation_of_the_quantization_error():
    e, step = sympy.symbols("e step", positive=True)
    assert sympy.integrate(e**2 / step, (e, -step / 2, step / 2)) == step**2 / 12
    ramp = np.linspace(0, 1, 100_001)[np.newaxis]
    for bits in range(1, 9):
        predicted = 20 * math.log10(2**bits - 1) + 10 * math.log10(12)
        assert dl.psnr(dl.quantize(ramp, 2**bits), ramp) == pytest.approx(predicted, abs=0.01)
