"""Brings one requirement up to date with the source. Nothing is ever taken out of it."""

from __future__ import annotations

from dataclasses import dataclass, field

from shall._exchange.cells import RELATIONS
from shall._exchange.importing.fields import LISTS, TEXTS
from shall._exchange.importing.files import Entry, spelling, value_of
from shall._exchange.importing.items import Item
from shall._exchange.importing.links import names_in
from shall._spec.blocks import normal_key
from shall._spec.project import Plain
from shall._spec.rules import REQUIREMENT

_ORDER = {key: position for position, key in enumerate(REQUIREMENT.rules)}


@dataclass
class Update:
    """What became of one entry."""

    changed: list[str] = field(default_factory=list)  # keys, and names of attributes
    kept: list[str] = field(default_factory=list)  # what the source has a column for, and lacks
    own_verify: bool = False  # the source has another, which was not taken


def put(entry: Entry, key: str, value: Plain) -> None:
    """Set a key; a new one goes before the first that is usually written after it."""
    name = spelling(entry, key)
    later = []
    if name not in entry:
        names = list(entry)
        follows = (
            at for at, each in enumerate(names) if _ORDER.get(normal_key(each), 0) > _ORDER[key]
        )
        later = names[next(follows, len(names)) :]
    entry[name] = value
    for each in later:
        entry[each] = entry.pop(each)


def update(entry: Entry, item: Item) -> Update:
    """Change `entry`, which may hold no more than an id, to say what `item` says."""
    done = Update()
    changes: Entry = {}
    for key in TEXTS:
        old, new = str(value_of(entry, key) or "").strip(), item.fields.get(key)
        if new and new != old:
            changes[key] = new
        elif old and not new and key in item.row.columns:
            done.kept.append(key)
    for key in (*RELATIONS, *LISTS):
        changes |= _longer_list(entry, item, key, done)
    changes |= _kind(entry, item, done) | _assumed(entry, item) | _verify(entry, item, done)
    done.changed += changes
    for key, value in (changes | _attributes(entry, item, done)).items():
        put(entry, key, value)
    return done


def _longer_list(entry: Entry, item: Item, key: str, done: Update) -> Entry:
    written = value_of(entry, key)
    old, new = names_in(written), names_in(item.fields.get(key))
    stated = key in item.row.columns or (key in RELATIONS and item.row.identifier is not None)
    if stated:
        done.kept += [f"{key} {name}" for name in old if name not in new]
    added = [name for name in new if name not in old]
    return {key: [*(written if isinstance(written, list) else old), *added]} if added else {}


def _kind(entry: Entry, item: Item, done: Update) -> Entry:
    old = str(value_of(entry, "kind") or "requirement").strip().lower()
    new = item.fields.get("kind")
    if new is None and old == "heading" and item.fields.get("text") and not value_of(entry, "text"):
        new = "requirement"  # it was taken for a heading because it had no text
    if new in (None, old):
        return {}
    if value_of(entry, "verify"):
        done.kept.append(f"kind {old}, for its verify block")
        return {}
    return {"kind": new}


def _assumed(entry: Entry, item: Item) -> Entry:
    old = str(value_of(entry, "assumed")).lower() in ("true", "yes", "on")
    new = item.fields.get("assumed")
    return {"assumed": new} if new and (new == "true") != old else {}


def _verify(entry: Entry, item: Item, done: Update) -> Entry:
    old, new = value_of(entry, "verify"), item.fields.get("verify")
    if isinstance(old, dict) and isinstance(new, dict):
        done.own_verify = _normal(old) != _normal(new)
    return {"verify": new} if new and not old else {}


def _normal(block: Entry) -> Entry:
    return {normal_key(key): value for key, value in block.items()}


def _attributes(entry: Entry, item: Item, done: Update) -> Entry:
    written = value_of(entry, "attributes")
    old, new = written if isinstance(written, dict) else {}, item.attributes
    changed = [name for name in new if name not in old or old[name] != new[name]]
    done.changed += changed
    done.kept += [name for name in old if name not in new and name in item.row.headers]
    return {"attributes": old | new} if changed else {}
