"""A point at which the model gives no number is never skipped."""

import math
import sys

import numpy as np
import pytest

from shall._engine.problem import Options, Range
from tests.engine.sweep.cases import TURN, Watched, between, both_ways, check, moved, opaque

BOX = (between("x", 0, 1), between("y", 0, 1), between("z", 0, 1))


def too_hot():
    raise ValueError("too\n  hot")


FAULTS = {
    "returned NaN": lambda: math.nan,
    "returned infinity": lambda: [1.0, -math.inf],
    "returned None": lambda: None,
    "returned a complex number": lambda: (-1.0) ** 0.5,
    "returned an empty array": lambda: np.array([]),
    "returned the text '3', not a number": lambda: "3",
    "returned a dict, not a number": lambda: {0: 1.0},
    "returned a masked value": lambda: np.ma.sqrt([1.0, -1.0]),
    "returned a number too large for a float": lambda: 10**400,
    "returned a generator, not a number": lambda: (n for n in range(2)),
    "raised ValueError: too hot": too_hot,
    "raised StopIteration": lambda: next(iter(())),
    "raised Skipped: no licence": lambda: pytest.skip("no licence"),
    "called sys.exit(0)": lambda: sys.exit(0),
}


@pytest.mark.parametrize("cause", FAULTS)
def test_a_fault_is_named_at_its_simplest_point(cause):
    def model(x, y, z):
        return FAULTS[cause]() if 0.7 < y < 0.78 else x + z

    finding = check(model, *BOX, at_most=5, evaluations=400)
    assert finding.fault.cause == cause
    assert moved(finding.fault, *BOX).keys() == {"y"}
    assert 0.7 < finding.fault.point["y"] < 0.78
    assert not finding.proved


def test_an_exception_names_the_line_that_raised_it():
    fault = check(lambda x, y, z: too_hot(), *BOX, at_most=5).fault
    assert (fault.file, fault.line) == (__file__, too_hot.__code__.co_firstlineno + 1)
    assert moved(fault, *BOX) == {}


@both_ways
@pytest.mark.parametrize("measure", ["each", "max", "min", "peak", "span", "mean", "rms"])
def test_no_measure_passes_over_a_stretch_that_is_undefined(measure, way):
    function = way(lambda t, x: np.sqrt(np.cos(t - 1) + 1.49 - x / 2))
    finding = check(function, BOX[0], over=(TURN,), measure=measure, at_most=9, insight=False)
    assert finding.fault.cause == "returned NaN"
    assert math.cos(finding.fault.point["t"] - 1) + 1.49 < finding.fault.point["x"] / 2
    assert finding.bounds is None


@both_ways
@pytest.mark.parametrize("measure", ["each", "max", "mean"])
def test_one_undefined_sample_of_an_array_is_a_fault(measure, way):
    function = way(lambda x, y, z: [x, np.log(0.99 - y), z])
    assert check(function, *BOX, measure=measure, at_most=1e3).fault.point["y"] >= 0.99


@both_ways
def test_a_fault_at_one_corner_only_is_found(way):
    finding = check(way(lambda x, y, z: np.arctan(1 / (x + (1 - y) + z))), *BOX, at_most=5)
    assert finding.fault.point == {"x": 0, "y": 1, "z": 0}
    assert finding.fault.cause.startswith("raised ZeroDivisionError")


@both_ways
@pytest.mark.parametrize("measure", ["each", "peak", "mean"])
def test_a_division_by_zero_inside_a_range_is_found(measure, way):
    over = (between("t", -1, 2.3),)
    finding = check(
        way(lambda t, x: np.sin(x * t) / t), BOX[0], over=over, measure=measure, at_most=5
    )
    assert finding.fault.point["t"] == 0


def test_the_prover_leads_to_an_undefined_sliver():
    finding = check(lambda x: np.sqrt((x - 0.3137) ** 2 - 1e-16), BOX[0], at_most=5)
    assert finding.fault.point["x"] == pytest.approx(0.3137, abs=1e-8)


def test_a_black_box_is_followed_down_into_an_undefined_sliver():
    finding = check(lambda x, y, z: math.sqrt((x - 0.3137) ** 2 - 1e-10) + y, *BOX, at_most=5)
    assert finding.fault.point["x"] == pytest.approx(0.3137, abs=1e-5)


@both_ways
def test_a_pole_breaks_a_limit_however_high(way):
    finding = check(way(lambda x, y, z: y + 1 / (x - math.pi / 10)), *BOX, at_most=1e9)
    assert finding.counterexample or finding.fault


@both_ways
def test_a_violation_is_still_found_where_half_the_box_is_undefined(way):
    finding = check(way(lambda x, y, z: np.sqrt(x - 0.55) + y), *BOX, at_most=1.6)
    assert finding.nominal is None
    assert moved(finding.fault, *BOX) == {}
    assert finding.counterexample.value > 1.6


def test_a_fault_in_one_option_spoils_the_proof_by_exhaustion():
    finding = check(lambda n: 1 / (n - 14), Options("n", (13, 15, 14)), at_most=5)
    assert finding.fault.point == {"n": 14}
    assert not finding.proved


@pytest.mark.parametrize("measure", ["each", "span", "rms"])
@pytest.mark.parametrize("share", [0, 0.01, 0.5, 0.9, 0.97, 1])
def test_a_fault_in_any_one_call_is_reported(share, measure):
    def run(failing):
        model = Watched(lambda t, x: None if len(model.calls) == failing else x * math.sin(t))
        settings = {"over": (TURN,), "measure": measure, "evaluations": 2_000}
        return check(model, BOX[0], at_most=5, **settings), len(model.calls)

    _, calls = run(failing=0)
    assert run(failing=max(1, int(share * calls)))[0].fault.cause == "returned None"


def test_a_span_that_overflows_is_a_fault():
    model = opaque(lambda t, x: 1.5e308 * math.sin(t) * (x > 0.6))
    finding = check(model, Range("x", 0.0, 1.0, 0.0), over=(TURN,), measure="span", at_most=1)
    assert finding.fault or finding.counterexample


def test_an_interrupt_is_no_fault_of_the_model():
    def interrupted(x):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        check(interrupted, BOX[0], at_most=1)
