"""A graph means what its model means for plain floats, or there is no graph."""

import contextlib
import copy
import functools
import inspect
import math
import random
import sys
from fractions import Fraction

import numpy as np
import pytest
from scipy import special

from shall._engine.finding import Obstacle
from shall._engine.graph.graph import Graph
from shall._engine.graph.tracing import trace
from shall._engine.problem import Options, Problem, Range

BOX = Problem(varied=(Range("x", -1.0, 2.0, 0.5), Range("y", 1.0, 3.0, 2.0)))
ANGLES = np.linspace(0, 6, 7)


def traced(function, problem=BOX, **choices):
    return trace(lambda arguments: function(**arguments), problem, choices)


def needle(x):
    """Too narrow for any probe to meet."""
    return np.exp(-(((x - 0.123456) * 1e6) ** 2))


def updates_its_arguments(x, y):
    alias = x
    x += y
    y **= 2
    return x * y + alias


def updates_arrays_in_place(x, y):
    forces = x * ANGLES
    view = forces[1:3]
    forces += y
    view *= 2
    forces[0] = y
    return forces


def updates_the_result_of_where(x, y):
    first = np.where(x > 0, x, y)
    first += 1
    return np.sin(np.array([first, y])) + np.maximum(np.array([first, y]), x)


def updates_a_shared_result(x, y):
    first = np.where(x > 0, x, y)
    kept = np.array([first, y])
    first += needle(x)
    return kept[0]


def accumulates_into_zeros(x, y):
    total = np.zeros_like(x)
    total += y
    return total + np.ones_like(y) + np.full_like(x, 3)


def rotates(x, y):
    turn = np.array([[np.cos(x), -np.sin(x), 0], [np.sin(x), np.cos(x), 0], [0, 0, 1]])
    return np.cross(turn @ np.array([y, 1.0, x]), [0, 0, 1])


def checks_types(x, y):
    if not (isinstance(x, float) and np.isscalar(y)):
        return 0.0
    return x * y


TRACEABLE = {
    "arithmetic": lambda x, y: (2 - x) * y / (3 + y) ** 1.5 + 2**x - abs(-x) + (+y),
    "numpy scalars": lambda x, y: np.float64(2) * x + np.int64(3) / y + (np.float64(0) < x),
    "single precision made double": lambda x, y: np.float32(0.1) * np.sin(x),
    "builtin sum": lambda x, y: sum([x, y, x * y]),
    "constant": lambda x, y: 4,
    "list": lambda x, y: [x, 1.0, np.where(x > 0, y, 0)],
    "truth": lambda x, y: x > y - 1,
    "truths as numbers": lambda x, y: (x > 0) * y + (1 - (y > 2)) + (x > 1) * 5,
    "logic": lambda x, y: np.where((x > 0) & ~np.less(y, 2) | (x == y), 1, -1) * y,
    "unselected NaN": lambda x, y: np.where(x > 0, np.sqrt(x) / y, 0),
    "select": lambda x, y: np.select([x < 0, x < 1], [y, x], default=7),
    "clip": lambda x, y: np.clip(x, 0, y) + np.clip(x, None, 1) + np.sin(x).clip(0, 0.5),
    "interp": lambda x, y: np.interp(x, [0, 1, 1.5], [3, 5, 4], left=y),
    "polyval": lambda x, y: np.polyval([1, y, 3], x) + np.polyval([2, 0, 1], y),
    "round": lambda x, y: np.round(x, 1) + np.floor(y) + x % 0.3 + y // 0.7,
    "scipy": lambda x, y: special.erf(x) + special.jv(1, y),
    "asarray": lambda x, y: np.sqrt(np.asarray(y)) * np.asarray(x) + np.atleast_1d(x)[0],
    "reductions of one number": lambda x, y: np.mean(x) + np.sum(y) + np.max(x) + np.ptp(y),
    "vectors": lambda x, y: np.linalg.norm([x, y, 1]) + np.dot([x, y], [y, 2]) + np.mean([x, y]),
    "array functions": lambda x, y: np.hypot(np.sin(np.array([x, y])), np.array([y, x])).sum(),
    "sampled curve": lambda x, y: np.abs(x * np.cos(ANGLES) + y).max() + np.std(x * ANGLES),
    "array methods": lambda x, y: (x * ANGLES).mean() + (y * ANGLES).clip(1, 5).astype(float).sum(),
    "array choice": lambda x, y: np.where(x * ANGLES > 1, y, np.maximum(ANGLES, x)),
    "axes": lambda x, y: np.linalg.norm(np.stack([x * ANGLES, y + ANGLES]), axis=0),
    "linspace": lambda x, y: np.trapezoid(np.sin(np.linspace(x, y, 9)), np.linspace(0, y, 9)),
    "vectorize": lambda x, y: np.vectorize(lambda a, b: a * b + 1)(x, y),
    "copies": lambda x, y: copy.deepcopy([x])[0] + copy.copy(y).real + np.sin(x).item(),
    **{
        each.__name__: each
        for each in (
            *(updates_its_arguments, updates_arrays_in_place, updates_the_result_of_where),
            *(accumulates_into_zeros, rotates, checks_types),
        )
    },
}


@pytest.mark.parametrize("function", TRACEABLE.values(), ids=TRACEABLE)
def test_a_graph_computes_what_the_model_does(function):
    graph = traced(function)
    assert isinstance(graph, Graph), graph
    points = np.random.default_rng(0).uniform([-1, 1], [2, 3], (50, 2))
    values, doubtful = graph.evaluate(list(points.T))
    with np.errstate(all="ignore"):
        expected = [np.ravel(function(*point)).astype(float) for point in points.tolist()]
    assert doubtful is None
    np.testing.assert_allclose(values, expected, rtol=1e-12, atol=1e-14)


def swallows_everything(x, y):
    try:
        return math.exp(x) * 0 + y
    except BaseException:
        return y


def swallows_a_type_error(x, y):
    with contextlib.suppress(TypeError):
        return y + needle(x) * np.isfinite(np.array([x, y]))[0]
    return y


def swallows_an_error_at_nominal(x, y):
    try:
        return y + 0 / (x - 0.5) + needle(x)
    except ZeroDivisionError:
        return y


def raises_on_warnings(x, y):
    with np.errstate(all="raise"):
        return np.where(x > 0, np.sqrt(x + 0.999), y)


def fills_a_float_array(x, y):
    total = np.zeros(2)
    total += x
    return total


def writes_through_an_unknown_function(x, y):
    total = np.zeros_like(x * ANGLES)
    np.put(total, 0, 1.0)
    return y + total[0] * needle(x)


GENERATOR = np.random.default_rng(0)
CACHED = functools.lru_cache(lambda x: 2 * x)

REFUSED = {
    "if": (lambda x, y: x if x > 5 else y, "branches"),
    "equality": (lambda x, y: 9 if x == 0.25 else y, "branches"),
    "membership": (lambda x, y: y + (x in [0.25]), "branches"),
    "builtin max": (lambda x, y: max(x, y), "branches"),
    "np.max of a list": (lambda x, y: np.max([x, y]), "branches"),
    "comparing objects": (lambda x, y: (np.array([x, y]) > 0) * 1.0, "branches"),
    "math": (lambda x, y: math.sin(x), "into a float"),
    "float array": (lambda x, y: np.array([x, y], dtype=float), "into a float"),
    "round": (lambda x, y: round(x, 2), "rounds"),
    "int": (lambda x, y: int(x), "rounds"),
    "cache": (lambda x, y: CACHED(x), "looks up"),
    "dict": (lambda x, y: {0.25: 9}.get(x, y), "looks up"),
    "format": (lambda x, y: float(f"{x:.12f}"), "into text"),
    "method": (lambda x, y: y + x.is_integer(), "is_integer"),
    "single precision": (lambda x, y: np.float32(2) * x, "float32"),
    "single comparison": (lambda x, y: y + (x == np.float32(0.1)), "single precision"),
    "complex": (lambda x, y: abs(x + 1j * y), "not a double"),
    "fraction": (lambda x, y: x * Fraction(1, 3), "not a double"),
    "inverted Python truth": (lambda x, y: y * (np.sin(x) > 2) * ((x > 5) + (y > 5)), "int"),
    "integer power": (lambda x, y: np.where(x == 0.25, 10, 1) ** 30, "int64"),
    "unknown function": (lambda x, y: np.median(x * ANGLES), "numpy.median"),
    "unknown option": (lambda x, y: np.sum(x * ANGLES, initial=1), "numpy.sum"),
    "unsorted table": (lambda x, y: np.interp(x, [1, 0], [0, 1]), "numpy.interp"),
    "masked array": (lambda x, y: np.sum(np.add(x, np.ma.array([1, 2], mask=[0, 1]))), "add"),
    "type": (lambda x, y: y + needle(x) if type(x) is float else y, "another path"),
    "isinstance": (lambda x, y: y + math.exp(-1e9 * x * x) if isinstance(x, float) else y, "float"),
    "type as a number": (lambda x, y: y + needle(x) * (type(x) is float), "the type of a value"),
    "noise": (lambda x, y: y + needle(x - random.random()), "each time"),
    "rare draw": (lambda x, y: y + (GENERATOR.uniform() < 1e-9), "random"),
    "nothing": (lambda x, y: None, "real numbers"),
    "exit": (lambda x, y: sys.exit(1), "SystemExit"),
    "long array": (lambda x, y: x * np.arange(30_000.0), "operations"),
    "swallowed conversion": (swallows_everything, "into a float"),
    "swallowed TypeError": (swallows_a_type_error, "another path"),
    "swallowed at nominal": (swallows_an_error_at_nominal, "ZeroDivisionError"),
    "errstate": (raises_on_warnings, "floating-point errors"),
    "float array in place": (fills_a_float_array, "array of plain floats"),
    "shared update": (updates_a_shared_result, "another name"),
    "lost write": (writes_through_an_unknown_function, "numpy.put"),
}


@pytest.mark.parametrize(("function", "reason"), REFUSED.values(), ids=REFUSED)
def test_what_cannot_be_followed_is_refused(function, reason):
    obstacle = traced(function)
    assert isinstance(obstacle, Obstacle)
    assert reason in obstacle.reason


ON_ONE_LINE = {
    name: function
    for name, (function, _) in REFUSED.items()
    if function.__name__ == "<lambda>" and name not in ("noise", "nothing")
}


@pytest.mark.parametrize("function", ON_ONE_LINE.values(), ids=ON_ONE_LINE)
def test_each_refusal_has_a_line_and_a_remedy(function):
    obstacle = traced(function)
    assert (obstacle.file, obstacle.line) == (__file__, function.__code__.co_firstlineno)
    assert obstacle.remedy


@pytest.mark.parametrize(
    ("function", "offset"), [(swallows_everything, 2), (fills_a_float_array, 2)]
)
def test_a_refusal_names_the_line_to_change(function, offset):
    obstacle = traced(function)
    assert (obstacle.file, obstacle.line) == (
        __file__,
        inspect.getsourcelines(function)[1] + offset,
    )
    assert obstacle.remedy


def test_a_kept_value_is_refused_and_acts_as_a_float_afterwards():
    history = [0.0]

    def smoothed(x, y):
        history.append(x)
        return y + 0 * history[-2]

    assert "keeps a value" in traced(smoothed).reason
    assert all(type(each + 1) is float for each in history)


def test_a_graph_that_disagrees_with_plain_floats_is_refused():
    assert "disagrees" in traced(lambda x, y: y + 1e-6 * (np.asarray(x).data.format == "d")).reason


def test_an_interruption_passes_through():
    def interrupted(x, y):
        raise KeyboardInterrupt

    with pytest.raises(KeyboardInterrupt):
        traced(interrupted)


def test_the_model_is_called_six_times_at_most():
    calls = []
    assert isinstance(traced(lambda x, y: calls.append(1) or x * y), Graph)
    assert len(calls) <= 6


def test_a_debugger_keeps_its_hook():
    def hook(frame, event, argument):
        return None

    previous = sys.gettrace()
    sys.settrace(hook)
    try:
        traced(lambda x, y: x * y)
        assert sys.gettrace() is hook
    finally:
        sys.settrace(previous)


def test_inputs_are_the_varied_ranges_then_those_of_over():
    problem = Problem(
        fixed=(("gain", 10),),
        varied=(Options("kind", ("a", "b")), Range("x", 0.0, 1.0, 0.5)),
        over=(Range("t", 0.0, 1.0, 0.5),),
    )
    graph = traced(lambda t, x, kind, gain: gain * x - t if kind == "b" else 0, problem, kind="b")
    values, _ = graph.evaluate([np.array([[0.0], [1.0]]), np.array([0.0, 0.5, 1.0])])
    assert values.tolist() == [[[0], [-0.5], [-1]], [[10], [9.5], [9]]]


def computes_an_unused_ratio(x, y):
    _ = y / x
    return y


@pytest.mark.parametrize(
    ("function", "expected"),
    [
        (lambda x, y: np.where(x == 0, 1, 1 / x), [False, True, False]),
        (lambda x, y: np.where(x > 0, x**0.5, 0), [True, False, False]),
        (lambda x, y: np.minimum(y, 10.0 ** (200 * x)), [False, False, True]),
        (lambda x, y: np.log(x), [True, True, False]),
        (computes_an_unused_ratio, [False, True, False]),
        (
            lambda x, y: np.vectorize(lambda v: np.where(v > 0, 1 / v, 0))(np.sin(x)),
            [False, True, False],
        ),
    ],
)
def test_points_where_plain_floats_fail_are_doubtful(function, expected):
    _, doubtful = traced(function).evaluate([np.array([-1.0, 0.0, 2.0]), np.array(2.0)])
    assert doubtful.tolist() == expected
