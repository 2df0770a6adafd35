"""A budget is never exceeded, goes where it finds most, and its report is honest."""

import math
import re
import tracemalloc

import numpy as np
import pytest
from scipy import special

from shall._engine.problem import Limits, Options
from tests.engine.sweep import cutter
from tests.engine.sweep.cases import TURN, Watched, between, check, findings, opaque, passes

BOX = (between("a", 1, 2), between("b", -1, 1))
STACK = tuple(between(f"x{n}", -1, 1) for n in range(8))
MEASURES = ["each", "max", "min", "peak", "span", "mean", "rms"]


def wave(t, a, b):
    return a * np.sin(t + 0.4) + b


def stack(**parts):
    return sum((-1) ** (n // 3) * part for n, part in enumerate(parts.values()))


@pytest.mark.parametrize("evaluations", [1, 2, 5, 20, 100, 500])
@pytest.mark.parametrize("measure", MEASURES)
def test_no_budget_is_exceeded_and_every_call_is_counted(measure, evaluations):
    for limits in (Limits(high=0.5), Limits(low=0.5), Limits(-9, 9)):
        model = Watched(wave)
        settings = {"over": (TURN,), "measure": measure, "evaluations": evaluations}
        (finding,) = findings(model, [limits], *BOX, **settings)
        assert model.entered == finding.evaluations <= evaluations
        assert finding.thin or evaluations > 100
        assert not finding.proved


@pytest.mark.parametrize("evaluations", [1, 5, 13, 20, 100, 4_000, 30_000])
@pytest.mark.parametrize("measure", ["each", "span"])
def test_batches_keep_to_the_budget_too(measure, evaluations):
    settings = {"over": (TURN,), "measure": measure, "evaluations": evaluations}
    assert 0 <= check(wave, *BOX, at_most=2.9, **settings).evaluations <= evaluations


@pytest.mark.parametrize("evaluations", [1, 5, 13, 20, 30, 50, 100, 500])
@pytest.mark.parametrize(
    ("measure", "limits"),
    [
        ("max", Limits(low=0)),
        ("min", Limits(high=0)),
        ("peak", Limits(low=1)),
        ("span", Limits(low=2)),
        ("mean", Limits(-1, 1)),
        ("rms", Limits(low=math.sqrt(0.5))),
    ],
)
def test_a_curve_too_little_known_accuses_no_sound_design(measure, limits, evaluations):
    settings = {"over": (TURN,), "measure": measure, "evaluations": evaluations}
    (finding,) = findings(opaque(wave), [limits], *BOX, **settings)
    assert finding.counterexample is None


@pytest.mark.parametrize("evaluations", [1, 5, 10])
def test_a_budget_too_small_for_one_curve_gives_no_verdict(evaluations):
    settings = {"over": (TURN,), "measure": "span", "evaluations": evaluations}
    finding = check(opaque(wave), *BOX, at_most=9, **settings)
    assert not passes(finding)
    needed = int(re.match(r"needs at least (\d+) evaluations", finding.thin)[1])
    assert passes(check(opaque(wave), *BOX, at_most=9, **settings | {"evaluations": needed}))


def test_memory_does_not_grow_with_the_budget():
    tracemalloc.start()
    try:
        # The prover knows no bounds for a function of scipy's, so it is all swept in batches.
        finding = check(lambda a, b: special.j0(a) * b, *BOX, at_most=9, evaluations=50_000_000)
        peak = tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()
    assert finding.evaluations > 15_000_000
    assert peak < 4 * finding.evaluations  # half of what one float for each point would take


def test_a_single_evaluation_goes_to_nominal():
    finding = check(opaque(stack), *STACK, at_most=-1, evaluations=1)
    assert set(finding.counterexample.point.values()) == {0}


@pytest.mark.parametrize("evaluations", [5, 12, 20, 100])
@pytest.mark.parametrize("side", [-1, 1])
def test_a_few_more_evaluations_than_parameters_find_the_worst_corner(side, evaluations):
    parts = STACK[: 3 if evaluations == 5 else 8]
    reach = 0.999 * len(parts)
    limits = Limits(high=reach) if side > 0 else Limits(low=-reach)
    (finding,) = findings(opaque(stack), [limits], *parts, evaluations=evaluations)
    assert side * finding.counterexample.value > reach


@pytest.mark.parametrize("evaluations", [20, 100])
def test_a_small_budget_finds_an_extreme_inside_the_box(evaluations):
    def dome(a, b):
        return math.cos(2 * (a - 1.7)) * math.cos(b + 0.3)

    assert check(dome, *BOX, at_most=0.99, evaluations=evaluations).counterexample


@pytest.mark.parametrize(("evaluations", "share"), [(50, 0.97), (100, 0.999), (300, 0.9999)])
def test_a_small_budget_comes_close_to_the_cutters_peak(evaluations, share):
    settings = {"over": (TURN,), "measure": "peak", "evaluations": evaluations}
    limit = share * cutter.PEAK
    assert check(opaque(cutter.force), *cutter.PARTS, at_most=limit, **settings).counterexample


@pytest.mark.parametrize(
    ("measure", "limits"),
    [("span", Limits(low=2.1)), ("max", Limits(low=0.1)), ("rms", Limits(high=1.7))],
)
def test_a_hundred_evaluations_find_the_worst_curve(measure, limits):
    settings = {"over": (TURN,), "measure": measure, "evaluations": 100}
    assert not passes(*findings(opaque(wave), [limits], *BOX, **settings))


@pytest.mark.parametrize("evaluations", [3_000, 6_000, 12_000])
def test_a_unit_that_seemed_to_fail_is_not_forgotten_when_the_budget_ends(evaluations):
    settings = {"over": (TURN,), "measure": "span", "evaluations": evaluations}
    assert not passes(check(lambda t, a: a * math.sin(300 * t), BOX[0], at_least=2.5, **settings))


@pytest.mark.parametrize("evaluations", [40, 100, 250])
def test_a_span_is_never_less_than_two_calls_have_shown(evaluations):
    for centre in np.linspace(0.3, 6, 12).tolist():
        model = Watched(lambda t, centre=centre: t / 7 + math.exp(-(((t - centre) / 0.02) ** 2)))
        finding = check(model, over=(TURN,), measure="span", at_most=9, evaluations=evaluations)
        values = [model.function(**call) for call in model.calls]
        assert finding.highest.value == max(values) - min(values)


def test_a_long_loop_gets_the_budget_of_a_black_box():
    def swing(a, b):
        for _ in range(600):
            a = special.j0(a) + b
        return a

    finding = check(swing, *BOX, at_most=9, insight=False)
    assert "j0" in finding.obstacle.reason
    assert not finding.batched
    assert finding.evaluations < 4_000


def test_a_small_budget_is_enough_for_a_proof():
    finding = check(stack, *STACK, at_most=8.5, evaluations=20)
    assert finding.proved
    assert finding.thin is None


@pytest.mark.parametrize("evaluations", [1, 5, 20, 100])
def test_thin_evidence_counts_the_points_that_the_model_saw(evaluations):
    model = Watched(stack)
    finding = check(model, *STACK, at_most=9, evaluations=evaluations)
    points = {tuple(call.values()) for call in model.calls}
    corners = sum(set(point) <= {-1, 1} for point in points)
    assert finding.thin.startswith(f"tried {corners} of 256 corners and {len(points) - corners} ")


def test_the_default_budget_is_not_called_thin():
    assert check(opaque(stack), *STACK, at_most=9).thin is None


def test_a_finite_box_beyond_the_budget_says_what_was_left():
    box = [Options(f"x{n}", (0, 1, -1)) for n in range(8)]
    finding = check(stack, *box, at_most=8, evaluations=200)
    assert (finding.lowest.value, finding.highest.value) == (-8, 8)
    assert re.fullmatch(r"tried \d+ of 6,561 combinations", finding.thin)
    assert "6,561 combinations" in finding.obstacle.reason
    assert not finding.proved
