"""What holds for the tram's column with any motor near its own."""

import numpy as np
import pytest
from hypothesis import assume, example, given
from hypothesis import strategies as st
from scipy import optimize, signal

from models import tram, tram_column
from models.quantities import GRAVITY
from models.tram import Drive, Loop, TransferFunction
from models.tram_settling import settling_time, step_response


def within_10_percent(nominal):
    return st.floats(0.9 * nominal, 1.1 * nominal)


drives = st.builds(
    Drive,
    resistance=within_10_percent(3),
    inductance=st.just(0.03),
    motor_inertia=within_10_percent(0.02),
    viscous_friction=st.just(0.012),
    motor_constant=within_10_percent(1.4),
    drive_ratio=st.just(6.36e-5),
)
loops = st.builds(Loop, drives, st.just(5000.0), st.just(0.03))
systems = drives.map(Drive.speed_over_voltage) | loops.map(Loop.speed_over_set_speed)
frequencies = st.floats(0.1, 1000).map(lambda each: 1j * each)


def at(system, s):
    return np.polyval(system.numerator, s) / np.polyval(system.denominator, s)


def closed_form_step(system, times):
    """Heaviside's expansion of the step response: an exponential for each (simple) pole."""
    poles = np.roots(system.denominator)
    slopes = np.polyval(np.polyder(system.denominator), poles)
    residues = np.polyval(system.numerator, poles) / (poles * slopes)
    return system.static_gain + (np.exp(np.multiply.outer(times, poles)) @ residues).real


@given(st.floats(-0.1, 0.1), st.floats(0, 10_000))
def test_motor_torque_is_the_screw_torque_through_the_gears(acceleration, load):
    first, second = tram_column.mesh_ratio(15, 75), tram_column.mesh_ratio(14, 35)
    ratio = tram_column.overall_ratio(first, second, 0.005)
    on_screw = tram_column.screw_torque(tram_column.screw_thrust(acceleration, load, 67), 0.005)
    expected = first * second * on_screw + 0.0105 * -acceleration / ratio
    torque = tram_column.motor_torque(acceleration, load, 67, 0.0105, ratio)
    assert torque == pytest.approx(expected, abs=1e-9)


@given(st.floats(0.5, 3), st.floats(0.005, 0.05), st.floats(0.1, 2), st.floats(0, 10_000))
def test_work_of_the_three_phases_is_the_potential_energy_gained(height, speed, ramp, load):
    cruise = tram_column.time_to_lift(height, speed, ramp) - 2 * ramp
    angles = -tram_column.motor_speed(speed, 6.36e-5) * np.array([ramp / 2, cruise, ramp / 2])
    torques = tram_column.phase_torques(speed, ramp, load, 67, 0.0105, 6.36e-5)
    assert angles @ torques == pytest.approx((load + 67) * GRAVITY * height)


@given(drives, frequencies)
def test_transfer_functions_are_those_of_the_block_diagram(drive, s):
    circuit = 1 / (drive.resistance + drive.inductance * s)
    shaft = 1 / (drive.viscous_friction + drive.motor_inertia * s)
    closed = drive.drive_ratio / (1 + drive.motor_constant**2 * circuit * shaft)
    forward = circuit * drive.motor_constant * shaft
    assert at(drive.speed_over_voltage(), s) == pytest.approx(forward * closed)
    assert at(drive.speed_over_load(), s) == pytest.approx(-shaft * closed)


@given(loops, frequencies)
def test_closed_loop_follows_blacks_formula(loop, s):
    controller = loop.controller_gain * (1 + 1 / (loop.integral_time * s))
    opened = controller * at(loop.drive.speed_over_voltage(), s)
    disturbed = at(loop.drive.speed_over_load(), s)
    assert at(loop.speed_over_set_speed(), s) == pytest.approx(opened / (1 + opened))
    assert at(loop.speed_over_load(), s) == pytest.approx(disturbed / (1 + opened))


@given(drives, st.floats(0.001, 0.02), st.floats(0, 12))
def test_voltage_for_a_speed_gives_that_speed(drive, speed, load):
    motor = (drive.resistance, drive.viscous_friction, drive.motor_constant, drive.drive_ratio)
    voltage = tram.voltage_for_speed(speed, load, *motor)
    assert tram.open_loop_speed(load, voltage, *drive) == pytest.approx(speed)


@given(drives, st.floats(-1e5, 1e5), st.floats(0.001, 0.1))
@example(Drive(3, 0.03, 0.02, 0.012, 1.4, 6.36e-5), -1e5, 0.1)
def test_routh_agrees_with_the_poles(drive, gain, time):
    assume(abs(gain) > 1)
    growth = np.roots(Loop(drive, gain, time).characteristic()).real.max()
    assume(abs(growth) > 1e-6)
    assert (tram.stability_ratio(gain, time, *drive) > 1) == (growth < 0)


@given(loops)
def test_simulated_loop_reaches_its_set_speed_and_shakes_off_the_load(loop):
    times = np.linspace(0, 3, 600)
    dip = 12 * step_response(loop.speed_over_load(), times)
    assert step_response(loop.speed_over_set_speed(), times)[-1] == pytest.approx(1)
    assert dip.min() < -5e-4
    assert dip[-1] == pytest.approx(0, abs=1e-9)


@given(systems)
def test_simulated_step_is_the_closed_form(system):
    times = np.linspace(0, 1, 500)
    expected = closed_form_step(system, times)
    assert step_response(system, times) == pytest.approx(expected, abs=1e-7 * system.static_gain)


def test_simulated_step_is_that_of_scipys_own_integrator():
    system = Loop(Drive(3, 0.03, 0.02, 0.012, 1.4, 6.36e-5), 5000, 0.03).speed_over_set_speed()
    times, expected = signal.step(tuple(system), T=np.linspace(0, 1, 200))
    assert step_response(system, times) == pytest.approx(expected, abs=1e-9)


@given(systems)
def test_settling_time_is_when_the_closed_form_last_enters_the_band(system):
    def excess(time):
        return np.abs(closed_form_step(system, time) / system.static_gain - 1) - 0.05

    times = np.linspace(0, 1, 5001)
    outside = excess(times)
    peaks = outside[signal.argrelmax(outside)]
    assume(np.all(np.abs(peaks) > 1e-5))  # an overshoot that grazes the band makes the time jump
    last = np.flatnonzero(outside > 0)[-1]
    expected = optimize.brentq(excess, times[last], times[last + 1])
    assert settling_time(system) == pytest.approx(expected, rel=1e-3)


def test_unstable_system_never_settles():
    assert settling_time(TransferFunction((1.0,), (1.0, -0.1, 1.0))) == np.inf
