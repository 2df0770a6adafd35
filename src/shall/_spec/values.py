"""The forms that a value or a limit can take."""

from __future__ import annotations

from dataclasses import dataclass, field
from fractions import Fraction

from shall._equality import meets
from shall._spec.problems import Location

Dimension = tuple[tuple[str, float], ...]
"""Base dimensions and their powers, sorted by name. `angle` is one of them."""


@dataclass(frozen=True)
class Unit:
    """A unit, with what converts it: coherent SI = value * scale + offset."""

    text: str = ""  # as written; empty for a bare number
    scale: float = 1.0
    offset: float = 0.0  # not zero for °C and °F alone
    dimension: Dimension = ()
    difference: bool = False  # written as a temperature difference, such as delta_degC
    cycles: bool = False  # built on Hz, where one cycle is one turn
    # The scale and the offset before rounding, so that a conversion rounds only once.
    exact: tuple[Fraction, Fraction] | None = field(default=None, compare=False, repr=False)


@dataclass(frozen=True)
class Quantity:
    """A number with its tolerance, all in `unit`."""

    low: float
    high: float
    nominal: float
    unit: Unit = Unit()
    integer: bool = False  # an exact whole number with no unit and no point: passed on as an int

    @property
    def exact(self) -> bool:
        return self.low == self.high


@dataclass(frozen=True)
class Word:
    """Text or a truth value, passed on as it is."""

    value: str | bool


@dataclass(frozen=True)
class OneOf:
    """Any one of the options and nothing in between. The first is nominal."""

    options: tuple[Quantity | Word, ...]  # quantities are exact, and share one dimension


@dataclass(frozen=True)
class Unknown:
    """`TBD`: what needs it is unverified."""


Value = Quantity | Word | OneOf | Unknown


@dataclass(frozen=True)
class Parameter:
    """A named value of a design, or of a check's `given` or `over`."""

    name: str
    value: Value
    text: str  # the value as written, on one line
    location: Location = field(compare=False)  # of the value
    source: str | None = None
    assumed: bool = False


@dataclass(frozen=True)
class Limit:
    """What a measure must stay between, in `unit`. With neither end, the limit is `TBD`."""

    low: float | None
    high: float | None
    unit: Unit
    text: str  # for readers: "at most 40 N", "within 4 m/s ± 5 %"
    location: Location = field(compare=False)  # of the value
    low_strict: bool = False
    high_strict: bool = False

    @property
    def known(self) -> bool:
        return self.low is not None or self.high is not None

    def admits(self, value: float, nominal: float = 0.0) -> bool:
        """Say whether `value` meets the limit. Both numbers are in the limit's unit."""
        high_enough = meets(value, self.low, nominal, side=-1, strict=self.low_strict)
        return high_enough and meets(value, self.high, nominal, side=1, strict=self.high_strict)
