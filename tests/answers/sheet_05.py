"""Answers that students give to sheet 05."""

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

import dip_lab as dl

TABLE = np.array([[3, 5, 1, 0], [2, 6, 4, 4], [7, 4, 4, 6]], np.uint8)


def tolerant(image, k, bar, surround=None, counter=int, half=0.5):
    surround = dl.pad(image, k) if surround is None else surround
    ranks = np.zeros(image.shape, int)
    for x, y in np.ndindex(image.shape):
        ranks[x, y] = np.sum(surround[x : x + k, y : y + k] <= bar[x, y])
    return (255.0 * ranks.astype(counter) / k**2 + half).astype(np.uint8)


def raised(image, tolerance):
    return image.astype(int) + tolerance


def by_views(image, k, tolerance):
    windows = sliding_window_view(np.pad(image, k // 2, "reflect"), (k, k))
    shares = (windows <= raised(image, tolerance)[..., None, None]).mean(axis=(2, 3))
    return np.round(255 * shares).astype(np.uint8)


def centered(y, k, length):
    return np.arange(max(y - k // 2, 0), min(y + k // 2 + 1, length))


def shares(columns=centered, rank=lambda counts, r: counts[: r + 1].sum(), full=False):
    def answer(strips, centers, k):
        windows = [strips[columns(y, k, len(strips))].sum(axis=0) for y in range(len(strips))]
        totals = k * strips.sum(axis=1) if full else np.sum(windows, axis=1)
        return [rank(counts, r) / n for counts, r, n in zip(windows, centers, totals, strict=True)]

    return answer


def limited(read):
    def answer(image, k, clip_limit):
        surround, n, result = dl.pad(image, k), k * k, np.empty(image.shape)
        for x, y in np.ndindex(image.shape):
            kept = np.minimum(dl.histogram(surround[x : x + k, y : y + k]), clip_limit * n / 256)
            r = int(image[x, y])
            result[x, y] = read(kept[: r + 1].sum(), n - kept.sum(), r, n)
        return result

    return answer


def shared_out(below, cut, r, n):
    return (below + (r + 1) * cut / 256) / n


WRONG = {
    "05.1": {
        "strictly_darker": [2, 2, 5, 2],
        "floor": [4, 2, 5, 3],
        "border_repeated": [5, 5, 5, 4],
        "shrink_by_nine": [5, 2, 5, 2],
        "zeros_left_out": [5, 2, 2, 4],
    },
    "05.2": {
        "margin_once": [1025, 2025, 5202],
        "plus_k": [1051, 2051, 5202],
        "k_copies": [1050, 2050, 102],
        "padded_copies": [1050, 2050, 5599],
    },
    "05.3": {
        "margin_once": lambda f, k, t: tolerant(f, k, raised(f, t), np.pad(f, (k // 2, 0), "reflect")),
        "sum_wraps": lambda f, k, t: tolerant(f, k, f + np.uint8(t)),
        "counter_wraps": lambda f, k, t: tolerant(f, k, raised(f, t), counter=np.uint8),
        "no_tolerance": lambda f, k, t: tolerant(f, k, f),
        "strict": lambda f, k, t: tolerant(f, k, raised(f, t - 1)),
        "zero_border": lambda f, k, t: tolerant(f, k, raised(f, t), np.pad(f, k // 2)),
        "truncated": lambda f, k, t: tolerant(f, k, raised(f, t), half=0),
    },
    "05.4": {
        "not_cumulative": shares(rank=lambda counts, r: counts[r]),
        "own_level_left_out": shares(rank=lambda counts, r: counts[:r].sum()),
        "never_leaves": shares(lambda y, k, length: np.arange(min(y + k // 2 + 1, length))),
        "not_centered": shares(lambda y, k, length: np.arange(y, min(y + k, length))),
        "full_n": shares(full=True),
        "wraps": shares(lambda y, k, length: np.arange(y - k // 2, min(y + k // 2 + 1, length))),
    },
    "05.5": {
        "no_limit": lambda image, k, clip_limit: dl.local_equalize(image / 255, k),
        "cut_lost": limited(lambda below, cut, r, n: below / n),
        "rescaled": limited(lambda below, cut, r, n: below / (n - cut)),
        "one_share": limited(lambda below, cut, r, n: (below + cut / 256) / n),
        "share_short": limited(lambda below, cut, r, n: (below + r * cut / 256) / n),
        "limit_in_pixels": lambda image, k, clip_limit: limited(shared_out)(
            image, k, clip_limit * 256 / k**2
        ),
    },
}

ALSO_RIGHT = {
    "05.1": [
        [dl.local_equalize(TABLE, 3, levels=8)[1, 2]]
        + [dl.local_equalize(TABLE, 3, levels=8, border=b)[0, 0] for b in ("reflect", "constant", "shrink")]
    ],
    "05.2": [(*dl.pad(np.zeros((1000, 2000), np.uint8), 51).shape, 51 * 51 * 2)],
    "05.3": [by_views, lambda f, k, t: tolerant(f, k, raised(f, t))],
    "05.4": [shares()],
    "05.5": [limited(shared_out)],
}
