"""Rules for powers, exponentials, logarithms, and the circular and hyperbolic functions."""

from __future__ import annotations

from collections.abc import Callable
from math import inf, log, pi

import numpy as np

from shall._engine.graph.graph import Mask
from shall._engine.proof.intervals import (
    ENTIRE,
    LIBRARY_ULPS,
    OUTWARD,
    ULP,
    Interval,
    absolute,
    clip,
    divide,
    holds_zero,
    hull,
    multiply,
    negate,
    scale,
    widen,
)
from shall._engine.proof.rule import SMALLEST, Domain, Rule, Slope

_NEGATIVE_BASE = Domain("raise a negative number to a fractional power", low=0.0)
_LOGARITHM = Domain("take the logarithm of zero or of a negative number", low=SMALLEST)


def _library(x: Interval) -> Interval:
    """Allow for the error at the ends, and for the opposite error at a point between them."""
    return widen(x, 2 * LIBRARY_ULPS + 1)


def _over(x: Interval) -> Interval:
    """1 / x, where x is not negative."""
    return 1 / np.abs(x[::-1])


def _monotone(
    function: Callable[[Interval], Interval],
    slope: Slope,
    domain: Domain | None = None,
    *,
    falling: bool = False,
    within: tuple[float, float] = (-inf, inf),
) -> Rule:
    def enclose(x: Interval) -> Interval:
        ends = function(x if domain is None else clip(x, domain.low, domain.high))
        return clip(_library(ends[::-1] if falling else ends), *within)

    return Rule(enclose, (slope,), LIBRARY_ULPS, domain)


def _keeping_side_of_one(result: Interval, side: Interval) -> Interval:
    """Undo the widening across 1, for a result that is above 1 just where `side` is above 0."""
    return np.where((side * OUTWARD <= 0) & ((result - 1) * OUTWARD > 0), 1.0, result)


def _exponential(function: np.ufunc, rate: float) -> Rule:
    def enclose(x: Interval) -> Interval:
        return _keeping_side_of_one(_library(function(x)), x)

    return Rule(enclose, (lambda value, _: value * rate,), LIBRARY_ULPS)


def _logarithm(function: np.ufunc, base: float) -> Rule:
    def enclose(x: Interval) -> Interval:
        return _library(function(np.maximum(x, 0.0)))

    return Rule(enclose, (lambda _, x: _over(np.maximum(x, 0.0) * base),), LIBRARY_ULPS, _LOGARITHM)


def _turns(x: Interval, period: float, phase: float) -> Interval:
    """Count periods from `phase`, erring outward."""
    turns = x / period - phase
    turns += (np.abs(turns) + 1) * (OUTWARD * (LIBRARY_ULPS * ULP))
    return turns


def _holds_integer(x: Interval) -> Mask:
    holds: Mask = np.floor(x[1]) >= x[0]
    return holds


def _wave(function: np.ufunc, crest: float, x: Interval) -> Interval:
    result = clip(_library(hull(function(x))), -1.0, 1.0)
    turns = _turns(x, 2 * pi, crest)
    result[1, _holds_integer(turns)] = 1.0
    result[0, _holds_integer(turns + 0.5)] = -1.0
    return result


def _sin(x: Interval) -> Interval:
    return _wave(np.sin, 0.25, x)


def _cos(x: Interval) -> Interval:
    return _wave(np.cos, 0.0, x)


def _tan(x: Interval) -> Interval:
    return np.where(_holds_integer(_turns(x, pi, 0.5)), ENTIRE, _library(np.tan(x)))


def _tan_slope(value: Interval, x: Interval) -> Interval:
    return np.where(_holds_integer(_turns(x, pi, 0.5)), ENTIRE, 1 + absolute(value) ** 2)


def _one_less_square(x: Interval) -> Interval:
    size: Interval = np.minimum(absolute(x), 1.0)[::-1]
    return (1 - size) * (1 + size)  # unlike 1 − x², this keeps its precision near 1


def _arcsin_slope(_: Interval, x: Interval) -> Interval:
    return _over(np.sqrt(_one_less_square(x)))


def _arccosh_slope(_: Interval, x: Interval) -> Interval:
    x = np.maximum(x, 1.0)
    return _over(np.sqrt(x - 1) * np.sqrt(x + 1))


def _on_branch_cut(y: Interval, x: Interval) -> Mask:
    # An interval does not tell 0.0 from -0.0, so to touch the cut is to cross it.
    touches: Mask = holds_zero(y) & (x[0] <= 0)
    return touches


def _arctan2(y: Interval, x: Interval) -> Interval:
    corners = hull(np.arctan2(y[:, None], x).reshape(4, -1))
    return _library(np.where(_on_branch_cut(y, x), OUTWARD * pi, corners))


def _arctan2_slope(numerator: Interval, y: Interval, x: Interval) -> Interval:
    radius = np.hypot(absolute(x), absolute(y))
    slope = divide(widen(divide(numerator, radius), 0), radius)
    return np.where(_on_branch_cut(y, x), ENTIRE, slope)


def _hypot_slope(value: Interval, side: Interval) -> Interval:
    return clip(widen(divide(side, value), 0), -1.0, 1.0)


def _power(base: Interval, exponent: Interval) -> Interval:
    """Enclose a power of a base that is not negative. It is monotone in each argument."""
    base = np.abs(np.maximum(base, 0.0))
    return _library(hull(np.power(base[:, None], exponent).reshape(4, -1)))


def _power_slope_in_base(_: Interval, base: Interval, exponent: Interval) -> Interval:
    return multiply(exponent, _power(base, widen(exponent - 1, 1)))


def _power_slope_in_exponent(_: Interval, base: Interval, exponent: Interval) -> Interval:
    return multiply(_power(base, exponent), _library(np.log(np.maximum(base, 0.0))))


def _fixed_power(x: Interval, exponent: float) -> Interval:
    if exponent == 0:
        return np.ones_like(x)
    odd = exponent % 2 == 1
    if not odd:
        x = absolute(x) if exponent % 2 == 0 else np.abs(np.maximum(x, 0.0))
    if exponent > 0:
        return _keeping_side_of_one(_library(np.power(x, exponent)), x - 1)
    result = _library(np.power(x[::-1], exponent))
    return np.where(holds_zero(x), ENTIRE, result) if odd else result


def fixed_power(exponent: float) -> Rule:
    """The rule for a constant exponent, which if whole allows a negative base."""
    whole = exponent.is_integer()

    def slope(value: Interval, x: Interval, exponents: Interval) -> Interval:
        if not whole:
            return _power_slope_in_base(value, x, exponents)
        rate = scale(_fixed_power(x, exponent - 1), exponent)
        return np.where(holds_zero(x), ENTIRE, rate) if exponent < 0 else rate

    domain = None if whole else _NEGATIVE_BASE
    if whole and exponent < 0:
        domain = Domain("raise zero to a negative power", nonzero=True)
    return Rule(lambda x, _: _fixed_power(x, exponent), (slope, 0.0), LIBRARY_ULPS, domain)


def _unit(name: str) -> Domain:
    return Domain(f"take the {name} of a number beyond ±1", -1.0, 1.0)


ELEMENTARY: dict[str, Rule] = {
    "power": Rule(
        _power, (_power_slope_in_base, _power_slope_in_exponent), LIBRARY_ULPS, _NEGATIVE_BASE
    ),
    "cbrt": _monotone(np.cbrt, lambda value, _: _over(3 * absolute(value) ** 2)),
    "hypot": Rule(
        lambda a, b: _library(np.hypot(absolute(a), absolute(b))),
        (lambda value, a, _: _hypot_slope(value, a), lambda value, _, b: _hypot_slope(value, b)),
        LIBRARY_ULPS,
    ),
    "exp": _exponential(np.exp, 1.0),
    "exp2": _exponential(np.exp2, log(2)),
    "expm1": _monotone(np.expm1, lambda _, x: np.exp(x), within=(-1.0, inf)),
    "log": _logarithm(np.log, 1.0),
    "log2": _logarithm(np.log2, log(2)),
    "log10": _logarithm(np.log10, log(10)),
    "log1p": _monotone(
        np.log1p, lambda _, x: _over(np.maximum(1 + x, 0.0)), _LOGARITHM._replace(low=-1.0)
    ),
    "sin": Rule(_sin, (lambda _, x: _cos(x),), LIBRARY_ULPS),
    "cos": Rule(_cos, (lambda _, x: negate(_sin(x)),), LIBRARY_ULPS),
    "tan": Rule(_tan, (_tan_slope,), LIBRARY_ULPS),
    "arcsin": _monotone(np.arcsin, _arcsin_slope, _unit("arcsine")),
    "arccos": _monotone(
        np.arccos,
        lambda value, x: negate(_arcsin_slope(value, x)),
        _unit("arccosine"),
        falling=True,
    ),
    "arctan": _monotone(np.arctan, lambda _, x: _over(1 + absolute(x) ** 2)),
    "arctan2": Rule(
        _arctan2,
        (lambda _, y, x: _arctan2_slope(x, y, x), lambda _, y, x: _arctan2_slope(negate(y), y, x)),
        LIBRARY_ULPS,
    ),
    "sinh": _monotone(np.sinh, lambda _, x: np.cosh(absolute(x))),
    "cosh": Rule(
        lambda x: clip(_library(np.cosh(absolute(x))), 1.0, inf),
        (lambda _, x: np.sinh(x),),
        LIBRARY_ULPS,
    ),
    "tanh": _monotone(np.tanh, lambda _, x: _over(np.cosh(absolute(x))) ** 2, within=(-1.0, 1.0)),
    "arcsinh": _monotone(np.arcsinh, lambda _, x: _over(np.hypot(1.0, absolute(x)))),
    "arccosh": _monotone(
        np.arccosh, _arccosh_slope, Domain("take the arccosh of a number below 1", low=1.0)
    ),
    "arctanh": _monotone(np.arctanh, lambda _, x: _over(_one_less_square(x)), _unit("arctanh")),
}
