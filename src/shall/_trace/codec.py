"""Turns typed records into plain JSON values, and back with every field checked."""

from __future__ import annotations

import dataclasses
import enum
import functools
import math
import types
import typing
from collections.abc import Callable, Mapping
from typing import Any, TypeVar

_Record = TypeVar("_Record")
_Reader = Callable[[Any], Any]
_NAMES = {str: "text", bool: "true or false", int: "a whole number", list: "a list"}


class ShapeError(ValueError):
    """A JSON value is not what the record needs."""

    def __init__(self, complaint: str) -> None:
        super().__init__(complaint)
        self.keys: list[str] = []  # that lead to the value, outermost first

    def __str__(self) -> str:
        return f"{' > '.join(self.keys) or 'the file'} {self.args[0]}"


def encode(value: Any) -> Any:
    """Return `value` as JSON holds it: mappings sorted, and fields at their default left out."""
    if isinstance(value, enum.Enum):
        return value.value
    if value is None or isinstance(value, str | float | int):
        return value
    if isinstance(value, tuple):
        return [encode(each) for each in value]
    if isinstance(value, dict):
        return {key: encode(value[key]) for key in sorted(value)}
    kind: Any = type(value)
    fields = ((name, getattr(value, name), default) for name, default in _defaults(kind))
    return {name: encode(found) for name, found, default in fields if found != default}


def decode(kind: type[_Record], value: object) -> _Record:
    """Return the record that `encode` was given, or raise `ShapeError`."""
    return typing.cast("_Record", _reader(kind)(value))


@functools.cache
def _defaults(kind: Any) -> tuple[tuple[str, object], ...]:
    missing = dataclasses.MISSING
    return tuple(
        (each.name, each.default if each.default_factory is missing else each.default_factory())
        for each in dataclasses.fields(kind)
    )


def _reader(kind: Any) -> _Reader:
    origin, arguments = typing.get_origin(kind), typing.get_args(kind)
    if origin is types.UnionType:  # the only unions are `X | None`
        present = _reader(arguments[0])
        return lambda value: None if value is None else present(value)
    if origin is tuple:
        item = _reader(arguments[0])
        return lambda value: tuple(map(item, _checked(list, value)))
    if origin is Mapping:
        entry = _reader(arguments[1])
        return lambda value: _read_entries(value, lambda _: entry)
    if dataclasses.is_dataclass(kind):
        return _record_reader(kind)
    if issubclass(kind, enum.Enum):
        return functools.partial(_read_member, {member.value: member for member in kind})
    return _read_number if kind is float else functools.partial(_checked, kind)


def _record_reader(kind: Any) -> _Reader:
    readers = {name: _reader(hint) for name, hint in typing.get_type_hints(kind).items()}
    required = {name for name, default in _defaults(kind) if default is dataclasses.MISSING}

    def read(value: Any) -> Any:
        fields = _read_entries(value, readers.get)
        if absent := required - fields.keys():
            raise ShapeError(f"has no {min(absent)}")
        return kind(**fields)

    return read


def _read_entries(value: Any, reader_of: Callable[[str], _Reader | None]) -> dict[str, Any]:
    entries = {}
    for key, entry in _checked(dict, value).items():
        try:
            if (reader := reader_of(key)) is None:
                raise ShapeError("is not a known key")
            entries[key] = reader(entry)
        except ShapeError as error:
            error.keys.insert(0, key)
            raise
    return entries


def _read_member(members: Mapping[str, enum.Enum], value: Any) -> enum.Enum:
    if _checked(str, value) not in members:
        raise ShapeError(f"should be one of {', '.join(members)}")
    return members[value]


def _read_number(value: Any) -> float:
    if type(value) is float and math.isfinite(value):
        return value
    if type(value) is int and value.bit_length() < 1000:
        return float(value)
    raise ShapeError("should be a number")


def _checked(kind: type, value: Any) -> Any:
    if type(value) is not kind:
        raise ShapeError(f"should be {_NAMES.get(kind, 'an object')}")
    return value
