"""The question that the engine answers. Every number is in the model's own units."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from typing import Literal

from shall._equality import meets

Scalar = float | int | bool | str
Point = Mapping[str, Scalar]
Measure = Literal["each", "max", "min", "peak", "span", "mean", "rms"]

Model = Callable[[Mapping[str, object]], object]
"""Takes every argument by name, fixed ones too, and returns a number or an array of numbers."""


@dataclass(frozen=True)
class Range:
    """An argument that takes every value from `low` to `high`, which differ."""

    name: str
    low: float
    high: float
    nominal: float


@dataclass(frozen=True)
class Options:
    """An argument that takes each of two or more values. The first is nominal."""

    name: str
    values: tuple[Scalar, ...]

    @property
    def nominal(self) -> Scalar:
        return self.values[0]


Variable = Range | Options


@dataclass(frozen=True)
class Problem:
    """For every combination of `varied`, the measure of the model over `over` is one number.

    With `each` there is no reduction: `over` counts as varied, and so does the position in an
    array that the model returns.
    """

    fixed: tuple[tuple[str, Scalar], ...] = ()
    varied: tuple[Variable, ...] = ()
    over: tuple[Variable, ...] = ()
    measure: Measure = "each"
    evaluations: int | None = None  # None leaves the budget to the engine
    seed: int = 0
    insight: bool = True  # False asks only for the verdict, and the extremes that have a limit


@dataclass(frozen=True)
class Limits:
    """What the measure must stay between. At least one end is set."""

    low: float | None = None
    high: float | None = None
    low_strict: bool = False
    high_strict: bool = False

    @property
    def sides(self) -> tuple[int, ...]:
        """The ends that are set: 1 for the high one, -1 for the low one."""
        return tuple(side for side, end in ((1, self.high), (-1, self.low)) if end is not None)

    def only(self, side: int) -> Limits:
        """Return one end alone."""
        if side > 0:
            return Limits(high=self.high, high_strict=self.high_strict)
        return Limits(low=self.low, low_strict=self.low_strict)

    def admits(self, value: float, nominal: float) -> bool:
        """Say whether `value` meets the limits, where the measure at nominal is `nominal`."""
        high_enough = meets(value, self.low, nominal, side=-1, strict=self.low_strict)
        return high_enough and meets(value, self.high, nominal, side=1, strict=self.high_strict)

    def margin(self, value: float) -> float:
        """Return the distance to the nearest limit, negative outside."""
        above = [] if self.low is None else [value - self.low]
        return min(above if self.high is None else [*above, self.high - value])
