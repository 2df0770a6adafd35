"""traceability.json: the whole trace, for scripts."""

from __future__ import annotations

from dataclasses import asdict

from shall._checks.evidence import Analysis, Point, TestRun, Verdict
from shall._report import wording
from shall._report.formats import json_text
from shall._spec.problems import Location, Problem
from shall._spec.project import Design, Requirement, Waiver
from shall._spec.values import Limit
from shall._trace import state
from shall._trace.matrix import Change, Failure, Provenance, Result, Trace

FORMAT = 1

Record = dict[str, object]


def render(trace: Trace) -> str:
    """Return the file's text. Equal traces give equal bytes."""
    project, gate = trace.project, trace.gate
    systems = project.systems.values()
    return json_text(
        {
            "format": FORMAT,
            "complete": trace.complete,
            "partial": trace.partial,
            "gate": {
                "passed": gate.passed,
                "gated_designs": gate.gated_designs,
                "failures": [_failure(each) for each in gate.failures],
            },
            "requirements": [
                _requirement(each, trace) for system in systems for _, each in system.walk()
            ],
            "designs": [_design(each) for system in systems for each in system.designs.values()],
            "results": [
                _result(each, project.requirement(pair.key)) for pair, each in trace.results.items()
            ],
            "unlinked_tests": [_test(each) for each in trace.unlinked_tests],
            "changes": None if trace.changes is None else [_change(each) for each in trace.changes],
            "warnings": [problem_record(each) for each in trace.warnings],
            "settings": asdict(project.settings),
            "provenance": provenance_record(trace.provenance),
            "state": state.document(trace),
        }
    )


def problem_record(problem: Problem | None) -> Record | None:
    if problem is None:
        return None
    return {
        "message": problem.message,
        "remedy": problem.remedy or None,
        "location": _location(problem.location),
    }


def provenance_record(origin: Provenance) -> Record:
    versions = dict(sorted(origin.versions.items()))
    return {"commit": origin.commit, "dirty": origin.dirty, "versions": versions}


def _location(location: Location | None) -> Record | None:
    return {"file": location.path, "line": location.line or None} if location else None


def _failure(failure: Failure) -> Record:
    return {
        "system": failure.system,
        "requirement": failure.requirement,
        "design": failure.design,
        "reason": failure.reason,
        "message": failure.message,
        "location": _location(failure.location),
    }


def _change(change: Change) -> Record:
    return {
        "system": change.system,
        "requirement": change.requirement,
        "design": change.design,
        "kind": change.kind,
        "blocking": change.blocking,
        "before": change.before,
        "after": change.after,
        "message": change.message,
        "location": _location(change.location),
    }


def _requirement(requirement: Requirement, trace: Trace) -> Record:
    check = requirement.check
    return {
        "system": requirement.system,
        "id": requirement.id,
        "kind": requirement.kind,
        "name": requirement.name,
        "text": requirement.text,
        "parent": requirement.parent and requirement.parent.id,
        "derived_from": [str(key) for key in requirement.derived_from],
        "refines": [str(key) for key in requirement.refines],
        "satisfied_by": requirement.satisfied_by,
        "applies_to": requirement.applies_to,
        "rationale": requirement.rationale,
        "source": requirement.source,
        "tags": requirement.tags,
        "assumed": requirement.assumed,
        "attributes": dict(requirement.attributes),
        "model": check and check.model,
        "measure": check and check.measure,
        "limit": check and _limit(check.limit),
        "suspect": trace.suspect.get(requirement.key),
        "location": _location(requirement.location),
    }


def _limit(limit: Limit) -> Record:
    return {
        "text": limit.text,
        "low": limit.low,
        "high": limit.high,
        "low_strict": limit.low_strict,
        "high_strict": limit.high_strict,
        "unit": limit.unit.text or None,
    }


def _design(design: Design) -> Record:
    return {
        "system": design.system,
        "name": design.name,
        "description": design.description,
        "gated": design.gate,
        "extends": design.extends,
        "parameters": {name: each.text for name, each in sorted(design.parameters.items())},
        "location": _location(design.location),
    }


def _result(result: Result, requirement: Requirement) -> Record:
    record = requirement.record
    return {
        "system": result.pair.system,
        "requirement": result.pair.requirement,
        "design": result.pair.design,
        "verdict": result.verdict,
        "own_verdict": result.own,
        "proved": result.proved,
        "gated": result.gated,
        "waived": result.waived,
        **(_analysis(result.analysis) if result.analysis else _NO_ANALYSIS),
        "evidence": wording.evidence_kinds(requirement, result),
        "tests": [_test(each) for each in result.tests],
        "record": {
            "method": record.method,
            "reference": record.reference,
            "outcome": result.recorded,
        }
        if record and result.recorded
        else None,
        "waiver": result.waiver and _waiver(result.waiver),
        "suspect": result.suspect,
        "assumed": result.assumed,
        "message": result.message,
    }


def _analysis(analysis: Analysis) -> Record:
    share = analysis.failing_share
    return {
        "unit": analysis.unit,
        "nominal": analysis.nominal,
        "observed": analysis.observed,
        "bounds": analysis.bounds,
        "worst": analysis.worst,
        "margin": analysis.margin,
        "relative_margin": analysis.relative_margin,
        "worst_case": _point(analysis.worst_case),
        "counterexample": _point(analysis.counterexample),
        "counterexample_value": analysis.counterexample_value,
        "model": analysis.model,
        "defaults": dict(analysis.defaults),
        "units_checked": analysis.units_checked,
        "evaluations": analysis.evaluations,
        "thin": analysis.thin,
        "not_proved": None if analysis.proved else problem_record(analysis.obstacle),
        "fault": problem_record(analysis.fault),
        "influences": dict(analysis.influences) or None,
        "failing_share": share and asdict(share),
    }


def _point(point: Point | None) -> Record | None:
    if point is None:
        return None
    return {name: {"value": each.value, "unit": each.unit} for name, each in point.items()}


def _test(test: TestRun) -> Record:
    return {"id": test.id, "outcome": test.outcome}


def _waiver(waiver: Waiver) -> Record:
    return {
        "reason": waiver.reason,
        "until": waiver.until and waiver.until.isoformat(),
        "limit": waiver.limit and waiver.limit.text,
    }


_NO_ANALYSIS = dict.fromkeys(_analysis(Analysis(Verdict.UNVERIFIED, "", "")))
