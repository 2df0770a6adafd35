"""Stand-ins for the numpy functions that are not ufuncs. Any other function is refused.

A stand-in takes only the options that it honours, and returns NotImplemented for other uses.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np

from shall._engine.graph.graph import Table
from shall._engine.graph.tracer import (
    FUNCTIONS,
    Function,
    Tracer,
    as_objects,
    elementwise,
    fold,
    rewrap,
    traced,
    tracers_in,
)


def _stands_for(*functions: Function) -> Callable[[Function], Function]:
    def register(stand_in: Function) -> Function:
        FUNCTIONS.update(dict.fromkeys(functions, stand_in))
        return stand_in

    return register


@_stands_for(np.where)
def _where(condition: Any, chosen: Any, other: Any) -> Any:
    return traced(elementwise("where", lambda *each: np.where(*each)[()], condition, chosen, other))


@_stands_for(np.select)
def _select(condlist: Any, choicelist: Any, default: Any = 0) -> Any:
    result = default
    for condition, choice in reversed(list(zip(condlist, choicelist, strict=True))):
        result = _where(condition, choice, result)
    return result


@_stands_for(np.clip)
def _clip(a: Any, a_min: Any = None, a_max: Any = None, *, min: Any = None, max: Any = None) -> Any:
    for ufunc, ends in ((np.maximum, (a_min, min)), (np.minimum, (a_max, max))):
        for end in ends:
            a = a if end is None else ufunc(a, end)
    return a


@_stands_for(np.interp)
def _interp(x: Any, xp: Any, fp: Any, left: Any = None, right: Any = None) -> Any:
    if any(True for _ in tracers_in([xp, fp])):
        return NotImplemented
    table = Table(tuple(map(float, xp)), tuple(map(float, fp)))
    if not (np.isfinite(table).all() and (np.diff(table.x) > 0).all()):
        return NotImplemented
    result = elementwise("interp", lambda at: np.interp(at, *table), x, detail=table)
    if left is not None:
        result = _where(np.less(x, table.x[0]), left, result)[()]
    if right is not None:
        result = _where(np.greater(x, table.x[-1]), right, result)[()]
    return result


@_stands_for(np.polyval)
def _polyval(p: Any, x: Any) -> Any:
    result: Any = np.float64(0.0)
    for coefficient in p:
        result = np.add(np.multiply(result, x), coefficient)
    return result


@_stands_for(np.round, np.around)
def _round(a: Any, decimals: int = 0) -> Any:
    scale = 10.0 ** abs(decimals)
    if decimals < 0:
        return np.rint(np.divide(a, scale)) * scale
    return np.rint(np.multiply(a, scale)) / scale


@_stands_for(np.linspace)
def _linspace(start: Any, stop: Any, num: int = 50, endpoint: bool = True) -> Any:
    if np.ndim(start) or np.ndim(stop) or num < 2:
        return NotImplemented
    step = np.subtract(stop, start) / (num - 1 if endpoint else num)
    points = traced(np.arange(num, dtype=float) * step + start)
    if endpoint:
        points[-1] = as_objects(stop)[()]
    return points


def _reduction(ufunc: np.ufunc, a: Any, axis: Any = None, *, keepdims: bool = False) -> Any:
    if ufunc in (np.logical_or, np.logical_and):
        a = np.not_equal(traced(a), 0)  # a single number would otherwise come back as it is
    return ufunc.reduce(traced(a), axis=axis, keepdims=keepdims)


@_stands_for(np.mean)
def _mean(a: Any, axis: int | None = None, *, keepdims: bool = False) -> Any:
    count = np.size(a) if axis is None else np.shape(a)[axis]
    return np.divide(fold(np.add, a, axis, keepdims), count)


@_stands_for(np.ptp)
def _ptp(a: Any, axis: int | None = None) -> Any:
    return np.subtract(fold(np.maximum, a, axis), fold(np.minimum, a, axis))


@_stands_for(np.var)
def _var(a: Any, axis: int | None = None, *, ddof: int = 0) -> Any:
    count = np.size(a) if axis is None else np.shape(a)[axis]
    squares = np.square(traced(a) - _mean(a, axis, keepdims=True))
    return np.divide(fold(np.add, squares, axis), max(count - ddof, 0))


@_stands_for(np.std)
def _std(a: Any, axis: int | None = None, *, ddof: int = 0) -> Any:
    return np.sqrt(_var(a, axis, ddof=ddof))


@_stands_for(np.linalg.norm)
def _norm(x: Any, ord: Any = None, axis: int | None = None) -> Any:
    if ord is not None and axis is None and np.ndim(x) != 1:
        return NotImplemented
    if ord in (None, 2):
        return np.sqrt(fold(np.add, np.square(traced(x)), axis))
    if ord in (1, np.inf):
        return fold(np.add if ord == 1 else np.maximum, np.abs(traced(x)), axis)
    return NotImplemented


def _filled_like(fill: Any, a: Any, dtype: Any = None) -> Any:
    kinds = {np.asarray(each.plain).dtype for each in tracers_in(a)} if dtype is None else {dtype}
    if {np.dtype(kind) for kind in kinds} != {np.dtype(float)}:
        return NotImplemented
    return traced(np.multiply(np.ones(np.shape(a)), fill))


@_stands_for(np.full_like)
def _full_like(a: Any, fill_value: Any, dtype: Any = None) -> Any:
    return _filled_like(fill_value, a, dtype)


def _on_objects(function: Function, *args: Any, **options: Any) -> Any:
    """Run numpy's own code, which only moves, adds and multiplies the elements."""
    if "out" in options or "dtype" in options:
        return NotImplemented
    return rewrap(function(*map(_unwrap, args), **{k: _unwrap(v) for k, v in options.items()}))


def _unwrap(value: Any) -> Any:
    if type(value) in (list, tuple):
        return type(value)(map(_unwrap, value))
    is_traced = type(value) is Tracer or (isinstance(value, np.ndarray) and value.dtype == object)
    return as_objects(value) if is_traced else value


_REDUCTIONS: dict[Function, np.ufunc] = {
    np.sum: np.add,
    np.prod: np.multiply,
    np.max: np.maximum,
    np.amax: np.maximum,
    np.min: np.minimum,
    np.amin: np.minimum,
    np.any: np.logical_or,
    np.all: np.logical_and,
}
_STRUCTURAL: tuple[Function, ...] = (
    *(np.shape, np.ndim, np.size, np.copy, np.ravel, np.reshape, np.squeeze, np.transpose),
    *(np.atleast_1d, np.atleast_2d, np.broadcast_to, np.broadcast_arrays, np.expand_dims),
    *(np.stack, np.hstack, np.vstack, np.column_stack, np.concatenate, np.append, np.flip, np.roll),
    *(np.dot, np.inner, np.outer, np.cross, np.trace, np.diff, np.cumsum, np.trapezoid),
)

FUNCTIONS.update({each: partial(_reduction, ufunc) for each, ufunc in _REDUCTIONS.items()})
FUNCTIONS.update({each: partial(_on_objects, each) for each in _STRUCTURAL})
FUNCTIONS[np.zeros_like] = partial(_filled_like, 0.0)
FUNCTIONS[np.ones_like] = partial(_filled_like, 1.0)
