"""The shaking force of the cutter's `balanced` design, as the engine is asked for it."""

import math

from models.cutter import shaking_force_z
from shall._engine.problem import Problem, Range

RANGE = (-27.762195, 21.202920)
"""In newtons, over all units and angles: by L-BFGS-B from 20 starts, and confirmed by SCIP."""

PEAK = -RANGE[0]


def _toleranced(name: str, nominal: float, tolerance: float) -> Range:
    return Range(name, nominal - tolerance, nominal + tolerance, nominal)


PROBLEM = Problem(
    fixed=(("balance_direction", -1), ("balance_phase", 0.0)),
    varied=(
        _toleranced("speed", 100 * math.pi, 2 * math.pi),
        _toleranced("crank_radius", 0.0125, 0.00005),
        _toleranced("rod_length", 0.08, 0.0001),
        _toleranced("blade_mass", 0.1, 0.002),
        _toleranced("crank_mass", 0.35, 0.007),
        _toleranced("crank_offset", 0.0005, 0.00005),
        _toleranced("balance_mass", 0.089, 0.0005),
        _toleranced("balance_radius", 0.008, 0.00005),
    ),
    over=(Range("crank_angle", 0.0, 2 * math.pi, math.pi),),
    measure="peak",
)


def model(arguments):
    return shaking_force_z(**arguments)
