"""Frequency filters against the textbook's recipe and their peers, and what lesson 11 derives."""

import numpy as np
import pytest
import sympy
from hypothesis import given
from hypothesis import strategies as st
from numpy.testing import assert_allclose, assert_array_equal
from scipy import fft, ndimage, signal
from skimage import filters
from strategies import BORDERS, SCIPY_MODE, borders, by_channel, images, random_image, white

import dip_lab as dl

GAINS = {
    "gaussian": lambda D, D0: np.exp(-(D**2) / (2 * D0**2)),
    "butterworth": lambda D, D0: 1 / (1 + (D / D0) ** 4),
    "ideal": lambda D, D0: D <= D0,
}
kinds, cutoffs = st.sampled_from(list(GAINS)), st.sampled_from([0.3, 1.1, 2.7, 40])


def by_recipe(plane, cutoff, kind, border):
    """Pad below and to the right, center, multiply, go back, crop. No padding if border is None."""
    M, N = plane.shape
    f = np.pad(plane, [(0, M), (0, N)], border) if border else plane
    u, v = np.indices(f.shape)
    D = np.hypot(u - f.shape[0] // 2, v - f.shape[1] // 2) / (2 if border else 1)
    G = fft.fftshift(fft.fft2(f.astype(float))) * GAINS[kind](D, cutoff)
    return fft.ifft2(fft.ifftshift(G)).real[:M, :N]


def wave(shape, u, v):
    x, y = np.indices(shape)
    return np.cos(2 * np.pi * (u * x / shape[0] + v * y / shape[1]))


@given(images(), cutoffs, kinds, st.sampled_from([None, "constant", "symmetric", "wrap"]))
def test_equals_the_recipe(image, cutoff, kind, border):
    options = {"kind": kind, "pad": bool(border), "border": border or "reflect"}
    exact = by_channel(lambda plane: by_recipe(plane, cutoff, kind, border), image)
    low, high = dl.lowpass(image, cutoff, **options), dl.highpass(image, cutoff, **options)
    assert (low.dtype, high.dtype) == (image.dtype, np.float64)
    assert_allclose(high, image - exact, atol=1e-8)
    if image.dtype.kind == "f":
        assert_allclose(low, exact, atol=1e-6)
    else:
        assert np.abs(low - exact.clip(0, white(image.dtype))).max() <= 0.5 + 1e-8


@given(images([np.float64]), cutoffs, kinds, st.booleans(), borders)
def test_nothing_moves_at_any_size(image, cutoff, kind, pad, border):
    def low(f):
        return dl.lowpass(f, cutoff, kind=kind, pad=pad, border=border)

    for change in np.flipud, np.fliplr, lambda f: f.swapaxes(0, 1):
        assert_allclose(low(change(image)), change(low(image)), atol=1e-12)


@pytest.mark.parametrize("shape", [(1, 1), (15, 15), (16, 9), (7, 20, 3)])
@pytest.mark.parametrize("kind", GAINS)
def test_a_flat_image_gets_no_dark_frame(shape, kind):
    flat = np.full(shape, 200, np.uint8)
    assert_array_equal(dl.lowpass(flat, 2, kind=kind), flat)
    assert_allclose(dl.highpass(flat, 2, kind=kind), 0, atol=1e-10)


def test_padding_stops_wraparound():
    half = np.tile(np.repeat(np.uint8([0, 200]), 32), (40, 1))
    assert dl.lowpass(half, 4)[0, [0, -1]].tolist() == [0, 200]
    assert dl.lowpass(half, 4, pad=False)[0, 0] > 80


@pytest.mark.parametrize("pad", [False, True])
@pytest.mark.parametrize(("u", "v"), [(5, 0), (0, 5), (3, -4)])
def test_the_cutoff_is_in_cycles_per_image_on_both_axes(pad, u, v):
    f = wave((21, 64), u, v)
    for kind, gain in {"gaussian": np.exp(-0.5), "butterworth": 0.5, "ideal": 1}.items():
        assert_allclose(dl.lowpass(f, 5, kind=kind, pad=pad, border="wrap"), gain * f, atol=1e-12)


def test_the_ideal_filter_includes_its_rim():
    assert dl.lowpass_transfer([5, 13, 13], [12, 0, 0.01], 13, kind="ideal").tolist() == [1, 1, 0]


@pytest.mark.parametrize("border", BORDERS)
def test_derivation_the_gaussian_has_sigma_m_over_2_pi_d0(border):
    image, shape = random_image((45, 72), float), np.array([45, 72])
    for cutoff in 4, (4, 4 * 72 / 45):
        sigmas = shape / (2 * np.pi * np.array(cutoff))
        expected = ndimage.gaussian_filter(image, sigmas, mode=SCIPY_MODE[border], truncate=8)
        assert_allclose(dl.lowpass(image, cutoff, border=border), expected, atol=1e-6)


def test_derivation_the_transform_of_a_gaussian():
    x, (sigma, w) = sympy.Symbol("x", real=True), sympy.symbols("sigma w", positive=True)
    bell = sympy.exp(-(x**2) / (2 * sigma**2)) / (sigma * sympy.sqrt(2 * sympy.pi))
    H = sympy.integrate(bell * sympy.cos(w * x), (x, -sympy.oo, sympy.oo))
    assert sympy.simplify(H - sympy.exp(-(sigma**2) * w**2 / 2)) == 0


def test_derivation_the_convolution_theorem():
    f, h = random_image((6, 9), float), random_image((3, 4), float, 1)
    F, H = dl.dft2(np.pad(f, [(0, 2), (0, 3)])), dl.dft2(np.pad(h, [(0, 5), (0, 8)]))
    assert_allclose(dl.idft2(F * H), signal.convolve2d(f, h), atol=1e-12)


def test_derivation_the_ideal_filter_overshoots_by_nine_percent():
    step = np.repeat([[0.0, 1.0]], 1024, axis=1)
    for cutoff in 20, 60:
        assert dl.lowpass(step, cutoff, kind="ideal").max() == pytest.approx(1.09, abs=0.002)
    assert dl.lowpass(step, 20).max() < 1 + 1e-12


@pytest.mark.parametrize("order", [1, 2.5, 8])
def test_butterworth_equals_scikit_image(order):
    image = random_image((37, 54), float)
    theirs = filters.butterworth(image, 0.1, high_pass=True, order=order)
    assert_allclose(
        dl.highpass(image, (3.7, 5.4), kind="butterworth", order=order, pad=False), theirs, atol=1e-9
    )


@pytest.mark.filterwarnings("error")
def test_extreme_settings_reach_their_limits_quietly():
    image = random_image((8, 9), float)
    assert_allclose(dl.lowpass(image, 1e-200, pad=False), image.mean())
    assert_allclose(dl.lowpass(image, 1e200), image)
    assert_allclose(
        dl.lowpass(image, 2.2, kind="butterworth", order=1e4), dl.lowpass(image, 2.2, kind="ideal")
    )


@pytest.mark.parametrize("shape", [(31, 40), (32, 41)])
@pytest.mark.parametrize("center", [(9, -12), (-9, 12)])
def test_a_notch_removes_its_wave_and_no_other(shape, center):
    kept = 0.5 + 0.2 * wave(shape, 9, 12)
    assert_allclose(dl.notch_filter(kept + 0.2 * wave(shape, 9, -12), [center], 1), kept, atol=1e-9)


@given(images([np.float64]), kinds)
def test_a_notch_is_the_same_under_every_name_of_its_center(image, kind):
    M, N = image.shape[:2]
    once = dl.notch_filter(image, [(1.3, 2)], 0.9, kind=kind)
    assert_allclose(dl.notch_filter(image, [(1.3 + M, 2 - N), (-1.3, -2)], 0.9, kind=kind), once, atol=1e-8)


@pytest.mark.parametrize("border", BORDERS)
@pytest.mark.parametrize("shape", [(4, 7), (5, 6, 3)])
def test_a_complex_gain_shifts_the_image(shape, border):
    image, (M, N) = random_image(shape), shape[:2]
    result = dl.frequency_filter(image, lambda u, v: np.exp(-2j * np.pi * (v / N - u / M)), border=border)
    assert_allclose(result, dl.pad(image, 3, border=border)[2:, :-2], atol=1e-9)


@pytest.mark.parametrize("transfer", [lambda u, v: 2, lambda u, v: 2 + 0 * u, lambda u, v: 2 + 0 * v])
def test_a_gain_may_ignore_an_axis(transfer):
    image = random_image((5, 70))
    assert_allclose(dl.frequency_filter(image, transfer), 2.0 * image, atol=1e-9)


def test_takes_read_only_big_endian_views():
    image = random_image((9, 14), np.uint16)
    odd = image.astype(">u2")[::-1, ::2]
    odd.flags.writeable = False
    assert_array_equal(dl.lowpass(odd, 2), dl.lowpass(image[::-1, ::2].copy(), 2))


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda f: dl.lowpass(f, 0), "greater than 0"),
        (lambda f: dl.lowpass(f, (1, 2, 3)), "down, across"),
        (lambda f: dl.lowpass(f, "3"), "must be a number"),
        (lambda f: dl.lowpass(f, 3, kind="box"), "'butterworth'"),
        (lambda f: dl.lowpass(f, 3, order=0), "order"),
        (lambda f: dl.highpass(f, 3, pad="reflect"), "border="),
        (lambda f: dl.highpass(f, 3, pad=False, border="shrink"), "'edge'"),
        (lambda f: dl.highpass(f * np.nan, 3), "NaN"),
        (lambda f: dl.notch_filter(f, (1, 2), 1), "list of pairs"),
        (lambda f: dl.notch_filter(f, [(1, 2)], -1), "radius"),
        (lambda f: dl.frequency_filter(f, f), "function of"),
        (lambda f: dl.frequency_filter(f, lambda u, v: f), "from u and v"),
        (lambda f: dl.frequency_filter(f, lambda u, v: v > 0), "mirror image"),
        (lambda f: dl.frequency_filter(f, lambda u, v: np.where(u, 1, np.inf)), "infinity"),
    ],
)
def test_bad_input_is_explained(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call(np.ones((4, 5)))
