"""A model means what it returns for plain floats, however it is written."""

import itertools
import math
import random

import numpy as np
import pytest
from scipy import integrate, optimize, special

from shall._engine.problem import Options
from tests.engine.sweep.cases import (
    TURN,
    Watched,
    assert_extremes,
    between,
    both_ways,
    check,
    passes,
)

BOX = (between("a", 1, 2), between("b", 3, 5))


def branch(a, b):
    if a > 1.9:
        return 10 * a
    return b


def halve_until_small(a, b):
    while b > 1:
        b /= 2
    return a + math.ceil(b)


def in_place(a, b):
    c = a
    c += b
    return a * c


def caught(a, b):
    try:
        return math.sqrt(b - 4) + a
    except ValueError:
        return 0.0


def caught_whatever_it_is(a, b):
    try:
        return math.exp(a)
    except BaseException:
        return 0.0


def by_type(a, b):
    return a + b if isinstance(a, float) else 0 * a


def one_buffer(a, b, buffer=np.zeros(2)):  # noqa: B008
    buffer[:] = a, b
    return buffer


MODELS = {
    "math": (lambda a, b: math.hypot(a, b), math.sqrt(10), math.sqrt(29)),
    "if": (branch, 3, 20),
    "while": (halve_until_small, 2, 3),
    "in place": (in_place, 4, 14),
    "caught": (caught, 0, 3),
    "caught whatever it is": (caught_whatever_it_is, math.e, math.e**2),
    "by type": (by_type, 4, 7),
    "one buffer": (one_buffer, 1, 5),
    "np.max of a list": (lambda a, b: np.max([2 * a, b]), 3, 5),
    "np.min of a list": (lambda a, b: np.min([2 * a, b]), 2, 4),
    "max": (lambda a, b: max(2 * a, b), 3, 5),
    "np.mean of an argument": (lambda a, b: b + a - np.mean(a), 3, 5),
    "np.sum of an argument": (lambda a, b: np.sum(a) * b, 3, 10),
    "np.std of a list": (lambda a, b: np.std([a, b]), 0.5, 2),
    "np.size": (lambda a, b: np.size(a) * b, 3, 5),
    "np.cumsum": (lambda a, b: np.cumsum([a, b]), 1, 7),
    "quad": (lambda a, b: integrate.quad(lambda x: 2 * x, a, b)[0], 5, 24),
    "brentq": (lambda a, b: optimize.brentq(lambda x: a * x - b, 0, 9), 1.5, 5),
    "special": (lambda a, b: special.erf(a), math.erf(1), math.erf(2)),
    "int": (lambda a, b: round(a * b), 3, 10),
    "bool": (lambda a, b: a * b > 9.9, 0, 1),
    "varying length": (lambda a, b: [a] * int(b) + [b], 1, 5),
}


@pytest.mark.parametrize("name", MODELS)
def test_a_model_works_unchanged(name):
    function, lowest, highest = MODELS[name]
    finding = check(function, *BOX, at_most=highest - 1e-3 * (highest - lowest))
    assert_extremes(finding, lowest, highest)
    assert not finding.proved
    for sample in (finding.nominal, finding.lowest, finding.highest, finding.counterexample):
        assert sample.value in np.ravel(function(**sample.point))


@both_ways
@pytest.mark.parametrize("measure", ["each", "peak"])
def test_each_reported_value_is_what_the_model_returns_at_its_point(measure, way):
    def function(t, a, b):
        return a**0.3 * np.exp(np.sin(t)) - b / 3

    finding = check(way(function), *BOX, over=(TURN,), measure=measure, at_least=-1, at_most=1)
    for sample in (finding.nominal, finding.lowest, finding.highest, finding.counterexample):
        assert {type(each) for each in (sample.value, *sample.point.values())} == {float}
        value = function(**sample.point)
        assert sample.value == (abs(value) if measure == "peak" else value)


@pytest.mark.parametrize("measure", ["each", "peak", "mean"])
def test_the_model_is_given_only_values_of_the_box_in_their_own_types(measure):
    model = Watched(lambda t, a, teeth, oiled, grade, n: a * teeth * math.sin(t) + oiled + n)
    options = {"teeth": (13, 15), "oiled": (True, False), "grade": ("A", "1")}
    box = (between("a", 0.1, 0.3), *itertools.starmap(Options, options.items()))
    check(model, *box, over=(TURN,), fixed=(("n", 3),), measure=measure, at_most=4)
    assert all(0.1 <= call["a"] <= 0.3 and 0 <= call["t"] <= TURN.high for call in model.calls)
    for name, values in (options | {"n": (3,)}).items():
        assert {repr(call[name]) for call in model.calls} == set(map(repr, values))


def noises():
    private, counter = np.random.default_rng(1), itertools.count()
    return {
        "random": random.random,
        "np.random": np.random.random,
        "generator": private.random,
        "counter": lambda: next(counter) % 7 / 7,
        "rare": lambda: random.random() < 1e-9,
        "rare from a generator": lambda: private.random() < 1e-9,
    }


@pytest.mark.parametrize(
    "variable", [between("a", 1, 2), Options("a", (1, 2))], ids=["range", "options"]
)
@pytest.mark.parametrize("name", noises())
def test_a_random_or_stateful_model_is_never_proved(name, variable):
    noise = noises()[name]
    finding = check(lambda a: a + noise(), variable, at_most=5)
    assert passes(finding)
    assert not finding.proved
    assert finding.bounds is None
    assert finding.obstacle


@pytest.mark.parametrize("measure", ["each", "max", "peak"])
@pytest.mark.parametrize("call", [1, 2, 150])
def test_a_limit_that_was_broken_in_one_call_stays_broken(call, measure):
    counter = itertools.count(1)
    model = Watched(lambda t, a, b: 99.0 if next(counter) == call else a * math.sin(t))
    finding = check(model, *BOX, over=(TURN,), measure=measure, at_most=10)
    assert finding.counterexample.value == finding.highest.value == 99


def test_a_model_keeps_its_own_setting_of_numpys_errors():
    def guarded(a, b):
        try:
            return np.sqrt(np.float64(b - 4))
        except FloatingPointError:
            return -1.0

    with np.errstate(invalid="raise"):
        assert_extremes(check(guarded, *BOX, at_most=2), -1, 1)
