"""What a model takes and returns, as plain data, and how to call it by name."""

from __future__ import annotations

import functools
import inspect
import reprlib
from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Any

from shall._checks.hints import Hint, read_hint, read_parts
from shall._checks.modules import ModelError
from shall._spec.units import UnitError, parse_unit
from shall._spec.values import Unit

_Kind = inspect.Parameter


@dataclass(frozen=True)
class Input:
    """One named argument."""

    hint: Hint
    default: str | None = None  # for readers


@dataclass(frozen=True)
class Signature:
    """All that binding needs to know of a model, without the model."""

    inputs: Mapping[str, Input]
    takes_any: bool  # it has **keywords
    result: Hint
    parts: Mapping[str, Hint]  # of the result, by key, attribute and index

    def takes(self, name: str) -> bool:
        return self.takes_any or name in self.inputs

    def input_unit(self, name: str) -> Unit | None:
        """Return the unit that an argument is annotated with. Raises ModelError."""
        return _unit(self.inputs[name].hint, name) if name in self.inputs else None

    def output_unit(self, output: str | None) -> Unit | None:
        """Return the unit that the result, or one part of it, is annotated with."""
        if output is not None and self.parts:
            return _unit(self.parts.get(output, Hint()), f"its output {output}")
        if any(part.units for part in self.parts.values()) and len(set(self.parts.values())) > 1:
            names = [name for name in self.parts if not name.startswith("-")]
            remedy = f"Say which with `output:`, one of {', '.join(names)}."
            raise ModelError("returns several things", remedy)
        return _unit(next(iter(self.parts.values()), self.result), "its result")


def read_signature(function: Callable[..., Any]) -> Signature:
    """Raises ModelError where Python cannot tell the names of the arguments."""
    signature, owner = _signature(function), definition(function)
    inputs = {
        name: Input(read_hint(each.annotation, owner), _shown(each))
        for name, each in signature.parameters.items()
        if each.kind not in (_Kind.VAR_POSITIONAL, _Kind.VAR_KEYWORD)
    }
    returned = owner if inspect.isclass(owner) else signature.return_annotation
    takes_any = _has(signature, _Kind.VAR_KEYWORD)
    return Signature(inputs, takes_any, read_hint(returned, owner), read_parts(returned, owner))


def definition(function: Any) -> Any:
    """Return the `def` or `class` behind decorators, partials, methods and callable objects."""
    while True:
        function = inspect.unwrap(_unvectorised(function))
        if isinstance(function, functools.partial):
            function = function.func
        elif inspect.ismethod(function):
            function = function.__func__
        elif not inspect.isclass(function) and inspect.isfunction(type(function).__call__):
            function = type(function).__call__
        else:
            return function


def by_name(function: Callable[..., Any]) -> Callable[..., Any]:
    """Return `function` in a form that takes all its arguments as keywords."""
    signature = _signature(function)
    kinds: set[object] = {_Kind.POSITIONAL_ONLY}
    if inspect.isfunction(function):
        outer = inspect.signature(function, follow_wrapped=False)
        if _has(outer, _Kind.VAR_POSITIONAL) and not _has(outer, _Kind.VAR_KEYWORD):
            kinds.add(_Kind.POSITIONAL_OR_KEYWORD)  # a decorator that passes on *args alone
    leading = [each for each in signature.parameters.values() if each.kind in kinds]
    if not leading:
        return function

    def call(**arguments: Any) -> Any:
        return function(*[arguments.pop(each.name, each.default) for each in leading], **arguments)

    return call


def _signature(function: Callable[..., Any]) -> inspect.Signature:
    try:
        return inspect.signature(_unvectorised(function))
    except (TypeError, ValueError, NameError) as error:
        remedy = "Wrap it in a Python function that names its arguments."
        raise ModelError("does not say what its arguments are called", remedy) from error


def _unvectorised(function: Any) -> Any:
    """`np.vectorize` claims to take any argument, and hides the function that it wraps."""
    vectorised = type(function).__name__ == "vectorize" and hasattr(function, "pyfunc")
    return function.pyfunc if vectorised else function


def _has(signature: inspect.Signature, kind: object) -> bool:
    return any(each.kind is kind for each in signature.parameters.values())


def _shown(parameter: inspect.Parameter) -> str | None:
    if parameter.default is _Kind.empty:
        return None
    if callable(parameter.default):
        return str(getattr(parameter.default, "__name__", type(parameter.default).__name__))
    if " at 0x" in repr(parameter.default):  # an address would differ from run to run
        return f"a {type(parameter.default).__name__}"
    return reprlib.repr(parameter.default)


def _unit(hint: Hint, subject: str) -> Unit | None:
    if len(hint.units) > 1:
        units = " and ".join(texts[0] for texts in hint.units)
        raise ModelError(f"annotates {subject} with several units, {units}", "Keep one.")
    if hint.units:
        return _first_unit(hint.units[0], subject)
    if hint.unreadable is not None and _reads_as_unit(hint.unreadable):
        remedy = f'Write Annotated[float, "{hint.unreadable}"]; otherwise the value would be in SI.'
        raise ModelError(f"annotates {subject} with the bare text {hint.unreadable!r}", remedy)
    return None


def _first_unit(texts: tuple[str, ...], subject: str) -> Unit:
    """Beside its unit, an annotation may hold a description."""
    errors = []
    for text in texts:
        try:
            return parse_unit(text)
        except UnitError as error:
            errors.append(error)
    message = f"annotates {subject} with {texts[0]!r}: {errors[0]}"
    raise ModelError(message, errors[0].remedy)


def _reads_as_unit(text: str) -> bool:
    try:
        parse_unit(text)
    except UnitError:
        return False
    return True
