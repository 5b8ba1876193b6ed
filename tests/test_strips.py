"""A large image is processed in strips: no seam shows, and the temporary arrays stay small."""

from functools import partial

import numpy as np
import pytest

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
            patch.setattr(strips, "STRIP_PIXELS", 1)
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
            np.testing.assert_array_equal(*whole_and_cut(partial(function, image, footprint, border=border)))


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
