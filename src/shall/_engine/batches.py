"""Traces the model for the prover, and lets a survey run the same formula in batches."""

from __future__ import annotations

import itertools
from collections.abc import Mapping

from shall._engine.finding import Obstacle
from shall._engine.graph.graph import Graph
from shall._engine.graph.tracing import trace
from shall._engine.problem import Scalar
from shall._engine.sweep.budget import RAISE_BUDGET
from shall._engine.sweep.survey import Survey

Graphs = Mapping[tuple[Scalar, ...], Graph]
"""The model's formula for each setting of the options."""

_TRACING_CALLS = 6
_LONGEST_BATCHED = 1_000  # nodes: more are a loop or an array, which the model itself runs faster
_MOST_SETTINGS = 128  # each is traced and proved apart


def traced(survey: Survey) -> Graphs | Obstacle | None:
    """Trace the model, and batch from then on if that pays.

    A finite box gets None, since it is proved by trying every point.
    """
    calls, box = survey.calls, survey.calls.box
    if not box.ranges:
        return None
    calls.respond(tuple(box.nominal.tolist()))  # whatever the model sets up must hold no symbol
    if obstacle := _bar_to_tracing(survey):
        return obstacle
    names, graphs = [box.names[axis] for axis in box.options], {}
    for setting in itertools.product(*box.options.values()):
        graph = trace(calls.relay, survey.problem, dict(zip(names, setting, strict=True)))
        if isinstance(graph, Obstacle):
            return graph
        graphs[setting] = graph
    short = all(len(graph.nodes) <= _LONGEST_BATCHED for graph in graphs.values())
    if short and survey.share_of_default >= 1:
        survey.plan(list(graphs.values()))
    return graphs


def _bar_to_tracing(survey: Survey) -> Obstacle | None:
    box = survey.calls.box
    if "raise" in survey.calls.numpy_errors.values():
        return Obstacle("numpy is set to raise its warnings", "Remove the call of `np.seterr`.")
    if box.combinations > _MOST_SETTINGS:
        return Obstacle(f"the options make more than {_MOST_SETTINGS} combinations")
    if any(len(set(values)) < len(values) for values in box.options.values()):
        return Obstacle("two of the options are equal")
    reading = 0 if survey.gauge.pointwise else survey.gauge.grid_cost(survey.fine)
    if 2 * _TRACING_CALLS * box.combinations + reading > survey.budget.left:
        return Obstacle("there are too few evaluations to trace the model", RAISE_BUDGET)
    return None
