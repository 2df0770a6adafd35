"""An oscillating sander: an eccentric on the motor's shaft rocks the arm that carries the pad.

The shaft turns about x, and the arm swings about z. Between them, a block slides along the
eccentric pin and along the arm's own pin.

====  ===================  ====  ==================================================
α     shaft_angle          e     eccentricity
ω     speed, dα/dt         L     arm_length
β     the pad's angle      a     pivot_setback, along x
λ, μ  the block's slides   h     arm_height, along z
====  ===================  ====  ==================================================

Source: the exercise "Ponceuse à vibrations rotatives", which names no exam and gives no figures.
Q numbers are those of its worked answer.
"""

import numpy as np

from models.quantities import Metres, Radians, RadiansPerSecond, Ratio


def pad_angle(shaft_angle: Radians, eccentricity: Metres, arm_length: Metres) -> Radians:
    """The position law, from the geometric closure (Q5).

    β = arcsin(e cos α / L)

    >>> print(f"{np.degrees(pad_angle(0.0, 0.0007, 0.025)):.3f}°")
    1.604°
    """
    return np.arcsin(eccentricity * np.cos(shaft_angle) / arm_length)


def axial_slide(
    shaft_angle: Radians, eccentricity: Metres, arm_length: Metres, pivot_setback: Metres
) -> Metres:
    """Where the block stands along the eccentric pin (Q5).

    λ = L cos β − a

    >>> print(f"{axial_slide(np.pi / 2, 0.0007, 0.025, 0.01):.3f} m")
    0.015 m
    """
    return arm_length * np.cos(pad_angle(shaft_angle, eccentricity, arm_length)) - pivot_setback


def vertical_slide(shaft_angle: Radians, eccentricity: Metres, arm_height: Metres) -> Metres:
    """Where the block stands along the arm's pin (Q5).

    μ = −h − e sin α

    >>> print(f"{vertical_slide(np.pi / 2, 0.0007, 0.005):.4f} m")
    -0.0057 m
    """
    return -arm_height - eccentricity * np.sin(shaft_angle)


def pad_speed(
    shaft_angle: Radians, speed: RadiansPerSecond, eccentricity: Metres, arm_length: Metres
) -> RadiansPerSecond:
    """The speed law, as the derivative of the position law (Q6).

    dβ/dt = −e ω sin α / (L √(1 − (e cos α / L)²))

    >>> print(f"{pad_speed(-np.pi / 2, 20_000 * np.pi / 30, 0.0007, 0.025):.2f} rad/s")
    58.64 rad/s
    """
    ratio = eccentricity / arm_length
    pad_cosine: Ratio = np.sqrt(1 - np.square(ratio * np.cos(shaft_angle)))
    return -ratio * speed * np.sin(shaft_angle) / pad_cosine


def pad_speed_from_velocities(
    shaft_angle: Radians,
    arm_angle: Radians,
    speed: RadiansPerSecond,
    eccentricity: Metres,
    arm_length: Metres,
) -> RadiansPerSecond:
    """The speed law, from the kinematic closure: pin and arm move alike along y (Q7).

    L cos β dβ/dt = −e ω sin α

    >>> speed = pad_speed_from_velocities(-np.pi / 2, 0.0, 20_000 * np.pi / 30, 0.0007, 0.025)
    >>> print(f"{speed:.2f} rad/s")
    58.64 rad/s
    """
    return -eccentricity * speed * np.sin(shaft_angle) / (arm_length * np.cos(arm_angle))
