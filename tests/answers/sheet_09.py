"""Answers that students give to sheet 09."""

import numpy as np

import dip_lab as dl


def arrow(hues, weights, unit=np.pi / 180):
    return np.sum(weights * np.exp(1j * unit * hues)) / weights.sum()


def polar(z):
    return np.angle(z, deg=True) % 360, abs(z)


def hue_of(image, dtype=float):
    R, G, B = np.moveaxis(image.astype(dtype), 2, 0)
    return np.degrees(np.arctan2(np.sqrt(3) * (G - B), 2 * R - G - B)) % 360


def selector(hues=hue_of, apart=lambda d: np.abs((d + 180) % 360 - 180), clear=np.greater_equal):
    def select(image, hue, tolerance, spread):
        return (apart(hues(image) - hue) <= tolerance) & clear(np.ptp(image, axis=2), spread)

    return select


def scaler(limit, clip=True, guard=1e-15):
    def scale(image, factor):
        I = image.mean(axis=2, keepdims=True)
        with np.errstate(divide="ignore", invalid="ignore"):
            top = (1 - I + guard) / (np.abs(image.max(axis=2, keepdims=True) - I) + guard)
            bottom = (I + guard) / (np.abs(I - image.min(axis=2, keepdims=True)) + guard)
            result = I + np.minimum(factor, limit(top, bottom)) * (image - I)
        return result.clip(0, 1) if clip else result

    return scale


def through_hsi(image, factor):
    hsi = dl.rgb_to_hsi(image)
    hsi[..., 1] = np.minimum(factor * hsi[..., 1], 1)
    return dl.hsi_to_rgb(hsi, gamut="desaturate")


GREEN = [0.3, 0.9, 0.6]

WRONG = {
    "09.1": {
        "upper_half": [[90, 0.75, 0.4], GREEN],
        "negative_hue": [[-90, 0.75, 0.4], GREEN],
        "hsv": [[270, 0.86, 0.7], GREEN],
        "three_left_out": [[270, 0.92, 0.4], GREEN],
        "first_sector": [[270, 0.75, 0.4], [0.9, 0.6, 0.3]],
    },
    "09.2": {
        "plain_mean": lambda h, w: (np.average(h, weights=w), abs(arrow(h, w))),
        "degrees_as_radians": lambda h, w: polar(arrow(h, w, unit=1)),
        "negative": lambda h, w: (np.angle(z := arrow(h, w), deg=True), abs(z)),
        "quadrant_lost": lambda h, w: (np.degrees(np.arctan((z := arrow(h, w)).imag / z.real)) % 360, abs(z)),
        "unweighted": lambda h, w: polar(arrow(h, np.ones(len(h)))),
        "divided_by_count": lambda h, w: polar(arrow(h, w) * w.mean()),
    },
    "09.3": {
        "long_way": selector(apart=np.abs),
        "grays_kept": selector(clear=lambda spreads, least: True),
        "wrapped": selector(hues=lambda image: hue_of(image, np.uint8)),
        "upper_half": selector(hues=lambda image: 180 - np.abs(180 - hue_of(image))),
        "spread_exceeded": selector(clear=np.greater),
    },
    "09.4": {
        "outside": scaler(lambda top, bottom: np.inf, clip=False),
        "clipped": scaler(lambda top, bottom: np.inf),
        "top_only": scaler(lambda top, bottom: top, clip=False),
        "bottom_only": scaler(lambda top, bottom: bottom, clip=False),
        "one_factor": scaler(lambda top, bottom: min(top.min(), bottom.min())),
        "gray_nan": scaler(np.minimum, guard=0),
    },
}

ALSO_RIGHT = {
    "09.1": [
        [dl.rgb_to_hsi([[[0.4, 0.1, 0.7]]])[0, 0] * [360, 1, 1], dl.hsi_to_rgb([[[5 / 12, 0.5, 0.6]]])[0, 0]]
    ],
    "09.2": [lambda h, w: polar(arrow(h, w))],
    "09.3": [selector(hues=lambda image: 360 * dl.rgb_to_hsi(image)[..., 0])],
    "09.4": [through_hsi, scaler(np.minimum, clip=False)],
}
