"""The YAML parser's events to nodes, within limits on depth, size and alias expansion.

PyYAML's own composer recurses in C, so deep nesting would end the process before any limit of
ours could be checked. Taking events one at a time also resolves merges and finds duplicate keys.
"""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Any

import yaml

from shall._spec.nodes import Node, Scalar, Sequence, Source, Table, is_null
from shall._spec.problems import InputError, Location, Problem

MAX_DEPTH = 50
MAX_NODES = 2_000_000
MAX_REPEATED_NODES = 1_000_000
LOADER = getattr(yaml, "CSafeLoader", yaml.SafeLoader)

_CHARACTERS_PER_NODE = 100  # so that repeating one long text counts as expansion too
_NULLS = frozenset({"", "~", "null", "Null", "NULL"})
_TAGS = frozenset(
    f"tag:yaml.org,2002:{name}"
    for name in ("str", "int", "float", "bool", "timestamp", "map", "seq", "merge")
)


@dataclass(slots=True)
class _Open:
    """A list or mapping whose end has not come yet."""

    event: Any
    size_before: int
    children: list[Node] = field(default_factory=list)
    height: int = 0


def compose(text: str, source: Source, problems: list[Problem]) -> list[Node]:
    """Return the root of each document. Raises `yaml.YAMLError`, or `InputError` past a limit."""
    composer = _Composer(source, problems)
    loader = LOADER(text)
    try:
        while (event := loader.get_event()) is not None:
            composer.take(event)
    finally:
        loader.dispose()
    return composer.stack[0].children


class _Composer:
    def __init__(self, source: Source, problems: list[Problem]) -> None:
        self.source = source
        self.problems = problems
        self.stack = [_Open(None, 0)]
        self.anchors: dict[str, tuple[Node, int, int]] = {}  # with its size and its height
        self.size = 0  # nodes so far, aliases expanded
        self.repeated = 0

    def take(self, event: Any) -> None:
        kind = type(event)
        if kind is yaml.ScalarEvent:
            self._scalar(event)
        elif kind is yaml.MappingStartEvent or kind is yaml.SequenceStartEvent:
            self._count(event)
            self._check_depth(event, 1)
            self.anchors.pop(event.anchor, None)
            self.stack.append(_Open(event, self.size - 1))
        elif kind is yaml.MappingEndEvent or kind is yaml.SequenceEndEvent:
            self._close(self.stack.pop())
        elif kind is yaml.AliasEvent:
            self._alias(event)

    def _span(self, event: Any) -> tuple[Source, int, int, int]:
        start, end = event.start_mark, event.end_mark
        stop = end.column if end.line == start.line else len(self.source.line(start.line))
        return self.source, start.line, start.column, stop - start.column

    def _count(self, event: Any) -> None:
        self.size += 1
        if self.size - self.repeated > MAX_NODES:
            message = f"the file holds more than {MAX_NODES:,} keys and values"
            raise Node(*self._span(event)).error(message, "Split it: files may share a system.")
        if event.tag is not None and event.tag not in _TAGS:
            message = f"the YAML tag {event.tag.replace('tag:yaml.org,2002:', '!!')} is not allowed"
            remedy = "Nothing is run or included. Put text that starts with ! in quotes."
            raise Node(*self._span(event)).error(message, remedy)

    def _check_depth(self, event: Any, height: int) -> None:
        if len(self.stack) - 1 + height > MAX_DEPTH:
            raise InputError(too_deep(Node(*self._span(event)).location))

    def _scalar(self, event: Any) -> None:
        self._count(event)
        text, bare = event.value, event.implicit[0]
        node = Scalar(*self._span(event), text, bare and text in _NULLS, bare and text == "<<")
        self.stack[-1].children.append(node)
        if len(text) >= _CHARACTERS_PER_NODE:
            self.size += len(text) // _CHARACTERS_PER_NODE
        if event.anchor:
            self.anchors[event.anchor] = (node, 1 + len(text) // _CHARACTERS_PER_NODE, 0)

    def _alias(self, event: Any) -> None:
        if event.anchor not in self.anchors:
            message = f"the alias *{event.anchor} names no anchor that ends above it"
            remedy = "Define the anchor first. Put text that starts with * in quotes."
            raise Node(*self._span(event)).error(message, remedy)
        node, size, height = self.anchors[event.anchor]
        self.size += size
        self.repeated += size
        if self.repeated > MAX_REPEATED_NODES:
            message = f"aliases repeat more than {MAX_REPEATED_NODES:,} keys and values"
            raise Node(*self._span(event)).error(message, "Use fewer aliases within aliases.")
        self._check_depth(event, height)
        self._add(node, height)

    def _add(self, node: Node, height: int) -> None:
        parent = self.stack[-1]
        parent.children.append(node)
        parent.height = max(parent.height, height)

    def _close(self, done: _Open) -> None:
        event, span = done.event, self._span(done.event)
        node: Node
        if type(event) is yaml.SequenceStartEvent:
            node = Sequence(*span, done.children)
        else:
            pairs = list(zip(done.children[::2], done.children[1::2], strict=True))
            node = self._table(
                Table(*span, {}), self._unsplit(pairs) if event.flow_style else pairs
            )
        self._add(node, done.height + 1)
        if event.anchor:
            self.anchors[event.anchor] = (node, self.size - done.size_before, done.height + 1)

    def _table(self, table: Table, pairs: list[tuple[Node, Node]]) -> Table:
        own = table.entries
        merged: dict[str, tuple[Scalar, Node]] = {}
        for key, value in pairs:
            if not isinstance(key, Scalar):
                remedy = "Put text that starts with { or [ in quotes."
                raise key.error("a key must be text, not a list or a mapping", remedy)
            if key.merge:
                merged = _merged(value) | merged
            elif key.text in own:
                self.problems.append(duplicate_key(key, own[key.text][0]))
            else:
                own[key.text] = (key, value)
        if merged:
            table.merged = frozenset(merged.keys() - own.keys())
            table.entries = {name: merged[name] for name in merged if name not in own} | own
        return table

    def _unsplit(self, pairs: list[tuple[Node, Node]]) -> list[tuple[Node, Node]]:
        """Report `{at_most: 12,5 mm}`, which YAML reads as 12 and a key `5 mm` with no value."""
        kept: list[tuple[Node, Node]] = []
        for key, value in pairs:
            if not kept or is_null(kept[-1][1]) or not _lacks_colon(key, value):
                kept.append((key, value))
            elif type(before := kept[-1][1]) is not Node:
                remedy = "Put the value in quotes, or give each key a line of its own."
                self.problems.append(key.problem("a comma splits this value inside {...}", remedy))
                kept[-1] = (
                    kept[-1][0],
                    Node(self.source, before.line, before.column, before.length),
                )
        return kept


def too_deep(location: Location) -> Problem:
    remedy = "Flatten them. Requirements form their tree by id or parent, not by nesting."
    return Problem(f"lists and mappings are nested more than {MAX_DEPTH} deep", location, remedy)


def duplicate_key(key: Scalar, first: Scalar) -> Problem:
    remedy = f"It first stands on line {first.line + 1}. Keep one of the two."
    if key.text.casefold() == "id":
        remedy = "Start each requirement with a dash."
    return key.problem(f"duplicate key {key.text}", remedy)


def _lacks_colon(key: Node, value: Node) -> bool:
    if not is_null(value) or value.length:
        return False
    end = key.column + key.length
    after = key.source.line(key.line)[end : end + 80]
    return not after.lstrip().startswith(":")


def _merged(value: Node) -> dict[str, tuple[Scalar, Node]]:
    entries: dict[str, tuple[Scalar, Node]] = {}
    for each in reversed(value.items) if isinstance(value, Sequence) else [value]:
        if not isinstance(each, Table):
            raise each.error("<< merges only mappings", "Write <<: *name, or <<: [*one, *other].")
        entries |= each.entries
    return entries
