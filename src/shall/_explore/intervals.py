"""Finds the intervals of a single axis, and checks each from end to end."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping
from dataclasses import replace
from itertools import groupby, pairwise

from shall._checks.evidence import Analysis, Verdict
from shall._explore.probe import Probe
from shall._spec.notation import quantity
from shall._spec.problems import Problem
from shall._spec.units import convert
from shall._trace.exploration import Interval, Place

_MOST_ROUNDS = 8
_MOST_PLACES = 3000


def find_intervals(probe: Probe) -> tuple[list[Interval], list[Problem]]:
    """Return the feasible intervals, and a warning for each that had to be given up.

    Trials can straddle a resonance. So each interval is put to the engine as one wide tolerance,
    and split wherever that finds a counterexample.
    """
    checked: dict[Place, dict[int, Analysis]] = {}
    overruled: set[Place] = set()
    for rounds_left in reversed(range(_MOST_ROUNDS)):
        sharpen(probe, overruled=overruled)
        intervals = list(_runs(probe))
        fresh = [each for each in map(_stretch, intervals) if each not in checked]
        checked |= {each: {} for each in fresh}
        found = probe.throughout(each for each in fresh if _has_gaps(probe, each))
        for (index, stretch), analysis in found.items():
            checked[stretch][index] = analysis
        refuted = {job: analysis for job, analysis in found.items() if _refutes(analysis)}
        if not (refuted and rounds_left):
            break
        for (index, stretch), analysis in refuted.items():
            overruled.update(_split(probe, stretch, index, analysis))
    kept, warnings = [], []
    for interval in intervals:
        analyses = checked[_stretch(interval)]
        if against := [index for index, each in analyses.items() if _refutes(each)]:
            warnings.append(_given_up(probe, interval, against[0], analyses[against[0]]))
        else:
            kept.append(replace(interval, proved=_proved(probe, interval, analyses)))
    return kept, warnings


def sharpen(
    probe: Probe, among: Collection[int] | None = None, overruled: Collection[Place] = ()
) -> None:
    """Bisect each edge of where the requirements `among` hold, or all of them.

    Beside an `overruled` place the trials are known to miss something, so that edge is left.
    """
    while len(probe.tried) < _MOST_PLACES:
        middles = [
            probe.variations[0].middle(a[0], b[0])
            for a, b in pairwise(probe.in_order())
            if (probe.score(a, among) > 0) != (probe.score(b, among) > 0)
            and not (a in overruled or b in overruled)
        ]
        if not (places := [(each,) for each in middles if each is not None]):
            return
        probe.visit(places)


def _runs(probe: Probe) -> Iterator[Interval]:
    places = probe.in_order()
    failing = [(), *(probe.ids(probe.failing(place)) for place in places), ()]
    listed = probe.variations[0].axis.kind == "list"  # nothing is known between listed values
    for _, members in groupby(range(len(places)), lambda i: i if listed else not failing[i + 1]):
        run = list(members)
        if not failing[run[0] + 1]:
            below, above = ((), ()) if listed else (failing[run[0]], failing[run[-1] + 2])
            yield Interval(places[run[0]][0], places[run[-1]][0], below, above)


def _stretch(interval: Interval) -> Place:
    return interval.low, interval.high


def _has_gaps(probe: Probe, stretch: Place) -> bool:
    low, high = stretch
    if probe.variations[0].axis.kind == "whole":
        return any((each,) not in probe.tried for each in range(int(low), int(high)))
    return low != high


def _refutes(analysis: Analysis) -> bool:
    return analysis.verdict in (Verdict.VIOLATED, Verdict.ERROR)


def _split(probe: Probe, stretch: Place, index: int, analysis: Analysis) -> Iterator[Place]:
    """Try the setting at which a stretch broke; yield it if its own trial misses the break."""
    variation = probe.variations[0]
    violated = analysis.verdict is Verdict.VIOLATED
    point = analysis.worst_case if violated else analysis.counterexample
    if point is None:
        return
    value = convert(float(point[variation.axis.name].value), variation.written, variation.unit)
    value = min(max(value, float(stretch[0])), float(stretch[1]))
    place: Place = (round(value) if variation.axis.kind == "whole" else value,)
    probe.visit([place])
    if probe.score(place) > 0:
        probe.overrule(place, index, analysis)
        yield place


def _proved(probe: Probe, interval: Interval, analyses: Mapping[int, Analysis]) -> bool:
    if not _has_gaps(probe, _stretch(interval)):
        places = probe.in_order()
        within = places[places.index((interval.low,)) : places.index((interval.high,)) + 1]
        return all(each.proved for place in within for each in probe.trial(place).outcomes)
    outcomes = probe.trial((interval.low,)).outcomes
    return all(
        index in analyses and analyses[index].proved if axes else outcomes[index].proved
        for index, axes in enumerate(probe.scope.axes)
    )


def _given_up(probe: Probe, interval: Interval, index: int, analysis: Analysis) -> Problem:
    axis, requirement = probe.variations[0].axis, probe.scope.requirements[index]
    stretch = f"{axis.name} {quantity(interval.low, None)} .. {quantity(interval.high, axis.unit)}"
    return Problem(
        f"{stretch} is not counted as feasible: {requirement.id} breaks between its trials",
        requirement.location,
        f"{analysis.message} Explore a narrower range to see where.",
    )
