"""Answers that students give to sheet 11."""

import numpy as np
from numpy.fft import fft2, ifft2
from scipy import signal

import dip_lab as dl


def doubled(image, kernel):
    room = 2 * np.maximum(image.shape, kernel.shape)
    h = np.pad(kernel, [(0, extra) for extra in room - kernel.shape])
    h = np.roll(h, [-(side // 2) for side in kernel.shape], axis=(0, 1))
    return ifft2(fft2(image, room) * fft2(h)).real[: image.shape[0], : image.shape[1]]


def terms(image, u, v):
    x, y = np.indices(image.shape)
    theta = 2 * np.pi * (u * x / image.shape[0] + v * y / image.shape[1])
    return np.stack([np.cos(theta), np.sin(theta), np.ones(image.shape)], axis=-1)


def fit(image, u, v, used=(0, 1, 2), removed=2):
    parts = terms(image, u, v)[..., used]
    weights = np.linalg.pinv(parts.reshape(image.size, -1)) @ image.ravel()
    return image - parts[..., :removed] @ weights[:removed]


def sieve(image, u, v):
    parts = terms(image, u, v)[..., :2]
    return image - parts @ (2 * (parts * image[..., None]).mean(axis=(0, 1)))


def emphasize(values, cutoff, low, high, border="symmetric", pad=True):
    return low * values + (high - low) * dl.highpass(values, cutoff, border=border, pad=pad)


def even_out(image, *settings, **options):
    return np.exp(emphasize(np.log(image + 0.01), *settings, **options)) - 0.01


WRONG = {
    "11.1": {
        "same_when_padded": [12, 20, 12, 88, 4],
        "halved_when_padded": [12, 20, 6, 88, 4],
        "swapped": [20, 12, 40, 88, 4],
        "period_as_frequency": [12, 20, 24, 0, 70],
        "no_two": [12, 20, 24, 78, 0],
    },
    "11.2": {
        "wraparound": lambda image, kernel: dl.convolve(image, kernel, border="wrap"),
        "corner": lambda image, kernel: signal.convolve2d(image, kernel)[: len(image), : image.shape[1]],
        "not_cropped": signal.convolve2d,
        "unpadded_corner": lambda image, kernel: ifft2(fft2(image) * fft2(kernel, image.shape)).real,
        "correlation": lambda image, kernel: doubled(image, kernel[::-1, ::-1]),
        "abs": lambda image, kernel: abs(doubled(image, kernel)),
    },
    "11.3": {
        "no_constant": lambda image, u, v: fit(image, u, v, used=(0, 1)),
        "mean_removed": lambda image, u, v: fit(image, u, v, removed=3),
        "cosine_only": lambda image, u, v: fit(image, u, v, used=(0, 2), removed=1),
        "sieve": sieve,
        "axes_swapped": lambda image, u, v: fit(image, v, u),
    },
    "11.4": {
        "wraparound": lambda *arguments: even_out(*arguments, pad=False),
        "padded_cutoff": lambda image, cutoff, low, high: even_out(image, cutoff / 2, low, high),
        "zeros": lambda *arguments: even_out(*arguments, border="constant"),
        "no_logarithm": emphasize,
        "still_logarithm": lambda *arguments: np.log(even_out(*arguments) + 0.01),
        "offset_kept": lambda *arguments: even_out(*arguments) + 0.01,
    },
}

ALSO_RIGHT = {
    "11.1": [np.round([11.94, 19.89, 23.87, 88.1, 4.25])],
    "11.2": [doubled, lambda image, kernel: dl.convolve(image, kernel, border="constant")],
    "11.3": [fit],
    "11.4": [even_out],
}
