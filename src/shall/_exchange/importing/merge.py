"""Merges a source into the project's requirement files, in memory."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from dataclasses import dataclass, field
from pathlib import Path

from shall._exchange.importing.entries import Update, put, update
from shall._exchange.importing.files import (
    FOLDER,
    Entry,
    RequirementFile,
    entries,
    new_file,
    read_files,
    spelling,
    value_of,
)
from shall._exchange.importing.ids import as_name
from shall._exchange.importing.items import Item, items_of
from shall._exchange.importing.links import parent_in, settle_parents, settle_relations
from shall._exchange.source import Remarks, Source, refusal
from shall._spec.problems import Problem
from shall._spec.project import Key, Plain


@dataclass
class Changes:
    """What an import does to one system, by id."""

    added: list[str] = field(default_factory=list)
    updated: dict[str, list[str]] = field(default_factory=dict)  # with what changed
    unchanged: int = 0
    gone: list[str] = field(default_factory=list)  # from the source; kept in the project
    kept: dict[str, list[str]] = field(default_factory=dict)  # values that are gone likewise
    retitled: bool = False


@dataclass(frozen=True)
class Merged:
    """The project as it will be once its changed files are saved."""

    files: Sequence[RequirementFile]
    systems: Mapping[str, Changes]
    parents: Mapping[Key, Key | None]
    warnings: tuple[Problem, ...]


def merge(source: Source, root: Path, system: str | None) -> Merged:
    if not source.rows:
        raise refusal(source.name, "the file holds no requirements")
    remarks = Remarks(source.name)
    files = read_files(root)
    existing, homes = _index(files)
    items = items_of(source, system, existing, remarks)
    parents = settle_parents(items, existing, remarks)
    settle_relations(items, existing, remarks)
    by_system = defaultdict(list)
    for item in items:
        by_system[item.key.system].append(item)
    systems = {}
    for name, own in by_system.items():
        title = next(filter(None, (item.row.get("system_title") for item in own)), None)
        if not _documents(files, name):
            files.append(new_file(root, name, title or source.title, files))
            _suggest_system(own, existing, remarks)
        documents = _documents(files, name)
        systems[name], fresh = _update_all(own, existing, parents, remarks)
        systems[name].retitled = _retitle(documents, title)
        _insert(own, fresh, existing, homes, documents[-1])
    return Merged(files, systems, parents, (*source.warnings, *remarks.problems()))


def _documents(files: Sequence[RequirementFile], system: str) -> list[Entry]:
    return [document for file in files for name, document in file.systems() if name == system]


def _index(files: Sequence[RequirementFile]) -> tuple[dict[Key, Entry], dict[Key, Entry]]:
    """Return every requirement of the project, and the document that holds it."""
    existing, homes = {}, {}
    for file in files:
        for system, document in file.systems():
            for entry in entries(document):
                if isinstance(entry, dict) and (id_ := value_of(entry, "id")):
                    key = Key(system, as_name(str(id_)))
                    existing[key], homes[key] = entry, document
    return existing, homes


def _update_all(
    items: Sequence[Item],
    existing: Mapping[Key, Entry],
    parents: Mapping[Key, Key | None],
    remarks: Remarks,
) -> tuple[Changes, dict[Key, Entry]]:
    """Update the entries of one system, and return the new ones, which are in no file yet."""
    changes, fresh = Changes(), {}
    for item in items:
        key = item.key
        entry = existing.get(key) or {"id": key.id}
        done = update(entry, item)
        if (parent := parents[key]) != parent_in(entry, key, parents):
            put(entry, "parent", parent and parent.id)
            done.changed.append("parent")
        _remark_on_verify(item, entry, done, remarks)
        if key not in existing:
            fresh[key] = entry
            changes.added.append(key.id)
        elif done.changed:
            changes.updated[key.id] = done.changed
        else:
            changes.unchanged += 1
        if done.kept:
            changes.kept[key.id] = done.kept
    system, imported = items[0].key.system, {item.key for item in items}
    changes.gone = [key.id for key in existing if key.system == system and key not in imported]
    return changes, fresh


def _remark_on_verify(item: Item, entry: Entry, done: Update, remarks: Remarks) -> None:
    verify = item.fields.get("verify")
    if done.changed and "verify" not in done.changed and value_of(entry, "verify"):
        remarks.add(
            "these requirements changed, and their verify blocks did not",
            str(item.key),
            "Check that each block still says what its requirement does.",
        )
    if done.own_verify:
        message = "the source has another verify block, and yours is kept"
        remarks.add(message, str(item.key), "To take the source's, delete yours and import again.")
    elif "verify" in done.changed and isinstance(verify, dict):
        if model := value_of(verify, "model"):
            remarks.add(
                "imported verify blocks name code that shall verify will run",
                str(model),
                "Read them first, unless you trust where the file comes from.",
            )
        if value_of(verify, "passed"):
            remarks.add("imported verify blocks record designs as passed", str(item.key))


def _insert(
    items: Sequence[Item],
    fresh: Mapping[Key, Entry],
    existing: Mapping[Key, Entry],
    homes: Mapping[Key, Entry],
    last: Entry,
) -> None:
    """Put each new entry after the one that it follows in the source, in the same file."""
    first = next((item.key for item in items if item.key in existing), None)
    leading: list[Plain] = []
    following: dict[int, list[Plain]] = {}  # by the identity of an existing entry
    run = leading
    for item in items:
        if item.key in fresh:
            run.append(fresh[item.key])
        else:
            run = following[id(existing[item.key])] = []
    if first is None:
        last[spelling(last, FOLDER)] = [*entries(last), *leading]
        return
    touched = {id(homes[item.key]): homes[item.key] for item in items if item.key in homes}
    for document in touched.values():
        merged: list[Plain] = []
        for entry in entries(document):
            merged += leading if entry is existing[first] else []
            merged += [entry, *following.get(id(entry), ())]
        document[spelling(document, FOLDER)] = merged


def _retitle(documents: Sequence[Entry], title: str | None) -> bool:
    document = next((each for each in documents if value_of(each, "title")), documents[0])
    if not title or str(value_of(document, "title") or "").strip() == title:
        return False
    document[spelling(document, "title")] = title
    name = spelling(document, FOLDER)
    if name in document:
        document[name] = document.pop(name)  # a new title goes above the list
    return True


def _suggest_system(items: Sequence[Item], existing: Collection[Key], remarks: Remarks) -> None:
    """Notice a newer version of a file that was imported under another name."""
    if any(item.row.get("system") for item in items):
        return
    for system in dict.fromkeys(key.system for key in existing):
        if sum(Key(system, item.key.id) in existing for item in items) > len(items) / 2:
            remarks.add(
                "this became a new system, though most of its ids are already in",
                system,
                "If it is a newer version, delete the new file and import with --system NAME.",
            )
