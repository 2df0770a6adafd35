"""Explains one result, so that the message alone tells what broke, by how much and where."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from shall._checks.evidence import Analysis, TestRun, Verdict
from shall._report import escaping, wording
from shall._spec.problems import Problem
from shall._spec.project import Check, Pair, Requirement
from shall._trace.matrix import Failure, Result, Trace

LABEL_WIDTH = 9
_MOST_TESTS = 5
_MOST_INFLUENCES = 3
_HEADINGS = {
    Verdict.VIOLATED: "is violated by",
    Verdict.ERROR: "ends in an error for",
    Verdict.UNVERIFIED: "is unverified for",
    Verdict.SATISFIED: "is satisfied by",
    Verdict.NOT_APPLICABLE: "does not apply to",
}
_LAPSED = {"waiver_expired": "EXPIRED: ", "waiver_exceeded": "EXCEEDED: "}

Fact = tuple[str, str]


@dataclass(frozen=True)
class Explanation:
    """A heading and the labelled facts below it, all in plain text."""

    heading: str
    facts: tuple[Fact, ...] = ()

    def __str__(self) -> str:
        lines = [escaping.one_line(self.heading)]
        for label, text in self.facts:
            lines.append(f"  {escaping.one_line(label):<{LABEL_WIDTH}}  {escaping.one_line(text)}")
        return escaping.terminal("\n".join(lines))


def of_result(trace: Trace, result: Result, failure: Failure | None = None) -> Explanation:
    """Explain a pair's own evidence or, where it has none, the verdict that it takes over."""
    requirement = trace.project.requirement(result.pair.key)
    verdict, design = result.own or result.verdict, result.pair.design
    heading = f"{wording.title(requirement)} {_HEADINGS[verdict]} design {design}"
    if design is None:
        heading = f"{wording.title(requirement)} is {wording.verdict(verdict)}"
    facts = list(_evidence(requirement, result)) or [("why", result.message)]
    if result.waiver:
        lapse = _LAPSED.get(failure.reason, "") if failure else ""
        facts.append(("waiver", lapse + wording.waiver(result.waiver)))
    if result.suspect:
        facts.append(("suspect", result.suspect))
    return Explanation(heading, (*facts, ("see", ", ".join(_places(trace, result)))))


def of_failure(trace: Trace, failure: Failure) -> Explanation:
    """Explain one of the gate's failures, with the figures of its pair where they matter."""
    result = result_of(trace, failure)
    if result is not None and is_about_verdict(failure, result):
        return of_result(trace, result, failure)
    return Explanation(
        failure.message, (("see", str(failure.location)),) if failure.location else ()
    )


def of_problem(problem: Problem) -> Explanation:
    """Explain a warning."""
    return Explanation(located(problem), (("", problem.remedy),) if problem.remedy else ())


def result_of(trace: Trace, failure: Failure) -> Result | None:
    """Return the cell of the matrix that a failure is about, if it is about one."""
    if failure.system is None or failure.requirement is None:
        return None
    return trace.results.get(Pair(failure.system, failure.requirement, failure.design))


def is_about_verdict(failure: Failure, result: Result) -> bool:
    """Say whether it is a pair's own verdict that fails the gate, and not, say, a change to it."""
    lapsed = failure.reason in _LAPSED and result.own is Verdict.VIOLATED
    return lapsed or failure.reason == result.own


def in_brief(requirement: Requirement, result: Result) -> str:
    """Say in one line what is wrong with a pair."""
    analysis = result.analysis
    if not (requirement.check and analysis and analysis.verdict is Verdict.VIOLATED):
        return result.message
    worst, example = _worst(analysis, requirement.check), analysis.counterexample or {}
    where = (
        wording.point(example, analysis) if wording.off_nominal(example, analysis) else "nominal"
    )
    if milder := _milder_value(analysis, requirement.check):
        return f"worst {worst}; {milder} at {where}"
    return f"worst {worst}, at {where}"


def breaks_at(analysis: Analysis, check: Check) -> str:
    """Write the counterexample. It is the simplest failure, so it may well not be the worst."""
    where = wording.point(analysis.counterexample or {}, analysis)
    milder = _milder_value(analysis, check)
    return f"{where}; there it is {milder}" if milder else where


def located(problem: Problem) -> str:
    """Write a problem on one line, after its place."""
    return f"{problem.location}: {problem.message}" if problem.location else problem.message


def _evidence(requirement: Requirement, result: Result) -> Iterator[Fact]:
    if requirement.check and result.analysis:
        yield from _analysis(result.analysis, requirement.check)
    troubled = [test for test in result.tests if test.outcome != "passed"]
    troubled.sort(key=lambda test: test.outcome not in ("failed", "error"))
    yield from (("test", _test(test)) for test in troubled[:_MOST_TESTS])
    if len(troubled) > _MOST_TESTS:
        yield "", f"and {len(troubled) - _MOST_TESTS:,} more that did not pass"
    if requirement.record and result.recorded:
        record = requirement.record
        yield "record", f"{result.recorded} by {record.method}: {record.reference}"


def _analysis(analysis: Analysis, check: Check) -> Iterator[Fact]:
    yield "limit", check.limit.text
    if analysis.verdict is Verdict.UNVERIFIED:
        yield "why", analysis.message
        return
    if analysis.verdict is not Verdict.ERROR:  # beside a fault, the worst value is not known
        yield "worst", _worst(analysis, check)
    if analysis.verdict is Verdict.SATISFIED:
        yield "analysis", wording.strength(analysis)
    if analysis.verdict is Verdict.VIOLATED:
        yield from _violation(analysis, check)
    if analysis.fault:
        yield "error", analysis.fault.message
    if analysis.defaults:
        yield "defaults", ", ".join(f"{name}={text}" for name, text in analysis.defaults.items())
    if analysis.thin:
        yield "budget", analysis.thin


def _worst(analysis: Analysis, check: Check) -> str:
    return f"{wording.worst(analysis, check.limit)}, {wording.miss(analysis, check.limit)}"


def _violation(analysis: Analysis, check: Check) -> Iterator[Fact]:
    yield "breaks at", breaks_at(analysis, check)
    if analysis.nominal is not None and analysis.margin:
        nominal = wording.beside_limit(analysis.nominal, check.limit)
        if nominal not in (wording.worst(analysis, check.limit), _milder_value(analysis, check)):
            yield "nominal", nominal
    if analysis.failing_share:
        yield "fails in", wording.failing_share(analysis.failing_share)
    if len(analysis.influences) > 1:
        shares = (each for each in analysis.influences[:_MOST_INFLUENCES] if each[1] >= 0.01)
        yield "spread", ", ".join(f"{name} {100 * share:.0f} %" for name, share in shares)


def _milder_value(analysis: Analysis, check: Check) -> str | None:
    """Write the counterexample's value, unless it reads the same as the worst."""
    if analysis.counterexample_value is None or not analysis.margin:
        return None
    value = wording.beside_limit(analysis.counterexample_value, check.limit)
    return None if value == wording.worst(analysis, check.limit) else value


def _test(test: TestRun) -> str:
    first_line = test.message.strip().partition("\n")[0]
    return f"{test.id} {test.outcome}" + (f": {first_line}" if first_line else "")


def _places(trace: Trace, result: Result) -> Iterator[str]:
    requirement = trace.project.requirement(result.pair.key)
    yield str(requirement.location)
    if design := trace.project.design(result.pair):
        yield str(result.waiver.location if result.waiver else design.location)
    if result.analysis and result.analysis.fault and result.analysis.fault.location:
        yield str(result.analysis.fault.location)
