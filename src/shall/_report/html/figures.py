"""The numbers of one analysis, written for its sheet."""

from __future__ import annotations

import decimal
from dataclasses import dataclass

from shall._checks.evidence import Analysis, Argument, Point
from shall._spec.notation import number, quantity
from shall._spec.project import Check
from shall._spec.values import Limit

_DIGITS = 5
_FINEST_PLACE = 15
_POINT_DIGITS = 7  # enough for a reader to repeat the call and get the same verdict


@dataclass(frozen=True, slots=True)
class ArgumentRow:
    """One argument, at each of the points of interest."""

    name: str
    argument: Argument
    nominal: str
    readings: list[tuple[str, bool]]  # for each point: the value, and whether it left nominal
    share: float | None  # of the spread


def points(analysis: Analysis) -> dict[str, Point]:
    """Return the points to set beside nominal, by their heading."""
    found = {}
    if analysis.counterexample:
        failed = analysis.counterexample_value is None and analysis.fault
        found["Model fails at" if failed else "Counterexample"] = analysis.counterexample
    if analysis.worst_case:
        found["Worst case"] = analysis.worst_case
    return found


def argument_rows(analysis: Analysis) -> list[ArgumentRow]:
    """List the arguments, those that cause the most spread first."""
    shares, shown = dict(analysis.influences), points(analysis).values()
    nominal, rows = analysis.nominal_point or {}, []
    for name, argument in analysis.arguments.items():
        usual = None if argument.origin == "over" else nominal.get(name)
        apart_from = usual.value if usual and isinstance(usual.value, float) else None
        readings = [
            (quantity(at.value, at.unit, _POINT_DIGITS, apart_from=apart_from), at != usual)
            if (at := point.get(name))
            else ("", False)
            for point in shown
        ]
        text = quantity(usual.value, usual.unit, _POINT_DIGITS) if usual else ""
        rows.append(ArgumentRow(name, argument, text, readings, shares.get(name)))
    return sorted(rows, key=lambda row: (row.share is None, -(row.share or 0.0)))


def limit_text(check: Check) -> str:
    """Write "peak at most 40 N"."""
    return check.limit.text if check.measure == "each" else f"{check.measure} {check.limit.text}"


def beside_limit(value: float, analysis: Analysis, limit: Limit) -> str:
    """Write a value with enough digits to tell it from the limit."""
    ends = [end for end in (limit.low, limit.high) if end is not None and analysis.margin]
    nearest = min(ends, key=lambda end: abs(end - value), default=None)
    return number(value, _DIGITS, apart_from=nearest)


def reached(analysis: Analysis, limit: Limit) -> str:
    """Write the range that was observed."""
    if not analysis.observed:
        return ""
    low, high = (beside_limit(value, analysis, limit) for value in analysis.observed)
    return _span(low, high, analysis.unit)


def enclosure(analysis: Analysis) -> str:
    """Write the guaranteed bounds, rounded outwards so that they are still guaranteed."""
    if not analysis.bounds:
        return ""
    low, high = analysis.bounds
    size = max(-low, high)
    return _span(
        _rounded(low, decimal.ROUND_FLOOR, size),
        _rounded(high, decimal.ROUND_CEILING, size),
        analysis.unit,
    )


def _rounded(end: float, rounding: str, size: float) -> str:
    """Round in one direction. A bound on zero, such as -2e-323, is rounded at `size`'s scale."""
    exact = decimal.Decimal(repr(end))
    place = max(exact.adjusted() + 1 - _DIGITS, decimal.Decimal(size).adjusted() - _FINEST_PLACE)
    return number(float(exact.quantize(decimal.Decimal(1).scaleb(place), rounding)), _DIGITS)


def _span(low: str, high: str, unit: str | None) -> str:
    return f"{low if low == high else f'{low} to {high}'} {unit or ''}".rstrip()
