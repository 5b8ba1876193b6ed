"""dip_lab against the fastest libraries, job by job."""

from argparse import Namespace
from collections.abc import Iterator

import numpy as np

import dip_lab as dl

from .memory import EXPLANATION, both_peaks
from .races import Race, eight_bit_races, sixteen_bit, sixteen_bit_races
from .report import at_least, figure, ms, table

HEADER = ["Work", "Peer", "Ours, ms", "Peer, ms", "Ratio", "Goal", "Ours, MB", "Peer, MB", "Results"]


def rows(race: Race, repeats: int) -> Iterator[list[str]]:
    """Check and time one job, and yield a row for each peer."""
    race.check()
    timings = dl.time_calls(
        {"dip_lab": race.ours, **{peer.library: peer.call for peer in race.peers}}, repeats=repeats
    )
    ours, our_memory = timings["dip_lab"].median, both_peaks(race.ours)
    for peer in race.peers:
        theirs = timings[peer.library].median
        goal = "" if peer.goal is None else at_least(theirs / ours, peer.goal)
        times = [ms(ours), ms(theirs), figure(theirs / ours), goal]
        yield [race.work, peer.library, *times, our_memory, both_peaks(peer.call), peer.agreement.words]


def run(options: Namespace) -> Iterator[str]:
    """Yield the section's blocks of Markdown."""
    camera, fewer = dl.sample("camera"), min(options.repeats, 3)
    yield "## Beside the peers"
    yield (
        f"On the 512 x 512 8-bit `camera` photograph: medians of {options.repeats} warm, interleaved turns. "
        "The ratio is the peer's time over ours. OpenCV has no matching and no exact local equalization."
    )
    yield table(HEADER, (row for race in eight_bit_races(camera) for row in rows(race, options.repeats)))
    yield (
        f"On the same photograph with noise in a second byte, for {len(np.unique(sixteen_bit(camera))):,} "
        f"distinct levels: medians of {fewer} turns. On 16 bits, OpenCV's median stops at size 5 and libvips "
        "has no local equalization."
    )
    yield table(HEADER, (row for race in sixteen_bit_races(camera) for row in rows(race, fewer)))
    yield EXPLANATION
