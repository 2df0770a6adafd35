"""Margins along one explored parameter."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from shall._report.html.drawing.axes import Axes
from shall._report.html.drawing.scale import Scale
from shall._report.html.drawing.settings import Side
from shall._report.html.drawing.shapes import (
    Shape,
    area,
    circle,
    diamond,
    label,
    line,
    picture,
    rectangle,
)
from shall._trace.exploration import Exploration


def least_margin_plot(exploration: Exploration) -> Markup:
    """Draw the least margin of all the requirements, and the intervals in which they all hold."""
    width, height = 760, 300
    side = Side.of(exploration.axes[0], 62, width - 24)
    margins = [_percent(trial.margin) for trial in exploration.trials]
    axes = Axes(side.scale, _heights(margins, height))
    shapes = axes.frame(side.title, "least margin (% of the limit)")
    spare = 0.5 if side.axis.kind == "range" else 8
    for interval in exploration.intervals or ():
        left, right = sorted((side.place(interval.low), side.place(interval.high)))
        outline = rectangle(left - spare, axes.y.end, right + spare, axes.y.start)
        shapes += [area(outline, "good", 0.16), line(outline, "good")]
    shapes += _margins(exploration, side, axes, margins)
    if (best := exploration.best) and best.margin is not None:
        shapes.append(area(diamond(side.place(best.place[0]), axes.y(_percent(best.margin)), 6)))
    return picture(width, height, f"The least margin along {side.title}", shapes)


def margin_plot(exploration: Exploration, index: int) -> Markup:
    """Draw the margin of one requirement."""
    width, height = 420, 200
    side = Side.of(exploration.axes[0], 62, width - 24)
    margins = [_percent(trial.outcomes[index].relative_margin) for trial in exploration.trials]
    axes = Axes(side.scale, _heights(margins, height))
    shapes = [*axes.frame(side.title, "margin (%)"), *_margins(exploration, side, axes, margins)]
    described = f"The margin of {exploration.requirements[index].id} along {side.title}"
    return picture(width, height, described, shapes)


def _percent(share: float | None) -> float:
    return math.nan if share is None else 100 * share


def _heights(margins: Sequence[float], height: float) -> Scale:
    return Scale.around([0.0, *margins], height - 40, 24, pad=0.1)


def _margins(
    exploration: Exploration, side: Side, axes: Axes, margins: Sequence[float]
) -> Iterator[Shape]:
    x, y = axes.x, axes.y
    yield area(rectangle(x.start, y(0), x.end, y.start), "bad", 0.07)
    yield line(f"M{x.start} {y(0)}H{x.end}", "bad", 1.2, dashed=True)
    positions = [side.position(trial.place[0]) for trial in exploration.trials]
    if side.axis.kind == "range":
        yield line(axes.curve(positions, margins), "accent", 1.6)
    places = [(x(position), margin) for position, margin in zip(positions, margins, strict=True)]
    radius = 1.6 if side.axis.kind == "range" else 3.5
    yield area("".join(circle(at, y(m), radius) for at, m in places if math.isfinite(m)), "accent")
    if blanks := [at for at, margin in places if not math.isfinite(margin)]:
        yield line("".join(f"M{at - 3} {y.start - 9}l6 6m0 -6l-6 6" for at in blanks), "bad")
    if (now := side.present()) is not None:
        yield line(f"M{now} {y.end}V{y.start}", "faint", dashed=True)
        yield label(min(now + 4, x.end - 26), y.start - 6, "now", "faint")
