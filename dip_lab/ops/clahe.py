"""Contrast-limited adaptive histogram equalization (lesson 05)."""

from collections.abc import Iterator

import numpy as np
from numpy.typing import ArrayLike, DTypeLike

from ..core.checks import number, pair
from ..core.levels import Counts, distinct_levels, histogram_input
from ..core.pixels import Array, Floats, Image, convert, per_channel, to_pixels, white
from ..core.rounding import SLACK
from ..core.stopping import stoppable
from ..core.strips import STRIP_PIXELS, pieces
from ..core.strips import tiles as parts_of
from ..core.windows import Shape, Size

MAX_TILES = 256  # on a side
DIM_INTEGERS, DIM_FLOATS = 1 / 3, 1 / 12  # of the range: a little over what 14 and 12 bits use of 16


def tile_histograms(band: Image, width: int) -> Counts:
    """Return a histogram for each tile of one row of tiles."""
    counts = np.zeros(256 * (band.shape[1] // width), np.int64)
    for down, across in parts_of(*band.shape):
        first_bin = 256 * (np.arange(across.start, across.stop) // width)  # each tile has its own 256 bins
        counts += np.bincount((band[down, across] + first_bin).ravel(), minlength=len(counts))
    return counts.reshape(-1, 256)


def shared_out(cut: Counts) -> Counts:
    """Share whole pixels among 256 bins. As in OpenCV, those left over go to evenly spaced bins."""
    each, left_over = np.divmod(cut, 256)
    turn, offset = np.divmod(np.arange(256), 256 // np.maximum(left_over, 1))
    return np.asarray(each + ((offset == 0) & (turn < left_over)))


def clipped_cdfs(counts: Counts, clip_limit: float) -> Floats:
    """Cut each bin at clip_limit times the mean bin, share what was cut among all bins, and accumulate."""
    n = counts.sum(axis=-1, keepdims=True)
    tallest = np.maximum(np.floor(clip_limit * n / 256), 1)  # in whole pixels, and at least one
    kept = np.minimum(counts, tallest.astype(int))
    cut = n - kept.sum(axis=-1, keepdims=True)
    return np.cumsum(kept + shared_out(cut), axis=-1) / n


def spread_if_dim(image: Image) -> tuple[Array, Floats | None]:
    """Return a dim picture as indices into its levels, stretched to 0..1; any other as it is, and None.

    A few of the 256 bins would hold all of it. Wide gaps between its levels are narrowed first, or else one
    hot pixel would keep it dim.
    """
    dim = white(image.dtype) * (DIM_FLOATS if image.dtype.kind == "f" else DIM_INTEGERS)
    low, high = np.percentile(image.ravel()[:: 1 + image.size // 100_000], [25, 75])
    if image.dtype.kind == "f" and high - low > dim:  # spare most pictures the sort
        return image, None
    values, pixels = distinct_levels(image)
    if len(values) <= 2 * len(np.unique(convert(values[None], np.uint8))):  # the bins tell its levels apart
        return image, None
    bulk = min(high - low or np.inf, np.ptp(np.percentile(values, [25, 75])))
    places = np.zeros(len(values))  # worked on in place, since every pixel may have a level of its own
    gaps = np.subtract(values[1:], values[:-1], dtype=np.float64, out=places[1:])
    np.cumsum(np.minimum(gaps, max(bulk / 8, np.median(gaps)), out=gaps), out=gaps)
    return (pixels, places / places[-1]) if places[-1] <= dim else (image, None)


def tables_in_bands(
    pixels: Image, tiles: Shape, tile: Shape, clip_limit: float
) -> Iterator[tuple[slice, int, Floats]]:
    """Yield the rows of a few tiles, with the tables of those and their neighbors, and where these begin."""
    (M, N), (down, across), (height, width) = pixels.shape, tiles, tile
    filled = np.pad(pixels, [(0, down * height - M), (0, across * width - N)], "reflect")  # the last tiles
    for own in pieces(-(-M // height), STRIP_PIXELS // 2 // (256 * across)):
        near = range(max(own.start - 1, 0), min(own.stop + 1, down))
        counts = np.array([tile_histograms(filled[i * height :][:height], width) for i in near])
        yield slice(own.start * height, own.stop * height), near[0] * height, clipped_cdfs(counts, clip_limit)


def clahe_plane(
    plane: Array, tiles: Shape, clip_limit: float, spread: Floats | None, dtype: DTypeLike
) -> Image:
    """Build one clipped table per tile, then blend between tiles. ``spread`` is from ``spread_if_dim``."""
    from ..core.compiled import run_in_bands
    from .kernels.clahe import blend_tables

    (M, N), out = plane.shape, np.empty(plane.shape, dtype)
    tile = -(-M // tiles[0]), -(-N // tiles[1])
    if spread is not None:
        pixels = convert(spread[None], np.uint8)[0][plane]
    else:
        pixels = plane if plane.dtype == np.uint8 else convert(plane, np.uint8)

    def blend(levels: Array, tables: Floats, start: int, out: Array) -> Array:
        run_in_bands(blend_tables, len(out), levels.astype(np.uint8, order="C"), tables, *tile, start, out)
        return out

    for rows, top, cdfs in tables_in_bands(pixels, tiles, tile, clip_limit):
        tables = white(dtype) * cdfs
        if out.dtype == np.uint8:  # storing a byte drops the fraction, so tables raised by a half round
            blend(pixels[rows], tables + (0.5 + SLACK), rows.start - top, out[rows])
            continue
        for few in pieces(len(out[rows]), STRIP_PIXELS // N):
            strip, start = plane[rows][few], rows.start + few.start - top
            position = 255 * (convert(strip, float) if spread is None else spread[strip])
            below, above = (  # a finer pixel lies between two entries of a table
                blend(whole(position), tables, start, np.empty(strip.shape)) for whole in (np.floor, np.ceil)
            )
            out[rows][few] = to_pixels(below + position % 1 * (above - below), dtype)
    return out


def clahe(image: ArrayLike, *, tiles: Size = (8, 8), clip_limit: float = 2.0) -> Image:
    """Equalize tile by tile with a cap on the gain, and blend between the tiles (lesson 05).

    Parameters
    ----------
    image : array
        Gray or RGB. Every type is counted in 256 bins, so one ``clip_limit`` means the same for all;
        16-bit and float pixels keep their precision by interpolating between bins. If they are
        dim, such as 12 bits stored in 16, the bins cover the levels in use, and the result the whole range.
    tiles : int or (rows, columns)
        How many tiles, up to 256 on a side and at most one per pixel (more are ignored).
    clip_limit : float
        The tallest bin allowed, in multiples of the mean bin. From 256 up, nothing is cut.
        Bins hold whole pixels, so on tiles of n pixels the gain stays below clip_limit + 1 + 510 / n.

    Examples
    --------
    >>> clahe([[50, 50, 51, 52]], tiles=1, clip_limit=256)
    array([[128, 128, 191, 255]], dtype=uint8)
    """
    image = histogram_input(image)
    down, across = pair("tiles", tiles, 1, MAX_TILES)
    limit = 256.0 if clip_limit == np.inf else number("clip_limit", clip_limit, above=0)
    grid = min(down, image.shape[0]), min(across, image.shape[1])
    pixels, spread = (image, None) if image.itemsize == 1 else stoppable(spread_if_dim, image)
    return per_channel(clahe_plane, pixels, grid, limit, spread, image.dtype)
