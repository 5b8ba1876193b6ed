"""Checks of sheet 07, median filtering."""

import numpy as np
from numpy.typing import ArrayLike

from ..exercises import ByHand, Cases, Exercise, Function, patch, random_levels


def risks() -> Cases:
    return {
        "10% salt and 10% pepper": (0.1, 0.1, 0.01),
        "much salt and a little pepper": (0.3, 0.05, 0.001),
        "pepper alone": (0.0, 0.2, 0.01),
        "so little noise that no filter is needed": (0.001, 0.002, 0.01),
    }


def weightings() -> Cases:
    table = np.array([[10, 90, 20, 30], [15, 95, 255, 35], [0, 85, 25, 40]], np.uint8)
    return {
        "a small table": (table, np.array([[1, 1, 1], [1, 3, 1], [1, 1, 1]])),
        "a photograph with a cross of weights": (
            patch("camera", 150, 250, 20, 30),
            np.array([[0, 1, 0], [1, 1, 1], [0, 1, 0]]),
        ),
        "lopsided weights, 3 x 5": (
            random_levels(7, (6, 9)),
            np.array([[3, 2, 0, 0, 0], [1, 1, 2, 0, 1], [0, 0, 1, 0, 0]]),
        ),
    }


def wire_counts() -> Cases:
    return {f"{n} wires": (n,) for n in (5, 7, 9)}


def judge_network(result: ArrayLike, n: int) -> str | None:
    """Try the swaps on every input of 0s and 1s, which is a proof by the zero-one principle."""
    swaps = np.asarray(result)
    if swaps.ndim != 2 or swaps.shape[1] != 2 or not np.isin(swaps, np.arange(n)).all():
        return "not_wires"
    wires = list(np.indices((2,) * n).reshape(n, -1))
    majority = np.sum(wires, axis=0) > n // 2
    for a, b in swaps.astype(int):
        wires[a], wires[b] = wires[a] & wires[b], wires[a] | wires[b]
    holds_median = [np.array_equal(wire, majority) for wire in wires]
    if not holds_median[n // 2]:
        return "other_wire" if any(holds_median) else "not_the_median"
    return "too_many" if len(swaps) >= n * (n - 1) // 2 else None


EXERCISES: dict[str, Exercise] = {
    "07.1": ByHand(
        "rows_by_hand",
        mistakes={
            "assumed_linear": "Your third row is the sum of the first two. The median is not linear: add the "
            "inputs first, then filter.",
            "in_place": "You used values that you had already filtered. Every window reads the input.",
            "zero_border": 'You padded with zeros. The border "edge" repeats the first and the last value.',
            "mean": "These are the means of the windows. Sort each window and take its middle value.",
        },
    ),
    "07.2": Function(
        "smallest_window",
        risks,
        mistakes={
            "doubled": "You doubled the chance that salt wins. Here pepper has a chance of its own.",
            "lumped": "You let salt and pepper form a majority together. They sort to opposite ends.",
            "evened_out": "You used half the total density for both kinds. They are not equally likely here.",
            "half_is_enough": "Your sum starts at n // 2, which is one short of a majority.",
            "n_is_k": "You took the window to hold k pixels. It holds k times k.",
            "starts_at_3": "The search skipped k = 1, which is good enough when there is little noise.",
        },
    ),
    "07.3": Function(
        "weighted_median",
        weightings,
        mistakes={
            "multiplied": "You multiplied the values by the weights, as a linear filter would. A weight says "
            "how many times its value stands in the line.",
            "once_each": "Every nonzero weight counted once. A weight of 3 is three votes.",
            "weighted_mean": "This is the weighted mean, which is linear and smears the specks.",
            "in_place": "Later windows read pixels that were already filtered. Write into a separate array.",
            "flipped": "The weights were turned half a circle, as in convolution. Lay them on as they are.",
            "zero_border": 'The frame is too dark: you padded with zeros. The task asks for "reflect".',
        },
    ),
    "07.4": Function(
        "median_swaps",
        wire_counts,
        mistakes={
            "not_wires": "Return a list of pairs (a, b), in which a and b are wires from 0 to n - 1.",
            "not_the_median": "No wire ends up with the median for every input. Count your "
            "passes: how many values have reached their final place?",
            "other_wire": "You find the median, but leave it on another wire than n // 2.",
            "too_many": "The median is right, but this takes as many swaps as a full bubble sort, or more. "
            "Which of them only put values in order that nobody reads?",
        },
        judge=judge_network,
    ),
}
