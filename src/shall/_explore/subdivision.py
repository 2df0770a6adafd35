"""Halves the design space, and goes on halving only where an edge or a window may lie."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Sequence
from dataclasses import dataclass
from itertools import pairwise, product

import numpy as np

from shall._explore.probe import Margins, Probe
from shall._trace.exploration import Place, Setting

_ROUNDING = 1e-9  # a smaller bend in a relative margin is noise
_WIDE_RATIO = 1.5


@dataclass(frozen=True, eq=False)
class Cell:
    """A box between tried places."""

    sides: tuple[tuple[Setting, Setting], ...]  # on a list, both ends are the same
    depth: int = 0
    # How far the margins bent away from a straight line across the box that this one was cut
    # from. That bounds how far a kink inside can take them beyond their values at the corners.
    bend: Margins | float = 0.0

    @property
    def corners(self) -> list[Place]:
        return list(product(*map(dict.fromkeys, self.sides)))


def whole_space(probe: Probe) -> list[Cell]:
    """Return one cell for each combination of the listed values."""
    sides = (
        [(each, each) for each in axis.values] if axis.kind == "list" else pairwise(axis.values)
        for axis in (variation.axis for variation in probe.variations)
    )
    return [Cell(each) for each in product(*sides)]


def halve(probe: Probe, cells: Sequence[Cell]) -> list[Cell]:
    """Cut each cell in two along every axis on which it can be cut, and try the new corners."""
    cuts = [_cuts(probe, cell) for cell in cells]
    probe.visit(place for each in cuts for place in product(*each))
    return [
        part for cell, each in zip(cells, cuts, strict=True) for part in _parts(probe, cell, each)
    ]


def spread_over_decades(probe: Probe, cells: list[Cell]) -> list[Cell]:
    """Halve the low end of a single axis further, where the axis spans orders of magnitude."""
    while wide := [cell for cell in cells if _is_wide(cell) and _can_halve(probe, cell)]:
        cells = [cell for cell in cells if cell not in wide] + halve(probe, wide)
    return cells


def refine(
    probe: Probe, cells: list[Cell], among: Collection[int], *, depth: int, places: int
) -> list[Cell]:
    """Halve the cells in which the requirements `among` may both hold and fail.

    It stops at `depth`, or when it has tried about so many more `places`.
    """
    most = len(probe.tried) + places
    each_adds = 3 ** len(probe.variations) // 2  # neighbours share the rest
    while True:
        unsettled = [
            cell
            for cell in cells
            if cell.depth < depth and _can_halve(probe, cell) and _in_doubt(probe, cell, among)
        ]
        # What may hide a whole window comes before what only sharpens a known edge.
        unsettled.sort(key=lambda cell: (_holds_somewhere(probe, cell, among), cell.depth))
        chosen = unsettled[: max(0, most - len(probe.tried)) // each_adds]
        if not chosen:
            return cells
        cells = [cell for cell in cells if cell not in chosen] + halve(probe, chosen)


def _is_wide(cell: Cell) -> bool:
    low, high = map(float, cell.sides[0])
    return low * high > 0 and max(high / low, low / high) > _WIDE_RATIO


def _cuts(probe: Probe, cell: Cell) -> list[list[Setting]]:
    cuts = []
    for variation, (low, high) in zip(probe.variations, cell.sides, strict=True):
        middle = variation.middle(low, high)
        cuts.append(list(dict.fromkeys((low, high) if middle is None else (low, middle, high))))
    return cuts


def _can_halve(probe: Probe, cell: Cell) -> bool:
    return any(len(each) == 3 for each in _cuts(probe, cell))


def _parts(probe: Probe, cell: Cell, cuts: list[list[Setting]]) -> Iterator[Cell]:
    margins = np.array([probe.tried[place] for place in product(*cuts)])
    margins = np.where(np.isfinite(margins), margins, np.nan)
    margins = margins.reshape(*map(len, cuts), *margins.shape[1:])
    bend = np.zeros(margins.shape[-2:])
    for axis, settings in enumerate(cuts):
        if len(settings) == 3:
            (a, m, b), (low, middle, high) = np.moveaxis(margins, axis, 0), map(float, settings)
            off_line = np.nan_to_num(np.abs(m - a - (b - a) * (middle - low) / (high - low)))
            bend += 2 * off_line.reshape(-1, *bend.shape).max(axis=0)
    bend[bend < _ROUNDING] = 0.0
    sides = (list(pairwise(each)) or [(each[0], each[0])] for each in cuts)
    return (Cell(each, cell.depth + 1, bend) for each in product(*sides))


def _in_doubt(probe: Probe, cell: Cell, among: Collection[int]) -> bool:
    corners, rows = np.array([probe.tried[place] for place in cell.corners]), list(among)
    may_hold = (corners.max(axis=0) + cell.bend)[rows] > 0
    may_fail = (corners.min(axis=0) - cell.bend)[rows] <= 0
    return bool(may_hold.all() and may_fail.any())


def _holds_somewhere(probe: Probe, cell: Cell, among: Collection[int]) -> bool:
    return any(probe.score(place, among) > 0 for place in cell.corners)
