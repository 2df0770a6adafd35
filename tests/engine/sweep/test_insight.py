"""The numbers that explain a finding, against closed forms."""

import math

import numpy as np
import pytest
from scipy.stats import binomtest

from shall._engine.problem import Options
from tests.engine.sweep.cases import TURN, between, both_ways, check

BOX = (between("a", 1, 2), between("b", -1, 1), between("c", 0, 4))


@both_ways
def test_influences_are_each_terms_share_of_a_stack(way):
    finding = check(way(lambda a, b, c: 2 * a - 3 * b + 0 * c), *BOX, at_most=9)
    assert [name for name, _ in finding.influences] == ["b", "a", "c"]
    assert dict(finding.influences) == pytest.approx({"a": 0.25, "b": 0.75, "c": 0})


@both_ways
def test_influences_are_those_on_the_measure_not_on_the_curve(way):
    function = way(lambda t, a, b: a * np.sin(t) + 50 * b)
    finding = check(function, *BOX[:2], over=(TURN,), measure="span", at_most=9)
    assert dict(finding.influences) == pytest.approx({"a": 1, "b": 0}, abs=1e-3)


@both_ways
def test_an_option_has_an_influence(way):
    finding = check(way(lambda a, n: a + n), BOX[0], Options("n", (2, 1, 4)), at_most=9)
    assert dict(finding.influences) == pytest.approx({"a": 0.25, "n": 0.75})


@both_ways
def test_a_constant_has_no_influences(way):
    assert check(way(lambda a: 0 * a + 3), BOX[0], at_most=9).influences == ()


@both_ways
@pytest.mark.parametrize("measure", ["each", "peak"])
def test_the_curve_is_the_signed_output_and_its_band_holds_the_worst_unit(measure, way):
    function = way(lambda t, a: a * np.sin(t))
    curve = check(function, BOX[0], over=(TURN,), measure=measure, at_most=9).curve
    sine = np.sin(curve.positions)
    assert (curve.name, curve.positions[0], curve.positions[-1]) == ("t", 0, 2 * math.pi)
    assert curve.nominal == pytest.approx(1.5 * sine)
    assert max(curve.high) == pytest.approx(2)
    assert (np.minimum(sine, 2 * sine) <= np.add(curve.low, 1e-12)).all()
    assert (np.maximum(sine, 2 * sine) >= np.subtract(curve.high, 1e-12)).all()


def test_a_long_array_is_drawn_with_its_spike():
    def trace(a):
        samples = np.zeros(10_000)
        samples[4_321] = float(a)
        return samples

    curve = check(trace, BOX[0], measure="max", at_most=9, evaluations=100).curve
    assert len(curve.positions) < 400
    assert curve.positions[np.argmax(curve.nominal)] == 4_321
    assert (max(curve.nominal), max(curve.high)) == (1.5, 2)


@both_ways
@pytest.mark.parametrize(
    ("function", "settings", "share"),
    [
        (lambda a, b: a + b / 2, {"at_most": 2}, 1 / 8),
        (lambda a, b: a + b / 2, {"at_least": 1, "at_most": 2}, 1 / 4),
        (lambda t, a, b: a * np.sin(t), {"over": (TURN,), "at_most": 1.7}, 0.3),
        (lambda t, a, b: a * np.sin(t), {"over": (TURN,), "measure": "span", "at_least": 2.4}, 0.2),
    ],
)
def test_the_failing_share_is_that_of_the_boxs_volume(function, settings, share, way):
    found = check(way(function), *BOX[:2], evaluations=30_000, **settings).failing_share
    assert binomtest(found.failed, found.tried, share).pvalue > 1e-3
    wilson = binomtest(found.failed, found.tried).proportion_ci(method="wilson")
    assert found.interval == pytest.approx(tuple(wilson))


def test_insight_can_be_left_out():
    finding = check(lambda t, a: a * np.sin(t), BOX[0], over=(TURN,), at_most=1, insight=False)
    assert (finding.curve, finding.influences, finding.failing_share) == (None, (), None)
