"""Dimensions, and what engineers call them."""

from __future__ import annotations

from collections.abc import Iterable
from fractions import Fraction

from shall._spec.values import Dimension

_SYMBOLS = {
    "mass": "kg",
    "length": "m",
    "angle": "rad",
    "time": "s",
    "current": "A",
    "temperature": "K",
    "substance": "mol",
    "luminosity": "cd",
    "information": "bit",
}


def combine(powers: Iterable[tuple[str, float | Fraction]]) -> Dimension:
    """Multiply base dimensions."""
    total: dict[str, float | Fraction] = {}
    for base, power in powers:
        total[base] = total.get(base, 0) + power
    return tuple(sorted((base, float(power)) for base, power in total.items() if power))


def _of(**powers: int) -> Dimension:
    return combine(powers.items())


_KINDS = {
    _of(): ("a bare number", ""),
    _of(length=1): ("a length", "m"),
    _of(length=2): ("an area", "m^2"),
    _of(length=3): ("a volume", "m^3"),
    _of(mass=1): ("a mass", "kg"),
    _of(time=1): ("a time", "s"),
    _of(angle=1): ("an angle", "rad"),
    _of(current=1): ("a current", "A"),
    _of(temperature=1): ("a temperature", "K"),
    _of(substance=1): ("an amount of substance", "mol"),
    _of(time=-1): ("a frequency", "1/s"),
    _of(length=1, time=-1): ("a speed", "m/s"),
    _of(length=1, time=-2): ("an acceleration", "m/s^2"),
    _of(length=1, time=-3): ("a jerk", "m/s^3"),
    _of(angle=1, time=-1): ("an angular speed", "rad/s"),
    _of(angle=1, time=-2): ("an angular acceleration", "rad/s^2"),
    _of(length=3, time=-1): ("a volume flow", "m^3/s"),
    _of(mass=1, time=-1): ("a mass flow or a damping", "kg/s"),
    _of(mass=1, length=-3): ("a density", "kg/m^3"),
    _of(mass=1, length=2): ("a moment of inertia", "kg*m^2"),
    _of(mass=1, time=-2): ("a stiffness", "N/m"),
    _of(mass=1, length=1, time=-2): ("a force", "N"),
    _of(mass=1, length=-1, time=-2): ("a pressure", "Pa"),
    _of(mass=1, length=-1, time=-1): ("a viscosity", "Pa*s"),
    _of(mass=1, length=2, time=-2): ("a torque or an energy", "N*m"),
    _of(mass=1, length=2, time=-2, angle=-1): ("a torsional stiffness", "N*m/rad"),
    _of(mass=1, length=2, time=-3): ("a power", "W"),
    _of(mass=1, length=2, time=-3, current=-1): ("a voltage", "V"),
    _of(mass=1, length=2, time=-3, current=-2): ("a resistance", "ohm"),
    _of(mass=1, length=2, time=-2, current=-2): ("an inductance", "H"),
    _of(mass=-1, length=-2, time=4, current=2): ("a capacitance", "F"),
    _of(mass=-1, length=-2, time=3, temperature=1): ("a thermal resistance", "K/W"),
    _of(mass=1, time=-2, current=-1): ("a flux density", "T"),
    _of(current=1, time=1): ("a charge", "A*s"),
}


def name(dimension: Dimension) -> str:
    """Name the kind of quantity, with its article."""
    return _KINDS[dimension][0] if dimension in _KINDS else f"a quantity in {symbol(dimension)}"


def symbol(dimension: Dimension) -> str:
    """Write the coherent SI unit, in a form that reads back."""
    if dimension in _KINDS:
        return _KINDS[dimension][1]
    powers = dict(dimension)
    bases = [base for base in dict.fromkeys([*_SYMBOLS, *powers]) if base in powers]
    above = [_raised(base, powers[base]) for base in bases if powers[base] > 0]
    below = [_raised(base, -powers[base]) for base in bases if powers[base] < 0]
    divisor = f"({'*'.join(below)})" if len(below) > 1 else "".join(below)
    return ("*".join(above) or "1") + (f"/{divisor}" if below else "")


def _raised(base: str, power: float) -> str:
    return _SYMBOLS.get(base, base) + ("" if power == 1 else f"^{power:g}")
