"""Answers that students give to sheet 16."""

import operator

import numpy as np
from scipy import ndimage

import dip_lab as dl

PATCH = [[50, 60, 80], [20, 40, 50], [10, 20, 40]]
GX, GY = (g[1, 1] for g in dl.gradient(PATCH))


def scharr(image, gain=32, mode="mirror"):
    w = np.outer([-1, 0, 1], [3, 10, 3]) / gain
    return tuple(ndimage.correlate(image.astype(float), kernel, mode=mode) for kernel in (w, w.T))


def subtracted_as_uint8(image):
    def down(f):
        steps = (f[2:] - f[:-2]).astype(float)
        return (3 * steps[:, :-2] + 10 * steps[:, 1:-1] + 3 * steps[:, 2:]) / 32

    surround = np.pad(image, 1, mode="reflect")
    return down(surround), down(surround.T).T


def sift(lines, rho_gap, theta_gap, *, seam=-1, rho=float, sort=True, kept_only=True, within=operator.le):
    """Keep distinct lines; ``seam`` is the factor on rho across the seam, or None for no seam."""
    forms = [(1, 0), (seam, 180), (seam, -180)] if seam else [(1, 0)]
    kept, seen = [], []
    for line in sorted(lines, key=lambda line: -line[2]) if sort else lines:
        if not any(
            within(abs(rho(line[0]) - rho(sign * other[0])), rho_gap)
            and within(abs(line[1] - other[1] - turn), theta_gap)
            for other in (kept if kept_only else seen)
            for sign, turn in forms
        ):
            kept.append(tuple(line))
        seen.append(line)
    return kept


def vote(edges, gx, gy, radius, *, whole=round, move=lambda index, size: index, skip_flat=True):
    votes = np.zeros(edges.shape, int)
    for x, y in np.argwhere(edges & (np.hypot(gx, gy) > 0) if skip_flat else edges):
        alpha = np.arctan2(gy[x, y], gx[x, y])
        # Rounding to 9 places keeps a cosine of 6e-17 from tipping a truncation.
        place = np.round([x + radius * np.cos(alpha), y + radius * np.sin(alpha)], 9)
        row, column = (move(whole(value), size) for value, size in zip(place, edges.shape, strict=True))
        if 0 <= row < edges.shape[0] and 0 <= column < edges.shape[1]:
            votes[row, column] += 1
    return votes


WRONG = {
    "16.1": {
        "axes_swapped": [120, -160, 200, -53],
        "signs_flipped": [160, -120, 200, -37],
        "prewitt": [-120, 90, 150, 143],
        "wrong_quadrant": [-160, 120, 200, -37],
        "atan2_swapped": [-160, 120, 200, -53],
        "radians": [-160, 120, 200, 2],
    },
    "16.2": {
        "zero_padding": lambda image: scharr(image, mode="constant"),
        "gain_left_in": lambda image: scharr(image, gain=1),
        "half_the_gain": lambda image: scharr(image, gain=16),
        "axes_swapped": lambda image: scharr(image)[::-1],
        "signs_flipped": lambda image: scharr(image, gain=-32),
        "wrapped": subtracted_as_uint8,
    },
    "16.3": {
        "seam_ignored": lambda *given: sift(*given, seam=None),
        "rho_not_negated": lambda *given: sift(*given, seam=1),
        "sign_ignored": lambda *given: sift(*given, rho=abs),
        "not_sorted": lambda *given: sift(*given, sort=False),
        "dropped_lines_count": lambda *given: sift(*given, kept_only=False),
        "strict": lambda *given: sift(*given, within=operator.lt),
    },
    "16.4": {
        "counted_once": lambda *given: np.minimum(vote(*given), 1),
        "against_the_gradient": lambda edges, gx, gy, radius: vote(edges, gx, gy, -radius),
        "negative_index": lambda *given: vote(*given, move=lambda index, size: index + size * (index < 0)),
        "clipped": lambda *given: vote(*given, move=lambda index, size: min(max(index, 0), size - 1)),
        "truncated": lambda *given: vote(*given, whole=int),
        "flat_pixels_vote": lambda *given: vote(*given, skip_flat=False),
    },
}

ALSO_RIGHT = {
    "16.1": [np.round([GX, GY, np.hypot(GX, GY), np.degrees(np.arctan2(GY, GX))])],
    "16.2": [scharr, lambda image: tuple(g.astype(np.float32) for g in scharr(image))],
    "16.3": [sift, lambda *given: np.array(sift(*given), float)],
    "16.4": [vote, lambda *given: vote(*given, whole=lambda value: int(np.floor(value + 0.5)))],
}
