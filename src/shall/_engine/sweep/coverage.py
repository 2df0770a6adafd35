"""Says what a small budget left undone."""

from __future__ import annotations

import math

from shall._engine.sweep.points import corner_count
from shall._engine.sweep.survey import Survey

_INSIDE_ENOUGH = 256


def thin_evidence(survey: Survey) -> str | None:
    """Describe the units that were tried, if they are too few for the usual confidence."""
    gauge, calls = survey.gauge, survey.calls
    box = calls.box if gauge.pointwise else gauge.units
    small = survey.share_of_default < 1
    if survey.exhaustive or survey.evaluator.batched or not (small or (box and not box.ranges)):
        return None
    tried = {tuple(point) for point in calls.tried[:, : len(box)].tolist()}
    corners = sum(
        all(point[axis] in (box.low[axis], box.high[axis]) for axis in box.ranges)
        for point in tried
    )
    inside, undone = len(tried) - corners, []
    if box.ranges and (corners < corner_count(box) or inside < _INSIDE_ENOUGH):
        others = f"{inside:,} other point{'s' * (inside != 1)}"
        undone.append(f"tried {corners:,} of {corner_count(box):,} corners and {others}")
    elif not box.ranges and corners < corner_count(box):
        undone.append(f"tried {corners:,} of {corner_count(box):,} combinations")
    nominal = survey.nominal(1)
    if small and gauge.over.ranges and not gauge.pointwise:
        if nominal and not nominal.error < 1e-3 * calls.scale + math.ulp(0):
            undone.append(f"did not resolve the curve along {_names(survey)}")
        elif not undone:
            undone.append(f"read {_names(survey)} on a coarse grid")
    return ", and ".join(undone) or None


def shortfall(survey: Survey, *, doubtful: bool) -> str:
    """Say what is needed, where no value of the measure can be trusted."""
    gauge, total = survey.gauge, survey.budget.total
    subject = "the value" if gauge.pointwise else f"the {gauge.measure} over {_names(survey)}"
    if doubtful:
        return f"needs more than {total:,} evaluations to tell {subject} from the limit"
    least = gauge.grid_cost(survey.fine) + 1
    return f"needs at least {least:,} evaluations to find {subject} once, and has {total:,}"


def _names(survey: Survey) -> str:
    return " and ".join(survey.gauge.over.names)
