"""The noise generators."""

import numpy as np
import pytest
from hypothesis import given
from scipy import integrate, stats
from strategies import images, white

import dip_lab as dl

LAWS = {
    "gaussian": stats.norm(),
    "uniform": stats.uniform(),
    "rayleigh": stats.rayleigh(),
    "erlang": stats.erlang(3),
    "exponential": stats.expon(),
}


@pytest.mark.parametrize("kind", LAWS)
def test_noise_follows_its_law_with_mean_zero_and_the_given_sigma(kind):
    noise = (dl.add_noise(np.full((150, 150), 0.5), 0.01, kind=kind) - 0.5) / 0.01
    assert stats.kstest(LAWS[kind].mean() + LAWS[kind].std() * noise.ravel(), LAWS[kind].cdf).pvalue > 0.01


@pytest.mark.parametrize(
    "kind, expected",
    [
        ("gaussian", [100, 106, 95, 82, 91, 80, 101, 127]),
        ("uniform", [109, 128, 119, 81, 86, 126, 66, 122]),
        ("rayleigh", [98, 105, 94, 103, 81, 141, 66, 134]),
        ("erlang", [96, 91, 88, 97, 88, 106, 98, 96]),
        ("exponential", [94, 101, 91, 98, 84, 148, 80, 136]),
        (None, [100, 255, 255, 0, 100, 255, 0, 255]),
    ],
)
def test_a_seed_keeps_its_noise(kind, expected):
    """Every saved lesson depends on these draws."""
    flat = np.full((1, 8), 100, np.uint8)
    noisy = dl.add_noise(flat, 20, kind=kind, seed=7) if kind else dl.add_salt_and_pepper(flat, 0.6, seed=7)
    assert noisy[0].tolist() == expected


@pytest.mark.parametrize(
    "density, start, mean, variance, skewness",
    [
        (
            lambda z: 2 / 5 * (z - 2) * np.exp(-((z - 2) ** 2) / 5),
            2,
            2 + np.sqrt(np.pi * 5 / 4),
            5 * (4 - np.pi) / 4,
            0.63,
        ),
        (lambda z: 2**3 * z**2 / 2 * np.exp(-2 * z), 0, 3 / 2, 3 / 2**2, 1.15),
        (lambda z: 2 * np.exp(-2 * z), 0, 1 / 2, 1 / 2**2, 2),
    ],
    ids=["rayleigh", "erlang", "exponential"],
)
def test_derivation_moments_of_the_skewed_densities(density, start, mean, variance, skewness):
    moments = integrate.quad_vec(lambda z: (z - mean) ** np.arange(4) * density(z), start, 50)[0]
    np.testing.assert_allclose(moments[:3], [1, 0, variance], atol=1e-8)
    assert round(moments[3] / variance**1.5, 2) == skewness


@given(images())
def test_type_shape_range_and_input_are_kept(image):
    image.flags.writeable = False
    for noisy in dl.add_noise(image, white(image.dtype)), dl.add_salt_and_pepper(image, 0.5):
        assert (noisy.dtype, noisy.shape) == (image.dtype, image.shape)
        assert noisy.min() >= 0 and noisy.max() <= white(image.dtype)
    np.testing.assert_array_equal(dl.add_noise(image, 0), image)
    np.testing.assert_array_equal(dl.add_salt_and_pepper(image, 0), image)


def test_noise_saturates_and_never_wraps():
    assert dl.add_noise(np.full((50, 50), 255, np.uint8), 10).min() > 200
    assert dl.add_noise(np.zeros((50, 50), np.uint8), 10).max() < 55


def test_channels_and_seeds_are_independent():
    flat = np.full((100, 100, 3), 0.5)
    draws = np.dstack([dl.add_noise(flat, 0.05, seed=seed) for seed in (0, 1)]).reshape(-1, 6)
    np.testing.assert_allclose(np.corrcoef(draws.T), np.eye(6), atol=0.04)


@pytest.mark.parametrize("density, share", [(0.2, 0.5), (0.3, 0), (0.3, 1), (1, 0.25)])
def test_salt_and_pepper_come_in_the_given_shares(density, share):
    noisy = dl.add_salt_and_pepper(np.full((200, 200), 9, np.uint16), density, salt_share=share)
    measured = [np.mean(noisy == level) for level in (0, 9, 65535)]
    np.testing.assert_allclose(measured, [density * (1 - share), 1 - density, density * share], rtol=0.05)


def test_a_higher_density_keeps_the_specks_of_a_lower_one():
    few, many = (dl.add_salt_and_pepper(np.full((50, 50), 9), density) for density in (0.1, 0.6))
    np.testing.assert_array_equal(many[few != 9], few[few != 9])


@pytest.mark.parametrize(
    "call, message",
    [
        (lambda: dl.add_noise([[1]], -1), "at least 0"),
        (lambda: dl.add_noise([[1]], 1, kind="poisson"), "rayleigh"),
        (lambda: dl.add_noise([[1]], 1, seed=None), "whole number"),
        (lambda: dl.add_noise([[200.0]], 1), "divide by 255"),
        (lambda: dl.add_salt_and_pepper([[1]], 20), "at most 1"),
        (lambda: dl.add_salt_and_pepper([[1]], 0.1, salt_share=2), "salt_share"),
    ],
)
def test_bad_input(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
