"""Improves on a point: by its slopes, and by scanning each variable for what slopes miss."""

from __future__ import annotations

from collections.abc import Mapping
from typing import NamedTuple

import numpy as np

from shall._engine.sweep.box import Floats, Indices
from shall._engine.sweep.grids import grid_axes
from shall._engine.sweep.landscape import Landscape, scores_of
from shall._engine.sweep.lines import Brackets
from shall._engine.sweep.points import along_each, moved

_BUMPS = 3


class Gait(NamedTuple):
    """How a climb moves: scipy's method, and the shares of each range that measure a slope."""

    method: str
    options: Mapping[str, float]
    step: float = 1e-6
    central: bool = False


UPHILL = Gait("L-BFGS-B", {"ftol": 1e-7, "gtol": 1e-6, "maxfun": 40, "maxiter": 40})

ALONG_RIDGES = Gait("SLSQP", {"ftol": 1e-9, "maxiter": 30})
"""A full quasi-Newton matrix follows the ridges at which L-BFGS-B stalls."""

OVER_NOISE = Gait("SLSQP", {"ftol": 1e-6, "maxiter": 30}, step=0.02, central=True)
"""Long steps see through a solver's noise, and through results that are rounded or sampled."""


def climb(
    landscape: Landscape,
    side: int,
    start: Floats,
    spread: float,
    gait: Gait = UPHILL,
    reach: float = 1.0,
) -> Floats:
    """Follow the slopes from a point, and return the best point on the way.

    `spread` is the size of the scores, and `reach` the share of each range that may be crossed.
    """
    from scipy.optimize import Bounds, minimize

    box, ranges = landscape.box, landscape.box.ranges
    low, width = box.low[ranges], box.width[ranges]
    path: list[tuple[float, Floats]] = []

    def loss(shares: Floats) -> tuple[float, Floats]:
        point = start.copy()
        point[ranges] = np.where(shares >= 1, box.high[ranges], low + np.fmax(shares, 0) * width)
        point = box.clip(point)
        score, slopes = _slopes(landscape, side, point, gait)
        path.append((score, point))
        value = (path[0][0] - score) / spread
        return value if np.isfinite(value) else 1.0, -slopes / spread

    if ranges:
        shares = (start[ranges] - low) / width
        bounds = Bounds(np.maximum(shares - reach, 0), np.minimum(shares + reach, 1))
        minimize(  # type: ignore[call-overload]
            loss, shares, jac=True, method=gait.method, bounds=bounds, options=dict(gait.options)
        )
    return max(path, key=lambda step: step[0], default=(0, start))[1]


def _slopes(landscape: Landscape, side: int, point: Floats, gait: Gait) -> tuple[float, Floats]:
    """Return the score at a point, and its rise across the whole of each range at that slope."""
    box, ranges = landscape.box, landscape.box.ranges
    here, low, high, width = (each[ranges] for each in (point, box.low, box.high, box.width))
    steps = np.where(here > low + width / 2, -gait.step, gait.step) * width
    ahead, behind = here + steps, np.clip(here - steps * gait.central, low, high)
    ends = [ahead, behind] if gait.central else [ahead]
    neighbours = np.vstack([moved(point, ranges, end) for end in ends])
    scores = scores_of(landscape.visit_with(point, neighbours), side)
    rises = scores[1 : len(ranges) + 1] - (scores[-len(ranges) :] if gait.central else scores[0])
    slopes = rises / (ahead - behind) * width
    return scores[0], np.where(np.isfinite(slopes), slopes, 0.0)


def scan(landscape: Landscape, side: int, centre: Floats, levels: int, spread: float) -> None:
    """Move each variable across its extent, and follow the sharpest bumps to their tops."""
    box = landscape.box
    points, axes = along_each(centre, grid_axes(box, levels))
    scores = scores_of(landscape.visit(points), side)
    along = points[np.arange(len(points)), axes]
    landscape.visit(_best_of_each_axis(centre, axes, along, scores)[None])

    inner = (axes[:-2] == axes[2:]) & np.isin(axes[1:-1], box.ranges)
    share = (along[1:-1] - along[:-2]) / (along[2:] - along[:-2])
    sharpness = scores[1:-1] - (1 - share) * scores[:-2] - share * scores[2:]  # above the chord
    sharpness = np.where(inner & np.isfinite(sharpness), sharpness, 0.0)
    sharpest = np.argsort(-sharpness, kind="stable")[:_BUMPS]
    bumps = sharpest[sharpness[sharpest] > 1e-9 * spread] + 1
    if not bumps.size:
        return

    def score(lines: Indices, positions: Floats) -> Floats:
        trials = moved(centre, axes[bumps[lines]].repeat(positions.shape[1]), positions.ravel())
        return scores_of(landscape.visit(trials), side).reshape(positions.shape)

    brackets = Brackets(score, along[bumps[:, None] + (0, -1, 1)])
    tolerance = np.full(len(bumps), 1e-7 * spread)
    brackets.narrow(tolerance, np.zeros_like(bumps), sections=8 if landscape.batched else 2)


def _best_of_each_axis(centre: Floats, axes: Indices, along: Floats, scores: Floats) -> Floats:
    order = np.lexsort((-scores, axes))
    return along[order[np.searchsorted(axes[order], np.arange(len(centre)))]]
