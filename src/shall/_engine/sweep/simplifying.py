"""Reduces a failing point to one that is simple to understand."""

from __future__ import annotations

import math
from collections.abc import Callable, Iterator

import numpy as np

from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.points import moved, one_at_a_time

Depth = Callable[[Floats], Floats]
"""How badly each point fails: above zero if it does."""

# Whole steps from nominal to the edge of the tolerance look round in whichever unit the user wrote.
_STEPS = (20, 100, 10**3, 10**4, 10**5, 10**6, 10**7)


def simpler_points(
    box: Box, start: Floats, depth: Depth, *, clear: float, affordable: int
) -> Iterator[Floats]:
    """Yield ever simpler failing points: fewer variables off nominal, then less far off.

    The last is `clear` beyond the limit, where its variables can take it that far.
    """
    if (start == box.nominal).all() or depth(box.nominal[None])[0] > 0:
        yield box.nominal
        return
    point = start
    for point in _with_fewer_moves(box, start, depth, frugal=affordable < 6 * len(box)):
        yield point
    goal = max(min(clear, depth(point[None])[0] / 2), math.ulp(0))
    for axis in box.ranges:
        if point[axis] != box.nominal[axis]:
            point = _with_shorter_move(box, point, axis, lambda at: depth(at[None])[0] >= goal)
            yield point


def _with_fewer_moves(box: Box, point: Floats, depth: Depth, *, frugal: bool) -> Iterator[Floats]:
    axes = np.flatnonzero(point != box.nominal)
    if len(axes) == 1:
        return
    singles = moved(box.nominal, axes, point[axes])
    if not frugal:
        singles = np.vstack([singles, one_at_a_time(box, box.nominal, 2)[0]])
    alone = depth(singles)
    if alone.max() > 0:
        yield singles[alone.argmax()]
        return
    effects = alone if frugal else -depth(moved(point, axes, box.nominal[axes]))
    for axis in axes[np.argsort(effects, kind="stable")]:
        trial = moved(point, [axis], box.nominal[[axis]])
        if depth(trial)[0] > 0:
            point = trial[0]
            yield point


def _with_shorter_move(
    box: Box, point: Floats, axis: int, fails: Callable[[Floats], bool]
) -> Floats:
    nominal = box.nominal[axis]
    edge = box.high[axis] if point[axis] > nominal else box.low[axis]

    def at(step: int, steps: int) -> Floats:
        value = (
            edge if step == steps else float(f"{nominal + (edge - nominal) * step / steps:.14g}")
        )
        return box.clip(moved(point, [axis], np.array([value]))[0])

    for steps in _STEPS:
        position = steps * (point[axis] - nominal) / (edge - nominal)
        for failing in sorted({math.floor(position), math.ceil(position)}):
            if fails(at(failing, steps)):
                passing = 0
                while failing - passing > 1:
                    middle = (passing + failing) // 2
                    if fails(at(middle, steps)):
                        failing = middle
                    else:
                        passing = middle
                return at(failing, steps)
    return point
