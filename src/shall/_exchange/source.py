"""Another tool's file as read, whatever its format: rows of named cells."""

from __future__ import annotations

from collections.abc import Collection, Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import NamedTuple

from shall._report.wording import listed
from shall._spec.problems import InputError, Location, Problem

Cell = str | list[str]
"""Text, or the values chosen from an enumeration."""


class Link(NamedTuple):
    """A ReqIF relation, seen from the object that it starts at."""

    type: str
    target: str  # the identifier of an object, which the file may not hold
    cells: Mapping[str, Cell]  # the relation's own attributes


@dataclass(frozen=True)
class Row:
    """A row of a table, or an object of a ReqIF file."""

    cells: Mapping[str, Cell]  # by header; empty ones are left out
    columns: Mapping[str, str]  # the header that stands for each of our fields
    headers: Collection[str]  # of the empty cells too
    line: int = 0  # in a table
    identifier: str | None = None  # this and what follows come from ReqIF alone
    placed: bool = False  # it stands in a specification
    container: str | None = None  # the identifier of the object above it
    links: tuple[Link, ...] = ()

    def get(self, key: str) -> str:
        """Return the text of the cell that stands for our `key`; empty if there is none."""
        cell = self.cells.get(self.columns.get(key, ""), "")
        return cell if isinstance(cell, str) else "\n".join(cell)


@dataclass(frozen=True)
class Source:
    """All that an import takes from one file."""

    name: str  # for messages
    rows: Sequence[Row]
    title: str | None = None
    warnings: tuple[Problem, ...] = ()


def refusal(name: str, message: str, remedy: str = "", line: int = 0) -> InputError:
    """Return the error for a file that cannot be read or written."""
    return InputError(Problem(message, Location(name, line), remedy))


def some(names: Iterable[str], most: int = 8) -> str:
    """List the first few names, each cut to a readable length, and count the rest."""
    return listed((name if len(name) <= 80 else f"{name[:77]}..." for name in names), most)


@dataclass
class Remarks:
    """Gathers warnings, so that one which holds for a thousand rows is said once."""

    name: str  # of the file
    found: dict[tuple[str, str], dict[str, None]] = field(default_factory=dict)

    def add(self, message: str, subject: str, remedy: str = "") -> None:
        self.found.setdefault((message, remedy), {})[subject] = None

    def problems(self) -> tuple[Problem, ...]:
        return tuple(
            Problem(f"{message}: {some(subjects)}", Location(self.name), remedy)
            for (message, remedy), subjects in self.found.items()
        )
