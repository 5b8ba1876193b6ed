"""Checks of sheet 02, histograms."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch


def histograms() -> Cases:
    return {
        "a 2-bit histogram": (np.array([1, 0, 3, 4]),),
        "the histogram of a photograph": (
            np.bincount(patch("camera", 130, 240, 20, 30).ravel(), minlength=256),
        ),
        "an image with a single level": (np.array([0, 0, 0, 0, 0, 12, 0, 0]),),
    }


def channels() -> Cases:
    # The numbers of bins are powers of two, so that no edge depends on how it was calculated.
    spoon = patch("coffee", 270, 350, 11, 14, gray=False) / 255
    return {
        "a small table": (
            np.array([[0.1, 0.2, 0.3], [0.7, 0.8, 0.4]]),
            np.array([[0.6, 0.9, 0.7], [0.2, 0.6, 0.1]]),
            2,
        ),
        "a table with values on the edges": (
            np.array([[0, 0.25, 0.3, 1], [0.8, 1, 0.5, 0.2]]),
            np.array([[0.1, 0.5, 0.6, 1], [0.9, 0.3, 0.75, 0]]),
            4,
        ),
        "red and green of a photograph": (spoon[..., 0], spoon[..., 1], 8),
    }


def searches() -> Cases:
    table = np.array([[0, 0, 9, 9, 5], [0, 5, 9, 255, 5], [0, 5, 5, 255, 0]], np.uint8)
    return {
        "a small table": (table, np.array([[9, 5], [255, 9]], np.uint8)),
        "a photograph": (patch("camera", 60, 170, 20, 30), patch("camera", 66, 185, 5, 8)),
    }


EXERCISES: dict[str, Exercise] = {
    "02.1": ByHand(
        "joint_by_hand",
        mistakes={
            "top_dropped": "Two pixels are missing. A value of exactly 1 belongs to the last bin.",
            "edge_goes_down": "A value on an inner edge went to the bin below. A bin owns its lower edge.",
            "times_B_minus_1": "Your bins are too wide: multiply by the number of bins, not by one less.",
        },
    ),
    "02.2": Function(
        "mean_and_spread",
        histograms,
        mistakes={
            "of_the_counts": "Those describe the heights of the bars. You need the levels, weighted by them.",
            "variance": "The second number is the variance. Take its square root.",
            "from_one": "The mean is one too high. The first bar is level 0.",
            "unweighted_spread": "In the spread, every level counts once. Weight each by its share.",
            "one_less": "The spread is slightly too large. Divide by the number of pixels, not by one less.",
        },
    ),
    "02.3": Function(
        "cell_shares",
        channels,
        mistakes={
            "top_falls_off": "A value of exactly 1 falls off your table. It belongs to the last bin.",
            "extra_bin": "A value of exactly 1 got a bin of its own. It belongs to the last bin.",
            "counted_once": "No cell holds more than one pixel: `counts[i, j] += 1` adds only once to a cell "
            "that is repeated.",
            "times_B_minus_1": "Your bins are too wide, and only 1 reaches the last. Multiply by the number "
            "of bins, and treat 1 as an exception.",
            "counts": "Those are counts. Divide by the number of pixels.",
            "marginals": "You multiplied two separate histograms, which is right only if the channels are "
            "independent. Count the pairs.",
        },
    ),
    "02.4": Function(
        "histogram_distances",
        searches,
        mistakes={
            "repeats": "Each row starts right and then drifts. `counts[column] += 1` adds only once to a "
            "level that the column holds several times.",
            "never_dropped": "The window keeps growing: columns enter, but none leaves.",
            "wrong_column": "You dropped the window's first column. The one that left is just before it.",
            "one_short": "The last row and column are missing. A window fits in M - a + 1 places, not M - a.",
            "signed": "Every distance is 0, because gains and losses cancel. Take absolute values, then add.",
            "pixels": "You compared the pixels, place by place. Compare the two histograms.",
        },
    ),
}
