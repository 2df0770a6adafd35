"""What `shall verify` prints: the matrix, what is wrong, and last of all the gate's decision."""

from __future__ import annotations

from collections.abc import Sequence
from pathlib import Path

from rich.console import Console

from shall._checks.evidence import Verdict
from shall._report import digest, grid, wording
from shall._report.rows import Matrix, Row, matrices, most_urgent
from shall._report.screen import Screen
from shall._trace.matrix import Trace

_WHOLE_MATRIX = 80  # lines, up to which every row is shown
_MOST_ROWS = 15
_MOST_SYSTEMS = 6
_MOST_DESIGNS = 8
_MOST_ENTRIES = {"bad": 20, "doubt": 15, "plain": 15}
_MOST_ENTRIES_AT_SCALE = {"bad": 8, "doubt": 3, "plain": 3}
_STYLES = {"bad": "bold red", "doubt": "bold yellow", "plain": "bold"}
_OUTLOOKS = {
    Verdict.SATISFIED: "bold green",
    Verdict.UNVERIFIED: "bold yellow",
    Verdict.VIOLATED: "bold red",
}


def print_trace(trace: Trace, console: Console, out: Path | None = None) -> None:
    """Print a run's outcome. `out` is the folder that its reports were written to."""
    screen, found = Screen(console), matrices(trace)
    whole = sum(len(matrix.rows) + 3 for matrix in found) <= _WHOLE_MATRIX
    with console:  # one write, so that another stream's lines cannot fall in between
        if whole:
            _whole_matrices(screen, found)
        else:
            _urgent_rows(screen, most_urgent(trace, found, _MOST_ROWS))
        for section in digest.sections(trace):
            most = (_MOST_ENTRIES if whole else _MOST_ENTRIES_AT_SCALE)[section.tone]
            style = f"{_STYLES[section.tone]} underline"
            screen.section(section.title, style, section.entries(most), section.size)
        _ending(screen, trace, out)


def _whole_matrices(screen: Screen, found: Sequence[Matrix]) -> None:
    for matrix in found:
        screen.say(matrix.title, "bold underline")
        grid.draw(screen, matrix, matrix.rows, as_tree=True)
        _survivors(screen, matrix)
        screen.line()
    grid.draw_key(screen, (row for matrix in found for row in matrix.rows))


def _survivors(screen: Screen, matrix: Matrix) -> None:
    """Name the designs with no failure: the question that the matrix was drawn to answer."""
    designs: dict[tuple[Verdict, str], list[str]] = {}
    for name in filter(None, matrix.designs):
        designs.setdefault(matrix.standing(name), []).append(name)
    for (verdict, words), names in designs.items():
        if verdict in (Verdict.SATISFIED, Verdict.UNVERIFIED):
            screen.say(f"=> {wording.listed(names)}: {words}", _OUTLOOKS[verdict], hang=3)


def _urgent_rows(screen: Screen, chosen: Sequence[tuple[Matrix, list[Row]]]) -> None:
    shown, rest = chosen[:_MOST_SYSTEMS], chosen[_MOST_SYSTEMS:]
    for matrix, rows in shown:
        size = wording.count(len(matrix.rows), "item")
        screen.say(f"{matrix.title} ({size})", "bold underline")
        tallies = sorted(matrix.tallies(), key=lambda each: not matrix.gated(each[0]))
        for design, tally in tallies[:_MOST_DESIGNS]:
            name = f"{design or 'no design'}{' (gated)' if matrix.gated(design) else ''}"
            screen.say(f"{name}: {tally or 'nothing to verify'}", indent=2, hang=2)
        if len(tallies) > _MOST_DESIGNS:
            screen.say(
                f"and {wording.count(len(tallies) - _MOST_DESIGNS, 'more design')}", indent=2
            )
        if rows:
            grid.draw(screen, matrix, rows, as_tree=False)
        screen.line()
    if rest:
        screen.say(f"Further systems: {wording.listed(matrix.system.name for matrix, _ in rest)}.")
    screen.say("The reports have the whole matrix; this is its most urgent part.", "dim")
    if rows := [row for _, rows in shown for row in rows]:
        grid.draw_key(screen, rows)


def _ending(screen: Screen, trace: Trace, out: Path | None) -> None:
    screen.line()
    if out is not None:
        screen.say(f"Reports: {out / 'traceability.html'}, with .md, .json, .csv and junit.xml")
    for notice in wording.notices(trace):
        screen.say(notice, "bold yellow reverse")
    screen.say(wording.decision(trace), _OUTLOOKS[wording.outlook(trace)])
