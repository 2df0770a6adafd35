"""The mechanics of a column that lifts a tram: a motor, two gear stages, a screw and a carriage.

The joints are perfect, and only the motor's shaft has inertia. The motor turns in the negative
sense to lift, so a lifting torque is negative. `models.tram` holds the speed control.

====  ===================  ====  ==================================================
rg    drive_ratio          v     set_speed
M4    carriage_mass        ta    ramp_time, to start and again to stop
M5    load_mass            tf    lift_time
J1    shaft_inertia        a     acceleration, upwards
====  ===================  ====  ==================================================

Source: CCP PSI 2011, "Système de maintenance de tramway". Q numbers are those of its worked answer.
"""

from typing import NamedTuple

import numpy as np

from models.quantities import (
    GRAVITY,
    Kilograms,
    KilogramSquareMetres,
    Metres,
    MetresPerRadian,
    MetresPerSecond,
    MetresPerSecondSquared,
    NewtonMetres,
    Newtons,
    Pascals,
    RadiansPerSecond,
    Ratio,
    Seconds,
)


class PhaseTorques(NamedTuple):
    """The motor's torque in each phase of a trapezoidal speed profile."""

    starting: NewtonMetres
    cruising: NewtonMetres
    stopping: NewtonMetres


def mesh_ratio(driving_teeth: Ratio, driven_teeth: Ratio) -> Ratio:
    """The speed of a driven gear over that of its pinion (Q7).

    r = −Zdriving / Zdriven

    >>> mesh_ratio(15, 75)
    -0.2
    """
    return -driving_teeth / driven_teeth


def screw_ratio(pitch: Metres) -> MetresPerRadian:
    """The carriage's speed over the screw's (Q14).

    r34 = −p / 2π

    >>> print(f"{screw_ratio(0.005):.3e} m/rad")
    -7.958e-04 m/rad
    """
    return -pitch / (2 * np.pi)


def overall_ratio(first_mesh: Ratio, second_mesh: Ratio, pitch: Metres) -> MetresPerRadian:
    """The drive ratio: the lift for each radian of the motor (Q14).

    rg = −r12 r23 r34

    >>> print(f"{overall_ratio(-0.2, -0.4, 0.005):.3e} m/rad")
    6.366e-05 m/rad
    """
    return -first_mesh * second_mesh * screw_ratio(pitch)


def motor_speed(set_speed: MetresPerSecond, drive_ratio: MetresPerRadian) -> RadiansPerSecond:
    """How fast the motor turns to lift at a given speed (Q15, Q22).

    |ω| = v / rg

    >>> print(f"{motor_speed(0.01, 6.36e-5):.2f} rad/s")
    157.23 rad/s
    """
    return set_speed / drive_ratio


def screw_thrust(
    acceleration: MetresPerSecondSquared, load_mass: Kilograms, carriage_mass: Kilograms
) -> Newtons:
    """The force of the screw on the carriage (Q18).

    Z34 = (M4 + M5)(g + a)

    >>> print(f"{screw_thrust(0.0, 6000.0, 67.0):.0f} N")
    59517 N
    """
    return (carriage_mass + load_mass) * (GRAVITY + acceleration)


def screw_torque(thrust: Newtons, pitch: Metres) -> NewtonMetres:
    """The torque that the gears put on the screw to make a thrust (Q17, Q20).

    C23 = −Z34 p / 2π

    >>> print(f"{screw_torque(59517.0, 0.005):.2f} N·m")
    -47.36 N·m
    """
    return screw_ratio(pitch) * thrust


def motor_torque(
    acceleration: MetresPerSecondSquared,
    load_mass: Kilograms,
    carriage_mass: Kilograms,
    shaft_inertia: KilogramSquareMetres,
    drive_ratio: MetresPerRadian,
) -> NewtonMetres:
    """The torque that holds the load and accelerates it (Q21).

    Cm = −rg (M4 + M5)(g + a) − J1 a / rg

    >>> print(f"{motor_torque(0.0, 6000.0, 67.0, 0.0105, 6.36e-5):.3f} N·m")
    -3.785 N·m
    """
    thrust = screw_thrust(acceleration, load_mass, carriage_mass)
    return -drive_ratio * thrust - shaft_inertia * acceleration / drive_ratio


def phase_torques(
    set_speed: MetresPerSecond,
    ramp_time: Seconds,
    load_mass: Kilograms,
    carriage_mass: Kilograms,
    shaft_inertia: KilogramSquareMetres,
    drive_ratio: MetresPerRadian,
) -> PhaseTorques:
    """`motor_torque` at a = v / ta, 0 and −v / ta (Q23).

    >>> print(*(f"{torque:.3f}" for torque in phase_torques(0.01, 0.5, 6000, 67, 0.0105, 6.36e-5)))
    -7.095 -3.785 -0.476
    """
    ramp = set_speed / ramp_time
    column = (load_mass, carriage_mass, shaft_inertia, drive_ratio)
    return PhaseTorques(*(motor_torque(each, *column) for each in (ramp, 0.0, -ramp)))


def time_to_lift(height: Metres, set_speed: MetresPerSecond, ramp_time: Seconds) -> Seconds:
    """The length of the trapezoid that covers a height Δz (Q22).

    tf = ta + Δz / v

    >>> time_to_lift(1.7, 0.01, 0.5)
    170.5
    """
    return ramp_time + height / set_speed


def lift_height(lift_time: Seconds, set_speed: MetresPerSecond, ramp_time: Seconds) -> Metres:
    """The height that a trapezoid covers (Q22).

    Δz = (tf − ta) v

    >>> print(f"{lift_height(170.5, 0.01, 0.5):.3f} m")
    1.700 m
    """
    return (lift_time - ramp_time) * set_speed


def ground_pressure(
    foot_load: Newtons,
    foot_length: Metres,
    foot_width: Metres,
    load_position: Metres,
    foot_position: Metres,
) -> Pascals:
    """The pressure under the front of the column's feet.

    q = F / (l b) · (3 (d − e) / l − 1)

    Two feet, each l by b, share a load F that bears d − e ahead of their rear ends, and the
    pressure varies linearly along them. It is highest at the front while l/2 ≤ d − e ≤ 2l/3.

    >>> print(f"{ground_pressure(60e3, 0.6, 0.2, 0.48, 0.11) / 1e6:.3f} MPa")
    0.425 MPa
    """
    lever = load_position - foot_position
    return foot_load / (foot_length * foot_width) * (3 * lever / foot_length - 1)
