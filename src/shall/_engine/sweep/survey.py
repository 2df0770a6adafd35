"""All that is known of one problem: the units that were read, and the extremes among them."""

from __future__ import annotations

import copy
import functools
import math
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

import numpy as np

from shall._engine.graph.graph import Graph
from shall._engine.problem import Model, Problem
from shall._engine.sweep.box import Floats
from shall._engine.sweep.budget import Budget, default_budget
from shall._engine.sweep.calls import Calls, Coordinates
from shall._engine.sweep.effort import Effort, fine_effort, rough_effort, thorough_effort
from shall._engine.sweep.evaluator import Evaluator, Responses
from shall._engine.sweep.gauge import Gauge
from shall._engine.sweep.landscape import Evaluate, scores_of
from shall._engine.sweep.results import overflow

_MOST_SEEDS = 8
_AFFORDS_REREADING = 16  # readings in the budget


@dataclass(frozen=True)
class Reading:
    """A value of the measure that plain floats have confirmed."""

    value: float
    at: Coordinates
    error: float = 0.0  # what looking more closely along `over` might change
    thorough: bool = False


class Lead(NamedTuple):
    """A unit, and a rough estimate of its measure."""

    value: float
    unit: Floats


class Survey:
    """Reads units and keeps the readings. Nothing here depends on the limits."""

    def __init__(self, model: Model, problem: Problem) -> None:
        self.problem = problem
        self.gauge = Gauge(problem)
        self.evaluator = Evaluator(Calls(model, problem, Budget(problem.evaluations or 0)))
        self.exhaustive = False  # the box is finite, and every point was tried
        self.repeated = False  # a point was tried twice, to see that the result is the same
        self.leads: dict[int, Lead] = {}  # the most extreme estimate on each side
        self.reading_cost = 0  # the evaluations that the nominal unit took
        self._readings: dict[Coordinates, dict[int, Reading]] = {}  # by unit and side
        self.plan(graphs=())

    def plan(self, graphs: Sequence[Graph]) -> None:
        """Go on in batches, or in plain calls if there are no graphs, with efforts to suit."""
        self.evaluator.graphs = graphs
        budget, batched = self.budget, self.evaluator.batched
        if not self.problem.evaluations:
            budget.total = budget.spent + default_budget(self.problem, graphs)
        alone = not self.problem.varied
        self.fine = fine_effort(self.gauge.over, budget.total, batched=batched, alone=alone)
        self.rough = rough_effort(self.gauge.over, self.fine)

    def go_on_plainly(self) -> None:
        """Give up batches, which have turned out to be unfit."""
        self.plan(graphs=())
        self.read_nominal()

    def fork(self) -> Survey:
        """Return a copy that goes on independently."""
        twin = copy.copy(self)
        twin.evaluator, twin._readings = self.evaluator.fork(), dict(self._readings)
        twin.leads = dict(self.leads)
        return twin

    @property
    def calls(self) -> Calls:
        return self.evaluator.calls

    @property
    def budget(self) -> Budget:
        return self.evaluator.budget

    @property
    def share_of_default(self) -> float:
        """The budget, as a share of what a black box gets where none is set."""
        return self.budget.total / default_budget(self.problem)

    @property
    def frugal(self) -> bool:
        """Whether the budget is too small for second looks."""
        return self.fine.frugal

    def generator(self, purpose: int) -> np.random.Generator:
        seed = self.problem.seed
        return np.random.default_rng([purpose, abs(seed), seed < 0])

    def unit_of(self, reading: Reading) -> Floats:
        return np.array(reading.at[: len(self.gauge.units)])

    def reading(self, unit: Floats, side: int) -> Reading | None:
        """Return what is known of one unit. The sides differ only for `each`."""
        return self._reading(tuple(unit.tolist()), side)

    def nominal(self, side: int) -> Reading | None:
        return self.reading(self.gauge.units.nominal, side)

    def extreme(self, side: int) -> Reading | None:
        """Return the highest reading for side 1, and the lowest for side -1."""
        found = [self._reading(unit, side) for unit in self._readings]
        if side in self.gauge.plain_sides:
            found.append(self._seen(side))
        return max(filter(None, found), key=lambda reading: side * reading.value, default=None)

    def extremes(self) -> list[Reading]:
        return [reading for side in (-1, 1) if (reading := self.extreme(side))]

    def seeds(self) -> Floats:
        """Return the places along `over` at which the most extreme values were seen."""
        seen = [] if self.frugal else filter(None, map(self._seen, self.gauge.inner_sides))
        places = [reading.at[len(self.gauge.units) :] for reading in seen]
        return np.array(places).reshape(len(places), len(self.gauge.over))

    def estimate(self, units: Floats) -> Responses:
        """Read units roughly, to steer by."""
        return self.estimate_around(units)[0]

    def estimate_around(self, units: Floats) -> tuple[Responses, Evaluate]:
        """Read units roughly, and give a cheap way to estimate others near the first of them."""
        found = self.gauge.read(self.evaluator, units, self.rough, self.seeds())
        responses = self.gauge.usable(found)
        for side in (-1, 1):
            scores = scores_of(responses, side)
            best, lead = scores.argmax(), self.leads.get(side)
            if scores[best] > (side * lead.value if lead else -math.inf):
                self.leads[side] = Lead(side * float(scores[best]), units[best].copy())
        return responses, functools.partial(self.gauge.read_like, self.evaluator, like=found)

    def read_nominal(self) -> None:
        budget, gauge, spent = self.budget, self.gauge, self.budget.spent
        least = gauge.grid_cost(self.fine) if len(gauge.over) else 1
        allowance = budget.left / 3 if gauge.pointwise else max(least + 4, budget.left / 2)
        with budget.stage(budget.left):
            if gauge.pointwise:
                self._read_point(self.evaluator.box.nominal)
            with budget.stage(allowance if self.problem.varied else budget.left):
                if len(gauge.over) and least <= budget.left:
                    self._record(gauge.units.nominal[None], self.fine, None)
        self.reading_cost = budget.spent - spent

    def consider(self, points: Floats) -> None:
        """Confirm promising points, and read the units that they belong to."""
        budget, split = self.budget, len(self.gauge.units)
        with budget.stage(budget.left):
            self.evaluator.confirm(points)
            if not self.gauge.pointwise:
                self.read(points[:, :split], points[:, split:])
            elif split < points.shape[1]:
                self.read(points[:0, :split])

    def read(self, units: Floats, places: Floats | None = None) -> None:
        """Read units closely, with those that the latest seeds may show to have been misread."""
        keys = list(map(tuple, units.tolist()))
        if self.frugal or self.gauge.averages:
            keys = [key for key in keys if key not in self._readings]
        elif len(self.gauge.over) and _AFFORDS_REREADING * self.reading_cost <= self.budget.total:
            known = [self.gauge.units.nominal, *map(self.unit_of, self.extremes())]
            keys += [tuple(unit.tolist()) for unit in known[: 1 if self.gauge.pointwise else 3]]
        distinct = list(dict.fromkeys(keys))
        together = self.evaluator.batched and distinct
        for group in [distinct] if together else [[key] for key in distinct]:
            self._record(np.array(group), self.fine, None if self.frugal else places)

    def examine(self, unit: Floats, places: Floats | None = None) -> None:
        """Read one unit as closely as the budget allows, since a verdict rests on it."""
        left = self.budget.left
        effort = thorough_effort(self.gauge.over, self.fine, left if self.frugal else left // 2)
        self._record(unit[None], effort, places)

    def _reading(self, unit: Coordinates, side: int) -> Reading | None:
        """Return the reading that is filed, or what single calls on the unit showed beyond it."""
        found, gauge = self._readings.get(unit, {}).get(side), self.gauge
        if found is None or not gauge.inner_sides:
            return found
        ends = (side,) if gauge.pointwise else gauge.inner_sides
        seen = [each for end in ends if (each := self._seen(end)) and each.at[: len(unit)] == unit]
        if len(seen) < len(ends):
            return found
        value = seen[-1].value - (seen[0].value if gauge.measure == "span" else 0.0)
        shown = replace(found, value=value, at=seen[-1].at)
        return _outer(ends[-1], found, shown) if math.isfinite(value) else found

    def _seen(self, side: int) -> Reading | None:
        seen = self.calls.highest if side > 0 else self.calls.lowest
        return seen and Reading(*seen)

    def _read_point(self, point: Floats) -> None:
        at = tuple(point.tolist())
        low, high = self.calls.respond(at)
        if not math.isnan(low):
            self._merge(at[: len(self.gauge.units)], {-1: Reading(low, at), 1: Reading(high, at)})

    def _record(self, units: Floats, effort: Effort, places: Floats | None) -> None:
        seeds = self.seeds()
        if places is not None and len(places):
            distinct = dict.fromkeys(map(tuple, np.vstack([seeds, places]).tolist()))
            seeds = np.array(list(distinct)[:_MOST_SEEDS])
        found = self.gauge.read_plainly(self.evaluator, units, effort, seeds)
        for unit, low, high, low_at, high_at, error in zip(
            units.tolist(), *(part.tolist() for part in found), strict=True
        ):
            defined = self.gauge.pointwise or not math.isnan(error)
            if not (defined and math.isfinite(low) and math.isfinite(high)):
                self._readings.pop(tuple(unit), None)
                point = self.calls.box.named((*unit, *high_at))
                self.calls.fault = self.calls.fault or overflow(point, self.gauge.measure)
                continue
            low_at = high_at if self.gauge.measure == "span" else low_at
            ends = {-1: (low, (*unit, *low_at)), 1: (high, (*unit, *high_at))}
            readings = {side: Reading(*end, error, effort.thorough) for side, end in ends.items()}
            self._merge(tuple(unit), readings)

    def _merge(self, unit: Coordinates, readings: dict[int, Reading]) -> None:
        """File new readings. A later look never loses a peak that an earlier one found."""
        for side, old in () if self.gauge.averages else self._readings.get(unit, {}).items():
            outwards = side if self.gauge.pointwise else -1 if self.gauge.measure == "min" else 1
            found = _outer(outwards, readings[side], old)
            closest = old if old.thorough and not readings[side].thorough else readings[side]
            readings[side] = replace(closest, value=found.value, at=found.at)
        self._readings[unit] = readings


def _outer(side: int, first: Reading, second: Reading) -> Reading:
    return second if side * second.value > side * first.value else first
