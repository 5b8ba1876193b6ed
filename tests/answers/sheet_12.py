"""Answers that students give to sheet 12."""

import numpy as np

import dip_lab as dl


def slope(f, w):
    return np.mean((f - f.mean()) * (w - w.mean())) / w.var()


def fitter(gain=slope, offset=lambda f, w, a: np.mean(f - a * w), misfit=np.std, guard=True):
    def fit(window, template):
        f, w = window.astype(float), template.astype(float)
        with np.errstate(invalid="ignore"):
            a = 0.0 if guard and w.var() == 0 else gain(f, w)
        return a, offset(f, w, a), misfit(f - a * w)

    return fit


def refined(scores, step=1, wrap=False, both=False):
    place = np.argwhere(scores == scores.max())[0]
    inside = ((place > 0) & (place < np.array(scores.shape) - 1)) | wrap
    result = place.astype(float)
    for axis in np.flatnonzero(inside & (inside.all() or not both)):
        before, after = (np.roll(scores, shift, axis)[tuple(place)] for shift in (1, -1))
        result[axis] += step * (before - after) / (2 * (before + after) - 4 * scores.max())
    return tuple(result)


def counted(pixels, mask):
    return pixels[mask] - pixels[mask].mean()


def matcher(prepare=counted, flat=0.0, extra=1):
    def match(image, template, mask):
        scores = np.zeros(np.subtract(image.shape, template.shape) + extra)
        w = prepare(template.astype(float), mask)
        for x, y in np.ndindex(scores.shape):
            f = prepare(image[x : x + mask.shape[0], y : y + mask.shape[1]].astype(float), mask)
            length = np.linalg.norm(f) * np.linalg.norm(w)
            scores[x, y] = np.sum(f * w) / length if length else flat
        return scores

    return match


WRONG = {
    "12.1": {
        "not_centered": [1, 0.58, 0.39, 0.8],
        "turned": dl.match_template([[2, 8, 20, 5, 5, 5]], [[10, 4, 1]])[0],
        "squared": [1, 0.14, 0.57, 0],
        "flat_is_one": [1, -0.37, -0.76, 1],
    },
    "12.2": {
        "swapped": lambda window, template: fitter()(template, window),
        "ratio_of_spreads": fitter(gain=lambda f, w: f.std() / w.std()),
        "offset_without_gain": fitter(offset=lambda f, w, a: f.mean() - w.mean()),
        "total_misfit": fitter(misfit=lambda rest: rest.size * rest.var()),
        "flat_nan": fitter(guard=False),
    },
    "12.3": {
        "whole_pixels": lambda scores: refined(scores, step=0),
        "wrong_way": lambda scores: refined(scores, step=-1),
        "twice_as_far": lambda scores: refined(scores, step=2),
        "column_first": lambda scores: refined(scores)[::-1],
        "wrapped": lambda scores: refined(scores, wrap=True),
        "border_stops_both": lambda scores: refined(scores, both=True),
    },
    "12.4": {
        "mask_ignored": lambda image, template, mask: dl.match_template(image, template),
        "zeros_counted": matcher(lambda pixels, mask: pixels * mask - np.mean(pixels * mask)),
        "whole_means": matcher(lambda pixels, mask: pixels[mask] - pixels.mean()),
        "not_centered": matcher(lambda pixels, mask: pixels[mask]),
        "flat_nan": matcher(flat=np.nan),
        "one_short": matcher(extra=0),
    },
}

ALSO_RIGHT = {
    "12.1": [dl.match_template([[2, 8, 20, 5, 5, 5]], [[1, 4, 10]])[0]],
    "12.2": [fitter()],
    "12.3": [refined],
    "12.4": [matcher()],
}
