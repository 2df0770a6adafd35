"""The figures of CCP MP 2018, and what its simplified model misses."""

import numpy as np
import pytest

from models import cutter
from models import cutter_simplified as simplified

RPM = np.pi / 30
SPEED = 3000 * RPM
TURN = np.linspace(0, 2 * np.pi, 1441)
LINKAGE = {"crank_radius": 0.0125, "rod_length": 0.08}
CRANK = {"crank_mass": 0.35, "crank_offset": 0.0005}
HEAD = {"blade_mass": 0.1, "balance_radius": 0.008, **CRANK}


def simplified_peak_z(speed, mass):
    return simplified.peak_shaking_force_z(speed, 0.0125, balance_mass=mass, **HEAD)


def exact_peak_z(speed, mass, direction=-1, phase=0.0):
    masses = {"balance_mass": mass, "balance_direction": direction, "balance_phase": phase}
    return np.abs(cutter.shaking_force_z(TURN, speed, **LINKAGE, **HEAD, **masses)).max()


def test_cutting_force_is_printed_as_7_5_percent_either_way_but_strays_by_8_3():
    assert simplified.cutting_force_spread(140, 150, 162.5) == pytest.approx(0.075)
    assert cutter.cutting_force_deviation(140, 150, 162.5) == pytest.approx(0.083, abs=5e-4)
    assert cutter.cutting_force_deviation(140, 150, 150) == pytest.approx(0.067, abs=5e-4)


def test_stroke_is_25_mm():
    assert cutter.stroke(0.0125) == pytest.approx(0.025)


def test_rod_over_crank_squared_is_printed_as_40_9_for_40_96():
    steepest = cutter.rod_angle(np.pi / 2, **LINKAGE)
    assert 1 / np.sin(steepest) ** 2 == pytest.approx(40.96)


def test_simplified_position_is_exact_at_the_dead_centres_and_4_percent_out_between():
    error = simplified.blade_position(TURN, **LINKAGE) - cutter.blade_position(TURN, **LINKAGE)
    assert error[[0, len(TURN) // 2]] == pytest.approx([0, 0])
    assert np.abs(error).max() / 0.025 == pytest.approx(0.0393, abs=5e-5)


def test_blade_speed_peaks_at_3_9_simplified_and_4_exact():
    assert simplified.blade_velocity(TURN, SPEED, 0.0125).max() == pytest.approx(3.9, abs=0.05)
    assert cutter.blade_velocity(TURN, SPEED, **LINKAGE).max() == pytest.approx(4.0, abs=0.05)


def test_motor_torque_at_a_steady_speed_is_the_printed_formula():
    printed = (0.1 * SPEED**2 * 0.0125 * np.cos(TURN) + 150) * 0.0125 * np.sin(TURN)
    assert simplified.motor_torque(TURN, SPEED, 0.0, 0.0125, 1e-4, 0.1, 150) == pytest.approx(
        printed
    )


def test_bare_head_shakes_by_17_and_140_newtons():
    assert simplified.peak_shaking_force_x(SPEED, **CRANK) == pytest.approx(17, abs=0.5)
    # The worked answer takes π as 3.14, and gets 140.499.
    assert simplified_peak_z(3000 * 3.14 / 30, mass=0.0) == pytest.approx(140, abs=0.5)


def test_masses_of_89_g_cancel_140_newtons():
    assert simplified.cancelling_mass(140, SPEED, 0.008) == pytest.approx(0.089, abs=5e-4)


@pytest.mark.parametrize(
    ("direction", "phase", "quiet_along_z", "quiet_along_x"),
    [(1, 0, True, False), (1, np.pi, False, True), (-1, 0, True, True), (-1, np.pi, False, False)],
)
def test_only_mirrored_masses_quieten_both_axes(direction, phase, quiet_along_z, quiet_along_x):
    along_x = cutter.shaking_force_x(TURN, SPEED, 0.35, 0.0005, 0.089, 0.008, direction, phase)
    assert (exact_peak_z(SPEED, 0.089, direction, phase) <= 40) == quiet_along_z
    assert (np.abs(along_x).max() <= 40) == quiet_along_x


def test_new_head_saves_seven_eighths_of_the_power():
    assert simplified.power_saving(speed_ratio=2, force_ratio=1 / 2) == pytest.approx(0.875)
    assert simplified.power_saving(speed_ratio=2, force_ratio=80 / 150) == pytest.approx(
        0.87, abs=5e-3
    )


def test_simplified_model_gives_0_4_newtons_at_6000_rpm_where_the_exact_gives_78():
    assert simplified_peak_z(6000 * RPM, 0.089) == pytest.approx(0.4, abs=0.05)
    assert exact_peak_z(6000 * RPM, 0.089) == pytest.approx(78.07, abs=0.005)


def test_masses_from_75_9_to_102_2_g_keep_to_40_newtons():
    assert exact_peak_z(SPEED, 0.07585) > 40 > exact_peak_z(SPEED, 0.07595)
    assert exact_peak_z(SPEED, 0.10215) < 40 < exact_peak_z(SPEED, 0.10225)


def test_masses_of_89_g_keep_to_40_newtons_up_to_4295_rpm():
    assert exact_peak_z(4294.5 * RPM, 0.089) < 40 < exact_peak_z(4295.5 * RPM, 0.089)


def test_no_mass_is_enough_at_6000_rpm():
    assert min(exact_peak_z(6000 * RPM, mass) for mass in np.linspace(0, 0.2, 201)) > 40


def test_shortest_stroke_allowed_is_too_fast_above_3980_rpm():
    peak = cutter.blade_velocity(TURN, 3980 * RPM, crank_radius=0.010, rod_length=0.08).max()
    assert peak == pytest.approx(4.2, abs=0.005)
