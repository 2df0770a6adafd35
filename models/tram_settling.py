"""How long the tram's column takes to reach its speed, found by simulating its start.

These models are black boxes: they take plain floats and hand them to scipy, so a requirement on
them is swept and never proved. The symbols are those of `models.tram`.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import signal

from models.quantities import (
    Henries,
    KilogramSquareMetres,
    MetresPerRadian,
    NewtonMetreSeconds,
    NewtonMetresPerAmpere,
    Ohms,
    Seconds,
    VoltSecondsPerMetre,
)
from models.tram import Drive, Loop, TransferFunction

BAND = 0.05
"""A response has settled once it stays within this share of its final value."""

_TIME_CONSTANTS = 10  # of the slowest pole, after which its mode is down to 5e-5
_SAMPLES = 2000


def step_response(system: TransferFunction, times: NDArray[np.float64]) -> NDArray[np.float64]:
    """Simulate the response to a unit step, at evenly spaced times from zero.

    A zero-order hold is exact for a step, and filtering is far quicker than `signal.step`.

    >>> lag = TransferFunction((1.0,), (1.0, 1.0))
    >>> step_response(lag, np.array([0.0, 1.0, 2.0])).round(3).tolist()
    [0.0, 0.632, 0.865]
    """
    polynomials = (np.array(system.numerator), np.array(system.denominator))
    numerator, denominator, _ = signal.cont2discrete(polynomials, float(times[1]), method="zoh")
    return np.asarray(signal.lfilter(numerator.ravel(), denominator, np.ones_like(times)))


def settling_time(system: TransferFunction) -> float:
    """When the step response enters the band for good: never (infinity) if it is unstable.

    A first-order lag takes ln 20 time constants:

    >>> print(f"{settling_time(TransferFunction((1.0,), (1.0, 1.0))):.3f} s")
    2.996 s
    """
    slowest_decay = -np.roots(np.array(system.denominator)).real.max()
    if slowest_decay <= 0:
        return np.inf
    times = np.linspace(0, _TIME_CONSTANTS / slowest_decay, _SAMPLES)
    error = np.abs(step_response(system, times) / system.static_gain - 1)
    last_outside = np.flatnonzero(error > BAND)[-1]
    crossing = [last_outside + 1, last_outside]  # in the order of rising error
    return float(np.interp(BAND, error[crossing], times[crossing]))


def open_loop_settling_time(
    resistance: Ohms,
    inductance: Henries,
    motor_inertia: KilogramSquareMetres,
    viscous_friction: NewtonMetreSeconds,
    motor_constant: NewtonMetresPerAmpere,
    drive_ratio: MetresPerRadian,
) -> Seconds:
    """The settling time of the speed after a step of voltage.

    >>> print(f"{open_loop_settling_time(3.0, 0.03, 0.02, 0.012, 1.4, 6.36e-5):.3f} s")
    0.066 s
    """
    drive = Drive(
        resistance, inductance, motor_inertia, viscous_friction, motor_constant, drive_ratio
    )
    return settling_time(drive.speed_over_voltage())


def regulated_settling_time(
    controller_gain: VoltSecondsPerMetre,
    integral_time: Seconds,
    resistance: Ohms,
    inductance: Henries,
    motor_inertia: KilogramSquareMetres,
    viscous_friction: NewtonMetreSeconds,
    motor_constant: NewtonMetresPerAmpere,
    drive_ratio: MetresPerRadian,
) -> Seconds:
    """The settling time of the speed after a step of the set speed, under PI control.

    >>> time = regulated_settling_time(5000.0, 0.03, 3.0, 0.03, 0.02, 0.012, 1.4, 6.36e-5)
    >>> print(f"{time:.3f} s")
    0.405 s
    """
    drive = Drive(
        resistance, inductance, motor_inertia, viscous_friction, motor_constant, drive_ratio
    )
    return settling_time(Loop(drive, controller_gain, integral_time).speed_over_set_speed())
