"""Checks of the capstone lab."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels

TABLE = np.array([[8, 8, 8, 10, 200], [8, 10, 8, 8, 200], [9, 8, 30, 8, 220]], np.uint8)

HISTOGRAMS_SWAPPED = "The two histograms have changed places. The output's comes before the input's."
SHARES = "The histograms hold shares. Return counts of pixels."
TRUNCATED = "The fractions were cut off, as `astype` does. Round first."


def images() -> Cases:
    return {"a small table": (TABLE,), "a photograph": (patch("camera", 60, 170, 21, 29),)}


def targets() -> Cases:
    spikes = np.zeros(256)
    spikes[[0, 100, 250]] = 2, 3, 2
    return {
        "a small table and weights 2, 3, 2 at levels 0, 100, 250": (TABLE, spikes),
        "a photograph and a rising target": (patch("camera", 60, 170, 15, 19), np.arange(256.0) + 1),
    }


def windows() -> Cases:
    return {
        "a small table": (TABLE, 3),
        "a photograph": (patch("camera", 60, 170, 14, 19), 5),
        "a window larger than the image": (random_levels(1, (4, 6), 5), 17),
    }


def specks() -> Cases:
    table = np.array([[0, 255, 0, 40, 50], [255, 0, 255, 90, 0], [20, 70, 0, 255, 60]], np.uint8)
    photograph, draw = patch("camera", 150, 250, 14, 19), random_levels(2, (14, 19), 5)
    photograph[draw == 0], photograph[draw == 1] = 0, 255
    return {"a small table": (table, 3), "a noisy photograph": (photograph, 5)}


EXERCISES: dict[str, Exercise] = {
    "capstone.1": ByHand(
        "levels_by_hand",
        mistakes={
            "last_place": "These are the textbook's levels. Here the tied pixels count only half.",
            "first_place": "You left the tied pixels out. Half of them count, the pixel itself among them.",
            "truncated": "You cut the fractions off. Round to the nearest level.",
        },
    ),
    "capstone.2": Function(
        "hist_equ",
        images,
        mistakes={
            "last_place": "This is the textbook's rule. Take half of each level's own count off its total.",
            "whole_halves": "`// 2` loses the half of an odd count. Keep it until the final rounding.",
            "truncated": TRUNCATED,
            "swapped": HISTOGRAMS_SWAPPED,
            "shares": SHARES,
        },
    ),
    "capstone.3": Function(
        "hist_match",
        targets,
        mistakes={
            "table": "This is a look-up table, which cannot split a bar. Give each pixel its own place.",
            "reading_order": "Ties are broken by position alone. Look at the 3 x 3 sums first.",
            "keys_swapped": "The sums outrank the levels. `np.lexsort` sorts by its last key first.",
            "order_for_place": "You used the sorting order as if it were each pixel's place. `order[i]` is "
            "the pixel at place i, so assign to `output[order]`.",
            "unnormalized": "G does not end at 1. Divide the running total of the weights by their sum.",
            "swapped": HISTOGRAMS_SWAPPED,
        },
    ),
    "capstone.4": Function(
        "local_hist_equ",
        windows,
        mistakes={
            "last_place": "Flat areas turn white: the equal pixels count in full. Count half of them.",
            "reflected": "The border is mirrored. Here only the pixels inside the image count.",
            "zero_padded": "Zeros from outside the image are counted as darker neighbors.",
            "full_window": "The rim is too dark. Divide by the number of pixels inside, not by m_size**2.",
            "halves_to_even": "`np.round` sends a half to the even level. Here halves go up.",
            "truncated": TRUNCATED,
        },
    ),
    "capstone.5": Function(
        "reduce_SAP",
        specks,
        mistakes={
            "plain_median": "This is the plain median, which changes good pixels too. Replace only specks.",
            "specks_vote": "The specks take part in the median. Leave out every 0 and 255.",
            "in_place": "Repaired pixels are used for later ones. Read from the input, write to a copy.",
            "averaged": "`np.median` averages the middle two of an even count. Take sorted index n // 2.",
            "pepper_only": "The salt is still there. Both 0 and 255 are specks.",
            "empty_window": "A window held nothing but specks. Leave such a pixel as it is.",
        },
    ),
}
