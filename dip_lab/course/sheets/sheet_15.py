"""Checks of sheet 15, morphology."""

import numpy as np

from ...core.pixels import Array
from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def drawn(*rows: str) -> Array:
    return np.array([list(row) for row in rows]) == "#"


def objects() -> Cases:
    return {
        "a small table": (drawn("#......", ".#..##.", ".#.....", "...#..#", "......#"),),
        "thresholded gravel": (patch("gravel", 100, 100, 24, 32) > 150,),
        "random specks": (random_levels(1, (20, 30), 3) == 0,),
    }


def shapes_with_holes() -> Cases:
    return {
        "a small table": (drawn(".#...##", "#.#..##", ".#.....", "...#.#.", "##.#..#"),),
        "random specks": (random_levels(2, (20, 30), 2) == 0,),
        "a sheet with two holes": (drawn("######", "#.##.#", "######"),),
    }


def landscapes() -> Cases:
    dot = np.full((5, 6), 10, np.uint8)
    dot[2, 2] = 100
    return {
        "one bright pixel": (dot, np.array([[-1, -2, -3], [-4, 0, -5], [-6, -7, -8]])),
        "a photograph and heights of even size": (
            patch("camera", 150, 250, 20, 30),
            np.array([[-9, -4, 0, -2], [-20, -1, -6, -30]]),
        ),
        "heights that reach past black and white": (
            np.array([[0, 3, 250, 90, 1], [2, 0, 240, 0, 0]], np.uint8),
            np.array([[40, -20, -10]]),
        ),
    }


EXERCISES: dict[str, Exercise] = {
    "15.1": ByHand(
        "eroded_and_opened",
        mistakes={
            "not_reflected": "The erosion is right, but your opening is brighter than f in places: it has "
            "moved to the right. Dilation reads f(y - t), so it looks to the other side.",
            "origin_on_the_left": "Your erosion looks to the right. The offsets are -1 and 0: the pixel "
            "itself, and the one on its left.",
            "dilated_f": "The erosion is right, but you then dilated f. An opening dilates the erosion.",
            "zeros_outside": "You took the pixel left of column 0 as black. Leave it out instead.",
            "min_and_max_swapped": "You took the maximum first. Erosion is the minimum.",
        },
    ),
    "15.2": Function(
        "drop_border_objects",
        objects,
        mistakes={
            "frame_only": "Only the outermost pixels were removed. The rest of each cut object must go too.",
            "one_round": "The cut objects lost only their first two layers. Repeat until nothing changes.",
            "four_neighbors": "Parts that hang on by a corner were kept. With 8 neighbors, grow by the "
            "square and not by the cross.",
            "cut_objects_returned": "These are the objects that touch the border. Return the others.",
            "whole_frame_as_seed": "Objects that only come close to the border were removed too. Start "
            "from the white pixels of the border, not from all of it.",
            "two_sides": "Objects on the last row or column were kept. Start from all four sides.",
        },
    ),
    "15.3": Function(
        "euler_number",
        shapes_with_holes,
        mistakes={
            "four_neighbors": "This is the Euler number for 4 neighbors. With 8, two pixels that touch at "
            "a corner are one object: check the sign of c.",
            "no_diagonals": "The diagonal windows were not counted, or c is 0. Try two pixels that touch at "
            "a corner: they must give 1.",
            "one_diagonal": "Only one of the two diagonal patterns was counted. Count its mirror image too.",
            "all_pairs": "Every window with two white pixels was counted. Two side by side are a straight "
            "edge, not a corner.",
            "not_padded": "The corners on the border are missing. Pad all four sides with black first.",
        },
    ),
    "15.4": Function(
        "dilate_with_heights",
        landscapes,
        mistakes={
            "not_reflected": "A bright pixel becomes the heights upside down: you read f(x + s, y + t). "
            "Dilation has minus signs.",
            "origin_not_reflected": "Odd sizes are right, but even ones come out a pixel too far down and "
            "right. When you turn the array, its origin moves to another index.",
            "zeros_outside": "The border is too bright: a padded 0 plus a positive height won. Pad with "
            "something that can never win.",
            "wrapped": "Sums below 0 or above 255 wrapped around. Work in a wider type, and clip before "
            "you convert to uint8.",
            "heights_subtracted": "The heights were subtracted, as in an erosion. Dilation adds them.",
            "rolled": "Pixels from the opposite border came in, as `np.roll` brings them. Leave them out.",
        },
    ),
}
