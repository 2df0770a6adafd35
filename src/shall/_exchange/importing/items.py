"""Turns rows into items: each with its key, its fields, and its links looked up."""

from __future__ import annotations

import enum
from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass, field

from shall._exchange.cells import RELATIONS, reference, split
from shall._exchange.importing.fields import as_plain, fields_of
from shall._exchange.importing.ids import as_name, keys_of, systems_of, written_id
from shall._exchange.importing.outline import containers
from shall._exchange.source import Remarks, Row, Source
from shall._exchange.vocabulary import means_nothing, relation_of
from shall._spec.project import Key, Plain


class Place(enum.Enum):
    """Where an item stands, if the source names no parent for it."""

    TOP = enum.auto()  # whatever its id suggests
    BY_ID = enum.auto()  # under its nearest dotted prefix, if there is one


@dataclass
class Item:
    """One requirement as the source has it."""

    key: Key
    row: Row
    fields: dict[str, Plain]
    parent: Key | Place = Place.BY_ID
    links: dict[str, list[Key]] = field(default_factory=dict)

    @property
    def attributes(self) -> dict[str, Plain]:
        attributes = self.fields.setdefault("attributes", {})
        assert isinstance(attributes, dict)
        return attributes

    def keep(self, name: str, value: str) -> None:
        """Keep a link that cannot be made as an attribute."""
        kept = self.attributes.get(name) or []
        kept = kept if isinstance(kept, list) else [kept]
        self.attributes[name] = kept if value in kept else [*kept, value]


def find_key(text: str, system: str, known: Collection[Key]) -> Key | None:
    """Look an id up as a requirement file does: in its own system, then as system/id."""
    keys = [Key(system, text)]
    keys += [Key(text[:at], text[at + 1 :]) for at, each in enumerate(text) if each == "/"]
    return next((key for key in keys if key in known), None)


def items_of(
    source: Source, system: str | None, existing: Collection[Key], remarks: Remarks
) -> list[Item]:
    """Return the source's items. Links may lead to one another, or to `existing` requirements."""
    systems = systems_of(source, system)
    keys = keys_of(source.rows, systems, remarks)
    items = [
        Item(key, row, fields_of(row, key.id, remarks))
        for key, row in zip(keys, source.rows, strict=True)
        if system in (None, key.system)
    ]
    by_identifier = {row.identifier: key for key, row in zip(keys, source.rows, strict=True)}
    linker = _Linker({*existing, *(each.key for each in items)}, by_identifier, remarks)
    for item, outlined in zip(items, _outlined(items, remarks), strict=True):
        item.parent = linker.parent(item) or outlined or item.parent
        linker.relate(item)
    return items


@dataclass
class _Linker:
    known: set[Key]
    by_identifier: dict[str | None, Key]
    remarks: Remarks
    latest: dict[Key, Key] = field(default_factory=dict)  # by the id as written, which may repeat

    def parent(self, item: Item) -> Key | Place | None:
        """Return what the hierarchy, or else the row, says. Call it on the items in order."""
        row, system = item.row, item.key.system
        text = row.get("parent")
        named = Key(system, as_name(text))
        parent = self.latest.get(named) or find_key(named.id, system, self.known)
        parent = parent or self.latest.get(Key(system, named.id.removesuffix(".0")))  # as a float
        self.latest[Key(system, written_id(row))] = item.key
        if row.container is not None:
            container = self.by_identifier[row.container]
            if text and parent != container:
                item.keep(row.columns["parent"], text)
            parent, text = container, str(container)
        if not text:
            return Place.TOP if row.placed else None
        if parent in self.known and parent.system == system:
            return parent
        if means_nothing(text):
            return Place.TOP
        self._unresolved(item, "parent", text)
        return None

    def relate(self, item: Item) -> None:
        system = item.key.system
        for relation in RELATIONS:
            cell = item.row.get(relation)
            whole = self._find(cell, system)  # an id may hold a comma
            for text in [cell] if whole else split(cell):
                self._link(item, relation, self._find(text, system), text)
        for link in item.row.links:
            target = self.by_identifier.get(link.target)
            text = reference(target, system) if target else link.target
            if link.cells:
                item.attributes[f"{link.type} {text}"] = as_plain(link.cells)
            if known := relation_of(link.type):
                self._link(item, known, target, text)
            else:
                item.keep(link.type, text)
                message = "relations of a type that shall lacks are kept as attributes"
                self.remarks.add(message, link.type)

    def _find(self, text: str, system: str) -> Key | None:
        name = as_name(text)
        unstamped = name.rpartition(":")[0]  # Doorstop adds a fingerprint of the target
        return find_key(name, system, self.known) or find_key(unstamped, system, self.known)

    def _link(self, item: Item, relation: str, target: Key | None, text: str) -> None:
        if target in self.known:
            item.links.setdefault(relation, []).append(target)
        elif not means_nothing(text):
            self._unresolved(item, relation, text)

    def _unresolved(self, item: Item, relation: str, text: str) -> None:
        item.keep(f"unresolved {relation}", text)
        self.remarks.add(
            f'the target is missing, so the link is kept as the attribute "unresolved {relation}"',
            f"{item.key.id} -> {text}",
        )


def _outlined(items: Sequence[Item], remarks: Remarks) -> Iterator[Key | None]:
    """Yield each item's parent according to the column of levels."""
    levels = [item.row.get("level") for item in items]
    headings = [item.fields.get("kind") == "heading" for item in items]
    for item, position in zip(items, containers(levels, headings), strict=True):
        if position is None or items[position].key.system != item.key.system:
            yield None
            continue
        # A level may also be a grade, and a false parent would take the verdict of its children.
        if not (headings[position] or item.row.get("parent")):
            remarks.add(
                f"by the column {item.row.columns['level']}, these requirements contain others",
                items[position].key.id,
                "If the column is no outline, undo this import and repeat it with --column level=",
            )
        yield items[position].key
