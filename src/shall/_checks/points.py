"""Gives the engine's points back in the units that the user wrote."""

from __future__ import annotations

from collections.abc import Mapping

from shall._checks.binding import Binding, passed_value
from shall._checks.evidence import Point, Reading
from shall._checks.scales import Scale
from shall._engine.problem import Scalar
from shall._spec.notation import quantity
from shall._spec.values import OneOf, Quantity, Unit, Unknown, Value, Word


def point_of(binding: Binding, values: Mapping[str, Scalar]) -> Point:
    """List every argument in its own unit. Those that `values` leaves out are at nominal."""
    return {
        name: reading_of(argument.parameter.value, binding.units[name], values.get(name))
        for name, argument in binding.arguments.items()
    }


def reading_of(value: Value, unit: Unit | None, passed: Scalar | None) -> Reading:
    assert not isinstance(value, Unknown)
    if isinstance(value, OneOf):
        matches = (each for each in value.options if passed_value(each, unit) == passed)
        value, passed = next(matches, value.options[0]), None
    if isinstance(value, Word):
        return Reading(value.value)
    if value.integer:
        return Reading(int(value.nominal))
    number = value.nominal if passed is None else _as_written(value, unit, float(passed))
    return Reading(number, value.unit.text or None)


def _as_written(value: Quantity, unit: Unit | None, passed: float) -> float:
    scale = Scale(value.unit, unit)
    # There and back again would turn 6120 rpm into 6119.999999999999.
    for landmark in (value.nominal, value.low, value.high):
        if scale.to_model(landmark) == passed:
            return landmark
    number = min(max(scale.to_written(passed), value.low), value.high)
    shorter = float(f"{number:.12g}")
    return shorter if scale.to_model(shorter) == passed else number


def moved_from_nominal(binding: Binding, point: Point) -> str:
    """Name the arguments that are not at nominal."""
    nominal = point_of(binding, {})
    moved = [
        f"{name} {quantity(reading.value, reading.unit, 6)}"
        for name, reading in point.items()
        if reading != nominal[name] or binding.arguments[name].origin == "over"
    ]
    if not moved:
        return "nominal" if point else ""
    return ", ".join(moved) + ("; the rest at nominal" if len(moved) < len(point) else "")
