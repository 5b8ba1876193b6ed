"""Answers that students give to sheet 04."""

import numpy as np

import dip_lab as dl

COUNTS, WEIGHTS = [2, 11, 15, 9, 6, 4, 2, 1], [0, 3, 0, 0, 4, 6, 4, 3]
NEAREST = dl.matching_table(COUNTS, WEIGHTS)


def both_tables(counts, weights, second="above"):
    return [dl.matching_table(counts, weights, inverse=rule) for rule in ("nearest", second)]


def raised(shares, power, half=0.5):
    return (255 * shares**power + half).astype(int).astype(np.uint8)


def stretches(counts, weights, normalize=True, wrap=False, least=0):
    p, q = counts / counts.sum(), weights / (weights.sum() if normalize else 1)
    c, G = p.cumsum(), q.cumsum()
    starts = (np.roll(c, 1), np.roll(G, 1)) if wrap else (c - p, G - q)
    return np.maximum(np.minimum.outer(c, G) - np.maximum.outer(*starts), least)


def above(image, other):
    return dl.match_histogram(image, other, inverse="above")


def backward(image, other):
    return np.searchsorted(dl.cdf(image), dl.cdf(other))[image]


def each_way(mix=lambda r, z: (r + z + 1) // 2, match=above):
    def moved(image, other):
        return mix(image.astype(int), match(image, other)).astype(np.uint8)

    return lambda first, second: (moved(first, second), moved(second, first))


def second_follows(first, second):
    moved = each_way()(first, second)[0]
    return moved, each_way()(moved, second)[1]


WRONG = {
    "04.1": {
        "unnormalized": [[0, 1, 1, 1, 4, 4, 4, 4], [1, 1, 4, 4, 4, 4, 4, 4]],
        "wrong_direction": both_tables(WEIGHTS, COUNTS),
        "equalized_only": [dl.equalization_table(COUNTS)] * 2,
        "above_rounded": [NEAREST, [0, 4, 5, 5, 6, 7, 7, 7]],
        "below": both_tables(COUNTS, WEIGHTS, "below"),
    },
    "04.2": {
        "not_inverted": lambda image, a: raised(dl.cdf(image)[image], a + 1),
        "not_integrated": lambda image, a: raised(dl.cdf(image)[image], 1 / a),
        "not_equalized": lambda image, a: raised(image / 255, 1 / (a + 1)),
        "rounded_twice": lambda image, a: raised(dl.equalize(image) / 255, 1 / (a + 1)),
        "truncated": lambda image, a: raised(dl.cdf(image)[image], 1 / (a + 1), half=0),
    },
    "04.3": {
        "unnormalized": lambda counts, weights: stretches(counts, weights, normalize=False),
        "wrong_direction": lambda counts, weights: stretches(weights, counts),
        "index_minus_one": lambda counts, weights: stretches(counts, weights, wrap=True),
        "negative": lambda counts, weights: stretches(counts, weights, least=-1),
        "independent": lambda counts, weights: np.outer(counts, weights) / counts.sum() / weights.sum(),
    },
    "04.4": {
        "all_the_way": each_way(lambda r, z: z),
        "wrong_direction": each_way(match=backward),
        "wrapped": each_way(lambda r, z: (r + z + 1) % 256 // 2),
        "halves_down": each_way(lambda r, z: (r + z) // 2),
        "halves_to_even": each_way(lambda r, z: np.round((r + z) / 2)),
        "second_follows": second_follows,
    },
}

ALSO_RIGHT = {
    "04.1": [both_tables(COUNTS, WEIGHTS)],
    "04.2": [lambda image, a: np.round((255**a * 255 * dl.cdf(image)) ** (1 / (a + 1))).astype("u1")[image]],
    "04.3": [stretches],
    "04.4": [each_way()],
}
