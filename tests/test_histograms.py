"""Plain, joint and local histograms against counting one pixel at a time."""

import math
import tracemalloc
from collections import Counter

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import stats
from skimage.filters import rank
from strategies import by_window, images, random_image, sizes, white, window_borders

import dip_lab as dl
from dip_lab.ops import tables

A, B, C = (random_image((20, 30), seed=seed) for seed in range(3))


@given(images())
def test_histogram_counts_each_level(image):
    floats = image.dtype.kind == "f"
    levels = np.floor(255 * image.astype(float) + 0.5) if floats else image
    expected = np.zeros((256 if floats else white(image.dtype) + 1, *image.shape[2:]), int)
    for position, level in np.ndenumerate(levels):
        expected[int(level), *position[2:]] += 1
    np.testing.assert_array_equal(dl.histogram(image), expected)
    np.testing.assert_array_equal(dl.cdf(image), expected.cumsum(axis=0) / math.prod(image.shape[:2]))


@pytest.mark.parametrize("dtype", [np.uint8, np.uint16])
@pytest.mark.parametrize("extra", range(4))
def test_compiled_passes_equal_numpy(dtype, extra):
    pixels = random_image((tables.COMPILED_FROM + extra, 2), dtype)[::-1, :1]
    table = random_image(white(dtype) + 1, dtype, seed=1)[::-1]
    counts = np.bincount(pixels.ravel(), minlength=len(table))
    np.testing.assert_array_equal(tables.count_levels(pixels, len(table)), counts)
    np.testing.assert_array_equal(tables.look_up(pixels, table), table[pixels])


def test_compiled_look_up_keeps_the_places_of_a_transposed_image():
    pixels, table = random_image((400, 300)).T, np.arange(256, dtype=np.uint8)[::-1]
    np.testing.assert_array_equal(tables.look_up(pixels, table), 255 - pixels)


@given(images(color=False), st.lists(st.integers(1, 12), min_size=1, max_size=4))
def test_joint_histogram_counts_each_pixel_once(image, bins):
    channels = [np.roll(image, shift) for shift in range(len(bins))]
    span = 1 if image.dtype.kind == "f" else white(image.dtype) + 1
    cells = [
        np.minimum(np.floor(channel.astype(float) * count / span), count - 1).astype(int).ravel().tolist()
        for channel, count in zip(channels, bins, strict=True)
    ]
    counts, edges = dl.joint_histogram(channels, bins)
    assert counts.shape == tuple(bins)
    assert {cell: n for cell, n in np.ndenumerate(counts) if n} == Counter(zip(*cells, strict=True))
    for axis_edges, count in zip(edges, bins, strict=True):
        np.testing.assert_allclose(axis_edges, np.linspace(0, span, count + 1))


def test_ranges_agree_with_numpy():
    channels, bins, ranges = [A, B - 100.0, C.astype(int) * 9], (4, 5, 8), [(64, 192), (-50, 50), (0, 2048)]
    expected, _ = np.histogramdd([channel.ravel() for channel in channels], bins, ranges)
    assert 0 < expected.sum() < A.size
    np.testing.assert_array_equal(dl.joint_histogram(channels, bins, ranges=ranges)[0], expected)


def test_agrees_with_opencv():
    np.testing.assert_array_equal(dl.histogram(A), cv2.calcHist([A], [0], None, [256], [0, 256]).ravel())
    expected = cv2.calcHist([A, B], [0, 1], None, [32, 8], [0, 256, 0, 256])
    np.testing.assert_array_equal(dl.joint_histogram(np.stack([A, B]), (32, 8))[0], expected)


def test_white_is_in_the_last_bin():
    assert dl.joint_histogram([[-1e-9, 1.0, 1 + 1e-9]], 2)[0].tolist() == [1, 2]
    assert dl.joint_histogram([[255], [255]], 2, ranges=[(0, 255), None])[0].tolist() == [[0, 0], [0, 1]]


def test_every_8_bit_color_has_a_cell():
    counts, _ = dl.joint_histogram([A, B, C], 256)
    assert counts.shape == (256, 256, 256)
    assert counts[A, B, C].all()
    np.testing.assert_array_equal(counts.sum(axis=(1, 2)), dl.histogram(A))


def peak_memory(action):
    tracemalloc.start()
    try:
        action()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize("bins", [(512, 512, 513), [256] * 4, np.full(8, 65536)])
def test_too_many_cells_are_refused_before_any_is_made(bins):
    def refused():
        with pytest.raises(ValueError, match="at most 134,217,728.*fewer bins"):
            dl.joint_histogram([A] * len(bins), bins)

    assert peak_memory(refused) < 1e6


@given(images(color=False), st.integers(1, 40))
def test_derivation_mutual_information_is_entropy_saved(image, bins):
    other = np.roll(image, 1)
    counts, _ = dl.joint_histogram([image, other], bins)
    first, second, both = (stats.entropy(n, base=2) for n in (counts.sum(1), counts.sum(0), counts.ravel()))
    assert dl.mutual_information(image, other, bins=bins) == pytest.approx(first + second - both, abs=1e-9)
    assert dl.mutual_information(image, image, bins=bins) == pytest.approx(first, abs=1e-9)


def test_derivation_mutual_information_ignores_the_names_of_levels():
    rows, columns = np.indices((256, 256))
    assert dl.mutual_information(rows, columns) == 0
    assert dl.mutual_information(rows, 255 - rows) == pytest.approx(5)


@given(images([np.uint8, np.float32, np.bool_], largest=6), sizes(), window_borders)
def test_derivation_running_update_equals_counting_afresh(image, size, border):
    L = 2 if image.dtype == bool else 4
    image = image // 64 if image.dtype == np.uint8 else image
    levels = np.floor(3 * image.astype(float) + 0.5) if image.dtype.kind == "f" else image
    positions, counts = zip(*dl.local_histograms(image, size, levels=L, border=border), strict=True)
    assert list(positions) == list(np.ndindex(image.shape[:2]))
    for level in range(L):
        expected = by_window(lambda window, _, level=level: np.sum(window == level), levels, size, border)
        np.testing.assert_array_equal(np.array(counts)[:, level].reshape(image.shape), expected)


@given(images([np.uint8, np.uint16], largest=5, color=False), sizes(6), window_borders)
def test_local_joint_histograms_equal_counting_afresh(image, size, border):
    top = white(image.dtype)
    options = {"bins": (2, 3), "ranges": [None, (-top / 2, 0.8 * top)]}
    channels = [image, image[::-1]]
    windows = [[], []]
    for channel, found in zip(channels, windows, strict=True):
        by_window(lambda window, _, found=found: found.append(window), channel, size, border)
    scan = dl.local_joint_histograms(channels, size, border=border, **options)
    for (_, counts), *pair in zip(scan, *windows, strict=True):
        np.testing.assert_array_equal(counts, dl.joint_histogram(pair, **options)[0])


def test_local_histograms_agree_with_scikit_image():
    shares = [counts / counts.sum() for _, counts in dl.local_histograms(A, 5, border="shrink")]
    expected = rank.windowed_histogram(A, np.ones((5, 5), bool), n_bins=256)
    np.testing.assert_allclose(np.reshape(shares, expected.shape), expected)


def test_local_histograms_are_streamed():
    image = random_image((64, 64))
    all_of_them = image.size * 256 * 8
    assert peak_memory(lambda: sum(1 for _ in dl.local_histograms(image, 9))) < all_of_them / 20


def test_16_bit_big_endian_views():
    image = random_image((4, 6), np.uint16)
    awkward = image.astype(">u2")[:, ::-1]
    np.testing.assert_array_equal(dl.histogram(awkward), dl.histogram(image))
    np.testing.assert_array_equal(dl.joint_histogram([awkward], 65536)[0], dl.histogram(image))
    _, counts = next(dl.local_histograms(awkward, 13, border="shrink"))
    np.testing.assert_array_equal(counts, dl.histogram(image))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: dl.histogram(A * 1.0), "divide by 255"),
        (lambda: dl.histogram(A, levels=8), "allows only 0..7"),
        (lambda: dl.joint_histogram(A, 4), "Pass a list"),
        (lambda: dl.joint_histogram(np.dstack([A, B, C]), 4), "Pass a list"),
        (lambda: dl.joint_histogram(5, 4), "Pass a list"),
        (lambda: dl.joint_histogram([1, 2], 4), "single numbers"),
        (lambda: dl.joint_histogram([], 4), "1 to 32"),
        (lambda: dl.joint_histogram([A, B.T], 4), "same part"),
        (lambda: dl.joint_histogram([A, B], 0), "at least 1"),
        (lambda: dl.joint_histogram([A, B], 2.5), "whole number"),
        (lambda: dl.joint_histogram([A, B], (2, 2, 2)), "one per channel"),
        (lambda: dl.joint_histogram([A, B * 1.0], 4), "without ranges="),
        (lambda: dl.joint_histogram([[300]], 4), "Give ranges="),
        (lambda: dl.joint_histogram([A, B], 4, ranges=(0, 256)), r"\(low, high\)"),
        (lambda: dl.joint_histogram([A, B], 4, ranges=[(0, 256)]), "2 in all"),
        (lambda: dl.joint_histogram([A], 4, ranges=[(9, 9)]), "low < high"),
        (lambda: dl.joint_histogram([np.ma.masked_equal(A, 0)], 4), "masked"),
        (lambda: dl.local_histograms(A, 0), "at least 1"),
        (lambda: dl.local_histograms(A, 3, border="mirror"), "shrink"),
        (lambda: dl.local_joint_histograms([A[0]], 3, 4), r"\(rows, columns\)"),
        (lambda: dl.local_joint_histograms([A] * 4, 3, 256), "fewer bins"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
