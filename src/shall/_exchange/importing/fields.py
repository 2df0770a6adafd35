"""What one row says of its requirement, links aside."""

from __future__ import annotations

from collections.abc import Mapping

from shall._exchange.cells import split
from shall._exchange.importing.ids import as_name, written_id
from shall._exchange.source import Cell, Remarks, Row
from shall._exchange.vocabulary import TYPE, kind_of, reads_as_title, truth_of
from shall._spec.documents import plain_documents
from shall._spec.problems import InputError
from shall._spec.project import Plain

TEXTS = ("name", "text", "rationale", "source")
LISTS = ("satisfied_by", "applies_to", "tags")
_READ_ELSEWHERE = ("system", "system_title", "parent", "derived_from", "refines")


def fields_of(row: Row, id_: str, remarks: Remarks) -> dict[str, Plain]:
    """Return our keys for the row. Every cell that none of them takes is among the attributes."""
    fields: dict[str, Plain] = {key: row.get(key) for key in TEXTS if row.get(key)}
    for key in LISTS:
        names = [as_name(each) for each in split(row.get(key))]
        if names and all(names):
            fields[key] = list(dict.fromkeys(names))
    if (assumed := truth_of(row.get("assumed"))) is not None:
        fields["assumed"] = str(assumed).lower()
    for key in ("verify", "attributes"):
        if row.get(key) and (mapping := _mapping(row.get(key))):
            fields[key] = mapping
        elif row.get(key):
            remarks.add(f"the {key} is not a YAML mapping, and is kept as an attribute", id_)
    taken = {*fields, *_READ_ELSEWHERE}
    taken |= _name_from_elsewhere(row, fields)
    if written_id(row) == id_:
        taken.add("id")
    if kind_of(row.get("kind")):
        taken.add("kind")
    if kind := _kind(row, fields):
        fields["kind"] = kind
    shared = fields.pop("attributes", None)
    if attributes := _attributes(row, taken) | (shared if isinstance(shared, dict) else {}):
        fields["attributes"] = attributes
    return fields


def _mapping(cell: str) -> dict[str, Plain] | None:
    try:
        documents = plain_documents(f"{cell}\n", "")
    except InputError:
        return None
    return documents[0] if len(documents) == 1 and isinstance(documents[0], dict) else None


def _name_from_elsewhere(row: Row, fields: dict[str, Plain]) -> set[str]:
    """Fill in the name from a heading, or from a title in the column of ids; say which it was."""
    if "name" not in fields and row.get("heading"):
        fields["name"] = row.get("heading")
        return {"heading"}
    if len(row.cells) == 1 and row.get("id") and not written_id(row):
        fields["name" if reads_as_title(row.get("id")) else "text"] = row.get("id")
        return {"id"}
    return set()


def _kind(row: Row, fields: Mapping[str, Plain]) -> str | None:
    """Return the kind if the row shows it. In doubt it is a requirement, which needs evidence."""
    if "verify" in fields:
        return "requirement"
    if stated := kind_of(row.get("kind")):
        return stated
    by_type = kind_of(str(row.cells.get(TYPE, "")))
    if by_type in ("heading", "note"):
        return by_type
    if truth_of(row.get("normative")) is False:
        return "heading" if row.get("level").endswith(".0") or "text" not in fields else "note"
    if row.get("heading") and not (row.get("text") or row.get("name")):
        return "heading" if reads_as_title(row.get("heading")) else None
    alone = row.identifier is None and len(row.cells.keys() - {row.columns.get("level")}) == 1
    words = fields.get("name") or fields.get("text")
    return (
        "heading"
        if alone and "id" in row.columns and words and reads_as_title(str(words))
        else None
    )


def _attributes(row: Row, taken: set[str]) -> dict[str, Plain]:
    spent = {row.columns[key] for key in taken if key in row.columns}
    if kind_of(str(row.cells.get(TYPE, ""))):
        spent.add(TYPE)
    return as_plain({header: cell for header, cell in row.cells.items() if header not in spent})


def as_plain(cells: Mapping[str, Cell]) -> dict[str, Plain]:
    return {header: cell if isinstance(cell, str) else [*cell] for header, cell in cells.items()}
