"""Fills in a map of two axes from the cells that were tried."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import product

import numpy as np

from shall._explore.probe import Margins, Probe
from shall._explore.subdivision import Cell
from shall._trace.exploration import Map, Patch, Place, Setting


def draw_map(probe: Probe, cells: Sequence[Cell], halvings: int) -> Map:
    """Return the map on the lattice that so many halvings give. It holds every cell's corners."""
    xs, ys = (variation.grid(halvings) for variation in probe.variations)
    margins: dict[Place, Margins] = {}
    for cell in sorted(cells, key=lambda each: each.depth):  # on a shared side, the finer wins
        margins.update(_interpolated(probe, cell, (xs, ys)))
    margins |= probe.tried
    worst = np.array([[margins[x, y].min(axis=1) for x in xs] for y in ys])
    patches = tuple(
        tuple(_patch(probe, worst[row, column], (x, y)) for column, x in enumerate(xs))
        for row, y in enumerate(ys)
    )
    return Map(tuple(xs), tuple(ys), patches, probe.ids(_bounding(worst > 0)))


def _interpolated(
    probe: Probe, cell: Cell, lattice: Sequence[list[Setting]]
) -> Iterator[tuple[Place, Margins]]:
    corners = np.array([probe.tried[place] for place in product(*cell.sides)])
    failed = ~np.isfinite(corners)
    finite = np.where(failed, 0.0, corners)
    shares = (_shares(*each) for each in zip(lattice, cell.sides, strict=True))
    for (x, u), (y, v) in product(*shares):
        weights = np.array([(1 - u) * (1 - v), (1 - u) * v, u * (1 - v), u * v])
        margins = (weights[:, None, None] * finite).sum(axis=0)
        yield (x, y), np.where(failed[weights > 0].any(axis=0), -np.inf, margins)


def _shares(nodes: list[Setting], side: tuple[Setting, Setting]) -> list[tuple[Setting, float]]:
    """Return the nodes along one side of a cell, each with how far along it lies."""
    low, high = side
    if low == high:
        return [(low, 0.0)]
    within = nodes[nodes.index(low) : nodes.index(high) + 1]
    return [(each, (float(each) - float(low)) / (float(high) - float(low))) for each in within]


def _patch(probe: Probe, margins: Margins, place: Place) -> Patch:
    index = int(margins.argmin())
    margin = float(margins[index])
    limiting = probe.scope.requirements[index].id
    return Patch(margin > 0, limiting, margin if margin > -np.inf else None, place in probe.tried)


def _bounding(holds: np.ndarray) -> list[int]:
    """Return the requirements that fail next to a feasible node."""
    feasible = np.pad(holds.all(axis=2), 1)
    beside = feasible[:-2, 1:-1] | feasible[2:, 1:-1] | feasible[1:-1, :-2] | feasible[1:-1, 2:]
    return [int(each) for each in np.flatnonzero(~holds[beside].all(axis=0))]
