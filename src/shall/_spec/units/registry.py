"""What one symbol or name is in coherent SI. This is the only module that asks pint."""

from __future__ import annotations

from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from shall._spec.units import symbols
from shall._spec.units.memo import remembered

SHORTEST_NAME = 5
"""A word this long is a name and not a symbol, so its capitals do not matter."""

_BASES = {
    "meter": "length",
    "gram": "mass",
    "second": "time",
    "ampere": "current",
    "kelvin": "temperature",
    "mole": "substance",
    "candela": "luminosity",
    "radian": "angle",
    "bit": "information",
}
_ZEROS = {"degree_Celsius": Fraction("273.15"), "degree_Fahrenheit": Fraction("459.67") * 5 / 9}


@dataclass(frozen=True)
class Atom:
    """A unit that is one word."""

    scale: Fraction = Fraction(1)
    powers: tuple[tuple[str, Fraction], ...] = ()
    offset: Fraction = Fraction(0)
    difference: bool = False
    cycles: bool = False


@lru_cache(maxsize=1024)
def atom(word: str) -> Atom | None:
    """Return what `word` stands for, or None if it is no unit that can be converted safely."""
    if word in symbols.COUNTS:
        return Atom(cycles=word.startswith("cycle"))
    if word in symbols.UNCONVERTED:
        return Atom(powers=((symbols.UNCONVERTED[word], Fraction(1)),))
    name = _name_of_symbol(word) or _name_in_full(word)
    return _measure(name, word.startswith(("Δ", "delta_"))) if name else None


def _name_of_symbol(word: str) -> str | None:
    if name := symbols.PLAIN.get(word) or symbols.PREFIXABLE.get(word):
        return name
    if word[:1] in symbols.PREFIXES and word[1:] in symbols.PREFIXABLE:
        return symbols.PREFIXES[word[0]] + symbols.PREFIXABLE[word[1:]]
    return None


def _name_in_full(word: str) -> str | None:
    """Accept `inch`, `newtons` or `millimetre`, but no chance run of prefix, symbol and plural."""
    if len(word) < 3 or not word.isascii() or "cycle" in word:
        return None
    for prefix, name in remembered(_readings, word):
        rest = word.removeprefix(prefix)
        spelt_out = name in (rest, rest.removesuffix("s")) or len(rest) >= SHORTEST_NAME
        if spelt_out and word.startswith(prefix):
            return str(prefix + name)
    return None


def _measure(name: str, difference: bool) -> Atom | None:
    offset = _ZEROS.get(name, Fraction(0))
    answer = remembered(_in_root_units, f"delta_{name}" if offset else name)
    if not answer:
        return None
    powers = {base: Fraction(power) for base, power in answer["powers"].items() if base != "count"}
    # Gaussian units have half powers, and no factor takes them to SI.
    if not powers.keys() <= _BASES.keys() or any(each % 1 for each in powers.values()):
        return None
    return Atom(
        scale=Fraction(answer["factor"]) / Fraction(1000) ** int(powers.get("gram", 0)),
        powers=tuple((_BASES[base], power) for base, power in powers.items()),
        offset=offset,
        difference=difference,
        cycles=name.endswith("hertz"),
    )


def _readings(word: str) -> list[list[str]]:
    return [[prefix, name] for prefix, name, _ in _registry().parse_unit_name(word)]


def _in_root_units(name: str) -> dict[str, Any] | None:
    """Return a unit's factor and powers, or None if a factor alone does not convert it."""
    import pint

    registry = _registry()
    try:
        zero = registry.Quantity(Fraction(0), name).to_root_units()
        factor, _ = registry.get_root_units(name)
    except (pint.PintError, TypeError, ValueError):
        return None
    if zero.magnitude != 0 or factor <= 0:
        return None
    return {"factor": str(factor), "powers": {base: str(n) for base, n in zero.unit_items()}}


@cache
def _registry() -> Any:
    import pint

    return pint.UnitRegistry(non_int_type=Fraction)  # so that its factors are exact
