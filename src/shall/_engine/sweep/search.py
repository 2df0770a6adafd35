"""Searches a box for its extremes: screening, corners, Sobol points, then climbs and scans."""

from __future__ import annotations

from contextlib import AbstractContextManager

import numpy as np

from shall._engine.sweep import points
from shall._engine.sweep.box import Floats, Indices
from shall._engine.sweep.climbing import ALONG_RIDGES, OVER_NOISE, climb, scan
from shall._engine.sweep.decades import by_decades
from shall._engine.sweep.evaluator import Responses
from shall._engine.sweep.landscape import Landscape, scores_of
from shall._engine.sweep.screening import screen

_CORNERS, _INSIDE = 0.18, 0.5  # shares of the points that a search can afford
_HILLS, _OUTLIERS = 4, 2  # starts for the climbs
_AFFORDS_DECADES = 60  # points
_AFFORDS_LONG_STEPS = 10  # points for each variable
_POOL = 4_096
_FINEST_SCAN = 1_025
_SCAN_NUMBERS = 4_000_000  # coordinates in all the points of one scan


def search(
    landscape: Landscape, starts: Floats, focus: tuple[int, ...], rng: np.random.Generator
) -> None:
    """Spend up to the present stage's budget. The landscape keeps the best points.

    The first of `starts` is the centre. Climbs and scans are made for the sides in `focus`.
    """
    box, budget = landscape.box, landscape.budget
    focus = tuple(side for side in landscape.sides if side in focus) or landscape.sides
    with budget.stage(budget.left):
        # The centre is known already, and costs nothing.
        if not box.ranges and box.combinations <= landscape.affordable + 1:
            for block in points.all_corners(box):
                landscape.visit(block)
            return
        wide = box.wide and landscape.affordable >= _AFFORDS_DECADES
        with budget.stage(budget.left * 0.6 if wide else budget.left):
            _Search(landscape, rng).run(starts, focus)
        if wide:
            view = by_decades(landscape)
            _Search(view, rng).run(view.box.nominal[None], focus)


class _Search:
    def __init__(self, landscape: Landscape, rng: np.random.Generator) -> None:
        self.landscape, self.rng = landscape, rng
        self.box, self.budget = landscape.box, landscape.budget
        self.pool = np.empty((0, len(self.box)))
        self.responses = np.empty((2, 0))

    def run(self, starts: Floats, focus: tuple[int, ...]) -> None:
        landscape, budget = self.landscape, self.budget
        with budget.stage(budget.left):
            screen(landscape, starts[0], self.rng)
            landscape.visit(starts[1:])
        allowance = landscape.affordable
        with budget.stage(budget.left):
            self._try_corners(int(_CORNERS * allowance))
            # Whole curves for a black box are so dear that the climbs need most of the budget.
            share = _INSIDE if landscape.batched or landscape.cost == 1 else _INSIDE / 2
            inside = max(int(share * allowance), min(1, allowance))
            for block in points.sobol_points(self.box, inside, self.rng):
                self._keep(block, landscape.visit(block))
        for done, side in enumerate(focus):
            with budget.stage(budget.left / (len(focus) - done)):
                self._improve(side)

    def _try_corners(self, count: int) -> None:
        if count >= points.corner_count(self.box):
            for block in points.all_corners(self.box):
                self.landscape.visit(block)
            return
        size, count = points.block_size(self.box), count // 3
        for start in range(0, count, size):
            self.landscape.visit(
                points.random_corners(self.box, min(size, count - start), self.rng)
            )

    def _keep(self, block: Floats, responses: Responses) -> None:
        """Pool the first points and the best of each later block, as starts for the climbs."""
        if not len(self.pool):
            self.pool, self.responses = block[:_POOL], np.array(responses)[:, :_POOL]
        if len(self.pool) < 2 * _POOL:
            best = [scores_of(responses, side).argmax() for side in self.landscape.sides]
            self.pool = np.vstack([self.pool, block[best]])
            self.responses = np.hstack([self.responses, [part[best] for part in responses]])

    def _improve(self, side: int) -> None:
        landscape, budget = self.landscape, self.budget
        scores = scores_of((self.responses[0], self.responses[1]), side)
        pool, scores = self.pool[np.isfinite(scores)], scores[np.isfinite(scores)]
        best = landscape.best(side)[0]
        if not np.isfinite(best) or not landscape.affordable:
            return
        spread = float(best - (np.median(scores) if len(scores) else best)) or abs(best) or 1.0
        with budget.stage(budget.left * 0.7 if landscape.affordable > 30 else budget.left):
            self._climb_hills(side, pool, scores, spread)
        self._polish(side, spread)

    def _climb_hills(self, side: int, pool: Floats, scores: Floats, spread: float) -> None:
        landscape, shares = self.landscape, (pool - self.box.low) / self.box.width
        with self._one_climb():
            climb(landscape, side, landscape.best(side)[1], spread)
        if landscape.affordable > _AFFORDS_LONG_STEPS * len(self.box):
            with self.budget.stage(self.budget.left * 0.8):
                climb(landscape, side, landscape.best(side)[1], spread, OVER_NOISE)
        hills = pool[_hilltops(shares, scores)]
        for point in hills[:1]:
            with self._one_climb():
                climb(landscape, side, point, spread)
        for point in pool[_outliers(shares, scores)]:
            with self._one_climb():
                self._follow_outlier(side, point, spread)
        for point in hills[1:]:
            with self._one_climb():
                climb(landscape, side, point, spread)

    def _polish(self, side: int, spread: float) -> None:
        """Scan and climb from the best point in turn, for as long as that gains anything."""
        landscape, budget = self.landscape, self.budget
        for _ in range(4):
            best, start = landscape.best(side)
            count = min(landscape.affordable // 3, _SCAN_NUMBERS // len(self.box))
            levels = min(_FINEST_SCAN, count // len(self.box) | 1)
            with budget.stage(budget.left * 0.6):
                scan(landscape, side, start, max(3, levels), spread)
            climb(landscape, side, landscape.best(side)[1], spread, ALONG_RIDGES)
            if landscape.best(side)[0] - best < 1e-5 * spread:
                return

    def _one_climb(self) -> AbstractContextManager[None]:
        least = 4 * (len(self.box) + self.landscape.cost)
        return self.budget.stage(max(self.budget.left / 2, least))

    def _follow_outlier(self, side: int, point: Floats, spread: float) -> None:
        """Keep to a narrow ridge, which a full step would leave for the slope around it."""
        landscape = self.landscape
        # Most narrow ridges are the work of one variable, and hold whatever the others are.
        landscape.visit(points.moved(landscape.best(side)[1], list(range(len(point))), point))
        point = climb(landscape, side, point, spread, reach=2 / len(self.pool))
        climb(landscape, side, point, spread)


def _hilltops(shares: Floats, scores: Floats) -> Indices:
    """Choose the best points that stand apart from any better one, then the farthest apart."""
    top = np.argsort(-scores, kind="stable")[: min(200, len(scores) // 8 + 1)]
    distances = np.linalg.norm(shares[top, None] - shares[top], axis=2)
    better = np.tri(len(top), k=-1, dtype=bool)
    to_better = np.where(better, distances, np.inf).min(axis=1, initial=np.inf)
    apart = np.flatnonzero(to_better > 2 * np.median(to_better))[1:_HILLS]
    farthest = np.argsort(-to_better, kind="stable")[:_HILLS]
    return top[list(dict.fromkeys([*apart, *farthest]))]


def _outliers(shares: Floats, scores: Floats) -> Indices:
    """Choose the points that stand highest above a parabola in each variable."""
    terms = np.hstack([np.ones((len(scores), 1)), shares, shares**2])
    if len(scores) <= 2 * terms.shape[1]:
        return np.arange(0)
    scaled = scores / (np.abs(scores).max() or 1.0)
    residuals = scaled - terms @ np.linalg.lstsq(terms, scaled)[0]
    highest: Indices = np.argsort(-residuals, kind="stable")[:_OUTLIERS]
    return highest.compress(residuals[highest] > max(2 * residuals.std(), 1e-9))
