"""Evidence about pairs, in the user's own units, with no trace of how it was obtained."""

from __future__ import annotations

import enum
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal

from shall._spec.problems import Location, Problem
from shall._spec.project import Pair
from shall._spec.values import Parameter


class Verdict(enum.StrEnum):
    """What the evidence says of a design, from worst to best."""

    VIOLATED = "violated"
    ERROR = "error"
    UNVERIFIED = "unverified"
    SATISFIED = "satisfied"
    NOT_APPLICABLE = "not_applicable"


@dataclass(frozen=True)
class Reading:
    """The value of one argument, in the unit that it was written in."""

    value: float | int | bool | str
    unit: str | None = None


Point = Mapping[str, Reading]


@dataclass(frozen=True)
class ModelCode:
    """A function that some check calls."""

    name: str  # module:function
    location: Location | None  # None where it is not one of the project's files
    source: str
    fingerprint: str = ""  # of its code, with the project's functions and constants that it uses


@dataclass(frozen=True)
class Argument:
    """One argument of a model, and what supplied it."""

    parameter: Parameter
    origin: Literal["design", "given", "over"]
    difference: bool = False  # the model takes it as a temperature difference


@dataclass(frozen=True)
class Curve:
    """The model's output, in the limit's unit, along `over` or along the array that it returns."""

    name: str | None  # None for the position in the array
    unit: str | None  # of the positions
    positions: tuple[float, ...]
    nominal: tuple[float, ...]
    low: tuple[float, ...]  # the band of the units that were tried
    high: tuple[float, ...]


@dataclass(frozen=True)
class FailingShare:
    """How many of `tried` units, drawn independently and uniformly within tolerance, failed."""

    failed: int
    tried: int
    interval: tuple[float, float]  # 95 % confidence, for the share


@dataclass(frozen=True)
class Analysis:
    """What a model says of one pair. Values are in the unit of the limit as written."""

    verdict: Verdict
    message: str  # one sentence that stands alone, with its figures
    model: str  # the function that was called, after the design's swap
    arguments: Mapping[str, Argument] = field(default_factory=dict)
    defaults: Mapping[str, str] = field(default_factory=dict)  # those used, as their repr
    units_checked: bool = False  # every number in and out is annotated
    proved: bool = False
    exhaustive: bool = False  # every point of a finite box was tried
    unit: str | None = None
    difference: bool = False  # values in °C or °F are differences, not temperatures
    nominal: float | None = None
    observed: tuple[float, float] | None = None
    bounds: tuple[float, float] | None = None
    worst: float | None = None  # the end of `observed` that is nearest to failing
    margin: float | None = None
    relative_margin: float | None = None  # over the nearest limit, or over nominal if that is 0
    nominal_point: Point | None = None
    worst_case: Point | None = None
    counterexample: Point | None = None  # for an error, the point at which the model failed
    counterexample_value: float | None = None
    fault: Problem | None = None  # the model failed somewhere; may stand beside a violation
    obstacle: Problem | None = None  # why there is no proof, and which line to change
    evaluations: int = 0
    boxes: int = 0
    thin: str | None = None  # what a small budget left undone: "tried 12 of 256 corners"
    curve: Curve | None = None
    influences: tuple[tuple[str, float], ...] = ()  # shares of the spread, largest first
    failing_share: FailingShare | None = None


Outcome = Literal["passed", "failed", "error", "skipped", "xfailed", "deselected", "missing"]


@dataclass(frozen=True)
class TestRun:
    """One test of the project's own, or one case from another runner's JUnit file."""

    __test__ = False  # not for pytest to collect

    id: str
    outcome: Outcome
    location: Location | None = None
    message: str = ""
    external: bool = False


@dataclass(frozen=True)
class Evidence:
    """All that one run gathered."""

    selected: frozenset[Pair]  # the pairs that were asked for
    analyses: Mapping[Pair, Analysis] = field(default_factory=dict)  # absent if never reached
    tests: Mapping[Pair, tuple[TestRun, ...]] = field(default_factory=dict)  # linked and external
    unlinked_tests: tuple[TestRun, ...] = ()  # under verification/, with no marker
    models: Mapping[str, ModelCode] = field(default_factory=dict)  # of every pair, selected or not
    test_code: Mapping[str, str] = field(default_factory=dict)  # fingerprints, by id less [...]
    partial: str | None = None  # why the run is not complete: "filtered", "interrupted"...
    warnings: tuple[Problem, ...] = ()
