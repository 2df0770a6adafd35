"""Evaluates many points: through the traced graphs where there are any, else one at a time."""

from __future__ import annotations

import copy
import math
from collections.abc import Sequence

import numpy as np

from shall._engine.graph.graph import Graph
from shall._engine.problem import Measure
from shall._engine.sweep.box import Floats
from shall._engine.sweep.calls import Calls
from shall._engine.sweep.results import condense

Responses = tuple[Floats, Floats]

_CHUNK = 16_384
_RERUNS = 2_000
_AGREEMENT = 1e-6


class UnfitBatchesError(Exception):
    """The sweep must go on point by point."""


class DisagreementError(UnfitBatchesError):
    """The graph and the model gave different values, so the graph proves nothing."""


class Evaluator:
    """Gives the lowest and highest response at each point, and NaN at a fault."""

    def __init__(self, calls: Calls) -> None:
        self.calls = calls
        self.box = calls.box
        self.budget = calls.budget
        self.graphs: Sequence[Graph] = ()  # one for each setting of the options, in product order
        self._reruns = 0
        self._outputs = 0

    @property
    def batched(self) -> bool:
        return bool(self.graphs)

    def fork(self) -> Evaluator:
        """Return a copy that goes on independently."""
        twin = copy.copy(self)
        twin.calls = self.calls.fork()
        twin.budget = twin.calls.budget
        return twin

    def at(self, points: Floats) -> Responses:
        if not self.batched:
            return self.plainly(points)
        return self._in_batches(list(points.T), points.shape[:1], self.calls.measure)

    def across(self, units: Floats, nodes: Floats, *, signed: bool = False) -> Responses:
        """Evaluate each unit at each node of `over`. `signed` leaves the measure out of it.

        The nodes are the same for all the units, or have a first axis that gives each its own.
        """
        measure = "each" if signed else self.calls.measure
        nodes = nodes if nodes.ndim == 3 else nodes[None]
        shape, split = (len(units), nodes.shape[1]), units.shape[1]
        if self.batched:
            columns = [*units.T[:, :, None], *nodes.transpose(2, 0, 1)]
            return self._in_batches(columns, shape, measure)
        points = np.empty((*shape, len(self.box)))
        points[..., :split], points[..., split:] = units[:, None], nodes
        low, high = self.plainly(points.reshape(-1, len(self.box)), measure)
        return low.reshape(shape), high.reshape(shape)

    def confirm(self, points: Floats) -> Responses:
        """Evaluate with plain floats, and make sure that the batches say the same."""
        low, high = self.plainly(points)
        if self.batched:
            differences = np.abs(np.subtract(self.at(points), (low, high)))
            if (differences > _AGREEMENT * self.calls.scale).any():
                raise DisagreementError
        return low, high

    def plainly(self, points: Floats, measure: Measure | None = None) -> Responses:
        """Evaluate with plain floats, for the problem's own measure unless another is named."""
        respond = self.calls.respond if measure in (None, self.calls.measure) else self._ends
        responses = np.array([respond(tuple(row)) for row in points.tolist()]).reshape(-1, 2)
        return responses[:, 0], responses[:, 1]

    def _ends(self, at: tuple[float, ...]) -> tuple[float, float]:
        samples = self.calls.samples(at)
        return (math.nan, math.nan) if samples is None else (samples.min(), samples.max())

    def _in_batches(
        self, columns: list[Floats], shape: tuple[int, ...], measure: Measure
    ) -> Responses:
        self.budget.charge(math.prod(shape))
        if len(shape) > 1 and (self.box.options or shape[1] * self._outputs > 16 * _CHUNK):
            columns = [np.broadcast_to(column, shape).ravel() for column in columns]
        responses = np.empty((2, *np.broadcast_shapes(*(column.shape for column in columns))))
        start = 0
        while start < responses.shape[1]:
            # Until a first chunk has shown how many samples a call gives, expect a long array.
            stop = start + max(1, _CHUNK // (responses[0, 0].size * (self._outputs or 16)))
            chunk = [column[start:stop] if len(column) > 1 else column for column in columns]
            self._fill(responses[:, start:stop], chunk, measure)
            start = stop
        if responses[0].size < math.prod(shape):
            responses = np.broadcast_to(responses, (2, *shape))
        return responses[0].reshape(shape), responses[1].reshape(shape)

    def _fill(self, responses: Floats, columns: list[Floats], measure: Measure) -> None:
        if not self.box.options:
            responses[0], responses[1] = self._through(self.graphs[0], columns, measure)
            return
        settings = np.ravel_multi_index(
            [columns[axis].astype(int) for axis in self.box.options],
            [len(values) for values in self.box.options.values()],
        )
        for setting in set(settings.tolist()):
            rows = settings == setting
            chosen = [column[rows] for column in columns]
            responses[:, rows] = self._through(self.graphs[setting], chosen, measure)

    def _through(self, graph: Graph, columns: list[Floats], measure: Measure) -> Responses:
        samples, doubtful = graph.evaluate([columns[axis] for axis in self.box.ranges])
        self._outputs = max(self._outputs, samples.shape[-1])
        low, high = condense(samples, measure)
        if doubtful is None or not doubtful.any():
            return low, high
        self._reruns += int(doubtful.sum())
        if self._reruns > _RERUNS:
            raise UnfitBatchesError
        points = np.stack([np.broadcast_to(c, doubtful.shape)[doubtful] for c in columns], axis=1)
        low, high = low.copy(), high.copy()
        low[doubtful], high[doubtful] = self.plainly(points, measure)
        return low, high
