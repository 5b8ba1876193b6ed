"""Checks of sheet 06, smoothing."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def kernel_pairs() -> Cases:
    return {
        "two short rows": (np.array([[1.0, 2, 4]]), np.array([[3.0, 0, 1]])),
        "two lopsided kernels": (random_levels(1, (3, 3), 9) / 4, random_levels(2, (3, 5), 9) / 2),
        "a column and a row": (np.array([[1.0], [2], [1]]), np.array([[-1.0, 0, 1]])),
    }


def boxes() -> Cases:
    table = np.array([[90, 30, 60, 0], [120, 240, 30, 60], [0, 90, 150, 210]], np.uint8)
    return {
        "a small table": (table, 3),
        "a photograph": (patch("camera", 150, 250, 12, 15), 5),
        "a window larger than the image": (table, 9),
    }


def edges() -> Cases:
    table = np.array([[50, 60, 200, 190], [40, 55, 210, 205], [65, 45, 180, 200]], np.uint8)
    return {
        "a small table with an edge": (table, 3, 1.0, 20.0),
        "a photograph": (patch("camera", 150, 250, 12, 15), 5, 1.5, 30.0),
    }


EXERCISES: dict[str, Exercise] = {
    "06.1": ByHand(
        "numbers_by_hand",
        decimals=1,
        mistakes={
            "unnormalized": "You used the weights as they stand. A smoothing kernel must sum to 1.",
            "divided_by_nine": "You divided by the number of weights. Divide by their sum.",
            "swapped": "The first two are swapped. Correlation lays the kernel on the window as it is.",
            "mirrored": "For the convolution you only swapped left and right. Swap top and bottom too.",
            "no_root": "The sum of the squared weights scales the variance. The standard deviation is "
            "scaled by its square root.",
            "box_rule": "Dividing the noise by k is right only for a box. These weights are unequal.",
        },
    ),
    "06.2": Function(
        "combine_kernels",
        kernel_pairs,
        mistakes={
            "second_turned": "The second kernel came out turned by 180°: you correlated the kernels. The "
            "offsets of two passes add up, which is a convolution.",
            "both_turned": "This is the pair's response to an impulse, which is its kernel turned by 180°.",
            "cropped": "The result is only as large as the first kernel. Two passes reach farther than one.",
            "overwritten": "Where the shifted copies overlap, only the last survives. Add them up.",
            "normalized": "You normalized the result. It must do just what the two kernels do, whatever "
            "they sum to.",
        },
    ),
    "06.3": Function(
        "box_by_table",
        boxes,
        mistakes={
            "dark_frame": "The frame is dark: you divided by size² everywhere. Near the border a window "
            "holds fewer pixels.",
            "sums": "These are the sums. Divide each by the number of pixels in its window.",
            "corner_left_out": "The rectangle above and to the left of the window was taken away twice. "
            "Give it back once.",
            "one_short": "Each window lacks its last row and column. Entry (x, y) of the table stops just "
            "before row x and column y.",
            "reflected": "You padded by reflection. Here only the pixels inside the image count.",
        },
    ),
    "06.4": Function(
        "bilateral",
        edges,
        mistakes={
            "unnormalized": "The picture is too bright. Divide each pixel's total by the sum of its weights.",
            "one_normalization": "Edges came out dark: you divided by the sum of the Gaussian alone. Each "
            "pixel has its own sum of weights.",
            "in_place": "Later pixels read neighbors that were already filtered. Write to a new array.",
            "zero_padding": 'The border was padded with zeros, which is `np.pad`\'s default. Use "reflect".',
            "wrapped": "The differences wrapped around in `uint8`, where 40 - 50 is 246. Convert to floats.",
            "no_two": "The weights fall off too fast. Both exponents need the 2 in their denominators.",
        },
    ),
}
