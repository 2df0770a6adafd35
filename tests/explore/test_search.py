import itertools

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shall._explore.conflicts import smallest_conflicts
from shall._spec.problems import InputError
from tests.explore.rig import explored, rig

TRIANGLE = {
    "X": ("x: x", "at_least: 1"),
    "Y": ("y: y", "at_least: 2"),
    "sum": ("x, y: x + y", "at_most: 9"),
}


def test_the_best_point_balances_the_margins(project):
    # With a margin m on all three: (1 + m) + 2 (1 + m) = 9 (1 - m), so m is a half.
    best = explored(rig(project, TRIANGLE, "x: 5.0, y: 5.0"), "x=0 .. 7", "y=0 .. 7").best
    assert (*best.place, best.margin) == pytest.approx((1.5, 3, 0.5), rel=5e-3)


def test_where_the_worst_margin_cannot_move_the_next_worst_decides(project):
    checks = {"fixed": ("k: k", "at_most: 1.01"), "dip": ("x: 1 + (x - 3.3) ** 2", "at_most: 9")}
    best = explored(rig(project, checks, "x: 5.0, k: 1.0"), "x=0 .. 10").best
    assert (best.place, best.limiting) == (pytest.approx((3.3,), rel=1e-3), "fixed")


def test_the_map_matches_the_region_and_is_refined_only_near_its_edge(project):
    checks = {
        "disc": ("x, y: (x - 5) ** 2 + (y - 5) ** 2", "at_most: 9"),
        "far": ("x: x", "at_most: 99"),
    }
    found = explored(rig(project, checks, "x: 5.0, y: 5.0"), "x=0 .. 10", "y=0 .. 10")
    for y, row in zip(found.map.ys, found.map.patches, strict=True):
        for x, patch in zip(found.map.xs, row, strict=True):
            radius = abs(complex(x - 5, y - 5))
            assert patch.feasible == (radius <= 3) or (2.9 < radius <= 3 and not patch.tried)
    assert len(found.trials) < len(found.map.xs) * len(found.map.ys) / 10
    assert found.map.bounded_by == ("disc",)


def test_an_island_between_the_grid_points_of_a_map_is_found(project):
    checks = {"R": ("x, y: (x - 3.1) ** 2 + (y - 6.9) ** 2", "at_most: 0.001")}
    found = explored(rig(project, checks, "x: 5.0, y: 5.0"), "x=0 .. 10", "y=0 .. 10")
    assert found.best.place == pytest.approx((3.1, 6.9), abs=0.032)
    assert found.never_hold == ()


def test_a_list_can_be_one_axis_of_a_map(project):
    checks = {"R": ("x, metal: x * {'steel': 8, 'alloy': 2}[metal]", "at_most: 8")}
    found = explored(rig(project, checks, "x: 1.0, metal: steel"), "x=0 .. 8", "metal=steel, alloy")
    reach = [
        max(itertools.compress(found.map.xs, (x.feasible for x in row)))
        for row in found.map.patches
    ]
    assert (found.map.ys, reach) == (("steel", "alloy"), [1, 4])


def test_three_parameters_give_a_table(project):
    checks = {"R": ("x, y, n: x + y + n", "at_most: 4")}
    found = explored(
        rig(project, checks, "x: 1.0, y: 1.0, n: 1"), "x=1 .. 3", "y=1 .. 3", "n=1 .. 3"
    )
    assert (found.intervals, found.map, found.best.place) == (None, None, (1, 1, 1))
    assert all(each.feasible == (sum(each.place) <= 4) for each in found.trials)


def test_what_never_holds_is_named_and_then_the_smallest_conflict(project):
    checks = {
        **TRIANGLE,
        "sum": ("x, y: x + y", "at_most: 2.5"),
        "never": ("x: x", "at_least: 50"),
        "easy": ("y: y", "at_most: 50"),
    }
    found = explored(rig(project, checks, "x: 5.0, y: 5.0"), "x=0 .. 7", "y=0 .. 7")
    assert (found.best, found.never_hold, found.conflicts) == (
        None,
        ("never",),
        (("X", "Y", "sum"),),
    )


def test_requirements_that_meet_only_between_grid_points_are_no_conflict(project):
    checks = {
        "A": ("x: x", "at_least: 37.01"),
        "B": ("x: x", "at_most: 37.09"),
        "never": ("k: k", "at_most: 0.5"),
    }
    found = explored(rig(project, checks, "x: 1.0, k: 1.0"), "x=0 .. 100")
    assert (found.intervals, found.never_hold, found.conflicts) == ((), ("never",), ())


@settings(derandomize=True, database=None, deadline=None)
@given(st.lists(st.frozensets(st.integers(0, 4), min_size=1), min_size=1, max_size=8))
def test_conflicts_are_the_minimal_sets_that_hold_together_nowhere(failing):
    subsets = (frozenset(x) for size in range(1, 6) for x in itertools.combinations(range(5), size))
    blamed = [each for each in subsets if all(each & failure for failure in failing)]
    assert smallest_conflicts(failing) == [x for x in blamed if not any(y < x for y in blamed)]


def test_too_many_combinations_are_refused(project):
    rig(project, TRIANGLE, "x: 5.0, y: 5.0")
    values = ", ".join(map(str, range(100)))
    with pytest.raises(InputError, match="10,000 combinations"):
        explored(project, f"x={values}", f"y={values}")
