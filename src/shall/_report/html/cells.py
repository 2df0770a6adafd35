"""The matrix as the page shows it: a grid for each system, of rows, of cells."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass
from typing import NamedTuple

from shall._checks.evidence import Verdict
from shall._report import wording
from shall._report.html import anchors
from shall._report.rows import Matrix, matrices
from shall._spec.project import Requirement, System
from shall._trace.matrix import Result, Trace

MARKS = {
    Verdict.VIOLATED: "✗",
    Verdict.ERROR: "!",
    Verdict.UNVERIFIED: "?",
    Verdict.SATISFIED: "✓",
    Verdict.NOT_APPLICABLE: "–",
}

_EVIDENCE = {  # for each kind but analysis: the trait that filters by it, and its word in a cell
    "test": ("tested", "tested"),
    "external_test": ("external", "external test"),
    "inspection": ("recorded", "inspection"),
    "demonstration": ("recorded", "demonstration"),
    "recorded_test": ("recorded", "recorded test"),
}


class Cell(NamedTuple):
    """One pair, in the few words that fit in the matrix."""

    requirement: Requirement
    result: Result
    anchor: str
    mark: str
    word: str  # "proved", "swept", "violated"...
    value: str  # the worst that was reached
    margin: str
    notes: str  # what else a reader must know of it
    look: str  # its CSS classes
    traits: str  # what is so of its own evidence, apart by spaces: the filters go by these

    @property
    def fails(self) -> bool:
        """Whether its own evidence is against it, waived or not."""
        return self.result.own in (Verdict.VIOLATED, Verdict.ERROR)


class Row(NamedTuple):
    """One requirement. A cell is None where the run left the pair out."""

    requirement: Requirement
    anchor: str
    depth: int
    cells: tuple[Cell | None, ...]

    @property
    def keywords(self) -> str:
        """What a search finds it by, besides what the row shows."""
        each = self.requirement
        return " ".join(
            (*each.tags, *each.satisfied_by, *([each.check.model] if each.check else ()))
        )


@dataclass(frozen=True)
class Grid:
    """The rows and columns of one system that the run reached."""

    matrix: Matrix
    rows: tuple[Row, ...]

    @property
    def system(self) -> System:
        return self.matrix.system

    @property
    def designs(self) -> tuple[str | None, ...]:
        return self.matrix.designs

    @property
    def parameters(self) -> list[str]:
        """The names of the parameters of any of its designs."""
        designs = (self.system.designs[name] for name in self.designs if name is not None)
        return list(dict.fromkeys(name for design in designs for name in design.parameters))

    def cells(self) -> Iterator[Cell]:
        return (cell for row in self.rows for cell in row.cells if cell)


def grids(trace: Trace) -> list[Grid]:
    """Lay the results out, leaving out the systems, designs and requirements that have none."""
    return [Grid(matrix, tuple(_rows(matrix))) for matrix in matrices(trace)]


def _rows(matrix: Matrix) -> Iterator[Row]:
    for row in matrix.rows:
        cells = tuple(_cell(row.requirement, each) if each else None for each in row.cells)
        yield Row(row.requirement, anchors.requirement(row.requirement.key), row.depth, cells)


def _cell(requirement: Requirement, result: Result) -> Cell:
    word, analysis = wording.standing(result), result.analysis
    kinds = wording.evidence_kinds(requirement, result)
    evidence = [_EVIDENCE[kind] for kind in kinds if kind in _EVIDENCE]
    traits = dict.fromkeys([*_traits(result), *(trait for trait, _ in evidence)])
    if word == "tested" and "tested" not in traits:
        word = "external test"
    notes = [note for _, note in evidence if note != word]
    if "thin" in traits:
        notes.append("thin")
    look = [result.verdict.value]
    if word in ("proved", "swept", "waived"):
        look.append(word)
    if result.verdict is not result.own:
        look.append("rolled")
    value = margin = ""
    if analysis and requirement.check and wording.has_figures(result):
        value, margin = wording.worst(analysis, requirement.check.limit), wording.margin(analysis)
    return Cell(
        requirement=requirement,
        result=result,
        anchor=anchors.pair(result.pair),
        mark=MARKS[result.verdict],
        word=word,
        value=value,
        margin=margin.replace(" ", "\N{NO-BREAK SPACE}"),
        notes=" · ".join(notes),
        look=" ".join(look),
        traits=" ".join(traits),
    )


def _traits(result: Result) -> Iterator[str]:
    if result.suspect:
        yield "suspect"
    if result.own is None:
        return
    yield result.own.value
    if result.waived and result.own is Verdict.VIOLATED:
        yield "waived"
    if result.assumed:
        yield "assumed"
    analysis = result.analysis
    if analysis is None or analysis.verdict is Verdict.UNVERIFIED:
        return
    if result.own is Verdict.SATISFIED:
        yield "proved" if analysis.proved else "swept"
        if analysis.thin and not analysis.proved:
            yield "thin"
    if not analysis.units_checked:
        yield "unchecked"
    if analysis.defaults:
        yield "defaults"
