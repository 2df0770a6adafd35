"""Reads the measure of built units, whatever the measure and whatever `over` holds."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from shall._engine.problem import Problem
from shall._engine.sweep.averages import Averages, find_averages, rule_size
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.budget import BudgetSpentError
from shall._engine.sweep.effort import Effort
from shall._engine.sweep.evaluator import Evaluator, Responses
from shall._engine.sweep.peaks import find_peaks, grid_size

_INNER_SIDES = {"each": (-1, 1), "span": (-1, 1), "max": (1,), "peak": (1,), "min": (-1,)}
_POINTS_AT_ONCE = 60_000  # larger arrays go back to the system, and fault in again each time
_NODES_CONFIRMED = {False: 32, True: 2_048}


class Readings(NamedTuple):
    """The measure of some units. `low` and `high` differ only for `each`."""

    low: Floats
    high: Floats
    low_at: Floats  # where along `over`
    high_at: Floats
    errors: Floats  # NaN where the model failed somewhere along `over`


class Gauge:
    """What one problem's measure means, and how it is read."""

    def __init__(self, problem: Problem) -> None:
        self.measure = problem.measure
        self.units, self.over = Box(problem.varied), Box(problem.over)
        self.averages = bool(problem.over) and problem.measure in ("mean", "rms")
        self.inner_sides = _INNER_SIDES.get(problem.measure, ()) if problem.over else ()
        self.pointwise = not problem.over or problem.measure == "each"
        # On a plain side (1 for high, -1 for low), one call shows a value that the measure reaches.
        reached = () if problem.measure == "span" else self.inner_sides
        self.plain_sides = (-1, 1) if self.pointwise else reached

    def may_overstate(self, side: int) -> bool:
        """Say whether a point missed along `over` could bring the measure back from this side."""
        if not self.over.ranges or side in self.plain_sides:
            return False
        return not (self.measure == "span" and side > 0)

    def grid_cost(self, effort: Effort) -> int:
        """Return the evaluations without which there is no reading at all."""
        return (rule_size if self.averages else grid_size)(self.over, effort.nodes)

    def cost(self, effort: Effort) -> int:
        """Return about how many evaluations a rough reading takes."""
        lines = len(self.inner_sides) * min(effort.peaks, 4) * len(self.over.ranges) ** 2
        return self.grid_cost(effort) + lines * (8 + 4 * effort.sections)

    def read(self, evaluator: Evaluator, units: Floats, effort: Effort, seeds: Floats) -> Readings:
        """Read the units, in batches if there are any. `seeds` are places to look along `over`."""
        if not len(self.over):
            low, high = evaluator.at(units)
            return Readings(low, high, units[:, :0], units[:, :0], high - high)
        if self.grid_cost(effort) > evaluator.budget.total:
            raise BudgetSpentError
        step = max(1, _POINTS_AT_ONCE // self.grid_cost(effort))
        chunks = [
            self._read(evaluator, units[start : start + step], effort, seeds)
            for start in range(0, len(units), step)
        ]
        return Readings(*map(np.concatenate, zip(*chunks, strict=True)))

    def read_plainly(
        self, evaluator: Evaluator, units: Floats, effort: Effort, seeds: Floats
    ) -> Readings:
        """Read the units, and confirm with plain floats the points that decide the measure."""
        if self.averages:
            each = [self._confirmed_average(evaluator, unit[None], effort) for unit in units]
            return Readings(*map(np.concatenate, zip(*each, strict=True)))
        if not len(self.over):
            low, high = evaluator.confirm(units)
            return Readings(low, high, units[:, :0], units[:, :0], high - high)
        found = self.read(evaluator, units, effort, seeds)
        if not evaluator.batched:
            return found
        points = np.vstack([np.hstack([units, found.low_at]), np.hstack([units, found.high_at])])
        low, high = evaluator.confirm(points)
        low, high = self._combine(low[: len(units)], high[len(units) :])
        return found._replace(low=low, high=high)

    def usable(self, found: Readings) -> Responses:
        """Give NaN for a unit that fails somewhere along `over`, unless each value stands alone."""
        undefined = np.isnan(found.errors) & (not self.pointwise)
        return np.where(undefined, np.nan, found.low), np.where(undefined, np.nan, found.high)

    def read_like(self, evaluator: Evaluator, units: Floats, like: Readings) -> Responses:
        """Read the units only where another has its extremes, which is right to first order."""
        nodes = np.vstack([like.low_at[:1], like.high_at[:1]][-max(1, len(self.inner_sides)) :])
        low, high = evaluator.across(units, nodes)
        return self._combine(low[:, 0], high[:, -1])

    def _read(self, evaluator: Evaluator, units: Floats, effort: Effort, seeds: Floats) -> Readings:
        if self.averages:
            rms = self.measure == "rms"
            return _readings(find_averages(evaluator, self.over, units, effort, rms=rms))
        peaks = find_peaks(evaluator, self.over, units, self.inner_sides, effort, seeds)
        low, high = self._combine(peaks[0].values, peaks[-1].values)
        errors = np.sum([peak.errors for peak in peaks], axis=0)
        return Readings(low, high, peaks[0].witnesses, peaks[-1].witnesses, errors)

    def _confirmed_average(self, evaluator: Evaluator, unit: Floats, effort: Effort) -> Readings:
        if self.grid_cost(effort) > evaluator.budget.total:
            raise BudgetSpentError
        found = find_averages(evaluator, self.over, unit, effort, rms=self.measure == "rms")
        if evaluator.batched:
            stride = -(-len(found.nodes) // _NODES_CONFIRMED[effort.thorough])
            nodes = np.vstack([found.witnesses, found.nodes[::stride]])
            evaluator.confirm(np.hstack([unit.repeat(len(nodes), axis=0), nodes]))
        return _readings(found)

    def _combine(self, low: Floats, high: Floats) -> Responses:
        """Make the measure of the lowest and the highest response along `over`."""
        if self.measure == "each":
            return low, high
        value = {"span": high - low, "min": low}.get(self.measure, high)
        return value, value


def _readings(found: Averages) -> Readings:
    return Readings(found.values, found.values, found.witnesses, found.witnesses, found.errors)
