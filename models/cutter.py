"""A fabric cutting head: a slider-crank drives the blade, and two masses balance it.

The blade slides along z. The crank turns at a steady speed, and the rod's mass is neglected.

====  ===================  ====  ==================================================
θ     crank_angle          M5    blade_mass
ω     speed                M3    crank_mass
L3    crank_radius         a3    crank_offset, from its axis to its centre of mass
L4    rod_length           m     balance_mass, of each of the two
k     L3 / L4              r     balance_radius
====  ===================  ====  ==================================================

Source: CCP MP 2018, "Découpe de tissus". Q numbers are those of its worked answer, which
simplifies the kinematics (see `models.cutter_simplified`). Here they are exact.
"""

import numpy as np

from models.quantities import (
    Kilograms,
    Metres,
    MetresPerSecond,
    MetresPerSecondSquared,
    Newtons,
    Radians,
    RadiansPerSecond,
    Ratio,
)


def cutting_force_deviation(
    cutting_force_min: Newtons, cutting_force_mean: Newtons, cutting_force_max: Newtons
) -> Ratio:
    """The farthest that the cutting force strays from its mean, as a share of the mean (Q1).

    max(Fmax − Fmean, Fmean − Fmin) / Fmean

    >>> print(f"{cutting_force_deviation(140.0, 150.0, 162.5):.1%}")
    8.3%
    """
    above = cutting_force_max - cutting_force_mean
    below = cutting_force_mean - cutting_force_min
    return np.maximum(above, below) / cutting_force_mean


def rod_angle(crank_angle: Radians, crank_radius: Metres, rod_length: Metres) -> Radians:
    """The angle θ54 between the rod and the blade (Q3).

    sin θ54 = k sin θ

    >>> print(f"{np.degrees(rod_angle(np.pi / 2, 0.0125, 0.08)):.2f}°")
    8.99°
    """
    return np.arcsin(crank_radius / rod_length * np.sin(crank_angle))


def blade_position(crank_angle: Radians, crank_radius: Metres, rod_length: Metres) -> Metres:
    """The distance λ from the crank's axis to the blade's pin (Q3).

    λ = L3 cos θ + L4 √(1 − k² sin² θ)

    >>> print(f"{blade_position(0.0, 0.0125, 0.08):.4f} m")
    0.0925 m
    """
    rod_cosine = _rod_cosine(crank_angle, crank_radius / rod_length)
    return crank_radius * np.cos(crank_angle) + rod_length * rod_cosine


def stroke(crank_radius: Metres) -> Metres:
    """The blade's travel from one dead centre to the other (Q4).

    Δz = 2 L3

    >>> print(f"{stroke(0.0125):.3f} m")
    0.025 m
    """
    return 2 * crank_radius


def blade_velocity(
    crank_angle: Radians, speed: RadiansPerSecond, crank_radius: Metres, rod_length: Metres
) -> MetresPerSecond:
    """The rate of change of `blade_position`.

    dλ/dt = −ω L3 sin θ (1 + k cos θ / √(1 − k² sin² θ))

    >>> print(f"{blade_velocity(np.pi / 2, 100 * np.pi, 0.0125, 0.08):.3f} m/s")
    -3.927 m/s
    """
    ratio = crank_radius / rod_length
    obliquity = ratio * np.cos(crank_angle) / _rod_cosine(crank_angle, ratio)
    return -speed * crank_radius * np.sin(crank_angle) * (1 + obliquity)


def blade_acceleration(
    crank_angle: Radians, speed: RadiansPerSecond, crank_radius: Metres, rod_length: Metres
) -> MetresPerSecondSquared:
    """The rate of change of `blade_velocity`.

    d²λ/dt² = −ω² L3 (cos θ + k (cos 2θ + k² sin⁴ θ) / (1 − k² sin² θ)^(3/2))

    >>> print(f"{blade_acceleration(0.0, 100 * np.pi, 0.0125, 0.08):.0f} m/s²")
    -1426 m/s²
    """
    ratio = crank_radius / rod_length
    harmonics = np.cos(2 * crank_angle) + ratio**2 * np.sin(crank_angle) ** 4
    obliquity = ratio * harmonics / _rod_cosine(crank_angle, ratio) ** 3
    shape: Ratio = np.cos(crank_angle) + obliquity
    return -(speed**2) * crank_radius * shape


def rotating_force_z(
    crank_angle: Radians,
    speed: RadiansPerSecond,
    crank_mass: Kilograms,
    crank_offset: Metres,
    balance_mass: Kilograms,
    balance_radius: Metres,
    balance_direction: Ratio,
    balance_phase: Radians,
) -> Newtons:
    """The dynamic resultant along z of all that turns: the crank and the two masses (Q16, Q22).

    −M3 a3 ω² cos θ − m r ω² (cos θg + cos θd)

    >>> force = rotating_force_z(0.0, 100 * np.pi, 0.35, 0.0005, 0.089, 0.008, -1, 0.0)
    >>> print(f"{force:.1f} N")
    123.3 N
    """
    left, right = _balance_angles(crank_angle, balance_direction, balance_phase)
    crank = crank_mass * crank_offset * np.cos(crank_angle)
    pair: Ratio = np.cos(left) + np.cos(right)
    return -(speed**2) * (crank + balance_mass * balance_radius * pair)


def shaking_force_z(
    crank_angle: Radians,
    speed: RadiansPerSecond,
    crank_radius: Metres,
    rod_length: Metres,
    blade_mass: Kilograms,
    crank_mass: Kilograms,
    crank_offset: Metres,
    balance_mass: Kilograms,
    balance_radius: Metres,
    balance_direction: Ratio,
    balance_phase: Radians,
) -> Newtons:
    """The head's dynamic resultant along the blade (Q16, Q22).

    Fz = M5 d²λ/dt² − M3 a3 ω² cos θ − m r ω² (cos θg + cos θd)

    >>> head = (100 * np.pi, 0.0125, 0.08, 0.1, 0.35, 0.0005)
    >>> print(f"{shaking_force_z(0.0, *head, 0.0, 0.008, -1, 0.0):.2f} N with no masses")
    -159.92 N with no masses
    """
    blade = blade_mass * blade_acceleration(crank_angle, speed, crank_radius, rod_length)
    return blade + rotating_force_z(
        crank_angle,
        speed,
        crank_mass,
        crank_offset,
        balance_mass,
        balance_radius,
        balance_direction,
        balance_phase,
    )


def shaking_force_x(
    crank_angle: Radians,
    speed: RadiansPerSecond,
    crank_mass: Kilograms,
    crank_offset: Metres,
    balance_mass: Kilograms,
    balance_radius: Metres,
    balance_direction: Ratio,
    balance_phase: Radians,
) -> Newtons:
    """The head's dynamic resultant across the blade (Q17, Q22).

    Fx = −M3 a3 ω² sin θ − m r ω² (sin θg + sin θd)

    >>> force = shaking_force_x(-np.pi / 2, 100 * np.pi, 0.35, 0.0005, 0.089, 0.008, -1, 0.0)
    >>> print(f"{force:.2f} N")
    17.27 N
    """
    left, right = _balance_angles(crank_angle, balance_direction, balance_phase)
    crank = crank_mass * crank_offset * np.sin(crank_angle)
    pair: Ratio = np.sin(left) + np.sin(right)
    return -(speed**2) * (crank + balance_mass * balance_radius * pair)


def _rod_cosine(crank_angle: Radians, ratio: Ratio) -> Ratio:
    """cos θ54 = √(1 − k² sin² θ)"""
    return np.sqrt(1 - (ratio * np.sin(crank_angle)) ** 2)


def _balance_angles(
    crank_angle: Radians, direction: Ratio, phase: Radians
) -> tuple[Radians, Radians]:
    """θg = θ + π, facing the crank pin, and θd = direction · θg + phase."""
    left = crank_angle + np.pi
    return left, direction * left + phase
