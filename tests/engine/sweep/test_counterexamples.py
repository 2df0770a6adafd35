"""A counterexample is true, and moves as few parameters as little as it can."""

import math

import numpy as np
import pytest
from scipy.optimize import minimize_scalar

from shall._engine.problem import Limits, Options
from tests.engine.sweep import cutter
from tests.engine.sweep.cases import TURN, between, both_ways, check, findings, moved

BOX = tuple(between(name, -1, 1) for name in "abcd")


def stack(a, b, c, d):
    return 100 + 8 * a - 4 * b + 2 * c + d


@both_ways
@pytest.mark.parametrize(
    ("limit", "names"), [(99, ""), (105, "a"), (110.5, "ab"), (113, "abc"), (114.5, "abcd")]
)
def test_the_fewest_parameters_leave_nominal(limit, names, way):
    finding = check(way(stack), *BOX, at_most=limit)
    assert moved(finding.counterexample, *BOX).keys() == set(names)
    assert stack(**finding.counterexample.point) == finding.counterexample.value > limit
    assert finding.highest.value == 115


@both_ways
def test_a_parameter_moves_a_round_step_beyond_where_the_limit_breaks(way):
    # The limit breaks at -5/8, and a step is a twentieth of the tolerance.
    assert moved(check(way(stack), *BOX, at_least=95).counterexample, *BOX) == {"a": -0.65}


@both_ways
def test_nominal_is_the_counterexample_though_the_other_limit_is_missed_by_more(way):
    finding = check(way(lambda a: np.exp(5 * a)), BOX[0], at_least=2, at_most=10)
    assert finding.counterexample.point == {"a": 0}


@both_ways
def test_an_option_stays_at_its_first_value_where_it_can(way):
    box = (Options("teeth", (13, 14, 15)), BOX[0])
    function = way(lambda teeth, a: teeth + 3 * a)
    alone, both = findings(function, [Limits(high=15.5), Limits(high=17.5)], *box)
    assert moved(alone.counterexample, *box).keys() == {"a"}
    assert both.counterexample.point["teeth"] == 15


@both_ways
def test_parameters_that_fail_only_together_both_move(way):
    finding = check(way(lambda a, b, c, d: b * d + 0.01 * a), *BOX, at_most=0.5)
    assert moved(finding.counterexample, *BOX).keys() == {"b", "d"}


@both_ways
def test_a_unit_that_never_reaches_a_limit_is_shown_at_its_own_peak(way):
    function = way(lambda t, a, b, c, d: (2 + a) * np.sin(t + c) + b / 10)
    example = check(function, *BOX, over=(TURN,), measure="max", at_least=1.52).counterexample
    assert moved(example, *BOX) == {"a": -0.5}
    assert example.value == pytest.approx(1.5)
    assert example.point["t"] == pytest.approx(math.pi / 2, abs=1e-5)


@both_ways
def test_under_each_a_range_of_over_moves_like_a_parameter(way):
    function = way(lambda load, a: 10 - load / 10 + a / 100)
    limits, over = [Limits(low=9.5), Limits(low=9.05)], (between("load", 0, 12),)
    at_middle, beyond = findings(function, limits, BOX[0], over=over)
    assert at_middle.counterexample.point == {"a": 0, "load": 6}
    assert beyond.counterexample.point == {"a": 0, "load": 9.6}


@both_ways
def test_a_head_that_fails_as_drawn_is_shown_at_the_angle_of_its_peak(way):
    drawn = {part.name: part.nominal for part in cutter.PARTS}
    angles = np.linspace(0, 2 * math.pi, 721)
    near = angles[np.abs(cutter.force(angles, **drawn)).argmax()]
    top = minimize_scalar(lambda t: -abs(cutter.force(t, **drawn)), (near - 0.01, near + 0.01))
    finding = check(way(cutter.force), *cutter.PARTS, over=(TURN,), measure="peak", at_most=15)
    assert moved(finding.counterexample, *cutter.PARTS) == {}
    assert finding.counterexample.value == pytest.approx(-top.fun, rel=1e-9)
    assert math.cos(finding.counterexample.point["t"]) == pytest.approx(math.cos(top.x), abs=1e-5)
