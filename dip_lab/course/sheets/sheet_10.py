"""Checks of sheet 10, the Fourier transform."""

import numpy as np

from ...core.pixels import Array
from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def with_stripes(image: Array, u: int, v: int, phase: float) -> Array:
    (M, N), (x, y) = image.shape, np.indices(image.shape)
    return np.asarray(image + 40 * np.cos(2 * np.pi * (u * x / M + v * y / N) + phase))


def stripes() -> Cases:
    photograph = patch("camera", 400, 420, 21, 30)
    return {
        "stripes on plain gray": (with_stripes(np.full((4, 6), 100), 1, 2, 0.5),),
        "stripes that slant the other way": (with_stripes(photograph, -4, 7, -2.0),),
        "upright stripes": (with_stripes(photograph.T, 0, 10, 1.2),),
    }


def enlargements() -> Cases:
    return {
        "one bright pixel, enlarged 3 times": (np.array([[0, 90, 0]], np.uint8), 3),
        "a photograph, enlarged 2 times": (patch("camera", 140, 255, 7, 9), 2),
        "signed values with a factor of 1": (random_levels(10, (3, 5)) - 128.0, 1),
    }


def moves() -> Cases:
    table = random_levels(4, (5, 7), 10)
    balanced = np.array([[4, -1, 0], [-2, 3, -5], [1, 0, 0]], float)
    return {
        "a small table": (table, np.roll(table, (1, 2), axis=(0, 1))),
        "a table moved up": (table, np.roll(table, (-2, 3), axis=(0, 1))),
        "two overlapping photographs": (patch("camera", 100, 230, 45, 61), patch("camera", 94, 239, 45, 61)),
        "a table whose sum is zero": (balanced, np.roll(balanced, (1, -1), axis=(0, 1))),
    }


EXERCISES: dict[str, Exercise] = {
    "10.1": ByHand(
        "transforms_by_hand",
        mistakes={
            "plus_j": "These are the conjugates. The forward transform has -j in its exponent.",
            "divided": "You divided by M. In this course the 1 / M belongs to the inverse.",
            "moved_up": "The first list is right, but the second is for a move up. Check the factor's sign.",
            "unchanged": "The first list is right. A move keeps the magnitudes, but it changes the phases.",
            "spectrum_moved": "The first list is right, but then you moved the coefficients. They stay in "
            "place, and each is multiplied by a factor.",
        },
    ),
    "10.2": Function(
        "strongest_wave",
        stripes,
        tolerance=1e-4,
        mistakes={
            "constant": "You found F(0, 0), the sum of the pixels. Leave it out of the search.",
            "unsigned": "Your u is a row of the array. The rows past the middle hold negative frequencies.",
            "half": "The amplitude is half of what it should be. A real wave is shared between two dots.",
            "unscaled": "The amplitude is still |F|, which grows with the number of pixels. Compare the "
            "cosine with the inverse DFT.",
            "twin": "You read the twin at (-u, -v), whose phase is the opposite. Take the dot with v > 0.",
            "degrees": "The phase is in degrees. Give it in radians.",
        },
    ),
    "10.3": Function(
        "fourier_zoom",
        enlargements,
        mistakes={
            "fftshift_twice": "At odd sizes every coefficient is one step out of place. `fftshift` does not "
            "undo itself: go back with `ifftshift`.",
            "abs": "Negative values were folded upward. Take the real part, not `abs`.",
            "dim": "The picture is too dark by the square of the factor: the inverse now divides by more "
            "pixels.",
            "not_centered": "The zeros were added after the last row and column, which turns the negative "
            "frequencies into fast positive ones. Center the spectrum first.",
            "off_center": "At even sizes the spectrum is one step off center. The margins are not equal "
            "there: frequency (0, 0) must land on index size // 2.",
        },
    ),
    "10.4": Function(
        "find_shift",
        moves,
        mistakes={
            "reversed": "This is the move from g back to f. Check which transform you conjugate.",
            "unsigned": "A move up or to the left came out as a large move the other way. Positions past "
            "the middle are negative.",
            "swapped": "Give the rows first, then the columns.",
            "magnitudes_kept": "This works for a roll, but on real photographs the strong, slow waves drown "
            "the rest. Divide by the magnitude, so that every wave has one vote.",
            "zero_by_zero": "One coefficient is zero here, and 0 / 0 spreads NaN over the whole inverse. "
            "Set R to 0 at such places.",
        },
    ),
}
