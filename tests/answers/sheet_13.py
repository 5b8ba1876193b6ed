"""Answers that students give to sheet 13."""

import numpy as np
from scipy import ndimage
from skimage import restoration

import dip_lab as dl


def block_variances(image, size, clipped=False, partial=False, ddof=0):
    cuts = [range(size, length, size) for length in image.shape]
    blocks = [block for band in np.vsplit(image, cuts[0]) for block in np.hsplit(band, cuts[1])]
    whole = [block for block in blocks if partial or block.size == size**2]
    return np.array([block.var(ddof=ddof) for block in whole if clipped or (block % 255).all()])


def estimator(**options):
    return lambda image, size: np.median(block_variances(image, size, **options)) ** 0.5


def over_windows(rule, empty=0.0):
    def apply(image, size):
        with np.errstate(over="ignore"):
            return ndimage.generic_filter(
                image.astype(float),
                lambda g: rule(g[g > 0], g.size) if g.any() else empty,
                size,
                mode="mirror",
            )

    return apply


def by_logs(kept, n):
    return 2 ** np.log2(kept).mean()


def deblurrer(gain, centered=True):
    def deblur(image, kernel, weight):
        u, v = np.meshgrid(*map(np.fft.fftfreq, image.shape), indexing="ij")
        H = np.fft.fft2(kernel, image.shape)
        if centered:
            H *= np.exp(2j * np.pi * (u * (kernel.shape[0] // 2) + v * (kernel.shape[1] // 2)))
        P = 4 - 2 * np.cos(2 * np.pi * u) - 2 * np.cos(2 * np.pi * v)
        return np.fft.ifft2(gain(H, P, weight) * np.fft.fft2(image)).real

    return deblur


def least_squares(H, P, weight):
    return H.conj() / (abs(H) ** 2 + weight * P**2)


WINDOW = np.array([[20, 50, 100, 40, 40]], float)

WRONG = {
    "13.1": {
        "sign_of_Q": [38.5, 38.5, 43.3, 87.5, 50],
        "d_at_each_end": [38.5, 64.4, 40, 87.5, 50],
        "not_capped": [38.5, 64.4, 43.3, 87.5, 37.5],
        "inverted": [38.5, 64.4, 43.3, 87.5, 60],
        "sample_variance": [38.5, 64.4, 43.3, 90, 50],
        "deviations": [38.5, 64.4, 43.3, 75, 50],
    },
    "13.2": {
        "mean": lambda image, size: block_variances(image, size).mean() ** 0.5,
        "clipped_kept": estimator(clipped=True),
        "variance": lambda image, size: np.median(block_variances(image, size)),
        "sample_variance": estimator(ddof=1),
        "partial_blocks": estimator(partial=True),
    },
    "13.3": {
        "blackened": over_windows(lambda kept, n: by_logs(kept, n) * (kept.size == n)),
        "nth_root": over_windows(lambda kept, n: np.exp(np.log(kept).sum() / n)),
        "overflow": over_windows(lambda kept, n: kept.prod() ** (1 / kept.size)),
        "all_zero_nan": over_windows(by_logs, empty=np.nan),
        "all_zero_one": over_windows(by_logs, empty=1),
        "rounded": over_windows(lambda kept, n: np.round(by_logs(kept, n))),
    },
    "13.4": {
        "shifted": deblurrer(least_squares, centered=False),
        "no_conjugate": deblurrer(lambda H, P, weight: least_squares(H.conj(), P, weight)),
        "complex_square": deblurrer(lambda H, P, weight: H.conj() / (H**2 + weight * P**2)),
        "constant_K": deblurrer(lambda H, P, weight: least_squares(H, 1, weight)),
        "P_not_squared": deblurrer(lambda H, P, weight: H.conj() / (abs(H) ** 2 + weight * P)),
        "clipped": lambda *arguments: deblurrer(least_squares)(*arguments).clip(0, 1),
    },
}

ALSO_RIGHT = {
    "13.1": [
        [
            dl.harmonic_mean_filter(WINDOW, (1, 5))[0, 2],
            dl.contraharmonic_mean_filter(WINDOW, (1, 5), 1)[0, 2],
            dl.alpha_trimmed_mean_filter(WINDOW, (1, 5), 2)[0, 2],
            dl.adaptive_mean_filter(WINDOW, (1, 5), 180)[0, 2],
            dl.adaptive_mean_filter(WINDOW, (1, 5), 900)[0, 2],
        ]
    ],
    "13.2": [estimator()],
    "13.3": [over_windows(by_logs)],
    "13.4": [deblurrer(least_squares), lambda *arguments: restoration.wiener(*arguments, clip=False)],
}
