"""Explorations of invented margins, which are straight lines."""

import itertools

from shall._checks.evidence import Verdict
from shall._trace.exploration import (
    Axis,
    Exploration,
    Interval,
    LeftOut,
    Map,
    Outcome,
    Patch,
    Trial,
)
from tests.report.traces import CHECK, HOSTILE, design, requirement

FLOOR = requirement("1", name="Floor", check=CHECK)
CEILING = requirement("2", name="Ceiling", check=CHECK)
MASS = Axis("mass", "range", (0.0, 10.0), "kg", "± 0.1 kg", 2.0)
ARM = Axis("arm", "range", (0.0, 4.0), "m", None, 1.0)


def trial(place, load, ids=("1", "2")):
    """The first requirement wants a load of at least 3, and the second of at most 7."""
    margins = (load - 3) / 3, (7 - load) / 7
    outcomes = tuple(
        Outcome(Verdict.SATISFIED if share >= 0 else Verdict.VIOLATED, False, load, share, share)
        for share in margins
    )
    return Trial(place, outcomes, ids[margins.index(min(margins))], min(margins))


def exploration(axes, trials, requirements=(FLOOR, CEILING), **fields):
    best = max((each for each in trials if each.feasible), key=lambda t: t.margin, default=None)
    fields.setdefault("best_yaml", best and "light-best:\n  extends: light\n")
    return Exploration(design("light"), axes, requirements, tuple(trials), best=best, **fields)


def along_mass(**fields):
    trials = [trial((float(mass),), mass) for mass in range(11)]
    return exploration((MASS,), trials, intervals=(Interval(3.0, 7.0, ("1",), ("2",)),), **fields)


def mass_and_arm():
    xs, ys = tuple(map(float, range(11))), tuple(map(float, range(5)))
    rows = [[trial((x, y), x + y) for x in xs] for y in ys]
    patches = tuple(
        tuple(Patch(t.feasible, t.limiting, t.margin, True) for t in row) for row in rows
    )
    return exploration(
        (MASS, ARM), list(itertools.chain(*rows)), map=Map(xs, ys, patches, ("1", "2"))
    )


def hostile(axes):
    """An exploration over one or two lists, in which every name is hostile."""
    axis = Axis(HOSTILE, "list", (HOSTILE, "b"), HOSTILE, HOSTILE, HOSTILE)
    odd = requirement(HOSTILE, name=HOSTILE, check=CHECK)
    trials = [
        trial(place, 5 if place[0] == "b" else 1, (HOSTILE, "2"))
        for place in itertools.product(axis.values, repeat=axes)
    ]
    row = (Patch(False, HOSTILE, -0.5, True), Patch(True, "2", 0.2, True))
    return exploration(
        (axis,) * axes,
        trials,
        (odd, CEILING),
        best_yaml=HOSTILE,
        left_out=(LeftOut(odd, HOSTILE),),
        intervals=(Interval("b", "b", (HOSTILE,), ()),) if axes == 1 else None,
        map=Map(axis.values, axis.values, (row, row), (HOSTILE,)) if axes == 2 else None,
    )
