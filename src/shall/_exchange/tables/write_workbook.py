"""Writes a workbook: the requirements, a verdict matrix for each system, and every result."""

from __future__ import annotations

import datetime
import io
import math
import re
import zipfile
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import Any

from openpyxl import Workbook
from openpyxl.cell import Cell
from openpyxl.styles import Alignment, Border, Font, NamedStyle, PatternFill, Side
from openpyxl.utils import get_column_letter
from openpyxl.worksheet.properties import PageSetupProperties
from openpyxl.worksheet.worksheet import Worksheet
from openpyxl.writer.excel import ExcelWriter

from shall._checks.evidence import Verdict
from shall._exchange.cells import Sheet, to_cell
from shall._report import wording
from shall._spec.problems import InputError, Problem
from shall._spec.project import Pair, System
from shall._trace.matrix import Result, Trace

CREATOR = "shall"
MOST_CHARACTERS = 32_767  # in one of Excel's cells

_MATRIX, _RESULTS = "Verdicts", "Results"
_COLOURS = {  # fill, text
    "header": ("1F3A5F", "FFFFFF"),
    Verdict.VIOLATED: ("F8D0CC", "8A1C12"),
    Verdict.ERROR: ("E6D4F2", "54207A"),
    Verdict.UNVERIFIED: ("FCEFC7", "6B4E00"),
    Verdict.SATISFIED: ("D3EDD9", "14532D"),
    Verdict.NOT_APPLICABLE: ("F1F1F1", "595959"),
}
_NARROWEST, _WIDEST = 9, 60  # characters
_LINE_HEIGHT, _TALLEST = 15, 400  # points
_RESULT_HEADERS = (
    *("system", "requirement", "design", "verdict", "proved", "gated", "waived"),
    *("limit", "unit", "nominal", "worst", "margin", "message"),
)

_Value = str | float | None


def write_workbook(systems: Sequence[System], trace: Trace, changed: datetime.datetime) -> bytes:
    """Return the workbook. Its first sheet is the one that an import reads back."""
    book = Workbook()
    book.remove(book.worksheets[0])
    for style in _styles():
        book.add_named_style(style)
    _requirements(book.create_sheet("Requirements"), Sheet.of(systems))
    for system in systems:
        title = re.sub(r"[^\w .-]", "_", f"{_MATRIX} {system.name}")[:27]  # leaves room to number
        _matrix(book.create_sheet(title), system, trace)
    names = {system.name for system in systems}
    _results(book.create_sheet(_RESULTS), trace, names)
    return _packed(book, changed)


def is_verdict_sheet(book: Any, title: str) -> bool:
    """Say whether a sheet is one of ours that holds results, and so nothing to import."""
    return book.properties.creator == CREATOR and title.startswith((_MATRIX, _RESULTS))


def _styles() -> Iterator[NamedStyle]:
    rule = Side("thin", color="C8C8C8")  # a fill hides the grid
    for name in ("text", "plain", *_COLOURS):
        fill, ink = _COLOURS.get(name, (None, "000000"))
        yield NamedStyle(
            f"shall {name}",
            Font(name="Calibri", size=11, color=ink, bold=name == "header"),
            PatternFill("solid", fgColor=fill) if fill else PatternFill(),
            Border(left=rule, right=rule, top=rule, bottom=rule) if fill else Border(),
            Alignment(vertical="top", wrap_text=True),
            # The text format keeps an id such as 1.10 as it is when someone retypes it.
            number_format="@" if name == "text" else "General",
        )


def _requirements(sheet: Worksheet, table: Sheet) -> None:
    for key, cells in table.rows.items():
        for header, cell in cells.items():
            if len(cell) > MOST_CHARACTERS:
                message = (
                    f"the {header} of {key} is longer than Excel's {MOST_CHARACTERS:,} characters"
                )
                raise InputError(
                    Problem(message, remedy="Shorten it, or export to .csv or .reqif.")
                )
    _table(sheet, list(table.grid()), frozen=table.headers.index("id") + 1)
    for header in ("id", "parent"):  # as text, for the rows that someone adds
        letter = get_column_letter(table.headers.index(header) + 1)
        sheet.column_dimensions[letter].number_format = "@"


def _matrix(sheet: Worksheet, system: System, trace: Trace) -> None:
    heads = [
        f"{name} (gated)" if design.gate else name for name, design in system.designs.items()
    ] or ["no design"]
    remarks = [f"{system.name}: {system.title}" if system.title else system.name]
    remarks += [*wording.notices(trace), wording.decision(trace)]
    for row, remark in enumerate(remarks, 1):
        _put(sheet, row, 1, to_cell(remark), "Headline 2" if row == 1 else "Normal")
    top = len(remarks) + 2
    rows = [["id", "requirement", "limit", *heads]]
    verdicts: dict[tuple[int, int], str] = {}
    for _, each in system.walk():
        row_cells = [
            each.id,
            each.name or each.text or "",
            each.check.limit.text if each.check else "",
        ]
        for design in system.columns:
            result = trace.results.get(Pair(system.name, each.id, design))
            if result:
                verdicts[len(rows), len(row_cells)] = result.verdict
            row_cells.append(_summary(result) if result else "not run")
        rows.append(row_cells)
    _table(sheet, [list(map(to_cell, row)) for row in rows], top=top, frozen=2, styles=verdicts)
    for row, (depth, _) in enumerate(system.walk(), top + 1):
        sheet.cell(row, 2).alignment = Alignment(
            vertical="top", wrap_text=True, indent=min(depth, 8), horizontal="left"
        )


def _summary(result: Result) -> str:
    details = ["proved" * result.proved, "waived" * result.waived]
    analysis = result.analysis
    if analysis and analysis.verdict is result.verdict and (margin := wording.margin(analysis)):
        details.append(f"margin {margin}")
    return f"{wording.verdict(result.verdict)}\n{', '.join(filter(None, details))}".strip()


def _results(sheet: Worksheet, trace: Trace, systems: set[str]) -> None:
    rows: list[Sequence[_Value]] = [_RESULT_HEADERS]
    verdicts = {}
    for pair, result in trace.results.items():
        if pair.system not in systems:
            continue
        check, analysis = trace.project.requirement(pair.key).check, result.analysis
        flags = ["yes" if flag else "no" for flag in (result.proved, result.gated, result.waived)]
        figures = (
            [None] * 4
            if not analysis
            else [analysis.unit, analysis.nominal, analysis.worst, analysis.margin]
        )
        limit = check.limit.text if check else None
        row = [*pair, wording.verdict(result.verdict), *flags, limit, *figures, result.message]
        verdicts[len(rows), _RESULT_HEADERS.index("verdict")] = str(result.verdict)
        rows.append([to_cell(each) if isinstance(each, str) else each for each in row])
    _table(sheet, rows, frozen=3, styles=verdicts)


def _table(
    sheet: Worksheet,
    rows: Sequence[Sequence[_Value]],
    *,
    frozen: int,
    top: int = 1,
    styles: Mapping[tuple[int, int], str] | None = None,
) -> None:
    """Lay out a header and its rows. `styles` is by row and column, from 0."""
    for row, values in enumerate(rows):
        for column, value in enumerate(values):
            if value not in (None, ""):
                # Excel shows a long text as #### in a cell that is formatted as text.
                usual = "text" if isinstance(value, str) and len(value) < 256 else "plain"
                style = (styles or {}).get((row, column), usual) if row else "header"
                _put(sheet, top + row, column + 1, value, f"shall {style}")
        sheet.row_dimensions[top + row].height = _height(values)
    for column, values in enumerate(zip(*rows, strict=True), 1):
        sheet.column_dimensions[get_column_letter(column)].width = _width(values)
    sheet.freeze_panes = f"{get_column_letter(frozen + 1)}{top + 1}"
    sheet.auto_filter.ref = f"A{top}:{get_column_letter(len(rows[0]))}{top + len(rows) - 1}"
    sheet.print_title_rows = f"{top}:{top}"
    sheet.print_options.gridLines = True
    sheet.page_setup.orientation = "landscape"
    sheet.page_setup.fitToHeight = 0  # one page wide, and as long as it takes
    sheet.sheet_properties.pageSetUpPr = PageSetupProperties(fitToPage=True)


def _put(sheet: Worksheet, row: int, column: int, value: _Value, style: str) -> None:
    cell = sheet.cell(row, column, value)
    cell.style = style
    if isinstance(value, str) and isinstance(cell, Cell):
        cell.data_type = "s"  # openpyxl takes "=..." for a formula, and "#N/A" for an error
    elif isinstance(value, float) and 0 < abs(value) < math.inf:
        places = 4 - math.floor(math.log10(abs(value)))  # shows five digits, and holds them all
        cell.number_format = f"{0:.{max(places, 0)}f}" if -5 < places < 9 else "0.0000E+00"


def _height(values: Iterable[_Value]) -> int:
    """Estimate a row's height, which not every spreadsheet works out for itself."""
    texts = (each.split("\n") for each in values if isinstance(each, str))
    lines = (sum(len(line) // (_WIDEST - 4) + 1 for line in text) for text in texts)
    return min(max(lines, default=1) * _LINE_HEIGHT + 2, _TALLEST)


def _width(values: Iterable[_Value]) -> int:
    texts = (each if isinstance(each, str) else "0" * _NARROWEST for each in values if each)
    longest = max((len(line) for text in texts for line in text.split("\n")), default=0)
    return min(max(longest + 4, _NARROWEST), _WIDEST)


def _packed(book: Workbook, changed: datetime.datetime) -> bytes:
    """Save with no trace of the clock, so that the same project gives the same bytes."""
    book.properties.creator = CREATOR
    book.properties.created = book.properties.modified = changed.replace(tzinfo=None)
    draft, final = io.BytesIO(), io.BytesIO()
    ExcelWriter(book, zipfile.ZipFile(draft, "w")).save()
    with zipfile.ZipFile(draft) as source, zipfile.ZipFile(final, "w") as archive:
        for name in source.namelist():
            archive.writestr(zipfile.ZipInfo(name), source.read(name), zipfile.ZIP_DEFLATED)
    return final.getvalue()
