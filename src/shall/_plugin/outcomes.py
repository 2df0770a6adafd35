"""Gives pytest's items the outcomes that the gate decided, so that its exit code is the gate's."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence

import pytest

from shall._checks.evidence import Verdict
from shall._plugin.items import GateItem, PairItem
from shall._plugin.rehearsal import excuse
from shall._report import escaping
from shall._report.explain import of_failure
from shall._spec.project import Pair
from shall._trace.matrix import Failure, Result, Trace

_BAD = (Verdict.VIOLATED, Verdict.ERROR)


def settle(
    session: pytest.Session,
    trace: Trace,
    linked: Mapping[pytest.Item, Sequence[Pair]],
    reports: Mapping[pytest.Item, Sequence[pytest.TestReport]],
) -> None:
    """Prepare every item of ours. Failures that belong to none get one more item."""
    failures: dict[tuple[str | None, ...], list[Failure]] = {}
    for failure in trace.gate.failures:
        if failure.test is None:  # an unlinked test speaks for itself
            where = (failure.system, failure.requirement, failure.design)
            failures.setdefault(where, []).append(failure)
    for test, pairs in linked.items():
        if test in reports and not any(pair in failures for pair in pairs):
            results = [trace.results[pair] for pair in pairs if pair in trace.results]
            excuse(reports[test], "waived" if any(each.waived for each in results) else "not gated")
    for item in session.items:
        if isinstance(item, PairItem):
            _settle_pair(item, trace, trace.results[item.pair], failures.pop(item.pair, []))
    if failures:
        gate = GateItem.from_parent(session, name="gate", nodeid="requirements::gate")
        gate.failure = _explained(trace, (each for group in failures.values() for each in group))
        session.items.append(gate)
        session.testscollected += 1


def _settle_pair(item: PairItem, trace: Trace, result: Result, failures: list[Failure]) -> None:
    item.failure = None
    if failures:
        item.failure = _explained(trace, failures)
    elif result.verdict in _BAD:
        # A parent does not fail twice for what its child already fails.
        why = "waived" if result.waived else "judged below" if result.gated else "not gated"
        item.failure = escaping.terminal(result.message)
        item.add_marker(pytest.mark.xfail(reason=f"{why}: {item.failure}"))
    elif result.verdict is not Verdict.SATISFIED:
        item.add_marker(
            pytest.mark.skip(reason=escaping.terminal(f"{result.verdict}: {result.message}"))
        )


def _explained(trace: Trace, failures: Iterable[Failure]) -> str:
    return "\n".join(dict.fromkeys(str(of_failure(trace, each)) for each in failures))
