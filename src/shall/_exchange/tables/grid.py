"""Finds the table in a grid of cells: its header, below any title, and its rows."""

from __future__ import annotations

import itertools
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from shall._exchange import limits
from shall._exchange.source import Row, Source, refusal, some
from shall._exchange.vocabulary import find, recognise
from shall._spec.problems import InputError, Location, Problem, suggest

HEADER_WITHIN = 50  # lines that are not empty


class Line(NamedTuple):
    """A row of the grid that is not empty."""

    number: int
    cells: Sequence[str]


@dataclass(frozen=True)
class Header:
    """The line that names the columns, and those below it."""

    line: Line
    names: Sequence[str]
    columns: Mapping[str, str]  # the name that stands for each of our fields
    rows: Sequence[Line]

    def position(self, field: str) -> int | None:
        return self.names.index(self.columns[field]) if field in self.columns else None


def add_line(lines: list[Line], number: int, cells: list[str], name: str) -> None:
    """Add a row unless it is empty, within the limits on a table."""
    while cells and not cells[-1]:
        cells.pop()
    if len(cells) > limits.MOST_COLUMNS:
        message = f"the table has more than {limits.MOST_COLUMNS} columns"
        raise refusal(name, message, "Delete those that you do not need.", number)
    if cells:
        lines.append(Line(number, cells))
    if len(lines) > limits.MOST_ROWS:
        raise refusal(name, f"the table has more than {limits.MOST_ROWS:,} rows", limits.SPLIT)


def find_header(lines: Sequence[Line], chosen: Mapping[str, str]) -> Header | None:
    """Return the line that names the most fields, if it names enough to go on."""
    needed = {field for field, header in chosen.items() if header} | ({"id"} - set(chosen))
    usable = [
        header
        for header in _candidates(lines, chosen)
        if needed <= set(header.columns) and {"text", "name", "heading"} & set(header.columns)
    ]
    best = max(usable, key=lambda header: len(header.columns), default=None)
    return best and _with_second_line(best)


def no_header(lines: Sequence[Line], chosen: Mapping[str, str], name: str) -> InputError:
    """Say what the likeliest header lacks."""
    if not lines:
        return refusal(name, "the table is empty")
    header = max(
        _candidates(lines, chosen),
        key=lambda each: (len(each.columns), sum(map(bool, each.line.cells))),
    )
    names, number = list(header.names), header.line.number
    for wanted in chosen.values():
        if wanted and not find(wanted, names):
            return refusal(name, f"there is no column {wanted}", suggest(wanted, names), number)
    field = "text" if "id" in header.columns or "id" in chosen else "id"
    remedy = f'Say which it is, with --column "{field}=HEADER". The headers are: {some(names, 30)}.'
    if field == "id":
        remedy += "\nIf the table has no ids, --column id= makes some up."
    return refusal(name, f"no column is recognised as the requirements' {field}", remedy, number)


def read_table(header: Header, name: str, warnings: Sequence[Problem] = ()) -> Source:
    """Return the rows below the header."""
    titles = header.line.cells
    rows, overlong = [], []
    for number, cells in header.rows:
        if cells == titles:  # repeated for each printed page
            continue
        names = header.names
        if len(cells) > len(names):
            overlong.append(number)
            names = _names([*names, *[""] * (len(cells) - len(names))])
        filled = {title: cell for title, cell in zip(names, cells, strict=False) if cell}
        rows.append(Row(filled, header.columns, header.names, number))
    if overlong:
        problem = Problem(
            f"rows have more cells than the header: {some(map(str, overlong))}",
            Location(name, overlong[0]),
            "The extra cells are kept as attributes. Check that no text was cut at a separator.",
        )
        warnings = [*warnings, problem]
    return Source(name, rows, warnings=tuple(warnings))


def _candidates(lines: Sequence[Line], chosen: Mapping[str, str]) -> list[Header]:
    named = ((line, _names(line.cells)) for line in lines[:HEADER_WITHIN])
    return [
        Header(line, names, recognise(names, chosen), lines[index + 1 :])
        for index, (line, names) in enumerate(named)
    ]


def _with_second_line(header: Header) -> Header:
    """Take a line of units or of subheadings, such as min and max under Value, into the names."""
    below = header.rows[0].cells if header.rows else ()
    filled = {position for position, cell in enumerate(below) if cell}
    if not filled or filled & {header.position(field) for field in header.columns}:
        return header
    names, group = [], ""
    for title, subtitle in itertools.zip_longest(header.line.cells, below, fillvalue=""):
        group = title or group
        names.append(f"{group} {subtitle}" if subtitle else title)
    distinct = _names(names)
    if not set(header.columns.values()) <= set(distinct):
        return header
    return replace(header, names=distinct, rows=header.rows[1:])


def _names(cells: Sequence[str]) -> list[str]:
    """Return a distinct name for each column, on one line."""
    names: dict[str, None] = {}
    for position, cell in enumerate(cells, 1):
        name = " ".join(cell.split()) or f"column {position}"
        while name in names:
            name = f"{name} (column {position})"
        names[name] = None
    return list(names)
