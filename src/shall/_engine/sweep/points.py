"""Sets of points to try in a box."""

from __future__ import annotations

import math
from collections.abc import Iterator

import numpy as np

from shall._engine.sweep.box import Box, Floats, Indices

_BLOCK_NUMBERS = 1 << 17  # coordinates in one block of points, so that it stays in the cache


def block_size(box: Box) -> int:
    return 1 << max(6, (_BLOCK_NUMBERS // max(4, len(box))).bit_length() - 1)


def corner_count(box: Box) -> int:
    """Count the ends of the ranges by the settings of the options. A finite box is all corners."""
    return math.prod(_levels(box))


def all_corners(box: Box) -> Iterator[Floats]:
    if not len(box):
        yield box.nominal[None]
        return
    levels, count = _levels(box), corner_count(box)
    for start in range(0, count, block_size(box)):
        numbers = np.arange(start, min(count, start + block_size(box)))
        digits = np.array(np.unravel_index(numbers, levels), dtype=float).T
        yield box.place(digits / (np.array(levels) - 1))


def random_corners(box: Box, count: int, rng: np.random.Generator) -> Floats:
    shares = rng.random((count, len(box)))
    shares[:, box.ranges] = shares[:, box.ranges].round()
    return box.place(shares)


def random_points(box: Box, count: int, rng: np.random.Generator) -> Floats:
    """Draw points independently and uniformly."""
    return box.place(rng.random((count, len(box))))


def sobol_points(box: Box, count: int, rng: np.random.Generator) -> Iterator[Floats]:
    """Yield about `count` points in blocks, each evenly spaced along every variable.

    One block of Sobol points is drawn, and each copy is shifted at random, wrapping round. That
    keeps its evenness at a fraction of the cost of drawing more.
    """
    from scipy.stats import qmc

    power = min(count, block_size(box)).bit_length() - 1
    if power < 0:
        return
    shares = qmc.Sobol(len(box), scramble=False).random_base2(power)
    block = np.ascontiguousarray((shares.T * 2.0**32).astype(np.uint32))
    steps = (box.width + [axis in box.options for axis in range(len(box))])[:, None] / 2.0**32
    for _ in range(count >> power):
        columns = (block + rng.integers(2**32, size=(len(box), 1), dtype=np.uint32)) * steps
        columns += box.low[:, None]
        for axis in box.options:
            np.floor(columns[axis], out=columns[axis])
        yield np.minimum(columns, box.high[:, None], out=columns).T


def one_at_a_time(box: Box, centre: Floats, levels: int) -> tuple[Floats, Indices]:
    """Move each variable alone across its extent. Return the points, and the axis of each."""
    shares = np.linspace(0, 1, levels)
    along = box.place(shares[:, None].repeat(len(box), axis=1)).T
    values = [
        np.arange(box.high[axis] + 1) if axis in box.options else along[axis]
        for axis in range(len(box))
    ]
    return along_each(centre, values)


def along_each(centre: Floats, values: list[Floats]) -> tuple[Floats, Indices]:
    """Give each variable alone each of its values. Return the points, and the axis of each."""
    axes = np.arange(len(centre)).repeat([len(row) for row in values])
    return moved(centre, axes, np.concatenate(values)), axes


def moved(centre: Floats, axes: Indices | list[int], values: Floats) -> Floats:
    """Return copies of a point, each with one coordinate changed."""
    points = centre[None].repeat(len(axes), axis=0)
    points[np.arange(len(axes)), axes] = values
    return points


def _levels(box: Box) -> list[int]:
    return [len(box.options[axis]) if axis in box.options else 2 for axis in range(len(box))]
