"""What a cell of a workbook shows, and what may have happened to it."""

from __future__ import annotations

import datetime
import re
from typing import Any, Literal

from openpyxl.cell.rich_text import CellRichText, TextBlock

from shall._exchange.cells import from_cell

Doubt = Literal["decimal", "date", "formula", "error", "struck"]

_WORDS = r'(?:"[^"]*"|\\.|[ -])*'
# Number formats such as 0.00, 0%, "REQ-"000 and 0.0" mm".
_LAYOUT = re.compile(
    rf"(?P<before>{_WORDS})(?:General|(?:#,#+)?(?P<whole>0+)(?:\.(?P<fraction>0*)#*)?)"
    rf"(?P<after>{_WORDS})(?P<percent>%?)"
)
_SCRIPTS = {"superscript": "^", "subscript": "_"}


def shown(cell: Any) -> tuple[str, Doubt | None]:
    """Return the text of a cell, and the doubt about it if there is one."""
    text, doubt = _content(cell)
    return text, "struck" if text and doubt != "formula" and cell.font.strike else doubt


def _content(cell: Any) -> tuple[str, Doubt | None]:
    value = cell.value
    match value:
        case None:
            return "", None
        case _ if cell.data_type == "f":
            return from_cell(str(getattr(value, "text", None) or value)), "formula"
        case str():
            return from_cell(value), "error" if cell.data_type == "e" else None
        case CellRichText():
            return from_cell("".join(map(_run, value))), None
        case bool():
            return str(value), None
        case int() | float():
            return _number(value, cell.number_format), "decimal" if value % 1 else None
        case datetime.datetime() if value.time() == datetime.time():
            return value.date().isoformat(), "date"
    return str(value), "date"


def _run(run: str | TextBlock) -> str:
    """Mark the formats that change a meaning, as in ReqIF: 10³ is not 103."""
    text = str(run)
    if isinstance(run, str) or not text.strip():
        return text
    text = _SCRIPTS.get(run.font.vertAlign or "", "") + text
    return f"~~{text}~~" if run.font.strike else text


def _number(value: float, layout: str) -> str:
    """Write a number with the zeros and words that its format shows, and no digit rounded away."""
    found = _LAYOUT.fullmatch(layout or "")
    parts = found.groupdict("") if found else dict.fromkeys(_LAYOUT.groupindex, "")
    value *= 100 if parts["percent"] else 1
    text = f"{value:.15g}" if abs(value) < 1e15 else str(value)
    if "e" not in text and value >= 0:
        whole, _, fraction = text.partition(".")
        fraction = fraction.ljust(len(parts["fraction"]), "0")
        text = whole.zfill(len(parts["whole"])) + (f".{fraction}" if fraction else "")
    before, after = (re.sub(r'"|\\(.)', r"\1", parts[side]) for side in ("before", "after"))
    text = f"{before}{text}{after}".strip()
    return f"{text} %" if parts["percent"] else text
