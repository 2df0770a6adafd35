"""The phrases that every report shares. All are plain text, still to be escaped."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterable

from shall._checks.evidence import Analysis, FailingShare, Point, Reading, Verdict
from shall._spec.notation import number, quantity
from shall._spec.project import Requirement, Waiver
from shall._spec.values import Limit
from shall._trace.matrix import Result, Trace

_WAS_RUN = ("passed", "failed", "error")
_MEASURED = (Verdict.SATISFIED, Verdict.VIOLATED)


def count(amount: int, noun: str, plural: str | None = None) -> str:
    """Write "1 design" or "1,200 designs"."""
    return f"{amount:,} {noun if amount == 1 else plural or noun + 's'}"


def listed(names: Iterable[str], most: int = 6) -> str:
    """Write "a, b and c", or "a, b and 7 more"."""
    items = list(names)
    if len(items) > most:
        items[most - 1 :] = [f"{len(items) - most + 1:,} more"]
    return f"{', '.join(items[:-1])} and {items[-1]}" if len(items) > 1 else "".join(items)


def percent(share: float, *, signed: bool = False) -> str:
    """Write a share as "30.6 %". One that is not zero never reads as zero."""
    size = abs(share) * 100
    if 0.1 <= size < 1e5:
        digits = f"{size:.1f}" if size < 99.95 else f"{size:.0f}"
    else:
        digits = f"{size:.1g}"
    return f"{'-' if share < 0 else '+' if signed and share else ''}{digits} %"


def title(requirement: Requirement) -> str:
    """Write "sander/2 Pad speed"."""
    return f"{requirement.key} {requirement.name}" if requirement.name else str(requirement.key)


def verdict(value: Verdict) -> str:
    """Write a verdict for reading: "not applicable"."""
    return value.replace("_", " ")


def standing(result: Result) -> str:
    """Name a cell in a word that also tells how it came to be satisfied, or that it is waived.

    "proved", "swept", "tested", "recorded", "waived", or else the verdict.
    """
    if result.waived:
        return "waived"
    if result.verdict is not Verdict.SATISFIED:
        return verdict(result.verdict)
    if result.proved:
        return "proved"
    if result.analysis and not result.analysis.proved:
        return "swept"
    if result.own is None or result.analysis:  # it is as weak as what it contains
        return "satisfied"
    return "tested" if result.tests else "recorded"


def evidence_kinds(requirement: Requirement, result: Result) -> list[str]:
    """List the kinds of evidence that a pair really has, for or against.

    "analysis", "test", "external_test", "inspection", "demonstration" or "recorded_test".
    """
    kinds = []
    if result.analysis and result.analysis.verdict is not Verdict.UNVERIFIED:
        kinds.append("analysis")
    if result.tests:
        ran = {test.external for test in result.tests if test.outcome in _WAS_RUN}
        kinds += ["external_test" if external else "test" for external in sorted(ran)]
    if result.recorded and requirement.record:
        method = requirement.record.method
        kinds.append("recorded_test" if method == "test" else method)
    return kinds


def strength(analysis: Analysis) -> str:
    """Say what a satisfied analysis rests on."""
    if not analysis.proved:
        return f"no counterexample found in {count(analysis.evaluations, 'evaluation')}"
    return "proved by trying every point" if analysis.exhaustive else "proved for every tolerance"


def has_figures(result: Result) -> bool:
    """Say whether a cell should show its margin.

    Beside an error, or a verdict that a test or a child decided, the margin would mislead.
    """
    analysis = result.analysis
    if analysis is None or analysis.margin is None:
        return False
    return analysis.verdict is result.verdict and result.verdict in _MEASURED


def margin(analysis: Analysis) -> str:
    """Write the margin as a share of the limit, "+30.6 %", or else in the limit's unit."""
    if analysis.relative_margin is not None:
        return percent(analysis.relative_margin, signed=True)
    if analysis.margin is None:
        return ""
    return ("+" if analysis.margin > 0 else "") + quantity(analysis.margin, analysis.unit, 3)


def worst(analysis: Analysis, limit: Limit) -> str:
    """Write the worst value, with enough digits to tell it from the limit."""
    if analysis.worst is None:
        return ""
    # With no margin the value counts as equal to the limit, whatever its last digits are.
    value = analysis.worst if analysis.margin else _nearest_end(analysis.worst, limit)
    return beside_limit(value, limit)


def beside_limit(value: float, limit: Limit) -> str:
    """Write a value in a limit's unit, with enough digits to tell it from the limit."""
    return quantity(value, limit.unit.text, 4, apart_from=_nearest_end(value, limit))


def miss(analysis: Analysis, limit: Limit, *, brief: bool = False) -> str:
    """Say how far the worst value is from the limit: "0.9 % over (0.56 rad/s)"."""
    if analysis.worst is None or analysis.margin is None:
        return ""
    if not analysis.margin:
        return "equal to the limit"
    side = "over" if analysis.worst > _nearest_end(analysis.worst, limit) else "under"
    side = side if analysis.margin < 0 else "to spare"
    size, share = quantity(abs(analysis.margin), analysis.unit, 4), analysis.relative_margin
    if share is None or limit.unit.offset:  # a share of 40 °C means nothing
        return f"{size} {side}"
    return f"{percent(abs(share))} {side}" + ("" if brief else f" ({size})")


def point(at: Point, analysis: Analysis) -> str:
    """Write "speed 20000 rpm, eccentricity 0.717 mm (nominal 0.7); the rest at nominal"."""
    nominal, moved = analysis.nominal_point or {}, []
    for name, reading in at.items():
        argument = analysis.arguments.get(name)
        if name not in nominal or (argument and argument.origin == "over"):
            moved.append(f"{name} {quantity(reading.value, reading.unit)}")
        elif reading != nominal[name]:
            moved.append(f"{name} {_beside(reading, nominal[name])}")
    if not moved:
        return "nominal"
    return ", ".join(moved) + ("; the rest at nominal" if len(moved) < len(at) else "")


def off_nominal(at: Point | None, analysis: Analysis) -> bool:
    """Say whether a point is of some other built unit, or load, than the nominal one."""
    nominal = analysis.nominal_point or {}
    swept = {name for name, each in analysis.arguments.items() if each.origin == "over"}
    return any(
        value != nominal.get(name) for name, value in (at or {}).items() if name not in swept
    )


def failing_share(share: FailingShare) -> str:
    """Say how much of the box fails, with the confidence and the distribution behind it."""
    low, high = (number(100 * end, 3) for end in share.interval)
    return (
        f"{share.failed:,} of {count(share.tried, 'unit')} drawn uniformly within tolerance "
        f"({low} to {high} %, at 95 % confidence)"
    )


def waiver(excuse: Waiver) -> str:
    """Write a waiver's reason with its terms."""
    terms = [excuse.limit.text] if excuse.limit else []
    terms += [f"until {excuse.until}"] if excuse.until else []
    return f"{excuse.reason} ({', '.join(terms)})" if terms else excuse.reason


def tally(verdicts: Iterable[Verdict]) -> str:
    """Write "2 violated, 1 unverified, 7 satisfied", worst first."""
    counts = Counter(verdicts)
    return ", ".join(f"{counts[each]:,} {verdict(each)}" for each in Verdict if counts[each])


def notices(trace: Trace) -> list[str]:
    """Return what every report must say loudly, before anyone trusts its gate."""
    said = []
    if trace.partial:
        said.append(f"PARTIAL RUN ({trace.partial}): it says nothing of what it left out.")
    if not trace.gate.gated_designs:
        said.append("NOTHING IS GATED: no design in this run can fail the build.")
    return said


def outlook(trace: Trace) -> Verdict:
    """Return the verdict that the decision should look like: a hollow pass is not green."""
    if not trace.gate.passed:
        return Verdict.VIOLATED
    met = any(each.gated and each.own is Verdict.SATISFIED for each in trace.results.values())
    return Verdict.SATISFIED if met and trace.complete else Verdict.UNVERIFIED


def decision(trace: Trace) -> str:
    """State the gate's decision in one sentence."""
    gate = trace.gate
    if not gate.passed:
        reasons = Counter(failure.reason.replace("_", " ") for failure in gate.failures)
        counted = (count(n, each, None if each == "error" else each) for each, n in reasons.items())
        return f"The gate fails: {', '.join(counted)}."
    opening = "The gate passes on this partial run" if trace.partial else "The gate passes"
    if not gate.gated_designs:
        return f"{opening}, but nothing is gated."
    judged = Counter(
        "waived" if result.own is Verdict.VIOLATED else str(result.own)
        for result in trace.results.values()
        if result.gated and result.own not in (None, Verdict.NOT_APPLICABLE)
    )
    counts = ", ".join(f"{judged[word]:,} {word}" for word in sorted(judged)) or "nothing to judge"
    return f"{opening} for {count(gate.gated_designs, 'gated design')}: {counts}."


def provenance(trace: Trace) -> str:
    """Say what it takes to repeat the run."""
    origin = trace.provenance
    parts = [f"Seed {trace.project.settings.seed}"]
    if origin.commit:
        parts.append(f"commit {origin.commit[:12]}{' with changes' if origin.dirty else ''}")
    parts += [f"{name} {version}" for name, version in sorted(origin.versions.items())]
    return ", ".join(parts) + "."


def _nearest_end(value: float, limit: Limit) -> float:
    ends = [end for end in (limit.low, limit.high) if end is not None]
    return min(ends, key=lambda end: abs(end - value), default=value)


def _beside(reading: Reading, nominal: Reading) -> str:
    other = nominal.value if isinstance(nominal.value, float) else None
    here = quantity(reading.value, reading.unit, apart_from=other)
    unit = None if nominal.unit == reading.unit else nominal.unit
    return f"{here} (nominal {quantity(nominal.value, unit)})"
