"""The mean of a formula over its last inputs, bounded by a quadrature with a guaranteed error."""

from __future__ import annotations

from functools import reduce

import numpy as np

from shall._engine.graph.graph import Floats
from shall._engine.proof.budget import Budget
from shall._engine.proof.formula import Formula
from shall._engine.proof.intervals import OUTWARD, ULP, magnitude, middle, widen, width
from shall._engine.proof.linear import (
    HUGE,
    Linear,
    best_centre,
    mean_value_ceiling,
    rising_faces,
    smear,
)
from shall._engine.proof.objective import Estimate, Precision

_COARSE_CELLS = 128
_MOST_CELLS = 32_768
_MOST_INTERVALS = 1_000_000
_SUM_ULPS = 64  # covers the weights, and numpy's pairwise sum of the most cells


class Average:
    """For each point of the other inputs, the mean over the box `over`."""

    def __init__(self, formula: Formula, over: Floats) -> None:
        self._formula, self._over = formula, over
        self._most_cells = min(_MOST_CELLS, max(1, _MOST_INTERVALS // formula.size))
        self._cells = min(_COARSE_CELLS, self._most_cells)
        self._for_slopes = self._cells
        self._most_for_slopes = min(32 * self._cells, self._most_cells)
        self.footprint = formula.size * self._most_for_slopes

    def examine(self, boxes: Floats, precision: Precision, budget: Budget) -> Estimate:
        varied, cells = len(boxes), _Cells(self._over, self._for_slopes)
        cellwise = self._linearise(boxes, cells, budget)
        linear = Linear(
            cells.mean_interval(cellwise.value),
            cells.mean_interval(cellwise.slopes[:varied]),
            cells.mean(cellwise.noise),
            cells.mean(cellwise.noise_along[:varied]),
        )
        centre, excess = best_centre(boxes, linear.slopes)
        # The quadrature need be no finer than the box's own width makes worth while.
        wanted = np.maximum(precision.wanted, excess.sum(axis=0)) / 4
        found = [self._integrate(*each, budget) for each in zip(centre.T, wanted, strict=True)]
        reached, at_most, counts = np.array(found).T
        # The slopes may have as many cells as the values needed, which at most doubles the work.
        self._for_slopes = min(int(counts.mean()), self._most_for_slopes)
        ceiling = mean_value_ceiling(at_most, excess, linear)
        faces, slack = rising_faces(boxes, linear, precision.negligible)
        return Estimate(ceiling, reached, centre, faces, slack, smear(faces, linear), linear.noise)

    def _integrate(self, point: Floats, wanted: float, budget: Budget) -> tuple[float, float, int]:
        """Return the midpoint rule's mean at a point, a ceiling on the true mean, and the cells."""
        count, box = self._cells, np.stack([point, point], axis=1)[..., None]
        while True:
            cells = _Cells(self._over, count)
            linear = self._linearise(box, cells, budget)
            values = self._formula.at(middle(cells.beside(box)))
            slopes = linear.slopes[len(point) :]
            # Half of a cell lies on each side of its middle, on average a quarter of it away.
            errors = width(slopes) * width(cells.boxes) * (1 + _SUM_ULPS * ULP) / 8
            errors += magnitude(slopes) * magnitude(cells.boxes) * ULP
            error = errors.sum(axis=0) + linear.noise
            highs = np.fmin(np.where(error < HUGE, values + error, np.inf), linear.value[1])
            estimate = float(cells.mean(values)[0])
            ceiling = float(cells.mean_interval(np.stack([highs, highs]))[1, 0])
            gap = ceiling - estimate
            if gap <= wanted or count >= self._most_cells or budget.exhausted:
                return estimate, ceiling, count
            # The error falls with the square of the cells' width.
            growth = np.fmin(2 * np.divide(gap, wanted) ** (len(self._over) / 2), _MOST_CELLS)
            count = min(int(count * growth), self._most_cells)

    def _linearise(self, boxes: Floats, cells: _Cells, budget: Budget) -> Linear:
        product = cells.beside(boxes)
        budget.charge(self._formula.size, product.shape[-1])
        return self._formula.linearise(product)


class _Cells:
    """A box cut into about `count` cells. A cell is the faster part of the last axis."""

    def __init__(self, box: Floats, count: int) -> None:
        along = max(1, int(count ** (1 / len(box)) + 1e-9))
        edges = [np.unique(np.linspace(low, high, along + 1).clip(low, high)) for low, high in box]
        places = np.indices([len(each) - 1 for each in edges]).reshape(len(box), -1)
        self.boxes = np.array([(e[at], e[at + 1]) for e, at in zip(edges, places, strict=True)])
        self._weights = reduce(np.multiply, width(self.boxes) / (box[:, 1:] - box[:, :1]))

    def beside(self, boxes: Floats) -> Floats:
        """Pair every box with every cell."""
        repeated = boxes.repeat(len(self._weights), axis=-1)
        return np.concatenate([repeated, np.tile(self.boxes, boxes.shape[-1])])

    def mean(self, values: Floats) -> Floats:
        count = len(self._weights)
        grouped = values.reshape(*values.shape[:-1], values.shape[-1] // count, count)
        total: Floats = np.ascontiguousarray(grouped * self._weights).sum(axis=-1)
        return total

    def mean_interval(self, values: Floats) -> Floats:
        return widen(self.mean(values) + OUTWARD * (_SUM_ULPS * ULP) * self.mean(np.abs(values)), 1)
