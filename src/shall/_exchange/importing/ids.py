"""Gives every row a system, and an id that is unique in it and the same at the next import."""

from __future__ import annotations

import hashlib
import re
import unicodedata
from collections import Counter
from collections.abc import Sequence
from pathlib import PurePath

from shall._exchange.source import Remarks, Row, Source, refusal
from shall._spec.problems import suggest
from shall._spec.project import Key
from shall._spec.shapes import MAX_NAME_LENGTH

_CONTROL = re.compile("[\x00-\x1f\x7f-\x9f\u2028\u2029]+")
_DEVICE = re.compile(r"(con|prn|aux|nul|com\d|lpt\d)", re.IGNORECASE)  # no file's name on Windows
_LONGEST_STEM = 60
_DECIMAL = re.compile(r"(\d+[.,])(\d{1,6})")


def as_name(text: str) -> str:
    """Return `text` as a requirement file would read an id; empty if it is too long for one."""
    name = unicodedata.normalize("NFC", _CONTROL.sub(" ", text).strip())
    return name if len(name) <= MAX_NAME_LENGTH else ""


def safe_stem(name: str) -> str:
    """Return a name that any system takes for a file, and that leads to no other folder."""
    stem = re.sub(r"[^\w-]+", "_", unicodedata.normalize("NFC", name))[:_LONGEST_STEM].strip("_-")
    return f"{stem}_" if _DEVICE.fullmatch(stem) else stem or "imported"


def systems_of(source: Source, wanted: str | None) -> list[str]:
    """Return each row's system. `wanted` renames the only one, or must be one of several."""
    written = [as_name(row.get("system")) for row in source.rows]
    names = list(dict.fromkeys(filter(None, written)))
    if len(names) <= 1:
        return [wanted or next(iter(names), safe_stem(PurePath(source.name).stem))] * len(written)
    if wanted and wanted not in names:
        message = f"the file holds several systems, and none is called {wanted}"
        raise refusal(source.name, message, suggest(wanted, names))
    systems: list[str] = []
    for name in written:  # a row that someone inserted belongs with the one above
        systems.append(name or (systems[-1] if systems else names[0]))
    return systems


def keys_of(rows: Sequence[Row], systems: Sequence[str], remarks: Remarks) -> list[Key]:
    """Return a distinct key for each row."""
    written = [Key(system, written_id(row)) for system, row in zip(systems, rows, strict=True)]
    counts = Counter(written)
    given: dict[Key, None] = {}
    for row, key in zip(rows, written, strict=True):
        # ReqIF has a lasting identifier to fall back on. In a table, the first row keeps the id.
        shared = key in given or (row.identifier is not None and counts[key] > 1)
        if shared or not key.id:
            previous = next(reversed(given), key).id
            substitute = _substitute(row, key.id, previous, remarks)
            key, number = Key(key.system, substitute), 1
            while key in counts or key in given:
                number += 1
                key = Key(key.system, f"{substitute}-{number}")
        given[key] = None
    return list(given)


def written_id(row: Row) -> str:
    """Return the id in the row; empty if it has none, or if it is a title across the table."""
    text = row.get("id")
    is_title = row.identifier is None and len(row.cells) == 1 and len(text.split()) > 1
    return "" if is_title else as_name(text)


def _substitute(row: Row, written: str, previous: str, remarks: Remarks) -> str:
    if row.identifier is not None:
        if written:
            remarks.add("objects that share an id are named by their ReqIF identifier", written)
        return as_name(row.identifier)[:100] or "item"
    if restored := _with_lost_zero(written, previous):
        message = "a spreadsheet seems to have dropped the last zero of an id"
        remarks.add(message, f"{written} after {previous} is imported as {restored}")
        return restored
    # Not the row's number: after an insertion, that would tie a check to another text.
    content = "\n".join(row.get(key) for key in ("id", "heading", "name", "text"))
    made_up = f"{written[:100] or 'item'}-{hashlib.sha256(ascii(content).encode()).hexdigest()[:6]}"
    remarks.add(
        "rows repeat an id, and get another" if written else "rows have no id, and get one",
        f"row {row.line} is {made_up}",
        "Such an id changes with the text. Give these rows ids of their own in the source.",
    )
    return made_up


def _with_lost_zero(written: str, previous: str) -> str | None:
    """Return 1.10 for a second 1.1 that comes after 1.9."""
    this, before = _DECIMAL.fullmatch(written), _DECIMAL.match(previous)
    if not (this and before and this[1] == before[1]):
        return None
    following = str(int(before[2]) + 1)
    return this[1] + following if following != this[2] == following.rstrip("0") else None
