"""States an analysis in one sentence."""

from __future__ import annotations

from shall._checks.binding import Binding
from shall._checks.evidence import Analysis, Verdict
from shall._checks.points import moved_from_nominal
from shall._spec.notation import quantity


def _breaks_at(binding: Binding, analysis: Analysis, limit: float, worst: str) -> str:
    """Name the simplest counterexample, which is seldom where the worst value is."""
    where = moved_from_nominal(binding, analysis.counterexample or {})
    value = analysis.counterexample_value
    if not where:
        return ""
    there = worst if value is None else quantity(value, analysis.unit, apart_from=limit)
    if there == worst or value == analysis.worst:
        return f"; it breaks at {where}"
    return f"; it already breaks, with {there}, at {where}"


def message_of(binding: Binding, analysis: Analysis) -> str:
    if analysis.verdict is Verdict.ERROR:
        assert analysis.fault is not None
        return f"The model {analysis.fault.message.removesuffix('.')}."
    if analysis.verdict is Verdict.UNVERIFIED or analysis.worst is None or analysis.margin is None:
        return f"The budget is too small for a verdict: {analysis.thin or 'raise `evaluations`'}."
    limit = binding.check.limit
    ends = [end for end in (limit.low, limit.high) if end is not None]
    nearest = min(ends, key=lambda end: abs(end - (analysis.worst or 0.0)))
    worst = quantity(analysis.worst, analysis.unit, apart_from=nearest if analysis.margin else None)
    margin = quantity(abs(analysis.margin), analysis.unit, 4)
    if analysis.verdict is Verdict.VIOLATED:
        miss = f"misses the limit ({limit.text}) by {margin}"
        if not analysis.margin:
            miss = f"equals the limit ({limit.text})"
        return f"The worst value, {worst}, {miss}{_breaks_at(binding, analysis, nearest, worst)}."
    holds = f"the worst value, {worst}, meets the limit ({limit.text}) by {margin}"
    if analysis.proved:
        return f"Proved{' by trying every point' if analysis.exhaustive else ''}: {holds}."
    return f"No counterexample was found in {analysis.evaluations} evaluations: {holds}."
