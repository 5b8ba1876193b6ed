"""The DCT and the JPEG steps against their definitions and peers, and what lesson 14 derives."""

import io

import cv2
import numpy as np
import PIL.Image
import pytest
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import fft
from strategies import by_channel, images, random_image

import dip_lab as dl


def by_definition(f):
    (M, N), (x, y), C = f.shape, np.indices(f.shape), np.zeros(f.shape)
    for u, v in np.ndindex(M, N):
        basis = np.cos(np.pi * u * (2 * x + 1) / (2 * M)) * np.cos(np.pi * v * (2 * y + 1) / (2 * N))
        C[u, v] = np.sum(f * basis) / np.linalg.norm(basis)
    return C


def saved_by_pillow(image, quality, **options):
    file = io.BytesIO()
    PIL.Image.fromarray(image).save(file, "JPEG", quality=quality, **options)
    return PIL.Image.open(file)


@given(images())
def test_equals_the_definition_and_scipy_and_comes_back(image):
    C = dl.dct2(image)
    assert_allclose(C, by_channel(by_definition, image), atol=1e-7)
    assert_allclose(C, fft.dctn(image.astype(float), axes=(0, 1), norm="ortho"), atol=1e-7)
    assert_allclose(dl.idct2(C), image, atol=1e-8)


def test_equals_opencv():
    image = random_image((16, 30), float)
    assert_allclose(dl.dct2(image), cv2.dct(image), atol=1e-10)


@given(st.integers(1, 30))
def test_derivation_the_mirrored_dft_is_a_sum_of_orthonormal_cosines(M):
    f, u, A = random_image((M,), float), np.arange(M), dl.dct_matrix(M)
    E = fft.fft([*f, *f[::-1]])
    cosines = np.cos(np.pi * np.outer(u, 2 * u + 1) / (2 * M))
    assert_allclose(
        E, [*(2 * np.exp(1j * np.pi * u / (2 * M)) * (cosines @ f)), 0, *E[1:M][::-1].conj()], atol=1e-10
    )
    assert_allclose(A @ A.T, np.eye(M), atol=1e-12)
    assert_allclose(A @ f, dl.dct2([f])[0], atol=1e-12)


@given(images(), st.integers(0, 20))
def test_derivation_the_error_is_the_energy_dropped(image, count):
    C = dl.dct2(image)
    kept = dl.keep_largest(C, count)
    assert np.sum((dl.idct2(kept) - image) ** 2) == pytest.approx(np.sum((C - kept) ** 2), abs=1e-6)


@given(images(largest=20), st.integers(1, 9))
def test_blocks_of_any_size_lose_nothing(image, k):
    C = dl.block_dct(image, k)
    assert_allclose(dl.block_idct(C, image.shape), image, atol=1e-8)
    for i, j in (0, 0), (len(C) - 1, C.shape[1] - 1):
        rows = np.minimum(i * k + np.arange(k), image.shape[0] - 1)
        columns = np.minimum(j * k + np.arange(k), image.shape[1] - 1)
        assert_allclose(C[i, j], dl.dct2(image[rows][:, columns]), atol=1e-7)


def test_tables_equal_libjpeg_at_every_quality():
    for quality in range(1, 101):
        tables = saved_by_pillow(np.zeros((8, 8, 3), np.uint8), quality).quantization
        assert_array_equal(dl.jpeg_table(quality).ravel(), tables[0])
        assert_array_equal(dl.jpeg_table(quality, chroma=True).ravel(), tables[1])


@given(st.integers(1, 100))
def test_a_block_is_rounded_to_multiples_of_the_table(quality):
    block, Q = random_image((8, 8), float, quality), dl.jpeg_table(quality)
    expected = dl.idct2(Q * np.round(by_definition(255 * block - 128) / Q)) + 128
    assert_allclose(255 * dl.simulate_jpeg(block, quality), expected.clip(0, 255), atol=1e-9)


def test_halves_go_away_from_zero():
    assert [dl.simulate_jpeg([[level]], 50).item() for level in (127, 129)] == [126, 130]


@pytest.mark.parametrize("quality", [10, 50, 90])
@pytest.mark.parametrize(("gray", "subsample"), [(True, False), (False, False), (False, True)])
def test_loses_what_a_real_jpeg_loses(quality, gray, subsample):
    image = dl.sample("chelsea", gray=gray)[50:253, 100:301]
    ours = dl.simulate_jpeg(image, quality, subsample=subsample)
    theirs = np.asarray(saved_by_pillow(image, quality, subsampling=2 * subsample))
    assert dl.psnr(ours, image) == pytest.approx(dl.psnr(theirs, image), abs=0.4)
    assert dl.mse(ours, theirs) < 0.4 * dl.mse(theirs, image)


@given(images(largest=20), st.booleans())
def test_every_type_and_size_is_treated_as_its_floats(image, subsample):
    result = dl.simulate_jpeg(image, 60, subsample=subsample)
    assert (result.shape, result.dtype) == (image.shape, image.dtype)
    expected = dl.convert(dl.simulate_jpeg(dl.convert(image, float), 60, subsample=subsample), image.dtype)
    assert_allclose(result.astype(float), expected, atol=1e-6)


def test_gray_stays_gray_and_a_partial_block_stays_flat():
    gray = random_image((13, 21))
    assert_array_equal(
        dl.simulate_jpeg(np.dstack([gray] * 3), 30), np.dstack([dl.simulate_jpeg(gray, 30)] * 3)
    )
    assert (dl.simulate_jpeg(np.full((13, 21), 200, np.uint8), 50) == 200).all()


def test_takes_signed_integers_and_read_only_big_endian_views():
    values = (random_image((6, 8)).astype(int) - 128).astype(">i4")[::-1, ::2]
    values.flags.writeable = False
    assert_allclose(dl.dct2(dl.idct2(values)), values, atol=1e-10)


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.dct2([[np.nan]]), "NaN"),
        (lambda: dl.idct2([[1j]]), "real numbers"),
        (lambda: dl.block_dct([[1]], 0), "at least 1"),
        (lambda: dl.block_idct(np.ones((8, 8)), (8, 8)), "idct2"),
        (lambda: dl.block_idct(np.ones((2, 1, 8, 8)), (8, 16)), "2 x 1 blocks"),
        (lambda: dl.simulate_jpeg([[1]], 0.75), "whole number"),
        (lambda: dl.simulate_jpeg([[1]], 101), "at most 100"),
        (lambda: dl.simulate_jpeg([[200.0]], 50), "divide by 255"),
        (lambda: dl.simulate_jpeg([[1]], 50, subsample="4:4:4"), "False, True"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
