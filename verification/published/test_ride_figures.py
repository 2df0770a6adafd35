"""The figures of the exercise "La chenille", and its two errors."""

import numpy as np
import pytest

from models import ride

SPEED = 14 * np.pi / 30
HUMP = np.radians(10)
CAR = {"arm_length": 2.0, "wheel_radius": 0.2}


def slip(climb_rate):
    wheel_speed = ride.rolling_wheel_speed(HUMP, SPEED, **CAR)
    return ride.slip_velocity(HUMP, SPEED, wheel_speed, climb_rate, **CAR)


def test_roll_over_spin_is_10_on_flat_ground_and_10_31_on_a_hump():
    assert ride.roll_over_spin(0.0, SPEED, **CAR) == pytest.approx(10)
    assert ride.roll_over_spin(HUMP, SPEED, **CAR) == pytest.approx(10.31, abs=0.005)


def test_printed_sign_of_the_climb_drives_the_wheel_into_the_track():
    printed = -2.0 * SPEED * np.tan(HUMP)
    assert slip(printed).normal == pytest.approx(-2 * 2.0 * SPEED * np.sin(HUMP))
    assert ride.contact_climb_rate(HUMP, SPEED, 2.0) == pytest.approx(-printed)


def test_rolling_wheel_still_slips_sideways_on_a_hump():
    climb = ride.contact_climb_rate(HUMP, SPEED, 2.0)
    assert slip(climb).sideways == pytest.approx(-0.051, abs=5e-4)
