"""The matrix as the page shows it: a grid for each system, of rows, of cells."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass

from shall._checks.evidence import Verdict
from shall._report import wording
from shall._report.html import anchors
from shall._spec.project import Pair, Requirement, System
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


@dataclass(frozen=True, slots=True)
class Cell:
    """One pair, in the few words that fit in the matrix."""

    requirement: Requirement
    result: Result
    anchor: str
    mark: str
    word: str  # "proved", "swept", "violated"...
    value: str  # the worst that was reached
    margin: str
    notes: str  # what else a reader must know of it
    traits: str  # the words, apart by spaces, by which it is styled and filtered

    @property
    def fails(self) -> bool:
        """Whether its own evidence is against it, waived or not."""
        return self.result.own in (Verdict.VIOLATED, Verdict.ERROR)


@dataclass(frozen=True, slots=True)
class Row:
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

    system: System
    designs: tuple[str | None, ...]
    rows: tuple[Row, ...]

    @property
    def parameters(self) -> list[str]:
        """The names of the parameters of any of its designs."""
        designs = (self.system.designs[name] for name in self.designs if name is not None)
        return list(dict.fromkeys(name for design in designs for name in design.parameters))

    def cells(self) -> Iterator[Cell]:
        return (cell for row in self.rows for cell in row.cells if cell)


def grids(trace: Trace) -> list[Grid]:
    """Lay the results out, leaving out the systems, designs and requirements that have none."""
    reached = {(pair.system, pair.design) for pair in trace.results}
    found = []
    for system in trace.project.systems.values():
        if designs := tuple(each for each in system.columns if (system.name, each) in reached):
            found.append(Grid(system, designs, tuple(_rows(trace, system, designs))))
    return found


def _rows(trace: Trace, system: System, designs: tuple[str | None, ...]) -> Iterator[Row]:
    for depth, requirement in system.walk():
        results = [trace.results.get(Pair(system.name, requirement.id, each)) for each in designs]
        if any(results):
            cells = tuple(result and _cell(requirement, result) for result in results)
            yield Row(requirement, anchors.requirement(requirement.key), depth, cells)


def _cell(requirement: Requirement, result: Result) -> Cell:
    word = wording.standing(result)
    evidence = [
        _EVIDENCE[kind] for kind in wording.evidence_kinds(requirement, result) if kind in _EVIDENCE
    ]
    value = margin = ""
    if result.analysis and requirement.check and wording.has_figures(result):
        value = wording.worst(result.analysis, requirement.check.limit)
        margin = wording.margin(result.analysis)
    notes = [note for _, note in evidence] + list(_warnings(result))
    traits = [result.verdict.value, *_traits(result, word), *(trait for trait, _ in evidence)]
    if word == "tested" and "tested" not in notes:
        word = "external test"
    return Cell(
        requirement=requirement,
        result=result,
        anchor=anchors.pair(result.pair),
        mark=MARKS[result.verdict],
        word=word,
        value=value,
        margin=margin,
        notes=" · ".join(note for note in notes if note != word),
        traits=" ".join(dict.fromkeys(traits)),
    )


def _warnings(result: Result) -> Iterator[str]:
    """Yield the notes without which the cell's figures would mislead."""
    analysis = result.analysis
    if analysis and analysis.verdict is Verdict.SATISFIED:
        if result.verdict is not result.own:
            yield "by what it contains"
        elif result.verdict is not Verdict.SATISFIED:
            yield "not by the model"
    if analysis and analysis.thin and not analysis.proved:
        yield "thin"
    if result.assumed:
        yield "assumed"


def _traits(result: Result, word: str) -> Iterator[str]:
    if word in ("proved", "swept", "waived"):
        yield word
    if result.own is None:
        yield "rolled"
    if result.suspect:
        yield "suspect"
    if result.assumed:
        yield "assumed"
    analysis = result.analysis
    if analysis and analysis.evaluations:
        if analysis.thin and not analysis.proved:
            yield "thin"
        if not analysis.units_checked:
            yield "unchecked"
        if analysis.defaults:
            yield "defaults"
