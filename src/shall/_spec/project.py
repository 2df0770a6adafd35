"""A project as read: its requirements, designs and settings."""

from __future__ import annotations

import datetime
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path
from typing import Literal, NamedTuple

from shall._spec.problems import Location, Problem
from shall._spec.values import Limit, Parameter

Kind = Literal["requirement", "heading", "note"]
Measure = Literal["each", "max", "min", "peak", "span", "mean", "rms"]
Method = Literal["inspection", "demonstration", "test"]
Plain = str | list["Plain"] | dict[str, "Plain"] | None
"""YAML with no implicit types: every scalar is the text that was written."""


class Key(NamedTuple):
    """Names one requirement."""

    system: str
    id: str

    def __str__(self) -> str:
        return f"{self.system}/{self.id}"


class Pair(NamedTuple):
    """Names one cell of the matrix. A system with no design has one column, None."""

    system: str
    requirement: str
    design: str | None

    @property
    def key(self) -> Key:
        return Key(self.system, self.requirement)


@dataclass(frozen=True)
class Check:
    """Evidence that is computed: a model, a measure of it, and a limit."""

    model: str  # module:function
    limit: Limit
    location: Location  # of the model's name
    measure: Measure = "each"
    given: Mapping[str, Parameter] = field(default_factory=dict)
    over: Mapping[str, Parameter] = field(default_factory=dict)
    output: str | None = None  # as written: a key, an attribute or an index
    evaluations: int | None = None


@dataclass(frozen=True)
class Record:
    """Evidence that people gathered, for the designs that it names."""

    method: Method
    reference: str | None  # needed as soon as a design is named
    passed: tuple[str, ...]
    failed: tuple[str, ...]
    location: Location


@dataclass(frozen=True)
class ExternalTests:
    """Evidence from another test runner. In both fields, `{design}` is the design's name."""

    junit: str  # a path or glob, relative to the project
    tests: tuple[str, ...]  # patterns for the cases' names; none means every case
    location: Location


@dataclass(frozen=True)
class Requirement:
    """One item of a requirement file: a requirement, a heading or a note."""

    system: str
    id: str
    location: Location  # of the id
    kind: Kind = "requirement"
    name: str | None = None
    text: str | None = None
    parent: Key | None = None  # written or implied; always in the same system
    derived_from: tuple[Key, ...] = ()
    refines: tuple[Key, ...] = ()
    satisfied_by: tuple[str, ...] = ()
    applies_to: tuple[str, ...] | None = None  # None means every design
    rationale: str | None = None
    source: str | None = None
    tags: tuple[str, ...] = ()
    assumed: bool = False
    attributes: Mapping[str, Plain] = field(default_factory=dict)
    check: Check | None = None
    record: Record | None = None
    external: ExternalTests | None = None
    verify: Mapping[str, Plain] | None = None  # the block as written, with merges resolved

    @property
    def key(self) -> Key:
        return Key(self.system, self.id)

    def applies(self, design: str | None) -> bool:
        return self.applies_to is None or design in self.applies_to


@dataclass(frozen=True)
class Waiver:
    """A design's excuse for violating one requirement."""

    requirement: str
    reason: str
    location: Location
    until: datetime.date | None = None  # the last day on which it holds
    limit: Limit | None = None  # already in the unit of the requirement's own limit


@dataclass(frozen=True)
class Design:
    """One candidate, with what it inherits already merged in."""

    system: str
    name: str
    location: Location  # of the name
    description: str | None = None
    gate: bool = True
    extends: str | None = None
    parameters: Mapping[str, Parameter] = field(default_factory=dict)
    models: Mapping[str, Swap] = field(default_factory=dict)  # by the model that is replaced
    waivers: Mapping[str, Waiver] = field(default_factory=dict)  # by requirement id


@dataclass(frozen=True)
class Swap:
    """The function that a design uses in place of another."""

    model: str
    location: Location


@dataclass(frozen=True)
class System:
    """The requirements on one product and its candidate designs, both in file order."""

    name: str
    title: str | None
    requirements: Mapping[str, Requirement]
    designs: Mapping[str, Design]

    @property
    def columns(self) -> tuple[str | None, ...]:
        return tuple(self.designs) or (None,)

    @cached_property
    def children(self) -> Mapping[str | None, list[Requirement]]:
        """The requirements that each id contains; None holds the roots. Leaves are absent."""
        found: dict[str | None, list[Requirement]] = {}
        for each in self.requirements.values():
            found.setdefault(each.parent.id if each.parent else None, []).append(each)
        return found

    def walk(self) -> Iterator[tuple[int, Requirement]]:
        """Yield every requirement with its depth, each parent just before what it contains."""
        stack = [(0, root) for root in reversed(self.children.get(None, []))]
        while stack:
            depth, each = stack.pop()
            yield depth, each
            stack += [(depth + 1, child) for child in reversed(self.children.get(each.id, []))]


@dataclass(frozen=True)
class Settings:
    """`[tool.shall]` in pyproject.toml."""

    strict: bool = False
    seed: int = 0
    evaluations: int | None = None  # None leaves the budget to the engine
    timeout: float = 300.0  # seconds, for one pair
    min_margin: float | None = None  # a share of the limit: "5 %" or 0.05
    require_baseline: bool = False


@dataclass(frozen=True)
class Project:
    """Everything that the user wrote, except code."""

    root: Path
    systems: Mapping[str, System]  # sorted by name
    settings: Settings = Settings()
    warnings: tuple[Problem, ...] = ()

    def requirement(self, key: Key) -> Requirement:
        return self.systems[key.system].requirements[key.id]

    def design(self, pair: Pair) -> Design | None:
        return None if pair.design is None else self.systems[pair.system].designs[pair.design]

    def pairs(self) -> Iterator[Pair]:
        """Yield every cell of the matrix, in the order of the reports."""
        for system in self.systems.values():
            columns = system.columns
            for _, requirement in system.walk():
                for design in columns:
                    yield Pair(system.name, requirement.id, design)
