"""YAML as it was written: text with no implicit types, and the place of every piece."""

from __future__ import annotations

import re
from dataclasses import dataclass

from shall._spec.problems import InputError, Location, Problem
from shall._spec.project import Plain

_LINE_END = re.compile("\r\n|[\r\n\x85\u2028\u2029]")  # as the YAML parser counts them


class Source:
    """The text of one file."""

    def __init__(self, path: str, text: str) -> None:
        self.path = path
        self.lines = _LINE_END.split(text)

    def line(self, index: int) -> str:
        return self.lines[index] if index < len(self.lines) else ""

    def at(self, index: int, column: int = 0, length: int = 0) -> Location:
        """Return the place of a span in the line with this index, counted from 0."""
        return Location(self.path, index + 1, column, length, self.line(index))


@dataclass(slots=True, eq=False)
class Node:
    """A piece of a file. A bare `Node` stands for one whose mistake is already reported."""

    source: Source
    line: int  # from 0
    column: int
    length: int

    @property
    def location(self) -> Location:
        return self.source.at(self.line, self.column, self.length)

    def problem(self, message: str, remedy: str = "") -> Problem:
        return Problem(message, self.location, remedy)

    def error(self, message: str, remedy: str = "") -> InputError:
        return InputError(self.problem(message, remedy))


@dataclass(slots=True, eq=False)
class Scalar(Node):
    """One piece of text."""

    text: str
    null: bool = False  # nothing, `~` or `null`, without quotes
    merge: bool = False  # `<<`, without quotes


@dataclass(slots=True, eq=False)
class Sequence(Node):
    """A list."""

    items: list[Node]


@dataclass(slots=True, eq=False)
class Table(Node):
    """A mapping. What `<<` merged in comes first, and only where no key of its own hides it."""

    entries: dict[str, tuple[Scalar, Node]]
    merged: frozenset[str] = frozenset()


def is_null(node: Node) -> bool:
    return isinstance(node, Scalar) and node.null


def plain(node: Node) -> Plain:
    """Return the node as text, lists and dicts."""
    if isinstance(node, Table):
        return {name: plain(value) for name, (_, value) in node.entries.items()}
    if isinstance(node, Sequence):
        return [plain(item) for item in node.items]
    return node.text if isinstance(node, Scalar) and not node.null else None
