"""Answers one problem against each set of limits: by a proof where one holds, else by a sweep."""

from __future__ import annotations

import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager

import numpy as np

from shall._engine.attempt import prove_or_sweep
from shall._engine.batches import traced
from shall._engine.conclusion import conclude
from shall._engine.finding import Finding, Obstacle
from shall._engine.graph.tracing import DISAGREES
from shall._engine.problem import Limits, Model, Problem
from shall._engine.proof.prove import Proof
from shall._engine.sweep.evaluator import DisagreementError, UnfitBatchesError
from shall._engine.sweep.stages import focus_of, glance, sweep
from shall._engine.sweep.survey import Survey
from shall._engine.sweep.trial import Trial


def analyse(model: Model, problem: Problem, limits: Sequence[Limits]) -> Iterator[Finding]:
    """Yield one finding for each set of limits, sharing the work between them.

    Each finding is the same whatever other limits came along.
    """
    if not limits:
        return
    survey = Survey(model, problem)
    with _silence():
        study = _Study(survey)
    for each in limits:
        with _silence():
            finding = study.judge(each)
        yield finding


@contextmanager
def _silence() -> Iterator[None]:
    with warnings.catch_warnings(action="ignore"), np.errstate(all="ignore"):
        yield


class _Study:
    """What sets of limits share: the trace, the nominal unit, and the sweep of a black box."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._sweeps: dict[tuple[int, ...], Survey] = {}
        self._formula = traced(survey)
        try:
            survey.read_nominal()
            self._hints = glance(survey)
        except UnfitBatchesError as error:
            if isinstance(error, DisagreementError):
                self._formula = DISAGREES
            survey.go_on_plainly()
            self._hints = glance(survey)

    def judge(self, limits: Limits) -> Finding:
        formula = self._formula
        if isinstance(formula, Obstacle | None):
            return conclude(Trial(self._swept(limits).fork(), limits), Proof(obstacle=formula))
        survey = self._survey.fork()
        try:
            return prove_or_sweep(survey, formula, limits, self._hints)
        except DisagreementError:
            survey.go_on_plainly()
            sweep(survey, focus_of(survey, limits))
            return conclude(Trial(survey, limits), Proof(obstacle=DISAGREES))
        except UnfitBatchesError:
            survey.go_on_plainly()
            return prove_or_sweep(survey, formula, limits, self._hints)

    def _swept(self, limits: Limits) -> Survey:
        focus = focus_of(self._survey, limits)
        if focus not in self._sweeps:
            self._sweeps[focus] = self._survey.fork()
            sweep(self._sweeps[focus], focus)
        return self._sweeps[focus]
