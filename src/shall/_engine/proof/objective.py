"""What a search maximises, and what it learns from one look at a batch of boxes."""

from __future__ import annotations

from typing import NamedTuple, Protocol

from shall._engine.graph.graph import Floats
from shall._engine.proof.budget import Budget
from shall._engine.proof.formula import Formula
from shall._engine.proof.linear import best_centre, mean_value_ceiling, rising_faces, smear
from shall._engine.proof.sharpened import MOST_NODES, Sharpened

_PATIENCE = 4_000  # boxes, after which a search pays for sharper bounds


class Estimate(NamedTuple):
    """What one look at a batch of boxes shows. The box is the last axis of every field."""

    ceiling: Floats  # guaranteed: the objective is nowhere higher in the box
    reached: Floats  # about the objective's value at `points`; it steers, and proves nothing
    points: Floats
    boxes: Floats  # the part of each box that still matters
    slack: Floats  # guaranteed: the rest of the box is no higher than that part, plus this
    spread: Floats  # how much each input is to blame for the gap below the ceiling
    noise: Floats  # how much of that gap is due to rounding


class Precision(NamedTuple):
    wanted: float  # how close a ceiling has to come
    negligible: float  # how much rounding noise may be given away for good


class Objective(Protocol):
    @property
    def footprint(self) -> int:
        """How many intervals one box takes in memory."""

    def examine(self, boxes: Floats, precision: Precision, budget: Budget) -> Estimate: ...


class Value:
    """The value of a formula, times `sign`."""

    def __init__(self, formula: Formula, sign: int = 1) -> None:
        self._formula, self._sign = formula, sign
        self._examined = 0
        self.footprint = formula.size

    def examine(self, boxes: Floats, precision: Precision, budget: Budget) -> Estimate:
        count = boxes.shape[-1]
        if self._examined <= _PATIENCE < self._examined + count and self.footprint <= MOST_NODES:
            self._formula = Sharpened(self._formula)
        self._examined += count
        budget.charge(self._formula.cost, count)
        linear = self._formula.linearise(boxes)
        linear = linear if self._sign > 0 else linear.negated()
        centre, excess = best_centre(boxes, linear.slopes)
        reached = self._sign * self._formula.at(centre)
        ceiling = mean_value_ceiling(reached, excess, linear)
        faces, slack = rising_faces(boxes, linear, precision.negligible)
        return Estimate(ceiling, reached, centre, faces, slack, smear(faces, linear), linear.noise)
