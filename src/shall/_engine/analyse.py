"""Answers one problem against each set of limits."""

from __future__ import annotations

import itertools
from collections.abc import Iterator, Sequence

import numpy as np

from shall._engine.finding import Fault, Finding, Sample
from shall._engine.problem import Limits, Model, Problem
from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.results import fault_of, samples_of

_MEASURES = {
    "max": np.max,
    "min": np.min,
    "span": np.ptp,
    "mean": np.mean,
    "peak": lambda values: np.abs(values).max(),
    "rms": lambda values: np.sqrt(np.mean(values**2)),
}


def analyse(model: Model, problem: Problem, limits: Sequence[Limits]) -> Iterator[Finding]:
    """Yield one finding for each set of limits, sharing the work between them."""
    varied, over, whole = Box(problem.varied), Box(problem.over), Box(problem.varied + problem.over)
    rng = np.random.default_rng(abs(problem.seed))
    corners = np.array(
        list(itertools.islice(itertools.product((0.0, 1.0), repeat=len(varied)), 256))
    )
    units = [varied.nominal, *varied.place(corners), *varied.place(rng.random((32, len(varied))))]
    shares = np.linspace(0, 1, 37 if len(over) == 1 else 7)
    nodes = over.place(np.array(list(itertools.product(shares, repeat=len(over)))))
    faults: list[Fault] = []

    def measure(unit: Floats) -> list[Sample]:
        found = []
        for node in nodes:
            point = whole.named([*unit.tolist(), *node.tolist()])
            try:
                values = samples_of(model(dict(problem.fixed) | point))
            except (Exception, SystemExit) as error:
                faults.append(fault_of(error, point))
                return []
            found += [Sample(point, value) for value in values.tolist()]
        if problem.measure == "each":
            return found
        value = _MEASURES[problem.measure](np.array([sample.value for sample in found]))
        return [Sample(max(found, key=lambda sample: abs(sample.value)).point, float(value))]

    measured = [measure(unit) for unit in units]
    samples = sorted(itertools.chain(*measured), key=lambda sample: sample.value)
    for limit in limits:
        nominal = min(measured[0], key=lambda s: limit.margin(s.value), default=None)
        worst = min(samples, key=lambda s: limit.margin(s.value), default=None)
        holds = worst is None or limit.admits(worst.value, nominal.value if nominal else 0.0)
        yield Finding(
            nominal=nominal,
            lowest=samples[0] if samples else None,
            highest=samples[-1] if samples else None,
            counterexample=None if holds else worst,
            fault=faults[0] if faults else None,
            evaluations=len(units) * len(nodes),
        )
