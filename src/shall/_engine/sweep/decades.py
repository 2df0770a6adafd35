"""Shows a search the logarithm of each range that spans decades.

Even points leave all but the last decade or two of such a range untried.
"""

from __future__ import annotations

import math

import numpy as np

from shall._engine.problem import Range
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.evaluator import Responses
from shall._engine.sweep.landscape import Landscape


def by_decades(landscape: Landscape) -> Landscape:
    """Return a view of a landscape. What is found through it is noted in the original too."""
    box = landscape.box

    def evaluate(logarithms: Floats) -> Responses:
        points = logarithms.copy(order="K")
        for axis in box.wide:
            points[:, axis] = np.exp(points[:, axis]).clip(box.low[axis], box.high[axis])
        return landscape.visit(points)

    variables = list(box.variables)
    for axis in box.wide:
        low, high = math.log(box.low[axis]), math.log(box.high[axis])
        variables[axis] = Range(box.names[axis], low, high, (low + high) / 2)
    return Landscape(
        Box(variables),
        landscape.budget,
        landscape.sides,
        evaluate,
        cost=landscape.cost,
        batched=landscape.batched,
    )
