"""Changes to verdicts, margins and the evidence behind them."""

from __future__ import annotations

from collections.abc import Iterator, Set

from shall._checks.evidence import Verdict
from shall._spec.notation import quantity
from shall._trace.changes.subject import Subject
from shall._trace.matrix import Change
from shall._trace.state import Answer, RequirementState, SystemState

_NAMES_SHOWN = 3


def answer_changes(
    system: str, old: SystemState, new: SystemState, changed_tests: Set[str]
) -> Iterator[Change]:
    ungated = {name for name, design in new.designs.items() if not design.gate}
    for identifier, requirement in new.requirements.items():
        if (earlier := old.requirements.get(identifier)) is None:
            continue
        for design, after in requirement.results.items():
            before = earlier.results.get(design)
            if before is None or before == after:
                continue
            subject = Subject(system, identifier, design or None)
            # A change to `applies_to` or `kind` is reported as such, and says it better.
            if (earlier.applies_to, earlier.kind) == (requirement.applies_to, requirement.kind):
                yield from _losses(subject, requirement, before, after, design not in ungated)
            if not (before.left_out or after.left_out):
                yield from _movements(subject, earlier, requirement, before, after)
        if changed_tests:
            subject = Subject(system, identifier)
            yield from _test_changes(subject, requirement, changed_tests, ungated)


def function_of(test: str) -> str:
    """Return a pytest id without its parameters."""
    path, separator, name = test.partition("::")
    return path + separator + name.partition("[")[0]


def _losses(
    subject: Subject, requirement: RequirementState, old: Answer, new: Answer, blocking: bool
) -> Iterator[Change]:
    kept = set(new.evidence)
    if lost := [name for name in old.evidence if name not in kept and not old.left_out]:
        names = [f"its {name}" if name in ("analysis", "record") else name for name in lost]
        more = len(names) - _NAMES_SHOWN
        listed = ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")
        message = f"{subject} lost evidence: {listed}."
        yield subject.change("evidence_lost", message, ", ".join(lost), blocking=blocking)
    elif (
        new.verdict is Verdict.NOT_APPLICABLE
        and old.verdict is not Verdict.NOT_APPLICABLE
        and requirement.kind == "requirement"
    ):
        message = f"{subject} no longer applies, because what contains it does not."
        yield subject.change("applies_to_changed", message, blocking=blocking)


def _movements(
    subject: Subject, was: RequirementState, now: RequirementState, old: Answer, new: Answer
) -> Iterator[Change]:
    before, after = verdict_text(old), verdict_text(new)
    margins = margin_text(old), margin_text(new)
    if before != after:
        same = (old.verdict, old.waived) == (new.verdict, new.waived)
        message = f"{subject} went from {before} to {after}."
        yield subject.change("proof_changed" if same else "verdict_changed", message, before, after)
    if _has_moved(was, now, old, new):
        message = f"The margin of {subject} went from {margins[0]} to {margins[1]}."
        yield subject.change("margin_changed", message, *margins)


def _has_moved(was: RequirementState, now: RequirementState, old: Answer, new: Answer) -> bool:
    if old.margin is None or new.margin is None:
        return False
    if old.unit == new.unit or was.limit is None or now.limit is None:
        return old.margin != new.margin
    before, after = old.margin * was.limit.scale, new.margin * now.limit.scale
    return abs(after - before) > 1e-3 * abs(before)  # each was rounded in its own unit


def _test_changes(
    subject: Subject, requirement: RequirementState, changed: Set[str], ungated: Set[str]
) -> Iterator[Change]:
    blocks: dict[str, bool] = {}
    for design, answer in requirement.results.items():
        for test in map(function_of, answer.evidence):
            if test in changed:
                blocks[test] = blocks.get(test, False) or design not in ungated
    for test, blocking in blocks.items():
        message = f"The test {test}, which verifies {subject}, or code that it uses, changed."
        yield subject.change("test_changed", message, blocking=blocking)


def verdict_text(answer: Answer) -> str:
    remark = " (proved)" if answer.proved else " (waived)" if answer.waived else ""
    return answer.verdict.replace("_", " ") + remark


def margin_text(answer: Answer) -> str | None:
    return None if answer.margin is None else quantity(answer.margin, answer.unit)
