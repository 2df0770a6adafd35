"""The trace: every verdict, what changed since the baseline, and the gate's decision."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from shall._checks.evidence import Analysis, ModelCode, TestRun, Verdict
from shall._spec.problems import Location, Problem
from shall._spec.project import Key, Pair, Project, Settings, Waiver


@dataclass(frozen=True)
class Result:
    """One cell of the matrix."""

    pair: Pair
    verdict: Verdict  # the worst of its own evidence and of its children
    message: str
    own: Verdict | None = None  # what the gate judges; None if it rests on its children alone
    proved: bool = False
    gated: bool = False
    waived: bool = False  # violated, and wholly excused by waivers that hold
    suspect: str | None = None  # why this verdict needs a second look
    assumed: tuple[str, ...] = ()  # the assumed things it rests on: parameter names, "the limit"
    analysis: Analysis | None = None
    tests: tuple[TestRun, ...] = ()
    recorded: Literal["passed", "failed"] | None = None  # by the requirement's `record`
    waiver: Waiver | None = None  # the design's waiver for it, whether or not it holds
    selected: bool = True  # False for an ancestor that is shown only for what it contains
    left_out: bool = False  # the run left out some of its evidence, or of what it contains


@dataclass(frozen=True)
class Failure:
    """One reason why the gate fails."""

    reason: str  # a fixed word
    message: str  # stands alone, and says what to do
    system: str | None = None
    requirement: str | None = None
    design: str | None = None
    location: Location | None = None
    test: str | None = None  # the id of the unlinked test that failed


@dataclass(frozen=True)
class Gate:
    """The decision that CI acts on."""

    failures: tuple[Failure, ...]
    gated_designs: int

    @property
    def passed(self) -> bool:
        return not self.failures


@dataclass(frozen=True)
class Change:
    """One difference between two states of a project."""

    kind: str  # a fixed word
    message: str  # stands alone
    blocking: bool = False  # fails the gate until it is accepted
    system: str | None = None
    requirement: str | None = None
    design: str | None = None
    before: str | None = None
    after: str | None = None
    location: Location | None = None


@dataclass(frozen=True)
class Provenance:
    """What it takes to repeat the run."""

    commit: str | None = None
    dirty: bool = False  # the working tree differs from the commit
    versions: Mapping[str, str] = field(default_factory=dict)


@dataclass(frozen=True)
class Trace:
    """All that the reports show."""

    project: Project  # its settings are those in force, with the command line's applied
    results: Mapping[Pair, Result]  # the selected pairs and their ancestors, in report order
    gate: Gate
    partial: str | None = None  # why the run is not complete
    changes: tuple[Change, ...] | None = None  # None with no baseline
    suspect: Mapping[Key, str] = field(default_factory=dict)  # requirements, and why
    models: Mapping[str, ModelCode] = field(default_factory=dict)
    unlinked_tests: tuple[TestRun, ...] = ()
    warnings: tuple[Problem, ...] = ()
    provenance: Provenance = Provenance()
    written: Settings | None = None  # those of pyproject.toml; None if the same as in force
    test_code: Mapping[str, str] = field(default_factory=dict)  # fingerprints of linked tests

    @property
    def complete(self) -> bool:
        return self.partial is None
