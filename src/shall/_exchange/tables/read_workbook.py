"""Reads an Excel workbook as its author sees it."""

from __future__ import annotations

import datetime
import io
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field
from typing import Any

import openpyxl

from shall._exchange import limits
from shall._exchange.cells import from_cell
from shall._exchange.source import Source, refusal, some
from shall._exchange.tables.grid import Header, Line, add_line, find_header, no_header, read_table
from shall._exchange.tables.write_workbook import is_verdict_sheet
from shall._spec.problems import InputError, Location, Problem, suggest

_XML = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s\0]*<")
_FIXED = re.compile(r"(0+)(?:\.(0+))?( ?%)?")  # number formats such as 000, 0.00 and 0%

_RETYPE = "Format the column as text and type those ids again."
# What may have happened to a cell: the warning, its remedy, and whether it matters only in an id.
_DOUBTS = {
    "decimal": ("Excel holds these ids as numbers, so 1.10 may have become 1.1", _RETYPE, True),
    "date": ("Excel holds these ids as dates, so 1.2 may have become 1 February", _RETYPE, True),
    "formula": (
        "these formulas have no saved result, and are imported as written",
        "Open the workbook in Excel and save it.",
        False,
    ),
    "error": ("these cells hold an Excel error, which is imported as text", "", False),
}


@dataclass
class _Sheet:
    title: str
    hidden: bool
    lines: list[Line] = field(default_factory=list)
    doubts: list[tuple[str, int, int, str]] = field(default_factory=list)  # row, column, address


def read_workbook(data: bytes, name: str, chosen: Mapping[str, str], sheet: str | None) -> Source:
    """Read one sheet: the one that is named, or else the longest table of requirements."""
    _check(data, name)
    try:
        with warnings.catch_warnings(action="ignore"):  # of features that openpyxl drops
            sheets = list(_Workbook(data, name).sheets(sheet))
    except InputError:
        raise
    except Exception as error:  # openpyxl meets a damaged part with whatever Python raises
        message = f"this is not a workbook that can be read ({str(error)[:200]})"
        raise refusal(name, message, "Open it in Excel and save it as .xlsx.") from error
    tables = [(each, header) for each in sheets if (header := find_header(each.lines, chosen))]
    if not tables:
        raise no_header(max((each.lines for each in sheets), key=len, default=[]), chosen, name)
    best, header = max(tables, key=lambda table: (not table[0].hidden, len(table[0].lines)))
    problems = list(_warnings(best, header, name))
    if others := [each.title for each, _ in tables if each is not best]:
        message = f"only the sheet {best.title} is imported, not {some(others)}"
        problems.append(Problem(message, Location(name), "Import another with --sheet NAME."))
    return read_table(best.lines, header, name, problems)


def _check(data: bytes, name: str) -> None:
    if not limits.is_archive(data):
        message = "this is not an .xlsx workbook, or it has a password"
        raise refusal(name, message, "Open it in Excel and save it as .xlsx, with no password.")
    # A workbook may give its parts any names, so their content says which are XML.
    parts = limits.unpack(data, name, lambda _: True)
    xml = {part: content for part, content in parts.items() if _XML.match(content)}
    limits.check_size(xml, name)
    for part, content in xml.items():
        if not part.endswith((".vml", ".svg")):  # drawings, never read, and often not well formed
            limits.check_xml(content, f"{name}/{part}")


class _Workbook:
    def __init__(self, data: bytes, name: str) -> None:
        self.name = name
        self.data = data
        self.cells = 0

    def sheets(self, wanted: str | None) -> Iterator[_Sheet]:
        written, computed = (self._open(data_only=each) for each in (False, True))
        titles = [each.title for each in written.worksheets]
        if wanted is not None and wanted not in titles:
            raise refusal(self.name, f"there is no sheet {wanted}", suggest(wanted, titles))
        for title in titles if wanted is None else [wanted]:
            sheet, has_formulas = self._read(written[title], None)
            if has_formulas:
                sheet, _ = self._read(written[title], computed[title])
            if wanted or not is_verdict_sheet(written, title):
                yield sheet

    def _open(self, *, data_only: bool) -> Any:
        stream = io.BytesIO(self.data)
        return openpyxl.load_workbook(stream, read_only=True, data_only=data_only, keep_links=False)

    def _read(self, written: Any, computed: Any) -> tuple[_Sheet, bool]:
        sheet = _Sheet(written.title, written.sheet_state != "visible")
        results = self._rows(computed) if computed is not None else None
        for number, row in enumerate(self._rows(written), 1):
            shown = next(results) if results else row
            cells = [""] * len(row)
            for column, cell in enumerate(row):
                if cell.value is not None:
                    cells[column], doubt = _text(_result(cell, shown[column]))
                    if doubt:
                        sheet.doubts.append((doubt, number, column, cell.coordinate))
            add_line(sheet.lines, number, cells, self.name)
        return sheet, any(doubt == "formula" for doubt, *_ in sheet.doubts)

    def _rows(self, worksheet: Any) -> Iterator[Any]:
        worksheet.reset_dimensions()  # what a file says of its own size is often wrong
        for number, row in enumerate(worksheet.iter_rows(), 1):
            self.cells += len(row) or 1
            if number > limits.MOST_LINES or self.cells > limits.MOST_CELLS:
                raise refusal(
                    self.name,
                    f"the sheets span more than {limits.MOST_CELLS:,} cells"
                    f" or {limits.MOST_LINES:,} rows",
                    "Copy the table alone into a new workbook.",
                )
            yield row


def _result(written: Any, computed: Any) -> Any:
    """Return the cell that holds a formula's saved result, which may be empty text."""
    return computed if computed.value is not None or computed.data_type == "str" else written


def _text(cell: Any) -> tuple[str, str | None]:
    """Return what a cell shows, and what may have happened to it."""
    value = cell.value
    match value:
        case None:
            return "", None
        case _ if cell.data_type == "f":
            return from_cell(str(getattr(value, "text", None) or value)), "formula"
        case str():
            return from_cell(value), "error" if cell.data_type == "e" else None
        case bool():
            return str(value), None
        case int() | float():
            return _number(value, cell.number_format), "decimal" if value % 1 else None
        case datetime.datetime() if value.time() == datetime.time():
            return value.date().isoformat(), "date"
    return str(value), "date"


def _number(value: float, layout: str) -> str:
    """Write a number with the zeros that its format shows, and with no digit rounded away."""
    fixed = _FIXED.fullmatch(layout or "")
    percent = bool(fixed and fixed[3])
    plain = f"{value * 100 if percent else value:.15g}" if abs(value) < 1e15 else str(value)
    if not fixed or "e" in plain or value < 0:
        return plain + " %" * percent
    whole, _, fraction = plain.partition(".")
    fraction = fraction.ljust(len(fixed[2] or ""), "0")
    return whole.zfill(len(fixed[1])) + f".{fraction}" * bool(fraction) + " %" * percent


def _warnings(sheet: _Sheet, header: Header, name: str) -> Iterator[Problem]:
    id_fields = {"id", "parent", "derived_from", "refines"} & set(header.columns)
    id_columns = {header.names.index(header.columns[each]) for each in id_fields}
    top = sheet.lines[header.index].number
    for kind, (message, remedy, only_ids) in _DOUBTS.items():
        found = [
            (row, address)
            for doubt, row, column, address in sheet.doubts
            if doubt == kind and row > top and (column in id_columns or not only_ids)
        ]
        if found:
            cells = some([address for _, address in found])
            yield Problem(f"{message}: {cells}", Location(name, found[0][0]), remedy)
