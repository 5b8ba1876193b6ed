"""The minimum or maximum under a footprint of any shape, from a few whole-array steps (lesson 15)."""

from collections.abc import Iterator

import numpy as np

from ..core.pixels import Image, white
from ..core.strips import STRIP_PIXELS, pieces
from ..core.windows import OUTSIDE, Shape, WindowBorder, gathered, source_indices
from .footprints import Mask


def footprint_runs(footprint: Mask) -> Iterator[tuple[int, int, int]]:
    """Yield (length, row, first column) for each horizontal run of ones, shortest first."""
    rows, changes = np.nonzero(np.diff(footprint, axis=1, prepend=False, append=False))
    rows, starts, lengths = rows[::2], changes[::2], changes[1::2] - changes[::2]
    order = np.argsort(lengths.astype(np.uint16), kind="stable")
    for runs in pieces(len(order), 4096):  # a speckled footprint has millions, too many for one list
        yield from zip(*(values[order[runs]].tolist() for values in (lengths, rows, starts)), strict=True)


def lengthen_runs(table: Image, length: int, wanted: int, pick: np.ufunc) -> Image:
    """From the extreme of the ``length`` pixels that start at each place, get that of ``wanted`` pixels."""
    while length < wanted:
        step = min(length, wanted - length)  # the two runs may overlap, but must leave no gap
        table = pick(table[:, :-step], table[:, step:])
        length += step
    return table


def extreme_under(surround: Image, footprint: Mask, pick: np.ufunc) -> Image:
    """Apply np.minimum or np.maximum under the footprint, at each place where it fits the padded image."""
    height, width = footprint.shape
    if footprint.all():  # a rectangle is a row swept down a column
        across = lengthen_runs(surround, 1, width, pick)
        return lengthen_runs(across.swapaxes(0, 1), 1, height, pick).swapaxes(0, 1)
    M, N = surround.shape[0] - height + 1, surround.shape[1] - width + 1
    table, length, result = surround, 1, None
    for wanted, row, column in footprint_runs(footprint):
        table, length = lengthen_runs(table, length, wanted, pick), wanted
        run = table[row : row + M, column : column + N]
        result = run.copy() if result is None else pick(result, run, out=result)
    assert result is not None  # a checked footprint has at least one run
    return result


def neutral(f: Image, pick: np.ufunc) -> float:
    """Return a value that ``pick`` never prefers."""
    lowest, highest = (-np.inf, np.inf) if f.dtype.kind == "f" else (0, white(f.dtype))
    return highest if pick is np.minimum else lowest


def rows_at_once(f: Image, footprint: Mask) -> int:
    """Return how many padded rows take a small share of the room that the plane does."""
    return max(1, max(4 * STRIP_PIXELS, f.nbytes // 4) // (f.itemsize * (f.shape[1] + footprint.shape[1])))


def sweep(
    f: Image, B: Mask, anchor: Shape, pick: np.ufunc, border: WindowBorder, out: Image, most: int
) -> None:
    """Let each out[x, y] pick among the pixels under B, laid with its anchor on f(x, y).

    The anchor may lie anywhere. Only ``most`` rows of the result and of B are taken at a time, so the padded
    image never exists as a whole.
    """
    fill = 0 if border == "constant" else neutral(f, pick)
    for few in pieces(len(B), most):
        if not B[few].any():
            continue
        s, t = np.flatnonzero(B[few].any(axis=1)) + few.start, np.flatnonzero(B[few].any(axis=0))
        piece = B[s[0] : s[-1] + 1, t[0] : t[-1] + 1]
        columns = source_indices(f.shape[1], piece.shape[1], border, anchor[1] - t[0], slice(0, out.shape[1]))
        for own in pieces(len(out), most):
            rows = source_indices(len(f), len(piece), border, anchor[0] - s[0], own)
            if border != "shrink" or (rows != OUTSIDE).any():
                pick(out[own], extreme_under(gathered(f, rows, columns, fill), piece, pick), out=out[own])
