"""Units: reading them, comparing their dimensions and converting between them.

An angle is a dimension, so rad/s is not 1/s. Hz is both: it is 1/s, and one turn a second.
"""

from __future__ import annotations

import math
from decimal import Decimal
from fractions import Fraction
from functools import cache, lru_cache

from shall._spec.problems import nearest
from shall._spec.units import dimensions, symbols
from shall._spec.units.factors import UnitError, factorise
from shall._spec.units.registry import SHORTEST_NAME, Atom, atom
from shall._spec.values import Unit

__all__ = [
    "UnitError",
    "compatible",
    "convert",
    "convert_exactly",
    "describe",
    "parse_unit",
    "si_text",
]

_TURN = 2 * Fraction("3.1415926535897932384626433832795028841971693993751")
_LARGEST_SCALE = 10**100


@lru_cache(maxsize=4096)
def parse_unit(text: str) -> Unit:
    """Read a unit. The empty text is a bare number. Raises `UnitError`."""
    text = " ".join(text.split())
    factors = factorise(text)
    short = frozenset((symbols.SHORT_FORMS.get(word, word), power) for word, power in factors)
    if doubt := _ambiguous_units().get(short):
        raise _ambiguous(text, doubt)
    atoms = [(_atom(word), power) for word, power in factors]
    scale = _scale(atoms, text)
    # Inside a compound unit, such as W/°C, a degree can only be a difference.
    alone = atoms[0][0] if len(atoms) == 1 and atoms[0][1] == 1 else Atom()
    dimension = dimensions.combine(
        (base, own * power) for each, power in atoms for base, own in each.powers
    )
    cycles = sum(power for each, power in atoms if each.cycles) == 1
    return Unit(
        text=text if factors else "",
        scale=float(scale),
        offset=float(alone.offset),
        dimension=dimension,
        difference=alone.difference,
        cycles=cycles and dict(dimension).get("time", 0) < 0,
        exact=(scale, alone.offset),
    )


def compatible(a: Unit, b: Unit) -> bool:
    """Say whether a value in one unit can be given in the other."""
    return _bridge(a, b) is not None


def convert(value: float, source: Unit, target: Unit | None, *, difference: bool = False) -> float:
    """Convert to `target`, or to coherent SI for None, rounding once.

    The value counts as the decimal that it prints as, so 6 cm and 60 mm give the same float. It is
    a difference, to which no offset applies, if the caller or either unit says so.
    """
    factor, shift = _line(source, target, difference)
    value = float(value)
    if (factor == 1 and not shift) or not math.isfinite(value):
        return value
    # In whole numbers, whose division rounds correctly: fractions take five times as long.
    top, bottom = Decimal(repr(value)).as_integer_ratio()
    top, bottom = top * factor.numerator, bottom * factor.denominator
    try:
        return (top * shift.denominator + shift.numerator * bottom) / (bottom * shift.denominator)
    except OverflowError:
        return math.copysign(math.inf, value)


def convert_exactly(
    value: Fraction, source: Unit, target: Unit | None, *, difference: bool = False
) -> Fraction:
    """Convert without rounding."""
    factor, shift = _line(source, target, difference)
    return value * factor + shift


def describe(unit: Unit) -> str:
    """Name the kind of quantity, with its article: "a force", "a bare number"."""
    return dimensions.name(unit.dimension)


def si_text(unit: Unit) -> str:
    """Write the coherent SI unit of the same dimension: "N", or nothing for a bare number."""
    text = dimensions.symbol(unit.dimension)
    return "Hz" if unit.cycles and text == "1/s" else text


@lru_cache(maxsize=4096)
def _line(source: Unit, target: Unit | None, difference: bool) -> tuple[Fraction, Fraction]:
    """Return the factor and the shift that take `source` to `target`."""
    target = target or Unit(dimension=source.dimension)
    bridge = _bridge(source, target)
    if bridge is None:
        example = si_text(target)
        raise UnitError(
            f"{source.text or 'a value with no unit'} is {describe(source)}, "
            f"but {describe(target)} is needed",
            f"Use a unit such as {target.text or example}." if example else "Leave out the unit.",
            source.text,
        )
    (scale, offset), (target_scale, target_offset) = _exact(source), _exact(target)
    if difference or source.difference or target.difference:
        offset = target_offset
    return scale * bridge / target_scale, (offset - target_offset) / target_scale


def _exact(unit: Unit) -> tuple[Fraction, Fraction]:
    return unit.exact or (Fraction(repr(unit.scale)), Fraction(repr(unit.offset)))


def _bridge(source: Unit, target: Unit) -> Fraction | None:
    """Return the factor between the two units' SI values, or None if there is none."""
    if source.dimension == target.dimension:
        return Fraction(1)
    for cyclic, angular, factor in ((source, target, _TURN), (target, source, 1 / _TURN)):
        turning = dimensions.combine([*cyclic.dimension, ("angle", 1)])
        if cyclic.cycles and turning == angular.dimension:
            return factor
    return None


def _scale(atoms: list[tuple[Atom, Fraction]], text: str) -> Fraction:
    try:
        scale = math.prod((Fraction(each.scale**power) for each, power in atoms), start=Fraction(1))
    except OverflowError:
        scale = Fraction(0)
    if not Fraction(1, _LARGEST_SCALE) < scale < _LARGEST_SCALE:
        raise UnitError(f"the unit {text} is too large or too small", "Use one nearer to SI.", text)
    return scale


def _atom(word: str) -> Atom:
    for spelling in (word, word.lower()) if len(word) >= SHORTEST_NAME else (word,):
        if spelling in symbols.AMBIGUOUS:
            raise _ambiguous(word, symbols.AMBIGUOUS[spelling])
        if found := atom(spelling):
            return found
    raise UnitError(f"unknown unit {word}", _hint(word), word)


def _hint(word: str) -> str:
    prefixed = [prefix + symbol for prefix in "Mkm" for symbol in symbols.PREFIXABLE]
    known = [*symbols.PREFIXABLE, *symbols.PLAIN, *symbols.PRODUCTS, *prefixed]
    if cased := [each for each in known if each.casefold() == word.casefold()]:
        return f"Capitals matter in a unit. Did you mean {' or '.join(dict.fromkeys(cased))}?"
    meant = nearest(word, known, cutoff=0.75)
    general = "Write a symbol such as mm or N*m, or a name in full such as millimetre."
    return f"Did you mean {meant}?" if meant else general


def _ambiguous(text: str, doubt: tuple[str, str]) -> UnitError:
    meanings, remedy = doubt
    return UnitError(f"the unit {text} is ambiguous: it could be {meanings}", remedy, text)


@cache
def _ambiguous_units() -> dict[frozenset[tuple[str, Fraction]], tuple[str, str]]:
    return {frozenset(factorise(text)): doubt for text, doubt in symbols.AMBIGUOUS_UNITS.items()}
