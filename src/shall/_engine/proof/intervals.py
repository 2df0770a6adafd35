"""Arithmetic on batches of intervals.

A batch is an array of two rows: the low ends and the high ends. An end may be infinite, but is
never NaN once `widen` has seen it. Only `widen` rounds outward; its callers say by how much.
"""

from __future__ import annotations

from functools import cache

import numpy as np

from shall._engine.graph.graph import Floats, Mask

Interval = Floats

ULP = 2.0**-52
"""No unit in the last place is a larger share of its number than this."""

LIBRARY_ULPS = 8
"""How far a function of the maths library is taken to stray from its exact value, at most."""

OUTWARD: Interval = np.array([[-1.0], [1.0]])
ENTIRE = OUTWARD * np.inf


def widen(x: Interval, ulps: int) -> Interval:
    """Move each end outward, and an unknown end to infinity. An exact zero stays where it is."""
    result: Interval = np.abs(x)
    result *= _steps(ulps)
    result += x
    if np.count_nonzero(unknown := np.isnan(result)):
        np.copyto(result, ENTIRE, where=unknown)
    return result


@cache
def _steps(ulps: int) -> Interval:
    return OUTWARD * (ulps * ULP)


def between(low: Floats | Mask, high: Floats | Mask) -> Interval:
    return np.array((low, high), dtype=np.float64)


def clip(x: Interval, low: float, high: float) -> Interval:
    x = x if low == -np.inf else np.maximum(x, low)
    return x if high == np.inf else np.minimum(x, high)


def hull(candidates: Floats) -> Interval:
    """Enclose the rows of an array, ignoring NaN."""
    result = np.empty((2, candidates.shape[1]))
    np.fmin.reduce(candidates, out=result[0])
    np.fmax.reduce(candidates, out=result[1])
    return result


def negate(x: Interval) -> Interval:
    return -x[::-1]


def subtract(a: Interval, b: Interval) -> Interval:
    return a - b[::-1]


def scale(x: Interval, factor: float) -> Interval:
    return (x if factor >= 0 else x[::-1]) * factor


def multiply(a: Interval, b: Interval) -> Interval:
    # 0 × ∞ gives NaN and stands for 0, which the other three products always enclose.
    return hull((a[:, None] * b).reshape(4, -1))


def divide(a: Interval, b: Interval) -> Interval:
    """Enclose a / b wherever b is not zero."""
    if not np.count_nonzero(holds_zero(b)):
        return hull((a[:, None] / b).reshape(4, -1))
    b = np.where(b == 0, OUTWARD * -0.0, b)  # a zero takes the sign of the rest of its interval
    return np.where((b[0] < 0) & (b[1] > 0), ENTIRE, hull((a[:, None] / b).reshape(4, -1)))


def holds_zero(x: Interval) -> Mask:
    holds: Mask = (x[0] <= 0) & (x[1] >= 0)
    return holds


def absolute(x: Interval) -> Interval:
    # The low end is the greatest of low, −high and 0; the high end, of high and −low.
    result: Interval = np.maximum(x, -x[::-1])
    return np.maximum(result, 0.0, out=result)


def magnitude(x: Floats) -> Floats:
    """Return the largest absolute value in each interval; the ends are the last axis but one."""
    result: Floats = np.maximum(-x[..., 0, :], x[..., 1, :])
    return result


def width(x: Floats) -> Floats:
    return x[..., 1, :] - x[..., 0, :]


def middle(x: Floats) -> Floats:
    low, high = x[..., 0, :], x[..., 1, :]
    result: Floats = np.minimum(np.maximum(low / 2 + high / 2, low), high)
    return result
