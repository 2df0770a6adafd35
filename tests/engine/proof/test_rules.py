"""Each operation's interval and slopes hold its exact values, however awkward the arguments."""

import math
from itertools import product

import numpy as np
import pytest

from shall._engine.graph.builder import Builder
from shall._engine.graph.graph import Table
from shall._engine.proof.formula import Formula
from shall._engine.proof.intervals import LIBRARY_ULPS
from shall._engine.proof.rules import RULES
from tests.engine.proof.oracle import SLACK, change_allowed, exact, mp

pytestmark = pytest.mark.filterwarnings("ignore::RuntimeWarning")

UNDERFLOW = 1e-307  # below the normal floats, no relative precision is promised
SPECIAL = np.array(
    [0, 5e-324, 1e-200, 1e-9, 0.5, 1, 2, 2.5, 20, 355, 709.7, 746, 1e15, 1e160, 1e308]
    + [math.pi * turns for turns in (0.5, 1, 1.5, 2, 1000.5, 2**40)]
)
TABLE = Table((-2.0, 0.0, 0.5, 1.0, 20.0), (1e3, -1.0, -1.0, 7.0, 0.1))
X = object()  # an argument that varies


def case(op, *args, detail=None):
    builder = Builder(args.count(X))
    inputs = iter(range(builder.inputs))
    nodes = [next(inputs) if each is X else builder.constant(float(each)) for each in args]
    name = f"{op}({', '.join('x' if each is X else str(each) for each in args)})"
    return pytest.param(builder.graph([builder.add(op, *nodes, detail=detail)]), id=name)


CASES = [
    *(case(op, *[X] * len(rule.slopes)) for op, rule in RULES.items()),
    *(case("power", X, n) for n in (-3, -2, -1, -0.5, 0, 1 / 3, 0.5, 1, 1.5, 3, 4, 15, 16, 41)),
    *(case("power", base, X) for base in (0, 0.3, 1, 10)),
    *(case(op, X, c) for op, c in product(("multiply", "divide"), (-3, 0.1, 1e-300))),
    *(case(op, c, X) for op, c in product(("multiply", "divide", "arctan2"), (-3, 0, 0.1))),
    *(case("remainder", X, modulus) for modulus in (0.1, 2 * math.pi)),
    case("interp", X, detail=TABLE),
]


def awkward_intervals(generator, count):
    """Draw intervals that end on, beside or across zeros, poles, cuts and the floats' limits."""

    def numbers():
        special = generator.choice(SPECIAL, count) * (1 + generator.integers(-1, 2, count) * 2**-52)
        ordinary = generator.uniform(0, 1, count) * generator.choice([1, 1, 8], count)
        sizes = np.where(generator.random(count) < 0.5, special, ordinary)
        return sizes * generator.choice([-1, 1, 1], count)

    first = numbers()
    near = first * (1 - generator.choice([0, 1e-15, 1e-6, 0.1], count))
    return np.sort([first, np.where(generator.random(count) < 0.5, near, numbers())], axis=0) + 0.0


def boxes_and_points(graph, count):
    """Return boxes, and in each its two corners, its point nearest to zero and one at random."""
    generator = np.random.default_rng(0)
    boxes = np.array([awkward_intervals(generator, count) for _ in range(graph.inputs)])
    op = graph.nodes[-1].op
    truths = slice(graph.inputs if op.startswith("logical") else op == "where")
    boxes[truths] = boxes[truths] > 0.5
    low, high = boxes[:, 0], boxes[:, 1]
    share = generator.random(low.shape)
    share[truths] = share[truths].round()
    inside = np.clip(low * (1 - share) + high * share, low, high)
    return boxes, np.array([low, high, np.clip(0.0, low, high), inside]).transpose(2, 0, 1)


def is_affordable(graph, point):
    """mpmath would write out every digit of the exponent of 1e308 ** 1e308."""
    steep = graph.nodes[-1].op in ("power", "exp", "exp2", "expm1", "sinh", "cosh", "tanh")
    return not steep or abs(point[-1]) < 1e16 or graph.nodes[-2].op == "constant"


@pytest.mark.parametrize("graph", CASES)
def test_an_operation_and_its_slopes_are_enclosed(graph):
    boxes, points = boxes_and_points(graph, 250)
    formula = Formula(graph)
    linear = formula.linearise(boxes)
    checked = 0
    for index, tried in enumerate(points.tolist()):
        low, high = linear.value[:, index].tolist()
        known = [(p, exact(graph, p)) for p in tried if is_affordable(graph, p)]
        known = [(point, value) for point, value in known if value is not None]
        if graph.nodes[-1].op == "power" and graph.nodes[-2].op != "constant":
            known = [each for each in known if graph.inputs == 1 or each[0][0] >= 0]
        for point, value in known:
            slack = abs(value) * SLACK + UNDERFLOW
            assert low - slack <= value <= high + slack, (boxes[..., index], point)
            start, first = known[0]
            least, most = change_allowed(linear.slopes[..., index], start, point)
            slack += abs(first) * SLACK + UNDERFLOW * mp.norm(mp.matrix(point) - mp.matrix(start))
            assert least - slack <= value - first <= most + slack, (boxes[..., index], point)
            checked += 1
    assert checked > 100


@pytest.mark.parametrize("graph", CASES)
def test_bounds_without_outward_rounding_hold_for_floats(graph):
    boxes, points = boxes_and_points(graph, 4000)
    formula = Formula(graph, outward=False)
    low, high = formula.enclose(boxes)[-1]
    values = formula.at(points.T)
    defined = np.isfinite(values)
    if graph.nodes[-1].op == "power" and graph.inputs == 2:
        defined &= points.T[0] >= 0
    assert ((low <= values) & (values <= high))[defined].all()


@pytest.mark.parametrize("graph", CASES)
def test_an_interval_shrinks_to_the_value_at_a_point(graph):
    op = graph.nodes[-1].op
    point = [1.0, 0.0, 1.0] if op.startswith(("logical", "where")) else [0.73, 0.41]
    point = [1.73] if op == "arccosh" else point[: graph.inputs]
    ends = Formula(graph).enclose(np.array([point, point]).T[..., None])[-1, :, 0]
    assert ends.tolist() == pytest.approx([float(exact(graph, point))] * 2, rel=1e-13, abs=1e-11)


LIBRARY = [op for op, rule in RULES.items() if rule.ulps == LIBRARY_ULPS]


@pytest.mark.parametrize("op", LIBRARY)
def test_numpy_is_as_accurate_as_a_proof_assumes(op):
    """In a batch, which may use vector instructions, and on one float, which may not."""
    (graph,) = case(op, *[X] * len(RULES[op].slopes)).values
    generator = np.random.default_rng(1)
    shape = (graph.inputs, 600)
    points = generator.choice([-1, 1, 1], shape) * 10 ** generator.normal(
        0, [0.3, 2, 12] * 200, shape
    )
    function = getattr(np, op)
    errors = [
        abs(found - value) / math.ulp(float(value))
        for point, batched in zip(points.T.tolist(), function(*points).tolist(), strict=True)
        if is_affordable(graph, point) and (value := exact(graph, point)) is not None
        for found in (batched, float(function(*point)))
    ]
    assert len(errors) > 200
    assert max(errors) <= LIBRARY_ULPS
