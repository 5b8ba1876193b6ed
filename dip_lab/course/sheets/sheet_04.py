"""Checks of sheet 04, histogram matching."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch


def powers() -> Cases:
    table = np.array([[10, 10, 20], [20, 20, 30], [40, 90, 200]], np.uint8)
    photograph = patch("camera", 150, 250, 21, 27)
    return {
        "a small table, with a = 2": (table, 2),
        "a photograph, with a = 3": (photograph, 3),
        "a photograph, with a = 0.5": (photograph, 0.5),
    }


def histogram_pairs() -> Cases:
    return {
        "a 2-bit histogram": (np.array([5, 3, 0, 2]), np.array([1, 1, 2, 1])),
        "a target with empty levels": (np.array([1, 6, 2, 3, 4]), np.array([0, 0.3, 0, 0.1, 0.2])),
    }


def frames() -> Cases:
    # The two pixel counts have no common factor, so no shares tie except at 0 and 1.
    dark = np.array([[10, 10, 41], [60, 90, 151]], np.uint8)
    return {
        "two small tables": (dark, np.array([[51, 100, 120, 200, 250]], np.uint8)),
        "two photographs": (patch("camera", 150, 250, 21, 27), patch("text", 40, 100, 16, 20)),
    }


EXERCISES: dict[str, Exercise] = {
    "04.1": ByHand(
        "tables_by_hand",
        mistakes={
            "unnormalized": "Your G ends at 20, the sum of the weights. Scale it to end at 7, as T does.",
            "wrong_direction": "You looked for G's heights in T. Start from T(r), and find it in G.",
            "equalized_only": "These are the heights s = T(r). Each must still go backward through G.",
            "above_rounded": 'The "nearest" table is right. For "above", compare T and G unrounded.',
            "below": 'The "nearest" table is right, but the other takes the last step that is not too high. '
            '"Above" takes the first that is high enough.',
        },
    ),
    "04.2": Function(
        "match_to_power",
        powers,
        mistakes={
            "not_inverted": "You sent s forward through G. Solve G(z) = s for z.",
            "not_integrated": "You inverted the density. G is its integral, whose power is higher by one.",
            "not_equalized": "The inverse of G was applied to the level r itself. Equalize first: it needs "
            "s = T(r).",
            "rounded_twice": "You rounded s to a level on the way, as `dl.equalize` does. Round only z.",
            "truncated": "The fractions were cut off, as `astype` does. Round first.",
        },
    ),
    "04.3": Function(
        "overlaps",
        histogram_pairs,
        mistakes={
            "unnormalized": "The two lines differ in length. Divide the weights by their sum as well.",
            "wrong_direction": "This leads from the target to the image. Rows are r and columns are z.",
            "index_minus_one": "Level 0 has lost its pixels. At r = 0, index r - 1 picks the last entry of "
            "the CDF, but the first stretch starts at 0.",
            "negative": "Stretches that do not meet got a negative length. Their overlap is 0.",
            "independent": "You multiplied the shares, which pairs pixels at random. Both lines are sorted: "
            "compare stretches of the two CDFs.",
        },
    ),
    "04.4": Function(
        "midway",
        frames,
        mistakes={
            "all_the_way": "The images have swapped histograms. Each should go only half of the way.",
            "wrong_direction": "The search faces the wrong way. Look for the image's own CDF values in the "
            "other image's CDF.",
            "wrapped": "Bright pixels came out dark: r + z wrapped around in `uint8`. Add in a wider type.",
            "halves_down": "Halves were rounded down, as `//` and `astype` do. Here they go up.",
            "halves_to_even": "`np.round` sends a half to the even neighbor. Here every half goes up.",
            "second_follows": "The second image was moved toward the new first one. Use the original.",
        },
    ),
}
