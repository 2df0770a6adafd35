"""A frame with two scales, and the curves that are drawn in it."""

from __future__ import annotations

import itertools
import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from shall._report.html.drawing.scale import Scale
from shall._report.html.drawing.shapes import Shape, clipped, label, line


@dataclass(frozen=True)
class Axes:
    """`x` runs from left to right, and `y` from the bottom up."""

    x: Scale
    y: Scale

    def frame(self, x_title: str, y_title: str, *, grid: bool = True) -> list[Shape]:
        """Draw the ticks and titles. They need 40 below the frame and 24 above it."""
        x, y = self.x, self.y
        across, up = x.ticks(round((x.end - x.start) / 55)), y.ticks(round((y.start - y.end) / 28))
        rules = "".join(f"M{x.start - 4} {at}H{x.end if grid else x.start}" for at, _ in up)
        marks = "".join(f"M{at} {y.start}v4" for at, _ in across)
        width = x.end - x.start
        return [
            line(rules, "rule", 0.6),
            line(f"M{x.start} {y.end}V{y.start}H{x.end}{marks}", "faint"),
            *(label(at, y.start + 17, text, "faint", "middle") for at, text in across),
            *(label(x.start - 7, at + 4, text, "faint", "end") for at, text in up),
            label(x.start + width / 2, y.start + 35, clipped(x_title, width), anchor="middle"),
            label(x.start, y.end - 10, clipped(y_title, width)),
        ]

    def curve(self, positions: Sequence[float], values: Sequence[float]) -> str:
        """Return path data, with a gap wherever a value is not finite."""
        return "".join(
            f"M{' '.join(self._places(positions[run], values[run]))}h0.1"
            for run in _finite_runs(values)
        )

    def band(self, positions: Sequence[float], low: Sequence[float], high: Sequence[float]) -> str:
        """Return the outline of what lies between two curves."""
        outlines = []
        for run in _finite_runs([a / 2 + b / 2 for a, b in zip(low, high, strict=True)]):
            there, back = (self._places(positions[run], edge[run]) for edge in (low, high))
            outlines.append(f"M{' '.join(there)} {' '.join(reversed(back))}Z")
        return "".join(outlines)

    def _places(self, positions: Sequence[float], values: Sequence[float]) -> list[str]:
        # The scales are written out, since this is where drawing spends its time.
        x, y = self.x, self.y
        across, up = (x.end - x.start) / (x.high - x.low), (y.end - y.start) / (y.high - y.low)
        left, x_low, bottom, y_low = x.start, x.low, y.start, y.low
        return [
            f"{left + (position - x_low) * across:.1f},{bottom + (value - y_low) * up:.1f}"
            for position, value in zip(positions, values, strict=True)
        ]


def titled(name: str, unit: str | None) -> str:
    return f"{name} ({unit})" if unit else name


def _finite_runs(values: Sequence[float]) -> Iterator[slice]:
    start = 0
    for finite, run in itertools.groupby(values, math.isfinite):
        stop = start + len(list(run))
        if finite:
            yield slice(start, stop)
        start = stop
