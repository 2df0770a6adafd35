"""Holds a survey against one set of limits: is there a breach, and is it certain?"""

from __future__ import annotations

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from shall._engine.problem import Limits
from shall._engine.sweep.box import Floats
from shall._engine.sweep.evaluator import Responses
from shall._engine.sweep.survey import Reading, Survey

Locate = Callable[[Floats], Floats]
"""Gives the places along `over` at which one unit's curve is extreme, where that can be proved."""

_MOST_EXAMINED = 12


class Extreme(NamedTuple):
    """The highest reading for side 1, or the lowest for side -1."""

    side: int
    reading: Reading


class Trial:
    """The part of an analysis that depends on the limits."""

    def __init__(self, survey: Survey, limits: Limits, locate: Locate | None = None) -> None:
        self.survey, self.limits = survey, limits
        self._locate = locate

    def nominal(self) -> Reading | None:
        """Return the reading at nominal that is nearest to failing."""
        found = filter(None, map(self.survey.nominal, self.limits.sides))
        return min(found, key=lambda reading: self.limits.margin(reading.value), default=None)

    @property
    def nominal_value(self) -> float:
        """The value that scales the rule for equality with a limit."""
        nominal = self.nominal()
        return nominal.value if nominal else 0.0

    def extremes(self) -> list[Extreme]:
        """Return the extremes on the sides that have a limit, the worst first."""
        sides = self.limits.sides
        found = [Extreme(side, end) for side in sides if (end := self.survey.extreme(side))]
        return sorted(found, key=lambda each: self.limits.margin(each.reading.value))

    def breaches(self) -> list[Extreme]:
        """Return the extremes that certainly break the limits, the worst first."""
        return [each for each in self.extremes() if self.is_certain(each.reading, each.side)]

    def breach(self) -> Extreme | None:
        return next(iter(self.breaches()), None)

    def doubts(self) -> list[int]:
        """Return the sides on which `over` is too little known to say whether the limit is met."""
        return [
            side
            for side in filter(self.survey.gauge.may_overstate, self.limits.sides)
            if (reading := self.survey.extreme(side))
            and self._is_suspect(reading, side)
            and not self.is_certain(reading, side)
        ]

    def unread(self) -> list[Floats]:
        """Return the units that broke a limit by a rough estimate, and have no reading."""
        return [
            lead.unit
            for side, lead in self.survey.leads.items()
            if self.breaks(lead.value, side) and not self.survey.reading(lead.unit, side)
        ]

    def settle(self) -> None:
        """Look closely at each unit that seems to break the limits, but may not."""
        if (units := self.unread()) and not self.breach():
            with self.survey.budget.stage(self.survey.budget.left):
                self.survey.read(np.array(units))
        for side in self.doubts():
            self.examine_while(side, self._is_suspect)

    def examine_while(self, side: int, is_suspect: Callable[[Reading, int], bool]) -> None:
        """Examine the extreme on one side, and then whichever reading takes its place."""
        survey = self.survey
        with survey.budget.stage(survey.budget.left):
            for _ in range(_MOST_EXAMINED):
                reading = survey.extreme(side)
                if not reading or reading.thorough or not is_suspect(reading, side):
                    return
                self.examine(survey.unit_of(reading))

    def examine(self, unit: Floats) -> None:
        self.survey.examine(unit, self._locate(unit) if self._locate else None)

    def fails(self, responses: Responses) -> np.ndarray:
        """Say of each unit whether it breaks a limit, or has no value."""
        broken = [self.depths(responses, side) > 0 for side in self.limits.sides]
        return np.asarray(np.any([*broken, np.isnan(responses[0])], axis=0))

    def depths(self, responses: Responses, side: int) -> Floats:
        """Return how far beyond one limit each unit is: above zero if and only if it breaks it."""
        values, limit, nominal = responses[side > 0], self.limits.only(side), self.nominal_value
        end = limit.high if side > 0 else limit.low
        assert end is not None
        beyond: Floats = np.fmax(side * (values - end), -np.inf)
        # Only near the limit do strictness and the equality rule have a say.
        for index in np.flatnonzero(np.abs(beyond) <= 1e-9 * max(abs(end), abs(nominal))):
            meets = limit.admits(float(values[index]), nominal)
            beyond[index] = min(beyond[index], 0) if meets else max(beyond[index], math.ulp(0))
        return beyond

    def breaks(self, value: float, side: int) -> bool:
        return not math.isnan(value) and not self.limits.only(side).admits(
            value, self.nominal_value
        )

    def is_certain(self, reading: Reading, side: int) -> bool:
        """Say whether the reading breaks the limit, whatever a closer look might find."""
        if not self.survey.gauge.may_overstate(side):
            return self.breaks(reading.value, side)
        return reading.thorough and self.breaks(reading.value - side * reading.error, side)

    def _is_suspect(self, reading: Reading, side: int) -> bool:
        """Say whether the reading breaks the limit, or may do so within its error."""
        error = reading.error if self.survey.gauge.averages else 0.0
        return self.breaks(reading.value + side * error, side)
