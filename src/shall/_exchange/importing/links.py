"""Settles parents and relations between the source and the project, so that none is circular."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence

from shall._exchange.cells import RELATIONS, dotted_prefixes, reference
from shall._exchange.importing.files import Entry, spelling, value_of
from shall._exchange.importing.ids import as_name
from shall._exchange.importing.items import Item, Place, find_key
from shall._exchange.source import Remarks
from shall._spec.project import Key, Plain


class _Graph:
    """Takes any link that closes no circle."""

    def __init__(self) -> None:
        self._targets: defaultdict[Key, set[Key]] = defaultdict(set)
        self._reached: set[Key] = set()

    def add(self, start: Key, target: Key) -> bool:
        if start == target or (start in self._reached and self._leads(target, start)):
            return False
        self._targets[start].add(target)
        self._reached.add(target)
        return True

    def _leads(self, start: Key, goal: Key) -> bool:
        seen, pending = {start}, [start]
        while pending and goal not in seen:
            fresh = self._targets[pending.pop()] - seen
            seen |= fresh
            pending += fresh
        return goal in seen


def names_in(value: Plain) -> list[str]:
    """Return a list of names, or one name alone, as a list."""
    return [as_name(str(each)) for each in (value if isinstance(value, list) else [value]) if each]


def parent_in(entry: Entry, key: Key, known: Collection[Key]) -> Key | None:
    """Return the parent that an entry has, written or implied."""
    if spelling(entry, "parent") in entry:
        return find_key(as_name(str(value_of(entry, "parent") or "")), key.system, known)
    prefixes = (Key(key.system, prefix) for prefix in dotted_prefixes(key.id))
    return next((prefix for prefix in prefixes if prefix in known), None)


def settle_parents(
    items: Sequence[Item], existing: Mapping[Key, Entry], remarks: Remarks
) -> dict[Key, Key | None]:
    """Return the parent that each requirement is to have."""
    imported = {item.key for item in items}
    known = imported | existing.keys()
    parents = {key: parent_in(entry, key, known) for key, entry in existing.items()}
    graph = _Graph()
    for key, parent in parents.items():
        if parent and key not in imported:
            graph.add(key, parent)
    nested = any(isinstance(item.parent, Key) for item in items)
    for item in items:
        key = item.key
        parent = item.parent if isinstance(item.parent, Key) else None
        if item.parent is Place.BY_ID:
            parent = parent_in({}, key, known)
        if key in existing and not isinstance(item.parent, Key):
            # A parent that the source does not know, or could not have named, is the user's own.
            parent = parent if nested and parents[key] in imported else parents[key]
        if parent and not graph.add(key, parent):
            _circular(item, "parent", parent, remarks)
            parent = None
        parents[key] = parent
    return parents


def settle_relations(
    items: Sequence[Item], existing: Mapping[Key, Entry], remarks: Remarks
) -> None:
    """Put each item's relations among its fields, spelt as the project has them if it does."""
    known = existing.keys() | {item.key for item in items}
    for relation in RELATIONS:
        graph, spelt = _Graph(), {}
        for key, entry in existing.items():
            for name in names_in(value_of(entry, relation)):
                if target := find_key(name, key.system, known):
                    graph.add(key, target)
                    spelt[key, target] = name
        for item in items:
            names: list[Plain] = []
            for target in dict.fromkeys(item.links.get(relation, ())):
                if graph.add(item.key, target):
                    names.append(spelt.get((item.key, target), reference(target, item.key.system)))
                else:
                    _circular(item, relation, target, remarks)
            if names:
                item.fields[relation] = names


def _circular(item: Item, relation: str, target: Key, remarks: Remarks) -> None:
    name = reference(target, item.key.system)
    item.keep(f"circular {relation}", name)
    message = f'the link closes a circle, so it is kept as the attribute "circular {relation}"'
    remarks.add(message, f"{item.key.id} -> {name}")
