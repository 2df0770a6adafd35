"""Limits that hold are proved, and limits that do not are never: against closed forms."""

import inspect
import math
import tracemalloc

import numpy as np
import pytest
from scipy import special

from shall._engine.graph.tracing import trace
from shall._engine.problem import Limits, Options, Problem, Range
from shall._engine.proof import prove as prover

TURN = Range("t", 0.0, 2 * math.pi, 0.0)


def ranges(**ends):
    return tuple(Range(name, low, high, (low + high) / 2) for name, (low, high) in ends.items())


def proof(function, problem, limits, nominal=0.0):
    options = [each for each in (*problem.varied, *problem.over) if isinstance(each, Options)]
    settings = [{each.name: value} for each in options for value in each.values] or [{}]
    graphs = {
        tuple(setting.values()): trace(lambda given: function(**given), problem, setting)
        for setting in settings
    }
    return prover.prove(graphs, problem, limits, nominal)


def box_proof(function, limits, **ends):
    return proof(function, Problem(varied=ranges(**ends)), limits)


def wave(size, offset, phase, t):
    return size * np.sin(t + phase) + offset


def four_samples(size, offset):
    return size * np.array([0.0, 1.0, 0.0, -1.0]) + offset


def four_positions(size, offset, t):
    return size * t + offset


def two_axes(size, offset, t, u):
    return size * np.sin(t) * u + offset


UNITS = ranges(size=(2.0, 3.0), offset=(-1.0, 0.5))
WAVE = {
    "each": (-4, 3.5),
    "max": (1, 3.5),
    "min": (-4, -1.5),
    "peak": (2, 4),
    "span": (4, 6),
    "mean": (-1, 0.5),
    "rms": (math.sqrt(2), math.sqrt(5.5)),
}
SHAPES = {
    "an angle": (wave, UNITS + ranges(phase=(0.2, 0.4)), (TURN,), WAVE),
    "an array": (four_samples, UNITS, (), WAVE),
    "options": (
        four_positions,
        UNITS,
        (Options("t", (0.0, 1.0, -1.0)),),
        WAVE | {"rms": (math.sqrt(8 / 3), math.sqrt(7))},
    ),
    "two ranges": (
        two_axes,
        UNITS,
        (TURN, *ranges(u=(0.0, 1.0))),
        WAVE | {"rms": (math.sqrt(2 / 3), math.sqrt(2.5))},
    ),
}


@pytest.mark.parametrize("measure", WAVE)
@pytest.mark.parametrize("shape", SHAPES)
def test_every_measure_is_settled_in_both_directions(shape, measure):
    function, varied, over, extremes = SHAPES[shape]
    problem = Problem(varied=varied, over=over, measure=measure)
    low, high = extremes[measure]
    step = (high - low) * 1e-3
    held = proof(function, problem, Limits(low - step, high + step))
    assert held.proved
    assert low - step <= held.bounds[0] <= low
    assert high <= held.bounds[1] <= high + step
    for limits in (Limits(low=low + step / 10), Limits(high=high - step / 10)):
        assert not proof(function, problem, limits).proved


@pytest.mark.parametrize(
    ("function", "lowest", "highest"),
    [
        (lambda a, t: a * np.exp(9 * t), math.expm1(9) / 9, 2 * math.expm1(9) / 9),
        (lambda a, t: a * np.sqrt(t), 2 / 3, 4 / 3),
        (lambda a, t: np.where(t < a / 3, 1.0, 0.0), 1 / 3, 2 / 3),
        (lambda a, t: np.where(np.abs(t - 0.3217) < 1e-7, a * 1e7, 0.0), 2, 4),
    ],
    ids=["convex", "concave", "moving step", "pulse between the nodes"],
)
def test_the_bounds_of_a_mean_allow_for_the_quadrature(function, lowest, highest, monkeypatch):
    monkeypatch.setattr(prover, "POLISH", 300_000)
    problem = Problem(varied=ranges(a=(1.0, 2.0)), over=ranges(t=(0.0, 1.0)), measure="mean")
    low, high = proof(function, problem, Limits(high=math.inf)).bounds
    assert low <= lowest < highest <= high


def test_each_setting_of_a_varied_option_has_to_hold():
    problem = Problem(varied=(Options("teeth", (13, 15, 14)), *ranges(pitch=(1.0, 2.0))))
    found = proof(lambda teeth, pitch: teeth * pitch, problem, Limits(high=29.0))
    assert not found.proved
    assert found.candidates[0] == {"teeth": 15, "pitch": 2.0}


@pytest.mark.parametrize(
    ("function", "limits", "holds"),
    [
        (lambda x: x + 0.1, Limits(high=1.1), True),
        (lambda x: x + 0.1, Limits(high=1.1, high_strict=True), False),
        (lambda x: x + 0.1, Limits(high=1.1 - 1e-11), False),
        (lambda x: 1 - x * x, Limits(low=0.0), True),
        (lambda x: 1 - x * x, Limits(low=0.0, low_strict=True), False),
        (lambda x: np.sqrt(1 - x**2), Limits(0.0, 1.0), True),
        (lambda x: np.arcsin(np.sin(3 * x)), Limits(0.0, math.pi / 2), True),
        (lambda x: np.where(x > 0.5, np.sqrt(x - 0.5), 0.0), Limits(0.0, 0.71), True),
        (lambda x: np.sqrt(x * x - x + 0.26), Limits(0.0999, 0.51), True),
        (lambda x: np.floor(4 * x) - 4 * x, Limits(-1.01, 0.01), True),
    ],
)
def test_edges_of_limits_and_domains_are_met_exactly(function, limits, holds):
    assert box_proof(function, limits, x=(0.0, 1.0)).proved is holds


@pytest.mark.parametrize(
    "function",
    [
        lambda x, y: y + 5 * np.exp(-(((x - 0.3217) * 1e9) ** 2)),
        lambda x, y: 5 * np.exp(-1e12 * ((x - 0.3217) ** 2 + (y - 0.777) ** 2)),
        lambda x, y: y * 1e-5 / np.hypot(1 - (x / 0.3217) ** 2, 1e-6 * x),
        lambda x, y: np.where(np.abs(x - 0.3217) < 1e-11, 5.0, y),
        lambda x, y: y + 5 * (x == 0.3217),
        lambda x, y: np.interp(x, [0.3217, 0.3217 + 1e-10, 0.3217 + 2e-10], [0, 5, 0]) + y,
        lambda x, y: y + 1e-7 * np.tan(x + 1),
        lambda x, y: y + 1e-12 / (x - 0.3217) ** 2,
        lambda x, y: y + 1e-12 / np.abs(x * x - 0.5),
        lambda x, y: ((x + 1e16) - 1e16 - x) * -4.9,
    ],
    ids=[
        *("needle", "needle in two", "resonance", "window", "one point", "table", "tangent"),
        *("pole", "pole between floats", "cancellation"),
    ],
)
def test_the_hunt_finds_what_sampling_would_miss(function):
    found = box_proof(function, Limits(high=2.0), x=(0.0, 1.0), y=(0.0, 1.0))
    assert not found.proved
    with np.errstate(all="ignore"):
        values = [function(*map(np.float64, point.values())) for point in found.candidates]
    assert max(values) > 2


@pytest.mark.parametrize(
    ("function", "reason"),
    [
        (lambda x: np.sqrt((x - 0.3217) ** 2 - 1e-18), "square root of a negative"),
        (lambda x: np.log(np.abs(x - 0.3217)), "logarithm"),
        (lambda x: np.arccos(1 + 1e-12 - (x - 0.3217) ** 2), "arccosine"),
        (lambda x: np.power(np.abs(x - 0.3217) - 1e-9, 1.5), "fractional power"),
        (lambda x: np.arctan(1 / np.subtract(x, 0.3217)), "divide by zero"),
        (lambda x: np.exp(710 - 1e12 * (x - 0.3217) ** 2), "infinite"),
        (lambda x: np.where(np.abs(x - 0.3217) < 1e-9, np.nan, x), "infinite"),
    ],
)
def test_a_sliver_where_the_model_is_undefined_is_named(function, reason):
    found = box_proof(function, Limits(high=math.inf), x=(0.0, 1.0))
    assert (found.proved, found.bounds) == (False, None)
    assert reason in found.obstacle.reason
    assert (found.obstacle.file, found.obstacle.line) == (
        __file__,
        function.__code__.co_firstlineno,
    )
    assert found.candidates[0]["x"] == pytest.approx(0.3217, abs=1e-6)


def test_a_slope_too_small_for_a_float_is_not_taken_for_zero():
    found = box_proof(lambda x: np.log(1 / np.exp(x)), Limits(low=-409.0), x=(400.0, 410.0))
    assert not found.proved
    assert found.bounds == pytest.approx((-410, -400))


def test_an_rms_whose_square_underflows_is_still_enclosed():
    problem = Problem(varied=ranges(size=(1.0, 2.0)), over=(TURN,), measure="rms")
    low, high = proof(lambda size, t: 1e-200 * size * np.sin(t), problem, Limits(high=1.0)).bounds
    assert low <= 1e-200 / math.sqrt(2) < 2e-200 / math.sqrt(2) <= high


def uses_the_error_function(x):
    doubled = 2 * x
    return special.erf(doubled)


def test_an_operation_without_a_rule_is_refused_at_its_line():
    obstacle = box_proof(uses_the_error_function, Limits(high=2.0), x=(0.0, 1.0)).obstacle
    assert "erf" in obstacle.reason
    assert obstacle.line == inspect.getsourcelines(uses_the_error_function)[1] + 2


def test_a_proof_that_cannot_close_gives_up_in_little_memory():
    def hidden_zero(**x):
        total = sum(x.values())
        return np.sin(50 * total) ** 2 + np.cos(50 * total) ** 2 - 1

    box = {f"x{index}": (0.0, 1.0) for index in range(30)}
    tracemalloc.start()
    try:
        found = box_proof(hidden_zero, Limits(high=1e-3), **box)
        _, peak = tracemalloc.get_traced_memory()
    finally:
        tracemalloc.stop()
    assert not found.proved
    assert "boxes" in found.obstacle.reason
    assert peak < 250e6
