"""Requirements as cells of text, the same in CSV, Excel and ReqIF, and the way back."""

from __future__ import annotations

import contextlib
import json
import re
from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from shall._exchange.vocabulary import NO_PARENT, is_spare
from shall._exchange.yaml_text import Writer
from shall._spec.project import Key, Plain, Requirement, System

RELATIONS = ("derived_from", "refines")
COLUMNS = (
    *("system", "id", "kind", "name", "text", "parent", *RELATIONS, "satisfied_by", "applies_to"),
    *("rationale", "source", "tags", "assumed", "verify", "attributes", "system_title"),
)
_MOST_OWN_COLUMNS = 100

# Excel's way to write what XML cannot hold is _x001B_. A text that looks like that is escaped too.
_UNSAFE = re.compile(
    "\r\n|[\x00-\x08\x0b-\x1f\x7f-\x9f\ud800-\udfff\ufffe\uffff]|_(?=x[0-9A-Fa-f]{4})"
)
_LINE_END_OR_ESCAPE = re.compile("_x000D_\n|\r\n?|_x(?![Dd][89A-Fa-f])([0-9A-Fa-f]{4})_")


def to_cell(text: str) -> str:
    """Return `text` in characters that every format holds."""
    return _UNSAFE.sub(lambda found: "".join(f"_x{ord(each):04X}_" for each in found[0]), text)


def from_cell(cell: str) -> str:
    """Undo `to_cell`, and drop what tools add: spaces around the text, and their line ends."""
    text = _LINE_END_OR_ESCAPE.sub(lambda found: chr(int(found[1], 16)) if found[1] else "\n", cell)
    return text.strip()


def join(names: Sequence[str]) -> str:
    """Write a list for `split`: with commas, or as JSON if a name holds a separator."""
    text = ", ".join(names)
    return text if split(text) == list(names) else json.dumps(list(names), ensure_ascii=False)


def split(cell: str) -> list[str]:
    if cell.startswith('["'):
        with contextlib.suppress(ValueError, RecursionError):
            return [str(each) for each in json.loads(cell)]
    return [name for each in re.split("[,;\n]", cell) if (name := each.strip())]


def reference(target: Key, system: str) -> str:
    """Name a requirement as the files of `system` do."""
    return target.id if target.system == system else str(target)


@dataclass(frozen=True)
class Sheet:
    """Every requirement of some systems, each parent just before what it contains."""

    headers: Sequence[str]
    rows: Mapping[Key, Mapping[str, str]]  # by header; empty cells are left out

    @classmethod
    def of(cls, systems: Sequence[System]) -> Sheet:
        own = _own_columns(systems)
        rows = {}
        for system in systems:
            for position, (_, each) in enumerate(system.walk()):
                cells = _cells(each, own) | {"system_title": None if position else system.title}
                if not each.parent and _has_prefix(each.id, system):
                    cells["parent"] = NO_PARENT
                rows[each.key] = {header: to_cell(cell) for header, cell in cells.items() if cell}
        return cls([*COLUMNS, *own], rows)

    def grid(self) -> Iterator[Sequence[str]]:
        yield self.headers
        for cells in self.rows.values():
            yield [cells.get(header, "") for header in self.headers]


def dotted_prefixes(id_: str) -> Iterator[str]:
    """Yield 1.2, then 1, for 1.2.3."""
    while id_ := id_.rpartition(".")[0]:
        yield id_


def _has_prefix(id_: str, system: System) -> bool:
    return any(prefix in system.requirements for prefix in dotted_prefixes(id_))


def _own_columns(systems: Sequence[System]) -> list[str]:
    """List the attributes that get a column. The others share one, as YAML."""
    names = dict.fromkeys(
        name
        for system in systems
        for each in system.requirements.values()
        for name, value in each.attributes.items()
        if _is_simple(value)
    )
    # Other tools tell names apart by their ASCII letters and digits alone.
    distinct: dict[str, str] = {}
    for name in names:
        if name[:1].isalpha() and name == to_cell(" ".join(name.split())) and is_spare(name):
            distinct.setdefault(re.sub("[^a-z0-9]", "_", name.lower()), name)
    return list(distinct.values())[:_MOST_OWN_COLUMNS]


def _is_simple(value: Plain) -> bool:
    return isinstance(value, str) and value == value.strip() != ""


def _cells(requirement: Requirement, own: Sequence[str]) -> dict[str, str | None]:
    system, attributes = requirement.system, requirement.attributes
    simple = {name: str(attributes[name]) for name in own if _is_simple(attributes.get(name))}
    shared = {name: value for name, value in attributes.items() if name not in simple}
    return {
        "system": system,
        "id": requirement.id,
        "kind": requirement.kind,
        "name": requirement.name,
        "text": requirement.text,
        "parent": requirement.parent and requirement.parent.id,
        "derived_from": join([reference(each, system) for each in requirement.derived_from]),
        "refines": join([reference(each, system) for each in requirement.refines]),
        "satisfied_by": join(requirement.satisfied_by),
        "applies_to": join(requirement.applies_to or ()),
        "rationale": requirement.rationale,
        "source": requirement.source,
        "tags": join(requirement.tags),
        "assumed": "true" if requirement.assumed else None,
        "verify": Writer().mapping(dict(requirement.verify or {}), 0),
        "attributes": Writer().mapping(shared, 0),
        **simple,
    }
