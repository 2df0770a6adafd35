"""The tram column's requirements, asserted on built units.

The checks in requirements/ use transfer functions. These tests use the state equations of the
motor and its controller, and for the mechanics the balance of power and of moments.
"""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.quantities import GRAVITY

FULL_LOAD = 12.0  # N·m
SPEED = 1  # its place in the state: current, lifting speed, and under control the error's integral


def state_equations(built, load):
    """Give A and b of dx/dt = A x + b."""
    ratio, constant = built["drive_ratio"], built["motor_constant"]
    # One row each for L di/dt, J/rg dv/dt and the error; the last column is the constant term.
    circuit = np.array([-built["resistance"], -constant / ratio, 0, 0])
    shaft = np.array([constant, -built["viscous_friction"] / ratio, 0, -load])
    error = np.array([0, -1, 0, built["set_speed"]])
    if "controller_gain" in built:
        integral = np.array([0, 0, 1 / built["integral_time"], 0])
        voltage, order = built["controller_gain"] * (error + integral), 3
    else:
        voltage, order = np.array([0, 0, 0, built["voltage"]]), 2
    rows = np.array(
        [(circuit + voltage) / built["inductance"], shaft * ratio / built["motor_inertia"], error]
    )
    return rows[:order, :order], rows[:order, -1]


def steady_speed(built, load):
    matrix, forcing = state_equations(built, load)
    return np.linalg.solve(matrix, -forcing)[SPEED]


@pytest.mark.verifies("tram/1.2.1")
@given(data=st.data())
def test_area_under_the_speed_profile_reaches_1700_mm(design, data):
    built = data.draw(design.samples())
    ramp, end, speed = built["ramp_time"], built["lift_time"], built["set_speed"]
    height = np.trapezoid([0, speed, speed, 0], [0, ramp, end - ramp, end])
    assert round(height, 9) >= 1.7


@pytest.mark.verifies("tram/1.2.2")
@given(data=st.data())
def test_12_newton_metres_do_the_work_of_starting_8200_kg(design, data):
    built = data.draw(design.samples())
    mass, speed = 8200 + built["carriage_mass"], built["set_speed"]
    rise = speed * built["ramp_time"] / 2
    spinning = built["shaft_inertia"] * (speed / built["drive_ratio"]) ** 2 / 2
    work = mass * GRAVITY * rise + mass * speed**2 / 2 + spinning
    assert work <= 12 * rise / built["drive_ratio"]


@pytest.mark.verifies("tram/1.2.3")
@given(data=st.data())
def test_lifting_speed_is_within_5_percent_of_10_mm_a_second(design, data):
    built = data.draw(design.samples())
    for load in (0.0, FULL_LOAD):  # the speed is linear in the load
        assert 0.0095 <= steady_speed(built, load) <= 0.0105


@pytest.mark.verifies("tram/1.3.1")
@given(data=st.data())
def test_pressure_that_balances_the_load_is_at_most_8_megapascals(design, data):
    built = data.draw(design.samples())
    length, width = built["foot_length"], 2 * built["foot_width"]
    lever = built["load_position"] - built["foot_position"]
    # The force, and the moment about the rear, of unit pressures at the rear and at the front.
    effects = width * length * np.array([[1 / 2, 1 / 2], [length / 6, length / 3]])
    pressures = np.linalg.solve(effects, [60e3, 60e3 * lever])
    assert pressures.min() >= 0, "the feet lift off, and the pressure is no longer linear"
    assert pressures.max() <= 8e6


@pytest.mark.verifies("tram/9")
@given(data=st.data())
def test_speed_stays_within_5_percent_from_half_a_second_on(design, data):
    matrix, forcing = state_equations(data.draw(design.samples()), load=0.0)
    final = np.linalg.solve(matrix, -forcing)
    poles, modes = np.linalg.eig(matrix)
    amplitudes = modes[SPEED] * np.linalg.solve(modes, -final)
    error = np.exp(np.outer(np.linspace(0.5, 5, 1000), poles)) @ amplitudes
    assert np.abs(error).max() <= 0.05 * final[SPEED]


@pytest.mark.verifies("tram/D1")
@given(data=st.data())
def test_every_pole_decays(design, data):
    matrix, _ = state_equations(data.draw(design.samples()), load=0.0)
    assert np.linalg.eigvals(matrix).real.max() < 0


@pytest.mark.verifies("tram/D2")
@given(data=st.data())
def test_loop_settles_on_10_mm_a_second(design, data):
    assert steady_speed(data.draw(design.samples()), 0.0) == pytest.approx(0.010, abs=1e-5)


@pytest.mark.verifies("tram/D3")
@given(data=st.data(), load=st.floats(0, FULL_LOAD))
def test_load_leaves_the_steady_speed_alone(design, data, load):
    built = data.draw(design.samples())
    assert steady_speed(built, load) == pytest.approx(steady_speed(built, 0.0), abs=1e-5)
