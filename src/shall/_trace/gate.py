"""The rules by which results fail the gate, and the warnings that waivers draw."""

from __future__ import annotations

import datetime
from collections.abc import Iterable, Iterator

from shall._checks.evidence import TestRun, Verdict
from shall._equality import EQUALITY
from shall._spec.notation import number
from shall._spec.problems import Location, Problem
from shall._spec.project import Project, Requirement
from shall._trace.matrix import Failure, Result
from shall._trace.rollup import Rollup
from shall._trace.waivers import objection, objection_to_violation
from shall._trace.weighing import Own, weigh_test


def pair_failures(project: Project, rollup: Rollup, today: datetime.date) -> Iterator[Failure]:
    """Judge each gated design on each requirement's own evidence."""
    settings = project.settings
    for pair, result in rollup.results.items():
        if not result.gated or (own := rollup.own.get(pair)) is None:
            continue
        if own.verdict is Verdict.SATISFIED and settings.min_margin is None:
            continue
        requirement = project.systems[pair.system].requirements[pair.requirement]
        if own.verdict is Verdict.VIOLATED:
            yield from _violation(requirement, result, own, today)
        elif _is_thin(result, settings.min_margin):
            yield from _thin_margin(requirement, result, settings.min_margin or 0.0, today)
        if errors := own.saying(Verdict.ERROR):
            what = f"is in error for design {pair.design}. {errors[0].message}"
            yield pair_failure("error", result, what, requirement.location)
        if settings.strict and (gaps := own.saying(Verdict.UNVERIFIED)):
            what = f"is unverified for design {pair.design}, and the gate is strict."
            what += f" {gaps[0].message}"
            yield pair_failure("unverified", result, what, requirement.location)


def unlinked_failures(tests: Iterable[TestRun]) -> Iterator[Failure]:
    for test in tests:
        if test.outcome in ("failed", "error"):
            message = f"{weigh_test(test).message} It is linked to no requirement: fix it."
            yield Failure("test_failed", message, location=test.location, test=test.id)


def waiver_warnings(project: Project, rollup: Rollup) -> Iterator[Problem]:
    """Point out the waivers that have nothing to excuse."""
    for pair, result in rollup.results.items():
        if result.waiver is None or not result.selected:
            continue
        subject = f"the waiver of {pair.key} in design {pair.design}"
        if result.own is None and result.verdict is Verdict.VIOLATED:
            yield Problem(
                f"{subject} excuses nothing, as the violation lies in what {pair.requirement} "
                "contains",
                result.waiver.location,
                f"Waive the requirement whose own evidence fails. {result.message}",
            )
        elif result.own in (None, Verdict.SATISFIED) and not _is_thin(
            result, project.settings.min_margin
        ):
            yield Problem(f"{subject} is no longer needed", result.waiver.location, "Remove it.")


def pair_failure(reason: str, result: Result, what: str, location: Location) -> Failure:
    """Return a failure of one pair. `what` completes a sentence that starts with its name."""
    return Failure(reason, f"{result.pair.key} {what}", *result.pair, location)


def _violation(
    requirement: Requirement, result: Result, own: Own, today: datetime.date
) -> Iterator[Failure]:
    what = f"is violated by design {result.pair.design}. {own.message}"
    if (waiver := result.waiver) is None:
        what += " Fix the design, or waive the requirement."
        yield pair_failure("violated", result, what, requirement.location)
    elif found := objection_to_violation(waiver, requirement, result.analysis, today):
        yield pair_failure(found.reason, result, f"{what} {found.message}", waiver.location)


def _is_thin(result: Result, least: float | None) -> bool:
    analysis = result.analysis
    if least is None or analysis is None or analysis.verdict is not Verdict.SATISFIED:
        return False
    return _share(result) < least - EQUALITY


def _share(result: Result) -> float:
    """Return the relative margin. With no scale to set it against, any margin at all is enough."""
    analysis = result.analysis
    if analysis is not None and analysis.relative_margin is not None:
        return analysis.relative_margin
    return float("inf") if analysis is not None and (analysis.margin or 0.0) > 0 else 0.0


def _thin_margin(
    requirement: Requirement, result: Result, least: float, today: datetime.date
) -> Iterator[Failure]:
    share = number(100 * _share(result), 3, apart_from=100 * least)
    what = (
        f"is met by design {result.pair.design} with a margin of {share} %, "
        f"below the min_margin of {number(100 * least)} %."
    )
    if (waiver := result.waiver) is None:
        what += " Widen the margin, or waive the requirement."
        yield pair_failure("low_margin", result, what, requirement.location)
    elif found := objection(waiver, requirement, result.analysis, today):
        yield pair_failure(found.reason, result, f"{what} {found.message}", waiver.location)
