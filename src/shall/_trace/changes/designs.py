"""Changes to designs and their waivers. Those of a design that is not gated never block."""

from __future__ import annotations

from collections.abc import Iterator, Set

from shall._trace.changes.requirements import differing, text_of
from shall._trace.changes.subject import Subject
from shall._trace.matrix import Change
from shall._trace.state import DesignState, SystemState, WaiverState


def design_changes(
    system: str, old: SystemState, new: SystemState, changed_models: Set[str]
) -> Iterator[Change]:
    for name, after in new.designs.items():
        subject = Subject(system, design=name)
        if (before := old.designs.get(name)) is None:
            yield subject.change("design_added", f"The {subject} was added.")
            before = DesignState(after.gate, after.parameters)
        if before.gate and not after.gate:
            message = f"The {subject} is no longer gated."
            yield subject.change("design_ungated", message, blocking=True)
        elif after.gate and not before.gate:
            yield subject.change("design_gated", f"The {subject} is now gated.")
        yield from _parameter_changes(subject, before, after)
        yield from _swap_changes(subject, before, after, changed_models)
        for identifier in sorted(before.waivers.keys() | after.waivers.keys()):
            was, now = before.waivers.get(identifier), after.waivers.get(identifier)
            yield from _waiver_changes(Subject(system, identifier, name), was, now, after.gate)
    for name, before in old.designs.items():
        if name not in new.designs:
            subject = Subject(system, design=name)
            message = f"The {'gated ' if before.gate else ''}{subject} was removed."
            yield subject.change("design_removed", message, blocking=before.gate)


def _parameter_changes(subject: Subject, old: DesignState, new: DesignState) -> Iterator[Change]:
    for name, before, after in differing(old.parameters, new.parameters):
        if before and after and after.is_narrower_than(before):
            message = (
                f"In {subject}, the tolerance of {name} narrowed from {before.text} "
                f"to {after.text}."
            )
            yield subject.change("tolerance_narrowed", message, before.text, after.text)
        else:
            yield subject.altered("parameter_changed", name, text_of(before), text_of(after))


def _swap_changes(
    subject: Subject, old: DesignState, new: DesignState, changed_models: Set[str]
) -> Iterator[Change]:
    for model in sorted(old.models.keys() | new.models.keys()):
        before, after = old.models.get(model, model), new.models.get(model, model)
        if before != after:
            message = f"The {subject} uses {after} in place of {before}."
            yield subject.change("model_swapped", message, before, after, blocking=new.gate)
        elif after in changed_models:
            message = f"The code of {after}, which {subject} uses in place of {model}, changed."
            yield subject.change("model_changed", message, blocking=new.gate)


def _waiver_changes(
    subject: Subject, old: WaiverState | None, new: WaiverState | None, gated: bool
) -> Iterator[Change]:
    before, after = _terms(old), _terms(new)
    if old is None:
        message = f"A waiver of {subject} was added ({after})."
        yield subject.change("waiver_added", message, None, after, blocking=gated)
    elif new is None:
        yield subject.change("waiver_removed", f"The waiver of {subject} was removed.", before)
    elif not _covers(old, new):
        message = f"The waiver of {subject} was widened from ({before}) to ({after})."
        yield subject.change("waiver_widened", message, before, after, blocking=gated)
    elif not _covers(new, old) or old.reason != new.reason:
        message = f"The waiver of {subject} changed from ({before}) to ({after})."
        yield subject.change("waiver_changed", message, before, after)


def _covers(wide: WaiverState, narrow: WaiverState) -> bool:
    """Say whether `wide` excuses all that `narrow` does."""
    in_time = wide.until is None or (narrow.until is not None and narrow.until <= wide.until)
    if wide.limit is None or narrow.limit is None:
        return in_time and wide.limit is None
    # An end that a waiver leaves open stays where the requirement has it, so a new one may widen.
    ends = [(each.low is None, each.high is None) for each in (wide.limit, narrow.limit)]
    return in_time and ends[0] == ends[1] and narrow.limit.is_within(wide.limit)


def _terms(waiver: WaiverState | None) -> str | None:
    if waiver is None:
        return None
    limit = waiver.limit.text if waiver.limit else "no limit"
    return f"{limit}, {f'until {waiver.until}' if waiver.until else 'no end'}: {waiver.reason}"
