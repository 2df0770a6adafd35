"""The rules of arithmetic, and the choice of a rule for each node of a graph."""

from __future__ import annotations

from collections.abc import Sequence
from math import isfinite, pi

import numpy as np

from shall._engine.graph.graph import Node
from shall._engine.proof.elementary import ELEMENTARY, fixed_power
from shall._engine.proof.intervals import absolute, divide, multiply, negate, scale, subtract
from shall._engine.proof.piecewise import PIECEWISE, interpolation, remainder
from shall._engine.proof.rule import Domain, Rule

_DIVISOR = Domain("divide by zero", nonzero=True, argument=1)
_ONE = np.ones((2, 1))

RULES: dict[str, Rule] = {
    "add": Rule(np.add, (1.0, 1.0), 1),
    "subtract": Rule(subtract, (1.0, -1.0), 1),
    "negative": Rule(negate, (-1.0,)),
    "multiply": Rule(multiply, (lambda _, a, b: b, lambda _, a, b: a), 1),
    "divide": Rule(
        divide,
        (lambda _, a, b: divide(_ONE, b), lambda value, a, b: divide(negate(value), b)),
        1,
        _DIVISOR,
    ),
    "square": Rule(lambda x: np.square(absolute(x)), (lambda _, x: x + x,), 1),
    "sqrt": Rule(
        lambda x: np.sqrt(np.maximum(x, 0.0)),
        (lambda value, _: 0.5 / np.abs(value[::-1]),),
        1,
        Domain("take the square root of a negative number", low=0.0),
    ),
    "radians": Rule(np.radians, (pi / 180,), 1),
    "degrees": Rule(np.degrees, (180 / pi,), 1),
    **ELEMENTARY,
    **PIECEWISE,
}

_WITH_ITSELF = {
    "subtract": Rule(lambda a, _: np.zeros_like(a), (0.0, 0.0)),
    "divide": Rule(lambda a, _: np.ones_like(a), (0.0, 0.0), domain=_DIVISOR),
}
_TAKE_INFINITY = frozenset({"maximum", "minimum", "less", "less_equal", "greater", "greater_equal"})


def rule_for(node: Node, nodes: Sequence[Node]) -> Rule | None:
    """Return the sharpest rule for a node that has arguments, or None if there is none."""
    constants = [nodes[arg].detail if nodes[arg].op == "constant" else None for arg in node.args]
    if not all(each is None or _takes(node.op, each) for each in constants):
        return None
    first, last = constants[0], constants[-1]
    if node.op in _WITH_ITSELF and node.args[0] == node.args[1]:
        return _WITH_ITSELF[node.op]
    if node.op == "multiply" and first:
        return Rule(lambda _, x: scale(x, first), (0.0, first), 1)
    if node.op == "multiply" and last:
        return Rule(lambda x, _: scale(x, last), (last, 0.0), 1)
    if node.op == "divide" and last:
        return Rule(lambda x, _: (x if last > 0 else x[::-1]) / last, (1 / last, 0.0), 1)
    if node.op == "power" and last is not None:
        return fixed_power(last) if abs(last) < 2**52 else None
    if node.op == "remainder":
        return remainder(last) if last is not None and last > 0 else None
    return interpolation(node.detail) if node.op == "interp" else RULES.get(node.op)


def _takes(op: str, constant: float) -> bool:
    """Say whether a rule stays true of a constant that may be infinite or NaN."""
    return isfinite(constant) or op == "where" or (op in _TAKE_INFINITY and constant == constant)
