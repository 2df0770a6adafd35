"""An exploration: where, around one design, its requirements hold."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import Literal

from shall._checks.evidence import Verdict
from shall._spec.problems import Problem
from shall._spec.project import Design, Requirement
from shall._trace.matrix import Provenance

Setting = float | int | bool | str
"""The nominal value of a varied parameter, in the unit of its axis."""

Place = tuple[Setting, ...]
"""One setting for each axis."""


@dataclass(frozen=True)
class Axis:
    """One varied parameter."""

    name: str
    kind: Literal["range", "whole", "list"]  # any number, whole numbers, or the listed values
    values: tuple[Setting, ...]  # the two ends, or else the list
    unit: str | None = None
    tolerance: str | None = None  # carried to every setting: "± 0.5 g", "± 2 %"
    present: Setting | None = None  # where the design stands now; it may lie off the axis


@dataclass(frozen=True)
class Outcome:
    """What one requirement's check says at one place, over all tolerances."""

    verdict: Verdict
    proved: bool = False
    worst: float | None = None  # in the unit of the limit
    margin: float | None = None  # likewise
    relative_margin: float | None = None
    fault: str | None = None  # how the model failed, for an error

    @property
    def holds(self) -> bool:
        return self.verdict is Verdict.SATISFIED


@dataclass(frozen=True)
class Trial:
    """A place at which every explored requirement was computed."""

    place: Place
    outcomes: tuple[Outcome, ...]  # in the order of `Exploration.requirements`
    limiting: str  # the id of the requirement that fares worst
    margin: float | None  # its relative margin

    @property
    def feasible(self) -> bool:
        return all(each.holds for each in self.outcomes)


@dataclass(frozen=True)
class Interval:
    """Settings of a single axis between which every requirement holds. Both ends were tried."""

    low: Setting
    high: Setting
    low_bound: tuple[str, ...]  # the ids of what fails just below; empty where the axis ends
    high_bound: tuple[str, ...]
    proved: bool = False  # for every setting in between; otherwise no counterexample was found


@dataclass(frozen=True)
class Patch:
    """One node of a map."""

    feasible: bool
    limiting: str  # the id of the requirement that fares worst
    margin: float | None  # its relative margin; None where a model failed
    tried: bool  # otherwise it is interpolated between the trials around it


@dataclass(frozen=True)
class Map:
    """Two axes on an even lattice: `patches[row][column]` lies at `xs[column]`, `ys[row]`."""

    xs: tuple[Setting, ...]  # along the first axis
    ys: tuple[Setting, ...]
    patches: tuple[tuple[Patch, ...], ...]
    bounded_by: tuple[str, ...]  # the ids of what fails just outside the feasible region


@dataclass(frozen=True)
class LeftOut:
    """A requirement that no model can decide here, and that feasibility says nothing of."""

    requirement: Requirement
    reason: str  # lower case, no full stop


@dataclass(frozen=True)
class Exploration:
    """All that the reports of `shall explore` show."""

    design: Design
    axes: tuple[Axis, ...]
    requirements: tuple[Requirement, ...]  # those explored: at least one, each with a check
    trials: tuple[Trial, ...]  # sorted by place
    nominal: bool = False  # the design's tolerances were dropped
    filtered: bool = False  # --requirement left some of the design's requirements out
    left_out: tuple[LeftOut, ...] = ()
    intervals: tuple[Interval, ...] | None = None  # with one axis
    map: Map | None = None  # with two
    best: Trial | None = None  # the feasible trial whose worst relative margin is largest
    best_yaml: str | None = None  # a design at that place, to paste under `designs:`
    never_hold: tuple[str, ...] = ()  # with nothing feasible: the ids that held in no trial
    conflicts: tuple[tuple[str, ...], ...] = ()  # the smallest sets of the rest never met together
    warnings: tuple[Problem, ...] = ()
    seed: int = 0
    provenance: Provenance = field(default_factory=Provenance)
