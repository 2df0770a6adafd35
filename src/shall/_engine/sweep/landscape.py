"""What a search sees of the model, and the best that it has found there."""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field

import numpy as np

from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.budget import Budget
from shall._engine.sweep.evaluator import Responses

Evaluate = Callable[[Floats], Responses]

_LEADERS = 3


def scores_of(responses: Responses, side: int) -> Floats:
    """Turn responses into scores, which a search raises on either side. A fault scores -inf."""
    return np.fmax(responses[1] if side > 0 else -responses[0], -np.inf)


@dataclass
class Landscape:
    """A low and a high value at each point of a box. Side 1 seeks the highest, -1 the lowest."""

    box: Box
    budget: Budget
    sides: tuple[int, ...]
    evaluate: Evaluate
    around: Callable[[Floats], tuple[Responses, Evaluate]] | None = None
    """Evaluates one point, and gives a cheap stand-in for `evaluate` that is right near it."""
    cost: int = 1  # evaluations for each point
    batched: bool = False
    leaders: dict[int, list[tuple[float, Floats]]] = field(default_factory=dict)  # best first

    @property
    def affordable(self) -> int:
        """How many more points the present stage can pay for."""
        return self.budget.left // self.cost

    def visit(self, points: Floats) -> Responses:
        if not len(points):
            return np.empty(0), np.empty(0)
        if self.batched or len(points) == 1:
            return self._note(points, self.evaluate(points))
        # In small parts, so that little is lost where the budget ends among them.
        step = max(1, min(64, self.affordable // 4))
        parts = [points[start : start + step] for start in range(0, len(points), step)]
        low, high = np.hstack([self._note(part, self.evaluate(part)) for part in parts])
        return low, high

    def visit_with(self, centre: Floats, neighbours: Floats) -> Responses:
        """Visit a point, and estimate its neighbours. The point comes first in the answer."""
        if self.around is None:
            return self.visit(np.vstack([centre, neighbours]))
        responses, estimate = self.around(centre[None])
        low, high = np.hstack([self._note(centre[None], responses), estimate(neighbours)])
        return low, high

    def best(self, side: int) -> tuple[float, Floats]:
        return next(iter(self.leaders.get(side, ())), (-np.inf, self.box.nominal))

    def _note(self, points: Floats, responses: Responses) -> Responses:
        for side in self.sides:
            scores = scores_of(responses, side)
            index = scores.argmax()
            if scores[index] > self.best(side)[0]:
                self._promote(side, float(scores[index]), points[index].copy())
        return responses

    def _promote(self, side: int, score: float, point: Floats) -> None:
        """Keep runners-up from other parts of the box, in case the best was misread."""
        others = [
            leader
            for leader in self.leaders.get(side, ())
            if (np.abs(leader[1] - point) > 0.1 * self.box.width).any()
        ]
        self.leaders[side] = [(score, point), *others][:_LEADERS]
