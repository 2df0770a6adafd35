"""Holds a survey against one set of limits: is there a breach, is it certain, and how simple?"""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from shall._engine.finding import Fault
from shall._engine.problem import Limits
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.budget import BudgetSpentError
from shall._engine.sweep.evaluator import Responses, UnfitBatchesError
from shall._engine.sweep.properties import falsify
from shall._engine.sweep.simplifying import Depth, simpler_points
from shall._engine.sweep.survey import Reading, Survey

Locate = Callable[[Floats], Floats]
"""Gives the places along `over` at which one unit's curve is extreme, where that can be proved."""

_EXAMPLES = 50
_MOST_EXAMINED = 12
_CLEAR = 1e-3  # of the limit: a breach that shows in four digits


def limited_sides(limits: Limits) -> tuple[int, ...]:
    return tuple(side for side, end in ((1, limits.high), (-1, limits.low)) if end is not None)


class Trial:
    """The part of an analysis that depends on the limits."""

    def __init__(self, survey: Survey, limits: Limits, locate: Locate | None = None) -> None:
        self.survey, self.limits = survey, limits
        self.gauge, self.evaluator = survey.gauge, survey.evaluator
        self.budget = survey.evaluator.budget
        self._locate = locate

    def nominal(self) -> Reading | None:
        """Return the reading at nominal that is nearest to failing."""
        found = filter(None, map(self.survey.nominal, limited_sides(self.limits)))
        return min(found, key=lambda reading: self.limits.margin(reading.value), default=None)

    def breach(self) -> tuple[int, Reading] | None:
        """Return the worst reading that certainly breaks the limits, with its side."""
        found = [
            (side, reading)
            for side in limited_sides(self.limits)
            if (reading := self.survey.extreme(side)) and self._certain(reading, side)
        ]
        return min(found, key=lambda pair: self.limits.margin(pair[1].value), default=None)

    def doubts(self) -> list[int]:
        """Return the sides on which `over` is too little known to say whether the limit is met."""
        return [
            side
            for side in limited_sides(self.limits)
            if (reading := self.survey.extreme(side))
            and self._suspect(reading, side)
            and not self._certain(reading, side)
        ]

    def settle(self) -> None:
        """Look again at each reading that accuses the design of what a missed peak would excuse."""
        for side in self.doubts():
            self.examine_while(side, self._suspect)

    def examine_while(self, side: int, suspect: Callable[[Reading, int], bool]) -> None:
        with self.budget.stage(self.budget.left):
            for _ in range(_MOST_EXAMINED):
                reading = self.survey.extreme(side)
                if not reading or reading.thorough or not suspect(reading, side):
                    return
                self._examine(self.survey.unit_of(reading))

    def depths(self, responses: Responses) -> Floats:
        """Return how far beyond the limits each unit is: above zero if and only if it fails."""
        sides = limited_sides(self.limits)
        return np.max([self._depths(responses[side > 0], side) for side in sides], axis=0)

    def test_property(self) -> None:
        """Have hypothesis try the box, and take up the first point that fails."""
        survey, pointwise = self.survey, self.gauge.pointwise
        box = self.evaluator.box if pointwise else self.gauge.units
        evaluate = self.evaluator.at if pointwise else survey.estimate
        cost = 1 if pointwise else self.gauge.cost(survey.rough)
        examples = min(_EXAMPLES, self.budget.left // (2 * cost))
        interruption: list[Exception] = []

        def holds(point: Floats) -> bool:
            try:
                return bool(self.depths(evaluate(point[None]))[0] <= 0)
            except (BudgetSpentError, UnfitBatchesError) as error:
                interruption.append(error)
                return False

        failing = falsify(box, holds, examples, survey.problem.seed) if examples and box else None
        with self.budget.stage(self.budget.left):
            if interruption:
                raise interruption[0]
            if failing is not None:
                (survey.consider if pointwise else survey.read)(failing[None])

    def counterexample(self, side: int, worst: Reading) -> Reading:
        """Return the simplest failing reading that the budget finds."""
        survey, gauge = self.survey, self.gauge
        unit, place = np.split(np.array(worst.at), [len(gauge.units)])
        affordable = self.budget.left > 8 * (len(unit) + 2) * gauge.cost(survey.rough)
        if len(place) and (affordable or side not in gauge.plain_sides):
            worst = self._simplest_unit(side, worst)
        else:
            worst = self._simplest_call(
                side, worst, gauge.units, lambda units: _joined(units, place)
            )
        if len(place) and gauge.pointwise:
            unit = survey.unit_of(worst)
            worst = self._simplest_call(side, worst, gauge.over, lambda over: _joined(unit, over))
        return worst

    def simplest_fault(self) -> Fault | None:
        calls, box = self.evaluator.calls, self.evaluator.box
        if calls.fault is None or calls.fault.point is None:
            return calls.fault
        found = [calls.fault]

        def depth(points: Floats) -> Floats:
            return (
                np.array([math.isnan(calls.respond(tuple(at))[0]) for at in points.tolist()]) * 1.0
            )

        with self.budget.stage(self.budget.left):
            for point in self._simpler(box, box.locate(calls.fault.point), depth):
                if isinstance(outcome := calls.outcome(tuple(point.tolist())), Fault):
                    found.append(outcome)
        return found[-1]

    def _simplest_unit(self, side: int, worst: Reading) -> Reading:
        survey, units = self.survey, self.gauge.units
        nominal = survey.nominal(side)
        trail = [units.nominal] if nominal and self._breaks(nominal.value, side) else []

        def depth(points: Floats) -> Floats:
            return self._depths(survey.estimate(points)[side > 0], side)

        with self.budget.stage(0 if trail else self.budget.left / 2):
            for unit in () if trail else self._simpler(units, survey.unit_of(worst), depth):
                trail.append(unit)
        with self.budget.stage(self.budget.left):
            # A rough reading may have misled the last steps, so the earlier ones are kept.
            for unit in trail[::-1][:3]:
                if not self.gauge.may_overstate(side):
                    survey.read(unit[None])
                elif not ((known := survey.reading(unit, side)) and known.thorough):
                    self._examine(unit)
                if (reading := survey.reading(unit, side)) and self._certain(reading, side):
                    return reading
        return worst

    def _simplest_call(
        self, side: int, worst: Reading, box: Box, complete: Callable[[Floats], Floats]
    ) -> Reading:
        """Simplify some coordinates of a single call, and hold the others."""

        def depth(points: Floats) -> Floats:
            return self._depths(self.evaluator.plainly(complete(points))[side > 0], side)

        start = box.locate(self.evaluator.box.named(worst.at))
        with self.budget.stage(self.budget.left):
            for point in self._simpler(box, start, depth):
                at = tuple(complete(point[None])[0].tolist())
                value = self.evaluator.calls.respond(at)[side > 0]
                if self._breaks(value, side):
                    worst = Reading(value, at)
        return worst

    def _simpler(self, box: Box, start: Floats, depth: Depth) -> Iterator[Floats]:
        size = max(abs(end) for end in (self.limits.low or 0, self.limits.high or 0, self._scale))
        frugal = self.budget.left < 6 * len(box)
        return simpler_points(box, start, depth, _CLEAR * size, frugal=frugal)

    def _examine(self, unit: Floats) -> None:
        self.survey.examine(unit, self._locate(unit) if self._locate else None)

    @property
    def _scale(self) -> float:
        nominal = self.nominal()
        return nominal.value if nominal else 0.0

    def _depths(self, values: Floats, side: int) -> Floats:
        end = self.limits.high if side > 0 else self.limits.low
        assert end is not None
        scale = self._scale
        beyond = np.fmax(side * (values - end), -np.inf)
        # Only near the limit do strictness and the equality rule have a say.
        for index in np.flatnonzero(np.abs(beyond) <= 1e-9 * max(abs(end), abs(scale))):
            strict = self.limits.high_strict if side > 0 else self.limits.low_strict
            limit = Limits(high=end, high_strict=strict) if side > 0 else Limits(end, None, strict)
            fails = not limit.admits(float(values[index]), scale)
            beyond[index] = max(beyond[index], math.ulp(0)) if fails else min(beyond[index], 0)
        return beyond

    def _breaks(self, value: float, side: int) -> bool:
        return bool(self._depths(np.array([value]), side)[0] > 0)

    def _suspect(self, reading: Reading, side: int) -> bool:
        """Say whether the reading breaks the limit, or may do so within its error."""
        uncertain = self.gauge.averages and self.gauge.may_overstate(side)
        return self._breaks(reading.value + (side * reading.error if uncertain else 0), side)

    def _certain(self, reading: Reading, side: int) -> bool:
        if not self.gauge.may_overstate(side):
            return self._breaks(reading.value, side)
        return reading.thorough and self._breaks(reading.value - side * reading.error, side)


def _joined(units: Floats, places: Floats) -> Floats:
    """Make points of units and places along `over`, where one of the two is a single row."""
    rows = len(units) if units.ndim > 1 else len(places)
    return np.hstack([np.broadcast_to(part, (rows, part.shape[-1])) for part in (units, places)])
