"""What holds for any ball-screw axis, whatever its dimensions."""

import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import placement

accelerations = st.floats(0.1, 50)
masses = st.floats(1, 200)
speeds = st.floats(0.01, 3)
screws = st.fixed_dictionaries(
    {
        "pitch": st.floats(0.002, 0.05),
        "motor_inertia": st.floats(1e-5, 1e-3),
        "screw_inertia": st.floats(1e-5, 1e-3),
    }
)
frictions = st.fixed_dictionaries(
    {"guide_friction": st.floats(0, 0.3), "bearing_torque": st.floats(0, 5)}
)


@given(accelerations, masses, screws, frictions)
def test_newton_and_the_energy_theorem_agree(acceleration, mass, screw, friction):
    by_newton = placement.motor_torque(acceleration, mass, **screw, **friction)
    by_energy = placement.peak_acceleration(by_newton, mass, **screw, **friction)
    assert by_energy == pytest.approx(acceleration)


@given(accelerations, masses, screws, frictions)
def test_mass_capacity_is_the_mass_that_takes_all_the_torque(acceleration, mass, screw, friction):
    torque = placement.motor_torque(acceleration, mass, **screw, **friction)
    assert placement.mass_capacity(torque, acceleration, **screw, **friction) == pytest.approx(mass)


@given(speeds, masses, screws)
def test_equivalent_inertia_and_mass_each_hold_the_kinetic_energy(speed, mass, screw):
    energy = placement.kinetic_energy(speed, mass, **screw)
    turning = placement.screw_speed(speed, screw["pitch"])
    assert placement.equivalent_inertia(mass, **screw) * turning**2 / 2 == pytest.approx(energy)
    assert placement.equivalent_mass(mass, **screw) * speed**2 / 2 == pytest.approx(energy)


@given(speeds, masses, st.floats(0.3, 1))
def test_power_that_does_not_reach_the_carriage_is_dissipated(speed, mass, efficiency):
    thrust = placement.nut_thrust(0.0, mass, guide_friction=0.1)
    torque = placement.lead(0.02) * thrust / efficiency
    turning = placement.screw_speed(speed, 0.02)
    lost = placement.dissipation(torque, turning, efficiency)
    assert torque * turning == pytest.approx(thrust * speed + lost)


@given(st.floats(0.005, 0.06), st.floats(0.3, 4))
def test_critical_speed_is_a_safe_share_of_a_clamped_steel_beams_first_mode(diameter, length):
    sound_speed = (210e9 / 7850) ** 0.5
    first_mode = (4.730 / length) ** 2 * diameter / 4 * sound_speed
    assert placement.critical_speed(diameter, length) == pytest.approx(0.8 * first_mode, rel=0.01)
