"""A SysML requirement diagram of one system.

Each requirement has a row of its own, so that no line crosses a box. Containment runs down the
indents, relations between requirements run in lanes on the left, and what satisfies or verifies a
requirement stands on its right.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from markupsafe import Markup

from shall._report.escaping import one_line
from shall._report.html import anchors
from shall._report.html.cells import Grid, Row
from shall._report.html.drawing.shapes import (
    Shape,
    area,
    circle,
    clipped,
    group,
    label,
    line,
    picture,
    rectangle,
)
from shall._report.html.usage import without_case
from shall._spec.project import Key, Requirement

_BOX_WIDTH, _BOX_HEIGHT, _GAP, _INDENT, _DEEPEST = 380, 76, 22, 34, 8
_ARROW, _SIDE_WIDTH, _SIDE_HEIGHT, _MOST_SIDES = 110, 400, 26, 8
_LANE, _MOST_LANES, _LANE_LABEL = 10, 12, 92


@dataclass(frozen=True)
class Diagram:
    """The picture, and how many of the deepest requirements did not fit in it."""

    picture: Markup
    left_out: int


@dataclass(frozen=True)
class _Side:
    """A box on the right of a requirement."""

    relation: str
    stereotype: str
    name: str
    anchor: str | None = None
    outwards: bool = False  # the arrow points away from the requirement


@dataclass(frozen=True)
class _Box:
    row: Row
    sides: list[_Side]
    left: float
    top: float
    bottom: float


def diagram(grid: Grid, most: int) -> Diagram:
    """Draw the `most` requirements that are nearest to the top of the tree."""
    kept = {row.anchor for row in sorted(grid.rows, key=lambda row: row.depth)[:most]}
    rows = [row for row in grid.rows if row.anchor in kept]
    lanes = _lanes(rows)
    gutter = _LANE * (max(lanes.values()) + 1) if lanes else 0
    left = gutter + (_LANE_LABEL if lanes else 2)
    boxes = _stack(rows, lanes, left)
    side_left = max(box.left for box in boxes.values()) + _BOX_WIDTH + _ARROW
    parents = {row.requirement.parent for row in rows}
    shapes: list[Shape] = []
    for box in boxes.values():
        parent = box.row.requirement.parent
        if parent is not None and parent in boxes:
            shapes.append(_containment(boxes[parent], box))
        if box.row.requirement.key in parents:
            shapes.append(_crosshair(box))
        shapes += [_requirement_box(box), *_side_boxes(box, side_left)]
        shapes += _lane_arrows(box, boxes, lanes, gutter)
    has_sides = any(box.sides for box in boxes.values())
    width = side_left + (_SIDE_WIDTH if has_sides else -_ARROW) + 2
    height = max(box.bottom for box in boxes.values()) + 2
    described = f"Requirement diagram of {grid.system.name}"
    return Diagram(
        picture(width, height, described, shapes, links=True), len(grid.rows) - len(rows)
    )


def _relations(requirement: Requirement) -> list[tuple[str, Key]]:
    derived = [("deriveReqt", key) for key in requirement.derived_from]
    return derived + [("refine", key) for key in requirement.refines]


def _lanes(rows: list[Row]) -> dict[tuple[Key, str, Key], int]:
    """Give each relation between two boxes the first lane that is free along its way.

    A box has room for two such arrows. The rest, like those that leave the diagram, get a side box.
    """
    order = {row.requirement.key: index for index, row in enumerate(rows)}
    taken: list[set[int]] = [set() for _ in range(_MOST_LANES)]
    lanes = {}
    for row in rows:
        source = row.requirement.key
        drawn = [each for each in _relations(row.requirement) if each[1] in order]
        for relation, target in drawn[:2]:
            first, last = sorted((order[source], order[target]))
            way = set(range(first, last + 1))
            if (lane := next((n for n, used in enumerate(taken) if not used & way), -1)) >= 0:
                taken[lane] |= way
                lanes[source, relation, target] = lane
    return lanes


def _stack(
    rows: list[Row], lanes: Mapping[tuple[Key, str, Key], int], left: int
) -> dict[Key, _Box]:
    boxes, top = {}, 2
    for row in rows:
        key = row.requirement.key
        sides = list(_sides(row)) + [
            _Side(relation, "requirement", str(target), outwards=True)
            for relation, target in _relations(row.requirement)
            if (key, relation, target) not in lanes
        ]
        if (more := len(sides) - _MOST_SIDES + 1) > 1:
            sides[-more:] = [_Side("", "", f"and {more} more", row.anchor)]
        bottom = top + max(_BOX_HEIGHT, _SIDE_HEIGHT * len(sides))
        boxes[key] = _Box(row, sides, left + _INDENT * min(row.depth, _DEEPEST), top, bottom)
        top = bottom + _GAP
    return boxes


def _sides(row: Row) -> Iterator[_Side]:
    requirement, results = row.requirement, [cell.result for cell in row.cells if cell]
    for block in requirement.satisfied_by:
        yield _Side("satisfy", "block", block)
    models = [requirement.check.model] if requirement.check else []
    models += [result.analysis.model for result in results if result.analysis]
    for model in dict.fromkeys(models):
        yield _Side("verify", "analysis", model, anchors.model(model))
    tests = (without_case(test.id) for result in results for test in result.tests)
    for test in dict.fromkeys(tests):
        yield _Side("verify", "testCase", test.rpartition("::")[2], row.anchor)
    if record := requirement.record:
        yield _Side("verify", record.method, record.reference or "nothing recorded yet", row.anchor)


def _requirement_box(box: _Box) -> Shape:
    requirement, left, top = box.row.requirement, box.left, box.top
    outline, room = rectangle(left, top, left + _BOX_WIDTH, box.bottom), _BOX_WIDTH - 16
    heading = f"{requirement.id} {requirement.name or ''}"
    first, second = _two_lines(requirement.text or "", room + 30)
    shapes = [
        area(outline, "accent", 0.06),
        line(f"{outline}M{left} {top + 37}h{_BOX_WIDTH}", "faint"),
        label(left + 8, top + 15, f"«{requirement.kind}»", "faint"),
        label(left + 8, top + 30, clipped(heading, room / 1.12), bold=True),
        label(left + 8, top + 53, first),
        label(left + 8, top + 68, second),
    ]
    return group(shapes, f"{heading}: {requirement.text or ''}", box.row.anchor)


def _two_lines(text: str, width: float) -> tuple[str, str]:
    """Break a text at the last space that fits on the first line, and cut what is left."""
    text = one_line(text)
    if (fitting := clipped(text, width)) == text:
        return text, ""
    first = fitting.rpartition(" ")[0] or fitting[:-1]
    return first, clipped(text[len(first) :], width)


def _crosshair(parent: _Box) -> Shape:
    x, y = parent.left + 16, parent.bottom + 6
    return line(f"{circle(x, y, 6)}h12M{x} {y - 6}v12", "faint")


def _containment(parent: _Box, child: _Box) -> Shape:
    x = parent.left + 16
    reach = f"V{child.top + 10}H{child.left}" if child.left > x else f"V{child.top}"
    return line(f"M{x} {parent.bottom + 12}{reach}", "faint")


def _side_boxes(box: _Box, left: float) -> Iterator[Shape]:
    edge = box.left + _BOX_WIDTH
    for index, side in enumerate(box.sides):
        top = box.top + index * _SIDE_HEIGHT
        y = top + 16
        if side.relation:
            yield line(f"M{edge} {y}H{left}", "faint", dashed=True)
            yield _arrowhead(left, y, 1) if side.outwards else _arrowhead(edge, y, -1)
            yield label(left - 12, y - 4, f"«{side.relation}»", "faint", "end")
        shapes = [
            line(rectangle(left, top, left + _SIDE_WIDTH, top + _SIDE_HEIGHT - 4), "faint"),
            label(left + 6, top + 15, f"«{side.stereotype}»" if side.stereotype else "", "faint"),
            label(left + 108, top + 15, clipped(side.name, _SIDE_WIDTH - 114)),
        ]
        yield group(shapes, side.name, side.anchor)


def _lane_arrows(
    box: _Box, boxes: Mapping[Key, _Box], lanes: Mapping[tuple[Key, str, Key], int], gutter: float
) -> Iterator[Shape]:
    key = box.row.requirement.key
    routed = [each for each in _relations(box.row.requirement) if (key, *each) in lanes]
    for index, (relation, target) in enumerate(routed):
        x, to = gutter - _LANE * lanes[key, relation, target] - 4, boxes[target]
        start, end = box.top + 50 + 19 * index, to.top + 26
        yield line(f"M{box.left} {start}H{x}V{end}H{to.left}", "accent", dashed=True)
        yield _arrowhead(to.left, end, 1)
        yield label(gutter + 2, start - 4, f"«{relation}»", "accent")


def _arrowhead(x: float, y: float, direction: int) -> Shape:
    return line(f"M{x - 8 * direction} {y - 4}L{x} {y}L{x - 8 * direction} {y + 4}", "faint", 1.3)
