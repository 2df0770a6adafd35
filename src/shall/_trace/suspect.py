"""Marks what a change puts in doubt."""

from __future__ import annotations

from collections import deque
from collections.abc import Iterable, Mapping

from shall._spec.project import Key, Pair, Project
from shall._trace.matrix import Change, Result
from shall._trace.state import State

_OF_A_DESIGN = ("parameter_changed", "tolerance_narrowed", "model_swapped")


def suspect_requirements(changes: Iterable[Change], old: State, new: State) -> dict[Key, str]:
    """Return the changed requirements and all that descends or derives from them, with why."""
    reasons: dict[str, str] = {}
    for change in changes:
        of_a_requirement = change.requirement is not None and change.design is None
        # A changed test is other evidence for the same question.
        if change.blocking and of_a_requirement and change.kind != "test_changed":
            reasons.setdefault(f"{change.system}/{change.requirement}", change.message)
    if not reasons:
        return {}
    dependants = _dependants(old, new)
    queue = deque((name, name) for name in reasons)
    while queue:
        name, origin = queue.popleft()
        for dependant in dependants.get(name, ()):
            if dependant not in reasons:
                reasons[dependant] = f"It descends or derives from {origin}, which changed."
                queue.append((dependant, origin))
    keys = (Key(name, each) for name, system in new.systems.items() for each in system.requirements)
    return {key: reasons[str(key)] for key in keys if str(key) in reasons}


def _dependants(*states: State) -> dict[str, list[str]]:
    """Follow the links of both states, so that cutting one does not lift the doubt."""
    found: dict[str, list[str]] = {}
    for state in states:
        for name, system in state.systems.items():
            for identifier, each in system.requirements.items():
                parent = () if each.parent is None else (f"{name}/{each.parent}",)
                for source in (*parent, *each.derived_from, *each.refines):
                    found.setdefault(source, []).append(f"{name}/{identifier}")
    return found


def stale_records(
    project: Project, results: Mapping[Pair, Result], changes: Iterable[Change]
) -> dict[Pair, str]:
    """Return the pairs whose recorded evidence was gathered on a design that has changed since."""
    designs: dict[tuple[str | None, str | None], Change] = {}
    for change in changes:
        if change.kind in _OF_A_DESIGN:
            designs.setdefault((change.system, change.design), change)
    stale = {}
    for pair, result in results.items() if designs else ():
        found = designs.get((pair.system, pair.design)) if result.recorded else None
        if found and (record := project.requirement(pair.key).record):
            stale[pair] = f"The design changed after its {record.method}. {found.message}"
    return stale
