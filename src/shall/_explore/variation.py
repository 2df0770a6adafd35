"""A varied parameter: the settings that it can take, and how a design would write each."""

from __future__ import annotations

import math
from dataclasses import dataclass, replace
from itertools import pairwise

from shall._explore.tolerance import Tolerance
from shall._spec.grammar import parse_value
from shall._spec.notation import quantity
from shall._spec.units import convert
from shall._spec.values import OneOf, Parameter, Quantity, Unit, Value, Word
from shall._trace.exploration import Axis, Setting

RESOLUTION = 1e-4
"""Settings are told apart to this share of their size, or of the range if that is smaller."""

_NEAR_ZERO = 1e-5  # of a range that holds zero: smaller settings are resolved no further
_MOST_OPTIONS = 2000


@dataclass(frozen=True)
class Variation:
    """An axis, with what turns a setting on it into a parameter of the design."""

    axis: Axis
    original: Parameter
    unit: Unit  # of the axis
    # Settings are written in the design's own unit: to a model with no annotations, 50 Hz and
    # 3000 rpm are different numbers.
    written: Unit
    tolerance: Tolerance | None = None

    @property
    def ends(self) -> tuple[float, float]:
        return float(self.axis.values[0]), float(self.axis.values[-1])

    @property
    def present(self) -> Setting | None:
        """Where the design stands now, if that is on the axis."""
        setting = self.axis.present
        if self.axis.kind == "list" or setting is None:
            return next((each for each in self.axis.values if each == setting), None)
        return setting if self.ends[0] <= float(setting) <= self.ends[1] else None

    def rounded(self, value: float) -> Setting:
        """Return the nearest setting that is short to write. Not for a list."""
        low, high = self.ends
        if self.axis.kind == "whole":
            return round(min(max(value, low), high))
        floor = _NEAR_ZERO * (high - low) if low <= 0 <= high else min(abs(low), abs(high))
        size = min(max(abs(value), floor), high - low)
        return min(max(round(value, -math.floor(math.log10(RESOLUTION * size))), low), high) + 0.0

    def middle(self, low: Setting, high: Setting) -> Setting | None:
        """Return the setting halfway between two, or None if they are neighbours."""
        if self.axis.kind == "list":
            return None
        middle = self.rounded((float(low) + float(high)) / 2)
        return middle if float(low) < float(middle) < float(high) else None

    def grid(self, halvings: int) -> list[Setting]:
        """Return the settings that halving the axis so many times gives."""
        settings = list(self.axis.values)
        for _ in range(halvings):
            halves = (each for a, b in pairwise(settings) for each in (self.middle(a, b), b))
            settings = [settings[0], *(each for each in halves if each is not None)]
        return settings

    def at(self, setting: Setting) -> Parameter:
        """Return the parameter at a setting. It is read from its text, as a pasted one would be."""
        if isinstance(setting, bool | str):
            return self._parameter(Word(setting), quantity(setting, None))
        number = setting
        if self.unit != self.written:
            number = float(f"{convert(setting, self.unit, self.written):.12g}")
        if self.tolerance and (number or not self.tolerance.relative):  # 2 % of 0 is nothing
            text = self.tolerance.around(number, self.written)
        else:
            text = exactly(number, self.written)
        return self._parameter(parse_value(text), text)

    def across(self, low: Setting, high: Setting) -> Parameter | None:
        """Return the parameter that takes every value which the settings between two could."""
        first, last = self.at(low), self.at(high)
        assert isinstance(first.value, Quantity)
        assert isinstance(last.value, Quantity)
        if self.axis.kind == "range":
            ends = first.value.low, last.value.high
            value: Value = Quantity(*ends, sum(ends) / 2, self.written)
        elif int(high) - int(low) < _MOST_OPTIONS:
            wholes = range(int(low), int(high) + 1)
            value = OneOf(tuple(Quantity(each, each, each, integer=True) for each in wholes))
        else:
            return None
        return self._parameter(value, f"{first.text} .. {last.text}")

    def _parameter(self, value: Value, text: str) -> Parameter:
        return replace(self.original, value=value, text=text)


def exactly(number: float, unit: Unit) -> str:
    """Write a number with all its digits. A bare 2.0 keeps its point, or it would be an int."""
    return f"{repr(number).removesuffix('.0')} {unit.text}" if unit.text else repr(number)


def without_tolerance(parameter: Parameter) -> Parameter:
    """Return a parameter at its nominal value alone."""
    value = parameter.value
    if isinstance(value, Quantity) and not value.exact:
        value = replace(value, low=value.nominal, high=value.nominal)
    elif isinstance(value, OneOf):
        value = value.options[0]
    else:
        return parameter
    if isinstance(value, Word):
        return replace(parameter, value=value, text=quantity(value.value, None))
    number = int(value.nominal) if value.integer else value.nominal
    return replace(parameter, value=value, text=exactly(number, value.unit))
