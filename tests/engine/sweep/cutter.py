"""The balanced cutting head, as functions of named arguments."""

import math

from benchmarks import cutter

RPM = math.pi / 30
PEAK, PARTS = cutter.PEAK, cutter.PROBLEM.varied


def force(t, **parts):
    return cutter.model({"crank_angle": t, **dict(cutter.PROBLEM.fixed), **parts})


def resonant_force(t, **parts):
    """The force doubles at 3023 rpm, within half a rev/min of it."""
    detuning = (parts["speed"] - 3023 * RPM) / (0.5 * RPM)
    return force(t, **parts) * (1 + 1 / (1 + detuning**2))
