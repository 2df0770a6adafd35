"""The matrix as rows, and the choice of rows where it is too long to show whole."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from typing import NamedTuple

from shall._checks.evidence import Verdict
from shall._report import wording
from shall._spec.project import Requirement, System
from shall._trace.matrix import Result, Trace

_FAILS_GATE, _BROKEN, _LACKS_EVIDENCE, _UNREMARKABLE = range(4)


class Row(NamedTuple):
    """One requirement, against each design."""

    depth: int
    requirement: Requirement
    cells: tuple[Result | None, ...]  # None where a filter left the pair out


@dataclass(frozen=True)
class Matrix:
    """The part of one system that a run covers."""

    system: System
    designs: tuple[str | None, ...]
    rows: tuple[Row, ...]

    @property
    def title(self) -> str:
        name, title = self.system.name, self.system.title
        return f"{name}: {title}" if title else name

    def gated(self, design: str | None) -> bool:
        return design is not None and self.system.designs[design].gate

    def tallies(self) -> Iterator[tuple[str | None, str]]:
        """Count each design's verdicts, on the requirements' own evidence."""
        for index, design in enumerate(self.designs):
            cells = (row.cells[index] for row in self.rows)
            own = (each.own for each in cells if each and each.selected and each.own)
            yield design, wording.tally(each for each in own if each is not Verdict.NOT_APPLICABLE)

    def standing(self, design: str | None) -> tuple[Verdict, str]:
        """Judge a whole column. It satisfies everything only if the run reached all of it."""
        index = self.designs.index(design)
        results = [each for row in self.rows if (each := row.cells[index])]
        own = Counter(each.own for each in results)
        if violated := own[Verdict.VIOLATED]:
            waived = sum(each.waived and each.own is Verdict.VIOLATED for each in results)
            return Verdict.VIOLATED, f"violates {violated:,}" + _also(waived, "waived")
        if errors := own[Verdict.ERROR]:
            return Verdict.ERROR, wording.count(errors, "error")
        if left_out := len(self.system.requirements) - sum(each.selected for each in results):
            return Verdict.UNVERIFIED, f"no violation found; {left_out:,} not run"
        if missing := own[Verdict.UNVERIFIED]:
            opening = "no violation found; " if own[Verdict.SATISFIED] else ""
            return Verdict.UNVERIFIED, f"{opening}{missing:,} unverified"
        if own[Verdict.SATISFIED]:
            doubts = sum(bool(each.suspect) for each in results)
            return Verdict.SATISFIED, "satisfies everything" + _also(doubts, "suspect")
        return Verdict.NOT_APPLICABLE, "nothing applies"


def matrices(trace: Trace) -> list[Matrix]:
    """Return a matrix for each system that has results."""
    cells: dict[str, dict[str, dict[str | None, Result]]] = {}
    for (system, requirement, design), result in trace.results.items():
        cells.setdefault(system, {}).setdefault(requirement, {})[design] = result
    return [_matrix(trace.project.systems[name], found) for name, found in cells.items()]


def most_urgent(trace: Trace, found: Iterable[Matrix], most: int) -> list[tuple[Matrix, list[Row]]]:
    """Choose up to `most` rows that need attention. Rows and systems come worst first."""
    failing = {(each.system, each.requirement) for each in trace.gate.failures}
    found = list(found)
    ranked = [
        (_FAILS_GATE if row.requirement.key in failing else _urgency(row), index, row)
        for index, matrix in enumerate(found)
        for row in matrix.rows
    ]
    chosen: dict[int, list[Row]] = {}
    remarkable = (each for each in ranked if each[0] != _UNREMARKABLE)
    for _, index, row in sorted(remarkable, key=lambda x: (x[0], _least_margin(x[2])))[:most]:
        chosen.setdefault(index, []).append(row)
    order = dict.fromkeys([*chosen, *range(len(found))])
    return [(found[index], chosen.get(index, [])) for index in order]


def _matrix(system: System, cells: dict[str, dict[str | None, Result]]) -> Matrix:
    covered = {design for row in cells.values() for design in row}
    designs = tuple(design for design in system.columns if design in covered)
    rows = tuple(
        Row(depth, requirement, tuple(map(cells[requirement.id].get, designs)))
        for depth, requirement in system.walk()
        if requirement.id in cells
    )
    return Matrix(system, designs, rows)


def _also(amount: int, word: str) -> str:
    return f"; {amount:,} {word}" if amount else ""


def _least_margin(row: Row) -> float:
    analyses = (each.analysis for each in row.cells if each and each.analysis)
    return min((each.relative_margin or 0.0 for each in analyses), default=0.0)


def _urgency(row: Row) -> int:
    own = {each.own for each in row.cells if each}
    if Verdict.VIOLATED in own or Verdict.ERROR in own:
        return _BROKEN
    return (
        _LACKS_EVIDENCE if Verdict.UNVERIFIED in own and row.requirement.verify else _UNREMARKABLE
    )
