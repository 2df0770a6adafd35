"""junit.xml, in the plain form that GitLab and Jenkins read. Its failures are the gate's."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import Literal

from shall._checks.evidence import Verdict
from shall._report import explain, wording
from shall._report.escaping import one_line, xml_attribute, xml_text
from shall._spec.project import Pair
from shall._trace.matrix import Failure, Result, Trace

_GATE = "gate"
_VERIFICATION = "verification"


@dataclass(frozen=True)
class _Case:
    suite: str
    group: str
    name: str
    outcome: Literal["passed", "failure", "skipped"]
    message: str = ""
    reason: str = ""
    detail: str = ""


def render(trace: Trace) -> str:
    """Return the file's text: a suite for each system, and a case for each pair that is judged."""
    suites: dict[str, list[_Case]] = {}
    for case in _cases(trace):
        suites.setdefault(case.suite, []).append(case)
    lines = [line for name, cases in suites.items() for line in _suite(name, cases)]
    totals = f'tests="{sum(map(len, suites.values()))}" failures="{len(trace.gate.failures)}"'
    opening = (
        f'<?xml version="1.0" encoding="utf-8"?>\n<testsuites name="shall" {totals} errors="0">'
    )
    return "\n".join([opening, *lines, "</testsuites>\n"])


def _cases(trace: Trace) -> Iterator[_Case]:
    of_pair: dict[Pair, Failure] = {}
    for failure in trace.gate.failures:
        result = explain.result_of(trace, failure)
        if result is not None and result.pair not in of_pair:
            of_pair[result.pair] = failure
        elif failure.test:
            yield _failed(trace, failure, _VERIFICATION, _VERIFICATION, failure.test)
        else:
            about = (failure.reason, failure.system, failure.requirement, failure.design)
            yield _failed(trace, failure, _GATE, _GATE, " ".join(filter(None, about)))
    for notice in wording.notices(trace):
        yield _Case(_GATE, _GATE, notice, "skipped", notice)
    yield from _pairs(trace, of_pair)
    failed = {failure.test for failure in trace.gate.failures}
    for test in trace.unlinked_tests:
        if test.id not in failed:
            outcome: Literal["passed", "skipped"] = (
                "passed" if test.outcome == "passed" else "skipped"
            )
            yield _Case(_VERIFICATION, _VERIFICATION, test.id, outcome, test.outcome)


def _pairs(trace: Trace, failures: Mapping[Pair, Failure]) -> Iterator[_Case]:
    for pair, result in trace.results.items():
        group = f"{pair.system}.{pair.design}" if pair.design else pair.system
        name = f"{pair.requirement} {trace.project.requirement(pair.key).name or ''}"
        if pair in failures:
            yield _failed(trace, failures[pair], pair.system, group, name)
        elif result.own is Verdict.SATISFIED:
            yield _Case(pair.system, group, name, "passed")
        elif result.selected and result.own not in (None, Verdict.NOT_APPLICABLE):
            yield _Case(pair.system, group, name, "skipped", _why_skipped(result))


def _failed(trace: Trace, failure: Failure, suite: str, group: str, name: str) -> _Case:
    detail = str(explain.of_failure(trace, failure))
    return _Case(suite, group, name, "failure", failure.message, failure.reason, detail)


def _why_skipped(result: Result) -> str:
    if result.own is Verdict.UNVERIFIED:
        return f"unverified: {result.message}"
    return f"{result.own}, but {'waived' if result.gated else 'not gated'}: {result.message}"


def _suite(name: str, cases: Sequence[_Case]) -> Iterator[str]:
    counts = Counter(case.outcome for case in cases)
    yield (
        f'  <testsuite name="{_quoted(name)}" tests="{len(cases)}" failures="{counts["failure"]}"'
        f' errors="0" skipped="{counts["skipped"]}" time="0">'
    )
    seen: Counter[tuple[str, str]] = Counter()
    for case in cases:
        # GitLab keeps only one of the cases that share a name.
        seen[case.group, case.name] += 1
        repeat = seen[case.group, case.name]
        title = _quoted(case.name if repeat == 1 else f"{case.name} ({repeat})")
        opening = f'    <testcase classname="{_quoted(case.group)}" name="{title}" time="0"'
        yield f"{opening}/>" if case.outcome == "passed" else f"{opening}>{_body(case)}</testcase>"
    yield "  </testsuite>"


def _body(case: _Case) -> str:
    message = _quoted(case.message)
    if case.outcome == "skipped":
        return f'<skipped message="{message}"/>'
    detail = xml_text(case.detail)
    return f'<failure type="{_quoted(case.reason)}" message="{message}">{detail}</failure>'


def _quoted(text: str) -> str:
    return xml_attribute(one_line(text))
