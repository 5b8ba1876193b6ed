"""Checks of sheet 00, images as arrays."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def pairs() -> Cases:
    return {
        "two small tables": (
            np.array([[10, 2, 200], [255, 7, 0]], np.uint8),
            np.array([[30, 3, 100], [255, 9, 255]], np.uint8),
        ),
        "two photographs": (patch("camera", 130, 250, 20, 30), patch("brick", 40, 60, 20, 30)),
        "two color images": (random_levels(1, (4, 5, 3)), random_levels(2, (4, 5, 3))),
    }


def from_opencv() -> Cases:
    colors = [[[255, 0, 0], [0, 255, 0], [0, 0, 255]], [[255, 255, 255], [51, 51, 51], [10, 120, 240]]]
    return {
        "six colors": (np.array(colors, np.uint8),),
        "a dull piece of a photograph": (patch("coffee", 90, 520, 10, 14, gray=False)[..., ::-1].copy(),),
    }


def patterns() -> Cases:
    table = np.array([[100, 100, 100, 100, 100], [100, 100, 100, 100, 100], [0, 60, 160, 220, 255]], np.uint8)
    square = np.array([[30, 160], [220, 100]], np.uint8)
    return {
        "a small table": (table, square),
        "a photograph": (patch("camera", 130, 230, 20, 29), random_levels(3, (3, 3))),
        "a pattern that is not square": (random_levels(4, (6, 8)), random_levels(5, (2, 4))),
    }


EXERCISES: dict[str, Exercise] = {
    "00.1": ByHand(
        "six_levels",
        mistakes={
            "column": "You took a column. In `f[x, y]` the row comes first.",
            "first_row": "You took the top row, which is row 0. Counting starts at 0.",
            "floor": "You took the level below each pixel. Take the nearest, which may lie above.",
            "step_numbers": "Those are numbers of steps. Multiply by the step to get levels again.",
            "sum": "The levels are right, but you added the squared errors up. Take their mean.",
            "not_squared": "The levels are right. Square each error before you take the mean.",
        },
    ),
    "00.2": Function(
        "average_images",
        pairs,
        mistakes={
            "wrapped": "The sum wrapped around: in `uint8`, 200 + 100 is 44. Widen the type before you add.",
            "wrapped_then_rounded": "You round well, but the sum has already wrapped around. Widen an image "
            "before you add, not the sum afterward.",
            "clipped": "Nothing is brighter than 128: the sum was clipped to 255 before it was halved.",
            "halved_first": "Each image was halved and lost its fraction, so two odd levels come out one too "
            "low. Round once, at the end.",
            "truncated": "Halves went down, as they do with `//` and `astype`. They must go up.",
            "halves_to_even": "Some halves went down: `np.round` sends 2.5 to 2, its even neighbor.",
        },
    ),
    "00.3": Function(
        "gray_from_opencv",
        from_opencv,
        mistakes={
            "rgb": "Red and blue have each other's weights. OpenCV's order is blue, green, red.",
            "mirrored": "You reversed the columns and mirrored the picture. Channels are the last axis.",
            "equal_weights": "The three channels count equally. Use the lesson's weights: green counts most.",
            "not_scaled": "The values still run to 255. In a float image, white is 1.",
            "by_256": "White comes out just below 1. The brightest level is 255, not 256.",
            "stretched": "You stretched the picture's own range from 0 to 1, as `imshow` does, so a dull "
            "picture looks fine. Scale by the type's white.",
        },
    ),
    "00.4": Function(
        "dither",
        patterns,
        mistakes={
            "or_equal": "A pixel that equals its threshold turned white. It must be greater.",
            "zero_one": "White is 1 in your result, which in `uint8` is almost black. It must be 255.",
            "transposed": "The pattern's rows run along the image's columns. The row comes first in both.",
            "whole_tiles": "The pixels beyond the last whole tile stayed black. Cut-off tiles count too.",
            "inverted": "Black and white are swapped. A pixel above its threshold becomes white.",
        },
    ),
}
