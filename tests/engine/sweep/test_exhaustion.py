"""A finite box is proved by trying every point."""

import itertools
import math
import statistics
import zlib

import pytest

from shall._engine.problem import Limits, Options
from tests.engine.sweep.cases import Watched, check, findings

BOX = (Options("a", (3, 1, 4, 5, 9)), Options("b", ("x", "y", "z")), Options("c", (True, False)))
OVER = Options("t", (0.5, 1.5, 2.5, 3.5))
REDUCTIONS = {
    "max": max,
    "min": min,
    "peak": lambda values: max(map(abs, values)),
    "span": lambda values: max(values) - min(values),
    "mean": statistics.fmean,
    "rms": lambda values: math.sqrt(statistics.fmean(value**2 for value in values)),
}


def scrambled(**arguments):
    """No value says anything about its neighbours."""
    return zlib.crc32(repr(sorted(arguments.items())).encode()) % 10_007 - 5_000.0


def units(box):
    names = [each.name for each in box]
    settings = itertools.product(*(each.values for each in box))
    return [dict(zip(names, setting, strict=True)) for setting in settings]


@pytest.mark.parametrize("measure", REDUCTIONS)
def test_the_bounds_are_the_extremes_of_all_the_points(measure):
    curves = [[scrambled(t=t, **unit) for t in OVER.values] for unit in units(BOX)]
    values = list(map(REDUCTIONS[measure], curves))
    lowest, highest = min(values), max(values)
    limits = [Limits(lowest, highest), Limits(low=lowest + 1e-6), Limits(high=highest - 1e-6)]
    met, *broken = findings(scrambled, limits, *BOX, over=(OVER,), measure=measure)
    assert met.proved
    assert met.exhaustive
    assert met.bounds == pytest.approx((lowest, highest), rel=1e-12)
    assert all(each.counterexample and not each.proved for each in broken)


@pytest.mark.parametrize("measure", ["each", "span", "mean"])
def test_no_budget_gives_a_proof_that_left_a_point_out(measure):
    box, proved = BOX[1:], []
    for evaluations in range(1, 40):
        model = Watched(scrambled)
        settings = {"over": (OVER,), "measure": measure, "evaluations": evaluations}
        if check(model, *box, at_most=1e5, **settings).proved:
            assert len({tuple(call.values()) for call in model.calls}) == 24
            proved.append(evaluations)
    assert proved == list(range(25, 40))  # one more than the points, to see a result repeated


def test_exact_values_are_proved_by_one_point():
    model = Watched(lambda a: math.sqrt(a))
    finding = check(model, fixed=(("a", 4.0),), at_most=2)
    assert finding.proved
    assert finding.bounds == (2, 2)
    assert len(model.calls) == 2


def test_options_that_compare_equal_are_each_tried():
    finding = check(lambda n: 5 if n is True else n, Options("n", (1, 1.0, True)), at_most=2)
    assert finding.counterexample.point["n"] is True


def test_ten_thousand_combinations_are_tried_where_the_budget_allows():
    box = [Options(name, tuple(range(10))) for name in "abcd"]
    finding = check(scrambled, *box, at_most=1e5, evaluations=10_100)
    assert finding.proved
    assert finding.highest.value == max(scrambled(**unit) for unit in units(box))
