"""traceability.html. Everything is written here; the script only finds, hides and unpacks."""

from __future__ import annotations

from collections.abc import Sequence

from shall._report.explain import breaks_at
from shall._report.html import anchors, summary
from shall._report.html.cells import MARKS, Cell, Grid, grids
from shall._report.html.document import fill
from shall._report.html.drawing.diagram import diagram
from shall._report.html.links import Links
from shall._report.html.parking import park
from shall._report.html.sheets import sheets
from shall._report.html.usage import usage
from shall._trace.matrix import Trace

PLAIN_PAIRS = 500
"""Up to this many pairs, nothing is folded or parked, and all can be read with no script."""

# What a larger page keeps open. A browser lays each of these out in a fraction of a second.
_OPEN_CELLS = 900
_OPEN_SHEETS_OF_PAIRS = 100
_DIAGRAM_BOXES = 100
_LISTED_MODELS = 500


def render(trace: Trace) -> str:
    """Return the whole page."""
    matrix, used = grids(trace), usage(trace)
    cells = [cell for grid in matrix for cell in grid.cells()]
    failing = summary.worst_first(cells)
    links = Links(trace.project, {row.requirement.key for grid in matrix for row in grid.rows})
    drawers = dict(sheets(trace, matrix, used, links))
    large = len(cells) > PLAIN_PAIRS
    kept_open = _worst_requirements(failing, matrix) if large else list(drawers)
    open_sheets = [drawers.pop(anchor)() for anchor in kept_open]
    boxes = max(10, _DIAGRAM_BOXES // len(matrix)) if large else PLAIN_PAIRS
    return fill(
        "traceability.html",
        trace=trace,
        grids=matrix,
        usage=used,
        links=links,
        marks=MARKS,
        breaks_at=breaks_at,
        traits=summary.TRAITS,
        standings={grid.system.name: summary.standings(grid) for grid in matrix},
        gaps={grid.system.name: summary.gaps(grid) for grid in matrix},
        caveats=summary.caveats(cells),
        failing=failing,
        diagrams=[(grid, diagram(grid, boxes)) for grid in matrix],
        open_rows=_open_rows(matrix) if large else PLAIN_PAIRS,
        sheets=open_sheets,
        crates=park((anchor, draw()) for anchor, draw in drawers.items()),
        large=large,
        most_models=_LISTED_MODELS,
    )


def _worst_requirements(failing: Sequence[Cell], matrix: Sequence[Grid]) -> list[str]:
    """Choose the sheets that a large page leaves readable with no script."""
    most = max(1, _OPEN_SHEETS_OF_PAIRS // max(len(grid.designs) for grid in matrix))
    return list(dict.fromkeys(anchors.requirement(cell.requirement.key) for cell in failing))[:most]


def _open_rows(matrix: Sequence[Grid]) -> int:
    """Share the cells that stand open between the systems."""
    return max(5, _OPEN_CELLS // sum(len(grid.designs) + 2 for grid in matrix))
