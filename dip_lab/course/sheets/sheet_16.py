"""Checks of sheet 16, edge detection and linking."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def slopes() -> Cases:
    return {
        "a small table": (np.array([[90, 90, 90, 90], [90, 90, 58, 26], [90, 58, 26, 26]], np.uint8),),
        "a photograph": (patch("camera", 150, 250, 12, 15),),
        "a flat image": (np.full((4, 5), 200, np.uint8),),
    }


def peaks() -> Cases:
    seam = [[80, 1, 60], [-79, 179, 66], [80, 178, 40], [30, 90, 90], [32, 91, 70], [50, 90, 55]]
    chain = [[10, 45, 90], [14, 45, 80], [18, 45, 70], [10, 135, 60], [-10, 46, 50]]
    return {
        "six peaks, three of them near the seam": (np.array(seam), 5, 4),
        "a chain of peaks": (np.array(chain), 5, 4),
        "peaks exactly one gap apart": (np.array([[20, 60, 50], [23, 62, 40], [24, 60, 30]]), 3, 2),
    }


def rims() -> Cases:
    edges, gx, gy = np.zeros((5, 6), bool), np.zeros((5, 6)), np.zeros((5, 6))
    for x, y, down, right in (0, 2, 8, 0), (4, 2, -6, 0), (2, 0, 0, 7), (2, 4, 0, -9), (1, 5, -4, -3):
        edges[x, y], gx[x, y], gy[x, y] = True, down, right
    # A whole radius and whole-numbered slopes this small put no vote halfway between two pixels.
    down_slopes, right_slopes = random_levels(1, (2, 12, 15), 9) - 4.0
    specks = random_levels(2, (12, 15), 2) == 0
    flat_spot = np.array([[0.0, 5, 0], [0, 0, 0]])
    return {
        "four pixels around a center, and a stray one": (edges, gx, gy, 2),
        "random edges": (specks & (np.hypot(down_slopes, right_slopes) > 0), down_slopes, right_slopes, 4),
        "edge pixels with no gradient": (np.ones((2, 3), bool), flat_spot, np.zeros((2, 3)), 1),
    }


EXERCISES: dict[str, Exercise] = {
    "16.1": ByHand(
        "gradient_by_hand",
        mistakes={
            "axes_swapped": "You took x for the column. In this course x is the row, so gx looks downward.",
            "signs_flipped": "Both signs are flipped, as by a convolution. Take below minus above, and "
            "right minus left.",
            "prewitt": "These are Prewitt's values. Sobel counts the middle difference twice.",
            "wrong_quadrant": "Your angle points to the dark side. The plain arctangent of gy / gx loses "
            "the two signs: add half a turn when gx is negative.",
            "atan2_swapped": "Your angle is measured from the rightward direction. It is atan2(gy, gx).",
            "radians": "Your angle is in radians. Give it in degrees.",
        },
    ),
    "16.2": Function(
        "scharr_slopes",
        slopes,
        mistakes={
            "zero_padding": "There is a frame of false edges, even on a flat image: you padded with zeros.",
            "gain_left_in": "The slopes are 32 times too large. Divide by what the kernel gives on a ramp "
            "of one level per pixel.",
            "half_the_gain": "The slopes are twice too large. A central difference spans two pixels.",
            "axes_swapped": "gx and gy have changed places. x is the row, so gx is the change downward.",
            "signs_flipped": "Every sign is flipped. Take below minus above, and right minus left.",
            "wrapped": "Falling slopes came out large and positive: uint8 differences wrap. Convert to "
            "float before you subtract.",
        },
    ),
    "16.3": Function(
        "distinct_lines",
        peaks,
        mistakes={
            "seam_ignored": "One line is still there twice, near 0 and near 180 degrees. Those angles are "
            "neighbors.",
            "rho_not_negated": "You joined the angles across the seam, but rho changes its sign there.",
            "sign_ignored": "You compared the sizes of rho. Away from the seam, rho and -rho are different "
            "lines, on opposite sides of the origin.",
            "not_sorted": "You took the lines in the order given. Start with the most votes.",
            "dropped_lines_count": "A line was removed by one that had itself been dropped. Compare only "
            "with the lines that you kept.",
            "strict": "Lines exactly one gap apart were both kept. The task says at most.",
        },
    ),
    "16.4": Function(
        "center_votes",
        rims,
        mistakes={
            "counted_once": "No cell has more than one vote: `votes[rows, columns] += 1` adds only once "
            "to an index that is repeated.",
            "against_the_gradient": "The votes went away from the bright side. Step along the gradient.",
            "negative_index": "Votes that left at the top or left came back on the other side, as "
            "negative indices do. Drop them.",
            "clipped": "Votes from outside were piled on the border. Drop them instead of clipping.",
            "truncated": "The places were cut off to whole numbers, as `int` does. Round them.",
            "flat_pixels_vote": "Pixels with no gradient voted, since atan2(0, 0) is 0. Leave them out.",
        },
    ),
}
