"""Writes one operation on the tape, if it means in doubles what it meant in the model.

In a graph a value is a double or a truth, and never passes for the other.
"""

from __future__ import annotations

import warnings
from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from shall._engine.graph.tape import USE_DOUBLES, USE_FORMULA, Tape


class Operand(NamedTuple):
    plain: Any
    node: int | None  # None for a constant


_DOUBLES = (float, np.float64)
_TRUTHS = (bool, np.bool_)
_INTEGERS = (int, np.int64)
_EXACT_INTEGERS = 2**53

_COMPARISONS = frozenset({"less", "less_equal", "greater", "greater_equal", "equal", "not_equal"})
_LOGIC = frozenset({"logical_and", "logical_or", "logical_xor", "logical_not"})
_ON_TRUTHS = {
    "bitwise_and": "logical_and",
    "bitwise_or": "logical_or",
    "bitwise_xor": "logical_xor",
    "invert": "logical_not",
    "multiply": "logical_and",
}
_SYNONYMS = {"deg2rad": "radians", "rad2deg": "degrees", "fabs": "absolute", "float_power": "power"}
_RAISING = frozenset({"divide", "power", "remainder", "floor_divide"})
_SAFE_ON_INTEGERS = frozenset({"where", "add", "subtract", "negative", "minimum", "maximum"})


def record(
    tape: Tape, op: str, operands: Sequence[Operand], result: Any, detail: Any
) -> int | None:
    """Return the node of an operation that gave `result` on plain values, or refuse it."""
    op = _SYNONYMS.get(op, op)
    if not all(each.node is not None or _is_double(each.plain) for each in operands):
        tape.refuse("the model computes with a constant that is not a double", USE_DOUBLES)
    elif type(result) in _TRUTHS:
        return _record_truth(tape, op, operands)
    elif type(result) in _DOUBLES or (type(result) in _INTEGERS and _stays_exact(op, operands)):
        return _record_number(tape, op, operands, detail, in_python=type(result) is float)
    else:
        tape.refuse(f"the model computes in {type(result).__name__}", USE_DOUBLES)
    return None


def _record_number(
    tape: Tape, op: str, operands: Sequence[Operand], detail: Any, *, in_python: bool
) -> int | None:
    if not in_python and _may_raise():
        tape.refuse(
            "the model changes how numpy treats floating-point errors",
            "Leave out `np.errstate`, `np.seterr` and warning filters, or set them to ignore.",
        )
        return None
    if op == "where":
        return tape.record(op, _truth(tape, operands[0]), *_numbers(tape, operands[1:]))
    args = _numbers(tape, operands)
    if op in ("positive", "conjugate"):
        return args[0]
    if op == "reciprocal":
        op, args = "divide", [tape.constant(1.0), *args]
    node = tape.record(op, *args, detail=detail)
    if in_python and op in _RAISING:
        tape.guards.append(node)
    return node


def _may_raise() -> bool:
    """Say whether the model has asked for an exception where numpy would give a NaN."""
    fatal_warnings = any(action == "error" for action, *_ in warnings.filters)
    return fatal_warnings or set(np.geterr().values()) != {"ignore"}


def _record_truth(tape: Tape, op: str, operands: Sequence[Operand]) -> int | None:
    op = _ON_TRUTHS.get(op, op)
    if op in _LOGIC or op == "where":
        return tape.record(op, *(_truth(tape, each) for each in operands))
    if op in _COMPARISONS or op in ("isnan", "isinf", "isfinite", "signbit"):
        if all(type(each.plain) not in (np.float16, np.float32) for each in operands):
            return tape.record(op, *_numbers(tape, operands))
        tape.refuse("the model compares in single precision", USE_DOUBLES)
    else:
        tape.refuse(f"the model uses {op} on truth values", USE_FORMULA)
    return None


def _numbers(tape: Tape, operands: Sequence[Operand]) -> list[int]:
    nodes = []
    for plain, node in operands:
        if node is None:
            node = tape.constant(float(plain))
        elif type(plain) in _TRUTHS:
            node = tape.record("where", node, tape.constant(1.0), tape.constant(0.0))
        nodes.append(node)
    return nodes


def _truth(tape: Tape, operand: Operand) -> int:
    if operand.node is not None and type(operand.plain) in _TRUTHS:
        return operand.node
    return tape.record("not_equal", *_numbers(tape, [operand]), tape.constant(0.0))


def _is_double(constant: Any) -> bool:
    """Say whether a double holds a constant exactly, and its type has no arithmetic of its own."""
    if type(constant) in (*_DOUBLES, *_TRUTHS, np.float16, np.float32):
        return True
    return isinstance(constant, int | np.integer) and (
        abs(int(constant)) <= _EXACT_INTEGERS or float(constant) == int(constant)
    )


def _stays_exact(op: str, operands: Sequence[Operand]) -> bool:
    """Say whether an operation on integers can neither overflow nor truncate."""
    truths = [type(each.plain) in _TRUTHS for each in operands]
    small = all(each.node is not None or abs(each.plain) < 2**40 for each in operands)
    if op == "where":
        return small
    # The sum of two truths is 2 in Python and True in numpy.
    return (
        small
        and not all(truths)
        and (op in _SAFE_ON_INTEGERS or (op == "multiply" and any(truths)))
    )
