"""Answers that students give to sheet 02."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

import dip_lab as dl

RED = np.array([0, 0.1, 0.25, 0.4, 0.5, 0.7, 0.9, 1])
GREEN = np.array([0.2, 0.3, 0.5, 0.1, 0.9, 1, 0.6, 0.5])


def table_by(rule):
    table = np.zeros((5, 3), int)
    np.add.at(table, (rule(RED, 4).astype(int), rule(GREEN, 2).astype(int)), 1)
    return table[:4, :2]


def moments(counts):
    levels = np.arange(len(counts))
    mean = np.average(levels, weights=counts)
    return mean, np.average(levels**2, weights=counts) - mean**2


def meter(counts, offset=0, power=0.5, lost=0):
    mean, variance = moments(counts)
    return mean + offset, (variance * counts.sum() / (counts.sum() - lost)) ** power


def unweighted_spread(counts):
    mean, _ = moments(counts)
    return mean, np.sqrt(np.mean((np.arange(len(counts)) - mean) ** 2))


def shares(first, second, scale, size):
    i, j = (first * scale).astype(int), (second * scale).astype(int)
    counts = np.zeros((size, size))
    np.add.at(counts, (i, j), 1)
    return counts[i, j] / first.size


def closed(first, second, bins):
    return shares(first.clip(0, 1 - 1e-9), second.clip(0, 1 - 1e-9), bins, bins)


def marginals(first, second, bins):
    return closed(first, first, bins) * closed(second, second, bins)


def count(pixels):
    return np.bincount(pixels.ravel(), minlength=256)


def running(image, template, tally=count, drop=1, back=1):
    a, b = template.shape
    distances = np.zeros(np.subtract(image.shape, template.shape) + 1, int)
    for x, y in np.ndindex(distances.shape):
        strip = image[x : x + a]
        if y == 0:
            counts = count(strip[:, :b])
        else:
            counts += tally(strip[:, y + b - 1]) - drop * tally(strip[:, y - back])
        distances[x, y] = np.abs(counts - count(template)).sum()
    return distances


def afresh(image, template, distance):
    return [
        [distance(window, template) for window in row] for row in sliding_window_view(image, template.shape)
    ]


WRONG = {
    "02.1": {
        "top_dropped": table_by(lambda values, bins: values * bins),
        "edge_goes_down": table_by(lambda values, bins: np.maximum(np.ceil(values * bins) - 1, 0)),
        "times_B_minus_1": table_by(lambda values, bins: values * (bins - 1)),
    },
    "02.2": {
        "of_the_counts": lambda counts: (counts.mean(), counts.std()),
        "variance": moments,
        "from_one": lambda counts: meter(counts, offset=1),
        "unweighted_spread": unweighted_spread,
        "one_less": lambda counts: meter(counts, lost=1),
    },
    "02.3": {
        "top_falls_off": lambda first, second, bins: shares(first, second, bins, bins),
        "extra_bin": lambda first, second, bins: shares(first, second, bins, bins + 1),
        "counted_once": lambda first, second, bins: np.full(first.shape, 1 / first.size),
        "times_B_minus_1": lambda first, second, bins: shares(first, second, bins - 1, bins),
        "counts": lambda first, second, bins: closed(first, second, bins) * first.size,
        "marginals": marginals,
    },
    "02.4": {
        "repeats": lambda image, template: running(
            image, template, tally=lambda column: count(column).clip(0, 1)
        ),
        "never_dropped": lambda image, template: running(image, template, drop=0),
        "wrong_column": lambda image, template: running(image, template, back=0),
        "one_short": lambda image, template: running(image, template)[:-1, :-1],
        "signed": lambda image, template: afresh(image, template, lambda w, t: (count(w) - count(t)).sum()),
        "pixels": lambda image, template: afresh(
            image, template, lambda w, t: np.abs(w.astype(int) - t).sum()
        ),
    },
}

ALSO_RIGHT = {
    "02.1": [dl.joint_histogram([RED, GREEN], (4, 2))[0]],
    "02.2": [meter],
    "02.3": [closed],
    "02.4": [
        running,
        lambda image, template: afresh(image, template, lambda w, t: np.abs(count(w) - count(t)).sum()),
    ],
}
