"""Checks of sheet 01, intensity transforms."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch


def corners() -> Cases:
    return {
        "the middle piece": (70, 50, 20, 110, 200),
        "the first piece": (10, 50, 20, 110, 200),
        "the last piece": (180, 50, 20, 110, 200),
        "a level at the first corner": (50, 50, 20, 110, 200),
        "a level at the second corner": (110, 50, 20, 110, 200),
        "a curve with r1 = 0": (1, 0, 30, 80, 230),
        "a curve with r1 = r2": (120, 120, 30, 120, 220),
        "a curve with r2 = 255": (255, 55, 110, 255, 160),
        "a falling piece": (100, 60, 200, 160, 50),
    }


def exposures() -> Cases:
    # An odd number of pixels has a single median.
    return {
        "a dark table": (np.array([[10, 20, 30], [40, 250, 60], [25, 35, 90]], np.uint8), 128),
        "a bright photograph": (patch("camera", 130, 270, 21, 29), 100),
    }


def blocks() -> Cases:
    table = np.array([[0, 255, 10, 10, 40, 200], [255, 0, 10, 10, 90, 30]], np.uint8)
    return {"a small table": (table, 2), "a photograph": (patch("camera", 130, 240, 21, 30), 3)}


EXERCISES: dict[str, Exercise] = {
    "01.1": ByHand(
        "stretch_by_hand",
        mistakes={
            "floor": "You cut the fractions off. Round each value to the nearest level.",
            "height_left_out": "You found how far each piece has climbed. Add the height at which it starts.",
            "one_gain": "The middle piece was used beyond its corners. The outer pieces run to black and "
            "to white, with gains of their own.",
            "forward_again": "The first four are right. In the last, 100 is the output: solve for the input.",
        },
    ),
    "01.2": Function(
        "gain_at",
        corners,
        mistakes={
            "slopes_first": "A piece of zero width was divided by, though the level is not on it. Choose the "
            "piece first, and work out only its slope.",
            "only_jump_guarded": "You took care of r1 = r2, but the first and last pieces can have zero "
            "width too. Divide only on the piece that holds the level.",
            "right_piece": "A level on a corner went to the piece on its right, which at 255 may have no "
            "width. It belongs to the piece on its left.",
            "upside_down": "That is run over rise. The gain is the change in s for each step in r.",
            "height_ratio": "That is s / r, or how much brighter the level gets. The gain is the slope.",
            "whole_numbers": "The gain lost its fraction. Divide with `/`, not `//`.",
        },
    ),
    "01.3": Function(
        "gamma_for",
        exposures,
        mistakes={
            "reciprocal": "That gamma sends the target to the median. Turn the fraction over.",
            "not_scaled": "The power acts on levels scaled from 0 to 1. Scale both before taking logarithms.",
            "mean": "You used the mean, which a few bright pixels can drag along. Use the median.",
            "by_256": "You scaled by 256, but the level that must stay in place is 255.",
        },
    ),
    "01.4": Function(
        "shrink_in_light",
        blocks,
        mistakes={
            "levels": "This is the mean of the levels. Turn each pixel into light before you average.",
            "swapped": "The two powers are swapped. Light is the level to the power 2.2.",
            "left_as_light": "The result is still light, so it is too dark. Turn it back into levels.",
            "rounded_between": "Dark blocks are wrong, because the light was rounded to 8 bits on the way. "
            "Stay in floats, and round once.",
            "truncated": "The fractions were cut off, as `astype` does. Round first.",
        },
    ),
}
