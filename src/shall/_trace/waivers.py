"""Says whether a waiver excuses a violation."""

from __future__ import annotations

import dataclasses
import datetime
from typing import NamedTuple

from shall._checks.evidence import Analysis, Verdict
from shall._spec.notation import quantity
from shall._spec.project import Requirement, Waiver
from shall._spec.values import Limit


class Objection(NamedTuple):
    """Why a waiver does not hold."""

    reason: str  # the gate's fixed word
    message: str


def objection(
    waiver: Waiver, requirement: Requirement, analysis: Analysis | None, today: datetime.date
) -> Objection | None:
    """Return why the waiver does not excuse the pair, or None if it does."""
    if waiver.until is not None and today > waiver.until:
        message = f"Its waiver expired on {waiver.until}: fix the design, or renew the waiver."
        return Objection("waiver_expired", message)
    if waiver.limit is None:
        return None
    if requirement.check is None or analysis is None or analysis.observed is None:
        return _unmeasured(waiver.limit)
    allowed = _closed(waiver.limit, requirement.check.limit)
    for value in analysis.observed:
        if not (waiver.limit.known and allowed.admits(value, analysis.nominal or 0.0)):
            nearest = allowed.high if value >= (allowed.high or value) else allowed.low
            reached = quantity(value, analysis.unit, apart_from=nearest)
            message = f"It reaches {reached}, beyond what its waiver allows ({waiver.limit.text})."
            return Objection("waiver_exceeded", message)
    return None


def objection_to_violation(
    waiver: Waiver, requirement: Requirement, analysis: Analysis | None, today: datetime.date
) -> Objection | None:
    """As `objection`, for a pair that is violated.

    A limit on a waiver speaks of the model's value. Where the model meets the requirement and a
    test or a record fails, the failure is another matter, and nobody has said how far it goes.
    """
    found = objection(waiver, requirement, analysis, today)
    measured = analysis is not None and analysis.verdict is Verdict.VIOLATED
    if found is None and waiver.limit is not None and not measured:
        return _unmeasured(waiver.limit)
    return found


def _unmeasured(limit: Limit) -> Objection:
    return Objection(
        "violated",
        f"Its waiver has a limit ({limit.text}), so it excuses only what the model finds.",
    )


def _closed(waived: Limit, required: Limit) -> Limit:
    """Keep the requirement's end where the waiver has none: `at_most` excuses nothing too low."""
    if waived.low is None:
        waived = dataclasses.replace(waived, low=required.low, low_strict=required.low_strict)
    if waived.high is None:
        waived = dataclasses.replace(waived, high=required.high, high_strict=required.high_strict)
    return waived
