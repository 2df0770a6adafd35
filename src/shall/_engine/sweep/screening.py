"""Predicts the worst corners from a few points, and tries them."""

from __future__ import annotations

import numpy as np

from shall._engine.sweep.box import Box, Floats, Indices
from shall._engine.sweep.evaluator import Responses
from shall._engine.sweep.landscape import Landscape, scores_of
from shall._engine.sweep.points import moved, one_at_a_time, random_corners


def screen(landscape: Landscape, centre: Floats, rng: np.random.Generator) -> None:
    """Move each variable alone: to both ends, or to one, or in groups, as the budget allows."""
    box = landscape.box
    ends, axes = one_at_a_time(box, centre, 2)
    cheap = landscape.around is not None
    spare = landscape.budget.left - landscape.cost if cheap else landscape.affordable - 1
    if landscape.affordable >= 2 * len(ends) + 2:
        responses = landscape.visit(np.vstack([centre, ends]))
    elif spare >= len(box):
        if spare < 2 * len(ends):
            axes = np.arange(len(box))
            ends = moved(centre, axes, np.where(centre < box.high, box.high, box.low))
        responses = landscape.visit_with(centre, ends)
    else:
        _screen_in_groups(landscape, centre, rng)
        return
    predictions = [_predict(box, centre, ends, axes, responses, side) for side in landscape.sides]
    for kind in zip(*predictions, strict=True):
        for point in kind:
            landscape.visit(point[None])


def _predict(
    box: Box, centre: Floats, ends: Floats, axes: Indices, responses: Responses, side: int
) -> tuple[Floats, Floats]:
    """Add up the effects: as straight lines for a corner, as parabolas for a point inside."""
    scores = scores_of(responses, side)
    corner, inside = centre.copy(), centre.copy()
    for axis in range(len(box)):
        tried, gains = ends[axes == axis, axis], scores[1:][axes == axis] - scores[0]
        if len(tried) == 1 and gains[0] < 0 and axis not in box.options:
            corner[axis] = inside[axis] = (
                box.low[axis] if tried[0] > centre[axis] else box.high[axis]
            )
        elif len(tried) > 1 or gains[0] >= 0:
            corner[axis] = inside[axis] = tried[gains.argmax()]
        if len(tried) == 2 and axis not in box.options:
            steps = tried - centre[axis]
            slopes = gains / steps
            bend = (slopes[1] - slopes[0]) / (steps[1] - steps[0])
            if -np.inf < bend < 0:
                inside[axis] = centre[axis] + (steps[0] - slopes[0] / bend) / 2
    return corner, box.clip(inside)


def _screen_in_groups(landscape: Landscape, centre: Floats, rng: np.random.Generator) -> None:
    """With fewer points than variables, fit the least slopes that explain some corners."""
    box = landscape.box
    count = max(1, landscape.affordable - len(landscape.sides))
    corners = np.vstack([box.high, random_corners(box, count - 1, rng)])
    responses = landscape.visit(np.vstack([centre, corners]))
    for side in landscape.sides:
        scores = scores_of(responses, side)
        gains = np.nan_to_num(scores[1:] - scores[0], nan=0, posinf=0, neginf=0)
        slopes = np.linalg.lstsq((corners - centre) / box.width, gains)[0]
        landscape.visit(np.where(slopes > 0, box.high, box.low)[None])
