"""The short look that comes before a proof, and the full sweep that stands in for one."""

from __future__ import annotations

import functools
import itertools
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shall._engine.problem import Limits
from shall._engine.sweep import points
from shall._engine.sweep.box import Floats
from shall._engine.sweep.chance import look_for_chance
from shall._engine.sweep.landscape import Landscape, scores_of
from shall._engine.sweep.screening import screen
from shall._engine.sweep.search import search
from shall._engine.sweep.survey import Survey

_GLANCE = 256  # corners, and as many points inside
_KEPT_BACK = 0.15  # of a budget
_AFFORDS_REPEATS = 100
_GLANCE_STREAM, _SWEEP_STREAM = 1, 2
_ROUGH_ERROR = 1e-3  # of the largest absolute value


def glance(survey: Survey) -> Floats:
    """Return the lowest and the highest of one batch of corners and random points."""
    box = survey.evaluator.box
    if not survey.evaluator.batched:
        return np.empty((0, len(box)))
    rng = survey.generator(_GLANCE_STREAM)
    few = points.corner_count(box) <= _GLANCE
    corners = points.all_corners(box) if few else [points.random_corners(box, _GLANCE, rng)]
    tried = np.vstack([*corners, points.random_points(box, _GLANCE, rng)])
    responses = survey.evaluator.at(tried)
    return tried[[scores_of(responses, side).argmax() for side in (-1, 1)]]


def focus_of(survey: Survey, limits: Limits) -> tuple[int, ...]:
    """A small budget goes to the extremes that can break the limits, a full one to both."""
    both = survey.problem.insight and survey.share_of_default >= 1 / 4
    return (1, -1) if both else limits.sides


def sweep(survey: Survey, focus: tuple[int, ...]) -> None:
    """Search the box for both extremes, and for faults. Only those in `focus` are climbed to.

    A part of the budget is kept back, for the counterexample and what else depends on the limits.
    """
    budget, gauge, box = survey.budget, survey.gauge, survey.calls.box
    rng = survey.generator(_SWEEP_STREAM)
    if not box.ranges and box.combinations <= budget.total:
        _try_every_point(survey)
    elif gauge.pointwise or not (survey.nominal(1) or survey.calls.fault):
        with budget.stage(budget.left - int(_KEPT_BACK * budget.left) * (budget.total > 10)):
            _search_points(survey, focus, rng)
    else:
        plain_only = all(side in gauge.plain_sides for side in focus)
        if survey.frugal and not plain_only and survey.problem.varied:
            _read_predicted_units(survey, focus, rng)
        with budget.stage(budget.left * (0.9 if plain_only else 0.7 if survey.frugal else 0.8)):
            with budget.stage(budget.left * _share_of_points(survey, focus)):
                _search_points(survey, focus, rng)
            if survey.problem.varied and (survey.problem.insight or not plain_only):
                _search_units(survey, focus, rng)
    if survey.exhaustive or budget.total >= _AFFORDS_REPEATS:
        survey.repeated = look_for_chance(survey.calls)


def _try_every_point(survey: Survey) -> None:
    with survey.budget.stage(survey.budget.left):
        for units in points.all_corners(survey.gauge.units):
            survey.estimate(units)  # which is exact where `over` has no range
        for lead in survey.leads.values():
            survey.read(lead.unit[None])
        survey.exhaustive = True


def _read_predicted_units(survey: Survey, focus: tuple[int, ...], rng: np.random.Generator) -> None:
    """Screen the parameters where the nominal curve is extreme, at one or two calls a unit."""
    evaluator, gauge, budget = survey.evaluator, survey.gauge, survey.budget
    with budget.stage(budget.left):
        nominal = gauge.read(evaluator, gauge.units.nominal[None], survey.rough, survey.seeds())
        evaluate = functools.partial(gauge.read_like, evaluator, like=nominal)
        landscape = Landscape(
            gauge.units, budget, focus, evaluate, cost=len(gauge.inner_sides) or 1
        )
        with budget.stage(budget.left - gauge.grid_cost(survey.fine)):
            screen(landscape, gauge.units.nominal, rng)
        survey.read(np.array([landscape.best(side)[1] for side in focus]))


def _share_of_points(survey: Survey, focus: tuple[int, ...]) -> float:
    """Say how much goes to single points. The rest goes to whole curves."""
    wanted = [side in survey.gauge.plain_sides for side in focus]
    if not survey.problem.varied or all(wanted):
        return 1.0 if survey.frugal else 0.8
    return (0.45 if survey.frugal else 0.3) if any(wanted) else 0.15


def _search_points(survey: Survey, focus: tuple[int, ...], rng: np.random.Generator) -> None:
    """Search the parameters and `over` together, on what single calls return."""
    evaluator, budget, box = survey.evaluator, survey.budget, survey.calls.box
    sides = _focus_first(survey.gauge.inner_sides or (1, -1), focus)
    landscape = Landscape(box, budget, sides, evaluator.at, batched=evaluator.batched)
    nominal = survey.nominal(sides[0])
    centre = np.array(nominal.at) if nominal else box.nominal
    # Models divide by zero more often than by any other number.
    zeros = [axis for axis in box.ranges if box.low[axis] < 0 < box.high[axis]]
    starts = [centre, *(reading.at for reading in survey.extremes())]
    to_confirm = evaluator.batched or (len(survey.gauge.over) and box.ranges and not survey.frugal)
    kept = min(budget.left / 4, 6 * survey.fine.nodes) if to_confirm else 0
    with budget.stage(budget.left - kept):
        tried = np.vstack([*starts, points.moved(centre, zeros, np.zeros(len(zeros)))])
        search(landscape, tried, focus, rng)
    survey.consider(np.array([landscape.best(side)[1] for side in sides]))


def _search_units(survey: Survey, focus: tuple[int, ...], rng: np.random.Generator) -> None:
    """Search the parameters on the measure itself, which takes a curve for each unit."""
    gauge, budget = survey.gauge, survey.budget
    sides = _focus_first([side for side in (1, -1) if side not in gauge.plain_sides], focus)
    _calibrate(survey)
    landscape = Landscape(
        gauge.units,
        budget,
        sides,
        survey.estimate,
        around=None if gauge.averages else survey.estimate_around,
        cost=gauge.cost(survey.rough),
        batched=survey.evaluator.batched,
    )
    starts = np.array([gauge.units.nominal, *map(survey.unit_of, survey.extremes())])
    reading = max(survey.reading_cost, gauge.cost(survey.fine))
    kept = min(budget.left / 3, 3 * len(sides) * reading)
    with budget.stage(budget.left - (0 if survey.fine.nodes == survey.rough.nodes else kept)):
        search(landscape, starts, focus, rng)
    by_rank = itertools.zip_longest(*(landscape.leaders.get(side, ()) for side in sides))
    leaders = [unit for rank in by_rank for _, unit in filter(None, rank)]
    survey.read(np.array(leaders).reshape(-1, len(gauge.units)))


def _focus_first(sides: Sequence[int], focus: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(sorted(sides, key=lambda side: (side not in focus, -side)))


def _calibrate(survey: Survey) -> None:
    """Raise the rough effort until it reads the nominal unit as the fine one does."""
    gauge, evaluator, nominal = survey.gauge, survey.evaluator, survey.nominal(1)
    while nominal and gauge.over.ranges and survey.rough.nodes < survey.fine.most:
        rough = survey.rough
        finer = replace(rough, nodes=2 * rough.nodes, peaks=2 * rough.peaks)
        if 30 * gauge.cost(finer) > evaluator.budget.left:
            return
        found = gauge.read(evaluator, gauge.units.nominal[None], rough, survey.seeds()[:0])
        error = max(abs(found.high[0] - nominal.value), found.errors[0] / 30)
        if error <= _ROUGH_ERROR * evaluator.calls.scale:
            return
        survey.rough = finer
