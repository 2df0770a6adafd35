"""The placement axis's requirements, asserted on built units.

The checks in requirements/ solve the equation of motion. These tests keep the energy accounts of
one run-up from rest instead.
"""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.placement import critical_speed, guide_drag, kinetic_energy

MASS = 20.0  # kg
ACCELERATION = 4.0  # m/s²
WORKING_SPEED = 0.8  # m/s


def screw_rpm(built):
    return 60 * WORKING_SPEED / built["pitch"]


def run_up_torque(design, built):
    """The work of a run-up to the working speed, over the angle that the motor turns."""
    travel = WORKING_SPEED**2 / (2 * ACCELERATION)
    angle = 2 * np.pi * travel / built["pitch"]
    stored = design.call(kinetic_energy, built, carriage_speed=WORKING_SPEED, moving_mass=MASS)
    drag = design.call(guide_drag, built, moving_mass=MASS)
    return (stored + drag * travel + built["bearing_torque"] * angle) / angle


@pytest.mark.verifies("placement/6")
@pytest.mark.verifies("placement/7")
@given(data=st.data())
def test_motor_runs_20_kg_up_at_4_metres_a_second_squared(design, data):
    built = data.draw(design.samples())
    assert run_up_torque(design, built) <= built["motor_peak_torque"]


@pytest.mark.verifies("placement/D1")
@given(data=st.data())
def test_run_up_needs_no_more_than_the_rated_torque(design, data):
    assert run_up_torque(design, data.draw(design.samples())) <= 21.2


@pytest.mark.verifies("placement/D2")
@given(data=st.data())
def test_screw_turns_below_its_critical_speed(design, data):
    built = data.draw(design.samples())
    critical_rpm = design.call(critical_speed, built) * 30 / np.pi
    assert screw_rpm(built) < critical_rpm


@pytest.mark.verifies("placement/D3")
@given(data=st.data())
def test_motor_turns_at_6000_rpm_at_most(design, data):
    assert screw_rpm(data.draw(design.samples())) <= 6000
