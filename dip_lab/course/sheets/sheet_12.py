"""Checks of sheet 12, correlation matching."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def lightings() -> Cases:
    table = np.array([[10, 40, 20], [80, 60, 30]], np.uint8)
    lens = patch("camera", 140, 255, 20, 30)
    return {
        "a small table": (np.array([[27, 84, 45], [165, 126, 63]], np.uint8), table),
        "a dim negative of a photograph": (200 - lens // 2 + random_levels(12, lens.shape, 9), lens),
        "a flat template": (table, np.full((2, 3), 50, np.uint8)),
    }


def peaks() -> Cases:
    return {
        "a small table": (np.array([[0.1, 0.2, 0.3, 0.1], [0.2, 0.8, 0.9, 0.4], [0.0, 0.3, 0.6, 0.2]]),),
        "a peak in the top row": (np.array([[0.3, 0.9, 0.7], [0.2, 0.6, 0.4], [0.0, 0.1, 0.2]]),),
        "a peak in the last column": (np.array([[0.1, 0.5], [0.4, 0.8], [0.2, 0.3]]),),
    }


def masked_templates() -> Cases:
    table = np.array([[9, 2, 7, 1], [4, 8, 3, 6], [5, 0, 9, 2]], np.uint8)
    corner, mask = np.array([[1, 200], [7, 4]], np.uint8), np.array([[True, False], [True, True]])
    photograph = patch("camera", 145, 255, 12, 15)
    return {
        "a small table": (table, corner, mask),
        "a photograph and a triangle": (photograph, photograph[3:8, 4:10].copy(), np.tri(5, 6, dtype=bool)),
        "a table with a flat part": (np.array([[5, 9, 1], [5, 5, 3]], np.uint8), corner, mask),
        "a template that is flat under the mask": (table, np.array([[4, 200], [4, 4]], np.uint8), mask),
    }


EXERCISES: dict[str, Exercise] = {
    "12.1": ByHand(
        "scores_by_hand",
        decimals=2,
        mistakes={
            "not_centered": "All your scores are positive, because the means were left in. Center the "
            "template and each window first.",
            "turned": "You turned the template around, as convolution does. Matching lays it on as it is.",
            "squared": "Those are the squares of the scores, which lose the sign. Divide by the lengths, "
            "the square roots of the energies.",
            "flat_is_one": "The last window is flat, which gives 0 / 0. It is evidence of nothing.",
        },
    ),
    "12.2": Function(
        "fit_light",
        lightings,
        mistakes={
            "swapped": "You fitted the template from the window. It is the template that takes the gain.",
            "ratio_of_spreads": "Your gain is the ratio of the standard deviations. That counts noise as "
            "contrast, and can never be negative. Use the sum of products.",
            "offset_without_gain": "Your offset is the difference of the means. The gain changes the "
            "template's mean too.",
            "total_misfit": "The gain and offset are right, but the third number is E itself. Divide by "
            "n and take the root.",
            "flat_nan": "A flat template has no energy, so your gain is 0 / 0. Test for it before dividing.",
        },
    ),
    "12.3": Function(
        "refine_peak",
        peaks,
        mistakes={
            "whole_pixels": "That is the place of the greatest score. Add each parabola's shift to it.",
            "wrong_way": "You moved away from the higher neighbor. Check the sign of the shift.",
            "twice_as_far": "Your shifts are twice too large. They can never be more than half a pixel.",
            "column_first": "You returned (column, row). The row comes first.",
            "wrapped": "A peak on the border was given a neighbor from the opposite side, as the index -1 "
            "does. Leave that coordinate whole.",
            "border_stops_both": "On the border you refine neither coordinate. The one that runs along "
            "the border still has both its neighbors.",
        },
    ),
    "12.4": Function(
        "match_masked",
        masked_templates,
        mistakes={
            "mask_ignored": "These are the scores of the whole rectangle: the mask has no effect.",
            "zeros_counted": "Multiplying by the mask turns the hidden pixels black, and then the black "
            "matches. Select the pixels that count instead.",
            "whole_means": "The hidden pixels still enter the means. Center on the pixels that count.",
            "not_centered": "The means were left in, so any two bright patches match. Center both.",
            "flat_nan": "A flat window or template gave 0 / 0, which is NaN. It should score 0.",
            "one_short": "The last row and column of positions are missing. A template as large as the "
            "image still fits once.",
        },
    ),
}
