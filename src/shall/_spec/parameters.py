"""A parameter's value in a file: the short form, `one_of`, `text`, and the long form."""

from __future__ import annotations

import itertools
import re
import unicodedata
from collections.abc import Iterable
from dataclasses import dataclass
from typing import NamedTuple

from shall._spec.blocks import Block, Fields
from shall._spec.grammar import parse_value
from shall._spec.nodes import Node, Scalar, Sequence, Table
from shall._spec.problems import InputError, NotationError, Problem
from shall._spec.shapes import SCALAR, Schema, mismatch, scalar
from shall._spec.units import compatible, convert, describe
from shall._spec.values import OneOf, Parameter, Quantity, Unknown, Value, Word

_FORMS = ("value", "one_of", "text")
_GIVE = "Give a value such as 12.5 ± 0.05 mm, or TBD if it is not known yet."


class Written(NamedTuple):
    """A value, with how and where it was written."""

    value: Value
    text: str
    node: Node
    source: str | None = None
    assumed: bool = False


class ShortForm:
    """A value on one line."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> Written:
        if isinstance(node, Sequence):
            raise node.error(
                f"{key} is a list, which could be a range or a choice",
                "Write low .. high for everything in between, or {one_of: [a, b]} for these alone.",
            )
        text = scalar(node, key, "a single value", _GIVE).text
        try:
            return Written(parse_value(text), " ".join(text.split()), node)
        except NotationError as error:
            raise InputError(error.at(node.location)) from None

    def schema(self) -> Schema:
        return {"type": SCALAR}


class Literal:
    """Text that is passed on as it is, whatever it looks like."""

    def read(self, node: Node, key: str, problems: list[Problem]) -> Written:
        text = scalar(node, key, "text", "Put it in quotes.").text
        return Written(Word(text), " ".join(text.split()), node)

    def schema(self) -> Schema:
        return {"type": SCALAR}


@dataclass(frozen=True)
class AnyForm:
    """A value on one line, or a mapping that holds it under one key."""

    block: Block

    def read(self, node: Node, key: str, problems: list[Problem]) -> Written:
        if not isinstance(node, Table):
            return ShortForm().read(node, key, problems)
        fields = self.block.read(node, key, problems)
        inner: Written = fields.get(self._form(fields, key))
        return inner._replace(source=fields.get("source"), assumed=fields.get("assumed", False))

    def _form(self, fields: Fields, key: str) -> str:
        forms = [name for name in _FORMS if name in fields.values]
        if len(forms) > 1:
            message = f"{key} has both {forms[0]} and {forms[1]}"
            raise fields.key(forms[1]).error(message, "Keep one. Remarks go under source.")
        if forms:
            return forms[0]
        if fields.broken or fields.stray:
            raise InputError()
        raise fields.node.error(f"{key} has no value", _GIVE)

    def schema(self) -> Schema:
        return self.block.schema() | {"type": [*SCALAR, "object"]}


@dataclass(frozen=True)
class Options:
    """The list under `one_of`."""

    option: AnyForm

    def read(self, node: Node, key: str, problems: list[Problem]) -> Written:
        remedy = "List the values, the nominal one first: one_of: [13, 14, 15]."
        if not isinstance(node, Sequence):
            raise mismatch(node, key, "a list", remedy)
        if not node.items:
            raise node.error(f"{key} is empty", remedy)
        _refuse_split_numbers(node)
        options = [self.option.read(item, f"an entry of {key}", problems) for item in node.items]
        first = next((each for each in options if isinstance(each.value, Quantity)), None)
        values = tuple(dict.fromkeys(_option(each, first) for each in options))
        return Written(OneOf(values), f"one of {', '.join(each.text for each in options)}", node)

    def schema(self) -> Schema:
        return {"type": "array", "minItems": 1, "items": self.option.schema()}


def parameters(pairs: Iterable[tuple[Scalar, Written | None]]) -> dict[str, Parameter]:
    """Name the values. One that could not be read is unknown, and so causes no second message."""
    found = {}
    for key, written in pairs:
        name = unicodedata.normalize("NFKC", key.text)  # as Python does to an argument's name
        value, text, node, source, assumed = written or Written(Unknown(), "TBD", key)
        found[name] = Parameter(name, value, text, node.location, source, assumed)
    return found


def _option(option: Written, first: Written | None) -> Quantity | Word:
    """Check one option, and give it the unit of the first quantity."""
    value = option.value
    if isinstance(value, Word):
        return value
    if not (isinstance(value, Quantity) and value.exact):
        remedy = "Give each entry one value, or make a design of each."
        raise option.node.error(f"one_of takes exact values, and {option.text} is not", remedy)
    if first is None or not isinstance(first.value, Quantity) or value.unit == first.value.unit:
        return value
    unit = first.value.unit
    if not compatible(value.unit, unit) or bool(value.unit.text) != bool(unit.text):
        message = f"{option.text} and {first.text} are not of one kind, {describe(unit)}"
        raise option.node.error(message, "Write the unit after each entry.")
    number = convert(value.nominal, value.unit, unit)
    return Quantity(number, number, number, unit)


def _refuse_split_numbers(node: Sequence) -> None:
    """Refuse `[1,5, 2,5]`, which YAML reads as four numbers. `[1,2,3]` is what it seems."""
    items = [item for item in node.items if isinstance(item, Scalar)]
    tight = [
        (a, b)
        for a, b in itertools.pairwise(items)
        if (a.line, a.column + a.length + 1) == (b.line, b.column)
        and re.fullmatch(r"[-+−]?[\d ]+", a.text)
        and b.text[:1].isdigit()
    ]
    padded = any(re.match(r"0\d", b.text) or not b.text.isdigit() for _, b in tight)
    if tight and (len(tight) < len(items) - 1 or padded):
        a, b = tight[0]
        raise b.error(
            f"a comma splits {a.text},{b.text} inside [...]",
            "Use a decimal point, and put a space after each comma between entries.",
        )
