"""What a search maximises, and the mean-value form that bounds it on a box."""

from __future__ import annotations

from typing import NamedTuple, Protocol

import numpy as np

from shall._engine.graph.graph import Floats
from shall._engine.proof.budget import Budget
from shall._engine.proof.formula import HUGE, Formula, Linear
from shall._engine.proof.intervals import ULP, magnitude, width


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
    """The value of a formula."""

    def __init__(self, formula: Formula) -> None:
        self._formula = formula
        self.footprint = formula.size

    def examine(self, boxes: Floats, precision: Precision, budget: Budget) -> Estimate:
        budget.charge(self._formula.size, boxes.shape[-1])
        linear = self._formula.linearise(boxes)
        centre, excess = best_centre(boxes, linear.slopes)
        reached = self._formula.at(centre)
        ceiling = mean_value_ceiling(reached, excess, linear)
        faces, slack = rising_faces(boxes, linear, precision.negligible)
        return Estimate(ceiling, reached, centre, faces, slack, smear(faces, linear), linear.noise)


def best_centre(boxes: Floats, slopes: Floats) -> tuple[Floats, Floats]:
    """Return the point from which the slopes allow the least rise, and that rise for each input.

    This is Baumann's centre. Along an input in which the formula is monotone it is the higher end.
    """
    low, high = boxes[:, 0], boxes[:, 1]
    up, down = np.abs(np.maximum(slopes[:, 1], 0.0)), np.abs(np.minimum(slopes[:, 0], 0.0))
    share = 1 / (1 + down / up)
    share[np.isnan(share)] = 0.5
    centre = np.minimum(np.maximum(low * (1 - share) + high * share, low), high)
    # NaN is an infinite slope over no distance.
    return centre, np.fmax(np.fmax(up * (high - centre), down * (centre - low)), 0.0)


def mean_value_ceiling(at_centre: Floats, excess: Floats, linear: Linear) -> Floats:
    """Return the lower of the mean-value bound and the formula's own interval."""
    rise = (excess.sum(axis=0) + linear.noise) * (1 + 2**20 * ULP)
    bound = np.where(rise < HUGE, at_centre + (rise + np.abs(at_centre) * ULP), np.inf)
    ceiling: Floats = np.fmin(bound, linear.value[1])
    return ceiling


def rising_faces(boxes: Floats, linear: Linear, negligible: float) -> tuple[Floats, Floats]:
    """Flatten each box onto its higher side, along every input in which the formula is monotone.

    Floats are monotone only up to their noise, which is returned as the price.
    """
    low, high = boxes[:, 0], boxes[:, 1]
    quiet = (linear.noise_along <= negligible) & (low < high)
    rising = quiet & (linear.slopes[:, 0] >= 0)
    falling = quiet & (linear.slopes[:, 1] <= 0) & ~rising
    faces = boxes.copy()
    np.copyto(faces[:, 0], high, where=rising)
    np.copyto(faces[:, 1], low, where=falling)
    return faces, np.minimum((linear.noise_along * (rising | falling)).sum(axis=0), linear.noise)


def smear(boxes: Floats, linear: Linear) -> Floats:
    """Return how far each input alone can move the value. It is NaN or infinite at a jump."""
    return width(boxes) * magnitude(linear.slopes)
