"""Weighs the evidence that one pair has of its own, apart from what it contains."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import Literal, NamedTuple

from shall._checks.evidence import Analysis, TestRun, Verdict
from shall._spec.project import Record, Requirement

RANK = {verdict: rank for rank, verdict in enumerate(Verdict)}
"""Lower is worse."""

_TEST_OUTCOMES = {
    "passed": (Verdict.SATISFIED, "passed"),
    "failed": (Verdict.VIOLATED, "failed"),
    "error": (Verdict.ERROR, "ended in an error"),
    "skipped": (Verdict.UNVERIFIED, "was skipped"),
    "xfailed": (Verdict.UNVERIFIED, "is expected to fail"),
    "missing": (Verdict.UNVERIFIED, "has no result"),
    "deselected": (Verdict.UNVERIFIED, "was left out of this run"),
}
_DETAIL_WIDTH = 200


class Item(NamedTuple):
    """One piece of evidence, and what it says."""

    name: str  # "analysis", "record" or a test's id
    verdict: Verdict
    message: str
    left_out: bool = False  # not asked for, or never reached: unverified, but not missing


@dataclass(frozen=True, slots=True)
class Own:
    """All of a pair's own evidence. It has at least one item."""

    items: tuple[Item, ...]
    verdict: Verdict
    message: str
    left_out: bool

    def saying(self, verdict: Verdict) -> list[Item]:
        """Return the items with this verdict, without those that were left out."""
        return [item for item in self.items if item.verdict is verdict and not item.left_out]


def worst(verdicts: Iterable[Verdict]) -> Verdict:
    return min(verdicts, key=RANK.__getitem__, default=Verdict.NOT_APPLICABLE)


def recorded(record: Record | None, design: str | None) -> Literal["passed", "failed"] | None:
    """Return what a record says of a design, if it names it."""
    if record is None:
        return None
    return "failed" if design in record.failed else "passed" if design in record.passed else None


def weigh(
    requirement: Requirement,
    design: str | None,
    analysis: Analysis | None,
    tests: tuple[TestRun, ...],
    *,
    partial: bool,
) -> Own | None:
    """Return what the pair's own evidence says, or None if it is meant to have none."""
    items = tuple(_items(requirement, design, analysis, tests, partial))
    if not items:
        return None
    first = min(items, key=lambda item: (RANK[item.verdict], item.left_out))
    message = first.message
    if first.verdict is Verdict.SATISFIED and len(tests) > 1 and first.name == tests[0].id:
        message = f"All {len(tests)} linked tests passed."
    return Own(items, first.verdict, message, any(item.left_out for item in items))


def _items(
    requirement: Requirement,
    design: str | None,
    analysis: Analysis | None,
    tests: tuple[TestRun, ...],
    partial: bool,
) -> Iterator[Item]:
    if analysis is not None:
        yield Item("analysis", analysis.verdict, analysis.message)
        if analysis.fault is not None and analysis.verdict is not Verdict.ERROR:
            yield Item("analysis", Verdict.ERROR, _ended(f"The model {analysis.fault.message}"))
    elif requirement.check is not None:
        yield Item("analysis", Verdict.UNVERIFIED, "Its model was not run.", left_out=partial)
    if requirement.record is not None:
        yield _record_item(requirement.record, design)
    yield from map(weigh_test, tests)
    if requirement.external is not None and not any(test.external for test in tests):
        message = f"No results were read from {requirement.external.junit}."
        yield Item(requirement.external.junit, Verdict.UNVERIFIED, message, left_out=partial)


def _record_item(record: Record, design: str | None) -> Item:
    outcome = recorded(record, design)
    if outcome is None:
        return Item("record", Verdict.UNVERIFIED, f"No {record.method} is recorded for it.")
    verdict = Verdict.SATISFIED if outcome == "passed" else Verdict.VIOLATED
    return Item("record", verdict, f"The recorded {record.method} {outcome} ({record.reference}).")


def weigh_test(test: TestRun) -> Item:
    verdict, happened = _TEST_OUTCOMES[test.outcome]
    message = f"Test {test.id} {happened}"
    if verdict is not Verdict.SATISFIED and (detail := test.message.strip()):
        message += f": {detail.splitlines()[0][:_DETAIL_WIDTH]}"
    return Item(test.id, verdict, _ended(message), test.outcome == "deselected")


def _ended(text: str) -> str:
    return text if text.endswith((".", "?", "!")) else f"{text}."
