"""Draws a requirement × design matrix in the terminal, as fully as the width allows."""

from __future__ import annotations

import textwrap
from collections.abc import Iterable, Iterator, Sequence
from itertools import zip_longest
from typing import NamedTuple

from rich.cells import cell_len

from shall._report import wording
from shall._report.rows import Matrix, Row
from shall._report.screen import Screen, Span
from shall._trace.matrix import Result

# By standing: the mark, the mark in ASCII, the style, and what the key says.
_MARKS = {
    "proved": ("✓", "P", "green", "proved"),
    "swept": ("○", "S", "green", "satisfied, not proved"),
    "satisfied": ("○", "S", "green", "satisfied, not proved"),
    "tested": ("T", "T", "green", "satisfied by test"),
    "recorded": ("R", "R", "green", "satisfied on record"),
    "violated": ("✗", "X", "red", "violated"),
    "waived": ("W", "W", "yellow", "violated, waived"),
    "error": ("!", "!", "bold red", "error"),
    "unverified": ("?", "?", "yellow", "unverified"),
    "not applicable": ("-", "-", "dim", "not applicable"),
}
_SUSPECT = "*"
_LABEL_WIDTHS = (20, 44)  # what a requirement's id and name may take: at least, and at most
_DEEPEST = 6
_SHORT_HEADING, _LONG_HEADING = 8, 24

Column = list[Span]


class _Layout(NamedTuple):
    stacked: bool  # the limit and the worst values take a line of their own, below the margins
    units: bool  # each worst value repeats the unit of the limit
    heading: int  # the width beyond which a design's name is broken
    gap: int


_LAYOUTS = (  # from the widest to the narrowest
    _Layout(stacked=False, units=True, heading=_LONG_HEADING, gap=2),
    _Layout(stacked=True, units=True, heading=_LONG_HEADING, gap=2),
    _Layout(stacked=True, units=True, heading=_SHORT_HEADING, gap=2),
    _Layout(stacked=True, units=True, heading=_SHORT_HEADING, gap=1),
    _Layout(stacked=True, units=False, heading=_SHORT_HEADING, gap=2),
    _Layout(stacked=True, units=False, heading=_SHORT_HEADING, gap=1),
)


def draw(screen: Screen, matrix: Matrix, rows: Sequence[Row], *, as_tree: bool) -> None:
    """Print `rows`. Designs that do not fit side by side go on in a further block."""
    indents = [" " * min(row.depth, _DEEPEST) if as_tree else "" for row in rows]
    ids = max(cell_len(each + row.requirement.id) for each, row in zip(indents, rows, strict=True))
    for layout in _LAYOUTS:
        labels = [
            label
            for indent, row in zip(indents, rows, strict=True)
            for label in _labels(screen, row, indent, layout)
        ]
        wanted = min(_width([labels], 0), max(_LABEL_WIDTHS[1], ids))
        columns = list(_columns(screen, matrix, rows, layout))
        if wanted + _width(columns, layout.gap) <= screen.width:
            break
    least = min(wanted, max(_LABEL_WIDTHS[0], ids), screen.width // 2)
    for index, block in enumerate(_blocks(columns, layout.gap, screen.width - least)):
        if index:
            screen.line()
        label_width = max(least, min(wanted, screen.width - _width(block, layout.gap)))
        widths = [label_width, *(_width([column], 0) for column in block)]
        # Columns stand on their last row, so that headings of several lines grow upwards.
        lines = zip_longest(*map(reversed, [labels, *block]), fillvalue=("", ""))
        screen.table(reversed(list(lines)), widths, layout.gap)


def draw_key(screen: Screen, rows: Iterable[Row]) -> None:
    """Explain the marks that `rows` use."""
    cells = [each for row in rows for each in row.cells if each]
    used = {wording.standing(each) for each in cells}
    entries = [f"{_mark(screen, word)} {_MARKS[word][3]}" for word in _MARKS if word in used]
    if any(each.suspect for each in cells):
        entries.append(f"{_SUSPECT} suspect")
    if any(map(wording.has_figures, cells)):
        entries.append("figures: the worst value within tolerance, and its margin")
    line = ""
    for entry in dict.fromkeys(map(screen.legible, entries)):
        if line and cell_len(line + entry) > screen.width:
            screen.line((line, "dim"))
            line = ""
        line += f"{entry}   "
    screen.line((line, "dim"))


def _labels(screen: Screen, row: Row, indent: str, layout: _Layout) -> Iterator[Span]:
    requirement = row.requirement
    text = screen.legible(f"{requirement.id} {requirement.name or (requirement.text or '')[:80]}")
    yield indent + text, "bold" if requirement.kind == "heading" else ""
    if layout.stacked and requirement.check:
        yield f"{indent}  {screen.legible(requirement.check.limit.text)}", "dim"


def _columns(
    screen: Screen, matrix: Matrix, rows: Sequence[Row], layout: _Layout
) -> Iterator[Column]:
    checks = [row.requirement.check for row in rows]
    if any(checks) and not layout.stacked:
        yield [(screen.legible(check.limit.text) if check else "", "dim") for check in checks]
    for index, design in enumerate(matrix.designs):
        cells = [line for row in rows for line in _cell(screen, row, row.cells[index], layout)]
        width = max(layout.heading, _width([cells], 0))
        lines = _heading(screen.legible(design or "(no design)"), width)
        gated: Span = ("(gated)" if matrix.gated(design) else "", "dim")
        marked = any(map(matrix.gated, matrix.designs))
        yield [*((line, "bold") for line in lines), *([gated] if marked else []), *cells]


def _heading(name: str, width: int) -> list[str]:
    """Break a design's name where it has a break of its own, and elsewhere only if it must."""
    lines = [""]
    for part in name.replace("-", "-\n").replace("_", "_\n").replace(" ", " \n").split("\n"):
        if cell_len((lines[-1] + part).rstrip()) <= width or not lines[-1]:
            lines[-1] += part
        else:
            lines.append(part)
    return [piece for line in lines for piece in textwrap.wrap(line, _LONG_HEADING)]


def _cell(screen: Screen, row: Row, result: Result | None, layout: _Layout) -> Iterator[Span]:
    mark = style = worst = margin = ""
    check = row.requirement.check
    if result is not None:
        standing = wording.standing(result)
        mark = _mark(screen, standing) + (_SUSPECT if result.suspect else "")
        style = _MARKS[standing][2]
        if check and result.analysis and wording.has_figures(result):
            worst = wording.worst(result.analysis, check.limit)
            margin = wording.margin(result.analysis).replace(" %", "%")
    if layout.stacked and check:
        yield screen.legible(f"{mark} {margin}"), style
        yield f"  {screen.legible(worst if layout.units else worst.partition(' ')[0])}", "dim"
    else:
        yield screen.legible(f"{mark} {worst} ({margin})" if worst else mark), style


def _mark(screen: Screen, standing: str) -> str:
    return _MARKS[standing][0 if screen.can_show("✓○✗") else 1]


def _width(columns: Iterable[Column], gap: int) -> int:
    return sum(gap + max(cell_len(text) for text, _ in column) for column in columns)


def _blocks(columns: Iterable[Column], gap: int, room: int) -> list[list[Column]]:
    blocks: list[list[Column]] = [[]]
    for column in columns:
        if blocks[-1] and _width([*blocks[-1], column], gap) > room:
            blocks.append([])
        blocks[-1].append(column)
    return blocks
