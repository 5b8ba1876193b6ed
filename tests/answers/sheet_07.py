"""Answers that students give to sheet 07."""

from math import comb

import numpy as np

import dip_lab as dl

A, B = np.array([[6, 0, 9, 0, 3, 3], [3, 6, 0, 6, 0, 9]], np.uint8)
ROWS = np.array([A, B, A + B])
MEDIANS = dl.median_filter(ROWS, (1, 3), border="edge")


def overwriting(row):
    line = np.pad(row, 1, "edge")
    for y in range(len(row)):
        line[y + 1] = np.median(line[y : y + 3])
    return line[1:-1]


def wins(n, q, short=0):
    return sum(comb(n, i) * q**i * (1 - q) ** (n - i) for i in range(n // 2 + 1 - short, n + 1))


def search(chance, first=1):
    def answer(salt, pepper, risk):
        for k in range(first, 201, 2):
            if (found := chance(k, salt, pepper)) < risk:
                return k, found

    return answer


def both(k, salt, pepper):
    return wins(k * k, salt) + wins(k * k, pepper)


def by_running_total(values, weights):
    order = np.argsort(values)
    return values[order][np.argmax(2 * np.cumsum(weights[order]) > weights.sum())]


def filtered(pick=by_running_total, border="reflect", in_place=False):
    def answer(image, weights):
        (height, width), result = weights.shape, np.empty_like(image)
        surround = dl.pad(image, (height, width), border=border)
        for x, y in np.ndindex(image.shape):
            value = pick(surround[x : x + height, y : y + width].ravel(), weights.ravel())
            result[x, y] = int(value + 0.5) % 256
            if in_place:
                surround[x + height // 2, y + width // 2] = result[x, y]
        return result

    return answer


def passes(n, count):
    return [(i, i + 1) for done in range(count) for i in range(n - 1 - done)]


WRONG = {
    "07.1": {
        "assumed_linear": [MEDIANS[0], MEDIANS[1], MEDIANS[0] + MEDIANS[1]],
        "in_place": [overwriting(row) for row in ROWS],
        "zero_border": dl.median_filter(ROWS, (1, 3), border="constant"),
        "mean": dl.mean_filter(ROWS, (1, 3), border="edge"),
    },
    "07.2": {
        "doubled": search(lambda k, salt, pepper: both(k, salt, salt)),
        "lumped": search(lambda k, salt, pepper: wins(k * k, salt + pepper)),
        "evened_out": search(lambda k, salt, pepper: 2 * wins(k * k, (salt + pepper) / 2)),
        "half_is_enough": search(lambda k, salt, pepper: wins(k * k, salt, 1) + wins(k * k, pepper, 1)),
        "n_is_k": search(lambda k, salt, pepper: wins(k, salt) + wins(k, pepper)),
        "starts_at_3": search(both, first=3),
    },
    "07.3": {
        "multiplied": filtered(lambda values, weights: np.median(values * weights)),
        "once_each": filtered(lambda values, weights: np.median(values[weights > 0])),
        "weighted_mean": filtered(lambda values, weights: np.average(values, weights=weights)),
        "in_place": filtered(in_place=True),
        "flipped": filtered(lambda values, weights: by_running_total(values, weights[::-1])),
        "zero_border": filtered(border="constant"),
    },
    "07.4": {
        "not_wires": lambda n: [(a + 1, b + 1) for a, b in passes(n, n // 2 + 1)],
        "not_the_median": lambda n: passes(n, n // 2),
        "other_wire": lambda n: [((a + 1) % n, (b + 1) % n) for a, b in passes(n, n // 2 + 1)],
        "too_many": lambda n: passes(n, n - 1),
    },
}

ALSO_RIGHT = {
    "07.1": [MEDIANS],
    "07.2": [search(lambda k, salt, pepper: 1 - wins(k * k, 1 - salt) + wins(k * k, pepper))],
    "07.3": [filtered()],
    "07.4": [lambda n: [[a, b] for a in range(n // 2 + 1) for b in range(a + 1, n)]],
}
