"""Numbers in coherent SI with their ISQ types, each on the same side of its limit as before."""

from __future__ import annotations

import math
from dataclasses import dataclass, field

from shall._equality import is_equal
from shall._spec.units import convert
from shall._spec.values import Limit, Unit

_BASE_UNITS = {
    "mass": "kg",
    "length": "m",
    "current": "A",
    "temperature": "K",
    "substance": "mol",
    "luminosity": "cd",
    "angle": "rad",
    "time": "s",
}

# By base units. Torque and energy share theirs, and are told apart by how the unit was written.
_KINDS = {
    "m": ("Length", "m"),
    "m^2": ("Area", "m^2"),
    "m^3": ("Volume", "m^3"),
    "kg": ("Mass", "kg"),
    "s": ("Duration", "s"),
    "A": ("ElectricCurrent", "A"),
    "K": ("ThermodynamicTemperature", "K"),
    "mol": ("AmountOfSubstance", "mol"),
    "cd": ("LuminousIntensity", "cd"),
    "rad": ("AngularMeasure", "rad"),
    "s^-1": ("Frequency", "Hz"),
    "m s^-1": ("Speed", "m s^-1"),
    "m s^-2": ("Acceleration", "m s^-2"),
    "rad s^-1": ("AngularVelocity", "rad s^-1"),
    "rad s^-2": ("AngularAcceleration", "rad s^-2"),
    "m^3 s^-1": ("VolumeFlowRate", "m^3 s^-1"),
    "kg s^-1": ("MassFlowRate", "kg s^-1"),
    "kg m^-3": ("MassDensity", "kg m^-3"),
    "kg m^2": ("MomentOfInertia", "kg m^2"),
    "kg m s^-2": ("Force", "N"),
    "kg m^-1 s^-2": ("Pressure", "Pa"),
    "kg m^2 s^-2": ("Energy", "J"),
    "kg m^2 s^-3": ("Power", "W"),
    "A s": ("ElectricCharge", "C"),
    "kg m^2 A^-1 s^-3": ("ElectricPotentialDifference", "V"),
    "kg m^2 A^-2 s^-3": ("Resistance", "ohm"),
    "kg m^2 A^-2 s^-2": ("Inductance", "H"),
    "kg^-1 m^-2 A^2 s^4": ("Capacitance", "F"),
}


@dataclass(frozen=True)
class Scale:
    """How the values of one unit are written in SysML."""

    type: str
    unit: str  # empty for a bare number
    source: Unit = field(default_factory=Unit)
    difference: bool = False

    def convert(self, value: float) -> float:
        return convert(value, self.source, None, difference=self.difference)

    def literal(self, converted: float) -> str:
        number = repr(float(converted) + 0.0)
        return f"{number} [{self.unit}]" if self.unit else number


def scale_of(unit: Unit, *, difference: bool = False) -> Scale:
    powers = dict(unit.dimension)
    if not powers or not powers.keys() <= _BASE_UNITS.keys():
        return Scale("ScalarValues::Real", "", unit, difference)
    base = " ".join(
        symbol if powers[name] == 1 else f"{symbol}^{powers[name]:.15g}"
        for name, symbol in _BASE_UNITS.items()
        if name in powers
    )
    kind, symbols = _KINDS.get(base, (None, base))
    if kind == "Energy" and any(force in unit.text for force in ("N", "lbf", "gf")):
        kind, symbols = "Torque", "N m"
    if base == "K" and (difference or unit.difference):
        kind = "TemperatureDifference"
    return Scale(
        f"ISQ::{kind}Value" if kind else "Quantities::ScalarQuantityValue",
        " * ".join(f"SI::{symbol}" for symbol in symbols.split()),
        unit,
        difference,
    )


def beside_limit(value: float, limit: Limit, nominal: float, scale: Scale) -> float:
    """Convert a value so that an exact comparison with the converted limit agrees with ours.

    One that counts as equal to an end becomes that end; any other stays on its own side of it.
    """
    converted = scale.convert(value)
    for end in (limit.low, limit.high):
        if end is None:
            continue
        edge = scale.convert(end)
        if is_equal(value, end, nominal):
            return edge
        if converted == edge:
            converted = math.nextafter(edge, math.copysign(math.inf, value - end))
    return converted


def comparisons(limit: Limit, scale: Scale) -> list[tuple[str, str, float]]:
    """Return what the limit asks, as (`lowest` or `highest`, operator, converted end)."""
    ends = (
        ("lowest", ">" if limit.low_strict else ">=", limit.low),
        ("highest", "<" if limit.high_strict else "<=", limit.high),
    )
    return [(name, sign, scale.convert(end)) for name, sign, end in ends if end is not None]
