"""Says which changes a partial run answers for, and where each change can be seen."""

from __future__ import annotations

import dataclasses
from collections.abc import Iterable

from shall._spec.problems import Location
from shall._spec.project import Project
from shall._trace.baseline import BASELINE
from shall._trace.matrix import Change, Trace

_AT_THE_LIMIT = ("limit_loosened", "limit_tightened")


def in_scope(changes: Iterable[Change], trace: Trace) -> list[Change]:
    """Return the changes that concern what the run selected.

    What was removed cannot be selected. It concerns a run that took all the rest of its kind in
    its system, since that run would have taken it too.
    """
    if trace.complete:
        return list(changes)
    pairs = {pair for pair, result in trace.results.items() if result.selected}
    rows = {(system, requirement, None) for system, requirement, _ in pairs}
    columns = {(system, None, design) for system, _, design in pairs}
    subjects: set[tuple[str | None, ...]] = {(None, None, None), *pairs, *rows, *columns}
    whole: set[tuple[str, str | None]] = set()
    for name, system in trace.project.systems.items():
        if all((name, each, None) in rows for each in system.requirements):
            whole.add(("requirement_removed", name))
            if all((name, None, each) in columns for each in system.columns):
                whole.add(("design_removed", name))
    return [
        change
        for change in changes
        if (change.system, change.requirement, change.design) in subjects
        or (change.kind, change.system) in whole
    ]


def located(change: Change, trace: Trace) -> Change:
    return dataclasses.replace(change, location=_location(change, trace.project))


def _location(change: Change, project: Project) -> Location:
    if change.system is None:
        return Location("pyproject.toml")
    system = project.systems.get(change.system)
    requirement = system.requirements.get(change.requirement or "") if system else None
    design = system.designs.get(change.design or "") if system else None
    if design and requirement and change.kind.startswith("waiver"):
        waiver = design.waivers.get(requirement.id)
        return waiver.location if waiver else design.location
    if requirement and requirement.check and change.kind in _AT_THE_LIMIT:
        return requirement.check.limit.location
    found = requirement or design
    return found.location if found else Location(BASELINE)
