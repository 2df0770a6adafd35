"""Every measure against its closed form, in both directions."""

import math

import numpy as np
import pytest

from shall._engine.problem import Limits, Options
from tests.engine.sweep.cases import (
    TURN,
    assert_extremes,
    between,
    both_ways,
    check,
    findings,
    opaque,
    passes,
)

WAVE = (between("a", 1, 2), between("b", -0.75, 0.25), between("phase", 0, 1))
WAVE_RANGES = {
    "each": (-2.75, 2.25),
    "max": (0.25, 2.25),
    "min": (-2.75, -0.75),
    "peak": (1.0, 2.75),
    "span": (2.0, 4.0),
    "mean": (-0.75, 0.25),
    "rms": (math.sqrt(1 / 2), math.sqrt(4 / 2 + 0.75**2)),
}


def wave(t, a, b, phase):
    return a * np.sin(t + phase) + b


def around(lowest, highest):
    """Limits 0.01 % of the range inside each extreme, and then 0.1 % outside both."""
    width = highest - lowest
    return [
        Limits(low=lowest + 1e-4 * width),
        Limits(high=highest - 1e-4 * width),
        Limits(lowest - 1e-3 * width, highest + 1e-3 * width),
    ]


def assert_judged(results, lowest, highest):
    too_low, too_high, within = results
    assert too_low.counterexample.value < lowest + 1e-4 * (highest - lowest)
    assert too_high.counterexample.value > highest - 1e-4 * (highest - lowest)
    assert passes(within)
    for finding in results:
        assert_extremes(finding, lowest, highest)


@both_ways
@pytest.mark.parametrize("measure", WAVE_RANGES)
def test_a_measure_over_a_range_is_judged_at_both_extremes(measure, way):
    ends = WAVE_RANGES[measure]
    results = findings(way(wave), around(*ends), *WAVE, over=(TURN,), measure=measure)
    assert_judged(results, *ends)


@both_ways
@pytest.mark.parametrize("measure", WAVE_RANGES)
def test_a_measure_of_a_returned_array_is_judged_at_both_extremes(measure, way):
    def trace(a, b):
        return a * np.sin(np.arange(8) * np.pi / 4) + b

    ends = WAVE_RANGES[measure]
    assert_judged(findings(way(trace), around(*ends), *WAVE[:2], measure=measure), *ends)


@both_ways
@pytest.mark.parametrize("measure", WAVE_RANGES)
def test_a_measure_over_options_is_judged_at_both_extremes(measure, way):
    def wave_at(quarter, a, b):
        return a * (0, 1, 0, -1)[quarter] + b

    ends, over = WAVE_RANGES[measure], (Options("quarter", (0, 1, 2, 3)),)
    results = findings(way(wave_at), around(*ends), *WAVE[:2], over=over, measure=measure)
    assert_judged(results, *ends)


@both_ways
@pytest.mark.parametrize("measure", ["min", "span", "rms"])
def test_a_measure_covers_both_over_and_the_returned_array(measure, way):
    def pair(t, a, b):
        return [a * np.sin(t) + b, a * np.cos(t) + b]

    ends = WAVE_RANGES[measure]
    results = findings(way(pair), around(*ends), *WAVE[:2], over=(TURN,), measure=measure)
    assert_judged(results, *ends)


@both_ways
@pytest.mark.parametrize(
    ("measure", "ends"),
    [("span", (2, 4)), ("rms", (0.5, 1))],
)
def test_a_measure_over_two_ranges(measure, ends, way):
    def plate(t, u, a):
        return a * np.sin(t) * np.cos(u + 0.3)

    over = (TURN, between("u", 0, 2 * math.pi))
    results = findings(way(plate), around(*ends), WAVE[0], over=over, measure=measure)
    assert_judged(results, *ends)


@both_ways
@pytest.mark.parametrize(
    ("measure", "value"),
    [
        ("max", 2.5),
        ("min", -1.5),
        ("peak", 2.5),
        ("span", 4),
        ("mean", 0.5),
        ("rms", 1.5),
    ],
)
def test_a_value_on_the_limit_meets_it_unless_the_limit_is_strict(measure, value, way):
    limits = [
        Limits(value, value),
        Limits(low=value, low_strict=True),
        Limits(high=value, high_strict=True),
        Limits(low=value + 1e-10),
        Limits(high=value - 1e-10),
    ]
    function = way(lambda t: 2 * np.sin(t + 0.4) + 0.5)
    equal, *broken = findings(function, limits, over=(TURN,), measure=measure)
    assert passes(equal)
    assert all(finding.counterexample for finding in broken)


@both_ways
def test_rounding_does_not_break_a_limit_on_the_edge_of_a_tolerance(way):
    assert 0.1 + 0.2 > 0.3
    limits = [Limits(high=0.3), Limits(high=0.3, high_strict=True), Limits(high=0.3 - 1e-12)]
    met, strict, missed = findings(way(lambda x: x + 0.2), limits, between("x", 0, 0.1))
    assert passes(met)
    assert strict.counterexample.point == missed.counterexample.point == {"x": 0.1}


@both_ways
def test_the_mean_of_a_whole_wave_meets_a_limit_of_zero(way):
    function = way(lambda t, a: a * np.sin(t))
    assert passes(check(function, WAVE[0], over=(TURN,), measure="mean", at_least=0, at_most=0))


@both_ways
def test_the_mean_of_a_step_is_the_share_of_time_that_it_is_on(way):
    function = way(lambda t, duty: np.where(t < duty, 1.0, 0.0))
    over, duty = (between("t", 0, 1),), between("duty", 0.2, 0.7)
    assert_extremes(check(function, duty, over=over, measure="mean", at_most=1), 0.2, 0.7)


@both_ways
@pytest.mark.parametrize("cycles", [48, 360])
def test_a_fast_ripple_does_not_hide_between_the_nodes(cycles, way):
    function = way(lambda t, a: a * np.sin(cycles * t))
    finding = check(function, WAVE[0], over=(TURN,), measure="span", at_least=1.99, at_most=3.99)
    assert_extremes(finding, 2, 4)
    assert finding.counterexample.value > 3.99


@both_ways
def test_a_design_is_not_accused_of_lacking_a_narrow_peak_that_it_has(way):
    def response(t, centre):
        return 1 / (1 + ((t - centre) / 0.002) ** 2)

    finding = check(
        way(response), between("centre", 1, 5), over=(TURN,), measure="max", at_least=0.99
    )
    assert passes(finding)
    assert finding.lowest.value == pytest.approx(1, abs=1e-3)


def test_the_nominal_of_each_is_the_value_nearest_to_failing():
    limits = [Limits(high=9), Limits(low=-9), Limits(-2, 9)]
    results = findings(opaque(wave), limits, *WAVE, over=(TURN,))
    assert [each.nominal.value for each in results] == pytest.approx([1.25, -1.75, -1.75])


@both_ways
@pytest.mark.parametrize("size", [1e-200, 1e200])
def test_an_rms_holds_at_the_ends_of_the_floats(size, way):
    function = way(lambda t, a: size * a * np.sin(t))
    finding = check(function, WAVE[0], over=(TURN,), measure="rms", at_most=size)
    assert_extremes(finding, size / math.sqrt(2), size * math.sqrt(2))
    assert finding.counterexample
