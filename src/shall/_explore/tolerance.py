"""A design's tolerance, carried to other nominal values."""

from __future__ import annotations

import math
from dataclasses import dataclass

from shall._spec.grammar import parse_value
from shall._spec.numerals import read_numeral
from shall._spec.problems import NotationError
from shall._spec.units.factors import tidy
from shall._spec.values import Parameter, Quantity, Unit

_DIGITS = 14  # what is left of a tolerance after the nominal value is taken away


@dataclass(frozen=True)
class Tolerance:
    """How far a value may lie from nominal: in the parameter's unit, or else in per cent."""

    below: float
    above: float
    relative: bool

    def text(self, unit: Unit) -> str:
        """Write "± 0.5 g", "± 2 %" or "+0.1/-0.05 mm"."""
        below, above = _short(self.below), _short(self.above)
        sizes = f"± {above}" if below == above else f"+{above}/-{below}"
        return f"{sizes} {'%' if self.relative else unit.text}".strip()

    def around(self, nominal: float, unit: Unit) -> str:
        """Write a toleranced value as a design file would."""
        if self.relative:
            return " ".join(filter(None, (_short(nominal), unit.text, self.text(unit))))
        if not unit.dimension and unit.scale != 1:  # 80 ± 2 % would be read as 2 % of 80
            return f"{_short(nominal - self.below)} .. {_short(nominal + self.above)} {unit.text}"
        return f"{_short(nominal)} {self.text(unit)}"


def tolerance_of(parameter: Parameter) -> Tolerance | None:
    """Return a parameter's tolerance. A range counts as a tolerance about its middle."""
    if not isinstance(parameter.value, Quantity):
        return None
    if share := _as_share(parameter.text):
        return Tolerance(*_deviations(share, 100 / share.nominal), relative=True)
    if parameter.value.exact:
        return None
    return Tolerance(*_deviations(parameter.value, 1.0), relative=False)


def _as_share(text: str) -> Quantity | None:
    """Return the value with 1 for its nominal, if its tolerance grows with the nominal.

    Asking the grammar covers every spelling of a percentage, and a nominal value of zero.
    """
    try:
        _, rest = read_numeral(tidy(text)) or (None, "")
        one, two = parse_value(f"1{rest}"), parse_value(f"2{rest}")
    except NotationError:
        return None
    assert isinstance(one, Quantity)
    assert isinstance(two, Quantity)
    return one if not one.exact and (two.low, two.high) == (2 * one.low, 2 * one.high) else None


def _deviations(value: Quantity, scale: float) -> tuple[float, float]:
    size = scale * max(abs(value.low), abs(value.high))
    places = _DIGITS - math.ceil(math.log10(size))
    return (
        round(scale * (value.nominal - value.low), places),
        round(scale * (value.high - value.nominal), places),
    )


def _short(number: float) -> str:
    return f"{number + 0.0:.15g}"
