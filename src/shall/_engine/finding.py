"""The engine's answer, in the model's own units and in plain Python numbers."""

from __future__ import annotations

from dataclasses import dataclass

from shall._engine.problem import Point


@dataclass(frozen=True)
class Sample:
    """A value of the measure, confirmed by calling the model with plain floats.

    The point names every variable, those of `over` too: they stand where the measure is decided,
    which for `span` is at the maximum, and for `mean` and `rms` at the largest absolute value.
    """

    point: Point
    value: float


@dataclass(frozen=True)
class Fault:
    """A point at which the model gave no usable number."""

    point: Point | None  # None where the fault is the harness's own
    cause: str  # completes "the model ...": "returned NaN", "raised ValueError: too hot"
    file: str | None = None  # where it was raised, outside this package and installed libraries
    line: int | None = None


@dataclass(frozen=True)
class Obstacle:
    """Why there is no proof."""

    reason: str  # lower case, no full stop
    remedy: str = ""  # full sentences
    file: str | None = None  # the line of the model to change
    line: int | None = None


@dataclass(frozen=True)
class Curve:
    """The model's output along one variable of `over`, or along the array that it returns."""

    name: str | None  # None for the position in the array
    positions: tuple[float, ...]
    nominal: tuple[float, ...]
    low: tuple[float, ...]  # the band of the units that were tried
    high: tuple[float, ...]


@dataclass(frozen=True)
class FailingShare:
    """How many of `tried` units, drawn independently and uniformly from the box, failed."""

    failed: int
    tried: int
    interval: tuple[float, float]  # 95 % confidence, for the share


@dataclass(frozen=True)
class Finding:
    """All that was learnt about one problem against one set of limits."""

    nominal: Sample | None = None
    lowest: Sample | None = None
    highest: Sample | None = None
    counterexample: Sample | None = None  # set whenever `lowest` or `highest` breaks the limits
    fault: Fault | None = None  # may stand beside a counterexample
    bounds: tuple[float, float] | None = None  # guaranteed to enclose the measure
    proved: bool = False  # the limits hold everywhere; never with a counterexample or a fault
    exhaustive: bool = False  # the box is finite, and every point of it was tried
    obstacle: Obstacle | None = None
    evaluations: int = 0
    boxes: int = 0
    batched: bool = False
    thin: str | None = None  # what a small budget left undone: "tried 12 of 256 corners"
    curve: Curve | None = None
    influences: tuple[tuple[str, float], ...] = ()  # shares of the spread, largest first
    failing_share: FailingShare | None = None
