"""The phrases that the reports of an exploration share. All are plain text, still to be escaped."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from shall._report import wording
from shall._report.explain import Explanation, Fact
from shall._spec.notation import quantity
from shall._trace.exploration import Axis, Exploration, Interval, Place, Setting, Trial

_DIGITS = 12  # settings are short already, and rounding an edge could take it to the wrong side


def setting(value: Setting, unit: str | None = None) -> str:
    """Write a setting as it was tried."""
    return quantity(value, unit, _DIGITS)


def place(exploration: Exploration, at: Place) -> str:
    """Write "balance_mass 89 g, speed 3000 rpm"."""
    placed = zip(exploration.axes, at, strict=True)
    return ", ".join(f"{axis.name} {setting(value, axis.unit)}" for axis, value in placed)


def stretch(low: Setting, high: Setting, unit: str | None) -> str:
    """Write "75.9 .. 102.2 g", or the one value if both ends are the same."""
    return setting(low, unit) if low == high else f"{setting(low)} .. {setting(high, unit)}"


def tick(value: Setting) -> str:
    """Write a setting as a label on an axis."""
    return quantity(value, None)


def extent(exploration: Exploration, places: Sequence[Place]) -> str:
    """Write the smallest box that holds some places."""
    parts = []
    for axis, values in zip(exploration.axes, zip(*places, strict=True), strict=True):
        if axis.kind == "list":
            used = (setting(each, axis.unit) for each in axis.values if each in values)
            parts.append(f"{axis.name} {wording.listed(used)}")
        else:
            parts.append(f"{axis.name} {stretch(min(values), max(values), axis.unit)}")
    return "; ".join(parts)


def varied(axis: Axis) -> str:
    """Write "balance_mass 0 .. 200 g, each ± 0.5 g"."""
    if axis.kind == "list":
        values = f"{wording.listed(map(setting, axis.values), 12)} {axis.unit or ''}".strip()
    else:
        values = stretch(axis.values[0], axis.values[-1], axis.unit)
    whole = ", in whole numbers" if axis.kind == "whole" else ""
    return f"{axis.name} {values}{whole}" + (f", each {axis.tolerance}" if axis.tolerance else "")


def named(exploration: Exploration, ids: Iterable[str]) -> str:
    """Write "1.2.2.3 Stroke and 1.2.2.4 Blade speed"."""
    names = {each.id: each.name for each in exploration.requirements}
    return wording.listed((f"{each} {names[each] or ''}".strip() for each in ids), 12)


def strength(interval: Interval) -> str:
    """Say what an interval rests on."""
    return "proved" if interval.proved else "no counterexample found"


def headline(exploration: Exploration) -> str:
    """State the outcome in one sentence."""
    size, tried = len(exploration.requirements), wording.count(len(exploration.trials), "point")
    subject = f"All {size:,} explored requirements hold"
    if size == 1:
        subject = f"{named(exploration, [exploration.requirements[0].id])} holds"
    if exploration.intervals:
        axis = exploration.axes[0]
        where = (stretch(each.low, each.high, axis.unit) for each in exploration.intervals)
        return f"{subject} for {axis.name} {wording.listed(where)}."
    if feasible := sum(each.feasible for each in exploration.trials):
        return f"{subject} at {feasible:,} of the {tried} tried."
    return f"Nothing feasible was found in the {tried} tried."


def notices(exploration: Exploration) -> list[str]:
    """Return what narrows the meaning of "feasible", and must be said loudly."""
    said = []
    if exploration.nominal:
        said.append("NOMINAL VALUES: the design's tolerances are left out.")
    if exploration.filtered:
        said.append("FILTERED: the design has requirements that were not selected.")
    if exploration.left_out:
        ids = wording.listed(each.requirement.id for each in exploration.left_out)
        said.append(f"UNVERIFIED, and left out of feasibility: {ids}.")
    return said


def best_first(exploration: Exploration) -> list[Trial]:
    """Return the trials: the best, the other feasible ones, and the rest, each by margin."""

    def rank(trial: Trial) -> tuple[bool, bool, bool, float]:
        best = exploration.best is not None and trial.place == exploration.best.place
        return not best, not trial.feasible, trial.margin is None, -(trial.margin or 0.0)

    return sorted(exploration.trials, key=rank)


def obstacles(exploration: Exploration) -> Iterator[Explanation]:
    """Say why nothing is feasible: what never holds, and then what conflicts."""
    order = {each.id: index for index, each in enumerate(exploration.requirements)}
    for never in exploration.never_hold:
        heading = f"{named(exploration, [never])} never holds"
        yield Explanation(heading, tuple(_nearest_miss(exploration, order[never])))
    for conflict in exploration.conflicts:
        facts = tuple((each, _where_it_holds(exploration, order[each])) for each in conflict)
        yield Explanation(f"{named(exploration, conflict)} conflict", facts)


def _nearest_miss(exploration: Exploration, index: int) -> Iterator[Fact]:
    check = exploration.requirements[index].check
    assert check is not None
    yield "limit", check.limit.text
    margins = {
        each: margin
        for each in exploration.trials
        if (margin := each.outcomes[index].margin) is not None
    }
    if margins:
        trial = max(margins, key=margins.__getitem__)
        where = place(exploration, trial.place)
        where = "wherever it was tried" if len(set(margins.values())) == 1 else f"at {where}"
        worst = trial.outcomes[index].worst or 0.0
        yield "at best", f"{wording.beside_limit(worst, check.limit)}, {where}"


def _where_it_holds(exploration: Exploration, index: int) -> str:
    places = [each.place for each in exploration.trials if each.outcomes[index].holds]
    return f"held only at points within {extent(exploration, places)}"
