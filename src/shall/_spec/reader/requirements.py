"""Drafts to requirements: their links looked up, and their evidence read."""

from __future__ import annotations

from collections.abc import Iterator

from shall._spec.blocks import Fields
from shall._spec.nodes import Scalar
from shall._spec.problems import Problem
from shall._spec.project import Key, Requirement
from shall._spec.reader.cycles import cut_cycles
from shall._spec.reader.drafts import Folder, Roster, missing
from shall._spec.reader.verification import Verification, read_verification

_Links = dict[Key, dict[Key, Scalar]]


def build_requirements(
    folder: Folder, problems: list[Problem]
) -> dict[str, dict[str, Requirement]]:
    """Return the requirements of each system, by id. Links that lead nowhere are left out."""
    drafts = {
        Key(system, text): fields
        for system, roster in folder.systems.items()
        for text, (_, fields) in roster.entries.items()
        if fields
    }
    links = {"parent": _parents(drafts, folder, problems)}
    for relation in ("derived_from", "refines"):
        links[relation] = _relations(relation, drafts, folder, problems)
    for relation, each in links.items():
        cut_cycles(each, relation, _id if relation == "parent" else str, problems)
    systems: dict[str, dict[str, Requirement]] = {}
    for key, fields in drafts.items():
        systems.setdefault(key.system, {})[key.id] = _requirement(key, fields, links, problems)
    return systems


def check_design_names(requirements: Roster, designs: Roster, problems: list[Problem]) -> None:
    """Report each design that a requirement names and that does not exist."""
    for _, fields in requirements.entries.values():
        for name in _design_names(fields) if fields else ():
            if designs.lacks(name.text):
                missing(name, f"there is no design {name.text}", designs.entries, problems)


def _design_names(fields: Fields) -> Iterator[Scalar]:
    yield from fields.get("applies_to", ())
    if verify := fields.get("verify"):
        yield from verify.get("passed", ())
        yield from verify.get("failed", ())


def _id(key: Key) -> str:
    return key.id


def _requirement(
    key: Key, fields: Fields, links: dict[str, _Links], problems: list[Problem]
) -> Requirement:
    if fields.get("applies_to") == ():
        remedy = "List the designs, or leave the key out for all of them."
        problems.append(fields.key("applies_to").problem("applies_to is empty", remedy))
    verification = _verification(fields, problems)
    get = fields.values.get
    return Requirement(
        system=key.system,
        id=key.id,
        location=fields.get("id").location,
        kind=get("kind", "requirement"),
        name=get("name"),
        text=get("text"),
        parent=next(iter(links["parent"].get(key, ())), None),
        derived_from=tuple(links["derived_from"].get(key, ())),
        refines=tuple(links["refines"].get(key, ())),
        satisfied_by=fields.texts("satisfied_by"),
        applies_to=fields.texts("applies_to") or None,
        rationale=get("rationale"),
        source=get("source"),
        tags=fields.texts("tags"),
        assumed=get("assumed", False),
        attributes=get("attributes", {}),
        check=None if "applies_to" in fields.broken else verification.check,
        record=verification.record,
        external=verification.external,
        verify=verification.written,
    )


def _verification(fields: Fields, problems: list[Problem]) -> Verification:
    verify, kind = fields.get("verify"), fields.get("kind", "requirement")
    if verify and kind != "requirement":
        remedy = "Remove verify, or remove kind to make it a requirement."
        problems.append(fields.key("verify").problem(f"a {kind} cannot be verified", remedy))
    elif verify:
        return read_verification(verify, problems)
    return Verification()


def _parents(drafts: dict[Key, Fields], folder: Folder, problems: list[Problem]) -> _Links:
    links: _Links = {}
    for key, fields in drafts.items():
        if name := fields.get("parent"):
            parent = _find(name, key.system, folder, problems)
            if parent and parent.system != key.system:
                remedy = "Use derived_from or refines to reach another system."
                problems.append(name.problem("a parent must be in the same system", remedy))
            elif parent:
                links[key] = {parent: name}
        elif "parent" not in fields.written:
            prefix = key.id.rpartition(".")[0]
            while prefix and (key.system, prefix) not in drafts:
                prefix = prefix.rpartition(".")[0]
            if prefix:
                links[key] = {Key(key.system, prefix): fields.get("id")}
    return links


def _relations(
    relation: str, drafts: dict[Key, Fields], folder: Folder, problems: list[Problem]
) -> _Links:
    links: _Links = {}
    for key, fields in drafts.items():
        for name in fields.get(relation, ()):
            if target := _find(name, key.system, folder, problems):
                links.setdefault(key, {})[target] = name
    return links


def _find(name: Scalar, system: str, folder: Folder, problems: list[Problem]) -> Key | None:
    """Look an id up in its own system, then as system/id, where both may hold a slash."""
    text = name.text
    keys = [Key(system, text)]
    keys += [Key(text[:at], text[at + 1 :]) for at, each in enumerate(text) if each == "/"]
    for key in keys:
        if key.id in folder.of(key.system).entries:
            return key
    if all(folder.of(key.system).complete for key in keys):
        known = (
            each if other == system else f"{other}/{each}"
            for other in sorted(folder.systems, key=lambda other: other != system)
            for each in folder.systems[other].entries
        )
        missing(name, f"there is no requirement {text}", known, problems)
    return None
