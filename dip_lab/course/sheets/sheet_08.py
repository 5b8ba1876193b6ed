"""Checks of sheet 08, sharpening."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch

# The amounts are whole numbers or fifths, so that no result lies halfway between two levels.
TABLE = np.array([[20, 22, 60, 200, 240], [24, 10, 90, 250, 236], [20, 26, 70, 190, 238]], np.uint8)


def blurs() -> Cases:
    return {
        "a 3 x 3 box, with amount 2": (np.ones((3, 3)), 2.0),
        "a 3 x 5 tent of whole numbers": (np.outer([1, 2, 1], [1, 2, 3, 2, 1]), 0.5),
    }


def thresholds() -> Cases:
    return {
        "a small table": (TABLE, 1.0, 10),
        "a photograph": (patch("camera", 150, 250, 21, 27), 1.4, 6),
    }


def amounts() -> Cases:
    return {
        "a small table": (TABLE, 1.0),
        "a photograph": (patch("camera", 150, 250, 21, 27), 0.6),
    }


EXERCISES: dict[str, Exercise] = {
    "08.1": ByHand(
        "pixel_by_hand",
        mistakes={
            "added": "You added the Laplacian, which blurs. With a negative center it must be subtracted.",
            "other_sign": "The levels are right, but the Laplacians are negated. Add up (neighbor - center).",
            "not_clipped": "The last level does not fit in 8 bits. Clip it.",
            "wrapped": "The last level wrapped around. A result beyond white becomes white.",
            "amount_left_out": "You subtracted the whole Laplacian. Multiply it by the amount first.",
        },
    ),
    "08.2": Function(
        "boost_kernel",
        blurs,
        mistakes={
            "wrong_sign": "The neighbors' weights are positive, so this blurs. The mask is f minus the "
            "blurred f.",
            "unnormalized": "The weights do not add up to 1. Divide `blur` by its sum first.",
            "mask_only": "The weights add up to 0: this kernel makes only the mask. Add the image itself.",
            "center_replaced": "The center has lost its share of the blur. Add to that weight; do not "
            "replace it.",
            "variance": "The kernel is right, but the factor is that of the variance.",
        },
    ),
    "08.3": Function(
        "sharpen_cored",
        thresholds,
        mistakes={
            "wrong_sign": "The picture got softer: the Laplacian was added. Subtract it.",
            "negatives_lost": "No pixel got brighter: the negative half of the Laplacian was cut off. Apply "
            "the threshold to its size, and keep its sign.",
            "not_shrunk": "Large values were kept whole. They too move toward 0 by the threshold.",
            "amount_first": "The threshold was applied after the amount. Core the Laplacian itself.",
            "wrapped": "Results beyond 0 or 255 wrapped around. Clip before you convert to `uint8`.",
            "truncated": "The fractions were cut off, as `astype` does. Round first.",
        },
    ),
    "08.4": Function(
        "sharpen_clamped",
        amounts,
        mistakes={
            "wrong_sign": "The edges got softer: the Laplacian was added. Subtract it.",
            "no_effect": "This is plain sharpening. The limits must come from the input, not the result.",
            "global_limits": "You used the range of the whole image. Each pixel has limits of its own.",
            "center_left_out": "Peaks and pits were flattened. A pixel belongs to its own window.",
            "zero_padding": "At the border the lower limit is 0, because `np.pad` adds zeros by default.",
            "wrapped": "The result was converted to `uint8` before the clamp, and wrapped. Convert last.",
        },
    ),
}
