"""How the prover and the sweep work together, and what they share."""

import math
import random
import subprocess
import sys

import numpy as np
import pytest

from shall._engine import attempt, batches
from shall._engine.problem import Limits
from shall._engine.proof.prove import Proof
from tests.engine.sweep.cases import (
    TURN,
    Watched,
    assert_extremes,
    between,
    both_ways,
    check,
    findings,
    opaque,
)

BOX = (between("a", 1, 2), between("b", 3, 5))


def product(a, b):
    return a * b


def ripple(t, a, b):
    return a * np.sin(3 * t + b) + np.cos(4 * b)


def test_a_proof_leaves_little_to_sweep():
    finding = check(product, *BOX, at_most=11)
    assert finding.proved
    assert finding.bounds == pytest.approx((3, 10))
    assert_extremes(finding, 3, 10)
    assert finding.evaluations < 1_000


@pytest.mark.parametrize("limit", [0.5, 9])
@pytest.mark.parametrize("measure", ["peak", "span", "rms"])
def test_the_curve_of_an_exact_design_needs_no_sweep(measure, limit):
    fixed = (("a", 2.0), ("b", 1.0))
    finding = check(ripple, fixed=fixed, over=(TURN,), measure=measure, at_most=limit)
    assert finding.proved or finding.counterexample
    assert finding.evaluations < 30_000


@pytest.mark.parametrize("bounds", [(3.0, 9.0), (4.0, 10.0)])
def test_a_value_outside_the_proved_bounds_is_an_internal_error(bounds, monkeypatch):
    monkeypatch.setattr(attempt, "prove", lambda *_, **__: Proof(proved=True, bounds=bounds))
    finding = check(product, *BOX, at_most=11)
    assert "internal error" in finding.fault.cause
    assert (finding.proved, finding.bounds) == (False, None)


def test_a_counterexample_outweighs_a_proof(monkeypatch):
    monkeypatch.setattr(attempt, "prove", lambda *_, **__: Proof(proved=True, bounds=(3.0, 9.0)))
    finding = check(product, *BOX, at_most=9.5)
    assert finding.counterexample
    assert not finding.proved


def test_a_formula_that_strays_from_the_model_is_dropped(monkeypatch):
    trace = batches.trace
    monkeypatch.setattr(batches, "trace", lambda _, *rest: trace(lambda x: product(**x), *rest))
    finding = check(lambda a, b: 12.0 if a > 1.9 and b < 3.2 else a * b, *BOX, at_most=11)
    assert finding.proved  # nothing has shown the planted formula to be wrong
    finding = check(lambda a, b: 12.0 if a * b > 9.5 else a * b, *BOX, at_most=11)
    assert finding.counterexample.value == 12
    assert "disagrees" in finding.obstacle.reason
    assert (finding.batched, finding.bounds) == (False, None)


@pytest.mark.parametrize(
    "function",
    [
        lambda a, b: (1e9 + a) - 1e9,
        lambda a, b: np.sin(a) ** 2 + np.cos(a) ** 2 - 1,
        lambda a, b: (a + b) - a - b,
    ],
)
def test_rounding_in_the_model_is_no_internal_error(function):
    assert check(function, between("a", 1.1, 2.3), BOX[1], at_most=9).fault is None


@both_ways
@pytest.mark.parametrize("evaluations", [60, 600])
def test_a_finding_is_the_same_whatever_other_limits_came_along(evaluations, way):
    limits = [Limits(low=1.5), Limits(high=2.5), Limits(0, 9)]
    settings = {"over": (TURN,), "measure": "peak", "evaluations": evaluations}
    together = findings(way(ripple), limits, *BOX, **settings)
    assert together == [findings(way(ripple), [each], *BOX, **settings)[0] for each in limits]


@pytest.mark.parametrize("box", [BOX, ()])
def test_a_second_limit_that_holds_costs_no_call_of_a_black_box(box):
    one, two = Watched(product), Watched(product)
    fixed = () if box else (("a", 1.0), ("b", 3.0))
    findings(one, [Limits(high=11)], *box, fixed=fixed)
    findings(two, [Limits(high=11), Limits(low=2)], *box, fixed=fixed)
    assert two.calls == one.calls


def test_the_seed_alone_decides_which_points_are_tried():
    def points(seed):
        model = Watched(product)
        random.seed()
        check(model, *BOX, at_most=11, seed=seed, evaluations=300)
        return model.calls

    assert points(7) == points(7)
    assert points(7) != points(8) != points(-8)


@pytest.mark.parametrize(("model", "runs"), [(opaque(product), True), (product, False)])
def test_hypothesis_tries_each_pair_that_is_not_proved(model, runs):
    from hypothesis import currently_in_test_context

    contexts = []

    def watched(a, b):
        contexts.append(currently_in_test_context())
        return model(a=a, b=b)

    check(watched, *BOX, at_most=11)
    assert (sum(contexts) >= 10) is runs


@pytest.mark.parametrize("measure", ["each", "span"])
def test_a_failure_that_only_hypothesis_meets_is_a_counterexample(measure):
    from hypothesis import currently_in_test_context

    def model(t, a, b):
        return (50 if currently_in_test_context() else 1) * math.sin(t + a)

    over = (between("t", 0, 7),)
    assert check(model, *BOX, over=over, measure=measure, at_most=5).counterexample


def test_a_proof_imports_neither_scipy_nor_hypothesis():
    script = """
import sys
from shall._engine.analyse import analyse
from shall._engine.problem import Limits, Problem, Range
problem = Problem(varied=(Range("a", 1.0, 2.0, 1.5),))
limits = [Limits(high=5), Limits(high=3)]
met, broken = analyse(lambda x: x["a"] ** 2, problem, limits)
print(met.proved, broken.highest.value, {"scipy", "hypothesis"} & sys.modules.keys())
"""
    printed = subprocess.check_output([sys.executable, "-c", script], text=True)
    assert printed == "True 4.0 set()\n"
