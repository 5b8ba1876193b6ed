"""Answers that students give to sheet 10."""

import numpy as np
from numpy.fft import fft2, fftshift, ifft2, ifftshift
from scipy import signal


def read_wave(image, side=1, signed=True, scale=None, angle=np.angle):
    (M, N), F = image.shape, fft2(image)
    row, v = np.unravel_index(np.argmax(abs(F) * (side * np.fft.fftfreq(N) > 0)), F.shape)
    u, peak = (row + M // 2) % M - M // 2, F[row, v]
    return u if signed else row, v - N * (side < 0), abs(peak) * (scale or 2 / F.size), angle(peak)


def zoom(image, factor, back=ifftshift, part=np.real, before=lambda old, new: new // 2 - old // 2):
    margins = [(first := before(n, factor * n), (factor - 1) * n - first) for n in image.shape]
    return part(ifft2(back(np.pad(fftshift(fft2(image)), margins)))) * factor**2


def not_centered(image, factor):
    return ifft2(fft2(image), [factor * n for n in image.shape]).real * factor**2


def resampled(image, factor):
    return signal.resample(signal.resample(1.0 * image, factor * len(image)), factor * image.shape[1], axis=1)


def shift(f, g, divisor=lambda product: abs(product) + 1e-12, signed=True):
    product, shape = fft2(g) * fft2(f).conj(), np.array(f.shape)
    with np.errstate(invalid="ignore"):
        place = np.array(np.unravel_index(np.argmax(ifft2(product / divisor(product)).real), f.shape))
    return tuple((place + shape // 2) % shape - shape // 2 if signed else place)


COLUMN = [24, 8 + 4j, 12, 8 - 4j]
BOTH = np.fft.fft([[13, 1, 5, 5], [5, 13, 1, 5]])

WRONG = {
    "10.1": {
        "plus_j": BOTH.conj(),
        "divided": BOTH / 4,
        "moved_up": [COLUMN, [24, -4 + 8j, -12, -4 - 8j]],
        "unchanged": [COLUMN, COLUMN],
        "spectrum_moved": [COLUMN, np.roll(COLUMN, 1)],
    },
    "10.2": {
        "constant": lambda image: (0, 0, 2 * image.mean(), 0.0),
        "unsigned": lambda image: read_wave(image, signed=False),
        "half": lambda image: read_wave(image, scale=1 / image.size),
        "unscaled": lambda image: read_wave(image, scale=1),
        "twin": lambda image: read_wave(image, side=-1),
        "degrees": lambda image: read_wave(image, angle=lambda peak: np.angle(peak, deg=True)),
    },
    "10.3": {
        "fftshift_twice": lambda image, factor: zoom(image, factor, back=fftshift),
        "abs": lambda image, factor: zoom(image, factor, part=abs),
        "dim": lambda image, factor: zoom(image, factor) / factor**2,
        "not_centered": not_centered,
        "off_center": lambda image, factor: zoom(image, factor, before=lambda old, new: (new - old) // 2),
    },
    "10.4": {
        "reversed": lambda f, g: shift(g, f),
        "unsigned": lambda f, g: shift(f, g, signed=False),
        "swapped": lambda f, g: shift(f, g)[::-1],
        "magnitudes_kept": lambda f, g: shift(f, g, divisor=lambda product: 1),
        "zero_by_zero": lambda f, g: shift(f, g, divisor=abs),
    },
}

ALSO_RIGHT = {
    "10.1": [BOTH],
    "10.2": [read_wave],
    "10.3": [zoom, resampled],
    "10.4": [shift, lambda f, g: list(shift(f, g))],
}
