"""Bounds a graph, and how fast it changes, on a batch of boxes.

A batch of boxes has the axes (input, low or high, box).
"""

from __future__ import annotations

from functools import cached_property
from math import inf, isnan
from typing import NamedTuple

import numpy as np

from shall._engine.graph.graph import Floats, Graph
from shall._engine.proof.intervals import ULP, Interval, clip, magnitude, multiply, scale, widen
from shall._engine.proof.rule import SLOPE_ULPS, Rule
from shall._engine.proof.rules import rule_for

HUGE = 1e300
"""Stands for an unbounded error, where infinity would turn a product with zero into NaN."""


class Linear(NamedTuple):
    """How a formula behaves on each box of a batch.

    Between two points of a box, the value changes by the sum of each input's change times a number
    in its slope, give or take `noise`. That is the effect of every rounding on the way, so the
    statement is true of floats as well as of real numbers, however badly the formula cancels.
    """

    value: Interval
    slopes: Floats  # (input, low or high, box)
    noise: Floats
    noise_along: Floats  # (input, box): the part of the noise that moves when this input does


class Formula:
    """A graph whose every operation has a rule.

    Unless `outward`, correctly rounded operations are not widened. Rounding never changes the order
    of two numbers, so the bounds still hold for floats, and are exact where they touch a limit.
    """

    def __init__(self, graph: Graph, *, outward: bool = True) -> None:
        self.graph = graph
        self.size = len(graph.nodes)
        self._ulps = 1 if outward else 0
        self._constants = [i for i, node in enumerate(graph.nodes) if node.op == "constant"]
        numbers = [graph.nodes[index].detail for index in self._constants]
        ends = [(-inf, inf) if isnan(number) else (number, number) for number in numbers]
        self._constant_ends = np.array(ends).reshape(-1, 2, 1)
        self.rules: dict[int, Rule] = {}
        for index, node in enumerate(graph.nodes):
            if node.args:
                if (rule := rule_for(node, graph.nodes)) is None:
                    raise LookupError(f"no rule for {node.op}")
                self.rules[index] = rule

    def at(self, points: Floats) -> Floats:
        """Evaluate the first output in floats. The first axis of `points` is the input."""
        values = self.graph.evaluate(list(points))[0][..., 0]
        return values if len(points) else np.broadcast_to(values, points.shape[1:])

    def enclose(self, boxes: Floats) -> Floats:
        """Return an interval for every node, which holds its value wherever it has one."""
        values = np.empty((self.size, *boxes.shape[1:]))
        values[: len(boxes)] = boxes
        values[self._constants] = self._constant_ends
        for index, rule in self.rules.items():
            node = self.graph.nodes[index]
            value = rule.enclose(*[values[arg] for arg in node.args])
            if rule.ulps == 1:
                value = widen(value, self._ulps)
            values[index] = value if node.known is None else clip(value, *node.known)
        return values

    def linearise(self, boxes: Floats) -> Linear:
        """Bound the first output and its slopes."""
        values = self.enclose(boxes)
        influences = self._influences(values)
        rows, errors, scales, dependence = self._roundings
        sizes = np.maximum(magnitude(values[rows]), scales)
        noises = np.fmin(magnitude(influences[rows]) * sizes * errors, HUGE)
        value = values[self.graph.outputs[0]]
        return Linear(value, influences[: len(boxes)], noises.sum(axis=0), dependence @ noises)

    def _influences(self, values: Floats) -> Floats:
        """Return the slope of the output in each node, by the chain rule from the output back."""
        nodes, output = self.graph.nodes, self.graph.outputs[0]
        influences = np.zeros_like(values)
        influences[output] = 1.0
        reached = {output}
        for index, rule in reversed(self.rules.items()):
            if index not in reached:
                continue
            influence, args = influences[index], nodes[index].args
            for arg, slope in zip(args, rule.slopes, strict=True):
                if nodes[arg].op == "constant" or slope == 0:
                    continue
                if slope == 1:
                    term = influence
                elif isinstance(slope, float):
                    term = scale(influence, slope)
                    term = term if slope == -1 else widen(term, 2)
                else:
                    rate = widen(slope(values[index], *[values[each] for each in args]), SLOPE_ULPS)
                    term = rate if index == output else widen(multiply(influence, rate), 1)
                influences[arg] = widen(influences[arg] + term, 1) if arg in reached else term
                reached.add(arg)
        return influences

    @cached_property
    def _roundings(self) -> tuple[list[int], Floats, Floats, Floats]:
        """The nodes that round; by what share, at two points; of what at least; on which inputs."""
        rows = [index for index, rule in self.rules.items() if rule.ulps]
        errors = np.array([2 * self.rules[row].ulps * ULP for row in rows])[:, None]
        scales = np.array([self.rules[row].error_scale or 1 / HUGE for row in rows])[:, None]
        return rows, errors, scales, self.graph.dependence[rows].T.astype(np.float64)
