"""Checks of sheet 09, color."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def weighted_hues() -> Cases:
    return {
        "three reds": (np.array([350.0, 20.0, 5.0]), np.array([1.0, 3.0, 2.0])),
        "two blues and a green of no weight": (np.array([200.0, 250.0, 120.0]), np.array([0.5, 0.25, 0.0])),
        "hues all around the circle": (np.array([10.0, 100.0, 170.0, 290.0]), np.ones(4)),
    }


def selections() -> Cases:
    # No limit is a multiple of 30 degrees, so no pixel's hue lies exactly on one.
    reds = [[200, 40, 20], [200, 20, 40], [60, 50, 50], [90, 90, 90]]
    others = [[30, 200, 40], [101, 100, 100], [20, 30, 220], [220, 200, 30]]
    return {
        "eight colors, asked for red": (np.array([reds, others], np.uint8), 5, 20, 10),
        "a photograph, asked for blue": (patch("astronaut", 335, 135, 20, 30, gray=False), 260, 25, 30),
        "random colors, asked for crimson": (random_levels(9, (9, 11, 3)), 345, 40, 60),
    }


def saturations() -> Cases:
    return {
        "a dull, a dark and a pale color": (
            np.array([[[0.5, 0.4, 0.3], [0.1, 0.4, 0.4], [0.9, 0.7, 0.5]]]),
            2,
        ),
        "a photograph": (patch("astronaut", 335, 150, 8, 11, gray=False) / 255, 1.8),
        "a color made paler": (np.array([[[0.2, 0.9, 0.4]]]), 0.5),
        "black, grays and white": (np.array([[[level] * 3 for level in (0, 0.1, 0.5, 0.7, 1)]]), 2),
    }


EXERCISES: dict[str, Exercise] = {
    "09.1": ByHand(
        "colors_by_hand",
        decimals=2,
        mistakes={
            "upper_half": "Your hue is a yellowish green, but this color has more blue than green. The "
            "arccosine gives only the upper half of the circle.",
            "negative_hue": "The direction is right. Give it as an angle from 0 to 360.",
            "hsv": "Those are the saturation and value of HSV. HSI uses the mean of the channels, not "
            "the greatest.",
            "three_left_out": "The gray that you can take out is the least channel three times over, once "
            "from each channel.",
            "first_sector": "Your second color is an orange. From 120° to 240° the channels change parts, "
            "and red is the least.",
        },
    ),
    "09.2": Function(
        "mean_hue",
        weighted_hues,
        mistakes={
            "plain_mean": "You averaged the hues as plain numbers, which puts 350° and 10° at cyan. Take "
            "the direction of the summed arrows.",
            "degrees_as_radians": "The sine and cosine were given degrees. They need radians.",
            "negative": "The direction is right but negative. Bring it into the range from 0 to 360.",
            "quadrant_lost": "The arctangent of a ratio cannot tell an arrow from its opposite. Use the "
            "one that takes both parts.",
            "unweighted": "All your arrows have the same length. Each should be as long as its weight.",
            "divided_by_count": "The agreement is divided by the number of hues. Use their total weight.",
        },
    ),
    "09.3": Function(
        "hue_mask",
        selections,
        mistakes={
            "long_way": "Hues on the other side of 0° are missed. Measure the short way around the circle.",
            "grays_kept": "Gray and nearly gray pixels were selected, although their hue means nothing. "
            "Test the spread as well.",
            "wrapped": "The channels were subtracted in uint8, so negative differences wrapped around. "
            "Convert to floats first.",
            "upper_half": "Your hues all lie from 0° to 180°, so blue is taken for green. The arccosine "
            "cannot tell up from down.",
            "spread_exceeded": "A pixel whose spread is exactly `spread` was left out. It counts.",
        },
    ),
    "09.4": Function(
        "scale_saturation",
        saturations,
        mistakes={
            "outside": "Some channels are below 0 or above 1. Those pixels need a smaller factor.",
            "clipped": "You clipped the channels one by one, which changes I and can shift H. Reduce the "
            "pixel's factor instead, for all three channels.",
            "top_only": "No channel passes 1, but the least channel can still fall through 0. That sets "
            "a second limit on the factor.",
            "bottom_only": "You stopped at S = 1, but a pale color reaches the top of the cube before "
            "that. Its greatest channel sets a second limit.",
            "one_factor": "One vivid pixel held the whole image back. Each pixel has its own limit.",
            "gray_nan": "Black or white became NaN: a gray pixel has no distance from gray, and your "
            "limit is 0 / 0. Leave such pixels as they are.",
        },
    ),
}
