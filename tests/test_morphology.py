"""Footprints, erosion and dilation, and the filters made of them."""

import cv2
import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy import ndimage
from skimage import morphology
from strategies import (
    SCIPY_MODE,
    borders,
    by_channel,
    images,
    random_image,
    sizes,
    white,
    window_borders,
)

import dip_lab as dl

FILTERS = [dl.erode, dl.dilate, dl.opening, dl.closing, dl.morphological_gradient, dl.top_hat, dl.bottom_hat]
NOISE = random_image((41, 56))


@st.composite
def footprints(draw, largest=7):
    """Even, lopsided, hollow or full, with or without the origin."""
    random = np.random.default_rng(draw(st.integers(0, 999)))
    B = random.random(draw(sizes(largest))) < draw(st.sampled_from([0.1, 0.5, 0.8, 1]))
    B.flat[random.integers(B.size)] = True
    return B


def offsets(B):
    return np.argwhere(B) - np.array(B.shape) // 2


def by_offsets(pick, image, steps, border):
    neutral = white(image.dtype) if pick is np.min else 0
    options = {"mode": "constant", "constant_values": neutral} if border == "shrink" else {"mode": border}
    M, N = image.shape[:2]

    def scan(plane):
        surround = np.pad(plane, 20, **options)
        return pick([surround[20 + s : 20 + s + M, 20 + t : 20 + t + N] for s, t in steps], axis=0)

    return by_channel(scan, image)


def same(result, expected):
    np.testing.assert_array_equal(result, expected, strict=True)


@given(images(), footprints(19), window_borders)
def test_erosion_and_dilation_equal_their_definitions(f, B, border):
    same(dl.erode(f, B, border=border), by_offsets(np.min, f, offsets(B), border))
    same(dl.dilate(f, B, border=border), by_offsets(np.max, f, -offsets(B), border))


@given(footprints(), borders)
def test_erosion_and_dilation_equal_scipy(B, border):
    options = {"footprint": B, "mode": SCIPY_MODE[border]}
    same(dl.erode(NOISE, B, border=border), ndimage.grey_erosion(NOISE, **options))
    same(dl.dilate(NOISE, B, border=border), ndimage.grey_dilation(NOISE, **options))


@pytest.mark.parametrize("kind", ["square", "disk", "diamond", "cross"])
@pytest.mark.parametrize("size", [1, 3, (5, 11), 31, 75])
def test_every_filter_equals_opencv(kind, size):
    B = dl.footprint(kind, size)
    for ours, name in zip(
        FILTERS, ["ERODE", "DILATE", "OPEN", "CLOSE", "GRADIENT", "TOPHAT", "BLACKHAT"], strict=True
    ):
        same(ours(NOISE, B), cv2.morphologyEx(NOISE, getattr(cv2, f"MORPH_{name}"), B.astype(np.uint8)))


@given(images([bool], color=False), footprints())
def test_derivation_of_min_and_max_from_sets(f, B):
    A, steps = set(map(tuple, np.argwhere(f))), offsets(B)
    sums = {tuple(a + b) for a in A for b in steps}
    for z in np.ndindex(f.shape):
        assert dl.erode(f, B, border="constant")[z] == ({tuple(z + b) for b in steps} <= A)
        assert dl.dilate(f, B)[z] == (z in sums)


@given(images([np.uint8]), footprints(), st.integers(1, 255))
def test_derivation_of_gray_morphology_from_thresholds(f, B, level):
    for operation in FILTERS[:4]:
        same(operation(f, B) >= level, operation(f >= level, B))


@given(images([np.uint8, bool]), footprints())
def test_derivation_of_duality(f, B):
    B = np.pad(B, [(0, 1 - n % 2) for n in B.shape])  # odd sides, so that flipping keeps the origin
    same(~dl.erode(f, B), dl.dilate(~f, B[::-1, ::-1]))
    same(~dl.opening(f, B), dl.closing(~f, B[::-1, ::-1]))


@given(images(), footprints())
def test_derivation_of_idempotence(f, B):
    opened, closed = dl.opening(f, B), dl.closing(f, B)
    same(dl.erode(opened, B), dl.erode(f, B))
    same(dl.opening(opened, B), opened)
    same(dl.closing(closed, B), closed)


@given(images(), footprints(), window_borders)
def test_opening_never_adds_and_closing_never_removes(f, B, border):
    opened, closed = dl.opening(f, B, border=border), dl.closing(f, B, border=border)
    assert (opened <= f).all()
    assert (f <= closed).all()
    for hat, upper, lower in (dl.top_hat, f, opened), (dl.bottom_hat, closed, f):
        same(hat(f, B, border=border), (upper.astype(float) - lower).astype(f.dtype))


@given(footprints(), window_borders)
def test_a_shape_opened_by_itself_stays_in_place(B, border):
    shape = np.pad(B, 8)
    same(dl.opening(shape, B, border=border), shape)
    same(dl.closing(~shape, B[::-1, ::-1], border=border), ~shape)


def test_a_footprint_without_its_origin_gives_no_wrap_and_no_infinity():
    assert dl.morphological_gradient([[1, 5, 9]], [[0, 0, 1]]).tolist() == [[0, 0, 0]]
    assert dl.erode([[-3.0, 0.5]], [[0, 0, 1]]).tolist() == [[0.5, 1]]
    assert dl.dilate([[0.2, 7.0]], [[0, 0, 1]]).tolist() == [[0, 0.2]]


@pytest.mark.parametrize("operation", FILTERS)
@pytest.mark.parametrize("size", [1, (2, 5)])
def test_any_array_layout_works_and_the_result_is_new(operation, size):
    f, B = random_image((9, 14), np.uint16), dl.footprint("disk", size)
    awkward = np.asfortranarray(f[::-1].astype(">u2"))[::-1]
    awkward.flags.writeable = False
    same(operation(awkward, B.astype(int).tolist()), operation(f, B))
    assert not np.shares_memory(operation(f, B), f)


@pytest.mark.parametrize("radius", range(12))
def test_footprints_equal_scikit_image(radius):
    same(dl.footprint("disk", 2 * radius + 1), morphology.disk(radius, bool, strict_radius=False))
    same(dl.footprint("diamond", 2 * radius + 1), morphology.diamond(radius, bool))


@given(st.sampled_from(["square", "disk", "diamond", "cross"]), sizes(30))
def test_footprints_are_symmetric_and_hold_their_origin(kind, size):
    B = dl.footprint(kind, size)
    assert B.shape == size
    assert B[size[0] // 2, size[1] // 2]
    same(B, B[::-1])
    same(B, B[:, ::-1])


@pytest.mark.parametrize("operation", FILTERS)
def test_bad_input_is_explained(operation):
    for B, words in (3, "dl.footprint"), ((3, 3), "dl.footprint"), ([[0, 0]], "all 0"), ([[1, 2]], "> 0"):
        with pytest.raises(ValueError, match=words):
            operation(NOISE, B)
    with pytest.raises(ValueError, match="'shrink'"):
        operation(NOISE, [[1]], border="ignore")
    with pytest.raises(ValueError, match="NaN"):
        operation([[np.nan]], [[1]])


def test_bad_footprint_arguments_are_explained():
    with pytest.raises(ValueError, match="'disk'"):
        dl.footprint("circle", 3)
    with pytest.raises(ValueError, match="at least 1"):
        dl.footprint("disk", 0)
