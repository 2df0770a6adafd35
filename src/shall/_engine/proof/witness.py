"""Bounds of the kind "for every unit there is an angle at which ...".

To bound the least value over the angles from above, any angle will do as a witness. Floats look
for a good one, and intervals then bound the formula there, for a whole box of units.
"""

from __future__ import annotations

from collections.abc import Sequence

import numpy as np

from shall._engine.graph.graph import Floats, Graph
from shall._engine.proof.budget import Budget
from shall._engine.proof.formula import Formula
from shall._engine.proof.intervals import middle, widen, width
from shall._engine.proof.linear import Linear, best_centre, mean_value_ceiling
from shall._engine.proof.objective import Estimate, Precision

_GRID_POINTS = 128
_ZOOMS = 4
_ZOOM_STEPS = np.linspace(-1, 1, 9)
_BLENDS = np.linspace(0, 1, 17)  # exact in binary, so each pair of weights sums to exactly 1
_FLOATS_PER_INTERVAL = 30


class Scout:
    """Looks for the highest value of a graph along its last inputs, which range over `over`."""

    def __init__(self, graph: Graph, over: Floats, hints: Floats) -> None:
        self._graph, self._over = graph, over
        along = max(2, int(_GRID_POINTS ** (1 / len(over))))
        shares = np.indices([along] * min(len(over), 7)).reshape(min(len(over), 7), -1) / (
            along - 1
        )
        shares = shares[np.arange(len(over)) % len(shares)]
        low, high = over[:, :1], over[:, 1:]
        self._grid = np.hstack([(low * (1 - shares) + high * shares).clip(low, high), hints])
        self._reach = (high - low)[:, 0] / (along - 1)

    def highest(self, points: Floats, budget: Budget) -> Floats:
        """Return a place for each of `points`, which give the other inputs."""
        count, units = points.shape[1], list(points[..., None])
        budget.charge(len(self._graph.nodes), count * self._grid.shape[1] // _FLOATS_PER_INTERVAL)
        best = self._grid[:, self._leaders([*units, *self._grid], count)]
        for zoom in range(_ZOOMS):
            for axis, ends in enumerate(self._over):
                tried = (best[axis, :, None] + _ZOOM_STEPS * self._reach[axis] / 4**zoom).clip(
                    *ends
                )
                columns = [*units, *best[:axis, :, None], tried, *best[axis + 1 :, :, None]]
                best[axis] = tried[np.arange(count), self._leaders(columns, count)]
        return best

    def _leaders(self, columns: Sequence[Floats], count: int) -> np.ndarray:
        values = np.fmax(self._graph.evaluate(columns)[0][..., 0], -np.inf)
        return np.broadcast_to(values.argmax(axis=-1), count)


class Least:
    """The least value of a formula over its last inputs, which `scouts` choose between them."""

    def __init__(self, formula: Formula, scouts: Sequence[Scout]) -> None:
        self._formula, self._scouts = formula, scouts
        self.footprint = formula.size * _GRID_POINTS * 4

    def examine(self, boxes: Floats, precision: Precision, budget: Budget) -> Estimate:
        # One witness suits the middle of the box, and a second the unit that the first suits least.
        points = [self._witnessed(middle(boxes), budget)]
        first = self._linearise(boxes, points[0], budget)
        points.append(self._witnessed(best_centre(boxes, first.slopes)[0], budget))
        second = self._linearise(boxes, points[1], budget)
        ceiling, centre, blame = self._blend(boxes, points, first, second)
        points.append(self._witnessed(centre, budget))
        tried = np.stack(points, axis=1)
        reached = np.fmax(self._formula.at(tried), -np.inf)
        leader, each = reached.argmax(axis=0), np.arange(boxes.shape[-1])
        noise = np.maximum(first.noise, second.noise)
        slack = np.zeros_like(noise)
        return Estimate(
            ceiling, reached[leader, each], tried[:, leader, each], boxes, slack, blame, noise
        )

    def _witnessed(self, units: Floats, budget: Budget) -> Floats:
        return np.concatenate([units, *(scout.highest(units, budget) for scout in self._scouts)])

    def _linearise(self, boxes: Floats, points: Floats, budget: Budget) -> Linear:
        budget.charge(self._formula.size, boxes.shape[-1])
        witness = points[len(boxes) :, None].repeat(2, axis=1)
        linear = self._formula.linearise(np.concatenate([boxes, witness]))
        return linear._replace(slopes=linear.slopes[: len(boxes)])

    def _blend(
        self, boxes: Floats, points: Sequence[Floats], first: Linear, second: Linear
    ) -> tuple[Floats, Floats, Floats]:
        """Bound weighted means of the formula at two witnesses, and return the lowest ceiling.

        Where two peaks trade places, as in a balanced machine, their slopes cancel in the mean.
        """
        count, varied = boxes.shape[-1], len(boxes)
        weight = _BLENDS.repeat(count)

        def spread(array: Floats) -> Floats:
            return np.tile(array, len(_BLENDS))

        def blend(a: Floats, b: Floats) -> Floats:
            a, b = np.where(weight < 1, a, 0.0), np.where(weight > 0, b, 0.0)
            return widen(widen(a * (1 - weight), 1) + widen(b * weight, 1), 1)

        noise = spread(np.maximum(first.noise, second.noise))
        value = blend(spread(first.value), spread(second.value))
        slopes = blend(spread(first.slopes), spread(second.slopes))
        centre, excess = best_centre(spread(boxes), slopes)
        a, b = (self._formula.at(np.concatenate([centre, spread(at[varied:])])) for at in points)
        linear = Linear(value, slopes, noise, noise)
        ceilings = mean_value_ceiling(blend(np.stack([a, a]), np.stack([b, b]))[1], excess, linear)
        best = ceilings.reshape(-1, count).argmin(axis=0) * count + np.arange(count)
        disagreement = np.abs(middle(first.slopes) - middle(second.slopes))
        blame = width(boxes) * (width(slopes[..., best]) + disagreement)
        return ceilings[best], centre[:, best], blame
