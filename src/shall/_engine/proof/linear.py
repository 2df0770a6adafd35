"""The mean-value form: what a formula's slopes on a box say of its values there."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from shall._engine.graph.graph import Floats
from shall._engine.proof.intervals import ULP, Interval, magnitude, negate, width

HUGE = 1e300
"""Stands for an unbounded error, where infinity would turn a product with zero into NaN."""

_SUMS = 1 + 2**20 * ULP  # covers the rounding of a sum of positive terms, one for each node


class Linear(NamedTuple):
    """How a formula behaves on each box of a batch.

    Between two points of a box, the value changes by the sum of each input's change times a number
    in its slope, give or take `noise`. That is the effect of every rounding on the way, so the
    statement is true of floats as well as of real numbers, however badly the formula cancels.
    """

    value: Interval
    slopes: Floats  # (input, low or high, box)
    noise: Floats
    noise_along: Floats  # (input, box): the part of the noise that moves when this input does

    def negated(self) -> Linear:
        return Linear(negate(self.value), -self.slopes[:, ::-1], self.noise, self.noise_along)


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
    rise = (excess.sum(axis=0) + linear.noise) * _SUMS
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
