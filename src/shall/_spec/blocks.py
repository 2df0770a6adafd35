"""Mappings with a fixed set of keys, such as a requirement or its `verify`."""

from __future__ import annotations

import re
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any

from shall._spec.compose import duplicate_key
from shall._spec.nodes import Node, Scalar, Table, is_null
from shall._spec.problems import InputError, Problem, nearest
from shall._spec.shapes import Schema, Shape, any_case, mismatch

_MOST_SUGGESTIONS = 1000  # each costs a comparison with every key


def normal_key(text: str) -> str:
    """Return the spelling by which a key is looked up: keys match in any case."""
    return text.lower()


@dataclass(frozen=True)
class Rule:
    """One key."""

    shape: Shape
    doc: str
    required: bool = False
    blank: bool = True  # with no value it counts as absent


@dataclass(slots=True)
class Fields:
    """What was read from one mapping, by key."""

    node: Node
    values: dict[str, Any] = field(default_factory=dict)
    written: dict[str, tuple[Scalar, Node]] = field(default_factory=dict)  # key and value
    broken: set[str] = field(default_factory=set)  # reported: missing, misspelt or unreadable
    stray: bool = False  # has an unknown key, which may be meant for any key that is missing

    def get(self, key: str, default: Any = None) -> Any:
        return self.values.get(key, default)

    def texts(self, key: str) -> tuple[str, ...]:
        """Return a list of names without their places."""
        return tuple([name.text for name in self.values[key]]) if key in self.values else ()

    def key(self, key: str) -> Scalar:
        return self.written[key][0]


@dataclass(frozen=True)
class Block:
    """A mapping whose keys follow rules."""

    noun: str
    rules: Mapping[str, Rule]
    synonyms: Mapping[str, str] = field(default_factory=dict)  # what people write for a key
    hints: Mapping[str, str] = field(default_factory=dict)  # for keys that belong elsewhere
    otherwise: str = ""  # added to the remedy for a key that resembles none
    spare: str | None = None  # keys with this prefix are ignored
    blank: bool = False  # with no value it counts as an empty mapping

    def read(self, node: Node, key: str, problems: list[Problem]) -> Fields:
        fields = Fields(node)
        if not isinstance(node, Table):
            if self.blank and is_null(node):
                return fields
            raise mismatch(node, key, "a mapping", self._listing())
        strangers = self._sort_keys(node, fields, problems)
        for name, (written, value) in fields.written.items():
            self._read_value(name, written, value, fields, problems)
        for stranger in strangers:
            self._refuse(stranger, fields, problems)
        for name, rule in self.rules.items():
            if rule.required and name not in fields.written and name not in fields.broken:
                fields.broken.add(name)
                if not fields.stray:
                    message = f"{self.noun} lacks the key {name}"
                    problems.append(node.problem(message, f"Add it. {rule.doc}"))
        return fields

    def schema(self) -> Schema:
        properties = {name: _property(rule) for name, rule in self.rules.items()}
        patterns: Schema = {"^<<$": {}}  # for editors that do not resolve merges
        if self.spare:
            patterns[f"^{any_case(self.spare)}"] = {}
        schema: Schema = {
            "type": ["object", "null"] if self.blank else "object",
            "properties": properties,
            "patternProperties": patterns,
            "additionalProperties": False,
        }
        if required := [name for name, rule in self.rules.items() if rule.required]:
            schema["allOf"] = [_requiring(name) for name in required]
        return schema

    def _sort_keys(self, table: Table, fields: Fields, problems: list[Problem]) -> list[Scalar]:
        """File each known key under its rule, and return the others."""
        strangers = []
        for text, entry in table.entries.items():
            name = normal_key(text)
            if name not in self.rules:
                if not (self.spare and name.startswith(self.spare)):
                    strangers.append(entry[0])
            elif name in fields.written and fields.key(name).text not in table.merged:
                problems.append(duplicate_key(entry[0], fields.key(name)))
            else:
                fields.written[name] = entry
        return strangers

    def _read_value(
        self, name: str, key: Scalar, value: Node, fields: Fields, problems: list[Problem]
    ) -> None:
        rule = self.rules[name]
        try:
            if not is_null(value):
                fields.values[name] = rule.shape.read(value, name, problems)
            elif not rule.blank:
                raise key.error(f"{name} has no value", rule.doc)
        except InputError as error:
            problems += error.problems
            fields.broken.add(name)

    def _refuse(self, key: Scalar, fields: Fields, problems: list[Problem]) -> None:
        name = normal_key(key.text[:80])
        meant = self.synonyms.get(name)
        if not meant and name not in self.hints and len(problems) < _MOST_SUGGESTIONS:
            meant = _nearest_key(name, tuple(self.rules))
        if meant and meant not in fields.written:
            fields.broken.add(meant)
        else:
            fields.stray = True
        if re.match(r"\w+:\S", name):
            remedy = "Put a space after the colon."
        elif meant:
            remedy = f"Did you mean {meant}?"
        else:
            remedy = self.hints.get(name) or f"{self._listing()}\n{self.otherwise}".strip()
        problems.append(key.problem(f"unknown key {key.text[:80]} in {self.noun}", remedy))

    def _listing(self) -> str:
        return f"The keys of {self.noun} are: {', '.join(self.rules)}."


@lru_cache(maxsize=1024)
def _nearest_key(name: str, keys: tuple[str, ...]) -> str | None:
    return nearest(name, keys, cutoff=0.65)


def _property(rule: Rule) -> Schema:
    schema = rule.shape.schema()
    if rule.blank and "anyOf" in schema:
        schema = schema | {"anyOf": [*schema["anyOf"], {"type": "null"}]}
    elif rule.blank and "type" in schema:
        types = schema["type"] if isinstance(schema["type"], list) else [schema["type"]]
        schema = schema | {"type": list(dict.fromkeys([*types, "null"]))}
    return {"description": rule.doc, **schema}


def _requiring(name: str) -> Schema:
    """Require a key, unless it is there in another case or may come from a merge."""
    stand_in = {"pattern": f"^(<<|{any_case(name)})$"}
    return {"if": {"propertyNames": {"not": stand_in}}, "then": {"required": [name]}}
