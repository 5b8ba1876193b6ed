"""Answers that students give to the capstone lab."""

from functools import partial

import numpy as np

import dip_lab as dl


def with_histograms(output, image):
    return output, dl.histogram(output), dl.histogram(image)


def equalized(image, own=lambda counts: counts / 2, half=0.5):
    counts = dl.histogram(image)
    table = (np.cumsum(counts) - own(counts)) / image.size * 255 + half
    return with_histograms(table.astype(np.uint8)[image], image)


def swapped(function):
    return lambda *arguments: [function(*arguments)[index] for index in (0, 2, 1)]


def matched(image, weights, key=lambda level, around: (level, around), scatter=True, normalize=True):
    levels, sums = image.ravel(), dl.correlate(image, np.ones((3, 3))).ravel()
    order = sorted(range(image.size), key=lambda index: key(levels[index], sums[index]))
    G = np.cumsum(weights / np.sum(weights) if normalize else weights)
    line = np.array([np.argmax((place + 0.5) / image.size <= G) for place in range(image.size)], np.uint8)
    return with_histograms(line[np.argsort(order) if scatter else order].reshape(image.shape), image)


def window_at(image, x, y, size):
    return image[max(x - size // 2, 0) : x + size // 2 + 1, max(y - size // 2, 0) : y + size // 2 + 1]


def ranked(image, size, border=None, ties=0.5, full=False, whole=lambda value: int(value + 0.5)):
    output, surround = np.empty_like(image), dl.pad(image, size, border=border or "edge")
    for (x, y), center in np.ndenumerate(image):
        window = surround[x : x + size, y : y + size] if border else window_at(image, x, y, size)
        place = np.sum(window < center) + ties * np.sum(window == center)
        output[x, y] = whole(place / (size**2 if full else window.size) * 255)
    return output


def upper_middle(values):
    return sorted(values)[len(values) // 2]


def repaired(image, size, specks=(0, 255), barred=(0, 255), middle=upper_middle, reuse=False, guard=True):
    output = image.copy()
    for x, y in np.argwhere(np.isin(image, specks)):
        good = [
            value for value in window_at(output if reuse else image, x, y, size).flat if value not in barred
        ]
        if good or not guard:
            output[x, y] = middle(good)
    return output


WRONG = {
    "capstone.1": {"last_place": [170, 227, 255], "first_place": [0, 170, 227], "truncated": [85, 198, 240]},
    "capstone.2": {
        "last_place": lambda image: with_histograms(dl.equalize(image), image),
        "whole_halves": partial(equalized, own=lambda counts: counts // 2),
        "truncated": partial(equalized, half=0),
        "swapped": swapped(equalized),
        "shares": lambda image: (equalized(image)[0], *(part / image.size for part in equalized(image)[1:])),
    },
    "capstone.3": {
        "table": lambda image, weights: with_histograms(dl.match_histogram(image, weights), image),
        "reading_order": partial(matched, key=lambda level, around: level),
        "keys_swapped": partial(matched, key=lambda level, around: (around, level)),
        "order_for_place": partial(matched, scatter=False),
        "unnormalized": partial(matched, normalize=False),
        "swapped": swapped(matched),
    },
    "capstone.4": {
        "last_place": partial(ranked, ties=1),
        "reflected": partial(ranked, border="reflect"),
        "zero_padded": partial(ranked, border="constant"),
        "full_window": partial(ranked, full=True),
        "halves_to_even": partial(ranked, whole=round),
        "truncated": partial(ranked, whole=int),
    },
    "capstone.5": {
        "plain_median": dl.median_filter,
        "specks_vote": partial(repaired, barred=()),
        "in_place": partial(repaired, reuse=True),
        "averaged": partial(repaired, middle=np.median),
        "pepper_only": partial(repaired, specks=(0,)),
        "empty_window": partial(repaired, guard=False),
    },
}

ALSO_RIGHT = {
    "capstone.1": [np.unique(equalized(np.array([[8, 8, 8], [8, 10, 8], [10, 8, 30]], np.uint8))[0])],
    "capstone.2": [equalized],
    "capstone.3": [matched],
    "capstone.4": [ranked],
    "capstone.5": [repaired],
}
