"""Changes to what is asked."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterator, Mapping, Set

from shall._trace.amounts import Amount, Bounds
from shall._trace.changes.subject import Subject
from shall._trace.matrix import Change
from shall._trace.state import Question, RequirementState, SystemState


def requirement_changes(
    system: str, old: SystemState, new: SystemState, changed_models: Set[str]
) -> Iterator[Change]:
    for identifier, after in new.requirements.items():
        subject = Subject(system, identifier)
        if (before := old.requirements.get(identifier)) is None:
            message = f"The {after.kind} {subject} was added."
            yield subject.change("requirement_added", message, None, after.text)
            continue
        yield from _statement_changes(subject, before, after)
        if before.parent != after.parent:
            blocking = _binds(before) and _has_left(before.parent, after.parent, new)
            yield subject.altered(
                "parent_changed", "the parent", before.parent, after.parent, blocking=blocking
            )
        if before.verify != after.verify:
            yield from _question_changes(subject, before.verify, after.verify)
        if before.limit != after.limit and before.limit and after.limit:
            yield from _limit_changes(subject, before.limit, after.limit)
        if after.verify and (model := after.verify.model) in changed_models:
            message = f"The code of {model}, the model of {subject}, changed."
            yield subject.change("model_changed", message, blocking=True)
    for identifier, before in old.requirements.items():
        if identifier not in new.requirements:
            subject = Subject(system, identifier)
            message = f"The {before.kind} {subject} was removed."
            yield subject.change(
                "requirement_removed", message, before.text, blocking=_binds(before)
            )


def _binds(state: RequirementState) -> bool:
    """Say whether it asks anything of a design, which a plain heading or note does not."""
    return (
        state.kind == "requirement"
        or state.verify is not None
        or any(answer.evidence for answer in state.results.values())
    )


def _statement_changes(
    subject: Subject, old: RequirementState, new: RequirementState
) -> Iterator[Change]:
    if old.kind != new.kind:
        yield subject.altered("kind_changed", "the kind", old.kind, new.kind, blocking=_binds(old))
    if old.text != new.text:
        message = f"The text of {subject} changed."
        yield subject.change("text_changed", message, old.text, new.text, blocking=_binds(old))
    if old.name != new.name:
        yield subject.altered("name_changed", "the name", old.name, new.name)
    if old.applies_to != new.applies_to:
        before, after = _designs(old.applies_to), _designs(new.applies_to)
        yield subject.altered("applies_to_changed", "applies_to", before, after, blocking=True)
    if old.derived_from != new.derived_from:
        yield subject.altered(
            "link_changed", "derived_from", _shown(old.derived_from), _shown(new.derived_from)
        )
    if old.refines != new.refines:
        yield subject.altered("link_changed", "refines", _shown(old.refines), _shown(new.refines))


def _has_left(old_parent: str | None, new_parent: str | None, system: SystemState) -> bool:
    """Say whether a requirement no longer counts towards a parent that is still there."""
    if old_parent not in system.requirements:
        return False
    seen = set()  # a report that was edited by hand may hold a cycle
    while new_parent and new_parent in system.requirements and new_parent not in seen:
        if new_parent == old_parent:
            return False
        seen.add(new_parent)
        new_parent = system.requirements[new_parent].parent
    return True


def _question_changes(
    subject: Subject, old: Question | None, new: Question | None
) -> Iterator[Change]:
    if old is None or new is None:
        message = f"In {subject}, verify was {'added' if old is None else 'removed'}."
        yield subject.change("verify_changed", message, _summary(old), _summary(new), blocking=True)
        return
    for field in dataclasses.fields(Question):
        before, after = getattr(old, field.name), getattr(new, field.name)
        if isinstance(before, Mapping):
            for name, was, now in differing(before, after):
                what = f"{name} under {field.name}"
                yield subject.altered(
                    "verify_changed", what, text_of(was), text_of(now), blocking=True
                )
        elif before != after:
            yield subject.altered(
                "verify_changed", field.name, _shown(before), _shown(after), blocking=True
            )


def _limit_changes(subject: Subject, old: Bounds, new: Bounds) -> Iterator[Change]:
    if not new.is_within(old):
        yield subject.altered("limit_loosened", "the limit", old.text, new.text, blocking=True)
    elif not old.is_within(new):
        yield subject.altered("limit_tightened", "the limit", old.text, new.text)


def differing(
    old: Mapping[str, Amount], new: Mapping[str, Amount]
) -> Iterator[tuple[str, Amount | None, Amount | None]]:
    """Yield the names whose value means something else, with both values."""
    for name in sorted(old.keys() | new.keys()):
        before, after = old.get(name), new.get(name)
        if before is None or after is None or not before.means(after):
            yield name, before, after


def text_of(value: Amount | Bounds | None) -> str | None:
    return None if value is None else value.text


def _summary(question: Question | None) -> str | None:
    return None if question is None else question.model or question.method or question.junit


def _designs(names: tuple[str, ...] | None) -> str:
    return "every design" if names is None else ", ".join(names) or "no design"


def _shown(value: tuple[str, ...] | str | int | None) -> str | None:
    if isinstance(value, tuple):
        return ", ".join(value) or None
    return None if value is None else str(value)
