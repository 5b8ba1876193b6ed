"""Up to its limit, no size argument takes a call beyond a few times its result, or its largest input.

The strips are a quarter of their true size here, so these images stand for ones of twice the sides.
"""

import numpy as np
import pytest
from strategies import random_image, set_everywhere

import dip_lab as dl
from dip_lab.core import compiled, strips

TIMES, SIDE = 8, 1000
SIZES = 9, 301, 4097
PHOTO = np.tile(dl.sample("camera"), (2, 2))[:SIDE, :SIDE]


def cross(k):
    return dl.footprint("cross", k)


# The call, what it is given beside the image, and the sizes at which it is quick enough to test.
CALLS = {
    "mean": (lambda f, k: dl.mean_filter(f, k, border="shrink"), int, SIZES),
    "geometric mean": (dl.geometric_mean_filter, int, SIZES),
    "harmonic mean": (dl.harmonic_mean_filter, int, SIZES[1:]),
    "adaptive mean": (lambda f, k: dl.adaptive_mean_filter(f, k, 0.01), int, SIZES),
    "trimmed mean": (lambda f, k: dl.alpha_trimmed_mean_filter(f, (k, 1), 2), int, [151]),
    "Gaussian": (lambda f, k: dl.gaussian_filter(f, k / 8, border="shrink"), int, SIZES[:2]),
    "unsharp mask": (lambda f, k: dl.unsharp_mask(f, k / 8), int, SIZES[:2]),
    "Canny": (lambda f, k: dl.canny(f, k / 8), int, SIZES[:2]),
    "correlation": (dl.correlate, lambda k: np.ones((k, 1)), [9, 1501]),
    "shifted ranks": (
        lambda f, k: dl.local_equalize(f, (k, 1), border="shrink", method="shifted"),
        int,
        [301],
    ),
    "erosion": (dl.erode, cross, SIZES[:2]),
    "opening": (lambda f, B: dl.opening(f, B, border="edge"), cross, [9, 301, 1001]),
    "local histograms": (lambda f, k: next(dl.local_histograms(f, k))[1], int, SIZES),
    "CLAHE": (lambda f, k: dl.clahe(f, tiles=k), int, [1, 8, 128]),
    "joint histogram": (lambda f, k: dl.joint_histogram([f, f], k)[0], int, [2, 2000]),
    "block means": (lambda f, k: dl.downsample(f, k, method="mean"), int, [1, 2, 4097]),
}


@pytest.fixture(autouse=True)
def small_strips(monkeypatch):
    set_everywhere(monkeypatch, STRIP_PIXELS=strips.STRIP_PIXELS // 4)
    monkeypatch.setattr(compiled, "THREADS", 2)  # each has its own row of counters


def times_largest(call, image, argument):
    results = []
    peak = dl.peak_memory(lambda: results.append(call(image, argument).nbytes))
    return peak / max(results[0], image.nbytes, np.asarray(argument).nbytes)


@pytest.mark.parametrize("name", CALLS)
def test_8_bit_pixels_are_never_widened_as_a_whole(name):
    call, argument, sizes = CALLS[name]
    for size in sizes:
        assert times_largest(call, PHOTO, argument(size)) < TIMES, size


@pytest.mark.parametrize("dtype", [np.uint16, np.float32])
@pytest.mark.parametrize("name", ["adaptive mean", "Canny", "local histograms", "CLAHE"])
def test_finer_pixels_take_no_larger_share(name, dtype):
    call, argument, sizes = CALLS[name]
    dim = random_image(PHOTO.shape, dtype) / 64
    assert times_largest(call, dim.astype(dtype), argument(sizes[1])) < TIMES


@pytest.mark.parametrize("call", [dl.median_filter, dl.local_equalize, dl.adaptive_median_filter])
def test_ranks_in_the_largest_window(call):
    assert times_largest(call, random_image(PHOTO.shape, np.uint8), 4097) < TIMES


@pytest.mark.parametrize(
    ("call", "most_floats_per_pixel"),
    [
        (lambda f: dl.wiener_filter(f, np.ones((9, 9)) / 81, 0.01), 5),
        (lambda f: dl.wiener_filter(f[:500], np.eye(9) / 9, 0.01), 2),  # on half the image
        (lambda f: dl.match_template(f, f[:301, :301]), 3),
        (lambda f: dl.match_template(f, f[:900, :900]), 9),
        (lambda f: dl.lowpass(f, 30), 9),
    ],
    ids=["mirrored blur", "slanted blur", "template", "huge template", "low-pass"],
)
def test_a_whole_spectrum_takes_a_few_floats_for_each_pixel(call, most_floats_per_pixel):
    assert dl.peak_memory(lambda: call(PHOTO)) < most_floats_per_pixel * 8 * PHOTO.size
