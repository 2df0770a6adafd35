"""The chain rule on intervals, from a graph's output back to each of its nodes."""

from __future__ import annotations

from collections.abc import Mapping

import numpy as np

from shall._engine.graph.graph import Floats, Graph
from shall._engine.proof.intervals import OUTWARD, ULP, Interval, multiply, negate, widen
from shall._engine.proof.rule import SLOPE_ULPS, Rule, Slope

_ONE = np.ones((2, 1))
_MINUS_ONE = -_ONE


class Chain:
    """Bounds the influence of each node: the slope of the first output in it.

    A node that is used twice has two paths to the output. If `factored`, their slopes are added
    where the paths meet, and only then multiplied by what they share. That takes longer, but
    i × (a + b) is narrower than i × a + i × b wherever a and b differ in sign.
    """

    def __init__(self, graph: Graph, rules: Mapping[int, Rule], *, factored: bool) -> None:
        self._nodes, self._output, self._factored = graph.nodes, graph.outputs[0], factored
        self._uses: dict[int, list[tuple[int, Slope]]] = {self._output: []}
        for user, rule in reversed(list(rules.items())):
            if user in self._uses:
                for arg, slope in zip(graph.nodes[user].args, rule.slopes, strict=True):
                    if graph.nodes[arg].op != "constant" and slope != 0:
                        self._uses.setdefault(arg, []).append((user, slope))
        self._order = sorted(self._uses, reverse=True)[1:]

    def influences(self, values: Floats) -> Floats:
        """Take an interval for every node, and return one for its influence."""
        influences = np.zeros_like(values)
        influences[self._output] = 1.0
        # For each node: a later one that all its paths pass through, and that one's slope in it.
        onward = {self._output: (self._output, _ONE)}
        for node in self._order:
            paths: dict[int, Interval] = {}
            for user, slope in self._uses[node]:
                _gather(paths, user, self._rate(user, slope, values))
            while len(paths) > 1 or not (self._factored or self._output in paths):
                earliest = min(paths)
                later, rate = onward[earliest]
                _gather(paths, later, _times(paths.pop(earliest), rate))
            meeting, rate = onward[node] = paths.popitem()
            at_output = meeting == self._output
            influences[node] = rate if at_output else _times(influences[meeting], rate)
        return influences

    def _rate(self, user: int, slope: Slope, values: Floats) -> Interval:
        if callable(slope):
            args = [values[arg] for arg in self._nodes[user].args]
            return widen(slope(values[user], *args), SLOPE_ULPS)
        if abs(slope) == 1:
            return _ONE if slope > 0 else _MINUS_ONE
        return OUTWARD * (SLOPE_ULPS * ULP * abs(slope)) + slope


def _gather(paths: dict[int, Interval], node: int, rate: Interval) -> None:
    paths[node] = widen(paths[node] + rate, 1) if node in paths else rate


def _times(a: Interval, b: Interval) -> Interval:
    for unit, other in ((a, b), (b, a)):
        if unit is _ONE:
            return other
        if unit is _MINUS_ONE:
            return negate(other)
    return widen(multiply(a, b), 1)
