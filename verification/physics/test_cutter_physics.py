"""What holds for any slider-crank, whatever its dimensions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import cutter
from models import cutter_simplified as simplified

TINY = 1e-20  # for complex-step derivatives: f'(x) = Im f(x + ih) / h, with no cancellation

angles = st.floats(0, 2 * np.pi)
speeds = st.floats(10, 1000)
linkages = st.fixed_dictionaries(
    {"crank_radius": st.floats(0.005, 0.03), "rod_length": st.floats(0.04, 0.2)}
)
rotors = st.fixed_dictionaries(
    {
        "crank_mass": st.floats(0.1, 1),
        "crank_offset": st.floats(0, 0.002),
        "balance_mass": st.floats(0, 0.2),
        "balance_radius": st.floats(0.002, 0.02),
        "balance_direction": st.sampled_from([-1, 1]),
        "balance_phase": angles,
    }
)


@given(angles, linkages)
def test_loop_closes(angle, linkage):
    crank = linkage["crank_radius"] * np.exp(1j * angle)
    rod = linkage["rod_length"] * np.exp(-1j * cutter.rod_angle(angle, **linkage))
    assert crank + rod == pytest.approx(cutter.blade_position(angle, **linkage))


@given(linkages)
def test_stroke_is_the_span_of_the_position(linkage):
    positions = cutter.blade_position(np.linspace(0, 2 * np.pi, 361), **linkage)
    assert np.ptp(positions) == pytest.approx(cutter.stroke(linkage["crank_radius"]))


@given(angles, speeds, linkages)
def test_velocity_is_the_derivative_of_position(angle, speed, linkage):
    later = cutter.blade_position(angle + speed * TINY * 1j, **linkage)
    assert cutter.blade_velocity(angle, speed, **linkage) == pytest.approx(
        later.imag / TINY, abs=1e-9
    )


@given(angles, speeds, linkages)
def test_acceleration_is_the_derivative_of_velocity(angle, speed, linkage):
    later = cutter.blade_velocity(angle + speed * TINY * 1j, speed, **linkage)
    assert cutter.blade_acceleration(angle, speed, **linkage) == pytest.approx(
        later.imag / TINY, abs=1e-6
    )


@given(angles, speeds, st.floats(0.1, 10), linkages, rotors)
def test_shaking_goes_with_speed_squared(angle, speed, factor, linkage, rotor):
    def shaking(speed):
        along = cutter.shaking_force_z(angle, speed, blade_mass=0.1, **linkage, **rotor)
        return complex(along, cutter.shaking_force_x(angle, speed, **rotor))

    assert shaking(factor * speed) == pytest.approx(factor**2 * shaking(speed), abs=1e-6)


@given(angles, speeds, rotors)
def test_mirrored_masses_add_nothing_sideways(angle, speed, rotor):
    mirrored = rotor | {"balance_direction": -1, "balance_phase": 0.0}
    bare = rotor | {"balance_mass": 0.0}
    expected = cutter.shaking_force_x(angle, speed, **bare)
    assert cutter.shaking_force_x(angle, speed, **mirrored) == pytest.approx(expected, abs=1e-9)


@given(angles, speeds, linkages, rotors)
def test_no_balance_mass_touches_the_even_harmonics(angle, speed, linkage, rotor):
    half_a_turn_apart = np.array([angle, angle + np.pi])
    head = cutter.shaking_force_z(half_a_turn_apart, speed, blade_mass=0.1, **linkage, **rotor)
    blade = 0.1 * cutter.blade_acceleration(half_a_turn_apart, speed, **linkage)
    assert head.sum() == pytest.approx(blade.sum(), abs=1e-6)


@given(angles, speeds, st.floats(0.005, 0.03))
def test_simplified_kinematics_are_those_of_an_endless_rod(angle, speed, radius):
    exact = (angle, speed, radius, 1e9)
    velocity = simplified.blade_velocity(angle, speed, radius)
    acceleration = simplified.blade_acceleration(angle, speed, 0.0, radius)
    assert velocity == pytest.approx(cutter.blade_velocity(*exact), abs=1e-6)
    assert acceleration == pytest.approx(cutter.blade_acceleration(*exact), abs=1e-5)


@given(angles, speeds, st.floats(-1000, 1000), st.floats(-200, 200))
def test_motor_torque_obeys_the_kinetic_energy_theorem(angle, speed, acceleration, force):
    radius, inertia, blade_mass = 0.0125, 1e-4, 0.1
    later = simplified.kinetic_energy(
        speed + acceleration * TINY * 1j,
        feed_speed=0.5,
        inertia=simplified.equivalent_inertia(
            angle + speed * TINY * 1j, radius, inertia, blade_mass
        ),
        mass=simplified.equivalent_mass(0.35, blade_mass, 5.0),
    )
    torque = simplified.motor_torque(angle, speed, acceleration, radius, inertia, blade_mass, force)
    power = torque * speed + force * simplified.blade_velocity(angle, speed, radius)
    assert power == pytest.approx(later.imag / TINY, abs=1e-6)


@given(angles, speeds, st.floats(0, 2))
def test_equivalent_inertia_and_mass_hold_the_energy_of_the_parts(angle, speed, feed):
    radius, inertia, blade, crank, arm = 0.0125, 1e-4, 0.1, 0.35, 5.0
    plunge = simplified.blade_velocity(angle, speed, radius)
    parts = inertia * speed**2 + (crank + arm) * feed**2 + blade * (feed**2 + plunge**2)
    whole = simplified.kinetic_energy(
        speed,
        feed,
        simplified.equivalent_inertia(angle, radius, inertia, blade),
        simplified.equivalent_mass(crank, blade, arm),
    )
    assert whole == pytest.approx(parts / 2)
