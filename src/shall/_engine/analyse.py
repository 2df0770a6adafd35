"""Answers one problem against each set of limits, by a proof where one holds and else by a sweep."""

from __future__ import annotations

import itertools
import warnings
from collections.abc import Iterator, Mapping, Sequence
from contextlib import contextmanager
from dataclasses import replace

import numpy as np

from shall._engine.finding import Fault, Finding, Obstacle
from shall._engine.graph.graph import Graph
from shall._engine.graph.tracing import trace
from shall._engine.problem import Limits, Model, Point, Problem, Range, Scalar
from shall._engine.sweep import insight
from shall._engine.sweep.box import Floats
from shall._engine.sweep.budget import Budget, default_budget
from shall._engine.sweep.calls import Calls
from shall._engine.sweep.coverage import shortfall, thin_evidence
from shall._engine.sweep.evaluator import DisagreementError, UnfitBatchesError
from shall._engine.sweep.stages import glance, look_for_chance, sweep
from shall._engine.sweep.survey import Reading, Survey
from shall._engine.sweep.trial import Trial, limited_sides

try:
    from shall._engine.proof.prove import Proof, prove
except ImportError:
    prove = None

Graphs = Mapping[tuple[Scalar, ...], Graph]

_TRACING_CALLS = 6
_MOST_SETTINGS = 128  # of the options, each of which is traced and proved apart
_TIGHT = 1.1e-3  # of the bounds' width: the prover's aim, and a little for rounding
_ROUNDING = 1e-9  # of the largest value seen: how far floats may stray from the real formula

_BE_PURE = "Make the result depend on the arguments alone."
_DISAGREES = Obstacle("the traced formula disagrees with the model on plain floats", _BE_PURE)
_UNREPEATABLE = Obstacle("the model gives different results for the same arguments", _BE_PURE)
_RAISE_BUDGET = "Raise `evaluations`."


def analyse(model: Model, problem: Problem, limits: Sequence[Limits]) -> Iterator[Finding]:
    """Yield one finding for each set of limits, sharing the work between them.

    Each finding is the same whatever other limits came along.
    """
    if not limits:
        return
    budget = Budget(problem.evaluations or default_budget(problem, batched=False))
    survey = Survey(Calls(model, problem, budget), problem)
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
    """The work that sets of limits share: the trace, the nominal unit, and a sweep without graphs."""

    def __init__(self, survey: Survey) -> None:
        self._survey = survey
        self._sweeps: dict[tuple[int, ...], Survey] = {}
        self._formula = _traced(survey)
        try:
            survey.read_nominal()
            self._hints = glance(survey)
        except UnfitBatchesError as error:
            self._formula = _without_batches(survey, self._formula, error)
            self._hints = glance(survey)

    def judge(self, limits: Limits) -> Finding:
        if isinstance(self._formula, Obstacle | None):
            return _Case(self._swept(limits).fork(), limits, self._formula).finding()
        survey = self._survey.fork()
        try:
            return _Case(survey, limits, self._formula).prove_or_sweep(self._hints)
        except UnfitBatchesError as error:
            formula = _without_batches(survey, self._formula, error)
            return _Case(survey, limits, formula).prove_or_sweep(self._hints)

    def _swept(self, limits: Limits) -> Survey:
        focus = _focus(self._survey, limits)
        if focus not in self._sweeps:
            self._sweeps[focus] = self._survey.fork()
            sweep(self._sweeps[focus], focus)
        return self._sweeps[focus]


def _focus(survey: Survey, limits: Limits) -> tuple[int, ...]:
    """A small budget goes to the extremes that can break the limits, a full one to both."""
    small = survey.evaluator.budget.total < default_budget(survey.problem, batched=False) / 4
    return limited_sides(limits) if small else (1, -1)


def _traced(survey: Survey) -> Graphs | Obstacle | None:
    """Trace the model, and batch from then on if the budget has a use for that."""
    evaluator, problem = survey.evaluator, survey.problem
    calls, box, budget = evaluator.calls, evaluator.box, evaluator.budget
    if not box.ranges:
        return None
    calls.respond(tuple(box.nominal.tolist()))  # whatever the model sets up must hold no symbol
    if obstacle := _bar_to_tracing(survey):
        return obstacle
    names, graphs = [box.names[axis] for axis in box.options], []
    settings = list(itertools.product(*box.options.values()))
    for setting in settings:
        graph = trace(calls.relay, problem, dict(zip(names, setting, strict=True)))
        if isinstance(graph, Obstacle):
            return graph
        graphs.append(graph)
    if problem.evaluations is None or budget.total >= default_budget(problem, batched=False):
        evaluator.graphs = graphs
        survey.plan()
    return dict(zip(settings, graphs, strict=True))


def _bar_to_tracing(survey: Survey) -> Obstacle | None:
    evaluator = survey.evaluator
    box, left = evaluator.box, evaluator.budget.left
    if "raise" in evaluator.calls.numpy_errors.values():
        return Obstacle("numpy is set to raise its warnings", "Remove the call of `np.seterr`.")
    if box.combinations > _MOST_SETTINGS:
        return Obstacle(f"the options make more than {_MOST_SETTINGS} combinations")
    if any(len(set(values)) < len(values) for values in box.options.values()):
        return Obstacle("two of the options are equal")
    reading = 0 if survey.gauge.pointwise else survey.gauge.grid_cost(survey.fine)
    if 2 * _TRACING_CALLS * box.combinations + reading > left:
        return Obstacle("there are too few evaluations to trace the model", _RAISE_BUDGET)
    return None


def _without_batches(
    survey: Survey, formula: Graphs | Obstacle | None, error: UnfitBatchesError
) -> Graphs | Obstacle | None:
    survey.evaluator.graphs = ()
    survey.plan()
    survey.read_nominal()
    return _DISAGREES if isinstance(error, DisagreementError) else formula


class _Case:
    """One set of limits, on a survey of its own."""

    def __init__(self, survey: Survey, limits: Limits, formula: Graphs | Obstacle | None) -> None:
        self._survey, self._limits = survey, limits
        self._calls, self._budget = survey.evaluator.calls, survey.evaluator.budget
        self._graphs = None if isinstance(formula, Obstacle) else formula
        self._obstacle = formula if isinstance(formula, Obstacle) else None
        self._proof: Proof | None = None
        self._trial = Trial(survey, limits, self._locate if self._graphs and prove else None)

    def prove_or_sweep(self, hints: Floats) -> Finding:
        """Try the proof first, since it leaves little for a sweep to do."""
        survey, box = self._survey, self._calls.box
        if self._graphs and prove:
            nominal = self._trial.nominal()
            self._proof = prove(
                self._graphs,
                survey.problem,
                self._limits,
                nominal.value if nominal else 0.0,
                hints=[box.named(hint) for hint in hints.tolist()],
            )
            self._obstacle = self._proof.obstacle
            survey.consider(np.vstack([self._located(self._proof.candidates), hints]))
            self._trial.settle()
        if not self._settled():
            sweep(survey, _focus(survey, self._limits))
        return self.finding()

    def finding(self) -> Finding:
        survey, trial = self._survey, self._trial
        trial.settle()
        claimed = survey.exhaustive or bool(self._proof and self._proof.proved)
        if not claimed and not trial.breach():
            trial.test_property()
            trial.settle()
        breach = trial.breach()
        simplest = breach and trial.counterexample(*breach)
        repeated = look_for_chance(survey)
        fault = trial.simplest_fault()
        explained = self._explained(violated=bool(breach)) if survey.problem.insight else Finding()
        return self._concluded(replace(explained, fault=fault), simplest, repeated)

    def _located(self, candidates: Sequence[Point]) -> Floats:
        box = self._calls.box
        return np.array([box.locate(point) for point in candidates]).reshape(-1, len(box))

    def _locate(self, unit: Floats) -> Floats:
        """Have the prover search the curve of one unit, for a peak that no grid would meet."""
        problem, units = self._survey.problem, self._survey.gauge.units
        if self._survey.gauge.averages or self._graphs is None:
            return np.empty((0, len(problem.over)))
        point = units.named(unit.tolist())
        varied = tuple(
            Range(each.name, *[float(point[each.name])] * 3) if isinstance(each, Range) else each
            for each in problem.varied
        )
        proof = prove(self._graphs, replace(problem, varied=varied), self._limits, 0.0)
        return self._located(proof.candidates)[:, len(units) :]

    def _settled(self) -> bool:
        """Say whether the verdict is known, and both extremes are too."""
        proof, extremes = self._proof, self._survey.extremes()
        if not (proof and proof.bounds and len(extremes) == 2) or self._calls.fault:
            return False
        low, high = proof.bounds
        gap = max(abs(extremes[0].value - low), abs(high - extremes[1].value))
        tight = gap <= _TIGHT * (high - low) + _ROUNDING * self._calls.scale < np.inf
        return tight and (proof.proved or self._trial.breach() is not None)

    def _explained(self, *, violated: bool) -> Finding:
        survey, limits = self._survey, self._limits
        ends = [(side, end) for side in limited_sides(limits) if (end := survey.extreme(side))]
        if not ends:
            return Finding()
        side, worst = min(ends, key=lambda pair: limits.margin(pair[1].value))
        return Finding(
            influences=insight.influences(survey, side),
            curve=insight.curve(survey, worst),
            failing_share=insight.failing_share(survey, self._trial.depths) if violated else None,
        )

    def _concluded(self, finding: Finding, simplest: Reading | None, repeated: bool) -> Finding:
        """Draw the verdict last of all, so that whatever any call returned has its say."""
        survey, trial, calls = self._survey, self._trial, self._calls
        proof = self._proof if calls.repeatable else None
        bounds = proof.bounds if proof else None
        contradiction = self._contradiction(bounds) if bounds else None
        trial.settle()
        breach, doubts = trial.breach(), trial.doubts()
        fault = finding.fault or calls.fault or contradiction
        nominal, lowest, highest = trial.nominal(), survey.extreme(-1), survey.extreme(1)
        if doubts and breach:  # what is in doubt must not pass for the worst case
            lowest, highest = (highest, highest) if doubts == [-1] else (lowest, lowest)
        elif doubts or not (nominal or fault or breach):
            thin = shortfall(survey, doubtful=bool(doubts))
            return Finding(fault=fault, obstacle=self._obstacle, evaluations=self._spent, thin=thin)
        complete = survey.exhaustive and calls.repeatable and repeated
        if complete and lowest and highest and not fault:
            bounds = (lowest.value, highest.value)
        proved = bool(complete or (proof and proof.proved)) and not (breach or fault)
        counterexample = breach and (simplest or breach[1])
        return replace(
            finding,
            nominal=nominal and survey.sample(nominal),
            lowest=lowest and survey.sample(lowest),
            highest=highest and survey.sample(highest),
            counterexample=counterexample and survey.sample(counterexample),
            fault=fault,
            bounds=None if fault else bounds,
            proved=proved,
            exhaustive=complete,
            obstacle=None if proved else self._why_unproved(repeated),
            evaluations=self._spent,
            boxes=self._proof.boxes if self._proof else 0,
            batched=survey.evaluator.batched,
            thin=None if proved else thin_evidence(survey),
        )

    @property
    def _spent(self) -> int:
        return self._budget.spent

    def _contradiction(self, bounds: tuple[float, float]) -> Fault | None:
        survey = self._survey
        for side, bound in zip((-1, 1), bounds, strict=True):

            def outside(reading: Reading, side: int, bound: float = bound) -> bool:
                return side * (reading.value - bound) > _ROUNDING * self._calls.scale

            if survey.gauge.may_overstate(side):
                self._trial.examine_while(side, outside)
            if (reading := survey.extreme(side)) is None:
                continue
            error = reading.error if survey.gauge.may_overstate(side) else 0.0
            if outside(replace(reading, value=reading.value - side * error), side):
                return Fault(
                    None,
                    f"reached {reading.value!r}, outside its proved bounds {bounds[0]!r} .. "
                    f"{bounds[1]!r}: this is an internal error of shall",
                )
        return None

    def _why_unproved(self, repeated: bool) -> Obstacle | None:
        if not self._calls.repeatable:
            return _UNREPEATABLE
        if self._calls.box.ranges:
            return self._obstacle
        if not self._survey.exhaustive:
            reason = f"there are {self._calls.box.combinations:,} combinations to try"
            return Obstacle(reason, _RAISE_BUDGET)
        reason = "no evaluation was left to check that the model repeats its results"
        return None if repeated else Obstacle(reason, _RAISE_BUDGET)
