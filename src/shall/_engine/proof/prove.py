"""Proves that a measure meets its limits all over the box, or finds where to look for a failure."""

from __future__ import annotations

import math
import sys
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import inf

import numpy as np

from shall._engine.finding import Obstacle
from shall._engine.graph.graph import Graph
from shall._engine.graph.tape import USE_FORMULA
from shall._engine.problem import Limits, Point, Problem, Scalar
from shall._engine.proof.budget import Budget
from shall._engine.proof.domain import check_domain
from shall._engine.proof.ends import End, close_in
from shall._engine.proof.measures import Tasks
from shall._engine.proof.rules import rule_for
from shall._engine.proof.search import Search
from shall._engine.proof.settings import Setting, settings
from shall._equality import EQUALITY

BUDGET = 30_000_000
"""Operations on boxes for one proof."""

POLISH = 2_500_000
"""How much of that may go on narrowing each bound once the limits are settled."""

PRECISION = 9e-4
"""How close each bound is brought to a value reached, as a share of the measure's range."""


@dataclass(frozen=True)
class Proof:
    """`proved` and `bounds` are guarantees. `candidates` are only places worth trying."""

    proved: bool = False
    bounds: tuple[float, float] | None = None
    candidates: tuple[Point, ...] = ()
    boxes: int = 0
    obstacle: Obstacle | None = None  # None if proved, or if a candidate seems to break the limits


def prove(
    graphs: Mapping[tuple[Scalar, ...], Graph],
    problem: Problem,
    limits: Limits,
    nominal: float,
    *,
    hints: Sequence[Point] = (),
) -> Proof:
    """Bound the measure, given a graph for every setting of the options.

    `nominal` is the measure at nominal, and `hints` are points where it is high or low.
    """
    for graph in graphs.values():
        if (obstacle := _unknown_operation(graph)) is not None:
            return Proof(obstacle=obstacle)
    with np.errstate(all="ignore"):
        return _Prover(settings(graphs, problem, hints), problem, limits, nominal).run()


class _Prover:
    def __init__(
        self, settings: list[Setting], problem: Problem, limits: Limits, nominal: float
    ) -> None:
        self._settings, self._measure = settings, problem.measure
        self._limits, self._nominal = limits, nominal
        self._insight = problem.insight
        self._polish = POLISH if problem.insight else POLISH // 4
        self._budget = Budget(BUDGET)
        self._nearly = False
        self._found: list[tuple[bool, Point]] = []  # and whether each seems to break the limits

    def run(self) -> Proof:
        obstacle = self._check_domains()
        if obstacle is not None:
            # Nothing can be proved, but a short hunt may still turn up a failure.
            self._budget.allowed = self._budget.spent + 2 * self._polish
            self._search(outward=True)
            return self._proof(None, obstacle)
        ends = self._search(outward=True)
        ceilings = [end.ceiling for end in ends]
        self._nearly = self._misses_by_a_hair(ends)
        if self._nearly and not self._budget.exhausted:
            exact = self._search(outward=False)
            ceilings = [min(old, end.ceiling) for old, end in zip(ceilings, exact, strict=True)]
        return self._proof(self._bounds(*ceilings), None)

    def _check_domains(self) -> Obstacle | None:
        for index, setting in enumerate(self._settings):
            checked = check_domain(setting.unit.graph, setting.unit.box, self._budget)
            self._settings[index] = setting.with_graph(checked.graph)
            if checked.obstacle is not None:
                for suspect in checked.suspects:
                    self._found += [(True, point) for point in setting.points_at(suspect)]
                return checked.obstacle
        return None

    def _search(self, *, outward: bool) -> list[End]:
        makers = [(s, Tasks(s.unit, self._measure, outward=outward)) for s in self._settings]
        ends, owners = [], {}
        for sign in (-1, 1):
            tasks = [(setting, task) for setting, maker in makers for task in maker.toward(sign)]
            searches = {Search(*task, among=2 * len(tasks)): setting for setting, task in tasks}
            owners.update(searches)
            edge = self._edge(sign)
            negligible = inf if outward else abs(edge) * EQUALITY / 8
            wanted = outward and (self._insight or edge < inf)
            ends.append(End(list(searches), edge, negligible, self._polish if wanted else 0))
        share = PRECISION / 4 if self._measure == "rms" else PRECISION
        close_in(ends, share, self._budget)
        for sign, end in zip((-1, 1), ends, strict=True):
            leader = max(end.searches, key=lambda search: search.best)
            if leader.point is not None:
                point = owners[leader].deciding_point(leader.point, self._measure, sign)
                self._found.append((leader.best > end.edge, point))
        return ends

    def _edge(self, sign: int) -> float:
        """Return the highest value that meets the limits, of the measure times `sign`."""
        limits = self._limits
        limit, strict = (
            (limits.high, limits.high_strict) if sign > 0 else (limits.low, limits.low_strict)
        )
        if limit is None:
            return inf
        band = EQUALITY * max(abs(limit), abs(self._nominal))
        edge = sign * limit + (-1.01 * band if strict else 0.99 * band)
        edge = math.nextafter(edge, -inf) if strict else edge
        if self._measure != "rms":
            return edge
        return edge * abs(edge) if sign * edge >= 0 else -sign * inf

    def _misses_by_a_hair(self, ends: Sequence[End]) -> bool:
        """Say whether outward rounding may be all that stands between the bounds and the limits."""
        hair = PRECISION * abs(sum(end.best for end in ends))
        missed = [end for end in ends if end.ceiling > end.edge]
        return (
            bool(missed)
            and all(end.best <= end.edge for end in ends)
            and all(end.ceiling - end.best <= hair + 1e-9 * abs(end.best) for end in missed)
        )

    def _bounds(self, minus_low: float, high: float) -> tuple[float, float] | None:
        low = 0.0 - minus_low
        if self._measure in ("peak", "span", "rms"):
            low = max(low, 0.0)
        if self._measure == "rms":
            lost = sys.float_info.min  # a smaller square is rounded coarsely, or to zero
            low = math.nextafter(math.sqrt(max(low - lost, 0.0)), 0.0)
            high = math.nextafter(math.sqrt(max(high, 0.0) + lost), inf)
        return (low, high) if -inf < low <= high < inf else None

    def _proof(self, bounds: tuple[float, float] | None, obstacle: Obstacle | None) -> Proof:
        proved = bounds is not None and all(self._limits.admits(b, self._nominal) for b in bounds)
        if not proved and obstacle is None and not any(breaks for breaks, _ in self._found):
            obstacle = self._left_open()
        candidates: list[Point] = []
        for _, point in sorted(self._found, key=lambda found: not found[0]):
            if point not in candidates:
                candidates.append(point)
        return Proof(proved, bounds, tuple(candidates), self._budget.boxes, obstacle)

    def _left_open(self) -> Obstacle:
        if not self._nearly:
            return Obstacle(
                f"the bounds still reach past the limit after {self._budget.boxes:,} boxes",
                "Bounds close faster when each parameter appears few times in the formula, and "
                "when no two nearly equal terms are subtracted.",
            )
        return Obstacle(
            "the measure comes closer to the limit than the bounds can resolve",
            "Leave a little margin between the worst case and the limit.",
        )


def _unknown_operation(graph: Graph) -> Obstacle | None:
    for node in graph.nodes:
        if node.args and rule_for(node, graph.nodes) is None:
            name = node.detail.__name__ if node.op == "opaque" else node.op
            return Obstacle(f"no bounds are known for this use of {name}", USE_FORMULA, *node.place)
    return None
