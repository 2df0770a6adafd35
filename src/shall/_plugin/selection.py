"""Which pairs and tests this run is to judge."""

from __future__ import annotations

from dataclasses import dataclass

import pytest

from shall._plugin.collection import Collection
from shall._plugin.items import PairItem
from shall._plugin.scope import Scope
from shall._run.options import Options
from shall._spec.project import Pair, Project


@dataclass(frozen=True)
class Selection:
    """What to compute and run, and why that is not everything."""

    pairs: frozenset[Pair]  # to be judged on all their evidence
    tests: list[pytest.Item]
    partial: str | None
    touched: frozenset[Pair] = frozenset()  # asked for only through one of their tests


def by_filters(options: Options, project: Project, collection: Collection) -> Selection:
    """Under `shall verify` its filters alone choose, whatever pytest's settings deselect."""
    pairs = frozenset(options.select(project))
    filtered = bool(options.systems or options.designs or options.requirements)
    tests = [test for test, linked in collection.linked.items() if not pairs.isdisjoint(linked)]
    if filtered:
        return Selection(pairs, tests, "filtered")
    return Selection(pairs, [*tests, *collection.unlinked], None)


def by_items(
    items: list[pytest.Item], scope: Scope, project: Project, collection: Collection
) -> Selection:
    """Under plain pytest, what it has selected."""
    pairs = frozenset(item.pair for item in items if isinstance(item, PairItem))
    ours = {*collection.linked, *collection.unlinked}
    tests = [item for item in items if item in ours]
    touched = frozenset(pair for test in tests for pair in collection.linked.get(test, ()))
    whole = len(tests) == len(ours) and pairs.issuperset(project.pairs()) and not scope.some_tests
    return Selection(pairs, tests, None if whole else "deselected", touched - pairs)


def strays(items: list[pytest.Item], collection: Collection) -> list[pytest.Item]:
    """Return the tests that are evidence for none of the pairs among `items`."""
    pairs = {item.pair for item in items if isinstance(item, PairItem)}
    idle = [test for test, linked in collection.linked.items() if pairs.isdisjoint(linked)]
    return [*idle, *collection.unlinked]
