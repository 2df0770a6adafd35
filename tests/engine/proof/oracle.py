"""Evaluates a graph in mpmath, which shares no code with numpy or with the prover."""

import operator
from itertools import pairwise

import mpmath

mp = mpmath.mp.clone()
mp.prec = 300

SLACK = mp.mpf(2) ** -280  # the oracle's own error, as a share of the value


def _interp(table, x):
    if not table.x[0] < x < table.x[-1]:
        return table.y[0] if x <= table.x[0] else table.y[-1]
    (x0, y0), (x1, y1) = next(p for p in pairwise(zip(*table, strict=True)) if x <= p[1][0])
    return y0 + (mp.mpf(y1) - y0) * (x - x0) / (mp.mpf(x1) - x0)


_OPERATIONS = {
    **{name: getattr(mp, name) for name in ("sqrt", "exp", "expm1", "log", "log10", "log1p")},
    **{name: getattr(mp, name) for name in ("sin", "cos", "tan", "sinh", "cosh", "tanh")},
    **{f"arc{name}": getattr(mp, f"a{name}") for name in ("sin", "cos", "tan", "tan2")},
    **{f"arc{name}": getattr(mp, f"a{name}") for name in ("sinh", "cosh", "tanh")},
    **{name: getattr(mp, name) for name in ("hypot", "power", "radians", "degrees")},
    **{name: getattr(mp, name) for name in ("sign", "floor", "ceil")},
    "add": operator.add,
    "subtract": operator.sub,
    "multiply": operator.mul,
    "divide": operator.truediv,
    "remainder": operator.mod,
    "negative": operator.neg,
    "absolute": abs,
    "square": lambda x: x * x,
    "cbrt": lambda x: mp.sign(x) * mp.cbrt(abs(x)),
    "exp2": lambda x: mp.power(2, x),
    "log2": lambda x: mp.log(x, 2),
    "trunc": lambda x: mp.sign(x) * mp.floor(abs(x)),
    "heaviside": lambda x, at_zero: x > 0 if x else at_zero,
    "rint": mp.nint,
    **dict.fromkeys(("maximum", "fmax", "logical_or"), max),
    **dict.fromkeys(("minimum", "fmin", "logical_and"), min),
    **dict.fromkeys(("not_equal", "logical_xor"), operator.ne),
    "logical_not": operator.not_,
    "greater": operator.gt,
    "greater_equal": operator.ge,
    "less": operator.lt,
    "less_equal": operator.le,
    "equal": operator.eq,
    "isnan": mp.isnan,
    "isinf": mp.isinf,
    "isfinite": mp.isfinite,
    "where": lambda condition, chosen, other: chosen if condition else other,
}


def exact(graph, point):
    """Return the first output, or None if any operation has no real value that a float can hold."""
    values = []
    for node in graph.nodes:
        args = [values[arg] for arg in node.args]
        try:
            if not args:
                value = point[node.detail] if node.op == "input" else node.detail
            elif node.op == "interp":
                value = _interp(node.detail, *args)
            else:
                value = _OPERATIONS[node.op](*args)
        except ZeroDivisionError:
            return None
        if isinstance(value, mp.mpc) or not abs(value) < 1.79e308:
            return None
        values.append(mp.mpf(value))
    return values[graph.outputs[0]]


def change_allowed(slopes, start, end):
    """Return the least and the most that slopes, as (input, low or high), let a value change."""
    low = high = mp.zero
    for ends, a, b in zip(slopes.tolist(), start, end, strict=True):
        if a != b:
            changes = [(mp.mpf(b) - a) * slope for slope in ends]
            low, high = low + min(changes), high + max(changes)
    return low, high
