"""Checks of sheet 13, noise and restoration."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def noisy_blocks() -> Cases:
    table = [[50, 52, 60, 66, 10, 200, 255, 255, 90], [54, 48, 58, 64, 12, 190, 255, 254, 20]]
    return {
        "a small table": (np.array(table, np.uint8), 2),
        "a noisy photograph": (patch("camera", 130, 240, 22, 31) // 2 + random_levels(13, (22, 31), 30), 4),
        "a table with a black block": (np.array([[0, 1, 30, 36], [0, 0, 40, 34]], np.uint8), 2),
    }


def peppered() -> Cases:
    sky = patch("camera", 30, 400, 14, 16)
    return {
        "a small table": (np.array([[10, 40, 20, 90], [80, 0, 30, 60], [50, 20, 70, 10]], np.uint8), 3),
        "a bright sky with a large window": (sky * (random_levels(5, sky.shape) > 15), 13),
        "a table with a black corner": (np.array([[0, 0, 8], [0, 0, 2], [4, 16, 1]], np.uint8), 3),
    }


def blurs() -> Cases:
    lopsided = np.array([[0.0, 0.1, 0.0], [0.1, 0.4, 0.3], [0.0, 0.0, 0.1]])
    return {
        "a small table": (random_levels(4, (4, 5), 11) / 10, lopsided, 0.05),
        "a photograph and a fading streak": (
            patch("camera", 145, 255, 12, 15) / 255,
            np.array([[0.4, 0.25, 0.2, 0.1, 0.05]]),
            0.01,
        ),
    }


EXERCISES: dict[str, Exercise] = {
    "13.1": ByHand(
        "means_by_hand",
        decimals=1,
        mistakes={
            "sign_of_Q": "Your second number is the harmonic mean. A positive Q favors bright pixels.",
            "d_at_each_end": "You dropped d pixels at each end. It is d in all, half at each end.",
            "not_capped": "The last estimate was thrown past the mean. The textbook caps the ratio at 1.",
            "inverted": "You inverted the last ratio. Some do, but the textbook caps it at 1.",
            "sample_variance": "You divided the squared distances by n - 1. The local variance divides by n.",
            "deviations": "Your ratio is of standard deviations. The formula takes variances.",
        },
    ),
    "13.2": Function(
        "estimate_noise",
        noisy_blocks,
        mistakes={
            "mean": "You took the mean of the variances, which a few blocks with edges drag far up. Take "
            "the median.",
            "clipped_kept": "Blocks that hold 0 or 255 were counted, and they look quieter than they are.",
            "variance": "That is the variance. Return the standard deviation.",
            "sample_variance": "Your variances divide by n - 1. This exercise divides by n.",
            "partial_blocks": "The leftover rows and columns were counted as small blocks. Drop them.",
        },
    ),
    "13.3": Function(
        "geometric_mean_of_nonzero",
        peppered,
        tolerance=0.001,
        mistakes={
            "blackened": "One zero still blackens its whole window. Leave the zeros out.",
            "nth_root": "The zeros are out of the product but still counted in the root, which leaves "
            "dark squares. Count only the pixels that you used.",
            "overflow": "The product of a large window overflowed to infinity. Add logarithms instead.",
            "all_zero_nan": "A window of nothing but zeros gave 0 / 0, which is NaN. It should give 0.",
            "all_zero_one": "A window of nothing but zeros gave 1, which is exp(0). It should give 0.",
            "rounded": "The results were rounded to levels. Return them as they are, in floats.",
        },
    ),
    "13.4": Function(
        "least_squares_deblur",
        blurs,
        mistakes={
            "shifted": "The result is shifted by half the kernel. The kernel's middle, not its corner, "
            "must be at (0, 0) when you transform it.",
            "no_conjugate": "The numerator is H, which doubles the blur's phase. Its conjugate undoes it.",
            "complex_square": "The denominator holds H squared, which is complex. Square its magnitude.",
            "constant_K": "This is the lesson's filter with a constant K. Multiply the weight by |P|².",
            "P_not_squared": "The denominator holds |P|. It needs the square.",
            "clipped": "The result was clipped to the range from 0 to 1. Return it as it is.",
        },
    ),
}
