"""Ways to put a function to the engine."""

import math

import pytest

from shall._engine.analyse import analyse
from shall._engine.problem import Limits, Problem, Range

TURN = Range("t", 0.0, 2 * math.pi, math.pi)


def between(name, low, high):
    return Range(name, float(low), float(high), (low + high) / 2)


def traceable(function):
    return function


def opaque(function):
    """Hide a function from the tracer, as a call of `math` does."""

    def model(**arguments):
        plain = {k: v if isinstance(v, int | str) else float(v) for k, v in arguments.items()}
        return function(**plain)

    return model


both_ways = pytest.mark.parametrize("way", [traceable, opaque])


class Watched:
    """A black box that notes each call with plain values."""

    def __init__(self, function):
        self.function, self.calls, self.entered = function, [], 0

    def __call__(self, **arguments):
        self.entered += 1
        if any(type(value) not in (float, int, bool, str) for value in arguments.values()):
            raise TypeError("plain values only")
        self.calls.append(arguments)
        return self.function(**arguments)


def findings(function, limits, *varied, **settings):
    problem = Problem(varied=varied, **settings)
    return list(analyse(lambda arguments: function(**arguments), problem, limits))


def check(function, *varied, at_least=None, at_most=None, **settings):
    return findings(function, [Limits(at_least, at_most)], *varied, **settings)[0]


def passes(finding):
    """Say whether the finding makes a pair `satisfied`."""
    evidence = finding.nominal and finding.lowest and finding.highest
    return bool(evidence) and not (finding.counterexample or finding.fault)


def assert_extremes(finding, lowest, highest):
    """Both are reached to 0.1 % of the range, and neither is overstated."""
    assert finding.fault is None
    within, rounding = 1e-3 * (highest - lowest), 1e-6 * max(abs(lowest), abs(highest))
    assert lowest - rounding <= finding.lowest.value <= lowest + within + rounding
    assert highest - within - rounding <= finding.highest.value <= highest + rounding


def moved(sample, *variables):
    """The coordinates of a point that are not at nominal."""
    return {v.name: sample.point[v.name] for v in variables if sample.point[v.name] != v.nominal}
