"""Answers that students give to sheet 14."""

import numpy as np

import dip_lab as dl

PIXELS, STEPS = np.array([[78, 58], [52, 12]]), np.array([[10, 16], [18, 40]])
C, K = [[100, 30], [36, -10]], [[10, 2], [2, 0]]


def on_paper(A):
    coefficients = A @ PIXELS @ A.T
    stored = np.round(coefficients / STEPS)
    return [coefficients, stored, A.T @ (stored * STEPS) @ A]


def walk(block, turning=True, diagonals=None):
    values, size = [], len(block)
    for total in range(diagonals or 2 * size - 1):
        line = [block[u, total - u] for u in range(size) if 0 <= total - u < size]
        values += line[::-1] if turning and total % 2 == 0 else line
    return np.array(values)


def trimmed(values):
    return np.trim_zeros(values, "b")


def energies(image):
    return np.sort(dl.dct2(image).ravel() ** 2)


def budget(image, target):
    return image.size * (255 / 10 ** (target / 20)) ** 2


def needed(image, target):
    return image.size - np.searchsorted(energies(image).cumsum(), budget(image, target), "right")


def signed_order(image, target):
    return np.sum(np.cumsum(np.sort(dl.dct2(image), axis=None) ** 2) > budget(image, target))


def thumbnail(image, k, fill="edge", crop=True, forward=False):
    whole = np.pad(image, [(0, -side % 8) for side in image.shape], fill)
    shrink = (dl.dct_matrix(k) if forward else dl.dct_matrix(k).T) @ dl.dct_matrix(8)[:k] * np.sqrt(k / 8)
    down, across = (np.kron(np.eye(side // 8), shrink) for side in whole.shape)
    small = down @ whole @ across.T
    return small[: -(-image.shape[0] * k // 8), : -(-image.shape[1] * k // 8)] if crop else small


WRONG = {
    "14.1": {
        "transposed": [np.transpose(C), K, [[84, 48], [52, 16]]],
        "one_alpha": np.round(on_paper(dl.dct_matrix(2) * [[np.sqrt(2)], [1]])),
        "truncated": [C, [[10, 1], [2, 0]], [[76, 60], [40, 24]]],
        "not_multiplied": [C, K, [[7, 5], [5, 3]]],
        "lossless": [C, K, PIXELS],
    },
    "14.2": {
        "down_first": lambda block: trimmed(walk(block.T)),
        "no_turning": lambda block: trimmed(walk(block, turning=False)),
        "zeros_kept": walk,
        "all_zeros_dropped": lambda block: [value for value in walk(block) if value],
        "half_read": lambda block: trimmed(walk(block, diagonals=len(block))),
    },
    "14.3": {
        "signed_order": signed_order,
        "mse_as_energy": lambda image, target: needed(image, target + 10 * np.log10(image.size)),
        "dropped_counted": lambda image, target: image.size - needed(image, target),
        "each_alone": lambda image, target: np.sum(energies(image) > budget(image, target)),
        "one_short": lambda image, target: needed(image, target) - 1,
    },
    "14.4": {
        "not_scaled": lambda image, k: thumbnail(image, k) * 8 / k,
        "scaled_twice": lambda image, k: thumbnail(image, k) * k / 8,
        "blocks_skipped": lambda image, k: thumbnail(image, k)[
            : image.shape[0] // 8 * k, : image.shape[1] // 8 * k
        ],
        "zero_filled": lambda image, k: thumbnail(image, k, fill="constant"),
        "not_cropped": lambda image, k: thumbnail(image, k, crop=False),
        "forward_twice": lambda image, k: thumbnail(image, k, forward=True),
    },
}

ALSO_RIGHT = {
    "14.1": [on_paper(dl.dct_matrix(2))],
    "14.2": [lambda block: trimmed(walk(block))],
    "14.3": [needed],
    "14.4": [thumbnail],
}
