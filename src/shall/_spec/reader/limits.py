"""The limit keys of a check or a waiver, combined into one `Limit`."""

from __future__ import annotations

from dataclasses import replace

from shall._spec.blocks import Fields
from shall._spec.grammar import has_two_ends
from shall._spec.parameters import Written
from shall._spec.problems import InputError, Problem
from shall._spec.rules import LIMITS
from shall._spec.units import compatible, convert, describe
from shall._spec.values import Limit, Quantity, Unit, Unknown

_LOWER = ("at_least", "above", "within")
_UPPER = ("at_most", "below", "within")


def read_limit(fields: Fields, *, difference: bool) -> Limit | None:
    """Combine the limit keys, in the unit of the first. Raises `InputError`.

    `difference` says that the measure is a span, to which a temperature's offset does not apply.
    """
    keys = [key for key in fields.values if key in LIMITS]
    if not keys:
        return None
    for side, name in ((_LOWER, "lower"), (_UPPER, "upper")):
        if len(rivals := [key for key in keys if key in side]) > 1:
            message = f"{rivals[0]} and {rivals[1]} both set the {name} limit"
            raise fields.key(rivals[1]).error(message, "Keep one of the two.")
    first, *others = [_one(key, fields.get(key)) for key in keys]
    return _band(first, others[0], difference) if others else first


def in_unit(limit: Limit, unit: Unit, *, difference: bool) -> Limit:
    """Convert a limit into the unit of another on the same measure. Raises `InputError`."""
    own = limit.unit
    if not compatible(own, unit):
        message = f"this limit is {describe(own)}, but the one it goes with is {describe(unit)}"
        remedy = f"Give it in {unit.text}." if unit.text else "Leave out the unit."
        raise InputError(Problem(message, limit.location.narrowed(own.text), remedy))
    # Only the model's annotation tells a temperature from a rise, and the two convert differently.
    unsure = own.offset != unit.offset and not (difference or own.difference or unit.difference)
    if unsure or (bool(own.text) != bool(unit.text) and own.scale != unit.scale):
        units = " and ".join(each.text or "no unit" for each in (unit, own))
        message = f"limits in {units} on one measure can be read in two ways"
        raise InputError(Problem(message, limit.location, "Give both in the same unit."))
    low, high = (
        None if end is None else convert(end, own, unit, difference=difference)
        for end in (limit.low, limit.high)
    )
    return replace(limit, low=low, high=high, unit=unit)


def _one(key: str, written: Written) -> Limit:
    value, node = written.value, written.node
    text = f"{key.replace('_', ' ')} {written.text}"
    if isinstance(value, Unknown):
        return Limit(None, None, Unit(), text, node.location)
    if not isinstance(value, Quantity):
        remedy = "Give a number with its unit, or TBD. A limit cannot name a parameter."
        raise node.error(f"the limit {written.text} is not a number", remedy)
    if key == "within" and value.exact and not has_two_ends(written.text):
        remedy = "Write a band such as 4 m/s ± 5 %, 3 .. 3.5 deg or ± 2 mm, or use at_most."
        raise node.error(f"within needs two ends, and {written.text} is one value", remedy)
    if key != "within" and not value.exact:
        remedy = "Give the one value that must not be passed, or use within."
        raise node.error(f"{key} takes one exact value, with no tolerance or range", remedy)
    return Limit(
        low=value.low if key in _LOWER else None,
        high=value.high if key in _UPPER else None,
        unit=value.unit,
        text=text,
        location=node.location,
        low_strict=key == "above",
        high_strict=key == "below",
    )


def _band(first: Limit, second: Limit, difference: bool) -> Limit:
    text = f"{first.text} and {second.text}"
    if not (first.known and second.known):
        return Limit(None, None, first.unit if first.known else second.unit, text, first.location)
    second = in_unit(second, first.unit, difference=difference)
    lower, upper = (first, second) if first.high is None else (second, first)
    band = replace(lower, high=upper.high, high_strict=upper.high_strict, text=text)
    if band.low is not None and band.high is not None:
        strict = band.low_strict or band.high_strict
        if band.low > band.high or (strict and band.low == band.high):
            message = f"no value is {text}"
            raise InputError(Problem(message, second.location, "Check which end is which."))
    return replace(band, location=first.location)
