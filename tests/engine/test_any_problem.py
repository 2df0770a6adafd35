"""What holds for every mix of variables, measure, limit and budget, on seeded random problems."""

import itertools
import math
import random

import numpy as np
import pytest

from shall._engine.problem import Limits, Options, Range
from tests.engine.sweep.cases import TURN, between, findings, opaque, traceable

KINDS = (
    lambda name: between(name, -1, 2),
    lambda name: between(name, 0, 3),
    lambda name: between(name, 1e-3, 1e3),
    lambda name: Range(name, 5.0, 5.0 + 1e-9, 5.0),
    lambda name: Options(name, (2, 1, 7)),
    lambda name: Options(name, (True, False)),
)
QUARTERS = Options("t", tuple(n * math.pi / 2 for n in range(4)))
OVERS = (
    (),
    (TURN,),
    (TURN,),
    (QUARTERS,),
    (TURN, Options("u", (0, 1))),
    (TURN, between("u", 0, 1)),
)
MEASURES = {
    "max": lambda a, b: a + b,
    "min": lambda a, b: b - a,
    "peak": lambda a, b: a + b,
    "span": lambda a, b: 2 * a,
    "mean": lambda a, b: b,
    "rms": lambda a, b: math.sqrt(a * a / 2 + b * b),
}


def ends(variable):
    if isinstance(variable, Range):
        return variable.low, variable.high
    return min(variable.values), max(variable.values)


class Wave:
    """A sine whose amplitude and offset each rise with half of the parameters."""

    def __init__(self, varied):
        self.ends = {each.name: ends(each) for each in varied}

    def __call__(self, t=None, u=None, **unit):
        amplitude, offset = self.shape(unit)
        return amplitude * np.sin(np.array(QUARTERS.values) if t is None else t) + offset

    def shape(self, unit):
        shares = [(unit[name] - low) / (high - low) for name, (low, high) in self.ends.items()]
        return 1 + sum(shares[::2]), 0.5 + sum(shares[1::2])

    def corners(self):
        settings = itertools.product(*self.ends.values())
        return [dict(zip(self.ends, setting, strict=True)) for setting in settings]


@pytest.mark.parametrize("seed", range(60))
def test_a_finding_never_contradicts_the_closed_form(seed):
    rng = random.Random(seed)
    varied = [rng.choice(KINDS)(f"x{n}") for n in range(rng.randrange(5))]
    wave, measure = Wave(varied), rng.choice(list(MEASURES))
    values = [MEASURES[measure](*wave.shape(unit)) for unit in wave.corners()]
    lowest, highest = min(values), max(values)
    slack = rng.choice([-0.05, 0.05])
    low, high = lowest - slack, highest + slack
    limits = rng.choice([Limits(low=low), Limits(high=high), Limits(low, high)])
    budget = rng.choice([1, 3, 14, 27, 60, 150, 400, 1_300, 3_500])
    settings = {"over": rng.choice(OVERS), "evaluations": budget, "insight": rng.random() < 0.8}
    model = rng.choice([traceable, opaque])(wave)

    (finding,) = findings(model, [limits], *varied, measure=measure, seed=seed, **settings)

    assert finding.fault is None
    assert finding.evaluations <= budget
    assert not (finding.proved and slack < 0)
    if finding.counterexample:
        assert not limits.admits(MEASURES[measure](*wave.shape(finding.counterexample.point)), 0)
    elif slack < 0:
        assert finding.thin
    if finding.bounds:
        assert finding.bounds[0] - 1e-9 <= lowest <= highest <= finding.bounds[1] + 1e-9
    for sample in (finding.lowest, finding.highest):
        assert finding.counterexample or not sample or limits.admits(sample.value, 0)
