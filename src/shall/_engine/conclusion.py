"""Makes one finding of all that the sweep and the prover have learnt."""

from __future__ import annotations

from dataclasses import replace

from shall._engine.finding import Fault, Finding, Obstacle, Sample
from shall._engine.proof.prove import Proof
from shall._engine.sweep.budget import RAISE_BUDGET
from shall._engine.sweep.counterexamples import simplest_counterexample, simplest_fault
from shall._engine.sweep.coverage import shortfall, thin_evidence
from shall._engine.sweep.insight import explain
from shall._engine.sweep.properties import try_property
from shall._engine.sweep.survey import Reading, Survey
from shall._engine.sweep.trial import Trial

ROUNDING = 1e-9
"""How far floats may stray from the real formula, as a share of the largest value seen."""


def conclude(trial: Trial, proof: Proof) -> Finding:
    """Spend what is left of the budget on the verdict first, and then on explaining it."""
    survey = trial.survey
    trial.settle()
    if not (survey.exhaustive or proof.proved or trial.breach()):
        try_property(trial)
        trial.settle()
    simplest = simplest_counterexample(trial) if survey.problem.insight else None
    fault = simplest_fault(survey.calls)
    explained = explain(trial) if survey.problem.insight else Finding()
    contradiction = _contradiction(trial, proof.bounds) if proof.bounds else None
    trial.settle()
    # The verdict is drawn last of all, so that whatever any call returned has its say.
    fault = fault or survey.calls.fault or contradiction
    spent = replace(explained, fault=fault, evaluations=survey.budget.spent, boxes=proof.boxes)
    return _with_verdict(spent, trial, proof, simplest)


def _with_verdict(
    finding: Finding, trial: Trial, proof: Proof, simplest: Reading | None
) -> Finding:
    survey, fault = trial.survey, finding.fault
    breach, doubts, nominal = trial.breach(), trial.doubts(), trial.nominal()
    doubtful = bool(doubts or (trial.unread() and not proof.proved))
    if not breach and (doubtful or not (nominal or fault)):
        thin = shortfall(survey, doubtful=doubtful)
        return Finding(
            fault=fault, obstacle=proof.obstacle, evaluations=finding.evaluations, thin=thin
        )
    # What is in doubt must not pass for the worst case, so the breach stands in for it.
    lowest, highest = (
        breach.reading if breach and side in doubts else survey.extreme(side) for side in (-1, 1)
    )
    trusted = survey.calls.chance is None and not fault
    exhaustive = survey.exhaustive and survey.repeated and survey.calls.chance is None
    bounds = (lowest.value, highest.value) if exhaustive and lowest and highest else proof.bounds
    proved = (exhaustive or proof.proved) and trusted and not breach
    return replace(
        finding,
        nominal=_sample(survey, nominal),
        lowest=_sample(survey, lowest),
        highest=_sample(survey, highest),
        counterexample=_sample(survey, simplest or breach.reading) if breach else None,
        bounds=bounds if trusted else None,
        proved=proved,
        exhaustive=exhaustive,
        obstacle=None if proved else _why_unproved(survey, proof),
        batched=survey.evaluator.batched,
        thin=None if proved else thin_evidence(survey),
    )


def _sample(survey: Survey, reading: Reading | None) -> Sample | None:
    return Sample(survey.calls.box.named(reading.at), reading.value) if reading else None


def _contradiction(trial: Trial, bounds: tuple[float, float]) -> Fault | None:
    """Report a value outside the proved bounds, which shows that one of the two is wrong."""
    survey = trial.survey

    def excess(reading: Reading, side: int) -> float:
        return side * (reading.value - bounds[side > 0]) - ROUNDING * survey.calls.scale

    for side in (-1, 1):
        uncertain = survey.gauge.may_overstate(side)
        if uncertain:
            trial.examine_while(side, lambda reading, side: excess(reading, side) > 0)
        reading = survey.extreme(side)
        if reading and excess(reading, side) > (reading.error if uncertain else 0.0):
            return Fault(
                None,
                f"reached {reading.value!r}, outside its proved bounds {bounds[0]!r} .. "
                f"{bounds[1]!r}: this is an internal error of shall",
            )
    return None


def _why_unproved(survey: Survey, proof: Proof) -> Obstacle | None:
    box = survey.calls.box
    if survey.calls.chance or box.ranges:
        return survey.calls.chance or proof.obstacle
    if not survey.exhaustive:
        return Obstacle(f"there are {box.combinations:,} combinations to try", RAISE_BUDGET)
    reason = "no evaluation was left to check that the model repeats its results"
    return None if survey.repeated else Obstacle(reason, RAISE_BUDGET)
