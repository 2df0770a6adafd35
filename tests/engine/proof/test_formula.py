"""On random formulas, no point falls outside the bounds, in floats or in exact arithmetic."""

import random

import numpy as np
import pytest

from shall._engine.graph.builder import Builder
from shall._engine.graph.graph import Table
from shall._engine.problem import Limits, Problem, Range
from shall._engine.proof import prove as prover
from shall._engine.proof.budget import Budget
from shall._engine.proof.domain import check_domain
from shall._engine.proof.formula import Formula
from shall._engine.proof.sharpened import Sharpened
from tests.engine.proof.oracle import SLACK, change_allowed, exact

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

UNARY = (
    *("negative", "square", "sqrt", "cbrt", "exp", "log", "log1p", "absolute", "sign", "floor"),
    *("sin", "cos", "tan", "arcsin", "arccos", "arctan", "sinh", "cosh", "tanh", "arcsinh"),
)
BINARY = (*("add", "subtract", "multiply", "divide") * 3, "hypot", "arctan2", "maximum", "minimum")
TABLE = Table((-1.0, 0.0, 0.3, 2.0), (2.0, -1.0, 4.0, 0.5))


def random_formula(seed):
    """Return a graph of three inputs that reuses its parts, and a box for it."""
    draw, builder = random.Random(seed), Builder(3)
    pool = [0, 1, 2]

    def constant(*choices):
        return builder.constant(float(draw.choice(choices)))

    for _ in range(draw.randint(3, 12)):
        a, b = draw.choice(pool[-2:]), draw.choice(pool)
        number, kind = constant(-2, 0, 0.1, 1, 3, 1e9), draw.random()
        if kind < 0.25:
            node = builder.add(draw.choice(UNARY), a)
        elif kind < 0.8:
            args = draw.sample([a, b if kind < 0.7 else number], 2)
            node = builder.add(draw.choice(BINARY), *args)
        elif kind < 0.86:
            node = builder.add("power", a, constant(-2, -1, 0.5, 1.5, 3))
        elif kind < 0.94:
            sides = draw.sample([b, draw.choice([number, *pool])], 2)
            condition = builder.add(draw.choice(("less", "greater_equal")), *sides)
            node = builder.add("where", condition, a, draw.choice(pool))
        elif kind < 0.97:
            node = builder.add("interp", a, detail=TABLE)
        else:
            node = builder.add("remainder", a, constant(0.7))
        pool.append(node)
    lows = [draw.choice((-2, -0.5, 0, 0.1, 1, 30)) for _ in range(3)]
    box = np.array([(low, low + draw.choice((0.01, 0.5, 1, 4))) for low in lows], dtype=float)
    return builder.graph([pool[-1]]), box


def points_in(box, generator, count):
    """Draw points, many of them on faces, edges and corners."""
    low, high = box[:, :1], box[:, 1:]
    return (low + (high - low) * generator.uniform(-0.2, 1.2, (len(box), count))).clip(low, high)


def defined_formulas(seeds):
    for seed in seeds:
        graph, box = random_formula(seed)
        checked = check_domain(graph, box, Budget(50_000))
        if checked.obstacle is None:
            yield seed, checked.graph, box


@pytest.mark.parametrize("sharpen", [lambda formula: formula, Sharpened], ids=["plain", "sharp"])
def test_values_and_changes_stay_within_the_linear_form(sharpen):
    formulas = list(defined_formulas(range(300)))
    assert len(formulas) > 100
    for seed, graph, box in formulas:
        generator = np.random.default_rng(seed)
        start = points_in(box, generator, 6)
        end = start + (points_in(box, generator, 6) - start) * [1, 1, 0.1, 1e-3, 1e-8, 1e-15]
        end = end.clip(box[:, :1], box[:, 1:])
        formula = sharpen(Formula(graph))
        linear = formula.linearise(np.sort(np.stack([start, end], axis=1), axis=1))
        for index, (a, b) in enumerate(zip(start.T.tolist(), end.T.tolist(), strict=True)):
            low, high = linear.value[:, index].tolist()
            least, most = change_allowed(linear.slopes[..., index], a, b)
            first, second = formula.at(np.array([a, b]).T).tolist()
            noise = float(linear.noise[index])
            assert low <= min(first, second) <= max(first, second) <= high, seed
            assert least - noise + first <= second <= most + noise + first, seed
            if not any(node.op == "arctan2" for node in graph.nodes):  # reals have no −0
                value = exact(graph, b)
                assert value is None or low <= value + abs(value) * SLACK + 1e-300, seed
                assert value is None or value - abs(value) * SLACK - 1e-300 <= high, seed


def measured(values, measure):
    """Reduce the last axis of a table of values."""
    return {
        "each": lambda: values,
        "max": lambda: values.max(axis=-1),
        "min": lambda: values.min(axis=-1),
        "peak": lambda: np.abs(values).max(axis=-1),
        "span": lambda: np.ptp(values, axis=-1),
        "mean": lambda: values.mean(axis=-1),
        "rms": lambda: np.sqrt(np.square(values).mean(axis=-1)),
    }[measure]()


@pytest.mark.parametrize("measure", ["each", "max", "min", "peak", "span", "mean", "rms"])
def test_no_unit_falls_outside_the_bounds_of_a_measure(measure, monkeypatch):
    monkeypatch.setattr(prover, "BUDGET", 1_000_000 if measure in ("mean", "rms") else 100_000)
    bounded = 0
    for seed, _, box in defined_formulas(range(1000, 1200 if measure == "each" else 1040)):
        graph, _ = random_formula(seed)
        ranges = [
            Range(name, *ends, ends[0]) for name, ends in zip("xyt", box.tolist(), strict=True)
        ]
        problem = Problem(varied=tuple(ranges[:2]), over=(ranges[2],), measure=measure)
        bounds = prover.prove({(): graph}, problem, Limits(high=np.inf), 0.0).bounds
        if bounds is None:
            continue
        bounded += 1
        units = points_in(box[:2], np.random.default_rng(seed), 40)
        values, doubtful = graph.evaluate([*units[..., None], np.linspace(*box[2], 2001)])
        assert doubtful is None, seed
        found = measured(values[..., 0], measure)
        # A grid misses what lies between its points: a step's worth, or its share of the mean.
        steps = np.abs(np.diff(values[..., 0]))
        missed = 2 * steps.max(axis=-1)
        if measure in ("mean", "rms"):
            missed = 30 * steps.mean(axis=-1) + 1e-12 * np.abs(found)
        below = missed if measure not in ("each", "min") else 0
        above = missed if measure in ("min", "mean", "rms") else 0
        assert (bounds[0] - below <= found).all(), seed
        assert (found <= bounds[1] + above).all(), seed
    assert bounded > 10
