"""Lays data out as strict JSON and as CSV."""

from __future__ import annotations

import csv
import io
import json
import math
from collections.abc import Iterable, Mapping, Sequence

from shall._report.escaping import cell

_encode = json.JSONEncoder(allow_nan=False, check_circular=False).encode


def json_text(document: Mapping[str, object]) -> str:
    """Write a document with one record on each line, which suits diff and grep, and is fast."""
    members = (f"  {_encode(key)}: {_member(value)}" for key, value in document.items())
    return "{\n" + ",\n".join(members) + "\n}\n"


def csv_text(columns: Iterable[str], rows: Iterable[Sequence[object]]) -> str:
    """Write a table in which no text can run as a formula. None is an empty cell."""
    stream = io.StringIO()
    writer = csv.writer(stream)
    writer.writerow(map(_text, columns))
    writer.writerows([_text(each) if type(each) is str else each for each in row] for row in rows)
    return stream.getvalue()


def _text(text: str) -> str:
    return cell(text.replace("\0", r"\x00"))  # many readers stop at a NUL


def _member(value: object) -> str:
    if isinstance(value, list) and value and isinstance(value[0], dict):
        return "[\n    " + ",\n    ".join(map(_strict, value)) + "\n  ]"
    return _strict(value)


def _strict(value: object) -> str:
    try:
        return _encode(value)
    except ValueError:  # a margin between two huge numbers can overflow
        return _encode(_finite(value))


def _finite(value: object) -> object:
    if isinstance(value, dict):
        return {key: _finite(each) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return [_finite(each) for each in value]
    return None if isinstance(value, float) and not math.isfinite(value) else value
