"""Checks of sheet 05, local equalization."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def tolerances() -> Cases:
    table = np.array([[10, 12, 15, 40], [11, 10, 13, 44], [250, 254, 9, 42]], np.uint8)
    return {
        "a small table": (table, 3, 3),
        "a piece of handwriting": (patch("text", 100, 100, 20, 30), 5, 8),
        "a window of more than 255 pixels": (patch("camera", 150, 250, 19, 24), 17, 0),
    }


def strip_rows() -> Cases:
    strips = np.array([[2, 1, 0, 0], [0, 2, 1, 0], [1, 0, 1, 1], [0, 0, 1, 2], [0, 3, 0, 0]])
    return {
        "five strips of four levels": (strips, np.array([0, 1, 2, 3, 1]), 3),
        "twelve strips of eight levels": (
            random_levels(5, (12, 8), 4).astype(int) + 1,
            random_levels(6, (12,), 8).astype(int),
            5,
        ),
        "a window wider than the image": (strips[:3], np.array([1, 2, 0]), 7),
    }


def clip_limits() -> Cases:
    table = np.array([[80, 80, 80, 81], [80, 81, 80, 200], [80, 80, 30, 200]], np.uint8)
    return {
        "a small table": (table, 3, 64.0),
        "a piece of a photograph": (patch("camera", 150, 250, 12, 15), 7, 7.5),
        "a flat image": (np.full((2, 3), 100, np.uint8), 3, 2.0),
    }


EXERCISES: dict[str, Exercise] = {
    "05.1": ByHand(
        "levels_by_hand",
        mistakes={
            "strictly_darker": "You counted only the darker pixels. Ties count too, the center included.",
            "floor": "You cut the fractions off. Round each value to the nearest level.",
            "border_repeated": 'Your "reflect" repeats the border pixels, which is "symmetric". The mirror '
            "stands on the border pixel, not beside it.",
            "shrink_by_nine": 'With "shrink" you still divided by 9. How many pixels are left in the window?',
            "zeros_left_out": 'With "constant", the zeros count too, and the center outranks them.',
        },
    ),
    "05.2": ByHand(
        "sizes_by_hand",
        mistakes={
            "margin_once": "You added the margin on one side only. The window sticks out at both ends.",
            "plus_k": "The padded image is one too large each way. The center needs no margin.",
            "k_copies": "The stack has a copy for every place in the window, not one for every row of it.",
            "padded_copies": "Each shifted copy has the size of the image, not of the padded image.",
        },
    ),
    "05.3": Function(
        "tolerant_equalize",
        tolerances,
        mistakes={
            "margin_once": "The last rows and columns are too dark, because their windows came back short. "
            "The padded image needs M + k - 1 rows and N + k - 1 columns.",
            "sum_wraps": "The brightest pixels turned dark: in uint8, center + tolerance wraps around.",
            "counter_wraps": "Large windows go wrong: a uint8 counter cannot hold a rank above 255.",
            "no_tolerance": "This is plain local equalization: the tolerance has no effect.",
            "strict": "A neighbor exactly `tolerance` above the center was left out. It counts.",
            "zero_border": 'The frame is too bright: you padded with zeros. The task asks for "reflect".',
            "truncated": "The fractions were cut off, as `astype` and `//` do. Round to the nearest level.",
        },
    ),
    "05.4": Function(
        "shares_from_strips",
        strip_rows,
        mistakes={
            "not_cumulative": "You counted only the pixels at the center's level. These strips are plain "
            "histograms: the darker levels must be added in.",
            "own_level_left_out": "Your sum stops one level early. The center's own level counts.",
            "never_leaves": "Strips enter the window but never leave it.",
            "not_centered": "Your window starts at column y. Nothing is padded here: center it on y.",
            "full_n": "The shares near the ends are too small: n counts only the strips that exist.",
            "wraps": "The window reaches the other end of the row. What does a negative index do?",
        },
    ),
    "05.5": Function(
        "limited_equalize",
        clip_limits,
        mistakes={
            "no_limit": "Nothing was cut. No bar may exceed `clip_limit` times the mean bar.",
            "cut_lost": "The result is too dark: what was cut off was never shared out.",
            "rescaled": "You divided by the total of the cut histogram, which raises the gain again. Share "
            "out what was cut, and divide by n.",
            "one_share": "Only one bar's share was added. Every bar up to the center's level gets one.",
            "share_short": "One share is missing: the levels 0 to r are r + 1 bars.",
            "limit_in_pixels": "You cut the bars at `clip_limit` pixels. It multiplies the mean bar.",
        },
    ),
}
