"""The weighted sum under a kernel."""

from ...core.compiled import kernel
from ...core.pixels import Array


@kernel
def weighted_sums(surround: Array, weights: Array, out: Array, top: int, end: int) -> None:
    """Add w(s, t) f(x + s, y + t) to out, a whole row per weight. ``surround`` is the padded f."""
    for x in range(top, end):
        row = out[x]
        for s in range(weights.shape[0]):
            for t in range(weights.shape[1]):
                weight, shifted = weights[s, t], surround[x + s, t:]
                if weight != 0:
                    for y in range(len(row)):
                        row[y] += weight * shifted[y]
