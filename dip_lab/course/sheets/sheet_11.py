"""Checks of sheet 11, frequency-domain filtering."""

import numpy as np

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def kernels() -> Cases:
    table = np.array([[9, 0, 0, 2], [0, 5, 0, 0], [1, 0, 0, 7]], np.uint8)
    return {
        "a small table": (table, np.array([[0.0, 1, 0], [2, 0, -3], [0, 0, 0]])),
        "a photograph with a wide kernel": (
            patch("camera", 140, 250, 12, 15),
            random_levels(11, (3, 5), 9) - 4.0,
        ),
        "a kernel larger than the image": (table[:2], random_levels(12, (5, 5), 9) - 4.0),
    }


def waves() -> Cases:
    return {
        "a small table": (np.array([[90, 40, 20, 70, 95], [35, 25, 80, 90, 30]], np.uint8), 0.3, 1.3),
        "a photograph": (patch("camera", 140, 250, 12, 15), -1.25, 2.4),
        "a whole number of cycles": (random_levels(13, (5, 8)), 1, 3),
    }


def lights() -> Cases:
    table = np.array([[0.0, 0.2, 0.4, 0.9], [0.1, 0.1, 0.6, 0.8], [0.1, 0.3, 0.2, 1.0]])
    return {
        "a small table": (table, 0.5, 0.5, 1.5),
        "a photograph": (patch("camera", 140, 250, 12, 15) / 255, 2, 0.3, 1.2),
    }


EXERCISES: dict[str, Exercise] = {
    "11.1": ByHand(
        "units_by_hand",
        mistakes={
            "same_when_padded": "Padding changes the third number: the same wave has more cycles in a longer "
            "array.",
            "halved_when_padded": "The third number went the wrong way. Does a wave have more cycles in the "
            "padded array, or fewer?",
            "swapped": "Rows and columns are exchanged. Everything that runs down the image uses M = 300.",
            "period_as_frequency": "The cutoffs are right, but you used the stripes' period as D. Count "
            "their cycles per image.",
            "no_two": "The cutoffs are right, but the gains are squared. Look for the 2 in the exponent.",
        },
    ),
    "11.2": Function(
        "convolve_by_fft",
        kernels,
        mistakes={
            "wraparound": "Opposite edges have mixed: this is circular convolution. Pad both arrays first.",
            "corner": "The result has moved down and to the right by half the kernel. Its middle entry is "
            "the origin, so the crop must start further in.",
            "not_cropped": "The margin is still there. Crop to the shape of the image.",
            "unpadded_corner": "The result has moved by half the kernel, and opposite edges have mixed. "
            "Make room around the image, and mind that the kernel's origin is its middle entry.",
            "correlation": "This is correlation. Multiplying DFTs convolves already: do not flip the kernel.",
            "abs": "Negative results were folded upward. Take the real part, not `abs`.",
        },
    ),
    "11.3": Function(
        "subtract_wave",
        waves,
        mistakes={
            "no_constant": "You fitted the wave without the constant, so it tries to explain the mean gray "
            "too. Fit all three weights.",
            "mean_removed": "You subtracted the constant as well. It is the picture's own brightness.",
            "cosine_only": "You fitted a cosine alone, which fixes the phase. The sine lets the stripes "
            "slide.",
            "sieve": "Multiplying and adding is right only for whole cycles. Here the cosine, the sine and "
            "the constant are not orthogonal: fit them together.",
            "axes_swapped": "The frequencies are exchanged. u goes with the rows and M, v with the columns "
            "and N.",
        },
    ),
    "11.4": Function(
        "homomorphic_filter",
        lights,
        mistakes={
            "wraparound": "Opposite edges have mixed, because the logarithm was not padded.",
            "padded_cutoff": "Your cutoff counts cycles per padded array, so it is half of what was asked. "
            "The same wave has twice as many cycles there.",
            "zeros": "The margin holds zeros, which is white to a logarithm. Fill it with mirror images.",
            "no_logarithm": "You filtered the image itself. Filter its logarithm, and undo that afterward.",
            "still_logarithm": "The result is still a logarithm. Undo the first step.",
            "offset_kept": "Every pixel is 0.01 too bright. Undo both parts of the first step.",
        },
    ),
}
