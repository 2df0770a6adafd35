"""The map of two explored parameters: where all holds, and what fails worst everywhere else."""

from __future__ import annotations

import enum
import itertools
import statistics
from collections import defaultdict
from collections.abc import Iterator, Sequence

from markupsafe import Markup

from shall._report.html.drawing.axes import Axes
from shall._report.html.drawing.settings import Side
from shall._report.html.drawing.shapes import (
    CHARACTER_WIDTH,
    Shape,
    Tone,
    area,
    circle,
    clipped,
    diamond,
    group,
    label,
    line,
    picture,
    rectangle,
)
from shall._trace.exploration import Exploration, Map

_WIDTH, _HEIGHT = 760, 540
_FAILING_TONES: tuple[Tone, ...] = ("bad", "warn", "faint", "accent")


class _Feasible(enum.Enum):
    WITHIN = "all hold"  # between feasible nodes
    RIM = "the edge lies here"  # between a feasible node and one that is not


Region = str | _Feasible
"""Where not all hold, the id of the requirement that fails worst."""

Strip = tuple[float, float, float, float]
"""Neighbouring patches of one row and one region: left, top, right and bottom."""


def map_plot(exploration: Exploration, chart: Map) -> Markup:
    """Draw the regions, each named in place, with a dot for each trial."""
    across = Side.of(exploration.axes[0], 76, _WIDTH - 24)
    up = Side.of(exploration.axes[1], _HEIGHT - 40, 24)
    xs, ys = across.edges(chart.xs), up.edges(chart.ys)
    regions = _quarters(chart, across, up)
    strips = _strips(regions, xs, ys)
    names = {each.id: f"{each.id} {each.name or ''}".strip() for each in exploration.requirements}
    tones = itertools.cycle(_FAILING_TONES)
    shapes: list[Shape] = []
    labels: list[Shape] = []
    for region, parts in strips.items():
        path = "".join(rectangle(*part) for part in parts)
        if isinstance(region, _Feasible):
            shade = 0.45 if region is _Feasible.WITHIN else 0.15
            shapes.append(group([area(path, "good", shade)], region.value))
        else:
            shapes.append(group([area(path, next(tones), 0.11)], f"✗ {names[region]}"))
            labels += _name_in_place(parts, f"✗ {names[region]}")
    shapes += _borders(regions, xs, ys)
    places = [
        (across.place(trial.place[0]), up.place(trial.place[1])) for trial in exploration.trials
    ]
    shapes.append(area("".join(circle(x, y, 1) for x, y in places), "faint", 0.55))
    shapes += Axes(across.scale, up.scale).frame(across.title, up.title, grid=False)
    shapes += [*labels, *_landmarks(exploration, across, up)]
    return picture(_WIDTH, _HEIGHT, f"Where all holds, by {across.title} and {up.title}", shapes)


def _quarters(chart: Map, across: Side, up: Side) -> list[list[Region]]:
    """Cut each patch in four, so that the feasible region ends at a node and not beyond it."""

    def region(rows: tuple[int, int], columns: tuple[int, int]) -> Region:
        patch = chart.patches[rows[0]][columns[0]]
        if not patch.feasible:
            return patch.limiting
        within = all(chart.patches[row][column].feasible for row in rows for column in columns)
        return _Feasible.WITHIN if within else _Feasible.RIM

    halves = across.halves(len(chart.xs))
    return [[region(rows, columns) for columns in halves] for rows in up.halves(len(chart.ys))]


def _strips(
    regions: Sequence[Sequence[Region]], xs: Sequence[float], ys: Sequence[float]
) -> dict[Region, list[Strip]]:
    found: dict[Region, list[Strip]] = defaultdict(list)
    for row, (bottom, top) in zip(regions, itertools.pairwise(ys), strict=True):
        start = 0
        for region, run in itertools.groupby(row):
            stop = start + len(list(run))
            found[region].append((xs[start], top, xs[stop], bottom))
            start = stop
    return found


def _borders(
    regions: Sequence[Sequence[Region]], xs: Sequence[float], ys: Sequence[float]
) -> list[Shape]:
    """Outline the region in which all holds, and part the others by thinner lines."""
    paths = {True: "", False: ""}
    for row, column in itertools.product(range(len(ys) - 1), range(len(xs) - 1)):
        here, corner = regions[row][column], f"M{xs[column]} {ys[row]}"
        if column and (left := regions[row][column - 1]) != here:
            paths[_Feasible.WITHIN in (here, left)] += f"{corner}V{ys[row + 1]}"
        if row and (below := regions[row - 1][column]) != here:
            paths[_Feasible.WITHIN in (here, below)] += f"{corner}H{xs[column + 1]}"
    return [line(paths[False], "faint", 0.7), line(paths[True], "good", 1.6)]


def _name_in_place(parts: Sequence[Strip], text: str) -> Iterator[Shape]:
    """Write in one of the widest strips, near the region's middle, as much as fits."""
    widest = max(abs(right - left) for left, _, right, _ in parts)
    wanted = min(0.8 * widest, CHARACTER_WIDTH * (len(text) + 6))
    roomy = [part for part in parts if abs(part[2] - part[0]) >= wanted]
    middle = statistics.median_low(part[1] for part in roomy)
    left, top, right, bottom = min(roomy, key=lambda part: abs(part[1] - middle))
    if abs(right - left) > 5 * CHARACTER_WIDTH:
        fitted = clipped(text, abs(right - left) + 12)
        yield label((left + right) / 2, (top + bottom) / 2 + 4, fitted, anchor="middle", bold=True)


def _landmarks(exploration: Exploration, across: Side, up: Side) -> Iterator[Shape]:
    x, y = across.present(), up.present()
    if x is not None and y is not None:
        yield group([line(circle(x, y, 7), "ink", 1.6)], "The design as it stands")
    if best := exploration.best:
        mark = diamond(across.place(best.place[0]), up.place(best.place[1]), 6)
        yield group([area(mark)], "The best worst margin")
