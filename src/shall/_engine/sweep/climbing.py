"""Improves on a point: by its slopes, and by scanning each variable for what slopes miss."""

from __future__ import annotations

import numpy as np

from shall._engine.sweep.box import Floats, Indices
from shall._engine.sweep.grids import grid_axes
from shall._engine.sweep.landscape import Landscape, scores_of
from shall._engine.sweep.lines import Brackets
from shall._engine.sweep.points import along_each, moved

_STEP = 1e-6  # of a range, for a finite difference
_BUMPS = 3

_OPTIONS = {
    "L-BFGS-B": {"ftol": 1e-7, "gtol": 1e-6, "maxfun": 40, "maxiter": 40},
    "SLSQP": {"ftol": 1e-9, "maxiter": 30},
}


def climb(
    landscape: Landscape,
    side: int,
    start: Floats,
    spread: float,
    method: str = "L-BFGS-B",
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
        steps = np.where(shares > 0.5, -_STEP, _STEP)
        neighbours = box.clip(moved(point, ranges, point[ranges] + steps * width))
        scores = scores_of(landscape.visit_with(point, neighbours), side)
        path.append((scores[0], point))
        value = (path[0][0] - scores[0]) / spread
        slopes = (scores[0] - scores[1:]) / (spread * steps)
        return value if np.isfinite(value) else 1.0, np.where(np.isfinite(slopes), slopes, 0.0)

    if ranges:
        shares = (start[ranges] - low) / width
        bounds = Bounds(np.maximum(shares - reach, 0), np.minimum(shares + reach, 1))
        minimize(  # type: ignore[call-overload]
            loss, shares, jac=True, method=method, bounds=bounds, options=_OPTIONS[method]
        )
    return max(path, key=lambda step: step[0], default=(0, start))[1]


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
