"""Published formulas are settled on both sides of their true extremes, by the whole engine."""

import pytest

from benchmarks import cutter
from benchmarks.ranges import PROBLEMS
from shall._engine.analyse import analyse
from shall._engine.problem import Limits


@pytest.mark.parametrize("case", PROBLEMS, ids=lambda case: case.name)
def test_a_limit_just_outside_is_proved_and_one_just_inside_is_violated(case):
    low, high = case.lowest, case.highest
    outside, inside = (high - low) * 1e-3, (high - low) * 1e-4
    limits = [
        Limits(low - outside, high + outside),
        Limits(low + inside),
        Limits(None, high - inside),
    ]
    held, too_low, too_high = analyse(case.model, case.problem, limits)
    assert held.proved
    assert held.bounds[0] <= low + 1e-7 * abs(low)
    assert held.bounds[1] >= high - 1e-7 * abs(high)
    assert case.function(**too_low.counterexample.point) < low + inside
    assert case.function(**too_high.counterexample.point) > high - inside


def test_the_cutters_peak_is_enclosed_to_a_thousandth():
    (finding,) = analyse(cutter.model, cutter.PROBLEM, [Limits(high=40.0)])
    assert finding.proved
    assert cutter.PEAK - 1e-6 <= finding.bounds[1] <= cutter.PEAK * 1.001
