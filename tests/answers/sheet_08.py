"""Answers that students give to sheet 08."""

import numpy as np
from scipy import ndimage

import dip_lab as dl

WINDOW = [[90, 100, 150], [110, 170, 180], [130, 190, 200]]


def with_center(w, center, keep=1, power=0.5):
    middle = len(w) // 2, w.shape[1] // 2
    w[middle] = keep * w[middle] + center
    return w, np.sum(w**2) ** power


def boost(blur, amount, **options):
    return with_center(-amount * (blur / blur.sum()), 1 + amount, **options)


def core(bend, threshold):
    return np.where(bend > threshold, bend - threshold, np.where(bend < -threshold, bend + threshold, 0))


def saturate(g):
    return np.round(g).clip(0, 255).astype(np.uint8)


def wrap(g):
    return np.round(g).astype(int).astype(np.uint8)


def cored(detail=lambda bend, A, t: A * core(bend, t), finish=saturate):
    return lambda image, amount, threshold: finish(image - detail(dl.laplacian(image), amount, threshold))


def clamped(sign=1, finish=saturate, center=True, mode="mirror"):
    def sharpen(image, amount):
        window = {"footprint": np.pad([[center]], 1, constant_values=True), "mode": mode}
        g = finish(image - sign * amount * dl.laplacian(image))
        return g.clip(ndimage.minimum_filter(image, **window), ndimage.maximum_filter(image, **window))

    return sharpen


WRONG = {
    "08.1": {
        "added": [-100, -210, 120, 65],
        "other_sign": [100, 210, 220, 255],
        "not_clipped": [-100, -210, 220, 275],
        "wrapped": [-100, -210, 220, 19],
        "amount_left_out": [-100, -210, 255, 255],
    },
    "08.2": {
        "wrong_sign": lambda blur, amount: boost(blur, -amount),
        "unnormalized": lambda blur, amount: with_center(-amount * blur, 1 + amount),
        "mask_only": lambda blur, amount: with_center(-amount * blur / blur.sum(), amount),
        "center_replaced": lambda blur, amount: boost(blur, amount, keep=0),
        "variance": lambda blur, amount: boost(blur, amount, power=1),
    },
    "08.3": {
        "wrong_sign": cored(lambda bend, A, t: -A * core(bend, t)),
        "negatives_lost": cored(lambda bend, A, t: A * np.maximum(bend - t, 0)),
        "not_shrunk": cored(lambda bend, A, t: A * bend * (abs(bend) > t)),
        "amount_first": cored(lambda bend, A, t: core(A * bend, t)),
        "wrapped": cored(finish=wrap),
        "truncated": cored(finish=lambda g: g.clip(0, 255).astype(np.uint8)),
    },
    "08.4": {
        "wrong_sign": clamped(sign=-1),
        "no_effect": lambda image, amount: dl.sharpen(image, amount=amount),
        "global_limits": lambda image, amount: dl.sharpen(image, amount=amount).clip(
            image.min(), image.max()
        ),
        "center_left_out": clamped(center=False),
        "zero_padding": clamped(mode="constant"),
        "wrapped": clamped(finish=wrap),
    },
}

ALSO_RIGHT = {
    "08.1": [
        [dl.laplacian(WINDOW, neighbors=n)[1, 1] for n in (4, 8)]
        + [dl.sharpen(WINDOW, amount=0.5, neighbors=n)[1, 1] for n in (4, 8)]
    ],
    "08.2": [boost],
    "08.3": [cored()],
    "08.4": [clamped()],
}
