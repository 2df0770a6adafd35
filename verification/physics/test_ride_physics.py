"""What holds for any wheel on a turning arm, whatever its dimensions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import ride

OUTWARD, FORWARD, UP = np.eye(3)

slopes = st.floats(-0.7, 0.7)
speeds = st.floats(0.1, 3)
rates = st.floats(-30, 30)
cars = st.fixed_dictionaries({"arm_length": st.floats(1, 5), "wheel_radius": st.floats(0.05, 0.5)})


def tangent_and_normal(slope):
    return (
        np.cos(slope) * FORWARD + np.sin(slope) * UP,
        np.cos(slope) * UP - np.sin(slope) * FORWARD,
    )


@given(slopes, speeds, rates, rates, cars)
def test_slip_is_the_rigid_wheels_velocity_at_the_contact(slope, speed, wheel_speed, climb, car):
    tangent, normal = tangent_and_normal(slope)
    axle = np.cross(speed * UP, car["arm_length"] * OUTWARD) + climb * UP
    contact = axle + np.cross(speed * UP + wheel_speed * OUTWARD, -car["wheel_radius"] * normal)
    expected = [contact @ tangent, contact @ normal, contact @ OUTWARD]
    slip = ride.slip_velocity(slope, speed, wheel_speed, climb, **car)
    assert list(slip) == pytest.approx(expected, abs=1e-9)


@given(slopes, speeds, cars)
def test_wheel_that_touches_and_rolls_slips_only_sideways(slope, speed, car):
    climb = ride.contact_climb_rate(slope, speed, car["arm_length"])
    wheel_speed = ride.rolling_wheel_speed(slope, speed, **car)
    slip = ride.slip_velocity(slope, speed, wheel_speed, climb, **car)
    assert (slip.along, slip.normal) == pytest.approx((0, 0), abs=1e-9)


@given(slopes, speeds, rates)
def test_roll_and_spin_are_the_rotation_in_and_out_of_the_plane(slope, speed, wheel_speed):
    _, normal = tangent_and_normal(slope)
    rotation = speed * UP + wheel_speed * OUTWARD
    in_plane = np.linalg.norm(np.cross(rotation, normal))
    assert ride.roll_rate(slope, speed, wheel_speed) == pytest.approx(in_plane)
    assert ride.spin_rate(slope, speed) == pytest.approx(rotation @ normal)


@given(slopes, speeds, cars)
def test_flat_ground_is_the_worst_case_and_gives_arm_over_wheel(slope, speed, car):
    flat = ride.roll_over_spin(0.0, speed, **car)
    assert flat == pytest.approx(car["arm_length"] / car["wheel_radius"])
    assert ride.roll_over_spin(slope, speed, **car) >= flat * (1 - 1e-12)
