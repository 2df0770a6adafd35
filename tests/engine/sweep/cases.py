"""Ways to put a function to the engine, and the cutting head as a problem for it."""

import math

from models.cutter import shaking_force_z
from shall._engine.analyse import analyse
from shall._engine.problem import Limits, Problem, Range

RPM = math.pi / 30
TURN = Range("t", 0.0, 2 * math.pi, math.pi)
CUTTER_PEAK = 27.762195  # N, from a separate calculation on every corner


def between(name, low, high):
    return Range(name, float(low), float(high), (low + high) / 2)


def toleranced(name, nominal, tolerance):
    return Range(name, nominal - tolerance, nominal + tolerance, nominal)


def opaque(function):
    """Hide a function from the tracer, as a call of `math` does."""

    def model(**arguments):
        plain = {k: v if isinstance(v, int | str) else float(v) for k, v in arguments.items()}
        return function(**plain)

    return model


def findings(function, limits, *varied, **settings):
    problem = Problem(varied=varied, **settings)
    return list(analyse(lambda arguments: function(**arguments), problem, limits))


def check(function, *varied, at_least=None, at_most=None, **settings):
    return findings(function, [Limits(at_least, at_most)], *varied, **settings)[0]


CUTTER = (
    toleranced("speed", 3000 * RPM, 60 * RPM),
    toleranced("crank_radius", 12.5e-3, 0.05e-3),
    toleranced("rod_length", 80e-3, 0.1e-3),
    toleranced("blade_mass", 0.1, 0.002),
    toleranced("crank_mass", 0.35, 0.007),
    toleranced("crank_offset", 0.5e-3, 0.05e-3),
    toleranced("balance_mass", 89e-3, 0.5e-3),
    toleranced("balance_radius", 8e-3, 0.05e-3),
)


def cutter_force(t, **parts):
    return shaking_force_z(t, balance_direction=-1, balance_phase=0.0, **parts)


def resonant_cutter_force(t, **parts):
    """The force doubles at 3023 rpm, within half a rev/min of it."""
    detuning = (parts["speed"] - 3023 * RPM) / (0.5 * RPM)
    return cutter_force(t, **parts) * (1 + 1 / (1 + detuning**2))
