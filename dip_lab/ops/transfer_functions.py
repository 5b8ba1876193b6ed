"""The gains H(u, v) of the low-pass and notch filters (lesson 11)."""

from typing import Literal

import numpy as np
from numpy.typing import ArrayLike

from ..core.checks import number, one_of
from ..core.pixels import Floats, as_numbers
from ..core.windows import Shape

Kind = Literal["gaussian", "butterworth", "ideal"]
Cutoff = float | tuple[float, float]

ON_THE_RIM = 1 + 1e-12  # (5 / 13)^2 + (12 / 13)^2 is 1 on paper, and a little more in floating point


def cutoff_pair(cutoff: Cutoff) -> tuple[float, float]:
    """Return checked cutoffs (down, across) from one number or from two."""
    if not isinstance(cutoff, tuple | list) and np.ndim(cutoff) == 0:
        cutoff = cutoff, cutoff
    if np.shape(cutoff) != (2,):
        raise ValueError(f"cutoff must be one number or (down, across), but {cutoff!r} was given.")
    down, across = (number("cutoff", value, above=0) for value in np.array(cutoff, object))
    return down, across


def lowpass_gain(ratio_squared: Floats, kind: Kind, order: float) -> Floats:
    """Return H, given (D / D0)^2."""
    if kind == "gaussian":
        return np.exp(-ratio_squared / 2)
    if kind == "butterworth":
        return 1 / (1 + ratio_squared**order)
    return (ratio_squared <= ON_THE_RIM).astype(np.float64)


def lowpass_transfer(
    u: ArrayLike, v: ArrayLike, cutoff: Cutoff, *, kind: Kind = "gaussian", order: float = 2
) -> Floats:
    """Return the gain H(u, v) that ``lowpass`` applies; that of ``highpass`` is 1 - H (lesson 11).

    Parameters
    ----------
    u, v : numbers or arrays
        Signed frequencies in cycles per image, as from ``frequency_grid``.
    cutoff, kind, order
        As in ``lowpass``.

    Examples
    --------
    >>> lowpass_transfer(0, [0, 10, 20], 10, kind="butterworth", order=1)
    array([1. , 0.5, 0.2])
    """
    one_of("kind", kind, Kind)
    (down, across), order = cutoff_pair(cutoff), number("order", order, above=0)
    u, v = as_numbers(u, "u").astype(np.float64), as_numbers(v, "v").astype(np.float64)
    with np.errstate(over="ignore"):  # an infinite ratio gives the right gain, 0
        return lowpass_gain((u / down) ** 2 + (v / across) ** 2, kind, order)


def notch_gain(
    u: Floats, v: Floats, shape: Shape, centers: Floats, radius: float, kind: Kind, order: float
) -> Floats:
    """Multiply together one small high-pass at each center and one at its mirror image."""
    M, N = shape
    H = np.ones((u.size, v.size))
    # The spectrum repeats, so a center has many names, and distances wrap around the edge.
    for u0, v0 in np.unique((np.vstack([centers, -centers]) % shape).round(9), axis=0):
        down, across = (u - u0 + M / 2) % M - M / 2, (v - v0 + N / 2) % N - N / 2
        H *= 1 - lowpass_transfer(down, across, radius, kind=kind, order=order)
    return H
