"""The benchmarks compare like with like, and notice when they do not. Nothing here is timed."""

import dataclasses

import matplotlib.pyplot as plt
import numpy as np
import pytest

import dip_lab as dl
from benchmarks import baseline, panels, report
from benchmarks.races import eight_bit_races, sixteen_bit, sixteen_bit_races
from tools.lessons import lesson_paths, panels_of

PHOTO = dl.sample("camera")[::2, ::2].copy()
RACES = [*eight_bit_races(PHOTO), *sixteen_bit_races(PHOTO[:160, :160])]


@pytest.mark.parametrize("race", RACES, ids=lambda race: race.work)
def test_every_peer_agrees_and_a_wrong_result_is_refused(race):
    race.check()
    upside_down = race.ours()[::-1]
    for peer in race.peers:
        with pytest.raises(AssertionError, match=f"{peer.library} and dip_lab disagree"):
            dataclasses.replace(race, ours=lambda: upside_down, peers=[peer]).check()


def test_the_16_bit_image_uses_its_levels():
    assert len(np.unique(sixteen_bit(PHOTO))) > 10_000


def test_the_baseline_draws_the_pictures_of_lesson_03():
    [panel] = panels_of(*lesson_paths("03"))
    panel.controls["contrast"].value, panel.controls["exposure"].value = 1.5, 40
    figure = baseline.draw(40, 1.5)
    plt.close(figure)
    np.testing.assert_array_equal(figure.axes[1].images[0].get_array(), panel.result)


def test_the_slowest_move_counts_a_remembered_stage(monkeypatch):
    spent = []
    monkeypatch.setattr(panels, "perf_counter", lambda: sum(spent))
    stage = dl.remember(lambda size: spent.append(10 * size))

    def function(image, size=2, mode="cheap", gain=1):
        stage(size)
        spent.append(gain if mode == "cheap" else 7 - gain)
        return image

    panel = dl.live(function, [[0, 9]], size=(1, 5), mode=["cheap", "dear"], gain=(0, 2))
    assert panels.slowest_move(panel, 3) == ("size=5, mode=dear, gain=0", "size", 57)


def test_goals_are_judged_before_rounding():
    assert [report.at_least(value, 3) for value in (2.999, 3)] == ["≥ 3: **missed**", "≥ 3: met"]
    assert [report.at_most(value, 2) for value in (2, 2.001)] == ["≤ 2: met", "≤ 2: **missed**"]
