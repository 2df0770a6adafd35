"""Finds what differs between two states, and which differences could weaken the question."""

from __future__ import annotations

from shall._trace.changes.answers import answer_changes
from shall._trace.changes.designs import design_changes
from shall._trace.changes.requirements import requirement_changes
from shall._trace.changes.settings import setting_changes
from shall._trace.matrix import Change
from shall._trace.state import State, SystemState

_EMPTY = SystemState({}, {})


def compare(old: State, new: State) -> list[Change]:
    """Return every change from `old` to `new`. Results that either lacks are not compared."""
    changes = list(setting_changes(old.settings, new.settings))
    models = {name for name, code in new.models.items() if old.models.get(name, code) != code}
    tests = {name for name, code in new.tests.items() if old.tests.get(name, code) != code}
    for name in sorted(old.systems.keys() | new.systems.keys()):
        before, after = old.systems.get(name, _EMPTY), new.systems.get(name, _EMPTY)
        changes += requirement_changes(name, before, after, models)
        changes += design_changes(name, before, after, models)
        changes += answer_changes(name, before, after, tests)
    return changes
