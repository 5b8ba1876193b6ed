"""Answers that students give to sheet 06."""

import numpy as np
from scipy import signal

import dip_lab as dl

W = np.array([[0, 1, 0], [0, 4, 2], [0, 2, 1]]) / 10
F = np.array([[10, 20, 70], [30, 50, 90], [40, 60, 120]])


def by_hand(w):
    return [dl.correlate(F, w)[1, 1], dl.convolve(F, w)[1, 1], 20 * np.linalg.norm(w)]


def overwritten(first, second):
    combined = np.zeros(np.add(first.shape, second.shape) - 1)
    for (s, t), weight in np.ndenumerate(second):
        combined[s : s + len(first), t : t + first.shape[1]] = weight * first
    return combined


def normalized(first, second):
    combined = signal.convolve2d(first, second)
    with np.errstate(all="ignore"):
        return combined / combined.sum()


def each_window(measure, beyond=1):
    """Return a filter that gives ``measure`` the image up to each window's end, and the window's start."""

    def box(image, size):
        g, a = np.zeros(image.shape), size // 2
        for x, y in np.ndindex(image.shape):
            part = image[: x + a + beyond, : y + a + beyond].astype(float)
            g[x, y] = measure(part, max(x - a, 0), max(y - a, 0))
        return g

    return box


window_sums = each_window(lambda part, x, y: part[x:, y:].sum())


def bilateral_with(divisor=lambda w, near: w.sum(), in_place=False, mode="reflect", dtype=float, two=2):
    def bilateral(image, size, sigma, sigma_d):
        a, g = size // 2, np.zeros(image.shape)
        f = np.pad(image, a, mode).astype(dtype)
        s, t = np.mgrid[-a : a + 1, -a : a + 1]
        near = np.exp(-(s**2 + t**2) / (two * sigma**2))
        for x, y in np.ndindex(image.shape):
            window = f[x : x + size, y : y + size]
            w = near * np.exp(-((window - window[a, a]) ** 2 / (two * sigma_d**2)))
            g[x, y] = (w * window).sum() / divisor(w, near)
            if in_place:
                window[a, a] = g[x, y]
        return g

    return bilateral


WRONG = {
    "06.1": {
        "unnormalized": by_hand(10 * W),
        "divided_by_nine": by_hand(10 * W / 9),
        "swapped": by_hand(W[::-1, ::-1]),
        "mirrored": [64, (W[:, ::-1] * F).sum(), 10.2],
        "no_root": [64, 37, 5.2],
        "box_rule": [64, 37, 6.7],
    },
    "06.2": {
        "second_turned": signal.correlate2d,
        "both_turned": lambda first, second: signal.convolve2d(first, second)[::-1, ::-1],
        "cropped": lambda first, second: signal.convolve2d(first, second, "same"),
        "overwritten": overwritten,
        "normalized": normalized,
    },
    "06.3": {
        "dark_frame": lambda image, size: window_sums(image, size) / size**2,
        "sums": window_sums,
        "corner_left_out": each_window(
            lambda part, x, y: (part.sum() - part[:x].sum() - part[:, :y].sum()) / part[x:, y:].size
        ),
        "one_short": each_window(lambda part, x, y: part[x:, y:].mean(), beyond=0),
        "reflected": lambda image, size: dl.mean_filter(image.astype(float), size),
    },
    "06.4": {
        "unnormalized": bilateral_with(lambda w, near: 1),
        "one_normalization": bilateral_with(lambda w, near: near.sum()),
        "in_place": bilateral_with(in_place=True),
        "zero_padding": bilateral_with(mode="constant"),
        "wrapped": bilateral_with(dtype=np.uint8),
        "no_two": bilateral_with(two=1),
    },
}

ALSO_RIGHT = {
    "06.1": [by_hand(W)],
    "06.2": [lambda first, second: signal.convolve2d(second, first)],
    "06.3": [lambda image, size: dl.mean_filter(image.astype(float), size, border="shrink")],
    "06.4": [bilateral_with()],
}
