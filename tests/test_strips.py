"""A large image is processed in strips: no seam shows, and the temporary arrays stay small."""

from functools import partial

import numpy as np
import pytest
from numpy.lib.stride_tricks import sliding_window_view
from strategies import set_everywhere

import dip_lab as dl
from dip_lab.core import strips

BORDERS = ["reflect", "symmetric", "edge", "constant", "wrap", "shrink"]
NOISE = np.random.default_rng(0).integers(0, 256, (150, 11, 3), np.uint8)
IMAGES = {
    "gray": NOISE[..., 0],
    "color": NOISE,
    "16-bit": dl.convert(NOISE[..., 0], np.uint16),
    "float": dl.convert(NOISE[..., 0], float),
    "binary": NOISE[..., 0] > 100,
}


@pytest.fixture(params=IMAGES)
def image(request):
    return IMAGES[request.param]


@pytest.fixture
def whole_and_cut(monkeypatch):
    def both(call):
        whole = call()
        with monkeypatch.context() as patch:
            set_everywhere(patch, STRIP_PIXELS=1, LONGEST_SIDE=10)
            assert len(strips.strip_edges(len(NOISE), 11, 12)) > 3
            cut = call()
        assert cut.dtype == whole.dtype
        return whole, cut

    return both


@pytest.mark.parametrize("border", BORDERS)
def test_local_equalization_has_no_seams(image, border, whole_and_cut):
    for size in (1, 3), 2, 3, (6, 1), 7:
        np.testing.assert_array_equal(*whole_and_cut(partial(dl.local_equalize, image, size, border=border)))


@pytest.mark.parametrize("border", BORDERS)
def test_morphology_has_no_seams(image, border, whole_and_cut):
    for function in dl.erode, dl.dilate, dl.opening, dl.closing:
        for footprint in np.ones((1, 2)), np.ones((4, 3)), np.eye(5), [[1, 0], [0, 0], [0, 0], [0, 1]]:
            np.testing.assert_array_equal(
                *whole_and_cut(partial(function, image[:36], footprint, border=border))
            )


WINDOW_METHODS = {
    "mean": dl.mean_filter,
    "median": dl.median_filter,
    "geometric": dl.geometric_mean_filter,
    "high order": partial(dl.contraharmonic_mean_filter, order=300),
    "trimmed": partial(dl.alpha_trimmed_mean_filter, trim=2),
    "adaptive mean": partial(dl.adaptive_mean_filter, noise_variance=0.01),
    "adaptive median": lambda f, size, border: dl.adaptive_median_filter(f, 5, border=border),
    "Gaussian": lambda f, size, border: dl.gaussian_filter(f, 0.8, border=border),
    "unsharp": lambda f, size, border: dl.unsharp_mask(f, 0.8, border=border),
    "convolution": lambda f, size, border: dl.convolve(f, NOISE[: size[0], : size[1], 0], border=border),
}


@pytest.mark.parametrize("name", WINDOW_METHODS)
def test_window_filters_have_no_seams(name, whole_and_cut):
    for border in BORDERS[:-1] if name in ("trimmed", "convolution") else BORDERS:
        for image in IMAGES["gray"][:50], IMAGES["float"][:50]:
            whole, cut = whole_and_cut(partial(WINDOW_METHODS[name], image, (4, 7), border=border))
            np.testing.assert_allclose(cut, whole, rtol=1e-10)


@pytest.mark.parametrize("name", ["mean", "geometric", "high order", "adaptive mean"])
@pytest.mark.parametrize("border", BORDERS)
def test_a_strip_may_be_thinner_than_its_windows(name, border, monkeypatch):
    for image, height in (IMAGES["gray"][:30], 13), (IMAGES["float"][:30], 22), (IMAGES["float"][:14], 75):
        call = partial(WINDOW_METHODS[name], image, (height, 3), border=border)
        turned = WINDOW_METHODS[name](image.T, (3, height), border=border).T  # short windows, in one strip
        with monkeypatch.context() as patch:
            set_everywhere(patch, STRIP_PIXELS=8 * 11)
            np.testing.assert_allclose(call(), turned, rtol=1e-10)


@pytest.mark.parametrize("border", BORDERS[:-1])
def test_canny_follows_a_level_crest_through_many_strips(border, whole_and_cut):
    x, y = np.mgrid[:150, :90]
    for ramp in x, x + y, x - y:
        whole, cut = whole_and_cut(partial(dl.canny, ramp.clip(20, 60) / 64, 0.5, 0.01, 0.01, border=border))
        assert whole[ramp == 40].sum() > 20
        np.testing.assert_array_equal(cut, whole)
    np.testing.assert_array_equal(*whole_and_cut(partial(dl.canny, NOISE, border=border)))


def test_counts_and_tiles_have_no_seams(image, whole_and_cut):
    for call in (
        partial(dl.clahe, image, tiles=(7, 2)),
        partial(dl.clahe, IMAGES["16-bit"] // 64, tiles=(40, 1)),
        partial(dl.cooccurrence, dl.convert(image, float), (-2, 1), levels=3),
        partial(dl.equalize, image),
        lambda: dl.joint_histogram([image, image[::-1]], 5)[0],
    ):
        np.testing.assert_allclose(*whole_and_cut(call), rtol=1e-12)


@pytest.mark.parametrize("border", BORDERS)
def test_shifted_comparisons_agree_in_a_window_too_large_to_pad(image, border):
    np.testing.assert_array_equal(
        *(dl.local_equalize(image[:20], (70, 3), border=border, method=way) for way in ("shifted", "running"))
    )


@pytest.mark.parametrize("border", BORDERS[:-1])
@pytest.mark.parametrize("shape", [(1, 2), (3, 4)])
def test_a_window_larger_than_the_image_sees_what_padding_shows(shape, border):
    image, weights = NOISE[: shape[0], : shape[1], 0], NOISE[:14, :, 1]
    windows = sliding_window_view(dl.pad(image, weights.shape, border=border), weights.shape)
    products = (windows * weights.astype(float)).sum(axis=(2, 3))
    np.testing.assert_array_equal(dl.correlate(image, weights, border=border), products)
    middle = np.sort(windows.reshape(*shape, -1))[..., 5:-5].mean(axis=2)
    trimmed = dl.alpha_trimmed_mean_filter(image / 1.0, weights.shape, 10, border=border)
    np.testing.assert_allclose(trimmed, middle)
    for footprint in weights > 240, weights >= 0:
        np.testing.assert_array_equal(
            dl.erode(image, footprint, border=border), windows[..., footprint].min(2)
        )
        opened = dl.opening(np.pad(image, 30, border), footprint)[30:-30, 30:-30]
        np.testing.assert_array_equal(dl.opening(image, footprint, border=border), opened)


@pytest.mark.parametrize("interpolation", ["nearest", "bilinear"])
def test_zoom_has_no_seams(image, interpolation, whole_and_cut):
    np.testing.assert_array_equal(
        *whole_and_cut(partial(dl.zoom, image[:9], (3, 4), interpolation=interpolation))
    )


def test_large_transforms_agree_with_the_fft():
    row, square = np.resize(NOISE, (2, 1100)), np.resize(NOISE, (300, 300))
    np.testing.assert_allclose(dl.dft2(row, method="matrix"), dl.dft2(row), atol=1e-6)
    blocks = dl.block_dct(square, 300)
    np.testing.assert_allclose(blocks[0, 0], dl.dct2(square), atol=1e-6)
    np.testing.assert_allclose(dl.block_idct(blocks, 300), square, atol=1e-6)


@pytest.mark.parametrize("method", ["coefficient", "correlation", "squared_difference"])
def test_template_scores_have_no_seams(image, method, whole_and_cut):
    for height in 1, 4, 7:
        whole, cut = whole_and_cut(
            partial(dl.match_template, image, image[9 : 9 + height, :5], method=method)
        )
        np.testing.assert_allclose(cut, whole, rtol=1e-12, atol=1e-10)


def test_an_image_of_ordinary_size_is_not_cut():
    assert strips.strip_edges(512, 512, 30) == [0, 512]
    assert strips.strip_edges(2048, 512, 30) == [0, 512, 1024, 1536, 2048]


@pytest.mark.parametrize(
    ("work", "most_bytes_per_pixel"),
    [
        (lambda f: dl.local_equalize(f, 3), 1.5),
        (lambda f: dl.erode(f, np.ones((9, 9))), 1.5),
        (lambda f: dl.match_template(f, f[:16, :16]), 14),  # the scores themselves take 8
        (dl.clahe, 4),
    ],
    ids=["local equalization", "erosion", "template", "CLAHE"],
)
def test_a_large_image_needs_little_memory_beyond_the_result(work, most_bytes_per_pixel):
    large = np.tile(dl.sample("camera"), (4, 4))
    assert dl.peak_memory(lambda: work(large)) < most_bytes_per_pixel * large.size
