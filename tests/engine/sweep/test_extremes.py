"""The search reaches extremes that corners and random points miss."""

import math

import numpy as np
import pytest

from benchmarks.ranges import PROBLEMS
from shall._engine.problem import Options
from tests.engine.sweep import cutter
from tests.engine.sweep.cases import TURN, assert_extremes, between, both_ways, check, opaque


@pytest.mark.parametrize("case", [p for p in PROBLEMS if p.name != "easom"], ids=lambda p: p.name)
def test_a_black_box_gives_the_extremes_of_a_published_formula(case):
    limit = case.highest - 1e-4 * (case.highest - case.lowest)
    finding = check(opaque(case.function), *case.problem.varied, at_most=limit)
    assert_extremes(finding, case.lowest, case.highest)
    assert finding.counterexample.value > limit


@both_ways
@pytest.mark.parametrize("seed", range(20))
def test_the_cutter_breaks_a_limit_a_ten_thousandth_below_its_peak(seed, way):
    limit = 0.9999 * cutter.PEAK
    settings = {"over": (TURN,), "measure": "peak", "seed": seed, "insight": False}
    finding = check(way(cutter.force), *cutter.PARTS, at_most=limit, **settings)
    assert abs(cutter.force(**finding.counterexample.point)) > limit
    assert finding.highest.value == pytest.approx(cutter.PEAK, rel=1e-6)


@both_ways
@pytest.mark.parametrize("seed", range(3))
def test_a_narrow_resonance_inside_a_tolerance_is_found(seed, way):
    peak = 2 * cutter.PEAK * (3023 / 3060) ** 2
    settings = {"over": (TURN,), "measure": "peak", "seed": seed, "insight": False}
    finding = check(way(cutter.resonant_force), *cutter.PARTS, at_most=0.999 * peak, **settings)
    assert finding.counterexample.point["speed"] == pytest.approx(3023 * cutter.RPM, rel=1e-4)
    assert finding.highest.value == pytest.approx(peak, rel=1e-4)


@both_ways
def test_a_lightly_damped_resonance_is_found_along_its_ridge(way):
    def gain(speed, mass, stiffness, damping):
        ratio = speed / np.sqrt(stiffness / mass)
        return 1 / np.hypot(1 - ratio**2, 2 * damping * ratio)

    box = (
        between("speed", 50, 200),
        between("mass", 0.9, 1.1),
        between("stiffness", 9e3, 11e3),
        between("damping", 0.002, 0.004),
    )
    finding = check(way(gain), *box, at_most=249)
    assert finding.highest.value == pytest.approx(1 / (0.004 * math.sqrt(1 - 0.002**2)), rel=1e-3)
    assert finding.counterexample


def test_the_prover_leads_to_a_needle_that_no_sampling_would_meet():
    def needle(x, y):
        return np.exp(-(((x - 0.3137) / 1e-6) ** 2) - ((y - 0.771) / 1e-6) ** 2)

    finding = check(needle, between("x", 0, 1), between("y", 0, 1), at_most=0.5)
    assert needle(**finding.counterexample.point) > 0.5
    assert_extremes(finding, 0, 1)


@both_ways
@pytest.mark.parametrize("count", [30, 100])
def test_the_worst_corner_of_a_long_stack_is_found(count, way):
    weights = [(-1) ** n * (1 + n / 10) for n in range(count)]
    reach = sum(map(abs, weights))

    def stack(**parts):
        return sum(weight * part for weight, part in zip(weights, parts.values(), strict=True))

    box = [between(f"x{n}", -1, 1) for n in range(count)]
    finding = check(way(stack), *box, at_most=0.9999 * reach)
    assert_extremes(finding, -reach, reach)
    assert finding.counterexample


@pytest.mark.parametrize("count", [30, 100])
def test_an_extreme_inside_many_tolerances_is_found(count):
    centres = [0.8 * math.sin(n) for n in range(count)]

    def bowl(**parts):
        return sum((part - c) ** 2 for c, part in zip(centres, parts.values(), strict=True))

    box = [between(f"x{n}", -1, 1) for n in range(count)]
    finding = check(opaque(bowl), *box, at_least=0.01)
    assert_extremes(finding, 0, sum((1 + abs(c)) ** 2 for c in centres))
    assert finding.counterexample


@both_ways
def test_a_radial_error_of_two_stacks_is_found_though_each_part_alone_says_nothing(way):
    def radial(**parts):
        values = list(parts.values())
        across = sum((-1) ** n * part for n, part in enumerate(values[:20]))
        return np.hypot(across, sum(values[20:]))

    box = [between(f"x{n}", -1, 1) for n in range(40)]
    assert_extremes(check(way(radial), *box, at_most=28), 0, 20 * math.sqrt(2))


@both_ways
def test_each_option_is_searched_for_an_extreme_of_its_own(way):
    def bump(x, material, teeth):
        height, centre = {"steel": (1, 0.1), "brass": (1.5, 0.8), "nylon": (-2, 0.4)}[material]
        return teeth * height * np.exp(-(((x - centre) / 0.1) ** 2))

    box = (
        between("x", 0, 1),
        Options("material", ("steel", "brass", "nylon")),
        Options("teeth", (13, 15, 14)),
    )
    finding = check(way(bump), *box, at_most=22)
    assert_extremes(finding, -30, 22.5)
    assert finding.highest.point == {
        "x": pytest.approx(0.8, abs=0.01),
        "material": "brass",
        "teeth": 15,
    }


@both_ways
def test_the_highest_of_many_hills_is_found(way):
    def hills(x, y):
        return (
            np.cos(9 * (x - 1.3)) * np.cos(7 * (y + 0.6)) - ((x - 1.3) ** 2 + (y + 0.6) ** 2) / 20
        )

    finding = check(way(hills), between("x", -2, 2), between("y", -2, 2), at_most=0.999)
    assert finding.highest.value == pytest.approx(1, abs=1e-3)


@pytest.mark.parametrize("flaw", ["noise", "rounding"])
def test_an_extreme_is_found_through_a_solvers_flaws(flaw):
    mixing = np.eye(4) + np.tri(4)

    def dome(**parts):
        offsets = [float(part) - 0.6 * math.sin(n + 1) for n, part in enumerate(parts.values())]
        value = math.exp(-np.square(mixing @ offsets).sum() / 4)
        return value - 1e-4 * (1e7 * value % 1) if flaw == "noise" else round(value, 4)

    box = [between(f"x{n}", -1, 1) for n in range(4)]
    assert check(dome, *box, at_most=0.999).highest.value > 0.999


@both_ways
def test_an_extreme_at_the_brink_of_a_jump_is_found(way):
    function = way(lambda x, y: np.where(x < 0.7313, x + y, 0.0))
    assert_extremes(check(function, between("x", 0, 1), between("y", 0, 1), at_most=2), 0, 1.7313)


@both_ways
def test_a_peak_in_the_first_decades_of_a_wide_range_is_found(way):
    function = way(lambda f: 1 / (1 + (20 * (f / 30 - 30 / f)) ** 2) + 1e-7 * f)
    finding = check(function, between("f", 1, 1e6), at_most=0.9)
    assert finding.highest.value == pytest.approx(1, abs=1e-3)
