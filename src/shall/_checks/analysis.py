"""Reads the engine's finding back into the user's units, and draws the verdict from it."""

from __future__ import annotations

import math
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

from shall._checks.binding import Binding
from shall._checks.evidence import Analysis, Curve, FailingShare, Verdict
from shall._checks.messages import message_of
from shall._checks.modules import locate
from shall._checks.points import moved_from_nominal, point_of, reading_of
from shall._engine.finding import Finding, Obstacle, Sample
from shall._spec.problems import Location, Problem

_CONVERSION_ULPS = 4


def not_known_yet(binding: Binding) -> Analysis:
    """Return the analysis of a pair that needs a `TBD`."""
    verb = "is" if len(binding.unknown) == 1 else "are"
    return _bare(
        binding, Verdict.UNVERIFIED, f"Not known yet: {', '.join(binding.unknown)} {verb} TBD."
    )


def conclude(binding: Binding, finding: Finding, root: Path) -> Analysis:
    """Return what a finding says of a pair. Nothing short of clean evidence is `satisfied`."""
    analysis = _figures(binding, finding, root)
    worst = _worst(binding, finding)
    if finding.counterexample is not None or (worst and _breaks(binding, finding, worst)):
        example = finding.counterexample or worst
        assert example is not None
        analysis = replace(
            analysis,
            verdict=Verdict.VIOLATED,
            counterexample=point_of(binding, example.point),
            counterexample_value=_written(binding)(example.value),
        )
    elif finding.fault is not None:
        point = finding.fault.point
        shown = None if point is None else point_of(binding, point)
        analysis = replace(analysis, verdict=Verdict.ERROR, counterexample=shown)
    elif worst is not None and finding.nominal is not None:
        analysis = replace(analysis, verdict=Verdict.SATISFIED, proved=finding.proved)
    return replace(analysis, message=message_of(binding, analysis))


def _bare(binding: Binding, verdict: Verdict, message: str = "") -> Analysis:
    return Analysis(
        verdict,
        message,
        binding.question.model,
        arguments=binding.arguments,
        defaults=binding.defaults,
        units_checked=binding.units_checked,
        unit=binding.check.limit.unit.text or None,
        difference=binding.result.difference,
    )


def _figures(binding: Binding, finding: Finding, root: Path) -> Analysis:
    written, share = _written(binding), finding.failing_share
    analysis = replace(
        _bare(binding, Verdict.UNVERIFIED),
        exhaustive=finding.exhaustive,
        nominal=written(finding.nominal.value) if finding.nominal else None,
        nominal_point=point_of(binding, finding.nominal.point if finding.nominal else {}),
        fault=_fault(binding, finding, root),
        obstacle=_obstacle(finding.obstacle, root),
        evaluations=finding.evaluations,
        boxes=finding.boxes,
        thin=finding.thin,
        curve=_curve(binding, finding),
        influences=finding.influences,
        failing_share=FailingShare(share.failed, share.tried, share.interval) if share else None,
    )
    worst = _worst(binding, finding)
    if worst is None or finding.lowest is None or finding.highest is None:
        return analysis
    observed = (written(finding.lowest.value), written(finding.highest.value))
    margin, relative_margin = _margins(binding, finding, worst)
    return replace(
        analysis,
        observed=observed,
        bounds=_bounds(binding, finding, observed),
        worst=written(worst.value),
        worst_case=point_of(binding, worst.point),
        margin=margin,
        relative_margin=relative_margin,
    )


def _written(binding: Binding) -> Callable[[float], float]:
    return lambda value: binding.result.to_written(value - binding.question.shift)


def _breaks(binding: Binding, finding: Finding, sample: Sample) -> bool:
    return not binding.limits.admits(
        sample.value, finding.nominal.value if finding.nominal else 0.0
    )


def _worst(binding: Binding, finding: Finding) -> Sample | None:
    return min(
        filter(None, (finding.highest, finding.lowest)),
        key=lambda each: (not _breaks(binding, finding, each), binding.limits.margin(each.value)),
        default=None,
    )


def _margins(binding: Binding, finding: Finding, worst: Sample) -> tuple[float, float | None]:
    limit, written = binding.check.limit, _written(binding)
    value = written(worst.value)
    ends = [
        (sign * (value - end), end)
        for end, sign in ((limit.low, 1), (limit.high, -1))
        if end is not None
    ]
    margin, end = min(ends)
    if (margin < 0) != _breaks(binding, finding, worst):
        margin = 0.0  # the value counts as equal to the limit
    reference = abs(end) or (abs(written(finding.nominal.value)) if finding.nominal else 0.0)
    return margin + 0.0, (margin / reference if reference else None)


def _bounds(
    binding: Binding, finding: Finding, observed: tuple[float, float]
) -> tuple[float, float] | None:
    if finding.bounds is None or not all(map(math.isfinite, finding.bounds)):
        return None
    low, high = map(_written(binding), finding.bounds)
    if (low, high) != finding.bounds and not finding.exhaustive:  # converting has rounded them
        zero = abs(_written(binding)(0.0))
        low -= _CONVERSION_ULPS * math.ulp(abs(low) + zero)
        high += _CONVERSION_ULPS * math.ulp(abs(high) + zero)
    return min(low, observed[0]), max(high, observed[1])


def _curve(binding: Binding, finding: Finding) -> Curve | None:
    curve = finding.curve
    if curve is None:
        return None
    unit, positions = None, curve.positions
    if curve.name is not None:
        along = binding.arguments[curve.name].parameter.value
        readings = [reading_of(along, binding.units[curve.name], each) for each in positions]
        unit, positions = readings[0].unit, tuple(float(each.value) for each in readings)
    # The curve shows the output itself, which is no difference even where its span is.
    scale = replace(binding.result, span=binding.result.span and binding.result.written.difference)
    zero = scale.to_written(0.0 - binding.question.shift)
    slope = replace(scale, span=True).to_written(1.0)
    lines = (
        tuple([zero + slope * y for y in line]) for line in (curve.nominal, curve.low, curve.high)
    )
    return Curve(curve.name, unit, positions, *lines)


def _place(file: str | None, line: int | None, root: Path) -> Location | None:
    return None if file is None else locate(root / file, line, root)


def _obstacle(obstacle: Obstacle | None, root: Path) -> Problem | None:
    if obstacle is None:
        return None
    return Problem(obstacle.reason, _place(obstacle.file, obstacle.line, root), obstacle.remedy)


def _fault(binding: Binding, finding: Finding, root: Path) -> Problem | None:
    fault = finding.fault
    if fault is None:
        return None
    message = f"{binding.question.model} {fault.cause}"
    if fault.point is not None and (
        where := moved_from_nominal(binding, point_of(binding, fault.point))
    ):
        message += f" at {where}"
    return Problem(message, _place(fault.file, fault.line, root))
