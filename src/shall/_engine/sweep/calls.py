"""Calls the model with plain floats, and remembers the most telling of what it returned."""

from __future__ import annotations

import copy
import math
import random
import sys
from collections.abc import Mapping
from typing import NamedTuple, TypeGuard

import numpy as np

from shall._engine.finding import Fault
from shall._engine.problem import Measure, Model, Problem, Scalar
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.budget import Budget
from shall._engine.sweep.results import fault_of, samples_of

Coordinates = tuple[float, ...]
Response = tuple[float, float]
"""The lowest and highest value that one call gives to the measure. Both are NaN at a fault."""

_REMEMBERED_NUMBERS = 1_000_000


class Seen(NamedTuple):
    """A value that a plain call returned."""

    value: float
    at: Coordinates


def condense(samples: Floats, measure: Measure) -> tuple[Floats, Floats]:
    """Reduce the last axis, which holds the samples of one call, to a lowest and highest value."""
    if samples.shape[-1] == 1 and measure != "span":
        value = np.abs(samples[..., 0]) if measure in ("peak", "rms") else samples[..., 0]
        return value, value
    match measure:
        case "each":
            return samples.min(axis=-1), samples.max(axis=-1)
        case "max":
            value = samples.max(axis=-1)
        case "min":
            value = samples.min(axis=-1)
        case "peak":
            value = np.abs(samples).max(axis=-1)
        case "span":
            value = np.ptp(samples, axis=-1)
        case "mean":
            value = samples.mean(axis=-1)
        case "rms":
            scale = np.abs(samples).max(axis=-1, keepdims=True) + np.finfo(float).tiny
            value = scale[..., 0] * np.sqrt(np.square(samples / scale).mean(axis=-1))
    return value, value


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
        self.repeatable = True
        self.returns_arrays = False
        self._model = model
        self._fixed = dict(problem.fixed)
        self._memory: dict[Coordinates, Response | Fault] = {}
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
        return self._memory.get(at) or self._note(at, self._call(at))

    def samples(self, at: Coordinates) -> Floats | None:
        """Call the model and return all its numbers, or None at a fault."""
        result = self._call(at)
        self._note(at, result)
        return None if isinstance(result, Fault) else np.atleast_1d(result)

    def repeat(self, at: Coordinates) -> None:
        """Call the model again at a known point, to learn whether it is random or has a state."""
        self.outcome(at)
        before = _random_states()
        self.samples(at)
        self.repeatable &= _random_states() == before

    def relay(self, arguments: Mapping[str, object]) -> object:
        """Stand in for the model before the tracer, which passes symbols and plain floats."""
        self.budget.charge(1)
        point = {name: value for name in self.box.names if _is_plain(value := arguments[name])}
        at = tuple(self.box.locate(point).tolist()) if len(point) == len(self.box) else None
        try:
            if at is None:
                return self._model(dict(arguments))
            result = self._run(dict(arguments))
            self._note(at, samples_of(result))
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
        self.budget.charge(1)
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

    def _note(self, at: Coordinates, result: float | Floats | Fault) -> Response | Fault:
        outcome = result if isinstance(result, Fault) else self._response(result, at)
        if isinstance(outcome, Fault):
            self.fault = self.fault or outcome
        else:
            if self.lowest is None or outcome[0] < self.lowest.value:
                self.lowest = Seen(outcome[0], at)
            if self.highest is None or outcome[1] > self.highest.value:
                self.highest = Seen(outcome[1], at)
        if len(self._memory) * (len(at) + 8) > _REMEMBERED_NUMBERS:
            self._memory.clear()
        known = self._memory.setdefault(at, outcome)
        if known != outcome and not (isinstance(known, Fault) and isinstance(outcome, Fault)):
            self.repeatable = False
        return outcome

    def _response(self, result: float | Floats, at: Coordinates) -> Response | Fault:
        if isinstance(result, float) and self.measure != "span":
            value = abs(result) if self.measure in ("peak", "rms") else result
            return value, value
        self.returns_arrays |= np.size(result) > 1
        low, high = map(float, condense(np.atleast_1d(result), self.measure))
        if not math.isfinite(high):
            return Fault(self.box.named(at), f"returned values whose {self.measure} overflows")
        return low, high


def _is_plain(value: object) -> TypeGuard[Scalar]:
    return type(value) in (float, int, bool, str)


def _random_states() -> tuple[object, ...]:
    """Return the states of the two global generators, which a random model moves on."""
    module = sys.modules.get("numpy.random")
    state = module.get_state(legacy=False)["state"] if module else {}
    return random.getstate(), *(np.asarray(part).tolist() for part in state.values())
