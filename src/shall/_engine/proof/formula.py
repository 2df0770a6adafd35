"""Bounds a graph, and how fast it changes, on a batch of boxes.

A batch of boxes has the axes (input, low or high, box).
"""

from __future__ import annotations

from functools import cached_property
from math import inf, isnan

import numpy as np

from shall._engine.graph.graph import Floats, Graph
from shall._engine.proof.chain import Chain
from shall._engine.proof.intervals import ULP, Interval, clip, magnitude, widen
from shall._engine.proof.linear import HUGE, Linear
from shall._engine.proof.rule import Rule
from shall._engine.proof.rules import rule_for

_UNDERFLOW = 1 / HUGE  # more than all the slopes of a graph together can lose below the floats


class Formula:
    """A graph whose every operation has a rule.

    Unless `outward`, correctly rounded operations are not widened. Rounding never changes the order
    of two numbers, so the bounds still hold for floats, and are exact where they touch a limit.
    """

    def __init__(self, graph: Graph, *, outward: bool = True, factored: bool = False) -> None:
        self.graph, self.outward, self._factored = graph, outward, factored
        self.size = len(graph.nodes)
        self._constants = [i for i, node in enumerate(graph.nodes) if node.op == "constant"]
        numbers = [graph.nodes[index].detail for index in self._constants]
        ends = [(-inf, inf) if isnan(number) else (number, number) for number in numbers]
        self._constant_ends = np.array(ends).reshape(-1, 2, 1)
        self._opening: tuple[Floats, Linear] | None = None
        self.rules: dict[int, Rule] = {}
        for index, node in enumerate(graph.nodes):
            if node.args:
                if (rule := rule_for(node, graph.nodes)) is None:
                    raise LookupError(f"no rule for {node.op}")
                self.rules[index] = rule

    @property
    def cost(self) -> int:
        """How many operations it takes to linearise on one box."""
        return self.size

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
                value = widen(value, 1 if self.outward else 0)
            values[index] = value if node.known is None else clip(value, *node.known)
            self._narrow(index, values)
        return values

    def _narrow(self, index: int, values: Floats) -> None:
        """Improve on the interval that a node's rule has just given, if there is a way."""

    def linearise(self, boxes: Floats) -> Linear:
        """Bound the first output and its slopes."""
        if self._opening is not None and self._opening[0] is boxes:
            return self._opening[1]  # the searches for both ends start from the same boxes
        linear = self.linear_within(self.enclose(boxes))
        self._opening = self._opening or (boxes, linear)
        return linear

    def linear_within(self, values: Floats) -> Linear:
        """Do the same, given an interval for every node."""
        influences = self._chain.influences(values)
        rows, errors, scales, dependence = self._roundings
        weights, sizes = magnitude(influences), magnitude(values)
        noises = weights[rows] * np.maximum(sizes[rows], scales) * errors
        # A slope too small for a float counts as zero, yet in log(1 / exp(x)) it is all there is.
        sizes[self._constants] = 0.0
        heaviest = weights.max(axis=0, where=weights < inf, initial=1.0)
        noises = np.fmin(noises + sizes.max(axis=0) * heaviest * _UNDERFLOW, HUGE)
        value: Interval = values[self.graph.outputs[0]].copy()
        slopes = influences[: self.graph.inputs].copy()
        return Linear(value, slopes, noises.sum(axis=0), dependence @ noises)

    @cached_property
    def _chain(self) -> Chain:
        return Chain(self.graph, self.rules, factored=self._factored)

    @cached_property
    def _roundings(self) -> tuple[list[int], Floats, Floats, Floats]:
        """The nodes that round; by what share, at two points; of what at least; on which inputs."""
        rows = [index for index, rule in self.rules.items() if rule.ulps]
        errors = np.array([2 * self.rules[row].ulps * ULP for row in rows])[:, None]
        scales = np.array([self.rules[row].error_scale or 1 / HUGE for row in rows])[:, None]
        return rows, errors, scales, self.graph.dependence[rows].T.astype(np.float64)
