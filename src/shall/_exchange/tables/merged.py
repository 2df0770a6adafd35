"""Cells that are merged over several rows, which a workbook holds in the first row alone."""

from __future__ import annotations

import itertools
import re
from collections.abc import Iterator, Mapping, Sequence

from openpyxl.utils import column_index_from_string

from shall._exchange.tables.grid import Line

Merges = Mapping[tuple[int, int], int]
"""The last row of each merged cell, by its first row (from 1) and column (from 0)."""

_MERGE = re.compile(rb"""mergeCell\s+ref=["']([A-Z]{1,3})(\d{1,7}):[A-Z]+(\d{1,7})""")


def merges_in(sheet: bytes) -> Merges:
    """Read them from a sheet's XML: openpyxl skips them when it reads row by row."""
    return {
        (int(top), column_index_from_string(left.decode()) - 1): int(bottom)
        for left, top, bottom in _MERGE.findall(sheet)
    }


def unmerge(lines: Sequence[Line], merges: Merges, id_column: int | None) -> list[Line]:
    """Give a merged value to each of its rows. Rows that share a merged id become one."""
    groups: list[list[Line]] = []
    for line, inherited in _inheriting(lines, merges):
        if id_column in inherited:
            groups[-1].append(line)
        else:
            width = max(len(line.cells), max(inherited, default=0) + 1)
            cells = [*line.cells, *[""] * (width - len(line.cells))]
            filled = [inherited.get(column, cell) for column, cell in enumerate(cells)]
            groups.append([Line(line.number, filled)])
    return [_joined(group) for group in groups]


def _inheriting(lines: Sequence[Line], merges: Merges) -> Iterator[tuple[Line, dict[int, str]]]:
    """Yield each line with the texts that reach into it from above, by column."""
    above: dict[int, tuple[int, str]] = {}  # the last row, and the text
    for line in lines:
        yield line, {column: text for column, (last, text) in above.items() if last >= line.number}
        for column, text in enumerate(line.cells):
            if text and (last := merges.get((line.number, column))):
                above[column] = (last, text)


def _joined(group: Sequence[Line]) -> Line:
    columns = itertools.zip_longest(*(line.cells for line in group), fillvalue="")
    return Line(group[0].number, ["\n".join(cells).strip() for cells in columns])
