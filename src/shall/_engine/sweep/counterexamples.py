"""Turns the worst breach, and the first fault, into the point that is simplest to understand."""

from __future__ import annotations

from collections.abc import Callable, Iterator

import numpy as np

from shall._engine.finding import Fault
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.calls import Calls
from shall._engine.sweep.simplifying import Depth, simpler_points
from shall._engine.sweep.survey import Reading
from shall._engine.sweep.trial import Trial

_CLEAR = 1e-3  # of the limit: a breach that shows in four digits


def simplest_counterexample(trial: Trial) -> Reading | None:
    """Return the simplest failing reading that the budget finds, if any reading fails."""
    found = [_Reduction(trial, side).run(worst) for side, worst in trial.breaches()]
    nominal = trial.survey.gauge.units.nominal
    return min(found, key=lambda each: (trial.survey.unit_of(each) != nominal).sum(), default=None)


def simplest_fault(calls: Calls) -> Fault | None:
    fault, box, budget = calls.fault, calls.box, calls.budget
    if fault is None or fault.point is None:
        return fault

    def depth(points: Floats) -> Floats:
        faults = [isinstance(calls.outcome(tuple(at)), Fault) for at in points.tolist()]
        return np.array(faults, dtype=float)

    start = box.locate(fault.point)
    with budget.stage(budget.left):
        for point in simpler_points(box, start, depth, clear=0.0, affordable=budget.left):
            if isinstance(outcome := calls.outcome(tuple(point.tolist())), Fault):
                fault = outcome
    return fault


class _Reduction:
    """Simplifies the breach of the limit on one side."""

    def __init__(self, trial: Trial, side: int) -> None:
        self._trial, self._side = trial, side
        self._survey, self._budget = trial.survey, trial.survey.budget

    def run(self, worst: Reading) -> Reading:
        survey, gauge = self._survey, self._survey.gauge
        unit, place = np.split(np.array(worst.at), [len(gauge.units)])
        affordable = self._budget.left > 8 * (len(unit) + 2) * gauge.cost(survey.rough)
        if len(place) and (affordable or self._side not in gauge.plain_sides):
            worst = self._of_unit(worst)
        else:
            worst = self._of_call(worst, gauge.units, lambda units: _joined(units, place))
        if len(place) and gauge.pointwise:
            unit = survey.unit_of(worst)
            worst = self._of_call(worst, gauge.over, lambda places: _joined(unit, places))
        return worst

    def _of_unit(self, worst: Reading) -> Reading:
        """Simplify the parameters, reading the whole curve of each unit on the way."""
        trial, survey, side = self._trial, self._survey, self._side
        # A rough reading may have misled the last steps, so the earlier ones are kept.
        steps = self._simpler_units(worst)[::-1][:3]
        with self._budget.stage(self._budget.left):
            for unit in steps:
                if not survey.gauge.may_overstate(side):
                    survey.read(unit[None])
                elif not ((known := survey.reading(unit, side)) and known.thorough):
                    trial.examine(unit)
                if (reading := survey.reading(unit, side)) and trial.is_certain(reading, side):
                    return reading
        return worst

    def _simpler_units(self, worst: Reading) -> list[Floats]:
        survey, units = self._survey, self._survey.gauge.units
        nominal = survey.nominal(self._side)
        if nominal and self._trial.breaks(nominal.value, self._side):
            return [units.nominal]

        def depth(points: Floats) -> Floats:
            return self._trial.depths(survey.estimate(points), self._side)

        steps: list[Floats] = []
        with self._budget.stage(self._budget.left / 2):
            for unit in self._simpler(units, survey.unit_of(worst), depth):
                steps.append(unit)  # one by one, since the budget may end among them
        return steps

    def _of_call(self, worst: Reading, box: Box, complete: Callable[[Floats], Floats]) -> Reading:
        """Simplify some coordinates of a single call, and hold the others."""
        calls, side = self._survey.calls, self._side

        def depth(points: Floats) -> Floats:
            return self._trial.depths(self._survey.evaluator.plainly(complete(points)), side)

        with self._budget.stage(self._budget.left):
            for point in self._simpler(box, box.locate(calls.box.named(worst.at)), depth):
                at = tuple(complete(point[None])[0].tolist())
                value = calls.respond(at)[side > 0]
                if self._trial.breaks(value, side):
                    worst = Reading(value, at)
        return worst

    def _simpler(self, box: Box, start: Floats, depth: Depth) -> Iterator[Floats]:
        limits = self._trial.limits
        size = max(abs(each or 0) for each in (limits.low, limits.high, self._trial.nominal_value))
        return simpler_points(box, start, depth, clear=_CLEAR * size, affordable=self._budget.left)


def _joined(units: Floats, places: Floats) -> Floats:
    """Make points of units and places along `over`, where one of the two is a single row."""
    rows = len(units) if units.ndim > 1 else len(places)
    return np.hstack([np.broadcast_to(part, (rows, part.shape[-1])) for part in (units, places)])
