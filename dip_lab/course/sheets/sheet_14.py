"""Checks of sheet 14, the cosine transform."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def stored_numbers() -> Cases:
    return {
        "a small block": (np.array([[26, -3, 1, 0], [5, 0, -2, 0], [4, 0, 0, 0], [0, 0, 0, 0]]),),
        "a block without zeros": (np.arange(1, 26).reshape(5, 5),),
        "a block of zeros": (np.zeros((2, 2), int),),
    }


def targets() -> Cases:
    table = np.array([[10, 20, 90, 200], [15, 40, 120, 210], [30, 80, 170, 190]], np.uint8)
    return {
        "a small table": (table, 30),
        "a photograph": (patch("camera", 130, 240, 21, 27), 35),
        "a target that black already meets": (table // 20, 20),
    }


def thumbnails() -> Cases:
    return {
        "an image smaller than a block": (random_levels(14, (5, 7)), 3),
        "a photograph of whole blocks": (patch("camera", 128, 240, 16, 24), 4),
        "a photograph whose sides 8 does not divide": (patch("camera", 130, 240, 19, 27), 2),
    }


EXERCISES: dict[str, Exercise] = {
    "14.1": ByHand(
        "block_by_hand",
        mistakes={
            "transposed": "C(0, 1) and C(1, 0) are exchanged. The first index, u, is the cosine down the "
            "block.",
            "one_alpha": "The first row and column of C are too large: α(0) is smaller than the others.",
            "truncated": "C is right, but you cut the fractions off C / Q. Round to the nearest number.",
            "not_multiplied": "C and K are right, but you transformed K back. Multiply by the steps first.",
            "lossless": "C and K are right, but you transformed C back. The decoder has only K and Q.",
        },
    ),
    "14.2": Function(
        "zigzag",
        stored_numbers,
        mistakes={
            "down_first": "Your zigzag is the mirror image. Its first step goes to the right.",
            "no_turning": "You read every diagonal in the same direction. Turn around after each.",
            "zeros_kept": "The zeros at the end are still there. Stop after the last value that is not zero.",
            "all_zeros_dropped": "You removed every zero. Those before the last value hold the others in "
            "their places.",
            "half_read": "You stopped at the longest diagonal. Go on to the bottom right corner.",
        },
    ),
    "14.3": Function(
        "coefficients_needed",
        targets,
        mistakes={
            "signed_order": "You sorted the coefficients with their signs, so large negative ones go first. "
            "Sort by energy.",
            "mse_as_energy": "You compared the dropped energy with the MSE. The MSE is that energy divided "
            "by the number of pixels.",
            "dropped_counted": "This is how many may be dropped. Return how many must be kept.",
            "each_alone": "You tested each coefficient alone against the limit. Their errors add up.",
            "one_short": "One too few: with this many, the PSNR is just below the target.",
        },
    ),
    "14.4": Function(
        "dct_thumbnail",
        thumbnails,
        mistakes={
            "not_scaled": "The thumbnail is too bright by 8 / k. The scales α depend on the size, so the "
            "small inverse does not undo those of the large transform.",
            "scaled_twice": "The thumbnail is too dark by k / 8. Each direction needs only the square root "
            "of that ratio.",
            "blocks_skipped": "The rows and columns that do not fill a block are missing. Pad them first.",
            "zero_filled": "The last blocks were filled with zeros, which darkens the bottom and the right. "
            "Repeat the last row and column.",
            "not_cropped": "The padding is still there. Crop to M k / 8 by N k / 8, rounded up.",
            "forward_twice": "The corners were transformed forward again. In the inverse, the transposed "
            "matrix stands on the left.",
        },
    ),
}
