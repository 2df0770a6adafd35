"""Reads an Excel workbook as its author sees it."""

from __future__ import annotations

import io
import re
import warnings
from collections.abc import Iterator, Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from openpyxl.reader.excel import ExcelReader

from shall._exchange import limits
from shall._exchange.cells import RELATIONS
from shall._exchange.source import Source, refusal, some
from shall._exchange.tables.grid import Header, Line, add_line, find_header, no_header, read_table
from shall._exchange.tables.merged import Merges, merges_in, unmerge
from shall._exchange.tables.shown import Doubt, shown
from shall._exchange.tables.write_workbook import is_verdict_sheet
from shall._exchange.vocabulary import demands, names_requirements
from shall._spec.problems import InputError, Location, Problem, suggest

_XML = re.compile(rb"[\xef\xbb\xbf\xfe\xff\s\0]*<")

_RETYPE = "Format the column as text and type those ids again."
# What may have happened to a cell: the warning, its remedy, and whether it matters only in an id.
_DOUBTS: Mapping[Doubt, tuple[str, str, bool]] = {
    "decimal": ("Excel holds these ids as numbers, so 1.10 may have become 1.1", _RETYPE, True),
    "date": ("Excel holds these ids as dates, so 1.2 may have become 1 February", _RETYPE, True),
    "formula": (
        "these formulas have no saved result, and are imported as written",
        "Open the workbook in Excel and save it.",
        False,
    ),
    "error": ("these cells hold an Excel error, which is imported as text", "", False),
    "struck": ("these cells are struck out, and are imported all the same", "", False),
}


@dataclass
class _Sheet:
    title: str
    hidden: bool
    merges: Merges
    lines: list[Line] = field(default_factory=list)
    doubts: list[tuple[Doubt, int, int, str]] = field(default_factory=list)  # row, column, address


def read_workbook(data: bytes, name: str, chosen: Mapping[str, str], sheet: str | None) -> Source:
    """Read one sheet: the one that is named, or else the likeliest table of requirements."""
    parts = _checked_parts(data, name)
    try:
        with warnings.catch_warnings(action="ignore"):  # of features that openpyxl drops
            sheets = list(_Workbook(data, parts, name).sheets(sheet))
    except InputError:
        raise
    except Exception as error:  # openpyxl meets a damaged part with whatever Python raises
        message = f"this is not a workbook that can be read ({str(error)[:200]})"
        raise refusal(name, message, "Open it in Excel and save it as .xlsx.") from error
    tables = [(each, header) for each in sheets if (header := find_header(each.lines, chosen))]
    if not tables:
        raise no_header(max(sheets, key=_promise).lines if sheets else [], chosen, name)
    best, header = max(tables, key=lambda table: _promise(table[0]))
    problems = list(_warnings(best, header, name))
    if others := [each.title for each in sheets if each.lines and each is not best]:
        message = f"only the sheet {best.title} is imported, not {some(others)}"
        problems.append(Problem(message, Location(name), "Import another with --sheet NAME."))
    rows = unmerge(header.rows, best.merges, header.position("id"))
    return read_table(replace(header, rows=rows), name, problems)


def _promise(sheet: _Sheet) -> tuple[bool, int, bool, int]:
    """Rank a sheet as the one with the requirements: a list of changes may well be longer."""
    demanding = sum(any(map(demands, line.cells)) for line in sheet.lines)
    return not sheet.hidden, demanding, names_requirements(sheet.title), len(sheet.lines)


def _checked_parts(data: bytes, name: str) -> dict[str, bytes]:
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
    return xml


class _Workbook:
    def __init__(self, data: bytes, parts: Mapping[str, bytes], name: str) -> None:
        self.name = name
        self.data = data
        self.parts = parts
        self.cells = 0

    def sheets(self, wanted: str | None) -> Iterator[_Sheet]:
        reader = self._open(data_only=False)
        written, computed = reader.wb, self._open(data_only=True).wb
        paths = {sheet.name: link.target for sheet, link in reader.parser.find_sheets()}
        titles = [each.title for each in written.worksheets]
        if wanted is not None and wanted not in titles:
            raise refusal(self.name, f"there is no sheet {wanted}", suggest(wanted, titles))
        for title in titles if wanted is None else [wanted]:
            if wanted or not is_verdict_sheet(written, title):
                merges = merges_in(self.parts[paths[title]])
                sheet = self._read(written[title], None, merges)
                if any(doubt == "formula" for doubt, *_ in sheet.doubts):
                    sheet = self._read(written[title], computed[title], merges)
                yield sheet

    def _open(self, *, data_only: bool) -> Any:
        stream = io.BytesIO(self.data)
        reader = ExcelReader(
            stream, read_only=True, data_only=data_only, keep_links=False, rich_text=True
        )
        reader.read()
        return reader

    def _read(self, written: Any, computed: Any, merges: Merges) -> _Sheet:
        sheet = _Sheet(written.title, written.sheet_state != "visible", merges)
        results = self._rows(computed) if computed is not None else None
        for number, row in enumerate(self._rows(written), 1):
            saved = next(results) if results else row
            cells = [""] * len(row)
            for column, cell in enumerate(row):
                if cell.value is not None:
                    cells[column], doubt = shown(_result(cell, saved[column]))
                    if doubt:
                        sheet.doubts.append((doubt, number, column, cell.coordinate))
            add_line(sheet.lines, number, cells, self.name)
        return sheet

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


def _warnings(sheet: _Sheet, header: Header, name: str) -> Iterator[Problem]:
    id_columns = {header.position(each) for each in ("id", "parent", *RELATIONS)}
    for kind, (message, remedy, only_ids) in _DOUBTS.items():
        found = [
            (row, address)
            for doubt, row, column, address in sheet.doubts
            if doubt == kind and row > header.line.number and (column in id_columns or not only_ids)
        ]
        if found:
            cells = some([address for _, address in found])
            yield Problem(f"{message}: {cells}", Location(name, found[0][0]), remedy)
