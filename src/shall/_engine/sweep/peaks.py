"""Finds the highest or lowest point of each unit's curve along `over`: a grid, then refinement."""

from __future__ import annotations

from contextlib import suppress
from dataclasses import dataclass

import numpy as np

from shall._engine.sweep.box import Box, Floats, Indices
from shall._engine.sweep.budget import BudgetSpentError
from shall._engine.sweep.effort import TRUSTED_NODES, Effort
from shall._engine.sweep.evaluator import Evaluator
from shall._engine.sweep.grids import grid, grid_axes
from shall._engine.sweep.landscape import scores_of
from shall._engine.sweep.lines import Brackets

_NODES_PER_TURN = 4  # a curve that turns more often than this looks like noise on the grid
_RIPPLE = 1e-4  # of a curve's height: a solver's noise, which is no turn
_CYCLES = {False: 2, True: 40}


@dataclass(frozen=True)
class Peaks:
    """One extreme for each unit."""

    values: Floats
    witnesses: Floats  # where along `over`
    errors: Floats  # how much more extreme it may be: inf if that is unknown, NaN after a fault


def grid_size(over: Box, nodes: int) -> int:
    return int(over.combinations * _per_range(over, nodes) ** len(over.ranges))


def find_peaks(
    evaluator: Evaluator,
    over: Box,
    units: Floats,
    sides: tuple[int, ...],
    effort: Effort,
    seeds: Floats,
) -> list[Peaks]:
    """Return the maximum for side 1 and the minimum for side -1. `seeds` are further starts."""
    curves = _Curves(evaluator, over, units, effort.nodes)
    with suppress(BudgetSpentError):
        while not curves.resolved.all() and grid_size(over, 4 * curves.density) <= effort.most:
            curves = _Curves(evaluator, over, units, 4 * curves.density)
    return [_Ascent(curves, side, effort, seeds).run() for side in sides]


def _per_range(over: Box, nodes: int) -> int:
    return max(3, int(nodes ** (1 / max(1, len(over.ranges))) + 1e-9))


class _Curves:
    """The responses of some units on a grid across `over`."""

    def __init__(self, evaluator: Evaluator, over: Box, units: Floats, density: int) -> None:
        self.evaluator, self.over, self.units, self.density = evaluator, over, units, density
        self.axes = grid_axes(over, _per_range(over, density))
        self.nodes = grid(self.axes)
        self.responses = evaluator.across(units, self.nodes)
        low, high = self.responses
        top, bottom = np.fmax.reduce(high, axis=1), np.fmin.reduce(low, axis=1)
        self.scale = np.fmax(np.abs(top), np.abs(bottom))
        self.ripple = _RIPPLE * (top - bottom) + 1e-12 * self.scale
        self.undefined = np.asarray(np.isnan(high).any(axis=1))

    def shaped(self, values: np.ndarray, axis: int) -> np.ndarray:
        """View a row of values for each unit as a grid, with one of its axes last."""
        return values.reshape(len(self.units), *map(len, self.axes)).swapaxes(axis + 1, -1)

    @property
    def resolved(self) -> np.ndarray:
        """Say of each curve whether the grid follows its turns."""
        resolved = np.ones(len(self.units), dtype=bool)
        for axis in self.over.ranges:
            steps = np.diff(self.shaped(self.responses[0] + self.responses[1], axis))
            steps = steps.reshape(len(self.units), -1, steps.shape[-1])
            signs = np.sign(steps) * (np.abs(steps) > 2 * self.ripple[:, None, None])
            turns = (signs[..., 1:] * signs[..., :-1] < 0).sum(axis=2).max(axis=1)
            resolved &= turns * _NODES_PER_TURN <= len(self.axes[axis])
        return resolved

    def summits(self, scores: Floats) -> np.ndarray:
        """Mark the nodes that no neighbour overtops. A plateau counts once."""
        marks = np.ones(scores.shape, dtype=bool)
        for axis in self.over.ranges:
            along, marked = self.shaped(scores, axis), self.shaped(marks, axis)
            marked[..., 1:] &= along[..., 1:] > along[..., :-1]
            marked[..., :-1] &= along[..., :-1] >= along[..., 1:]
        return marks


class _Ascent:
    """Climbs from the summits of the grid, one line at a time, all units together."""

    def __init__(self, curves: _Curves, side: int, effort: Effort, seeds: Floats) -> None:
        self.curves, self.side, self.effort = curves, side, effort
        self.undefined = curves.undefined.copy()
        scores = scores_of(curves.responses, side)
        summits = curves.summits(scores)
        counts = summits.sum(axis=1)
        kept = max(1, min(effort.peaks, counts.max())) if curves.over.ranges else 1
        best = np.argpartition(np.where(summits, -scores, np.inf), kept - 1, axis=1)[:, :kept]
        self.owners, rank = np.nonzero(
            np.take_along_axis(summits, best, axis=1) | (counts == 0)[:, None]
        )
        self.points = curves.nodes[best[self.owners, rank]]
        self.values = scores[self.owners, best[self.owners, rank]]
        self.skipped = counts > effort.peaks
        if len(seeds) and curves.over.ranges:
            owners = np.arange(len(scores)).repeat(len(seeds))
            self.owners = np.append(self.owners, owners)
            self.points = np.vstack([self.points, np.tile(seeds, (len(scores), 1))])
            self.values = np.append(self.values, np.full(len(owners), -np.inf))
        self.tolerance = effort.tolerance * curves.scale[self.owners]
        self.gains = np.zeros(len(self.owners))

    def run(self) -> Peaks:
        if self.curves.over.ranges:
            try:
                self._climb()
            except BudgetSpentError:
                if not self.effort.most:
                    raise
        order = np.lexsort((-self.values, self.owners))
        best = order[np.searchsorted(self.owners[order], np.arange(len(self.undefined)))]
        errors = np.where(self.undefined, np.nan, self._errors(best))
        return Peaks(self.side * self.values[best], self.points[best], errors)

    def _errors(self, best: Indices) -> Floats:
        curves = self.curves
        errors = np.zeros(len(best))
        if not curves.over.ranges or not self.effort.most:
            return errors
        reach = self.values + self.gains - self.values[best][self.owners]
        np.fmax.at(errors, self.owners, np.where(np.isinf(self.gains), np.inf, reach))
        trusted = curves.resolved & ~self.skipped & (errors <= curves.ripple)
        return np.where(trusted & (curves.density >= TRUSTED_NODES), errors, np.inf)

    def _climb(self) -> None:
        ranges = self.curves.over.ranges
        lines = np.arange(len(self.owners))
        if len(ranges) == 1:
            self._along_axis(lines, ranges[0])
            return
        previous = self.points.copy()
        for _ in range(_CYCLES[self.effort.most > 0]):
            before = self.values.copy()
            for axis in ranges:
                self._along_axis(lines, axis)
            # Two points that are each the best along the axes lie along the ridge, if there is one.
            ridge, previous = self.points - previous, self.points.copy()
            self._along_ridge(lines, ridge[lines])
            lines = self._still_rising(before)
            if not lines.size:
                return
        self.gains[lines] = 100 * (self.values - before)[lines]

    def _still_rising(self, before: Floats) -> Indices:
        leaders = np.full(len(self.undefined), -np.inf)
        np.maximum.at(leaders, self.owners, self.values)
        risen = self.values - before
        in_reach = self.values + 100 * risen >= leaders[self.owners]
        return np.flatnonzero((risen > self.tolerance) & in_reach)

    def _along_axis(self, lines: Indices, axis: int) -> None:
        nodes, here = self.curves.axes[axis], self.points[lines, axis]
        near = 1e-9 * self.curves.over.width[axis]
        below = nodes[np.maximum(np.searchsorted(nodes, here - near, "left") - 1, 0)]
        above = nodes[np.minimum(np.searchsorted(nodes, here + near, "right"), len(nodes) - 1)]
        origins, directions = self.points[lines], np.zeros((len(lines), self.points.shape[1]))
        origins[:, axis], directions[:, axis] = 0, 1
        self._along(lines, origins, directions, np.stack([here, below, above], axis=1))

    def _along_ridge(self, lines: Indices, directions: Floats) -> None:
        positions = np.tile([0.0, -1.0, 30.0], (len(lines), 1))
        self._along(lines, self.points[lines], directions, positions)

    def _along(
        self, lines: Indices, origins: Floats, directions: Floats, positions: Floats
    ) -> None:
        def place(rows: Indices, steps: Floats) -> Floats:
            points = origins[rows, None] + steps[..., None] * directions[rows, None]
            return self.curves.over.clip(points)

        def score(rows: Indices, steps: Floats) -> Floats:
            owners = self.owners[lines[rows]]
            responses = self.curves.evaluator.across(self.curves.units[owners], place(rows, steps))
            scores = scores_of(responses, self.side)
            self.undefined[owners[np.isinf(scores).nonzero()[0]]] = True
            return scores

        self.gains[lines] = np.inf
        brackets = Brackets(score, positions)
        try:
            brackets.narrow(self.tolerance[lines], self.owners[lines], self.effort.sections)
        finally:
            self.points[lines] = place(np.arange(len(lines)), brackets.position[:, None])[:, 0]
            self.values[lines], self.gains[lines] = brackets.value, brackets.gain
