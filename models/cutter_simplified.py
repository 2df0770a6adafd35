"""The cutting head as the worked answer treats it: with a rod so long that it never leans.

This is good to 4 % of the stroke on position, but it drops the second harmonic of the
acceleration, so no requirement is verified with it. It reproduces the published figures.

The symbols are those of `models.cutter`, with J3 for `crank_inertia` and Fc for `cutting_force`.

Source: CCP MP 2018, "Découpe de tissus". Q numbers are those of its worked answer.
"""

import numpy as np

from models.quantities import (
    Joules,
    Kilograms,
    KilogramSquareMetres,
    Metres,
    MetresPerSecond,
    MetresPerSecondSquared,
    NewtonMetres,
    Newtons,
    Radians,
    RadiansPerSecond,
    RadiansPerSecondSquared,
    Ratio,
)


def cutting_force_spread(
    cutting_force_min: Newtons, cutting_force_mean: Newtons, cutting_force_max: Newtons
) -> Ratio:
    """Half the cutting force's range, as if its mean lay in the middle (Q1).

    (Fmax − Fmin) / (2 Fmean)

    >>> print(f"±{cutting_force_spread(140.0, 150.0, 162.5):.1%}")
    ±7.5%
    """
    return (cutting_force_max - cutting_force_min) / (2 * cutting_force_mean)


def blade_position(crank_angle: Radians, crank_radius: Metres, rod_length: Metres) -> Metres:
    """The distance from the crank's axis to the blade's pin (Q5).

    λ = L3 cos θ + L4

    >>> print(f"{blade_position(np.pi / 2, 0.0125, 0.08):.3f} m")
    0.080 m
    """
    return crank_radius * np.cos(crank_angle) + rod_length


def blade_velocity(
    crank_angle: Radians, speed: RadiansPerSecond, crank_radius: Metres
) -> MetresPerSecond:
    """The rate of change of `blade_position` (Q7).

    dλ/dt = −ω L3 sin θ

    >>> print(f"{blade_velocity(-np.pi / 2, 100 * np.pi, 0.0125):.1f} m/s")
    3.9 m/s
    """
    return -speed * crank_radius * np.sin(crank_angle)


def blade_acceleration(
    crank_angle: Radians,
    speed: RadiansPerSecond,
    crank_acceleration: RadiansPerSecondSquared,
    crank_radius: Metres,
) -> MetresPerSecondSquared:
    """The rate of change of `blade_velocity` (Q12).

    d²λ/dt² = −L3 (dω/dt sin θ + ω² cos θ)

    >>> print(f"{blade_acceleration(0.0, 100 * np.pi, 0.0, 0.0125):.0f} m/s²")
    -1234 m/s²
    """
    tangential = crank_radius * crank_acceleration
    centripetal = crank_radius * speed**2
    return -tangential * np.sin(crank_angle) - centripetal * np.cos(crank_angle)


def equivalent_inertia(
    crank_angle: Radians,
    crank_radius: Metres,
    crank_inertia: KilogramSquareMetres,
    blade_mass: Kilograms,
) -> KilogramSquareMetres:
    """The inertia that the blade's motor feels, which varies over a turn (Q12).

    Jeq = J3 + M5 (L3 sin θ)²

    >>> print(f"{equivalent_inertia(np.pi / 2, 0.0125, 0.0, 0.1):.4e} kg·m² from the blade")
    1.5625e-05 kg·m² from the blade
    """
    return crank_inertia + blade_mass * np.square(crank_radius * np.sin(crank_angle))


def equivalent_mass(crank_mass: Kilograms, blade_mass: Kilograms, arm_mass: Kilograms) -> Kilograms:
    """The mass that the feed motor moves, with M12 for the arm and the head's housing (Q12).

    Meq = M3 + M5 + M12

    >>> print(f"{equivalent_mass(0.35, 0.1, 0.0):.2f} kg besides the arm")
    0.45 kg besides the arm
    """
    return crank_mass + blade_mass + arm_mass


def kinetic_energy(
    speed: RadiansPerSecond,
    feed_speed: MetresPerSecond,
    inertia: KilogramSquareMetres,
    mass: Kilograms,
) -> Joules:
    """The head's kinetic energy, from its equivalent inertia and mass, at the feed speed Va (Q12).

    T = ½ Meq Va² + ½ Jeq ω²

    >>> print(f"{kinetic_energy(100 * np.pi, 0.0, 1.5625e-5, 0.45):.3f} J")
    0.771 J
    """
    return (mass * np.square(feed_speed) + inertia * np.square(speed)) / 2


def motor_torque(
    crank_angle: Radians,
    speed: RadiansPerSecond,
    crank_acceleration: RadiansPerSecondSquared,
    crank_radius: Metres,
    crank_inertia: KilogramSquareMetres,
    blade_mass: Kilograms,
    cutting_force: Newtons,
) -> NewtonMetres:
    """The torque on the crank (Q12).

    Cm = J3 dω/dt + (Fc − M5 d²λ/dt²) L3 sin θ,
    which at a steady speed is (M5 ω² L3 cos θ + Fc) L3 sin θ.

    >>> print(f"{motor_torque(np.pi / 2, 100 * np.pi, 0.0, 0.0125, 0.0, 0.1, 150.0):.3f} N·m")
    1.875 N·m
    """
    acceleration = blade_acceleration(crank_angle, speed, crank_acceleration, crank_radius)
    rod_force = cutting_force - blade_mass * acceleration
    return crank_inertia * crank_acceleration + rod_force * crank_radius * np.sin(crank_angle)


def peak_shaking_force_x(
    speed: RadiansPerSecond, crank_mass: Kilograms, crank_offset: Metres
) -> Newtons:
    """The largest dynamic resultant across the blade, with no balance masses (Q17).

    M3 a3 ω²

    >>> print(f"{peak_shaking_force_x(100 * np.pi, 0.35, 0.0005):.0f} N")
    17 N
    """
    return crank_mass * crank_offset * np.square(speed)


def peak_shaking_force_z(
    speed: RadiansPerSecond,
    crank_radius: Metres,
    blade_mass: Kilograms,
    crank_mass: Kilograms,
    crank_offset: Metres,
    balance_mass: Kilograms,
    balance_radius: Metres,
) -> Newtons:
    """The largest dynamic resultant along the blade, the masses facing the crank pin (Q17, Q24).

    |M5 L3 + M3 a3 − 2 m r| ω²

    >>> print(f"{peak_shaking_force_z(100 * np.pi, 0.0125, 0.1, 0.35, 0.0005, 0.0, 0.008):.1f} N")
    140.6 N
    """
    unbalance = blade_mass * crank_radius + crank_mass * crank_offset
    return np.abs(unbalance - 2 * balance_mass * balance_radius) * np.square(speed)


def cancelling_mass(force: Newtons, speed: RadiansPerSecond, balance_radius: Metres) -> Kilograms:
    """Each of the two masses that cancel a first harmonic of amplitude F (Q24).

    m = F / (2 r ω²)

    >>> print(f"{cancelling_mass(140.0, 100 * np.pi, 0.008):.3f} kg")
    0.089 kg
    """
    return force / (2 * balance_radius * np.square(speed))


def power_saving(speed_ratio: Ratio, force_ratio: Ratio) -> Ratio:
    """The share of power that a new head saves against the old one run as fast (Q25 to Q27).

    The motor's voltage goes with speed and its current with force. At n times the speed, the old
    head is taken to need n² times the force; the new one needs f times. The saving is 1 − f / n².

    >>> print(f"{power_saving(2.0, 0.5):.1%}")
    87.5%
    """
    return 1 - force_ratio / np.square(speed_ratio)
