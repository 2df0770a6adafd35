"""The balanced cutting head as a problem for the engine."""

import math

from models.cutter import shaking_force_z
from shall._engine.problem import Range

RPM = math.pi / 30
PEAK = 27.762195  # N, from a separate calculation on every corner


def _toleranced(name, nominal, tolerance):
    return Range(name, nominal - tolerance, nominal + tolerance, nominal)


PARTS = (
    _toleranced("speed", 3000 * RPM, 60 * RPM),
    _toleranced("crank_radius", 12.5e-3, 0.05e-3),
    _toleranced("rod_length", 80e-3, 0.1e-3),
    _toleranced("blade_mass", 0.1, 0.002),
    _toleranced("crank_mass", 0.35, 0.007),
    _toleranced("crank_offset", 0.5e-3, 0.05e-3),
    _toleranced("balance_mass", 89e-3, 0.5e-3),
    _toleranced("balance_radius", 8e-3, 0.05e-3),
)


def force(t, **parts):
    return shaking_force_z(t, balance_direction=-1, balance_phase=0.0, **parts)


def resonant_force(t, **parts):
    """The force doubles at 3023 rpm, within half a rev/min of it."""
    detuning = (parts["speed"] - 3023 * RPM) / (0.5 * RPM)
    return force(t, **parts) * (1 + 1 / (1 + detuning**2))
