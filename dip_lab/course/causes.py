"""Work out from two arrays why they differ. Each finder returns a sentence, or None if it is not sure."""

import itertools
import math
from dataclasses import dataclass, replace

import numpy as np

from ..core.pixels import Array

Findings = dict[str, str]

LONGEST_SHIFT = 4
CHANCE = 1e-3  # a pattern less likely than this is taken as no accident


@dataclass(frozen=True)
class Pair:
    """A result and what was expected, as floats: no value has been clipped, scaled or rounded."""

    result: Array
    expected: Array
    tolerance: float

    def differ(self, one: Array, other: Array) -> Array:
        return np.abs(one - other) > self.tolerance

    def agree(self, one: Array, other: Array) -> bool:
        return one.shape == other.shape and not self.differ(one, other).any()

    @property
    def wrong(self) -> Array:
        return self.differ(self.result, self.expected)


def _whole(values: Array) -> bool:
    return bool(np.abs(values - np.round(values)).max() < 1e-4)


def _one_level(pair: Pair) -> float:
    """Return the step that either array was rounded to, or 0. Masks of two values have no such step."""
    both = pair.result, pair.expected
    if max(np.abs(values).max() for values in both) > 1 + pair.tolerance:
        return 1.0 if any(map(_whole, both)) else 0.0
    return 1 / 255 if any(_whole(255 * values) and not _whole(values) for values in both) else 0.0


def _scaled(pair: Pair) -> str | None:
    for factor, small_top, large_top in (255, 1, 255), (65535, 1, 65535), (257, 255, 65535):
        slack = 257 if factor == 257 else 1 + 1e-6 * factor
        for small, large in (pair.result, pair.expected), (pair.expected, pair.result):
            if np.abs(large).max() > 2 * slack and np.abs(small * factor - large).max() <= slack:
                if small is pair.result:
                    return f"The scale is 0..{small_top}, not 0..{large_top}: multiply by {factor}."
                return f"The scale is 0..{large_top}, not 0..{small_top}: divide by {factor}."
    return None


def _transposed(pair: Pair) -> str | None:
    if pair.result.ndim >= 2 and pair.agree(pair.result.swapaxes(0, 1), pair.expected):
        return "Rows and columns are swapped: the first index is the row, the second the column."
    return None


def _inverted(pair: Pair) -> str | None:
    if np.ptp(pair.expected) <= 2 * pair.tolerance:
        return None
    total = pair.result + pair.expected
    white = round(float(np.median(total)))
    if white < 0 or white & (white + 1) or not pair.agree(total, np.full_like(total, white)):
        return None  # white is 2^bits - 1
    if white == 0:
        return "Every value has the opposite sign: check the order of a subtraction, or the kernel's sign."
    return f"This is the negative, {white} minus the expected value: check a comparison or a subtraction."


def _channel_order(pair: Pair) -> str | None:
    if pair.result.shape[2:] == (3,):
        for order in (2, 1, 0), (0, 2, 1), (1, 0, 2), (1, 2, 0), (2, 0, 1):
            if pair.agree(pair.result, pair.expected[..., order]):
                name = "".join("RGB"[channel] for channel in order)
                hint = (
                    "OpenCV uses that order; image[..., ::-1] turns it" if name == "BGR" else "restack them"
                )
                return f"The channels are in the order {name}, not RGB: {hint}."
    return None


def _overlap(offset: int, length: int, margin: int) -> slice:
    return slice(max(offset, 0) + margin, length + min(offset, 0) - margin)


def _shifted(pair: Pair) -> str | None:
    result, expected = np.atleast_2d(pair.result, pair.expected)
    rows, columns = result.shape[:2]
    margin = 8 if min(rows, columns) >= 64 else 0  # a misplaced window also sees other padding
    reach = [min(LONGEST_SHIFT, length // 3) for length in (rows, columns)]
    offsets = itertools.product(*(range(-most, most + 1) for most in reach))
    for down, across in sorted(offsets, key=lambda offset: math.hypot(*offset))[1:]:
        here = _overlap(down, rows, margin), _overlap(across, columns, margin)
        moved = expected[_overlap(-down, rows, margin), _overlap(-across, columns, margin)]
        if not (pair.agree(result[here][::8, ::8], moved[::8, ::8]) and pair.agree(result[here], moved)):
            continue
        # A flat area matches itself anywhere, and so, by luck, do a few pixels of a mask.
        counts = np.unique(moved, return_counts=True)[1]
        bits = -(counts * np.log2(counts / moved.size)).sum()
        if bits >= 6 + (len(counts) == 2) * 3 and not pair.agree(result[here], expected[here]):
            steps = (down, "down", "up"), (across, "right", "left")
            where = " and ".join(f"{abs(n)} {ahead if n > 0 else back}" for n, ahead, back in steps if n)
            return f"The values are right but moved {where}: check the indices, and the window's anchor."
    return None


def _overflowed(pair: Pair) -> str | None:
    wrong = pair.wrong
    got, wanted = pair.result[wrong], pair.expected[wrong]
    for white in 255, 65535, 1:
        if pair.expected.max() > white / 2 and pair.agree(pair.result.clip(0, white), pair.expected):
            return f"Values run beyond 0..{white}, from {got.min():g} to {got.max():g}: clip them."
    for white in 255, 65535:
        if not _whole(pair.result) or pair.result.min() < 0 or pair.result.max() > white:
            continue
        half, advice = (white + 1) // 2, "work in int or float, and clip before you convert"
        if pair.agree(got, wanted % (white + 1)) or (not wrong.all() and pair.agree(got + half, wanted)):
            return f"Values beyond 0..{white} wrapped around: {advice}."
        saturated = np.isin(pair.expected, (0, white))
        if saturated.all() or not saturated[wrong].all() or np.abs(got - wanted).max() < half:
            continue
        # A wrap leaves a cliff between wrong pixels and their right neighbors; a removed speck does not.
        cliffs = np.abs(np.diff(pair.result, axis=0))[np.diff(wrong, axis=0)]
        if len(cliffs) < 20 or np.median(cliffs) > white / 8:
            worst = np.abs(got - wanted).argmax()
            return f"Values wrapped around, so that {wanted[worst]:g} became {got[worst]:g}: {advice}."
    return None


def _border(pair: Pair, *, beyond_chance: bool) -> str | None:
    if pair.result.ndim < 2:
        return None
    wrong = pair.wrong.reshape(*pair.result.shape[:2], -1).max(axis=2)
    (rows, columns), (x, y) = wrong.shape, np.nonzero(wrong)
    depth = np.minimum(np.minimum(x, rows - 1 - x), np.minimum(y, columns - 1 - y))
    width = int(depth.max()) + 1
    inside = max(rows - 2 * width, 0) * max(columns - 2 * width, 0) / wrong.size
    if inside < 0.04 or len(x) < 4 or (np.ptp(x) < rows / 2 and np.ptp(y) < columns / 2):
        return None
    middle = slice(width, -width)
    sides = wrong[:width, middle], wrong[-width:, middle], wrong[middle, :width], wrong[middle, -width:]
    if width > 2 and (sum(side.any() for side in sides) < 2 or np.mean(depth == 0) < 1 / width):
        return None  # wrong padding shows on several sides, and most of all in the outermost pixels
    if beyond_chance:
        sure = (1 - inside) ** len(x) < CHANCE
    else:  # a small table: much of its rim is wrong, and its middle is not right by luck
        turned = pair.agree(np.sort(pair.result, axis=None), np.sort(pair.expected, axis=None))
        sure = len(x) >= (1 - inside) * wrong.size / 2 and len(np.unique(pair.expected)) > 2 and not turned
    rim = "pixel differs" if width == 1 else f"{width} pixels differ"
    return f"Only the outer {rim}: check the padding." if sure else None


def _rounded(pair: Pair, level: float) -> str | None:
    errors = pair.result - pair.expected
    if np.abs(errors).max() > level + pair.tolerance or np.ptp(errors) <= pair.tolerance:
        return None  # the same error everywhere is an offset
    if not _whole(pair.result / level):
        return "The values are not rounded: round them to whole levels."
    if not _whole(pair.expected / level):
        return "The values were rounded to whole levels, but the fractions are expected."
    if errors.max() <= pair.tolerance:
        all_even = not (np.round(pair.result[pair.wrong] / level) % 2).any()
        culprits = "astype and // cut fractions off" + all_even * ", and np.round sends halves to even levels"
        return f"Some values are one level too low: {culprits}. Round with np.floor(x + 0.5)."
    if errors.min() >= -pair.tolerance:
        return "Some values are one level too high: check the rounding rule."
    return "Values are off by one level at most: check the rounding rule, and round only once, at the end."


def _rearranged(pair: Pair) -> Findings:
    finders = {"transposed": _transposed, "inverted": _inverted, "channel_order": _channel_order}
    finders |= {"shift": _shifted}
    return {cause: sentence for cause, finder in finders.items() if (sentence := finder(pair))}


def _first(**findings: str | None) -> Findings:
    return next(({cause: sentence} for cause, sentence in findings.items() if sentence), {})


def _shape(pair: Pair) -> str:
    got, wanted = pair.result.shape, pair.expected.shape
    hint = "check the slices and the loops"
    if {len(got), len(wanted)} == {2, 3} and got[:2] == wanted[:2]:
        hint = "one has color channels and the other has none"
    elif len(got) == 3 and got[1:] + got[:1] == wanted:
        hint = "the channels belong on the last axis"
    elif len(got) == len(wanted) >= 2 and got[2:] == wanted[2:]:
        if got[0] < wanted[0] and got[0] - wanted[0] == got[1] - wanted[1]:
            hint = (
                f"rows and columns are {wanted[0] - got[0]} short. Pad first, and check where the loops end"
            )
        elif got[0] - wanted[0] == got[1] - wanted[1]:
            hint = f"rows and columns are {got[0] - wanted[0]} too many. Is the padding still on?"
    return f"The shape is {got}, not {wanted}: {hint}" + ("" if hint.endswith("?") else ".")


def find_causes(pair: Pair) -> Findings:
    """Return a sentence for each cause of a difference; nothing if no cause fits, or if rivals do."""
    if pair.result.shape != pair.expected.shape:
        return _first(transposed=_transposed(pair), shape=_shape(pair))
    if not pair.result.ndim:
        return _first(range=_scaled(pair))
    level = _one_level(pair)
    rounding = _rounded(pair, level) if level else None
    if found := _rearranged(pair) | _first(range=_scaled(pair)):
        return found if len(found) == 1 and not rounding else {}
    if found := _first(
        border=_border(pair, beyond_chance=True), overflow=_overflowed(pair), rounding=rounding
    ):
        return found
    # Two faults at once: look again, blind to differences of one level.
    loose = replace(pair, tolerance=level + pair.tolerance)
    if level and np.abs(pair.result - pair.expected).max() > 8 * level:
        found = _first(border=_border(loose, beyond_chance=True), overflow=_overflowed(loose))
        if pair.result.size >= 64:
            found = _rearranged(loose) or found
        if len(found) == 1:
            return found | {"rounding": "Apart from that, some values are off by one level."}
    return _first(border=_border(pair, beyond_chance=False))
