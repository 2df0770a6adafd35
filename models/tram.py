"""The speed of a column that lifts a tram: a DC motor, at a fixed voltage or under PI control.

The motor's characteristic polynomial is D(s) = (R + L s)(fv + J s) + K².
`models.tram_column` holds the mechanics, and `models.tram_settling` simulates the start.

====  ===================  ====  ==================================================
R     resistance           K     motor_constant, of torque and of back EMF alike
L     inductance           rg    drive_ratio, the lift for each radian of the motor
J     motor_inertia        Cr    load_torque
fv    viscous_friction     Ki    controller_gain
U     voltage              Ti    integral_time
====  ===================  ====  ==================================================

Source: CCP PSI 2011, "Système de maintenance de tramway". Q numbers are those of its worked answer.
"""

from typing import NamedTuple

import numpy as np

from models.quantities import (
    Array,
    Henries,
    KilogramSquareMetres,
    MetresPerRadian,
    MetresPerSecond,
    NewtonMetres,
    NewtonMetreSeconds,
    NewtonMetresPerAmpere,
    Ohms,
    Ratio,
    Seconds,
    Volts,
    VoltSecondsPerMetre,
)


class TransferFunction(NamedTuple):
    """A ratio of polynomials in s, each with its highest power first, as scipy takes them."""

    numerator: tuple[Array, ...]
    denominator: tuple[Array, ...]

    @property
    def static_gain(self) -> Array:
        """The value at s = 0: where the response to a unit step ends, if it is stable."""
        return self.numerator[-1] / self.denominator[-1]


class Drive(NamedTuple):
    """The motor with its gears and screw.

    >>> drive = Drive(3.0, 0.03, 0.02, 0.012, 1.4, 6.36e-5)
    >>> print(*(f"{each:.4g}" for each in drive.characteristic()))
    0.0006 0.06036 1.996
    """

    resistance: Ohms
    inductance: Henries
    motor_inertia: KilogramSquareMetres
    viscous_friction: NewtonMetreSeconds
    motor_constant: NewtonMetresPerAmpere
    drive_ratio: MetresPerRadian

    def characteristic(self) -> tuple[Array, Array, Array]:
        """D(s) = L J s² + (R J + L fv) s + R fv + K²"""
        return (
            self.inductance * self.motor_inertia,
            self.resistance * self.motor_inertia + self.inductance * self.viscous_friction,
            self.resistance * self.viscous_friction + self.motor_constant * self.motor_constant,
        )

    def speed_over_voltage(self) -> TransferFunction:
        """H1 = rg K / D (Q24)"""
        return TransferFunction((self.drive_ratio * self.motor_constant,), self.characteristic())

    def speed_over_load(self) -> TransferFunction:
        """H2 = −rg (R + L s) / D (Q27)"""
        numerator = (-self.drive_ratio * self.inductance, -self.drive_ratio * self.resistance)
        return TransferFunction(numerator, self.characteristic())


class Loop(NamedTuple):
    """A drive whose voltage is Ki (1 + 1 / (Ti s)) times the error in its speed (Q32).

    >>> loop = Loop(Drive(3.0, 0.03, 0.02, 0.012, 1.4, 6.36e-5), 5000.0, 0.03)
    >>> loop.speed_over_set_speed().static_gain, abs(loop.speed_over_load().static_gain)
    (1.0, 0.0)
    """

    drive: Drive
    controller_gain: VoltSecondsPerMetre
    integral_time: Seconds

    def characteristic(self) -> tuple[Array, Array, Array, Array]:
        """Δ(s) = Ti s D + Ki rg K (Ti s + 1)"""
        second, first, constant = self.drive.characteristic()
        time, gain = self.integral_time, self._forward_gain()
        return time * second, time * first, time * (constant + gain), gain

    def speed_over_set_speed(self) -> TransferFunction:
        """Ki rg K (Ti s + 1) / Δ"""
        gain = self._forward_gain()
        return TransferFunction((gain * self.integral_time, gain), self.characteristic())

    def speed_over_load(self) -> TransferFunction:
        """−rg Ti s (R + L s) / Δ"""
        scaled = (self.integral_time * each for each in self.drive.speed_over_load().numerator)
        return TransferFunction((*scaled, 0.0), self.characteristic())

    def _forward_gain(self) -> Array:
        return self.controller_gain * self.drive.drive_ratio * self.drive.motor_constant


def open_loop_speed(
    load_torque: NewtonMetres,
    voltage: Volts,
    resistance: Ohms,
    inductance: Henries,
    motor_inertia: KilogramSquareMetres,
    viscous_friction: NewtonMetreSeconds,
    motor_constant: NewtonMetresPerAmpere,
    drive_ratio: MetresPerRadian,
) -> MetresPerSecond:
    """The steady lifting speed at a fixed voltage (Q25, Q28).

    V = H1(0) U + H2(0) Cr = rg (K U − R Cr) / (R fv + K²)

    >>> speed = open_loop_speed(12.0, 223.8, 3.0, 0.03, 0.02, 0.012, 1.4, 6.36e-5)
    >>> print(f"{speed * 1e3:.2f} mm/s")
    8.84 mm/s
    """
    drive = Drive(
        resistance, inductance, motor_inertia, viscous_friction, motor_constant, drive_ratio
    )
    unloaded = drive.speed_over_voltage().static_gain * voltage
    return unloaded + drive.speed_over_load().static_gain * load_torque


def voltage_for_speed(
    set_speed: MetresPerSecond,
    load_torque: NewtonMetres,
    resistance: Ohms,
    viscous_friction: NewtonMetreSeconds,
    motor_constant: NewtonMetresPerAmpere,
    drive_ratio: MetresPerRadian,
) -> Volts:
    """The fixed voltage that gives a speed V under one load (Q26, Q30).

    U = (V (R fv + K²) / rg + R Cr) / K

    >>> print(f"{voltage_for_speed(0.01, 0.0, 3.0, 0.012, 1.4, 6.36e-5):.2f} V")
    224.17 V
    """
    speed = set_speed / drive_ratio
    current = (load_torque + viscous_friction * speed) / motor_constant
    return resistance * current + motor_constant * speed


def regulated_speed(
    load_torque: NewtonMetres,
    set_speed: MetresPerSecond,
    controller_gain: VoltSecondsPerMetre,
    integral_time: Seconds,
    resistance: Ohms,
    inductance: Henries,
    motor_inertia: KilogramSquareMetres,
    viscous_friction: NewtonMetreSeconds,
    motor_constant: NewtonMetresPerAmpere,
    drive_ratio: MetresPerRadian,
) -> MetresPerSecond:
    """The steady lifting speed under PI control (Q32).

    It sums the loop's static responses to the set speed and to the load. The column reaches it
    only if the loop is stable, which `stability_ratio` tells.

    >>> regulated_speed(12.0, 0.01, 5000.0, 0.03, 3.0, 0.03, 0.02, 0.012, 1.4, 6.36e-5)
    0.01
    """
    drive = Drive(
        resistance, inductance, motor_inertia, viscous_friction, motor_constant, drive_ratio
    )
    loop = Loop(drive, controller_gain, integral_time)
    unloaded = loop.speed_over_set_speed().static_gain * set_speed
    return unloaded + loop.speed_over_load().static_gain * load_torque


def stability_ratio(
    controller_gain: VoltSecondsPerMetre,
    integral_time: Seconds,
    resistance: Ohms,
    inductance: Henries,
    motor_inertia: KilogramSquareMetres,
    viscous_friction: NewtonMetreSeconds,
    motor_constant: NewtonMetresPerAmpere,
    drive_ratio: MetresPerRadian,
) -> Ratio:
    """Routh's test of the PI loop, which is stable when this is above 1.

    a2 a1 / (a3 a0), for Δ(s) = a3 s³ + a2 s² + a1 s + a0

    >>> print(f"{stability_ratio(5000.0, 0.03, 3.0, 0.03, 0.02, 0.012, 1.4, 6.36e-5):.1f}")
    16.5
    """
    drive = Drive(
        resistance, inductance, motor_inertia, viscous_friction, motor_constant, drive_ratio
    )
    third, second, first, constant = Loop(drive, controller_gain, integral_time).characteristic()
    # A negative gain runs away, and must not pass by turning a1 and a0 negative together.
    return second * np.abs(first) / (third * constant)
