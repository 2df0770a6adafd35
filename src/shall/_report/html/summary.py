"""What a reader wants first: how each design stands, and what the verdicts do not say."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass

from shall._checks.evidence import Verdict
from shall._report.html.cells import Cell, Grid, Row
from shall._report.wording import listed
from shall._spec.project import Design
from shall._trace.matrix import Result

TRAITS = {  # what the matrix can be filtered by, in the order of the page
    "violated": "violated",
    "error": "in error",
    "waived": "waived",
    "suspect": "suspect",
    "unverified": "unverified",
    "satisfied": "satisfied",
    "proved": "proved",
    "swept": "swept, not proved",
    "thin": "on a thin budget",
    "tested": "tested",
    "recorded": "on recorded evidence",
    "external": "on external tests",
    "assumed": "resting on assumptions",
    "defaults": "using a model's defaults",
    "unchecked": "with units unchecked",
}
_BASES = ("proved", "swept", "tested", "external", "recorded")
_NO_CAVEAT = ("violated", "satisfied", "proved", "tested")


@dataclass(frozen=True)
class Standing:
    """How one design stands against all the requirements of its system."""

    design: Design | None  # None for a system with no design
    verdict: Verdict
    words: str
    failing: list[Cell]  # worst first
    basis: str  # "4 proved, 1 swept": what its satisfied requirements rest on


@dataclass(frozen=True, slots=True)
class Gap:
    """A requirement whose own evidence is missing."""

    grid: Grid
    row: Row
    results: list[Result]  # those that lack it

    @property
    def designs(self) -> str:
        names = [each.pair.design for each in self.results if each.pair.design is not None]
        return "all" if len(names) == len(self.grid.system.designs) > 0 else listed(names)

    @property
    def reasons(self) -> str:
        said = (
            each.message if each.verdict is each.own else "Evidence of its own is missing."
            for each in self.results
        )
        return " ".join(dict.fromkeys(said))


def standings(grid: Grid) -> list[Standing]:
    """Judge each column."""
    return [
        _standing(grid, name, [cell for row in grid.rows if (cell := row.cells[column])])
        for column, name in enumerate(grid.designs)
    ]


def worst_first(cells: Iterable[Cell]) -> list[Cell]:
    """Return the cells that fail: those that fail the gate first, then by how far they miss."""
    return sorted((cell for cell in cells if cell.fails), key=_severity)


def gaps(grid: Grid) -> list[Gap]:
    """Return each requirement that lacks evidence of its own for some design."""
    return [
        Gap(grid, row, results)
        for row in grid.rows
        if (results := [c.result for c in row.cells if c and c.result.own is Verdict.UNVERIFIED])
    ]


def caveats(cells: Iterable[Cell]) -> list[tuple[str, int, str]]:
    """Count the verdicts that say less than a plain proof would: the trait, how many, the words."""
    counts: Counter[str] = Counter()
    for traits, times in Counter(cell.traits for cell in cells).items():
        counts.update(dict.fromkeys(traits.split(), times))
    return [
        (trait, counts[trait], words)
        for trait, words in TRAITS.items()
        if counts[trait] and trait not in _NO_CAVEAT
    ]


def _standing(grid: Grid, name: str | None, cells: list[Cell]) -> Standing:
    verdict, words = grid.matrix.standing(name)
    basis = Counter(_basis(cell) for cell in cells if cell.result.own is Verdict.SATISFIED)
    return Standing(
        design=None if name is None else grid.system.designs[name],
        verdict=verdict,
        words=words,
        failing=worst_first(cells),
        basis=", ".join(f"{basis[each]:,} {each}" for each in _BASES if basis[each]),
    )


def _basis(cell: Cell) -> str:
    traits = cell.traits.split()
    return next((each for each in _BASES if each in traits), "")


def _severity(cell: Cell) -> tuple[bool, bool, float]:
    result = cell.result
    share = result.analysis.relative_margin if result.analysis and cell.margin else None
    return not result.gated or result.waived, result.own is Verdict.ERROR, share or 0.0
