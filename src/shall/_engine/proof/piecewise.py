"""Rules for operations with corners or jumps. A truth is 0 or 1, and [0, 1] where undecided."""

from __future__ import annotations

from collections.abc import Callable
from math import inf

import numpy as np

from shall._engine.graph.graph import Table
from shall._engine.proof.intervals import (
    ENTIRE,
    LIBRARY_ULPS,
    OUTWARD,
    ULP,
    Interval,
    absolute,
    between,
    holds_zero,
    negate,
    subtract,
    width,
)
from shall._engine.proof.rule import Rule

_STEP_UP = np.array([[0.0], [inf]])
_UNDECIDED = np.array([[0.0], [1.0]])


def _jump(shape: Interval) -> Callable[..., Interval]:
    """The slope of a result that is constant but for its jumps."""
    return lambda value, *_: np.where(value[0] == value[1], 0.0, shape)


def _steps(function: np.ufunc) -> Rule:
    return Rule(function, (_jump(_STEP_UP),))


def _order(function: np.ufunc, *, rising: bool) -> Rule:
    up, down = _jump(_STEP_UP), _jump(negate(_STEP_UP))
    if rising:
        return Rule(lambda a, b: function(a, b[::-1]), (up, down))
    return Rule(lambda a, b: function(a[::-1], b), (down, up))


def _equal(a: Interval, b: Interval) -> Interval:
    return between((a == b[::-1]).all(axis=0), (a[0] <= b[1]) & (b[0] <= a[1]))


def _not(truth: Interval) -> Interval:
    return 1 - truth[::-1]


def _leads(a: Interval, b: Interval) -> Interval:
    """The slope of max(a, b) in a. Where both are the same one number, neither can change."""
    return between(a[0] >= b[1], (a[1] > b[0]) | (a[0] >= b[1]))


def _where(condition: Interval, chosen: Interval, other: Interval) -> Interval:
    either = between(np.minimum(chosen[0], other[0]), np.maximum(chosen[1], other[1]))
    return np.where(condition[0] == 1, chosen, np.where(condition[1] == 0, other, either))


def _where_slope(_: Interval, condition: Interval, chosen: Interval, other: Interval) -> Interval:
    return np.where(condition[0] == condition[1], 0.0, subtract(chosen, other))


def _absolute_slope(_: Interval, x: Interval) -> Interval:
    return 2 * between(x[0] >= 0, (x[1] > 0) | (x[0] >= 0)) - 1


def _heaviside(x: Interval, at_zero: Interval) -> Interval:
    above, below = between(*(x > 0)), between(*(x[::-1] < 0))
    return _where(above, np.ones_like(x), _where(below, np.zeros_like(x), at_zero))


def remainder(modulus: float) -> Rule:
    """The rule for `x % modulus`, where the modulus is a positive constant."""

    def unbroken(x: Interval, inside: Interval | float, otherwise: Interval) -> Interval:
        ends = np.remainder(x, modulus)
        return np.where((width(x) < modulus / 2) & (ends[0] <= ends[1]), inside, otherwise)

    whole = np.array([[0.0], [modulus]])
    return Rule(
        lambda x, _: unbroken(x, np.remainder(x, modulus), whole),
        (lambda _, x, __: unbroken(x, 1.0, ENTIRE), 0.0),
        ulps=1,
    )


def interpolation(table: Table) -> Rule:
    """The rule for `np.interp`, which is level beyond the ends of its table."""
    knots, heights = np.array(table.x), np.array(table.y)
    rates = np.concatenate([[0.0], np.diff(heights) / np.diff(knots), [0.0]])
    size = float(np.abs(heights).max())

    def enclose(x: Interval) -> Interval:
        first, last = np.searchsorted(knots, x[0], "left"), np.searchsorted(knots, x[1], "right")
        ends = np.sort(np.interp(x, knots, heights), axis=0)
        inner = _extremes(heights, first, last)
        result = between(np.minimum(ends[0], inner[0]), np.maximum(ends[1], inner[1]))
        return result + OUTWARD * (2 * LIBRARY_ULPS * ULP * size)

    def slope(_: Interval, x: Interval) -> Interval:
        first, last = np.searchsorted(knots, x[0], "right"), np.searchsorted(knots, x[1], "left")
        return _extremes(rates, first, np.maximum(first, last) + 1)

    return Rule(enclose, (slope,), LIBRARY_ULPS, error_scale=size)


def _extremes(values: Interval, start: np.ndarray, stop: np.ndarray) -> Interval:
    """Enclose each slice `values[start:stop]`. An empty one gives [∞, −∞]."""
    padded = np.append(values, 0.0)  # so that `stop` is an index too
    cuts = np.stack([start, stop], axis=1).ravel()
    found = between(np.minimum.reduceat(padded, cuts)[::2], np.maximum.reduceat(padded, cuts)[::2])
    return np.where(start < stop, found, -ENTIRE)


_MAXIMUM = Rule(np.maximum, (lambda _, a, b: _leads(a, b), lambda _, a, b: _leads(b, a)))
_MINIMUM = Rule(np.minimum, (lambda _, a, b: _leads(b, a), lambda _, a, b: _leads(a, b)))
_NOT_EQUAL = Rule(lambda a, b: _not(_equal(a, b)), (_jump(ENTIRE), _jump(ENTIRE)))

# A proof shows every operand to be finite, which settles the tests for NaN and makes fmax a max.
PIECEWISE: dict[str, Rule] = {
    "absolute": Rule(absolute, (_absolute_slope,)),
    **dict.fromkeys(("maximum", "fmax", "logical_or"), _MAXIMUM),
    **dict.fromkeys(("minimum", "fmin", "logical_and"), _MINIMUM),
    **{name: _steps(getattr(np, name)) for name in ("sign", "floor", "ceil", "trunc", "rint")},
    "heaviside": Rule(
        _heaviside,
        (
            lambda _, x, __: np.where(holds_zero(x), ENTIRE, 0.0),
            lambda _, x, __: np.where(holds_zero(x), _UNDECIDED, 0.0),
        ),
    ),
    "greater": _order(np.greater, rising=True),
    "greater_equal": _order(np.greater_equal, rising=True),
    "less": _order(np.less, rising=False),
    "less_equal": _order(np.less_equal, rising=False),
    "equal": Rule(_equal, (_jump(ENTIRE), _jump(ENTIRE))),
    **dict.fromkeys(("not_equal", "logical_xor"), _NOT_EQUAL),
    "logical_not": Rule(_not, (-1.0,)),
    **dict.fromkeys(("isnan", "isinf"), Rule(np.zeros_like, (0.0,))),
    "isfinite": Rule(np.ones_like, (0.0,)),
    "where": Rule(_where, (_where_slope, lambda _, c, *__: c, lambda _, c, *__: _not(c))),
}
