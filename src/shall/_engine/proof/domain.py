"""Shows that every operation of a graph gives a finite number, all over the box.

Interval rules speak only of the points where an operation is defined, so this has to come first.
An argument that one interval does not clear becomes a search of its own.
"""

from __future__ import annotations

import sys
from dataclasses import replace
from math import inf
from typing import NamedTuple

import numpy as np

from shall._engine.finding import Obstacle
from shall._engine.graph.builder import extract
from shall._engine.graph.graph import Floats, Graph
from shall._engine.proof.branches import assume_conditions
from shall._engine.proof.budget import Budget
from shall._engine.proof.formula import Formula
from shall._engine.proof.intervals import middle
from shall._engine.proof.objective import Estimate, Precision, Value
from shall._engine.proof.rule import SMALLEST, Domain
from shall._engine.proof.search import Search

_FINITE = Domain("give an infinite result", -sys.float_info.max, sys.float_info.max)
_REMEDY = (
    "If it cannot, make that plain in the formula: `np.maximum(x, 0)` under a root, say, or a "
    "denominator written as a sum of positive terms."
)


class Checked(NamedTuple):
    graph: Graph  # with the same outputs, and what has been learnt about its nodes
    obstacle: Obstacle | None = None
    suspects: tuple[Floats, ...] = ()  # points at which it may be undefined


class _Hazard(NamedTuple):
    operation: int
    operand: int
    domain: Domain
    ends: tuple[float, float]  # the operand's interval on the whole box


class _Operand(Value):
    """A value that counts as the highest of all where it is NaN."""

    def examine(self, boxes: Floats, precision: Precision, budget: Budget) -> Estimate:
        estimate = super().examine(boxes, precision, budget)
        return estimate._replace(reached=np.fmin(estimate.reached, inf))


def check_domain(graph: Graph, box: Floats, budget: Budget) -> Checked:
    """Prove that a graph is defined on a box, whose axes are (input, low or high)."""
    hazard = _first_hazard(graph, box, budget)
    if hazard is not None and any(node.op == "where" for node in graph.nodes):
        graph = assume_conditions(graph)
        hazard = _first_hazard(graph, box, budget)
    while hazard is not None:
        part = extract(graph.inputs, graph.nodes, [hazard.operand])
        known, suspects = _clear(part, hazard, box, budget)
        operand = graph.nodes[hazard.operand]
        if known is None or not operand.args:
            reason = f"the model may {hazard.domain.breach} somewhere in the box"
            obstacle = Obstacle(reason, _REMEDY, *graph.nodes[hazard.operation].place)
            return Checked(graph, obstacle, suspects)
        nodes = list(graph.nodes)
        nodes[hazard.operand] = operand._replace(known=known)
        graph = replace(graph, nodes=tuple(nodes))
        hazard = _first_hazard(graph, box, budget)
    return Checked(graph)


def _first_hazard(graph: Graph, box: Floats, budget: Budget) -> _Hazard | None:
    formula = Formula(graph, outward=False)
    budget.charge(formula.size // 3, 1)
    ends = formula.enclose(box[..., None])[..., 0].tolist()
    for index, rule in formula.rules.items():
        checks = [(index, _FINITE)]
        if rule.domain is not None:
            checks.insert(0, (graph.nodes[index].args[rule.domain.argument], rule.domain))
        for operand, domain in checks:
            low, high = ends[operand]
            if not domain.low <= low <= high <= domain.high or (
                domain.nonzero and low <= 0 <= high
            ):
                return _Hazard(index, operand, domain, (low, high))
    for output in graph.outputs:
        if not np.isfinite(ends[output]).all():
            return _Hazard(output, output, _FINITE, ends[output])
    return None


def _clear(
    part: Graph, hazard: _Hazard, box: Floats, budget: Budget
) -> tuple[tuple[float, float] | None, tuple[Floats, ...]]:
    """Return an interval inside the domain that holds the operand, or else points to suspect."""
    formula, centre = Formula(part, outward=False), middle(box[..., None])[:, 0]
    low, high = hazard.domain.low, hazard.domain.high
    if hazard.domain.nonzero:
        low, high = (SMALLEST, inf) if formula.at(centre) > 0 else (-inf, -SMALLEST)
    ceilings = []
    for sign, edge, ceiling in ((-1, -low, -hazard.ends[0]), (1, high, hazard.ends[1])):
        if not ceiling <= edge:
            search = _stay_below(_Operand(formula, sign), edge, box, budget)
            if not (ceiling := search.ceiling) <= edge:
                point = centre if search.point is None else search.point
                crossed = hazard.domain.nonzero and search.best > 0
                return None, _zero_between(formula, centre, point) if crossed else (point,)
        ceilings.append(ceiling)
    return (-ceilings[0], ceilings[1]), ()


def _stay_below(value: Value, edge: float, box: Floats, budget: Budget) -> Search:
    search = Search(value, box[..., None])
    negligible = 0.0
    while search.open_ceiling > edge and search.best <= edge and not budget.exhausted:
        search.step(edge, Precision(inf, negligible), budget)
        # Noise may be given away only while it is small beside the room that is left.
        negligible = min(edge / 2 - search.best / 2, abs(search.best) + abs(edge)) * 1e-6
        negligible = negligible if negligible < inf else 0.0
    return search


def _zero_between(formula: Formula, start: Floats, end: Floats) -> tuple[Floats, ...]:
    """Find neighbouring floats between which the sign changes, moving one input at a time."""
    sign, point = np.sign(formula.at(start)), start.copy()
    for axis, (near, far) in enumerate(zip(start, end, strict=True)):
        point[axis] = far
        if np.sign(formula.at(point)) == sign:
            continue
        while np.nextafter(near, far) != far:
            zero = [0.0] if near * far < 0 else []
            steps = np.unique([*np.linspace(near, far, 257), *zero])[:: 1 if near < far else -1]
            line = point[:, None].repeat(len(steps), axis=1)
            line[axis] = steps
            crossed = max(1, int((np.sign(formula.at(line)) != sign).argmax()))
            near, far = steps[crossed - 1 : crossed + 1]
        before = point.copy()
        before[axis], point[axis] = near, far
        return point, before
    return start, end
