"""Bounds the parts of a formula by their own slopes, where plain intervals stay too wide.

In √(a² + b) − a, an interval takes the two uses of `a` for unrelated, and all that follows inherits
the excess. The mean-value form of that part alone knows better.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from shall._engine.graph.builder import ancestry, extract
from shall._engine.graph.graph import Floats
from shall._engine.proof.formula import Formula
from shall._engine.proof.intervals import width
from shall._engine.proof.linear import best_centre, mean_value_ceiling

MOST_NODES = 250
"""The work grows with the square of a formula's size, so a larger one is left as it is."""

_WORTH_WHILE = 0.8  # a part is dropped once it leaves the typical interval more of its width


class _Part(NamedTuple):
    formula: Formula
    rows: list[int]  # where its nodes stand in the whole


class Sharpened(Formula):
    """Narrows each operation whose two arguments depend on the same input, while that pays."""

    def __init__(self, plain: Formula) -> None:
        graph, outward = plain.graph, plain.outward
        super().__init__(graph, outward=outward, factored=True)
        self._parts = {
            index: _Part(
                Formula(
                    extract(graph.inputs, graph.nodes, [index]), outward=outward, factored=True
                ),
                ancestry(graph.nodes, [*range(graph.inputs), index]),
            )
            for index, node in enumerate(graph.nodes)
            if len(node.args) == 2
            and index != graph.outputs[0]
            and graph.dependence[list(node.args)].all(axis=0).any()
        }

    @property
    def cost(self) -> int:
        return self.size + sum(part.formula.size for part in self._parts.values())

    def _narrow(self, index: int, values: Floats) -> None:
        if index not in self._parts:
            return
        formula, rows = self._parts[index]
        boxes, before = values[: self.graph.inputs], width(values[index])
        linear = formula.linear_within(values[rows])
        for end, sign, side in ((0, -1, linear.negated()), (1, 1, linear)):
            centre, excess = best_centre(boxes, side.slopes)
            values[index, end] = sign * mean_value_ceiling(sign * formula.at(centre), excess, side)
        if np.mean(width(values[index]) < _WORTH_WHILE * before) < 0.25:
            del self._parts[index]
