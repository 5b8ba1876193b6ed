"""Answers that students give to sheet 01."""

import math

import numpy as np

import dip_lab as dl


def slopes_first(level, r1, s1, r2, s2):
    slopes = s1 / r1, (s2 - s1) / (r2 - r1), (255 - s2) / (255 - r2)
    return slopes[(level > r1) + (level > r2)]


def only_jump_guarded(level, r1, s1, r2, s2):
    slopes = s1 / r1, (s2 - s1) / max(r2 - r1, 1), (255 - s2) / (255 - r2)
    return slopes[(level > r1) + (level > r2)]


def gain(level, r1, s1, r2, s2):
    piece = (level > r1) + (level > r2)
    return (s1, s2 - s1, 255 - s2)[piece] / (r1, r2 - r1, 255 - r2)[piece]


def height_ratio(level, r1, s1, r2, s2):
    return np.interp(level, [0, r1, r2, 255], [0, s1, s2, 255]) / level


def right_piece(level, r1, s1, r2, s2):
    if level < r1:
        return s1 / r1
    return (s2 - s1) / (r2 - r1) if level < r2 else (255 - s2) / (255 - r2)


def exponent(level, target, top=255):
    return math.log(target / top, level / top)


def means(image, factor):
    return dl.downsample(image, factor, method="mean")


def shrunk(image, factor, there=2.2, back=1 / 2.2, half=0.5):
    return (255 * means((image / 255) ** there, factor) ** back + half).astype(np.uint8)


def by_package(image, factor):
    return dl.gamma_transform(means(dl.gamma_transform(image, 2.2), factor), 1 / 2.2)


WRONG = {
    "01.1": {
        "floor": [6, 56, 157, 245, 55],
        "height_left_out": [7, 47, 148, 56, 58],
        "one_gain": [-26, 57, 158, 730, 55],
        "forward_again": [7, 57, 158, 246, 197],
    },
    "01.2": {
        "slopes_first": slopes_first,
        "only_jump_guarded": only_jump_guarded,
        "right_piece": right_piece,
        "upside_down": lambda *arguments: 1 / gain(*arguments),
        "height_ratio": height_ratio,
        "whole_numbers": lambda *arguments: math.floor(gain(*arguments)),
    },
    "01.3": {
        "reciprocal": lambda image, target: exponent(target, np.median(image)),
        "not_scaled": lambda image, target: exponent(np.median(image), target, top=1),
        "mean": lambda image, target: exponent(image.mean(), target),
        "by_256": lambda image, target: exponent(np.median(image), target, top=256),
    },
    "01.4": {
        "levels": means,
        "swapped": lambda image, factor: shrunk(image, factor, there=1 / 2.2, back=2.2),
        "left_as_light": lambda image, factor: shrunk(image, factor, back=1),
        "rounded_between": by_package,
        # The tiny half keeps a uniform block from falling a level on some processors only.
        "truncated": lambda image, factor: shrunk(image, factor, half=1e-9),
    },
}

ALSO_RIGHT = {
    "01.1": [[*dl.piecewise_linear([[20, 43, 71, 230]], [(30, 10), (80, 190)])[0], 30 + 90 / 3.6]],
    "01.2": [gain],
    "01.3": [lambda image, target: exponent(np.percentile(image, 50, method="inverted_cdf"), target)],
    "01.4": [
        lambda image, factor: dl.convert(by_package(dl.convert(image, float), factor), np.uint8),
        lambda image, factor: dl.convert(by_package(dl.convert(image, np.float32), factor), np.uint8),
    ],
}
