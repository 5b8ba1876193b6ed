"""Answers that students give to sheet 15."""

import itertools

import numpy as np
from scipy import ndimage

import dip_lab as dl

ROW, PAIR, SQUARE = [[2, 6, 5, 1, 9, 3, 7, 8]], [[1, 1]], np.ones((3, 3), bool)


def frame(mask, inside=np.s_[1:-1, 1:-1]):
    rim = np.ones_like(mask)
    rim[inside] = False
    return rim


def grow(seed, mask, footprint=SQUARE):
    return ndimage.binary_propagation(seed, footprint, mask)


def by_labels(mask):
    labels = ndimage.label(mask, SQUARE)[0]
    return mask & ~np.isin(labels, labels[frame(mask)])


def by_corners(mask, c=-2, pairs=(6, 9), margin=1):
    f = np.pad(mask, margin).astype(int)
    pattern = f[:-1, :-1] + 2 * f[:-1, 1:] + 4 * f[1:, :-1] + 8 * f[1:, 1:]
    one, three, two = (np.isin(pattern, kind).sum() for kind in ((1, 2, 4, 8), (7, 11, 13, 14), pairs))
    return (one - three + c * two) // 4


def by_hit_or_miss(mask):
    total = 0
    for pattern in itertools.product([False, True], repeat=4):
        hits = np.reshape(pattern, (2, 2))
        weight = {1: 1, 2: -2 * (pattern[0] == pattern[3]), 3: -1}.get(sum(pattern), 0)
        if weight:
            total += weight * dl.hit_or_miss(np.pad(mask, 1), hits, ~hits).sum()
    return total / 4


def objects_minus_holes(mask):
    return ndimage.label(mask, SQUARE)[1] - (ndimage.label(~np.pad(mask, 1))[1] - 1)


def sums(image, heights, turn=-1, shift=1, **padding):
    """Return the sums in each window; ``shift=1`` moves the origin with the turned array."""
    margins = [((k - shift) // 2, k - 1 - (k - shift) // 2) for k in heights.shape]
    surround = np.pad(image.astype(int), margins, **(padding or {"constant_values": -(10**6)}))
    return np.lib.stride_tricks.sliding_window_view(surround, heights.shape) + heights[::turn, ::turn]


def highest(image, heights, **options):
    return sums(image, heights, **options).max(axis=(2, 3)).clip(0, 255).astype(np.uint8)


WRONG = {
    "15.1": {
        "not_reflected": [[2, 2, 5, 1, 1, 3, 3, 7], [2, 2, 5, 5, 1, 3, 3, 7]],
        "origin_on_the_left": [[2, 5, 1, 1, 3, 3, 7, 8], [2, 5, 5, 1, 3, 3, 7, 8]],
        "dilated_f": [[2, 2, 5, 1, 1, 3, 3, 7], [6, 6, 5, 9, 9, 7, 8, 8]],
        "zeros_outside": [[0, 2, 5, 1, 1, 3, 3, 7], [2, 5, 5, 1, 3, 3, 7, 7]],
        "min_and_max_swapped": [[2, 6, 6, 5, 9, 9, 7, 8], [2, 6, 5, 5, 9, 7, 7, 8]],
    },
    "15.2": {
        "frame_only": lambda mask: mask & ~frame(mask),
        "one_round": lambda mask: mask & ~dl.dilate(mask & frame(mask), SQUARE),
        "four_neighbors": lambda mask: mask & ~grow(mask & frame(mask), mask, dl.footprint("cross", 3)),
        "cut_objects_returned": lambda mask: grow(mask & frame(mask), mask),
        "whole_frame_as_seed": lambda mask: mask & ~grow(frame(mask), mask),
        "two_sides": lambda mask: mask & ~grow(mask & frame(mask, np.s_[1:, 1:]), mask),
    },
    "15.3": {
        "four_neighbors": lambda mask: by_corners(mask, c=2),
        "no_diagonals": lambda mask: by_corners(mask, c=0),
        "one_diagonal": lambda mask: by_corners(mask, pairs=(9,)),
        "all_pairs": lambda mask: by_corners(mask, pairs=(3, 5, 6, 9, 10, 12)),
        "not_padded": lambda mask: by_corners(mask, margin=0),
    },
    "15.4": {
        "not_reflected": lambda image, heights: highest(image, heights, turn=1, shift=0),
        "origin_not_reflected": lambda image, heights: highest(image, heights, shift=0),
        "zeros_outside": lambda image, heights: highest(image, heights, constant_values=0),
        "wrapped": lambda image, heights: sums(image, heights).max(axis=(2, 3)).astype(np.uint8),
        "heights_subtracted": lambda image, heights: highest(image, -heights),
        "rolled": lambda image, heights: highest(image, heights, mode="wrap"),
    },
}

ALSO_RIGHT = {
    "15.1": [np.vstack([dl.erode(ROW, PAIR), dl.opening(ROW, PAIR)])],
    "15.2": [by_labels],
    "15.3": [by_corners, by_hit_or_miss, objects_minus_holes],
    "15.4": [highest],
}
