"""States each end of each measure as something to maximise."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from functools import cached_property
from typing import NamedTuple

import numpy as np

from shall._engine.graph.builder import Builder, extract
from shall._engine.graph.graph import Floats, Graph
from shall._engine.problem import Measure
from shall._engine.proof.average import Average
from shall._engine.proof.formula import Formula
from shall._engine.proof.objective import Objective, Value
from shall._engine.proof.witness import Least, Scout

_MOST_SEPARATE_OUTPUTS = 16


class Unit(NamedTuple):
    """A model for one setting of the varied options.

    The graph has an output for each setting of the options in `over` and each element returned.
    """

    graph: Graph
    box: Floats  # (input, low or high)
    varied: int  # how many of the inputs are not reduced over
    hints: Floats  # (input, point)


class Task(NamedTuple):
    objective: Objective
    start: Floats  # the whole box, then the hints


class Tasks:
    """Makes the tasks for both ends of one unit's measure."""

    def __init__(self, unit: Unit, measure: Measure, *, outward: bool) -> None:
        self._unit, self._measure, self._outward = unit, measure, outward
        self._inputs, self._varied = unit.graph.inputs, unit.varied
        hints = unit.hints[:, None].repeat(2, axis=1)
        self._start = np.concatenate([unit.box[..., None], hints], axis=-1)

    def toward(self, sign: int) -> list[Task]:
        """Return tasks whose highest value is that of the measure times `sign`.

        For `rms` it is that of the mean square.
        """
        measure = self._measure
        if measure in ("mean", "rms"):
            return [self._average(sign, squared=measure == "rms")]
        if measure == "span":
            return [self._span(sign)]
        op = {"peak": "absolute", "min": "negative"}.get(measure)
        if measure != "each" and sign == (1 if measure == "min" else -1):
            return [self._somewhere(op)]
        return self._anywhere((-1, 1) if measure == "peak" else (sign,))

    def _anywhere(self, signs: Sequence[int]) -> list[Task]:
        """The highest value of any output times any of `signs`, at any point."""
        graph = self._unit.graph
        # Apart, each output is smooth and its graph is small; together they share one batch.
        if len(set(graph.outputs)) <= _MOST_SEPARATE_OUTPUTS:
            values = [Value(formula, sign) for formula in self._outputs for sign in signs]
        else:
            values = [self._value(_highest(graph, None if s > 0 else "negative")) for s in signs]
        return [Task(value, self._start) for value in values]

    @cached_property
    def _outputs(self) -> list[Formula]:
        graph = self._unit.graph
        parts = (extract(graph.inputs, graph.nodes, [o]) for o in dict.fromkeys(graph.outputs))
        return [Formula(part, outward=self._outward) for part in parts]

    def _somewhere(self, op: str | None) -> Task:
        """Minus the highest value of `op` of any output, along `over`."""
        highest = _highest(self._unit.graph, op)
        return self._least(_highest(highest, "negative"), [highest])

    def _span(self, sign: int) -> Task:
        """The span is a difference between two places along `over`, so those inputs come twice."""
        over = self._inputs - self._varied
        top, bottom = _highest(self._unit.graph, None), _highest(self._unit.graph, "negative")
        builder = Builder(self._inputs + over)
        second = [*range(self._varied), *range(self._inputs, self._inputs + over)]
        ends = builder.include(top, range(self._inputs)) + builder.include(bottom, second)
        lowest = builder.nodes[ends[1]]
        if lowest.op == "negative":  # as a difference, a value that ignores `over` cancels exactly
            span = builder.graph([builder.add("subtract", ends[0], lowest.args[0])])
        else:
            span = builder.graph([builder.add("add", *ends)])
        if sign < 0:
            return self._least(_highest(span, "negative"), [top, bottom])
        return Task(self._value(span), np.concatenate([self._start, self._start[self._varied :]]))

    def _average(self, sign: int, *, squared: bool) -> Task:
        builder = Builder(self._inputs)
        terms = builder.include(self._unit.graph, range(self._inputs))
        terms = [builder.add("square", term) for term in terms] if squared else terms
        total = _pairwise(lambda a, b: builder.add("add", a, b), terms)
        graph = builder.graph(
            [builder.add("divide", total, builder.constant(float(sign * len(terms))))]
        )
        if not graph.dependence[graph.outputs[0], self._varied :].any():
            return Task(self._value(graph), self._start)
        formula = Formula(graph, outward=self._outward)
        return Task(Average(formula, self._unit.box[self._varied :]), self._units())

    def _least(self, graph: Graph, scouted: Sequence[Graph]) -> Task:
        if self._varied == self._inputs:
            return Task(self._value(graph), self._start)
        over, hints = self._unit.box[self._varied :], self._unit.hints[self._varied :]
        scouts = [Scout(each, over, hints) for each in scouted]
        return Task(Least(Formula(graph, outward=self._outward), scouts), self._units())

    def _units(self) -> Floats:
        return self._start[: self._varied, :, :1]

    def _value(self, graph: Graph) -> Value:
        return Value(Formula(graph, outward=self._outward))


def _highest(graph: Graph, op: str | None) -> Graph:
    """Return the graph of the greatest `op(output)`."""
    if op is None and len(graph.outputs) == 1 and not graph.guards:
        return graph
    builder = Builder(graph.inputs)
    terms = list(dict.fromkeys(builder.include(graph, range(graph.inputs))))
    terms = terms if op is None else [builder.add(op, term) for term in terms]
    return builder.graph([_pairwise(lambda a, b: builder.add("maximum", a, b), terms)])


def _pairwise(combine: Callable[[int, int], int], terms: Sequence[int]) -> int:
    if len(terms) == 1:
        return terms[0]
    half = len(terms) // 2
    return combine(_pairwise(combine, terms[:half]), _pairwise(combine, terms[half:]))
