import math

import numpy as np
import pytest

from shall._checks.evidence import Verdict
from tests.explore.rig import ends, explored, rig


def test_edges_are_sharp_on_the_feasible_side_and_name_their_requirement(project):
    checks = {"floor": ("x: x**3", "at_least: 5"), "ceiling": ("x: x**2", "at_most: 50")}
    (interval,) = explored(rig(project, checks, "x: 3.0"), "x=0 .. 10").intervals
    assert 5 ** (1 / 3) <= interval.low <= 5 ** (1 / 3) * 1.001
    assert 50**0.5 * 0.999 <= interval.high <= 50**0.5
    assert (interval.low_bound, interval.high_bound) == (("floor",), ("ceiling",))


def test_a_strict_limit_leaves_out_its_own_value(project):
    found = explored(rig(project, {"R": ("x: x", "above: 5")}, "x: 3.0"), "x=0 .. 10")
    (interval,) = found.intervals
    assert 5 < interval.low < 5.005
    assert (interval.high, interval.high_bound) == (10, ())


@pytest.mark.parametrize(
    ("value", "nominal", "expected"),
    [("3 ± 1 m", False, [3, 7]), ("3 m ± 20 %", False, [2.5, 8 / 1.2]), ("3 ± 1 m", True, [2, 8])],
)
def test_tolerances_narrow_the_interval(project, value, nominal, expected):
    rig(project, {"R": ("x: x", "within: 2 .. 8 m")}, f"x: {value}")
    found = explored(project, "x=0 .. 1000 cm", nominal=nominal)
    assert ends(found) == pytest.approx([100 * each for each in expected], rel=1e-3)


def test_nominal_keeps_the_conditions_of_the_check(project):
    check = ("x, y, load: x + y + load", "given: {load: 0 .. 2}, at_most: 10")
    rig(project, {"R": check}, "x: 1.0, y: 3 ± 1")
    assert ends(explored(project, "x=0 .. 10", nominal=True)) == pytest.approx([0, 5], rel=1e-3)


def test_hertz_mean_turns_a_second_to_a_design_in_rpm(project):
    rig(project, {"R": ("x: x", "at_most: 3000 rpm")}, "x: 1000 rpm")
    assert ends(explored(project, "x=10 .. 90 Hz")) == pytest.approx([10, 50], rel=1e-3)


@pytest.mark.parametrize(
    "checks",
    [
        {"R": ("x: x", "within: 37.01 .. 37.09")},
        {"A": ("x: x", "at_least: 37.01"), "B": ("x: x", "at_most: 37.09")},
        {"R": ("x: abs(x - 37.05)", "at_most: 0.04")},
        {"R": ("x: 1 / (1 + ((x - 37.05) / 0.04) ** 2)", "at_least: 0.5")},
    ],
    ids=["band", "two limits", "kink", "resonance"],
)
def test_a_window_between_grid_points_is_found(project, checks):
    found = explored(rig(project, checks, "x: 1.0"), "x=0 .. 100")
    assert ends(found) == pytest.approx([37.01, 37.09], abs=0.002)


def test_a_resonance_between_grid_points_splits_the_interval(project):
    rig(project, {"R": ("x: 1 / (1 + ((x - 37.05) / 0.04) ** 2)", "at_most: 0.5")}, "x: 1.0")
    assert ends(explored(project, "x=0 .. 100")) == pytest.approx([0, 37.01, 37.09, 100], abs=0.002)


def test_every_one_of_several_intervals_is_found(project):
    found = explored(rig(project, {"R": ("x: np.sin(x)", "at_least: 0.5")}, "x: 1.0"), "x=0 .. 18")
    expected = [math.pi * (2 * turn + share) for turn in range(3) for share in (1 / 6, 5 / 6)]
    assert ends(found) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("sine", "value", "units"),
    [
        ("np.sin", "1 +0.2/-0.05", lambda x: np.linspace(x - 0.05, x + 0.2, 101)),
        ("math.sin", "1 ± 4 %", lambda x: np.linspace(0.96 * x, 1.04 * x, 101)),
    ],
    ids=["traced, uneven", "swept, relative and through zero"],
)
def test_the_intervals_are_those_that_brute_force_finds(project, sine, value, units):
    rig(project, {"R": (f"x: {sine}(x) + 0.4 * {sine}(2.3 * x)", "at_most: 0.8")}, f"x: {value}")
    edges = ends(explored(project, "x=-4 .. 4"))
    settings = np.linspace(-4, 4, 4001)
    worst = (np.sin(units(settings)) + 0.4 * np.sin(2.3 * units(settings))).max(axis=0)
    claimed = np.zeros(len(settings), bool)
    for low, high in zip(edges[::2], edges[1::2], strict=True):
        claimed |= (low <= settings) & (settings <= high)
    assert worst[claimed].max() <= 0.8
    assert worst[~claimed].min() > 0.79


def test_a_range_of_many_decades_is_resolved_at_its_low_end(project):
    rig(project, {"R": ("x: np.log10(x) ** 2", "at_most: 1")}, "x: 1e5")
    assert ends(explored(project, "x=1e-3 .. 1e6")) == pytest.approx([0.1, 10], rel=1e-3)


@pytest.mark.parametrize("top", [30, 1500])
def test_a_whole_number_stays_whole(project, top):
    rig(project, {"R": ("n: sum(range(n))", "within: 10 .. 100")}, "n: 7")
    assert ends(explored(project, f"n=1 .. {top}")) == [5, 14]


def test_nothing_is_claimed_between_listed_values(project):
    rig(project, {"R": ("x: x", "at_most: 2.5")}, "x: 1.0")
    assert ends(explored(project, "x=1, 2, 3")) == [1, 1, 2, 2]


@pytest.mark.parametrize("fault", ["1 / 0", "math.nan", "os._exit(3)"])
def test_where_the_model_fails_nothing_is_feasible(project, fault):
    rig(project, {"R": (f"x: x if x <= 4 else {fault}", "at_most: 100")}, "x: 1.0")
    found = explored(project, "x=0 .. 10")
    assert ends(found) == pytest.approx([0, 4], rel=1e-3)
    assert found.trials[-1].outcomes[0].verdict is Verdict.ERROR
    assert "could not be computed" in found.warnings[0].message


def test_a_model_that_hangs_is_an_error_at_that_point_alone(project):
    rig(project, {"R": ("n: time.sleep(600) if n == 2 else n", "at_most: 100")}, "n: 1")
    found = explored(project, "n=1 .. 3", timeout=3)
    assert ends(found) == [1, 1, 3, 3]
    assert "time" in found.trials[1].outcomes[0].fault
