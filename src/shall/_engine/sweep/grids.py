"""Nodes along each variable of a box, placed where engineers' curves have their features."""

from __future__ import annotations

import functools
import math

import numpy as np

from shall._engine.sweep.box import Box, Floats

_ONSET = 16  # nodes that close in on zero, where transients and low frequencies lie
_NEAREST_ZERO = 1e-7  # of the range


def grid_axes(box: Box, per_range: int) -> list[Floats]:
    """Return the nodes along each variable: every option, and both ends of every range."""
    return [
        np.arange(box.high[axis] + 1) if axis in box.options else _nodes(box, axis, per_range)
        for axis in range(len(box))
    ]


def grid(axes: list[Floats]) -> Floats:
    """Return every combination of the nodes, with the last axis changing fastest."""
    if len(axes) == 1:
        return axes[0][:, None]
    return np.stack(np.meshgrid(*axes, indexing="ij"), axis=-1).reshape(-1, len(axes))


def _nodes(box: Box, axis: int, count: int) -> Floats:
    low, high = box.low[axis], box.high[axis]
    if axis in box.wide and count > 4:
        geometric = low * (high / low) ** _uneven_shares(count // 2 + 2)[1:-1]
    elif low == 0 and count >= 6 * _ONSET:
        geometric = high * np.geomspace(_NEAREST_ZERO, 0.5 / count, _ONSET)
    else:
        geometric = np.empty(0)
    even = low + (high - low) * _uneven_shares(count - len(geometric))[:-1]
    return np.sort(np.minimum(np.concatenate([even, geometric, [high]]), high))


@functools.lru_cache(maxsize=64)
def _uneven_shares(count: int) -> Floats:
    """Spread points from 0 to 1 with no period, so that no periodic curve can hide between them."""
    steps = np.arange(count, dtype=float)
    jitter = (steps * (steps * math.sqrt(2) % 1) + steps * math.sqrt(3)) % 1 - 0.5
    jitter[[0, -1]] = 0
    return np.asarray((steps + 0.6 * jitter) / (count - 1))
