"""Values and limits reduced to what they mean, so that `60 mm` is `6 cm`."""

from __future__ import annotations

from dataclasses import dataclass

from shall._spec.values import Limit, OneOf, Parameter, Quantity, Unit, Word

_DIGITS = 14  # hides the last bit of a unit's scale, which differs between versions of pint
_NOISE = 2e-13  # above that rounding, and below what can move a verdict


@dataclass(frozen=True, slots=True)
class Amount:
    """A parameter's value. With nothing but its text, it is `TBD`."""

    text: str  # as written
    si: tuple[float, ...] = ()  # its two ends, or its only value
    one_of: tuple[float, ...] = ()
    words: tuple[str, ...] = ()
    dimension: str = ""

    def means(self, other: Amount) -> bool:
        if (self.words, self.dimension) != (other.words, other.dimension):
            return False
        return self.text == other.text or (
            _all_close(self.si, other.si) and _all_close(self.one_of, other.one_of)
        )

    def is_narrower_than(self, other: Amount) -> bool:
        """Say whether it varies less. A smaller nominal with the same ± 2 % does not count."""
        if self.dimension != other.dimension:
            return False
        if options := len(other.one_of) + len(other.words):
            remaining = len(self.si) + len(self.one_of) + len(self.words)
            return len(self.si) < 2 and 0 < remaining < options
        if not self.si or not other.si:
            return False
        width, before = self.si[-1] - self.si[0], other.si[-1] - other.si[0]
        size, size_before = abs(self.si[-1] + self.si[0]), abs(other.si[-1] + other.si[0])
        inside = other.si[0] <= self.si[0] and self.si[-1] <= other.si[-1]
        in_proportion = size_before > 0 and abs(width * size_before - before * size) <= (
            1e-6 * before * size
        )
        return width < before * (1 - 1e-6) and (inside or not in_proportion)


@dataclass(frozen=True, slots=True)
class Bounds:
    """A limit in coherent SI. With neither end, it is `TBD`."""

    text: str  # as written
    low: float | None = None
    high: float | None = None
    low_strict: bool = False
    high_strict: bool = False
    dimension: str = ""
    scale: float = 1.0  # of the unit that it is written in, and so of the margins
    offset: float = 0.0  # of °C or °F: what the ends lose if they are differences
    difference: bool | None = None  # whether they are; None if no model has said

    def is_within(self, other: Bounds) -> bool:
        """Say whether all that meets this limit surely meets `other`."""
        if other.low is None and other.high is None:
            return True
        said = {self.difference, other.difference} - {None} or {False, True}
        readings = [(self.offset, other.offset) if each else (0.0, 0.0) for each in said]
        return self.dimension == other.dimension and all(
            _end_within(self.low, self.low_strict, other.low, other.low_strict, offsets, 1)
            and _end_within(self.high, self.high_strict, other.high, other.high_strict, offsets, -1)
            for offsets in readings
        )


def amount_of(parameter: Parameter, *, difference: bool = False) -> Amount:
    """Reduce a value. `difference` says that the model takes a temperature in it as one."""
    value = parameter.value
    if isinstance(value, Quantity):
        ends = (value.low,) if value.exact else (value.low, value.high)
        si = tuple(_si(end, value.unit, difference) for end in ends)
        return Amount(parameter.text, si, dimension=_dimension(value.unit))
    options = value.options if isinstance(value, OneOf) else (value,)
    quantities = [each for each in options if isinstance(each, Quantity)]
    numbers = tuple(sorted({_si(each.nominal, each.unit, difference) for each in quantities}))
    words = tuple(sorted({repr(each.value) for each in options if isinstance(each, Word)}))
    dimension = _dimension(quantities[0].unit) if quantities else ""
    if len(numbers) == 1 and not words:
        return Amount(parameter.text, numbers, dimension=dimension)
    return Amount(parameter.text, (), numbers, words, dimension)


def bounds_of(limit: Limit, *, difference: bool | None) -> Bounds:
    """Reduce a limit. `difference` says whether a temperature in it is one; None is unknown."""
    unit = limit.unit
    low, high = (None if end is None else _si(end, unit) for end in (limit.low, limit.high))
    return Bounds(
        limit.text,
        low,
        high,
        limit.low_strict,
        limit.high_strict,
        _dimension(unit),
        _rounded(unit.scale),
        _rounded(unit.offset),
        difference if unit.offset else None,
    )


def _si(value: float, unit: Unit, difference: bool = False) -> float:
    return _rounded(value * unit.scale + (0.0 if difference else unit.offset))


def _rounded(value: float) -> float:
    return float(f"{value:.{_DIGITS}g}") + 0.0


def _dimension(unit: Unit) -> str:
    parts = [name if power == 1 else f"{name}^{power:g}" for name, power in unit.dimension]
    return " ".join([*parts, "cycle"] if unit.cycles else parts)


def _all_close(first: tuple[float, ...], second: tuple[float, ...]) -> bool:
    return len(first) == len(second) and all(
        abs(a - b) <= _NOISE * max(abs(a), abs(b)) for a, b in zip(first, second, strict=True)
    )


def _end_within(
    end: float | None,
    strict: bool,
    other: float | None,
    other_strict: bool,
    offsets: tuple[float, float],
    inward: int,
) -> bool:
    if end is None or other is None:
        return other is None
    step = (end - offsets[0]) - (other - offsets[1])
    if abs(step) <= _NOISE * max(abs(end), abs(other)):
        return strict or not other_strict
    return inward * step > 0
