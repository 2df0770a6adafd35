"""Takes the mean or the rms of each unit's curve along `over`, by Clenshaw-Curtis quadrature.

The rule's nodes include the ends of each range and have no period, and the last terms of its
Chebyshev series say how far to trust it. Unlike scipy's, it takes many units in one batch and
stops on a count of evaluations.
"""

from __future__ import annotations

import functools
from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.budget import BudgetSpentError
from shall._engine.sweep.effort import Effort
from shall._engine.sweep.evaluator import Evaluator
from shall._engine.sweep.grids import grid, grid_axes

_ROUNDING = 1e-14  # of a curve's largest absolute value
_NEGLIGIBLE = 1e-11  # an estimated error this small overstates the true one by far


@dataclass(frozen=True)
class Averages:
    """One mean or rms for each unit."""

    values: Floats
    witnesses: Floats  # where the curve is farthest from zero
    errors: Floats  # either way; NaN after a fault
    nodes: Floats  # all that were evaluated


def rule_size(over: Box, nodes: int) -> int:
    cells = _cells_per_range(over, nodes)
    return int(over.combinations * (cells * _order(over)) ** len(over.ranges))


def find_averages(
    evaluator: Evaluator, over: Box, units: Floats, effort: Effort, *, rms: bool
) -> Averages:
    quadrature = _Quadrature(evaluator, over, units, effort.nodes, power=2 if rms else 1)
    if effort.most and over.ranges:
        with suppress(BudgetSpentError):
            quadrature.adapt(effort)
    return quadrature.averages()


def _order(over: Box) -> int:
    return {1: 17, 2: 9, 3: 9}.get(len(over.ranges), 5)


def _cells_per_range(over: Box, nodes: int) -> int:
    return max(1, round(float(nodes ** (1 / max(1, len(over.ranges)))) / _order(over)))


@functools.cache
def _rule(order: int) -> tuple[Floats, Floats, Floats]:
    """Return nodes from 0 to 1, weights for the mean, and rows that give the series' last terms."""
    degrees = np.arange(order)
    angles = np.pi * degrees / (order - 1)
    to_series = np.linalg.inv(np.cos(np.outer(angles, degrees)))
    means = np.zeros(order)
    means[::2] = 1 / (1 - degrees[::2] ** 2)
    return (1 - np.cos(angles)) / 2, means @ to_series, to_series[-2:]


class _Quadrature:
    """Cells that tile `over`, each with its part of every unit's average and of its error."""

    def __init__(
        self, evaluator: Evaluator, over: Box, units: Floats, nodes: int, power: int
    ) -> None:
        self.evaluator, self.over, self.units, self.power = evaluator, over, units, power
        self.shares, self.weights, self.tail = _rule(_order(over))
        axes = [self.shares if axis in over.ranges else np.zeros(1) for axis in range(len(over))]
        self.pattern = grid(axes)
        self.nodes: list[Floats] = []
        self.largest = np.full(len(units), -1.0)
        self.witnesses = np.tile(over.nominal, (len(units), 1))
        self.scale = np.ones(len(units))  # keeps squares from overflowing
        edges = grid_axes(over, _cells_per_range(over, nodes) + 1)
        self.low = grid([e[:-1] if axis in over.ranges else e for axis, e in enumerate(edges)])
        self.high = grid([e[1:] if axis in over.ranges else e for axis, e in enumerate(edges)])
        self.parts, self.errors = self._integrate(self.low, self.high)

    def adapt(self, effort: Effort) -> None:
        """Halve the cells that hold most of the error, each across its roughest axis."""
        tolerance = max(effort.tolerance, 1e-13 if effort.thorough else 1e-8)
        left = effort.most - sum(map(len, self.nodes))
        while self.errors.sum(axis=(1, 2)).max() > tolerance:
            errors = self.errors.max(axis=0)
            by_cell = errors.sum(axis=1)
            affordable = min(left, self.evaluator.budget.left) // (2 * len(self.pattern))
            cells = np.argsort(-by_cell)[: max(0, affordable)]
            cells = cells[by_cell[cells] > by_cell.max() / 20]
            if not cells.size:
                return
            self._halve(cells, np.array(self.over.ranges)[errors[cells].argmax(axis=1)])
            left -= len(self.nodes[-1])

    def averages(self) -> Averages:
        values, errors = self.parts.sum(axis=1), self.errors.sum(axis=(1, 2))
        errors = np.where(np.isnan(values), np.nan, np.where(errors < _NEGLIGIBLE, 0.0, errors))
        if self.power == 2:
            errors = np.maximum(
                np.sqrt(values + errors) - np.sqrt(values),
                np.sqrt(values) - np.sqrt(np.maximum(values - errors, 0)),
            )
            values = np.sqrt(values)
        # Otherwise the mean of a sine would break `at_most: 0` on the toss of a coin.
        values = np.where(np.abs(values) < _ROUNDING, 0.0, values)
        nodes = np.vstack(self.nodes)
        return Averages(values * self.scale, self.witnesses, errors * self.scale, nodes)

    def _halve(self, cells: np.ndarray, axes: np.ndarray) -> None:
        low, high = self.low[cells], self.high[cells]
        across = axes[:, None] == np.arange(len(self.over))
        middle = (low + high) / 2
        low, high = (
            np.vstack([low, np.where(across, middle, low)]),
            np.vstack([np.where(across, middle, high), high]),
        )
        parts, errors = self._integrate(low, high)
        self.low = np.vstack([np.delete(self.low, cells, axis=0), low])
        self.high = np.vstack([np.delete(self.high, cells, axis=0), high])
        self.parts = np.hstack([np.delete(self.parts, cells, axis=1), parts])
        self.errors = np.hstack([np.delete(self.errors, cells, axis=1), errors])

    def _integrate(self, low: Floats, high: Floats) -> tuple[Floats, Floats]:
        """Return parts by unit and cell, and errors by unit, cell and range."""
        ranges = self.over.ranges
        inside = np.minimum(low[:, None] + (high - low)[:, None] * self.pattern, high[:, None])
        nodes = np.where(self.pattern == 1, high[:, None], inside).reshape(-1, len(self.over))
        values = (self._evaluate(nodes) / self.scale[:, None]) ** self.power
        values = values.reshape(len(self.units), len(low), *[len(self.shares)] * len(ranges))
        volumes = ((high - low) / self.over.width)[:, ranges].prod(axis=1) / self.over.combinations
        errors = np.zeros((len(self.units), len(low), len(ranges)))
        for axis in range(len(ranges)):
            tails = np.abs(values.swapaxes(axis + 2, -1) @ self.tail.T).sum(axis=-1)
            errors[..., axis] = 2 * volumes * self._mean(tails)
        return volumes * self._mean(values), errors

    def _mean(self, values: Floats) -> Floats:
        while values.ndim > 2:
            values = values @ self.weights
        return values

    def _evaluate(self, nodes: Floats) -> Floats:
        values = self.evaluator.across(self.units, nodes)[1]
        sizes = np.fmax(np.abs(values), 0)
        largest = sizes.max(axis=1)
        if not self.nodes:  # a power of two, so that scaling rounds nothing
            self.scale = np.ldexp(0.5, np.frexp(largest)[1])
        self.nodes.append(nodes)
        larger = largest > self.largest
        self.witnesses[larger] = nodes[sizes.argmax(axis=1)[larger]]
        self.largest = np.maximum(self.largest, largest)
        return values
