"""Hit-or-miss, connected components and hole filling."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from strategies import PIXEL_TYPES, by_channel, by_window, images, random_image, sizes

import dip_lab as dl

STRUCTURE = {4: ndimage.generate_binary_structure(2, 1), 8: np.ones((3, 3))}
connectivities = st.sampled_from([4, 8])


@given(images([bool]), sizes(3), st.integers(0, 999))
def test_hit_or_miss_equals_its_definition_and_scipy(f, shape, seed):
    pattern = np.random.default_rng(seed).integers(-1, 2, shape)
    pattern.flat[seed % pattern.size] = 1
    hits, misses = pattern == 1, pattern == -1
    found = dl.hit_or_miss(f, hits, misses)
    plain = by_window(
        lambda w, _: w[hits.ravel()].all() and not w[misses.ravel()].any(), f, shape, "constant"
    )
    np.testing.assert_array_equal(found, plain)
    if misses.any():
        peer = by_channel(lambda plane: ndimage.binary_hit_or_miss(plane, hits, misses), f)
        np.testing.assert_array_equal(found, peer)


@given(images([bool], 30, color=False), connectivities)
def test_labels_equal_scipy(f, neighbors):
    for view in f, f.T, f[::-1]:
        expected = ndimage.label(view.copy(), STRUCTURE[neighbors])[0]
        np.testing.assert_array_equal(dl.label_components(view, neighbors=neighbors), expected)


@given(images([bool], 15, color=False))
def test_derivation_of_a_component_by_repeated_dilation(f):
    grown = f & (np.cumsum(f).reshape(f.shape) == 1)
    while not np.array_equal(grown, larger := dl.dilate(grown, STRUCTURE[8]) & f):
        grown = larger
    np.testing.assert_array_equal(grown, dl.label_components(f) == 1)


def test_many_regions_and_one_huge_region():
    board = np.indices((400, 400)).sum(axis=0) % 2 == 0
    assert dl.label_components(board, neighbors=4).max() == 80_000
    assert dl.label_components(board).max() == dl.label_components(np.ones((400, 400), bool)).max() == 1


@given(images([bool], 20), connectivities, st.sampled_from(PIXEL_TYPES))
def test_filled_holes_equal_scipy_and_keep_the_type(f, neighbors, dtype):
    expected = by_channel(lambda plane: ndimage.binary_fill_holes(plane, STRUCTURE[12 - neighbors]), f)
    filled = dl.fill_holes(dl.convert(f, dtype), neighbors=neighbors)
    np.testing.assert_array_equal(filled, dl.convert(expected, dtype), strict=True)


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: dl.label_components(random_image((5, 5))), "Threshold it first"),
        (lambda: dl.fill_holes([[-1.0, 0.0]]), "must be binary"),
        (lambda: dl.label_components(np.ones((2, 2, 3), bool)), "three channels"),
        (lambda: dl.label_components([[1]], neighbors=6), "4, 8"),
        (lambda: dl.fill_holes([[1]], neighbors=1), "4, 8"),
        (lambda: dl.hit_or_miss([[1]], [[1]], [[1]]), "overlap"),
        (lambda: dl.hit_or_miss([[1]], [[1]], [[0, 1]]), "one shape"),
    ],
)
def test_bad_input_is_explained(call, words):
    with pytest.raises(ValueError, match=words):
        call()
