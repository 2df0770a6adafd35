"""Tries for a proof, and sweeps for whatever that leaves open."""

from __future__ import annotations

import functools
import math
from collections.abc import Sequence
from dataclasses import replace

import numpy as np

from shall._engine.batches import Graphs
from shall._engine.conclusion import ROUNDING, conclude
from shall._engine.finding import Finding
from shall._engine.problem import Limits, Point, Range
from shall._engine.proof.prove import Proof, prove
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.stages import focus_of, sweep
from shall._engine.sweep.survey import Survey
from shall._engine.sweep.trial import Trial

_TIGHT = 1.1e-3  # of the bounds' width: the prover's aim, and a little for rounding
_AFTER_A_PROOF = 0.25  # of a budget for batches: only the extremes are still to be found


def prove_or_sweep(survey: Survey, graphs: Graphs, limits: Limits, hints: Floats) -> Finding:
    """Try the proof first, since it leaves little for a sweep to do."""
    box, budget = survey.calls.box, survey.budget
    trial = Trial(survey, limits, functools.partial(_locate_peaks, survey, graphs, limits))
    starts = [box.named(hint) for hint in hints.tolist()]
    proof = prove(graphs, survey.problem, limits, trial.nominal_value, hints=starts)
    survey.consider(np.vstack([_located(box, proof.candidates), hints]))
    trial.settle()
    if not _is_settled(trial, proof):
        short = proof.proved and survey.evaluator.batched and survey.problem.evaluations is None
        with budget.stage(budget.left * _AFTER_A_PROOF if short else budget.left):
            sweep(survey, focus_of(survey, limits))
    return conclude(trial, proof)


def _is_settled(trial: Trial, proof: Proof) -> bool:
    """Say whether the verdict is known, and the extremes that are wanted are too."""
    survey, bounds = trial.survey, proof.bounds
    if bounds is None or survey.calls.fault or not (proof.proved or trial.breach()):
        return False
    # The measure of a single unit has no range, so it is held against the size of its curve.
    spreads = survey.problem.varied or survey.gauge.pointwise
    size = bounds[1] - bounds[0] if spreads else survey.calls.scale
    allowed = _TIGHT * size + ROUNDING * survey.calls.scale
    return math.isfinite(allowed) and all(
        (reached := survey.extreme(side)) and abs(reached.value - bounds[side > 0]) <= allowed
        for side in ((-1, 1) if survey.problem.insight else trial.limits.sides)
    )


def _locate_peaks(survey: Survey, graphs: Graphs, limits: Limits, unit: Floats) -> Floats:
    """Have the prover search the curve of one unit, for a peak that no grid would meet."""
    problem, units = survey.problem, survey.gauge.units
    if survey.gauge.averages:
        return np.empty((0, len(problem.over)))
    point = units.named(unit.tolist())
    varied = tuple(
        Range(each.name, *[float(point[each.name])] * 3) if isinstance(each, Range) else each
        for each in problem.varied
    )
    proof = prove(graphs, replace(problem, varied=varied), limits, 0.0)
    return _located(survey.calls.box, proof.candidates)[:, len(units) :]


def _located(box: Box, candidates: Sequence[Point]) -> Floats:
    return np.array([box.locate(point) for point in candidates]).reshape(-1, len(box))
