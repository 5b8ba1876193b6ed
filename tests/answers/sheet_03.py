"""Answers that students give to sheet 03."""

import numpy as np

import dip_lab as dl


def overwritten(counts, table):
    after = np.zeros_like(counts)
    after[table] += counts
    return after


def through(counts, image, total=None, top=255, half=0.5):
    table = top * (np.cumsum(counts) / (total or counts.sum())) + half
    return table.astype(int).astype(np.uint8)[image]


def under(image, mask):
    return np.bincount(image[mask], minlength=256)


def cut(image, limit):
    return np.minimum(dl.histogram(image), limit)


WRONG = {
    "03.1": {
        "floor": [0, 0, 2, 4, 5, 6, 6, 7],
        "times_L": [0, 1, 3, 5, 7, 7, 7, 8],
        "no_running_total": [0, 1, 2, 2, 1, 1, 0, 1],
        "own_level_left_out": [0, 0, 1, 3, 5, 6, 6, 6],
    },
    "03.2": {
        "overwritten": overwritten,
        "looked_up": lambda counts, table: counts[table],
        "levels_counted": lambda counts, table: np.bincount(table, minlength=len(counts)),
        "too_short": lambda counts, table: np.bincount(table, weights=counts),
    },
    "03.3": {
        "whole_image": lambda image, mask: dl.equalize(image),
        "zeros_counted": lambda image, mask: through(dl.histogram(image * mask), image),
        "divided_by_all": lambda image, mask: through(under(image, mask), image, total=image.size),
        "region_only": lambda image, mask: np.where(mask, through(under(image, mask), image), image),
        "times_256": lambda image, mask: through(under(image, mask), image, top=256),
        "truncated": lambda image, mask: through(under(image, mask), image, half=0),
    },
    "03.4": {
        "no_limit": lambda image, limit: dl.equalize(image),
        "old_total": lambda image, limit: through(cut(image, limit), image, total=image.size),
        "bars_dropped": lambda image, limit: through((n := dl.histogram(image)) * (n <= limit), image),
        "floor_not_ceiling": lambda image, limit: through(np.maximum(dl.histogram(image), limit), image),
        "truncated": lambda image, limit: through(cut(image, limit), image, half=0),
    },
}

ALSO_RIGHT = {
    "03.1": [dl.equalization_table([0, 5, 14, 14, 8, 5, 0, 4])],
    "03.2": [lambda counts, table: np.bincount(table, counts, len(counts))],
    "03.3": [lambda image, mask: np.round(255 * dl.cdf([image[mask]])).astype(np.uint8)[image]],
    "03.4": [
        lambda image, limit: np.round(255 * (n := cut(image, limit)).cumsum() / n.sum()).astype("u1")[image]
    ],
}
