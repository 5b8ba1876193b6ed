"""Checks of sheet 03, histogram equalization."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def histograms() -> Cases:
    return {
        "a 2-bit histogram": (np.array([5, 1, 0, 3]), np.array([2, 2, 2, 3])),
        "the lesson's 3-bit histogram": (
            np.array([790, 1023, 850, 656, 329, 245, 122, 81]),
            np.array([1, 3, 5, 6, 6, 7, 7, 7]),
        ),
        "a table that leaves the top levels empty": (np.array([4, 0, 7, 2, 6]), np.array([0, 0, 1, 1, 2])),
    }


def regions() -> Cases:
    # Each mask holds an odd number of pixels, so that no result lies halfway between two levels.
    table = np.array([[0, 0, 0], [40, 50, 50], [60, 70, 90], [80, 200, 45]], np.uint8)
    rows, columns = np.indices((21, 27))
    return {
        "a small table": (table, (table > 0) & (table < 90)),
        "a disk in a photograph": (patch("camera", 150, 250, 21, 27), np.hypot(rows - 10, columns - 13) < 9),
    }


def limits() -> Cases:
    return {
        "a small table": (np.array([[10, 10, 10, 10], [10, 10, 20, 20], [30, 40, 50, 60]], np.uint8), 3),
        "a photograph with much sky": (patch("camera", 60, 170, 21, 27), 10),
        "a limit that no bar reaches": (random_levels(3, (9, 11)), 500),
    }


EXERCISES: dict[str, Exercise] = {
    "03.1": ByHand(
        "table_by_hand",
        mistakes={
            "floor": "You cut the fractions off. Round each value to the nearest level.",
            "times_L": "You multiplied by the number of levels, L. The brightest level is L - 1.",
            "no_running_total": "You scaled each count by itself. The formula takes the running total.",
            "own_level_left_out": "Your running total stops one level early: it must include n_k itself.",
        },
    ),
    "03.2": Function(
        "histogram_after",
        histograms,
        mistakes={
            "overwritten": "Where levels merge, only the last bar survives. Bars must be added up, and "
            "`after[table] += counts` adds only once to an index that is repeated.",
            "looked_up": "You read the counts through the table. It says where each bar goes, not where "
            "it comes from.",
            "levels_counted": "You counted the levels that land on each output. Count their pixels.",
            "too_short": "The histogram ends at the last level in use. It needs all L entries.",
        },
    ),
    "03.3": Function(
        "equalize_by_region",
        regions,
        mistakes={
            "whole_image": "The table comes from the whole image. Count only the pixels under the mask.",
            "zeros_counted": "The pixels outside the mask were counted as black. Select with "
            "`image[mask]`: multiplying by the mask keeps them, as zeros.",
            "divided_by_all": "You divided by the size of the image, so the CDF never reaches 1. Divide by "
            "the number of pixels that you counted.",
            "region_only": "The pixels outside the mask are unchanged. The table is for every pixel.",
            "times_256": "The brightest pixels turned black: 256 wraps around to 0. Scale by L - 1.",
            "truncated": "The fractions were cut off, as `astype` does. Round first.",
        },
    ),
    "03.4": Function(
        "plateau_equalize",
        limits,
        mistakes={
            "no_limit": "This is plain equalization: the limit has no effect on the counts.",
            "old_total": "White is never reached. The cut histogram holds fewer than MN pixels: divide by "
            "its own total.",
            "bars_dropped": "Bars above the limit were removed. Cut them down to the limit instead.",
            "floor_not_ceiling": "Short bars were raised to the limit. It is a ceiling: use `np.minimum`.",
            "truncated": "The fractions were cut off, as `astype` does. Round first.",
        },
    ),
}
