"""How the instant checks treat answers that no sheet has foreseen."""

import sys

import numpy as np
import pytest

import dip_lab as dl
from dip_lab.course import checking, marking
from dip_lab.course.checking import assess
from dip_lab.course.exercises import Function
from dip_lab.course.outcomes import call
from dip_lab.course.records import digests


def plateau(image, limit):
    return dl.equalization_table(np.minimum(dl.histogram(image), limit)).astype(np.uint8)[image]


def forgets_to_return(image, limit):
    plateau(image, limit)


def divides_by_zero(image, limit):
    return limit // 0


def in_place(image, limit):
    image[:] = plateau(image, limit)
    return image


def exits(image, limit):
    raise SystemExit


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (forgets_to_return, "returned None"),
        (
            divides_by_zero,
            f"line {divides_by_zero.__code__.co_firstlineno + 1} of its cell, `return limit // 0`",
        ),
        (in_place, "changed its input"),
        (exits, "SystemExit"),
        (lambda image: image, "keep the `def` line"),
        (lambda image, limit: "done", "returned a str"),
        (lambda image, limit: plateau(image, limit).astype(float), "type is float64, not uint8"),
        (lambda image, limit: plateau(image, limit) / 255, "multiply by 255"),
        (lambda image, limit: plateau(image, limit).T, "Rows and columns are swapped"),
        (lambda image, limit: dl.equalize(image, rounding="floor"), "plain equalization"),
        (np.zeros((3, 3)), "must be a function"),
    ],
)
def test_faults_are_named(answer, message):
    verdict = assess("03.4", answer)
    assert verdict.state == "not yet right"
    assert message in verdict.message


def test_every_kind_of_stub_is_not_attempted():
    def passes(image, limit):
        pass

    def raises(image, limit):
        raise NotImplementedError

    answers = ("03.4", passes), ("03.4", raises), ("03.4", ...), ("03.1", ...), ("03.1", None)
    assert {assess(*answer).state for answer in answers} == {"not attempted"}


def test_an_interrupt_stops_the_check():
    def interrupted(image, limit):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        assess("03.4", interrupted)


def test_a_warning_does_not_reach_standard_error(capsys):
    def warns(image, limit):
        print("careful", file=sys.stderr)
        return plateau(image, limit)

    dl.check("03.4", warns)
    printed = capsys.readouterr()
    assert "03.4: correct." in printed.out and "careful" in printed.out and not printed.err


def test_the_notebook_shows_small_inputs_and_a_picture_and_escapes_text():
    def raises(image, limit):
        raise ValueError("<b>")

    html = assess("03.4", lambda image, limit: image)._repr_html_()
    assert "limit = 3" in html and "<img" in html
    assert "&lt;b&gt;" in assess("03.4", raises)._repr_html_()


def test_by_hand_points_to_the_first_wrong_number():
    table = dl.equalization_table([0, 5, 14, 14, 8, 5, 0, 4])
    assert "whole numbers" in assess("03.1", table + 0.2).message
    table[[2, 5]] = 0
    assert "2 of 8. The first is `table_by_hand[2]`" in assess("03.1", table).message
    assert np.array_equal(digests("x", np.array([1 / 3, -0.001]), 2), digests("x", np.array([0.33, 0]), 2))


def test_tuples_and_streams():
    def stream():
        counts = np.zeros(1)
        for _ in range(3):
            counts += 1
            yield counts

    assert call(stream, ()).parts[0].tolist() == [[1], [2], [3]]
    assert call(lambda: [4, 5], (), 2).parts == call(lambda: (4, 5), ()).parts == (4, 5)
    assert "Return 2 values" in call(lambda: 4, (), 2).sentence


def test_a_judge_accepts_any_right_result(monkeypatch):
    def judge(result, number):
        return None if float(result) > number else "small"

    exercise = Function("larger", lambda: {"five": (5,)}, {"small": "Too small."}, judge=judge)
    for module in checking, marking:
        monkeypatch.setattr(module, "find_exercise", lambda exercise_id: exercise)
    marking.require("x.1", lambda number: 2 * number, [(9,)])
    assert assess("x.1", lambda number: 1).message == "On five: Too small."
    assert "not of the kind" in assess("x.1", lambda number: [8, 9]).message
    with pytest.raises(AssertionError, match="hidden case 1"):
        marking.require("x.1", lambda number: 6, [(9,)])


@pytest.mark.parametrize("exercise_id", [3.2, "03", "99.1", "03.9"])
def test_an_unknown_exercise_is_refused(exercise_id):
    with pytest.raises(ValueError, match="03"):
        dl.check(exercise_id, 0)
