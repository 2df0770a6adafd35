"""Eleven published formulas, each with a box and its true extremes there.

The formulas come from the works cited. The extremes are not quoted from them: each was computed by
three independent methods, which agree to 1e-7. The variables keep their published names.
"""

from collections.abc import Callable
from typing import NamedTuple

import numpy as np

from shall._engine.problem import Problem, Range

_ROSA = "Darulova and Kuncak, Sound Compilation of Reals, POPL 2014, by way of FPBench"
_FLYSPECK = "The Flyspeck inequalities, by way of FPBench"
_BEN_ARI = "Ben-Ari and Steinberg, 2007"
_UNCHECKED = "; the constants are not checked against the publication"


class RangeProblem(NamedTuple):
    function: Callable[..., float]
    box: dict[str, tuple[float, float]]
    lowest: float
    highest: float
    source: str

    @property
    def name(self) -> str:
        return self.function.__name__

    def model(self, arguments):
        return self.function(**arguments)

    @property
    def problem(self) -> Problem:
        ranges = (Range(name, a, b, (a + b) / 2) for name, (a, b) in self.box.items())
        return Problem(varied=tuple(ranges))


def doppler1(u, v, T):
    return -(331.4 + 0.6 * T) * v / (331.4 + 0.6 * T + u) ** 2


def turbine1(v, w, r):
    return 3 + 2 / r**2 - 0.125 * (3 - 2 * v) * w**2 * r**2 / (1 - v) - 4.5


def rigid_body2(x1, x2, x3):
    return 2 * x1 * x2 * x3 + 3 * x3**2 - x2 * x1 * x2 * x3 + 3 * x3**2 - x2


def jet_engine(x1, x2):
    t = (3 * x1**2 + 2 * x2 - x1) / (x1**2 + 1)
    inner = 2 * x1 * t * (t - 3) + x1**2 * (4 * t - 6)
    last = 3 * (3 * x1**2 - 2 * x2 - x1) / (x1**2 + 1)
    return x1 + inner * (x1**2 + 1) + 3 * x1**2 * t + x1**3 + x1 + last


def kepler1(x1, x2, x3, x4):
    return (
        x1 * x4 * (-x1 + x2 + x3 - x4)
        + x2 * (x1 - x2 + x3 + x4)
        + x3 * (x1 + x2 - x3 + x4)
        - x2 * x3 * x4
        - x1 * x3
        - x1 * x2
        - x4
    )


def carbon_gas(v):
    return (3.5e7 + 0.401 * (1000 / v) ** 2) * (v - 1000 * 42.7e-6) - 1.3806503e-23 * 1000 * 300


def borehole(rw, r, Tu, Hu, Tl, Hl, L, Kw):
    return (
        2
        * np.pi
        * Tu
        * (Hu - Hl)
        / (np.log(r / rw) * (1 + 2 * L * Tu / (np.log(r / rw) * rw**2 * Kw) + Tu / Tl))
    )


def piston(M, S, V0, k, P0, Ta, T0):
    A = P0 * S + 19.62 * M - k * V0 / S
    V = S / (2 * k) * (np.sqrt(A**2 + 4 * k * P0 * V0 * Ta / T0) - A)
    return 2 * np.pi * np.sqrt(M / (k + S**2 * P0 * V0 * Ta / (T0 * V**2)))


def otl_circuit(Rb1, Rb2, Rf, Rc1, Rc2, beta):
    return (
        (12 * Rb2 / (Rb1 + Rb2) + 0.74) * beta * (Rc2 + 9)
        + 11.35 * Rf
        + 0.74 * Rf * beta * (Rc2 + 9) / Rc1
    ) / (beta * (Rc2 + 9) + Rf)


def fortini_clutch(hub, d1, d2, cage):
    return np.arccos((hub + 0.5 * (d1 + d2)) / (cage - 0.5 * (d1 + d2)))


def easom(x1, x2):
    return -np.cos(x1) * np.cos(x2) * np.exp(-((x1 - np.pi) ** 2 + (x2 - np.pi) ** 2))


PROBLEMS = (
    RangeProblem(
        doppler1,
        {"u": (-100.0, 100.0), "v": (20.0, 20000.0), "T": (-30.0, 50.0)},
        -137.63857182634177,
        -0.033951812476267086,
        _ROSA,
    ),
    RangeProblem(
        turbine1,
        {"v": (-4.5, -0.3), "w": (0.4, 0.9), "r": (3.8, 7.8)},
        -18.525726890203813,
        -1.9916049357844372,
        _ROSA,
    ),
    RangeProblem(
        rigid_body2,
        {"x1": (-15.0, 15.0), "x2": (-15.0, 15.0), "x3": (-15.0, 15.0)},
        -56010.0,
        58740.0,
        _ROSA,
    ),
    RangeProblem(
        jet_engine,
        {"x1": (-5.0, 5.0), "x2": (-20.0, 5.0)},
        -1660.5637996559958,
        4817.307692307692,
        _ROSA,
    ),
    RangeProblem(
        kepler1,
        {"x1": (4.0, 6.36), "x2": (4.0, 6.36), "x3": (4.0, 6.36), "x4": (4.0, 6.36)},
        -248.16211200000004,
        -32.0,
        _FLYSPECK,
    ),
    RangeProblem(carbon_gas, {"v": (0.1, 0.5)}, 4303230.0, 16739009.2, _ROSA),
    RangeProblem(
        borehole,
        {
            "rw": (0.05, 0.15),
            "r": (100.0, 50000.0),
            "Tu": (63070.0, 115600.0),
            "Hu": (990.0, 1110.0),
            "Tl": (63.1, 116.0),
            "Hl": (700.0, 820.0),
            "L": (1120.0, 1680.0),
            "Kw": (9855.0, 12045.0),
        },
        7.819676328755231,
        309.57558766040796,
        "Harper and Gupta, 1983; Morris and others, 1993" + _UNCHECKED,
    ),
    RangeProblem(
        piston,
        {
            "M": (30.0, 60.0),
            "S": (0.005, 0.02),
            "V0": (0.002, 0.01),
            "k": (1000.0, 5000.0),
            "P0": (90000.0, 110000.0),
            "Ta": (290.0, 296.0),
            "T0": (340.0, 360.0),
        },
        0.16422884916253186,
        1.199011223443494,
        _BEN_ARI,
    ),
    RangeProblem(
        otl_circuit,
        {
            "Rb1": (50.0, 150.0),
            "Rb2": (25.0, 70.0),
            "Rf": (0.5, 3.0),
            "Rc1": (1.2, 2.5),
            "Rc2": (0.25, 1.2),
            "beta": (50.0, 300.0),
        },
        2.6037148458468504,
        9.601342642320086,
        _BEN_ARI,
    ),
    RangeProblem(
        fortini_clutch,
        {
            "hub": (55.0521, 55.5279),
            "d1": (22.8471, 22.8729),
            "d2": (22.8471, 22.8729),
            "cage": (101.3621, 101.8379),
        },
        0.04746537851551792,
        0.16644084631687991,
        "Fortini, 1967: the contact angle of an overrunning clutch" + _UNCHECKED,
    ),
    RangeProblem(
        easom,
        {"x1": (-100.0, 100.0), "x2": (-100.0, 100.0)},
        -1.0,
        0.009005678148573844,
        "Easom, 1990" + _UNCHECKED,
    ),
)
