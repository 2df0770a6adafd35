"""Finds the unit in a type annotation, however the annotation is spelt."""

from __future__ import annotations

import ast
import contextlib
import dataclasses
import inspect
import sys
import typing
from collections.abc import Iterator, Mapping
from typing import Annotated, Any


@dataclasses.dataclass(frozen=True)
class Hint:
    """What an annotation says of a value's unit, as written."""

    units: tuple[tuple[str, ...], ...] = ()  # for each `Annotated` within it, the texts it holds
    unreadable: str | None = None  # an annotation in quotes that cannot be evaluated


def read_hint(annotation: Any, owner: Any) -> Hint:
    """Gather the units within an annotation of the function or class `owner`."""
    found = list(_walk(annotation, owner, depth=0))
    units = dict.fromkeys(each for each in found if isinstance(each, tuple))
    return Hint(tuple(units), next((each for each in found if isinstance(each, str)), None))


def read_parts(annotation: Any, owner: Any) -> dict[str, Hint]:
    """Return the hints of a result's parts, by name and by index; none if it has no parts."""
    annotation = _resolved(annotation, owner)
    origin, arguments = typing.get_origin(annotation), typing.get_args(annotation)
    if origin is Annotated:
        return {} if _texts(annotation) else read_parts(arguments[0], owner)
    if type(None) in arguments and len(arguments) == 2 and origin is not tuple:
        return read_parts(arguments[arguments[0] is type(None)], owner)
    if origin is tuple and Ellipsis not in arguments:
        return _indexed([read_hint(each, owner) for each in arguments])
    record = origin or annotation
    if not inspect.isclass(record) or record.__module__.startswith(("builtins", "numpy")):
        return {}
    parts: dict[str, Hint] = {}
    for base in reversed(record.__mro__):
        parts |= {name: read_hint(each, base) for name, each in _annotations(base).items()}
        for name, member in vars(base).items():
            getter = member.fget if isinstance(member, property) else getattr(member, "func", None)
            if inspect.isfunction(getter) and "return" in (declared := _annotations(getter)):
                parts[name] = read_hint(declared["return"], getter)
    if issubclass(record, tuple):
        parts |= _indexed([parts.get(name, Hint()) for name in getattr(record, "_fields", ())])
    return parts


def _annotations(owner: Any) -> Mapping[str, Any]:
    """Return the annotations of a function or class, with what cannot be evaluated left as is."""
    if sys.version_info >= (3, 14):
        import annotationlib

        return annotationlib.get_annotations(owner, format=annotationlib.Format.FORWARDREF)
    return inspect.get_annotations(owner)


def _indexed(hints: list[Hint]) -> dict[str, Hint]:
    return {str(index): hints[index] for index in range(-len(hints), len(hints))}


def _walk(annotation: Any, owner: Any, depth: int) -> Iterator[tuple[str, ...] | str]:
    annotation = _resolved(annotation, owner)
    origin = typing.get_origin(annotation)
    if isinstance(annotation, str):
        yield annotation
    elif origin is Annotated and (texts := _texts(annotation)):
        yield texts
    elif origin is not typing.Literal and depth < 8:  # an alias may refer to itself
        inner = typing.get_args(annotation)[: 1 if origin is Annotated else None]
        for each in (*inner, origin) if hasattr(origin, "__value__") else inner:
            yield from _walk(each, owner, depth + 1)


def _texts(annotated: Any) -> tuple[str, ...]:
    return tuple(
        str(each)
        for each in annotated.__metadata__
        if isinstance(each, str) or type(each).__module__.startswith(("pint", "astropy.units"))
    )


def _resolved(annotation: Any, owner: Any) -> Any:
    """Look through quotes, `type` statements and NewType. What cannot be read stays text."""
    for _ in range(8):
        if isinstance(annotation, typing.ForwardRef):
            annotation = annotation.__forward_arg__
        elif isinstance(annotation, str):
            try:
                annotation = _evaluate(annotation, owner)
            except Exception:
                break
        elif type(annotation).__name__ == "TypeAliasType":
            annotation = annotation.__value__
        elif isinstance(annotation, typing.NewType):
            annotation = annotation.__supertype__
        else:
            break
    return annotation


def _evaluate(text: str, owner: Any) -> Any:
    """Evaluate an annotation from the model's own source, as `typing.get_type_hints` does."""
    module = sys.modules.get(getattr(owner, "__module__", ""))
    names = dict(getattr(owner, "__globals__", None) or getattr(module, "__dict__", {}))
    try:
        return eval(text, names)
    except NameError:
        # Linters move an import that only annotations use under `if TYPE_CHECKING`, and the unit
        # would be lost with it.
        for statement in _for_type_checkers(module):
            with contextlib.suppress(Exception):
                exec(compile(ast.Module([statement], []), "<annotations>", "exec"), names)
        return eval(text, names)


def _for_type_checkers(module: Any) -> Iterator[ast.stmt]:
    for statement in ast.parse(inspect.getsource(module)).body:
        if isinstance(statement, ast.If) and ast.unparse(statement.test).endswith("TYPE_CHECKING"):
            yield from statement.body
