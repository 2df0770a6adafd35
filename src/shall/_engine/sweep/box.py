"""The variables of a problem as coordinates: a range by its value, options by their position."""

from __future__ import annotations

import math
from collections.abc import Sequence

import numpy as np
from numpy.typing import NDArray

from shall._engine.problem import Options, Point, Range, Scalar, Variable

Floats = NDArray[np.float64]
Indices = NDArray[np.intp]

_WIDE = 100  # the ratio of its ends from which a range spans decades


class Box:
    """Every combination of some variables. Points are rows, with a column for each variable."""

    def __init__(self, variables: Sequence[Variable]) -> None:
        self.variables = tuple(variables)
        self.names = tuple(variable.name for variable in variables)
        self.options = {i: v.values for i, v in enumerate(variables) if isinstance(v, Options)}
        self.ranges = [axis for axis in range(len(variables)) if axis not in self.options]
        ends = np.array([_ends(variable) for variable in variables], dtype=float).reshape(-1, 3)
        self.low: Floats = ends[:, 0]
        self.high: Floats = ends[:, 1]
        self.nominal: Floats = ends[:, 2]
        self.width: Floats = self.high - self.low
        self.wide = [axis for axis in self.ranges if 0 < _WIDE * ends[axis, 0] <= ends[axis, 1]]

    def __len__(self) -> int:
        return len(self.variables)

    @property
    def combinations(self) -> int:
        """How many settings the options have between them."""
        return math.prod(len(values) for values in self.options.values())

    def clip(self, points: Floats) -> Floats:
        return np.minimum(np.maximum(points, self.low), self.high)

    def place(self, shares: Floats) -> Floats:
        """Turn shares of each variable's extent, from 0 to 1, into points."""
        points = np.where(shares >= 1, self.high, self.low + shares * self.width)
        for axis, values in self.options.items():
            points[..., axis] = np.floor(shares[..., axis] * len(values))
        return self.clip(points)

    def named(self, coordinates: Sequence[float]) -> dict[str, Scalar]:
        """Return a point as the model takes it."""
        point: dict[str, Scalar] = dict(zip(self.names, coordinates, strict=True))
        for axis, values in self.options.items():
            point[self.names[axis]] = values[int(coordinates[axis])]
        return point

    def locate(self, point: Point) -> Floats:
        """Return the coordinates of a named point. What it does not name stands at nominal."""
        coordinates = self.nominal.copy()
        for axis, name in enumerate(self.names):
            if name in point:
                value = point[name]
                values = self.options.get(axis)
                coordinates[axis] = value if values is None else _position(value, values)
        return self.clip(coordinates)


def _ends(variable: Variable) -> tuple[float, float, float]:
    if isinstance(variable, Range):
        return variable.low, variable.high, variable.nominal
    return 0, len(variable.values) - 1, 0


def _position(value: Scalar, values: tuple[Scalar, ...]) -> int:
    # 1, 1.0 and True are equal, and a model can still tell them apart.
    return [(type(option), option) for option in values].index((type(value), value))
