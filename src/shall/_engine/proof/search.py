"""Branch and bound: closes in on the highest value of an objective from both sides."""

from __future__ import annotations

from math import inf
from typing import NamedTuple

import numpy as np

from shall._engine.graph.graph import Floats
from shall._engine.proof.budget import Budget
from shall._engine.proof.intervals import width
from shall._engine.proof.linear import HUGE
from shall._engine.proof.objective import Estimate, Objective, Precision

_FEWEST_BOXES = 128  # a smaller batch would take as long
_USUAL_BOXES = 2048  # a larger one would split boxes that a better point is about to rule out
_BATCH_INTERVALS = 1_000_000
_QUEUE_NUMBERS = 6_000_000  # in the queues of all the searches that run side by side


class _Queue(NamedTuple):
    """Boxes that may hold a higher value. The box is the last axis of every field."""

    boxes: Floats
    ceiling: Floats
    slack: Floats
    reached: Floats
    spread: Floats

    def take(self, which: np.ndarray) -> _Queue:
        return _Queue(*[field.take(which, axis=-1) for field in self])

    def join(self, other: _Queue) -> _Queue:
        if not len(self.ceiling):
            return other
        return _Queue(*[np.concatenate(pair, axis=-1) for pair in zip(self, other, strict=True)])


class Search:
    """The state of one maximisation. `ceiling` is a guaranteed bound after any number of steps.

    The first box of `start` is the whole. Any others are points inside it, to try first. It
    shares memory `among` so many searches.
    """

    def __init__(self, objective: Objective, start: Floats, *, among: int = 1) -> None:
        self.best = -inf
        self.point: Floats | None = None
        self._objective = objective
        self._whole = np.maximum(width(start[..., :1]), 1 / HUGE)
        self._set_aside = -inf  # the highest ceiling among the boxes that left the queue
        count = start.shape[-1]
        nothing = np.zeros(count)
        self._queue = _Queue(start, nothing + inf, nothing, nothing, np.zeros((len(start), count)))
        self._room = _QUEUE_NUMBERS // among
        self.is_new = True
        self._most = max(2, _BATCH_INTERVALS // objective.footprint)
        self._fewest = min(self._most, _FEWEST_BOXES)

    @property
    def ceiling(self) -> float:
        return max(self._set_aside, self.open_ceiling)

    @property
    def open_ceiling(self) -> float:
        """The highest ceiling that another step could lower."""
        return float(self._queue.ceiling.max(initial=-inf))

    def step(self, enough: float, precision: Precision, budget: Budget) -> None:
        """Split and examine the highest boxes, and forget those no higher than `enough`."""
        if not self.is_new:
            self._keep(self._queue.ceiling > enough)
            # A step handles the whole queue, so a long queue has to be taken in larger batches.
            size = min(self._most, max(_USUAL_BOXES, len(self._queue.ceiling) // 4))
            batch = self._split(self._pop(size // 2))
        else:
            batch, self.is_new = self._pop(len(self._queue.ceiling)), False
        estimate = self._objective.examine(batch.boxes, precision, budget)
        reached = np.fmax(estimate.reached, -inf)
        if reached[leader := int(reached.argmax())] > self.best:
            self.best, self.point = float(reached[leader]), estimate.points[:, leader].copy()
        own = estimate.ceiling + batch.slack
        own = np.where(batch.slack > 0, np.nextafter(own, inf), own)
        slack = batch.slack + estimate.slack
        ceiling = np.fmin(batch.ceiling, own)
        spread = self._spread(estimate, ceiling - reached)
        noise = estimate.noise + slack
        at_noise = (estimate.noise <= precision.negligible) & (ceiling - reached <= 2 * noise)
        useful = (ceiling > enough) & ~at_noise & spread.any(axis=0)
        self._set_aside = float(ceiling.max(initial=self._set_aside, where=~useful))
        fresh = _Queue(estimate.boxes, ceiling, slack, reached, spread)
        self._queue = self._queue.join(fresh.take(useful.nonzero()[0]))
        while self._queue.boxes.size > self._room:
            self._keep(self._queue.ceiling > np.median(self._queue.ceiling))

    def _keep(self, wanted: np.ndarray) -> None:
        if not wanted.all():
            self._set_aside = float(self._queue.ceiling.max(initial=self._set_aside, where=~wanted))
            self._queue = self._queue.take(wanted.nonzero()[0])

    def _pop(self, count: int) -> _Queue:
        queue = self._queue
        if len(queue.ceiling) <= count:
            self._queue = queue.take(np.arange(0))
            return queue
        # Among equal ceilings, as beside a pole or a jump, the best value leads the way down.
        order = np.lexsort((queue.reached, queue.ceiling))
        self._queue = queue.take(order[:-count])
        return queue.take(order[-count:])

    def _spread(self, estimate: Estimate, gap: Floats) -> Floats:
        """Weigh the inputs for splitting. Only one that cannot be split weighs nothing."""
        share = width(estimate.boxes) / self._whole
        blind = np.fmin(np.abs(gap), HUGE) * share
        spread = np.where(estimate.spread < HUGE, estimate.spread, blind)
        return np.where(width(estimate.boxes) > 0, np.maximum(spread, share / HUGE + 1e-310), 0.0)

    def _split(self, queue: _Queue) -> _Queue:
        """Halve every box along its weightiest input, and again until there is a full batch."""
        boxes, spread, parents = queue.boxes, queue.spread, len(queue.ceiling)
        while True:
            each = np.arange(boxes.shape[-1])
            axis = spread.argmax(axis=0)
            low, high = boxes[axis, 0, each], boxes[axis, 1, each]
            cut = low / 2 + high / 2
            inside = (low < cut) & (cut < high)  # or else no float lies between the ends
            spread[axis, each] /= 2
            boxes = np.concatenate((boxes, boxes), axis=-1)
            spread = np.concatenate((spread, spread), axis=-1)
            boxes[axis, 1, each] = np.where(inside, cut, low)
            boxes[axis, 0, each + len(each)] = np.where(inside, cut, high)
            if 2 * boxes.shape[-1] > self._fewest or not inside.any():
                parent = np.arange(boxes.shape[-1]) % parents
                ceiling, slack, reached = (field[parent] for field in queue[1:4])
                return _Queue(boxes, ceiling, slack, reached, spread)
