"""Calls the model with plain floats, and remembers the most telling of what it returned."""

from __future__ import annotations

import copy
import math
from collections.abc import Mapping
from typing import NamedTuple, TypeGuard

import numpy as np

from shall._engine.finding import Fault, Obstacle
from shall._engine.graph.tape import BE_PURE
from shall._engine.problem import Measure, Model, Problem, Scalar
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.budget import Budget
from shall._engine.sweep.results import condense, fault_of, overflow, samples_of

Coordinates = tuple[float, ...]
Response = tuple[float, float]
"""The lowest and highest value that one call gives to the measure. Both are NaN at a fault."""

UNREPEATABLE = Obstacle("the model gives different results for the same arguments", BE_PURE)

_REMEMBERED_NUMBERS = 1_000_000


class Seen(NamedTuple):
    """A value that a plain call returned."""

    value: float
    at: Coordinates


class Calls:
    """The only door to the user's model. No value or fault that passes through it is lost."""

    def __init__(self, model: Model, problem: Problem, budget: Budget) -> None:
        self.box = Box(problem.varied + problem.over)
        self.budget = budget
        # A span across `over` is made of the two ends of many calls.
        spans_calls = problem.measure == "span" and problem.over
        self.measure: Measure = "each" if spans_calls else problem.measure
        self.lowest: Seen | None = None
        self.highest: Seen | None = None
        self.fault: Fault | None = None
        self.chance: Obstacle | None = None  # why a result may not be the same next time
        self.returns_arrays = False
        self._model = model
        self._fixed = dict(problem.fixed)
        self._capacity = _REMEMBERED_NUMBERS // (len(self.box) + 8)
        self._memory: dict[Coordinates, Response | Fault] = {}
        # Forks spare each other the call, but each pays, so that none changes another's finding.
        self._shared: dict[Coordinates, Response | Fault] = {}
        self.numpy_errors = np.geterr()

    def fork(self) -> Calls:
        """Return a copy that goes on independently."""
        twin = copy.copy(self)
        twin.budget, twin._memory = copy.copy(self.budget), dict(self._memory)
        return twin

    @property
    def tried(self) -> Floats:
        """The points that are remembered, which is all of them on a small budget."""
        return np.array(list(self._memory), dtype=float).reshape(len(self._memory), len(self.box))

    @property
    def scale(self) -> float:
        """The largest absolute value that was seen."""
        return max((abs(seen.value) for seen in (self.lowest, self.highest) if seen), default=0.0)

    def respond(self, at: Coordinates) -> Response:
        outcome = self.outcome(at)
        return (math.nan, math.nan) if isinstance(outcome, Fault) else outcome

    def outcome(self, at: Coordinates) -> Response | Fault:
        """Return what the model gives at a point, calling it only if that is not known."""
        if outcome := self._memory.get(at):
            return outcome
        self.budget.charge(1)
        return self._note(at, self._shared.get(at) or self._outcome(self._call(at), at))

    def samples(self, at: Coordinates) -> Floats | None:
        """Call the model and return all its numbers, or None at a fault."""
        self.budget.charge(1)
        result = self._call(at)
        self._note(at, self._outcome(result, at))
        return None if isinstance(result, Fault) else np.atleast_1d(result)

    def relay(self, arguments: Mapping[str, object]) -> object:
        """Stand in for the model before the tracer, which passes symbols and plain floats."""
        self.budget.charge(1)
        point = {name: value for name in self.box.names if _is_plain(value := arguments[name])}
        at = tuple(self.box.locate(point).tolist()) if len(point) == len(self.box) else None
        try:
            if at is None:
                return self._model(dict(arguments))
            result = self._run(dict(arguments))
            self._note(at, self._outcome(samples_of(result), at))
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            if at is not None:
                self._note(at, fault_of(error, point))
            if isinstance(error, Exception):
                raise
            raise RuntimeError from error  # pytest.skip and its like would pass the tracer by
        return result

    def _run(self, arguments: dict[str, object]) -> object:
        # The engine computes with numpy's errors off. A model may count on its own setting.
        with np.errstate(**self.numpy_errors):
            return self._model(arguments)

    def _call(self, at: Coordinates) -> float | Floats | Fault:
        point = self.box.named(at)
        try:
            result = self._run({**self._fixed, **point})
            if isinstance(result, float) and math.isfinite(result):
                return float(result)
            return samples_of(result)
        except KeyboardInterrupt:
            raise
        except BaseException as error:
            return fault_of(error, point)

    def _note(self, at: Coordinates, outcome: Response | Fault) -> Response | Fault:
        if isinstance(outcome, Fault):
            self.fault = self.fault or outcome
        else:
            if self.lowest is None or outcome[0] < self.lowest.value:
                self.lowest = Seen(outcome[0], at)
            if self.highest is None or outcome[1] > self.highest.value:
                self.highest = Seen(outcome[1], at)
        if len(self._memory) > self._capacity:
            self._memory.clear()
        if len(self._shared) > self._capacity:
            self._shared.clear()
        self._shared[at] = outcome
        known = self._memory.setdefault(at, outcome)
        if known != outcome and not (isinstance(known, Fault) and isinstance(outcome, Fault)):
            self.chance = UNREPEATABLE
        return outcome

    def _outcome(self, result: float | Floats | Fault, at: Coordinates) -> Response | Fault:
        if isinstance(result, Fault):
            return result
        if isinstance(result, float) and self.measure != "span":
            value = abs(result) if self.measure in ("peak", "rms") else result
            return value, value
        self.returns_arrays |= np.size(result) > 1
        low, high = map(float, condense(np.atleast_1d(result), self.measure))
        if not math.isfinite(high):
            return overflow(self.box.named(at), self.measure)
        return low, high


def _is_plain(value: object) -> TypeGuard[Scalar]:
    return type(value) in (float, int, bool, str)
