"""The DFT against its definition and its peers, and the results that lesson 10 derives."""

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import fft
from strategies import by_channel, images, random_image, sizes

import dip_lab as dl


def by_definition(f):
    (M, N), (x, y) = f.shape, np.indices(f.shape)
    sums = [np.sum(f * np.exp(-2j * np.pi * (u * x / M + v * y / N))) for u, v in np.ndindex(M, N)]
    return np.reshape(sums, (M, N))


@given(images(), st.sampled_from(["numpy", "matrix"]))
def test_equals_the_definition_and_comes_back(image, method):
    F = dl.dft2(image, method=method)
    assert F.dtype == np.complex128
    assert_allclose(F, by_channel(by_definition, image), atol=1e-6)
    assert_allclose(dl.idft2(F, method=method), image, atol=1e-8)


@pytest.mark.parametrize("shape", [(1, 1), (1, 8), (2, 1), (16, 4, 3), (64, 128)])
def test_radix2_equals_scipy_and_comes_back(shape):
    image = random_image(shape)
    F = dl.dft2(image, method="radix2")
    assert_allclose(F, fft.fft2(image, axes=(0, 1)), atol=1e-7)
    assert_allclose(dl.idft2(F, method="radix2"), image, atol=1e-9)


def test_equals_opencv():
    image = random_image((37, 53), float)
    assert_allclose(dl.dft2(image), cv2.dft(image, flags=cv2.DFT_COMPLEX_OUTPUT) @ [1, 1j], atol=1e-9)


@given(st.integers(1, 40))
def test_derivation_waves_are_orthogonal(M):
    W = dl.dft_matrix(M)
    assert_allclose(W @ W.conj().T, M * np.eye(M), atol=1e-10)


@given(images(color=False), st.integers(-9, 9), st.integers(-9, 9))
def test_derivation_shift_symmetry_and_parseval(image, a, b):
    F, (M, N), (u, v) = dl.dft2(image), image.shape, dl.frequency_grid(image.shape)
    moved = dl.dft2(np.roll(image, (a, b), (0, 1)))
    assert_allclose(moved, F * np.exp(-2j * np.pi * (u * a / M + v * b / N)), atol=1e-6)
    assert_allclose(F[-u.astype(int), -v.astype(int)], F.conj(), atol=1e-6)
    assert np.sum(np.abs(F) ** 2) / (M * N) == pytest.approx(np.sum(image.astype(float) ** 2))


def test_derivation_a_quarter_turn_turns_the_spectrum():
    image = random_image((9, 15))
    assert_allclose(dl.log_spectrum(np.rot90(image)), np.rot90(dl.log_spectrum(image)))


@pytest.mark.parametrize(("cycles", "alias"), [(3, 3), (13, 3), (19, 3), (9, 7)])
def test_derivation_a_cosine_has_two_peaks_at_its_alias(cycles, alias):
    expected = np.zeros((1, 16))
    expected[0, [alias, -alias]] = 8
    assert_allclose(dl.dft2([np.cos(2 * np.pi * cycles * np.arange(16) / 16)]), expected, atol=1e-10)


@given(sizes(60))
def test_frequencies_are_whole_and_the_center_is_at_half_the_size(shape):
    for ours, side in zip(dl.frequency_grid(shape), shape, strict=True):
        assert_array_equal(ours.ravel(), np.round(fft.fftfreq(side) * side))
    expected = np.zeros((*shape, 3))
    expected[shape[0] // 2, shape[1] // 2] = np.log1p(np.prod(shape) * np.array([1, 2, 3]))
    assert_allclose(dl.log_spectrum(np.ones((*shape, 3)) * [1, 2, 3]), expected, atol=1e-9)


@given(images(), st.integers(0, 110))
def test_keeping_the_largest_leaves_a_real_image(image, count):
    assert_allclose(dl.idft2(dl.keep_largest(dl.dft2(image), count)).imag, 0, atol=1e-7)


@pytest.mark.parametrize("count", [0, 1, 7, 30, 99])
def test_keep_largest_equals_sorting(count):
    values = random_image((5, 6, 3), float) - 0.5
    ranks = np.argsort(np.argsort(-np.abs(values).reshape(30, 3), axis=0), axis=0).reshape(values.shape)
    assert_array_equal(dl.keep_largest(values, count), values * (ranks < count))


def test_takes_signed_lists_and_read_only_big_endian_views():
    assert_allclose(dl.dft2([[-300, 300]]), [[0, -600]])
    F = dl.dft2(random_image((6, 8)))
    odd = F.astype(">c16")[::-1, ::2]
    odd.flags.writeable = False
    assert_allclose(dl.idft2(odd), fft.ifft2(F[::-1, ::2]))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.dft2(np.ones((6, 8)), method="radix2"), "powers of two"),
        (lambda: dl.dft2([[1]], method="fast"), "'matrix'"),
        (lambda: dl.dft2([1, 2]), "single row"),
        (lambda: dl.log_spectrum([[1j]]), "real numbers"),
        (lambda: dl.idft2([[complex(0, np.nan)]]), "NaN"),
        (lambda: dl.idft2([[1j], [1, 2]]), "rectangular"),
        (lambda: dl.idft2(np.ma.array([[1j]])), "masked"),
        (lambda: dl.idft2(np.ones((2, 2, 2), complex)), "three channels"),
        (lambda: dl.keep_largest([[1]], 0.5), "whole number"),
        (lambda: dl.dft_matrix(0), "at least 1"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
