"""What one symbol or name is in coherent SI. This is the only module that asks pint."""

from __future__ import annotations

import contextlib
import shutil
from dataclasses import dataclass
from fractions import Fraction
from functools import cache, lru_cache
from typing import Any

from shall._spec import symbols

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
_SHORTEST_ALIAS = 5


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
    if word in ("%", "percent"):  # common in projects that have no other need of pint
        return Atom(Fraction(1, 100))
    name = _name_of_symbol(word) or _name_in_full(word)
    return _measure(name, word.startswith(("Δ", "delta_"))) if name else None


def _name_of_symbol(word: str) -> str | None:
    if name := symbols.PLAIN.get(word) or symbols.PREFIXABLE.get(word):
        return name
    if word[:1] in symbols.PREFIXES and word[1:] in symbols.PREFIXABLE:
        return symbols.PREFIXES[word[0]] + symbols.PREFIXABLE[word[1:]]
    return None


def _name_in_full(word: str) -> str | None:
    """Accept `inch`, `Newtons` or `millimetre`, but no chance run of prefix, symbol and plural."""
    if len(word) < 3 or not word.isascii():
        return None
    for spelling in (word, word.lower() if len(word) >= _SHORTEST_ALIAS else word):
        for prefix, name, _ in _registry().parse_unit_name(spelling):
            if not spelling.startswith(prefix):
                continue
            rest = spelling.removeprefix(prefix)
            if name in (rest, rest.removesuffix("s")) or len(rest) >= _SHORTEST_ALIAS:
                return str(prefix + name)
    return None


def _measure(name: str, difference: bool) -> Atom | None:
    import pint

    registry = _registry()
    offset = _ZEROS.get(name, Fraction(0))
    try:
        zero = registry.Quantity(Fraction(0), f"delta_{name}" if offset else name)
        if zero.to_root_units().magnitude != 0:  # logarithmic, or an offset that we do not know
            return None
        factor, roots = registry.get_root_units(zero.units)
    except (pint.PintError, TypeError, ValueError):
        return None
    powers = dict(registry.Quantity(1, roots).unit_items())
    powers.pop("count", None)
    if not powers.keys() <= _BASES.keys() or factor <= 0:
        return None
    return Atom(
        scale=Fraction(factor) / Fraction(1000 ** Fraction(powers.get("gram", 0))),
        powers=tuple((_BASES[base], Fraction(power)) for base, power in powers.items()),
        offset=offset,
        difference=difference,
        cycles=name.endswith("hertz"),
    )


@cache
def _registry() -> Any:
    """Build pint's registry in exact fractions, from the user's cache where that works."""
    import pint
    import platformdirs

    folder = platformdirs.user_cache_path("shall", appauthor=False) / "pint"
    # A cache can be unwritable, cut short or garbled, and unpickling may then raise anything.
    with contextlib.suppress(Exception):
        return pint.UnitRegistry(non_int_type=Fraction, cache_folder=folder)
    shutil.rmtree(folder, ignore_errors=True)
    return pint.UnitRegistry(non_int_type=Fraction)
