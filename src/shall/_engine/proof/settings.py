"""Gathers the graphs by the setting of the varied options, and names the points found in them."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass, replace
from itertools import product

import numpy as np

from shall._engine.graph.builder import Builder
from shall._engine.graph.graph import Floats, Graph
from shall._engine.problem import Measure, Options, Point, Problem, Range, Scalar, Variable
from shall._engine.proof.measures import Unit

_MOST_HINTS = 32


@dataclass(frozen=True)
class Setting:
    """One setting of the options that are not reduced over."""

    unit: Unit
    variables: tuple[Variable, ...]
    choices: tuple[Point, ...]  # for each output, the value of every option

    def with_graph(self, graph: Graph) -> Setting:
        return replace(self, unit=self.unit._replace(graph=graph))

    def points_at(self, inputs: Floats) -> list[Point]:
        """Name a point, once for each setting of the options in `over`."""
        distinct = {id(choices): choices for choices in self.choices}
        return [self._named(inputs, choices) for choices in distinct.values()]

    def deciding_point(self, inputs: Floats, measure: Measure, sign: int) -> Point:
        """Name a point that a search found, with the options in `over` that decide the measure."""
        ranges = [each for each in self.variables if isinstance(each, Range)]
        inputs = np.array([*inputs[: len(ranges)], *(r.nominal for r in ranges[len(inputs) :])])
        if self.choices[0] is self.choices[-1]:
            return self._named(inputs, self.choices[0])
        values = self.unit.graph.evaluate(list(inputs))[0]
        direction = {"each": sign, "max": 1, "span": 1, "min": -1}.get(measure)
        scores = np.abs(values) if direction is None else direction * values
        return self._named(inputs, self.choices[int(scores.argmax())])

    def _named(self, inputs: Floats, choices: Point) -> Point:
        numbers = iter(inputs.tolist())
        return {
            each.name: next(numbers) if isinstance(each, Range) else choices[each.name]
            for each in self.variables
        }


def settings(
    graphs: Mapping[tuple[Scalar, ...], Graph], problem: Problem, hints: Sequence[Point]
) -> list[Setting]:
    """Return every setting. It is an error for `graphs` to leave one out."""
    variables = (*problem.varied, *problem.over)
    outer = variables if problem.measure == "each" else problem.varied
    ranges = [each for each in variables if isinstance(each, Range)]
    options = [each for each in variables if isinstance(each, Options)]
    box = np.array([(each.low, each.high) for each in ranges], dtype=float).reshape(-1, 2)
    tried = [[hint.get(r.name, r.nominal) for hint in hints[:_MOST_HINTS]] for r in ranges]
    inside = np.array(tried, dtype=float).reshape(len(ranges), len(hints[:_MOST_HINTS]))
    inside = np.fmin(np.fmax(inside, box[:, :1]), box[:, 1:])
    varied = sum(isinstance(each, Range) for each in outer)
    fixed = len(outer) - varied
    found = []
    for head in product(*(each.values for each in options[:fixed])):
        keys = [head + tail for tail in product(*(each.values for each in options[fixed:]))]
        choices: list[Point] = []
        for key in keys:
            named = {each.name: value for each, value in zip(options, key, strict=True)}
            choices += [named] * len(graphs[key].outputs)
        unit = Unit(_merged([graphs[key] for key in keys]), box, varied, inside)
        found.append(Setting(unit, variables, tuple(choices)))
    return found


def _merged(graphs: Sequence[Graph]) -> Graph:
    if len(graphs) == 1:
        return graphs[0]
    builder = Builder(graphs[0].inputs)
    outputs, guards = [], []
    for graph in graphs:
        both = replace(graph, outputs=graph.outputs + graph.guards)
        moved = builder.include(both, range(graph.inputs))
        outputs += moved[: len(graph.outputs)]
        guards += moved[len(graph.outputs) :]
    return builder.graph(outputs, guards)
