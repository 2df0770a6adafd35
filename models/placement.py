"""One axis of a component placer: a motor turns a ball screw, whose nut drives a carriage.

Speeds and torques count as positive in the sense of the motion. The worked answers count them
about the screw's axis, and so print the torque of a right-hand screw with a minus sign.

====  ===================  ====  ==================================================
p     pitch                Im    motor_inertia
k     p / 2π               Iv    screw_inertia
M3    moving_mass          Cr    bearing_torque, which resists the screw
μ     guide_friction       Cmax  motor_peak_torque
a     acceleration         η     efficiency, of the screw and nut
d2    root_diameter        l     free_length, between the screw's bearings
====  ===================  ====  ==================================================

Source: E3A PSI 2011, "Système de dépose de composants électroniques", which is worked twice: by
Newton's laws and by the kinetic energy theorem.
"""

import numpy as np

from models.quantities import (
    GRAVITY,
    Joules,
    Kilograms,
    KilogramSquareMetres,
    Metres,
    MetresPerRadian,
    MetresPerSecond,
    MetresPerSecondSquared,
    NewtonMetres,
    Newtons,
    RadiansPerSecond,
    Ratio,
    Watts,
)

WHIRL_FACTOR = 22e7 * 1e-3 * np.pi / 30
"""For a screw fixed at both ends: the catalogues' 22·10⁷ rpm·mm, in m·rad/s."""


def lead(pitch: Metres) -> MetresPerRadian:
    """The nut's travel for each radian of the screw.

    k = p / 2π

    >>> print(f"{lead(0.02):.6f} m/rad")
    0.003183 m/rad
    """
    return pitch / (2 * np.pi)


def screw_speed(carriage_speed: MetresPerSecond, pitch: Metres) -> RadiansPerSecond:
    """The speed of the screw, and of the motor, for a carriage speed v.

    ω = v / k

    >>> print(f"{screw_speed(0.8, 0.02) * 30 / np.pi:.0f} rpm")
    2400 rpm
    """
    return carriage_speed / lead(pitch)


def guide_drag(moving_mass: Kilograms, guide_friction: Ratio) -> Newtons:
    """The guide's Coulomb friction under the carriage's weight.

    T = μ M3 g

    >>> print(f"{guide_drag(20.0, 0.1):.2f} N")
    19.62 N
    """
    return guide_friction * moving_mass * GRAVITY


def nut_thrust(
    acceleration: MetresPerSecondSquared, moving_mass: Kilograms, guide_friction: Ratio
) -> Newtons:
    """The force of the nut on the carriage.

    Y = M3 (μ g + a)

    >>> print(f"{nut_thrust(4.0, 20.0, 0.1):.2f} N")
    99.62 N
    """
    return moving_mass * acceleration + guide_drag(moving_mass, guide_friction)


def motor_torque(
    acceleration: MetresPerSecondSquared,
    moving_mass: Kilograms,
    pitch: Metres,
    guide_friction: Ratio,
    motor_inertia: KilogramSquareMetres,
    screw_inertia: KilogramSquareMetres,
    bearing_torque: NewtonMetres,
) -> NewtonMetres:
    """The torque that accelerates the carriage, by Newton's laws on each part.

    Cm = k M3 (μ g + a) + (Im + Iv) a / k + Cr

    >>> print(f"{motor_torque(4.0, 20.0, 0.02, 0.1, 1.6e-4, 2.15e-4, 3.0):.3f} N·m")
    3.788 N·m
    """
    load = lead(pitch) * nut_thrust(acceleration, moving_mass, guide_friction)
    spin_up = (motor_inertia + screw_inertia) * acceleration / lead(pitch)
    return load + spin_up + bearing_torque


def equivalent_inertia(
    moving_mass: Kilograms,
    pitch: Metres,
    motor_inertia: KilogramSquareMetres,
    screw_inertia: KilogramSquareMetres,
) -> KilogramSquareMetres:
    """The whole axis as one inertia on the motor's shaft.

    Jeq = Im + Iv + M3 k²

    >>> print(f"{equivalent_inertia(20.0, 0.02, 1.6e-4, 2.15e-4):.3e} kg·m²")
    5.776e-04 kg·m²
    """
    return motor_inertia + screw_inertia + moving_mass * np.square(lead(pitch))


def equivalent_mass(
    moving_mass: Kilograms,
    pitch: Metres,
    motor_inertia: KilogramSquareMetres,
    screw_inertia: KilogramSquareMetres,
) -> Kilograms:
    """The whole axis as one mass on the guide.

    Meq = M3 + (Im + Iv) / k²

    >>> print(f"{equivalent_mass(20.0, 0.02, 1.6e-4, 2.15e-4):.2f} kg")
    57.01 kg
    """
    return moving_mass + (motor_inertia + screw_inertia) / np.square(lead(pitch))


def kinetic_energy(
    carriage_speed: MetresPerSecond,
    moving_mass: Kilograms,
    pitch: Metres,
    motor_inertia: KilogramSquareMetres,
    screw_inertia: KilogramSquareMetres,
) -> Joules:
    """The kinetic energy of the rotor, the screw and the carriage.

    Ec = ½ (Im + Iv) ω² + ½ M3 v²

    >>> print(f"{kinetic_energy(0.8, 20.0, 0.02, 1.6e-4, 2.15e-4):.2f} J")
    18.24 J
    """
    turning = (motor_inertia + screw_inertia) * np.square(screw_speed(carriage_speed, pitch))
    return (turning + moving_mass * np.square(carriage_speed)) / 2


def peak_acceleration(
    motor_peak_torque: NewtonMetres,
    moving_mass: Kilograms,
    pitch: Metres,
    guide_friction: Ratio,
    motor_inertia: KilogramSquareMetres,
    screw_inertia: KilogramSquareMetres,
    bearing_torque: NewtonMetres,
) -> MetresPerSecondSquared:
    """The acceleration that a torque gives, by the kinetic energy theorem on the whole axis.

    Meq a = (Cmax − Cr) / k − μ M3 g

    >>> print(f"{peak_acceleration(3.7883, 20.0, 0.02, 0.1, 1.6e-4, 2.15e-4, 3.0):.2f} m/s²")
    4.00 m/s²
    """
    drive = (motor_peak_torque - bearing_torque) / lead(pitch)
    mass = equivalent_mass(moving_mass, pitch, motor_inertia, screw_inertia)
    return (drive - guide_drag(moving_mass, guide_friction)) / mass


def mass_capacity(
    motor_peak_torque: NewtonMetres,
    acceleration: MetresPerSecondSquared,
    pitch: Metres,
    guide_friction: Ratio,
    motor_inertia: KilogramSquareMetres,
    screw_inertia: KilogramSquareMetres,
    bearing_torque: NewtonMetres,
) -> Kilograms:
    """The largest mass that a torque can accelerate: `motor_torque` solved for M3.

    M3 = (Cmax − Cr − (Im + Iv) a / k) / (k (μ g + a))

    >>> print(f"{mass_capacity(3.7883, 4.0, 0.02, 0.1, 1.6e-4, 2.15e-4, 3.0):.1f} kg")
    20.0 kg
    """
    spin_up = (motor_inertia + screw_inertia) * acceleration / lead(pitch)
    spare = motor_peak_torque - bearing_torque - spin_up
    return spare / (lead(pitch) * (guide_friction * GRAVITY + acceleration))


def critical_speed(root_diameter: Metres, free_length: Metres) -> RadiansPerSecond:
    """The speed at which the screw whirls. The formula is inferred from the published answer.

    Ncr = 22·10⁷ d2 / l², in rpm and mm

    >>> print(f"{critical_speed(0.0217, 1.0) * 30 / np.pi:.0f} rpm")
    4774 rpm
    """
    return WHIRL_FACTOR * root_diameter / np.square(free_length)


def critical_carriage_speed(
    pitch: Metres, root_diameter: Metres, free_length: Metres
) -> MetresPerSecond:
    """The speed of the carriage when the screw reaches its critical speed.

    Vcr = p Ncr

    >>> print(f"{critical_carriage_speed(0.02, 0.0217, 1.0):.2f} m/s")
    1.59 m/s
    """
    return lead(pitch) * critical_speed(root_diameter, free_length)


def dissipation(torque: NewtonMetres, speed: RadiansPerSecond, efficiency: Ratio) -> Watts:
    """The power lost between the screw and the nut, at a steady speed.

    P = (1 − η) Cm ω

    >>> print(f"{dissipation(21.2, 200 * np.pi, 0.8):.0f} W")
    2664 W
    """
    return (1 - efficiency) * torque * speed
