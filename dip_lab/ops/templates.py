"""Finding a template in an image by correlation (lesson 12).

Inside this module an image is a stack of planes, of shape (channels, rows, columns).
"""

import math
from itertools import product
from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.pixels import Array, Floats, Image, as_image, as_numbers, white
from ..core.stopping import stoppable
from ..core.strips import STRIP_PIXELS, pieces
from ..core.windows import Shape, Size, window_shape

Score = Literal["coefficient", "correlation", "squared_difference"]

RESIDUE = 1e-15  # floats that differ by this share of their value are equal on paper, like 0.1 + 0.2 and 0.3
QUIET = 1e-9  # a window with less than this share of a float image's energy is lost in the running totals


def smooth_length(length: int) -> int:
    """Return the least number >= length with no prime factor above 5, where the FFT is quickest."""
    while pow(2 * 3 * 5, length.bit_length(), length):
        length += 1
    return length


def sliding_products(f: Array, w: Array) -> Floats:
    """Return the sum of w(s, t) f(x + s, y + t) wherever w fits inside f, by the FFT."""
    (_, M, N), (_, height, width) = f.shape, w.shape
    size = smooth_length(M), smooth_length(N)
    spectrum = np.fft.rfft2(w, size)
    np.conjugate(spectrum, out=spectrum)
    spectrum *= np.fft.rfft2(f, size)
    for channel in spectrum[1:]:
        spectrum[0] += channel
    # Only the positions at which w would stick out have wrapped around, and those are cut off.
    return np.fft.irfft2(spectrum[0], size)[: M - height + 1, : N - width + 1]


def integral_sums(planes: Array, shape: Shape) -> Array:
    """Return the sum of every window that fits, from the four corners in the integral image."""
    (channels, M, N), (height, width) = planes.shape, shape
    A = np.zeros((channels, M + 1, N + 1), np.float64 if planes.dtype.kind == "f" else np.int64)
    np.cumsum(planes, axis=2, out=A[:, 1:, 1:])
    for x in range(M):  # whole rows at a time: several times faster than cumsum down the columns
        A[:, x + 1] += A[:, x]
    sums = A[:, height:, width:] - A[:, :-height, width:]
    sums -= A[:, height:, :-width]
    sums += A[:, :-height, :-width]
    return sums


def window_energies(planes: Array, shape: Shape) -> Floats:
    """Return the sum of (f - window mean)^2 for every window: exactly 0 where whole numbers are flat."""
    n = shape[0] * shape[1]
    sums, squares = integral_sums(planes, shape), integral_sums(planes * planes, shape)
    if planes.dtype.kind != "f":
        if n * int(squares.max()) < 2**63:  # n times the energy is a whole number, and it fits
            return (n * squares - sums * sums).sum(axis=0, dtype=np.float64) / n
        # Measure from the whole number q just below the mean. The large parts then cancel in integers.
        q = sums // n
        squares -= q * sums
        sums -= q * n
        squares -= q * sums
    return (squares - np.square(sums, dtype=np.float64) / n).sum(axis=0)


def centered(planes: Array) -> Floats:
    """Return each plane less its mean."""
    return planes - planes.mean(axis=(1, 2), keepdims=True)


def unit_template(w: Array) -> Floats:
    """Return the template with mean 0 and length 1, or zeros if it is flat."""
    pattern = centered(centered(w))  # the second pass removes the rounding error of the first mean
    length = np.sqrt(np.sum(pattern * pattern))
    flat = length <= RESIDUE * np.sqrt(np.sum(np.square(w, dtype=np.float64)))
    return np.zeros(w.shape) if flat else pattern / length


def coefficients(f: Array, w: Array) -> Floats:
    """Return gamma: the product with the unit template, over the length of the centered window."""
    unit, detail = unit_template(w), centered(f)  # small numbers make small rounding errors
    products = sliding_products(detail, unit)
    energies = window_energies(detail if f.dtype.kind == "f" else f, w.shape[1:])
    trusted = energies > (QUIET * np.sum(detail * detail) if f.dtype.kind == "f" else 0)
    gamma = np.zeros(products.shape)  # flat windows keep this 0
    np.divide(products, np.sqrt(energies, out=energies, where=trusted), out=gamma, where=trusted)
    if f.dtype.kind == "f" and not trusted.all():
        rescore_quiet_windows(f, unit, ~trusted, gamma)
    return gamma.clip(-1, 1, out=gamma)


def rescore_quiet_windows(f: Floats, unit: Floats, quiet: Array, gamma: Floats) -> None:
    """Score the quiet windows one by one, except those in which no pixel differs from its neighbor."""
    _, height, width = unit.shape
    changes = np.zeros(gamma.shape, np.int64)
    if height > 1:
        changes += integral_sums(f[:, 1:] != f[:, :-1], (height - 1, width)).sum(axis=0)
    if width > 1:
        changes += integral_sums(f[:, :, 1:] != f[:, :, :-1], (height, width - 1)).sum(axis=0)
    places = np.ascontiguousarray(np.argwhere(quiet & (changes > 0)))
    if len(places):
        from ..core.compiled import run_in_bands
        from .kernels.templates import direct_coefficients

        run_in_bands(
            direct_coefficients,
            len(places),
            f,
            unit,
            places,
            RESIDUE,
            gamma,
            steps=2 * len(places) * unit.size,
        )


def plain_scores(f: Array, w: Array, method: Score) -> Floats:
    """Return the correlation, or the squared difference: sum f^2 - 2 sum f w + sum w^2."""
    scores = sliding_products(f, w)
    if f.dtype.kind != "f" and w.dtype.kind != "f":
        scores = np.rint(scores) + 0.0  # the true sums are whole numbers, and -0.0 is not one of them
    if method == "correlation":
        return scores
    return np.maximum(integral_sums(f * f, w.shape[1:]).sum(axis=0) - 2 * scores + np.sum(w * w), 0)


def as_planes(image: Image) -> Array:
    """Return a copy with the channels first, in a type that can hold the squares."""
    wide = np.float64 if image.dtype.kind == "f" else np.int64
    return np.array(np.moveaxis(np.atleast_3d(image), 2, 0), wide, order="C")


def near_one(planes: Array) -> Array:
    """Scale extreme floats by a power of two, which is exact, lest their squares overflow or vanish."""
    exponent = np.frexp(float(max(planes.max(), -planes.min())))[1]
    return np.ldexp(planes, -exponent) if abs(exponent) > 64 else planes


def tile_sides(positions: int, side: int) -> list[slice]:
    """Cut an axis into equal tiles. Shorter ones than the template would be mostly overlap."""
    count = math.ceil(positions / max(math.isqrt(STRIP_PIXELS), side))
    return pieces(positions, math.ceil(positions / count))


def scores_in_tiles(image: Image, template: Image, method: Score) -> Floats:
    """Score a tile of positions at a time, so that the spectra and integral images stay small."""
    (M, N), (height, width), w = image.shape[:2], template.shape[:2], as_planes(template)

    def scores(tile: Image) -> Floats:
        if method == "coefficient":
            return coefficients(near_one(as_planes(tile)), near_one(w))
        return plain_scores(as_planes(tile), w, method)

    out = np.empty((M - height + 1, N - width + 1))
    for down, across in product(*map(tile_sides, out.shape, (height, width))):
        out[down, across] = scores(
            image[down.start : down.stop + height - 1, across.start : across.stop + width - 1]
        )
    return out


def match_template(image: ArrayLike, template: ArrayLike, *, method: Score = "coefficient") -> Floats:
    """Score a template at each top-left position where it fits inside the image (lesson 12).

    Parameters
    ----------
    image, template : arrays
        Both gray or both RGB. Floats may have any range. Color gives one score per position: each
        channel is measured from its own mean, and the sums run over all three.
    method : {"coefficient", "correlation", "squared_difference"}
        "coefficient" is the normalized correlation, from -1 to 1; it is 0 where the window or the template
        is flat. The other two are plain sums in the image's units; the best squared difference is the least.

    Returns
    -------
    array of shape (rows - template rows + 1, columns - template columns + 1)

    Examples
    --------
    >>> match_template([[5, 5, 5, 9, 5]], [[0, 1, 0]]).round(2)
    array([[ 0. , -0.5,  1. ]])
    """
    image, template = as_image(image), as_image(template, "template")
    one_of("method", method, Score)
    if image.ndim != template.ndim:
        raise ValueError(
            f"image has shape {image.shape} and template {template.shape}; both must be gray or both RGB. "
            "Use dl.to_gray on the color one."
        )
    if template.shape[0] > image.shape[0] or template.shape[1] > image.shape[1]:
        raise ValueError(
            f"A template of shape {template.shape} does not fit inside an image of shape {image.shape}. "
            "Pass the image first, or crop the template."
        )
    if method != "coefficient" and white(image.dtype) != white(template.dtype):
        raise ValueError(
            f'method="{method}" needs one scale, but image is {image.dtype} and template is '
            f"{template.dtype}. Use dl.convert(template, image.dtype)."
        )
    return stoppable(scores_in_tiles, image, template, method)


def suppress_overlaps(scores: Floats, shape: Shape, threshold: float) -> list[tuple[int, int, float]]:
    """Take the peaks from the highest down, and skip each one whose box overlaps a box already taken."""
    surround = np.pad(scores, 1, "edge")
    highest = np.maximum(np.maximum(surround[:-2], surround[2:]), surround[1:-1])
    highest = np.maximum(np.maximum(highest[:, :-2], highest[:, 2:]), highest[:, 1:-1])
    is_peak = (scores == highest) & (scores >= threshold)
    peaks = np.argwhere(is_peak)[np.argsort(-scores[is_peak], kind="stable")]

    (height, width), taken, matches = shape, np.zeros(scores.shape, bool), []
    for x, y in zip(map(int, peaks[:, 0]), map(int, peaks[:, 1]), strict=True):
        if not taken[x, y]:
            matches.append((x, y, float(scores[x, y])))
            taken[max(x - height + 1, 0) : x + height, max(y - width + 1, 0) : y + width] = True
    return matches


def find_matches(scores: ArrayLike, size: Size, threshold: float) -> list[tuple[int, int, float]]:
    """Return (row, column, score) for each separate peak of a score map, highest first (lesson 12).

    Parameters
    ----------
    scores : 2-D array
        From ``match_template``. Negate squared differences, so that higher is better.
    size : int or (rows, columns)
        Boxes of this size at the matches never overlap. Give the template's, or less to allow some overlap.
        At most 4097 on a side.
    threshold : float
        The least score that counts. Equal scores are taken in reading order.

    Examples
    --------
    >>> find_matches([[0.8, 0.1, 0.9, 0.2, 0.1, 0.7]], 3, 0.5)
    [(0, 2, 0.9), (0, 5, 0.7)]
    """
    values = as_numbers(scores, "scores")
    if values.ndim != 2:
        raise ValueError(
            f"scores has shape {values.shape}; it must be (rows, columns), as dl.match_template returns it."
        )
    shape, threshold = window_shape(size), number("threshold", threshold)
    return stoppable(suppress_overlaps, values.astype(float, copy=False), shape, threshold)
