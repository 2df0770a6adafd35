"""The "caterpillar" fairground ride: each car's wheel, on a turning arm, runs over a humped track.

The arm turns about the vertical and slides up and down it. At the contact, t runs along the
track, n is normal to it, and x points out along the arm.

=====  ===================  =====  =================================================
L      arm_length           dα/dt  speed, of the arm
R      wheel_radius         dθ/dt  wheel_speed, about its axle
γ      slope, of the track  dλ/dt  climb_rate, of the axle
=====  ===================  =====  =================================================

Source: the exercise "Manège de fête foraine : La chenille", which names no exam. Q numbers are
those of its worked answer.
"""

from typing import NamedTuple

import numpy as np

from models.quantities import Metres, MetresPerSecond, Radians, RadiansPerSecond, Ratio


class Slip(NamedTuple):
    """The velocity of the wheel's point of contact over the track."""

    along: MetresPerSecond  # t
    normal: MetresPerSecond  # n
    sideways: MetresPerSecond  # x


def slip_velocity(
    slope: Radians,
    speed: RadiansPerSecond,
    wheel_speed: RadiansPerSecond,
    climb_rate: MetresPerSecond,
    arm_length: Metres,
    wheel_radius: Metres,
) -> Slip:
    """The slip for any motion of the three joints (Q4, Q5).

    t:  R dθ/dt + dλ/dt sin γ + L dα/dt cos γ
    n:  dλ/dt cos γ − L dα/dt sin γ
    x:  −R dα/dt sin γ

    >>> print(f"{slip_velocity(0.0, 1.0, 0.0, 0.0, 2.0, 0.2).along:.1f} m/s with a locked wheel")
    2.0 m/s with a locked wheel
    """
    sine, cosine = np.sin(slope), np.cos(slope)
    return Slip(
        along=wheel_radius * wheel_speed + climb_rate * sine + arm_length * speed * cosine,
        normal=climb_rate * cosine - arm_length * speed * sine,
        sideways=-wheel_radius * speed * sine,
    )


def contact_climb_rate(
    slope: Radians, speed: RadiansPerSecond, arm_length: Metres
) -> MetresPerSecond:
    """The climb that keeps the wheel on the track. The worked answer has the sign wrong (Q5).

    dλ/dt = L dα/dt tan γ

    >>> print(f"{contact_climb_rate(np.radians(10), 14 * np.pi / 30, 2.0):.3f} m/s")
    0.517 m/s
    """
    return arm_length * speed * np.tan(slope)


def rolling_wheel_speed(
    slope: Radians, speed: RadiansPerSecond, arm_length: Metres, wheel_radius: Metres
) -> RadiansPerSecond:
    """The wheel's speed when it does not slip along the track (Q6, extended to a slope).

    dθ/dt = −L dα/dt / (R cos γ)

    >>> print(f"{rolling_wheel_speed(0.0, 1.0, 2.0, 0.2):.0f} rad/s")
    -10 rad/s
    """
    return -arm_length * speed / (wheel_radius * np.cos(slope))


def roll_rate(
    slope: Radians, speed: RadiansPerSecond, wheel_speed: RadiansPerSecond
) -> RadiansPerSecond:
    """The size of the wheel's rotation in the plane of contact (Q7).

    |dθ/dt x + dα/dt sin γ t|

    >>> print(f"{roll_rate(0.0, 1.0, -10.0):.0f} rad/s")
    10 rad/s
    """
    return np.hypot(wheel_speed, speed * np.sin(slope))


def spin_rate(slope: Radians, speed: RadiansPerSecond) -> RadiansPerSecond:
    """The size of the wheel's rotation about the normal, which scrubs the tyre (Q7).

    |dα/dt cos γ|

    >>> print(f"{spin_rate(np.radians(10), 1.0):.3f} rad/s")
    0.985 rad/s
    """
    return np.abs(speed * np.cos(slope))


def roll_over_spin(
    slope: Radians, speed: RadiansPerSecond, arm_length: Metres, wheel_radius: Metres
) -> Ratio:
    """Roll over spin for a rolling wheel: L / R on flat ground, at any speed (Q8).

    >>> print(f"{roll_over_spin(np.radians(10), 1.0, 2.0, 0.2):.2f}")
    10.31
    """
    wheel_speed = rolling_wheel_speed(slope, speed, arm_length, wheel_radius)
    return roll_rate(slope, speed, wheel_speed) / spin_rate(slope, speed)
