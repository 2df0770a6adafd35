"""Builds the trace: the verdicts, what changed since the baseline, and the gate's decision."""

from __future__ import annotations

import dataclasses
import datetime
from collections.abc import Iterable

from shall._checks.evidence import Evidence, TestRun
from shall._spec.problems import Location, Problem
from shall._spec.project import Pair, Project, Settings
from shall._trace.baseline import BASELINE, Baseline
from shall._trace.changes import compare
from shall._trace.gate import pair_failure, pair_failures, unlinked_failures, waiver_warnings
from shall._trace.matrix import Change, Failure, Gate, Provenance, Trace
from shall._trace.rollup import roll_up
from shall._trace.scope import in_scope, located
from shall._trace.state import NO_DESIGN, state_of
from shall._trace.suspect import stale_records, suspect_requirements

_INTERRUPTED = Failure("interrupted", "The run stopped before its end. Run it again.")
_NO_BASELINE = Failure(
    "baseline_missing",
    f"There is no {BASELINE}, and require_baseline is set. Restore it, or run `shall accept`.",
    location=Location("pyproject.toml"),
)


def build_trace(
    project: Project,
    evidence: Evidence,
    baseline: Baseline | None,
    *,
    provenance: Provenance,
    today: datetime.date,
    written: Settings | None = None,
) -> Trace:
    """Judge the evidence of one run.

    `project.settings` are those in force. `written` are those of pyproject.toml, where a command
    line has overridden some: they are what is compared with the baseline.
    """
    if baseline is not None and evidence.partial not in (None, "filtered"):
        evidence = _with_uncollected_tests(evidence, baseline)
    rollup = roll_up(project, evidence, today)
    failures = (*pair_failures(project, rollup, today), *unlinked_failures(evidence.unlinked_tests))
    if evidence.partial == "interrupted":
        failures += (_INTERRUPTED,)
    gated = {(pair.system, pair.design) for pair, each in rollup.results.items() if each.gated}
    trace = Trace(
        project,
        rollup.results,
        Gate(failures, len(gated)),
        partial=evidence.partial,
        models=evidence.models,
        unlinked_tests=evidence.unlinked_tests,
        warnings=(*project.warnings, *evidence.warnings, *waiver_warnings(project, rollup)),
        provenance=provenance,
        written=written,
        test_code=evidence.test_code,
    )
    if baseline is not None:
        return _against(baseline, trace)
    return _failing(trace, [_NO_BASELINE] if project.settings.require_baseline else [])


def failures_once_accepted(trace: Trace) -> list[Failure]:
    """Return the failures that a new baseline would leave standing."""
    cleared = {_NO_BASELINE.reason, "suspect", *(change.kind for change in trace.changes or ())}
    return [failure for failure in trace.gate.failures if failure.reason not in cleared]


def _with_uncollected_tests(evidence: Evidence, baseline: Baseline) -> Evidence:
    """Count the baseline's tests as left out where pytest may never have looked for them."""
    tests = dict(evidence.tests)
    for pair in evidence.selected:
        system = baseline.systems.get(pair.system)
        requirement = system.requirements.get(pair.requirement) if system else None
        answer = requirement.results.get(pair.design or NO_DESIGN) if requirement else None
        runs = tests.get(pair, ())
        seen = {"analysis", "record", *(run.id for run in runs)}
        if answer and (unseen := [name for name in answer.evidence if name not in seen]):
            tests[pair] = (*runs, *(TestRun(name, "deselected") for name in unseen))
    return dataclasses.replace(evidence, tests=tests)


def _against(baseline: Baseline, trace: Trace) -> Trace:
    state = state_of(trace)
    found = compare(baseline, state)
    changes = tuple(located(change, trace) for change in in_scope(found, trace))
    suspect = suspect_requirements(found, baseline, state)
    stale = stale_records(trace.project, trace.results, found)
    results = dict(trace.results)
    for pair, result in results.items() if suspect or stale else ():
        if reason := stale.get(pair) or suspect.get(pair.key):
            results[pair] = dataclasses.replace(result, suspect=reason)
    trace = dataclasses.replace(trace, results=results, changes=changes, suspect=suspect)
    trace = _failing(trace, (_unaccepted(change) for change in changes if change.blocking))
    return _doubting(trace, stale)


def _unaccepted(change: Change) -> Failure:
    message = f"{change.message} If that is meant, run `shall accept`."
    subject = change.system, change.requirement, change.design
    return Failure(change.kind, message, *subject, change.location)


def _doubting(trace: Trace, stale: Iterable[Pair]) -> Trace:
    """Warn of each stale record. A strict gate takes it for missing evidence."""
    remedy = "Check that the record still holds, or renew it; then run `shall accept`."
    warnings, failures = [], []
    for result in (trace.results[pair] for pair in stale):
        key, design = result.pair.key, result.pair.design
        place = trace.project.requirement(key).location
        if result.gated and trace.project.settings.strict:
            what = f"is suspect for design {design}. {result.suspect} {remedy}"
            failures.append(pair_failure("suspect", result, what, place))
        else:
            message = f"the record of {key} for design {design} is suspect"
            warnings.append(Problem(message, place, f"{result.suspect}\n{remedy}"))
    return _failing(dataclasses.replace(trace, warnings=(*trace.warnings, *warnings)), failures)


def _failing(trace: Trace, failures: Iterable[Failure]) -> Trace:
    gate = dataclasses.replace(trace.gate, failures=(*trace.gate.failures, *failures))
    return dataclasses.replace(trace, gate=gate)
