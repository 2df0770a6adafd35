"""The numbers that explain a finding: the curve, the influences and the share that fails."""

from __future__ import annotations

import math

import numpy as np

from shall._engine.finding import Curve, FailingShare, Finding
from shall._engine.sweep import points
from shall._engine.sweep.box import Floats
from shall._engine.sweep.survey import Reading, Survey
from shall._engine.sweep.trial import Trial

_POSITIONS = 181
_FEWEST_POSITIONS = 16
_FEWEST_DRAWS = 20
_BAND_STREAM, _SHARE_STREAM = 3, 4
_Z_95 = 1.959963984540054


def explain(trial: Trial) -> Finding:
    """Return a finding that holds only the insight, as far as the budget goes."""
    survey, extremes = trial.survey, trial.extremes()
    if not extremes:
        return Finding()
    side, worst = extremes[0]
    return Finding(
        influences=_influences(survey, side),
        curve=_curve(survey, worst),
        failing_share=_failing_share(trial) if trial.breach() else None,
    )


def _influences(survey: Survey, side: int) -> tuple[tuple[str, float], ...]:
    """Share out the spread by how far each parameter alone moves the measure.

    That is taken about nominal, and about the two extremes, where interactions show.
    """
    units, budget = survey.gauge.units, survey.budget
    if not len(units):
        return ()
    batched = survey.evaluator.batched
    centres = [units.nominal, *map(survey.unit_of, survey.extremes())]
    lines = [points.one_at_a_time(units, centre, 5 if batched else 2) for centre in centres]
    tries = [np.vstack([centre, line[0]]) for centre, line in zip(centres, lines, strict=True)]
    axes, effects = lines[0][1], np.zeros(len(units))
    with budget.stage(budget.left):
        for tried in [np.vstack(tries)] if batched else tries:
            values = survey.estimate(tried)[side > 0].reshape(-1, len(axes) + 1)
            changes = np.nan_to_num(values[:, 1:] - values[:, :1], nan=0, posinf=0, neginf=0)
            firsts = np.searchsorted(axes, np.arange(len(units)))
            rises = np.maximum.reduceat(np.maximum(changes, 0), firsts, axis=1)
            falls = np.minimum.reduceat(np.minimum(changes, 0), firsts, axis=1)
            effects += (rises - falls).sum(axis=0)
    if not 1e-9 * survey.calls.scale < effects.sum() < math.inf:
        return ()
    shares = zip(units.names, (effects / effects.sum()).tolist(), strict=True)
    return tuple(sorted(shares, key=lambda share: -share[1]))


def _failing_share(trial: Trial) -> FailingShare | None:
    """Count the failures among units drawn uniformly. One that has no value fails too."""
    survey, gauge, budget = trial.survey, trial.survey.gauge, trial.survey.budget
    cost = gauge.cost(survey.rough) if len(gauge.over) else 1
    wanted = 300 if not survey.evaluator.batched else 500 if len(gauge.over) else 4_000
    tried = min(wanted, budget.left // (cost if cost == 1 else 2 * cost))
    if len(gauge.units) and tried >= _FEWEST_DRAWS:
        with budget.stage(budget.left):
            units = points.random_points(gauge.units, tried, survey.generator(_SHARE_STREAM))
            failed = int(trial.fails(survey.estimate(units)).sum())
            return FailingShare(failed, tried, _wilson_interval(failed, tried))
    return None


def _curve(survey: Survey, worst: Reading) -> Curve | None:
    """Draw the output along the first range of `over`, or else along the array that is returned."""
    budget, gauge = survey.budget, survey.gauge
    known = [gauge.units.nominal, *map(survey.unit_of, [worst, *survey.extremes()])]
    units = np.array(list(dict.fromkeys(tuple(unit.tolist()) for unit in known)))
    with budget.stage(budget.left):
        if gauge.over.ranges:
            return _along_over(survey, units, np.array(worst.at[len(gauge.units) :]))
        if survey.calls.returns_arrays:
            return _along_array(survey, units, worst.at[len(gauge.units) :])
    return None


def _along_over(survey: Survey, units: Floats, place: Floats) -> Curve | None:
    evaluator, over = survey.evaluator, survey.gauge.over
    if evaluator.batched and len(survey.gauge.units):
        corners = points.random_corners(survey.gauge.units, 32, survey.generator(_BAND_STREAM))
        units = np.vstack([units, corners])
    count = min(_POSITIONS, evaluator.budget.left // len(units) - 1)
    if count < _FEWEST_POSITIONS:
        return None
    axis = over.ranges[0]
    # With the worst place among them, a narrow peak is not drawn lower than it is.
    positions = np.array(
        sorted({*np.linspace(over.low[axis], over.high[axis], count), place[axis]})
    )
    nodes = over.clip(points.moved(place, [axis] * len(positions), positions))
    low, high = evaluator.across(units, nodes, signed=True)
    nominal = np.where(np.abs(low[0]) > np.abs(high[0]), low[0], high[0])
    return _drawn(over.names[axis], positions, nominal, np.fmin.reduce(low), np.fmax.reduce(high))


def _along_array(survey: Survey, units: Floats, place: tuple[float, ...]) -> Curve | None:
    nominal, *others = (survey.calls.samples((*unit, *place)) for unit in units.tolist())
    if nominal is None or len(nominal) < 2:
        return None
    low, high = nominal.copy(), nominal.copy()
    for samples in others:
        if samples is not None:
            shared = slice(min(len(samples), len(nominal)))
            low[shared] = np.minimum(low[shared], samples[shared])
            high[shared] = np.maximum(high[shared], samples[shared])
    # A long array is drawn in bins, which keep their extremes.
    firsts = np.arange(0, len(nominal), -(-len(nominal) // (2 * _POSITIONS)))
    bins = np.split(np.abs(nominal - np.median(nominal)), firsts[1:])
    shown = firsts + np.array([part.argmax() for part in bins], dtype=int)
    low, high = np.minimum.reduceat(low, firsts), np.maximum.reduceat(high, firsts)
    return _drawn(None, shown.astype(float), nominal[shown], low, high)


def _drawn(name: str | None, *rows: Floats) -> Curve | None:
    table = np.array(rows)
    table = table[:, np.isfinite(table).all(axis=0)]
    return Curve(name, *map(tuple, table.tolist())) if table.shape[1] > 1 else None


def _wilson_interval(failed: int, tried: int) -> tuple[float, float]:
    centre = failed + _Z_95**2 / 2
    reach = _Z_95 * math.sqrt(failed * (tried - failed) / tried + _Z_95**2 / 4)
    low, high = ((centre + sign * reach) / (tried + _Z_95**2) for sign in (-1, 1))
    return low if failed else 0.0, high if failed < tried else 1.0
