"""Stand-ins for floats and arrays, which note what is done to them.

Each tracer carries the plain value that the model would have had in its place. That gives the
exact type of every result, and lets the model run on undisturbed once tracing has been refused.
"""

from __future__ import annotations

import math
import numbers
import operator
import sys
from collections.abc import Callable, Iterator, Sequence
from typing import Any

import numpy as np

from shall._engine.graph.frames import is_model_code
from shall._engine.graph.operations import Operand, record
from shall._engine.graph.tape import RECORDING, USE_DOUBLES, USE_FORMULA, USE_NUMPY, USE_WHERE, Tape

Function = Callable[..., Any]

FUNCTIONS: dict[Function, Function] = {}
"""What stands in for each numpy function that is no ufunc. `functions` fills it."""


class _Overrides:
    """numpy's two hooks. With the first alone, `np.mean(x)` would silently return `x`."""

    __slots__ = ()

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **options: Any) -> Any:
        (out,) = options.pop("out", (None,)) if ufunc.nout == 1 else (None,)
        result = _traced_ufunc(ufunc, method, inputs, options)
        if result is NotImplemented or (out is not None and not _holds_objects(out)):
            if out is not None:
                options["out"] = out
            name = ufunc.__name__ if method == "__call__" else f"{ufunc.__name__}.{method}"
            if result is not NotImplemented:
                name += " into an array of plain floats"
            return give_up(name, getattr(ufunc, method), inputs, options)
        if out is None:
            return result
        if out.ndim == 0:
            as_objects(out)[()] = _spoilt(result)
            return traced(result)
        out[...] = as_objects(result)
        return out

    def __array_function__(self, function: Function, _: Any, args: Any, options: Any) -> Any:
        if function in FUNCTIONS and all(each.tape.is_live() for each in tracers_in(args)):
            try:
                result = FUNCTIONS[function](*args, **options)
            except TypeError:  # an option that the stand-in does not take
                result = NotImplemented
            if result is not NotImplemented:
                return result
        return give_up(f"{function.__module__}.{function.__name__}", function, args, options)


class Tracer(_Overrides):
    """One number that depends on the model's varied arguments."""

    __slots__ = ("node", "plain", "tape")

    def __init__(self, tape: Tape, node: int, plain: Any) -> None:
        self.tape, self.node, self.plain = tape, node, plain

    @property  # type: ignore[misc]
    def __class__(self) -> type:
        # `isinstance(x, float)` and `np.isscalar(x)` then send a tracer where they send a float.
        return type(self.plain)

    def __getattr__(self, name: str) -> Any:
        if name == "__array_struct__":  # numpy asks for this as it puts a value into an array
            self.plain = _as_element(self.plain)
        if name.startswith("__array"):
            raise AttributeError(name)
        if name in _UFUNC_METHODS:  # on an array of objects, `np.sin` calls each `x.sin()`
            return lambda *others: getattr(np, name)(self, *others)
        if name in _ARRAY_ATTRIBUTES:
            return getattr(traced(self), name)
        if name == "dtype" and not is_model_code(sys._getframe(1)):
            raise AttributeError(name)  # or numpy would convert its result to that type
        value = getattr(self.plain, name)
        self.tape.refuse(f"the model uses `.{name}` of a varied value", USE_FORMULA)
        return value

    @property
    def real(self) -> Tracer:
        return self

    def __copy__(self) -> Tracer:
        return self

    def __deepcopy__(self, _: object) -> Tracer:
        return self


class TracedArray(_Overrides, np.ndarray[Any, np.dtype[np.object_]]):
    """An array of tracers and constants. Views and updates in place work as in any array."""

    def __getattr__(self, name: str) -> Any:
        if name in _UFUNC_METHODS and self.ndim == 0:  # it may be an element of another array
            return getattr(self[()], name)
        raise AttributeError(f"'numpy.ndarray' object has no attribute {name!r}")

    def __setitem__(self, key: Any, value: Any) -> None:
        if self.ndim == 0:
            value = _spoilt(value)
        elif isinstance(value, np.ndarray) and value.ndim == 0:
            value = value[()]
        _refuse_cast(as_objects(self)[key], value)
        as_objects(self)[key] = value

    def astype(self, dtype: Any, *args: Any, **options: Any) -> Any:
        if np.dtype(dtype) == np.float64 and not args and not options:
            return self * 1.0
        return np.asarray(self).astype(dtype, *args, **options)


_UFUNC_METHODS = frozenset(name for name, value in vars(np).items() if type(value) is np.ufunc)
_ARRAY_ATTRIBUTES = frozenset(
    {"T", "astype", "clip", "flatten", "item", "max", "mean", "min", "ndim", "ravel", "reshape"}
    | {"shape", "size", "squeeze", "sum", "tolist"}
)


def apply(op: str, function: Function, *operands: Any, detail: Any = None) -> Any:
    """Do one operation on single numbers, and record it if a tracer is among them."""
    tape = None
    known = []
    for each in operands:
        if type(each) in _PLAIN_ARRAYS:  # of no dimensions, as an element of an array of objects
            each = each[()]
        if type(each) is Tracer:
            live = each.tape.is_live()
            tape = each.tape if live else tape
            known.append(Operand(each.plain, each.node if live else None))
        else:
            known.append(Operand(each, None))
    try:
        result = function(*[each.plain for each in known])
    except Exception as error:
        if tape is not None:
            tape.refuse(f"the model meets {type(error).__name__} inside the box", USE_WHERE)
        raise
    node = None if tape is None else record(tape, op, known, result, detail)
    return result if tape is None or node is None else Tracer(tape, node, result)


def elementwise(op: str, function: Function, *operands: Any, detail: Any = None) -> Any:
    """Do one operation on numbers or on arrays that broadcast together."""
    if all(type(each) in (Tracer, float, int) for each in operands):
        return apply(op, function, *operands, detail=detail)
    spread = np.broadcast(*(each if type(each) is np.ndarray else _bare(each) for each in operands))
    results = [apply(op, function, *each, detail=detail) for each in spread]
    return results[0] if spread.shape == () else traced(results).reshape(spread.shape)


def fold(ufunc: np.ufunc, values: Any, axis: Any = 0, keepdims: bool = False) -> Any:
    """Reduce with a ufunc, in the order of the elements."""
    pairwise = np.frompyfunc(lambda a, b: apply(_name(ufunc), ufunc, a, b), 2, 1)
    array = as_objects(values)
    if axis is None:
        shape = (1,) * array.ndim
        result = pairwise.reduce(array.ravel())
        return traced(result).reshape(shape) if keepdims else result
    return rewrap(pairwise.reduce(array, axis=axis, keepdims=keepdims))


def as_objects(value: Any) -> np.ndarray[Any, Any]:
    """Return an ordinary array of objects, on which numpy will not call back."""
    return np.asarray(value, dtype=object)


def traced(value: Any) -> TracedArray:
    return as_objects(value).view(TracedArray)


def rewrap(result: Any) -> Any:
    """Turn the arrays of objects that numpy has made into traced arrays."""
    if type(result) in (list, tuple):
        return type(result)(rewrap(each) for each in result)
    return result.view(TracedArray) if _holds_objects(result) else result


def tracers_in(value: Any) -> Iterator[Tracer]:
    if type(value) is Tracer:
        yield value
    elif isinstance(value, list | tuple) or _holds_objects(value):
        for each in value.flat if isinstance(value, np.ndarray) else value:
            yield from tracers_in(each)


def give_up(name: str, function: Function, args: Sequence[Any], options: dict[str, Any]) -> Any:
    """Refuse an operation that cannot be traced, and do it on the plain values."""
    # An array of constants names no tape, yet a write into it would go to a copy and be lost.
    tapes = [each.tape for each in tracers_in([args, list(options.values())])]
    for tape in filter(None, [*tapes, RECORDING.get()]):
        tape.refuse(f"the model uses {name}, which cannot be traced", USE_FORMULA)
    return function(*_plain(args), **{key: _plain(each) for key, each in options.items()})


def _refuse_cast(old: Any, new: Any) -> None:
    """An array of integers or truths converts what is stored in it. One of objects does not."""
    for each in tracers_in(old):
        if not isinstance(each.plain, float):
            if np.asarray(_plain(new)).dtype != np.asarray(each.plain).dtype:
                each.tape.refuse(
                    "the model stores into an array that is not of floats", USE_DOUBLES
                )
            return


def _spoilt(value: Any) -> Tracer:
    """Return a value that may not be used again, for an array of no dimensions that is updated.

    `np.array([a, b])` copies such an array if it holds a float, but not if it holds a tracer, so
    there is no telling who ought to see the update.
    """
    tape = Tape(0)
    tape.recording = False
    tape.if_used_later = (
        "the model updates in place a value that has another name",
        "Write `a = a + b` in place of `a += b`.",
    )
    return Tracer(tape, 0, _plain(value))


def _plain(value: Any) -> Any:
    if type(value) is Tracer:
        return value.plain
    if type(value) in (list, tuple):
        return type(value)(_plain(each) for each in value)
    return np.array(_plain(as_objects(value).tolist())) if _holds_objects(value) else value


def _holds_objects(value: Any) -> bool:
    return isinstance(value, np.ndarray) and value.dtype == object


def _bare(value: Any) -> np.ndarray[Any, Any]:
    if type(value) is Tracer:
        box = np.empty((), dtype=object)
        box[()] = value
        return box
    return np.asarray(value)


def _as_element(plain: Any) -> Any:
    """What comes out of an array may be Python's float, which raises where numpy's does not."""
    return float(plain) if type(plain) is np.float64 else plain


def _name(ufunc: np.ufunc) -> str:
    return ufunc.__name__ if getattr(np, ufunc.__name__, None) is ufunc else "opaque"


def _traced_ufunc(ufunc: np.ufunc, method: str, inputs: Any, options: dict[str, Any]) -> Any:
    if any(type(each) not in _PLAIN_ARRAYS for each in inputs if isinstance(each, np.ndarray)):
        return NotImplemented  # a masked array, say, has rules of its own
    if options.get("dtype") is None and options.get("where", True) is True:
        options = {key: each for key, each in options.items() if key not in ("dtype", "where")}
    op = _name(ufunc)
    if method == "__call__" and not options and ufunc.nout == 1:
        if ufunc is np.matmul:
            return rewrap(np.matmul(*map(as_objects, inputs)))
        if ufunc.__name__ == "clip":
            return np.minimum(np.maximum(inputs[0], inputs[1]), inputs[2])
        if ufunc.signature is None and ufunc.types != ["O" * ufunc.nin + "->O"]:
            return elementwise(op, ufunc, *inputs, detail=ufunc if op == "opaque" else None)
    if method == "reduce" and op != "opaque" and options.keys() <= {"axis", "keepdims"}:
        return fold(ufunc, inputs[0], **options) if np.size(inputs[0]) else NotImplemented
    return NotImplemented


_PLAIN_ARRAYS = (np.ndarray, TracedArray)


def _operator(op: str, function: Function, *, reflected: bool = False) -> Function:
    def method(self: Tracer, *others: Any) -> Any:
        operands = (*others, self) if reflected else (self, *others)
        if all(isinstance(each, float | numbers.Number | np.generic) for each in others):
            return apply(op, function, *operands)
        if isinstance(others[0], np.ndarray | list | tuple):
            return getattr(np, op)(*operands)
        return NotImplemented

    return method


def _escape(function: Function, action: str, remedy: str) -> Function:
    def method(self: Tracer, *args: Any) -> Any:
        self.tape.refuse(f"the model {action}", remedy)
        return function(self.plain, *_plain(args))

    return method


def _define_special_methods() -> None:
    arithmetic = {"add": "add", "sub": "subtract", "mul": "multiply", "truediv": "divide"}
    arithmetic |= {"pow": "power", "mod": "remainder", "floordiv": "floor_divide"}
    arithmetic |= {"and": "bitwise_and", "or": "bitwise_or", "xor": "bitwise_xor"}
    others = {"lt": "less", "le": "less_equal", "gt": "greater", "ge": "greater_equal"}
    others |= {"eq": "equal", "ne": "not_equal", "neg": "negative", "pos": "positive"}
    others |= {"abs": "absolute", "invert": "invert"}
    methods = {}
    for name, op in (arithmetic | others).items():
        function = getattr(operator, f"__{name}__")
        methods[name] = _operator(op, function)
        if name in arithmetic:
            methods[f"r{name}"] = _operator(op, function, reflected=True)
    rounding: dict[str, Function] = {"int": int, "index": operator.index, "round": round}
    rounding |= {"trunc": math.trunc, "floor": math.floor, "ceil": math.ceil, "divmod": divmod}
    rounding["rdivmod"] = lambda value, other: divmod(other, value)
    escapes: list[tuple[dict[str, Any], str, str]] = [
        ({"bool": bool}, "branches on a varied value", USE_WHERE),
        ({"float": float, "complex": complex}, "turns a varied value into a float", USE_NUMPY),
        (
            rounding,
            "rounds a varied value with Python's own functions",
            "Use `np.floor`, `np.ceil` or `np.round`.",
        ),
        (
            {"hash": hash, "reduce_ex": lambda value, protocol: (type(value), (float(value),))},
            "looks up or stores a varied value",
            "Leave out the cache, and use `np.interp` or `np.where` for a table.",
        ),
        (
            {"str": str, "repr": repr, "format": format},
            "turns a varied value into text",
            "Leave out the printing or formatting.",
        ),
    ]
    for functions, action, remedy in escapes:
        methods |= {name: _escape(each, action, remedy) for name, each in functions.items()}
    for name, method in methods.items():
        setattr(Tracer, f"__{name}__", method)


_define_special_methods()
