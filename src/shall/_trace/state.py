"""A project's questions and answers at one moment: what a baseline holds and a diff compares."""

from __future__ import annotations

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any

from shall._checks.evidence import Analysis, Verdict
from shall._spec.project import Design, Key, Requirement, Settings, System
from shall._spec.values import Limit, Parameter
from shall._trace.amounts import Amount, Bounds, amount_of, bounds_of
from shall._trace.codec import encode
from shall._trace.matrix import Result, Trace

NO_DESIGN = ""
"""The column of a system that has no design. JSON has no null key."""

_MARGIN_DIGITS = 4
_MARGIN_NOISE = 1e-9  # of the values that the margin is the difference of
_WITH_EVIDENCE = ("passed", "failed", "error", "deselected")


@dataclass(frozen=True, slots=True)
class Question:
    """All that stands under `verify`, except the limit."""

    model: str | None = None
    output: str | None = None
    measure: str = "each"
    given: Mapping[str, Amount] = field(default_factory=dict)
    over: Mapping[str, Amount] = field(default_factory=dict)
    evaluations: int | None = None
    method: str | None = None
    reference: str | None = None
    passed: tuple[str, ...] = ()
    failed: tuple[str, ...] = ()
    junit: str | None = None
    tests: tuple[str, ...] = ()


@dataclass(frozen=True, slots=True)
class Answer:
    """One pair's result."""

    verdict: Verdict
    proved: bool = False
    waived: bool = False
    margin: float | None = None
    unit: str | None = None
    share: float | None = None  # the margin over the limit
    evidence: tuple[str, ...] = ()  # "analysis", "record" and tests' ids, for or against
    left_out: bool = False  # the verdict rests on something that the run left out


@dataclass(frozen=True, slots=True)
class RequirementState:
    """One requirement, with the results of the pairs that were selected."""

    kind: str = "requirement"
    name: str | None = None
    text: str | None = None
    parent: str | None = None
    derived_from: tuple[str, ...] = ()  # system/id
    refines: tuple[str, ...] = ()
    applies_to: tuple[str, ...] | None = None
    verify: Question | None = None
    limit: Bounds | None = None
    results: Mapping[str, Answer] = field(default_factory=dict)  # by design


@dataclass(frozen=True, slots=True)
class WaiverState:
    reason: str
    until: str | None = None  # in ISO form, so that later dates sort later
    limit: Bounds | None = None


@dataclass(frozen=True, slots=True)
class DesignState:
    gate: bool
    parameters: Mapping[str, Amount] = field(default_factory=dict)
    models: Mapping[str, str] = field(default_factory=dict)
    waivers: Mapping[str, WaiverState] = field(default_factory=dict)


@dataclass(frozen=True, slots=True)
class SystemState:
    requirements: Mapping[str, RequirementState]
    designs: Mapping[str, DesignState]


@dataclass(frozen=True, slots=True)
class SettingsState:
    """The settings that bear on verdicts. A timeout does not: running out of it is an error."""

    strict: bool
    seed: int
    evaluations: int | None
    min_margin: float | None
    require_baseline: bool


@dataclass(frozen=True, slots=True)
class State:
    """The whole project. Only the results depend on what the run selected."""

    settings: SettingsState
    models: Mapping[str, str]  # fingerprints, by module:function
    tests: Mapping[str, str]  # fingerprints, by id without parameters
    systems: Mapping[str, SystemState]
    partial: str | None = None


def document(trace: Trace) -> dict[str, Any]:
    """Return the trace's state as plain JSON values."""
    return dict(encode(state_of(trace)))


def state_of(trace: Trace) -> State:
    answers: dict[tuple[str, str], dict[str, Answer]] = {}
    analyses: dict[tuple[str, str], Analysis] = {}  # any one of each requirement's
    systems = trace.project.systems
    for (system, identifier, design), result in trace.results.items():
        if result.selected:
            answer = _answer(result, systems[system].requirements[identifier])
            answers.setdefault((system, identifier), {})[design or NO_DESIGN] = answer
        if result.analysis is not None and result.analysis.margin is not None:
            analyses[system, identifier] = result.analysis
    return State(
        _settings(trace.written or trace.project.settings),
        {name: code.fingerprint for name, code in trace.models.items()},
        dict(trace.test_code),
        {name: _system(system, answers, analyses) for name, system in systems.items()},
        trace.partial,
    )


def _settings(settings: Settings) -> SettingsState:
    return SettingsState(
        settings.strict,
        settings.seed,
        settings.evaluations,
        None if settings.min_margin is None else float(f"{settings.min_margin:.12g}"),
        settings.require_baseline,
    )


def _system(
    system: System,
    answers: Mapping[tuple[str, str], Mapping[str, Answer]],
    analyses: Mapping[tuple[str, str], Analysis],
) -> SystemState:
    return SystemState(
        {
            identifier: _requirement(each, answers.get(each.key, {}), analyses.get(each.key))
            for identifier, each in system.requirements.items()
        },
        {name: _design(each, analyses) for name, each in system.designs.items()},
    )


def _requirement(
    requirement: Requirement, results: Mapping[str, Answer], analysis: Analysis | None
) -> RequirementState:
    check, applies_to = requirement.check, requirement.applies_to
    return RequirementState(
        requirement.kind,
        _unwrapped(requirement.name),
        _unwrapped(requirement.text),
        requirement.parent.id if requirement.parent else None,
        _names(requirement.derived_from),
        _names(requirement.refines),
        None if applies_to is None else _names(applies_to),
        _question(requirement, analysis),
        _bounds(check.limit, analysis) if check else None,
        results,
    )


def _question(requirement: Requirement, analysis: Analysis | None) -> Question | None:
    fields: dict[str, Any] = {}
    if check := requirement.check:
        fields.update(
            model=check.model,
            output=check.output,
            measure=check.measure,
            given=_conditions(check.given, analysis),
            over=_conditions(check.over, analysis),
            evaluations=check.evaluations,
        )
    if record := requirement.record:
        fields.update(
            method=record.method,
            reference=_unwrapped(record.reference),
            passed=_names(record.passed),
            failed=_names(record.failed),
        )
    if external := requirement.external:
        fields.update(junit=external.junit, tests=_names(external.tests))
    return Question(**fields) if fields else None


def _conditions(given: Mapping[str, Parameter], analysis: Analysis | None) -> dict[str, Amount]:
    taken = analysis.arguments if analysis else {}
    return {
        name: amount_of(each, difference=name in taken and taken[name].difference)
        for name, each in given.items()
    }


def _design(design: Design, analyses: Mapping[tuple[str, str], Analysis]) -> DesignState:
    waivers = {}
    for identifier, waiver in design.waivers.items():
        analysis = analyses.get((design.system, identifier))
        waivers[identifier] = WaiverState(
            _unwrapped(waiver.reason) or "",
            waiver.until.isoformat() if waiver.until else None,
            _bounds(waiver.limit, analysis) if waiver.limit else None,
        )
    return DesignState(
        design.gate,
        {name: amount_of(each) for name, each in design.parameters.items()},
        {name: swap.model for name, swap in design.models.items() if swap.model != name},
        waivers,
    )


def _bounds(limit: Limit, analysis: Analysis | None) -> Bounds:
    return bounds_of(limit, difference=None if analysis is None else analysis.difference)


def _answer(result: Result, requirement: Requirement) -> Answer:
    analysis = result.analysis
    evidence = []
    if analysis is not None:
        if analysis.verdict is not Verdict.UNVERIFIED:
            evidence.append("analysis")
    elif requirement.check is not None and result.left_out:
        evidence.append("analysis")  # what was left out is not lost
    if result.recorded:
        evidence.append("record")
    if result.tests:
        evidence += sorted({test.id for test in result.tests if test.outcome in _WITH_EVIDENCE})
    margin = (None, None, None) if analysis is None else _margin(analysis)
    return Answer(
        result.verdict, result.proved, result.waived, *margin, tuple(evidence), result.left_out
    )


def _margin(analysis: Analysis) -> tuple[float | None, str | None, float | None]:
    """Return the margin, its unit and its share, without the digits that machines disagree on."""
    margin, share = analysis.margin, analysis.relative_margin
    if margin is None or not math.isfinite(margin):
        return None, None, None
    if abs(margin) < _MARGIN_NOISE * max(abs(analysis.worst or 0), abs(analysis.nominal or 0)):
        return 0.0, analysis.unit or None, 0.0
    known = share is not None and math.isfinite(share)
    return _rounded(margin), analysis.unit or None, _rounded(share or 0.0) if known else None


def _rounded(value: float) -> float:
    # In two steps, or noise would decide which way a figure such as 1.2345 goes.
    return float(f"{float(f'{value:.7g}'):.{_MARGIN_DIGITS}g}") + 0.0


def _names(names: tuple[str, ...] | tuple[Key, ...]) -> tuple[str, ...]:
    return tuple(sorted(set(map(str, names)))) if names else ()


def _unwrapped(text: str | None) -> str | None:
    return " ".join(text.split()) or None if text else None
