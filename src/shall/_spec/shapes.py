"""The shapes that a key's value can have. Each reads a node, and states itself as JSON Schema."""

from __future__ import annotations

import contextlib
import datetime
import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Protocol

from shall._spec.nodes import Node, Scalar, Sequence, Table, is_null, plain
from shall._spec.problems import InputError, Problem, suggest
from shall._spec.project import Plain

MAX_NAME_LENGTH = 500

Schema = dict[str, Any]
# An editor's parser makes numbers and truth values of scalars that we keep as text.
SCALAR = ["string", "number", "boolean"]

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]")
_MODEL = r"[^\s:./\\]+(\.[^\s:./\\]+)*:[^\s:()]+"


class Shape(Protocol):
    """What may stand under a key."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> Any:
        """Return what `node` says. Raise `InputError` if none of it can be used."""

    def schema(self) -> Schema: ...


def mismatch(node: Node, key: str, wanted: str, remedy: str) -> InputError:
    """Refuse a node of the wrong shape, unless its mistake is already reported."""
    if is_null(node):
        return node.error(f"{key} has no value", remedy)
    found = {Scalar: "a single value", Sequence: "a list", Table: "a mapping"}.get(type(node))
    return node.error(f"{key} must be {wanted}, not {found}", remedy) if found else InputError()


def scalar(node: Node, key: str, wanted: str, remedy: str) -> Scalar:
    if not isinstance(node, Scalar) or node.null:
        raise mismatch(node, key, wanted, remedy)
    return node


def any_case(word: str) -> str:
    """Write a pattern for `word` in any case: JSON Schema has no flag for that."""
    return "".join(f"[{each}{each.upper()}]" if each.isalpha() else each for each in word)


class Text:
    """Prose."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> str | None:
        remedy = "Put it in quotes if it starts with a bracket or a dash, or holds a colon."
        return scalar(node, key, "text", remedy).text.strip() or None

    def schema(self) -> Schema:
        return {"type": SCALAR}


class Name:
    """One line that identifies something. It is read as a scalar, which keeps its place."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> Scalar:
        remedy = f"Give one line of up to {MAX_NAME_LENGTH} characters."
        name = scalar(node, key, "one name", remedy)
        # An accent has two encodings, and macOS uses the rarer one in file names.
        text = unicodedata.normalize("NFC", name.text.strip())
        if not text or len(text) > MAX_NAME_LENGTH or _CONTROL.search(text):
            raise node.error(f"{key} is empty, too long or not on one line", remedy)
        if text == name.text:
            return name
        return Scalar(name.source, name.line, name.column, name.length, text)

    def schema(self) -> Schema:
        return {"type": SCALAR, "minLength": 1}


class ModelName:
    """`module:function`."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> Scalar:
        name = Name().read(node, key, problems)
        if not re.fullmatch(_MODEL, name.text):
            remedy = "Write module:function, as in models.cutter:stroke for models/cutter.py."
            raise node.error(f"{name.text} does not name a function", remedy)
        return name

    def schema(self) -> Schema:
        return {"type": "string", "pattern": f"^{_MODEL}$"}


@dataclass(frozen=True)
class Choice:
    """One of a few words, in any case."""

    words: tuple[str, ...]

    def read(self, node: Node, key: str, problems: list[Problem]) -> str:
        remedy = f"Choose from: {', '.join(self.words)}."
        text = scalar(node, key, "one word", remedy).text.strip()
        if text.lower() not in self.words:
            raise node.error(f"unknown {key} {text[:80]}", suggest(text, self.words))
        return text.lower()

    def schema(self) -> Schema:
        pattern = f"^({'|'.join(map(any_case, self.words))})$"
        return {"anyOf": [{"enum": list(self.words)}, {"type": "string", "pattern": pattern}]}


class Flag:
    """True or false, in any of YAML's spellings."""

    _WORDS: Mapping[str, bool] = {
        **dict.fromkeys(("true", "yes", "on"), True),
        **dict.fromkeys(("false", "no", "off"), False),
    }

    def read(self, node: Node, key: str, problems: list[Problem]) -> bool:
        remedy = f"Write {key}: true, or {key}: false."
        word = scalar(node, key, "true or false", remedy).text.strip().lower()
        if word not in self._WORDS:
            raise node.error(f"{key} must be true or false", remedy)
        return self._WORDS[word]

    def schema(self) -> Schema:
        pattern = f"^({'|'.join(map(any_case, self._WORDS))})$"
        return {"anyOf": [{"type": "boolean"}, {"type": "string", "pattern": pattern}]}


class Count:
    """A whole number from 1."""

    _PATTERN = r"[1-9]([_ ]?[0-9]){0,11}|[1-9][eE]\+?[0-9]"

    def read(self, node: Node, key: str, problems: list[Problem]) -> int:
        remedy = f"Write it in digits, as in {key}: 200."
        text = scalar(node, key, "a whole number", remedy).text.strip()
        if not re.fullmatch(self._PATTERN, text):
            raise node.error(f"{key} must be a whole number from 1, of up to 12 digits", remedy)
        return int(float(text.replace(" ", "")))

    def schema(self) -> Schema:
        return {"type": ["integer", "string"], "minimum": 1, "pattern": f"^({self._PATTERN})$"}


class Date:
    """Year, month and day. Any other order is read differently from one country to the next."""

    _PATTERN = "[0-9]{4}-[0-9]{2}-[0-9]{2}"

    def read(self, node: Node, key: str, problems: list[Problem]) -> datetime.date:
        remedy = "Write year, month and day, as in 2027-03-31."
        text = scalar(node, key, "a date", remedy).text.strip()
        if re.fullmatch(self._PATTERN, text):
            with contextlib.suppress(ValueError):
                return datetime.date.fromisoformat(text)
        raise node.error(f"{key} is not a date", remedy)

    def schema(self) -> Schema:
        return {"pattern": f"^{self._PATTERN}"}  # no type: some parsers make a date of it


class Free:
    """A mapping of the user's own."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> Plain:
        if not isinstance(node, Table):
            raise mismatch(node, key, "a mapping", "Write name: value, one on each line.")
        return plain(node)

    def schema(self) -> Schema:
        return {"type": "object"}


@dataclass(frozen=True)
class Several:
    """A list of names, or one name alone."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> tuple[Scalar, ...]:
        if not isinstance(node, Sequence | Scalar):
            raise mismatch(node, key, "a list", "Write [first, second].")
        items = node.items if isinstance(node, Sequence) else [node]
        names = [Name().read(item, f"an entry of {key}", problems) for item in items]
        return tuple({name.text: name for name in names}.values())

    def schema(self) -> Schema:
        return {"type": ["array", *SCALAR], "items": Name().schema()}


def attempt(shape: Shape, node: Node, key: str, problems: list[Problem]) -> Any:
    """Read a node, or note its problems and return None."""
    try:
        return shape.read(node, key, problems)
    except InputError as error:
        problems += error.problems
        return None


@dataclass(frozen=True)
class ListOf:
    """A list. An item that cannot be read is None."""

    item: Shape
    noun: str
    example: str

    def read(self, node: Node, key: str, problems: list[Problem]) -> list[Any]:
        if not isinstance(node, Sequence):
            raise mismatch(node, key, "a list", f"Start each item with a dash: - {self.example}")
        items = (item for item in node.items if not is_null(item))
        return [attempt(self.item, item, self.noun, problems) for item in items]

    def schema(self) -> Schema:
        return {"type": "array", "items": {"anyOf": [self.item.schema(), {"type": "null"}]}}


@dataclass(frozen=True)
class MapOf:
    """Names of the user's choice, read as pairs. A value that cannot be read is None."""

    name: Shape
    value: Shape
    example: str

    def read(self, node: Node, key: str, problems: list[Problem]) -> list[tuple[Scalar, Any]]:
        if not isinstance(node, Table):
            remedy = f"Give each name a line of its own, with no dash: {self.example}"
            raise mismatch(node, key, "a mapping", remedy)
        pairs = []
        for written, value in node.entries.values():
            name = self.name.read(written, f"a name under {key}", problems)
            pairs.append((name, attempt(self.value, value, name.text, problems)))
        return pairs

    def schema(self) -> Schema:
        return {"type": "object", "additionalProperties": self.value.schema()}
