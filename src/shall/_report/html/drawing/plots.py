"""The two pictures of a pair: its range against the limit, and its curve."""

from __future__ import annotations

import math
from collections.abc import Iterator
from dataclasses import dataclass

from markupsafe import Markup

from shall._checks.evidence import Analysis, Curve
from shall._report.html.drawing.axes import Axes, titled
from shall._report.html.drawing.scale import Scale
from shall._report.html.drawing.shapes import (
    Anchor,
    Shape,
    area,
    diamond,
    label,
    line,
    picture,
    rectangle,
)
from shall._spec.notation import number, quantity
from shall._spec.project import Check
from shall._spec.values import Limit

_WIDTH = 440
_SHADE = 0.1


def range_plot(analysis: Analysis, limit: Limit) -> Markup:
    """Draw what was reached as a bar, nominal as a diamond and the bounds as whiskers."""
    if not analysis.observed:
        return Markup()
    values = [*analysis.observed, analysis.nominal, limit.low, limit.high]
    x = Scale.around(values, 20, _WIDTH - 20, pad=0.2)
    top, middle, bottom = 20, 42, 64
    shapes: list[Shape] = []
    for end, edge in ((limit.low, x.start), (limit.high, x.end)):
        if end is not None:
            outwards: Anchor = "end" if edge == x.start else "start"
            both = limit.low is not None and limit.high is not None
            text = number(end, 7) if both else f"limit {quantity(end, analysis.unit, 7)}"
            shapes += [
                area(rectangle(x(end), top, edge, bottom), "bad", _SHADE),
                line(f"M{x(end)} {top - 2}V{bottom}", "bad", 1.5),
                label(x(end), top - 7, text, "bad", outwards if both else "middle"),
                label((x(end) + edge) / 2, bottom - 4, "fails", "bad", "middle"),
            ]
    ticks = x.ticks(6)
    marks = "".join(f"M{at} {bottom}v4" for at, _ in ticks)
    shapes.append(line(f"M{x.start} {bottom}H{x.end}{marks}", "faint"))
    shapes += [label(at, bottom + 17, text, "faint", "middle") for at, text in ticks]
    if analysis.bounds:
        shapes.append(line(_whiskers(x, analysis.bounds, middle)))
    low, high = map(x, analysis.observed)
    shapes.append(area(rectangle(low - 0.5, middle - 6, high + 0.5, middle + 6), "accent", 0.55))
    if analysis.nominal is not None:
        shapes.append(area(diamond(x(analysis.nominal), middle, 4)))
    return picture(
        _WIDTH, bottom + 22, f"The range reached, against the limit: {limit.text}", shapes
    )


def curve_plot(analysis: Analysis, check: Check) -> Markup:
    """Draw the nominal curve, the band of the units that were tried, and the limit."""
    curve = analysis.curve
    if not curve or not any(map(math.isfinite, curve.nominal)):
        return Markup()
    levels = list(_levels(curve, check, analysis))
    heights = [*curve.nominal, *curve.low, *curve.high, *(level.value for level in levels)]
    axes = Axes(
        Scale.around(curve.positions, 62, _WIDTH - 14), Scale.around(heights, 190, 24, pad=0.14)
    )
    along = titled(curve.name or "sample", curve.unit)
    output = check.output or analysis.model.rpartition(":")[2]
    shapes = axes.frame(along, titled(output, analysis.unit))
    if curve.low != curve.high:
        shapes.append(area(axes.band(curve.positions, curve.low, curve.high), "accent", 0.25))
    shapes.append(line(axes.curve(curve.positions, curve.nominal), "accent", 1.4))
    for level in levels:
        shapes += _draw_level(axes, level)
    return picture(_WIDTH, 230, f"{output} along {along}, against {check.limit.text}", shapes)


@dataclass(frozen=True)
class _Level:
    value: float
    text: str
    upper: bool  # the label stands above the line
    forbids: bool  # one value of the curve beyond it breaks the limit


def _levels(curve: Curve, check: Check, analysis: Analysis) -> Iterator[_Level]:
    """Place the limit, which is on the measure, among the values of the curve."""
    measure = check.measure
    for end, upper in ((check.limit.low, False), (check.limit.high, True)):
        if end is None:
            continue
        text = f"{'at most' if upper else 'at least'} {quantity(end, analysis.unit)}"
        if check.limit.high_strict if upper else check.limit.low_strict:
            text = f"{'below' if upper else 'above'} {quantity(end, analysis.unit)}"
        if measure == "span":
            lowest = min(filter(math.isfinite, curve.nominal))
            yield _Level(lowest + end, f"span from the lowest: {text}", upper, forbids=False)
            continue
        forbids = measure in (("each", "max", "peak") if upper else ("each", "min"))
        yield _Level(end, text if measure == "each" else f"{measure} {text}", upper, forbids)
        if measure == "peak" and any(value < 0 for value in curve.low):
            yield _Level(-end, "", not upper, forbids)


def _draw_level(axes: Axes, level: _Level) -> Iterator[Shape]:
    x, y, at = axes.x, axes.y, axes.y(level.value)
    if level.forbids:
        yield area(rectangle(x.start, at, x.end, y.end if level.upper else y.start), "bad", _SHADE)
    yield line(f"M{x.start} {at}H{x.end}", "bad", 1.2, dashed=True)
    if level.text:
        yield label(x.end - 4, at - 4 if level.upper else at + 13, level.text, "bad", "end")


def _whiskers(x: Scale, bounds: tuple[float, float], y: float) -> str:
    """Draw a bound that lies beyond the picture as an arrow."""
    low, high = bounds
    path = f"M{x(low)} {y}H{x(high)}"
    path += f"M{x(low)} {y - 9}v18" if low >= x.low else f"M{x.start + 6} {y - 4}l-6 4l6 4"
    return path + (f"M{x(high)} {y - 9}v18" if high <= x.high else f"M{x.end - 6} {y - 4}l6 4l-6 4")
