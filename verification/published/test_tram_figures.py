"""The figures of CCP PSI 2011, corrected where the print is wrong."""

import numpy as np
import pytest

from models import tram, tram_column

RATIO = 6.36e-5  # m/rad: the value with which the text goes on
UNROUNDED_RATIO = 0.005 / (2 * np.pi) * 2 / 25
DRIVE = tram.Drive(3, 0.03, 0.02, 0.012, 1.4, RATIO)


def torques(load=6000, carriage=67, ratio=RATIO):
    return tram_column.phase_torques(0.01, 0.5, load, carriage, 10.5e-3, ratio)


def voltage(load, ratio):
    return tram.voltage_for_speed(0.01, load, 3, 0.012, 1.4, ratio)


def test_gears_and_screw_lift_by_6_366e_5_metres_a_radian():
    meshes = tram_column.mesh_ratio(15, 75), tram_column.mesh_ratio(14, 35)
    assert meshes == pytest.approx((-1 / 5, -2 / 5))
    assert tram_column.overall_ratio(*meshes, 0.005) == pytest.approx(6.366e-5, abs=5e-9)


def test_motor_turns_at_1500_rpm_or_157_23_radians_a_second():
    assert tram_column.motor_speed(0.01, UNROUNDED_RATIO) * 30 / np.pi == pytest.approx(1500)
    assert tram_column.motor_speed(0.01, RATIO) == pytest.approx(157.23, abs=0.005)


def test_lift_takes_170_5_seconds():
    assert tram_column.time_to_lift(1.7, 0.01, 0.5) == pytest.approx(170.5)
    assert tram_column.lift_height(170.5, 0.01, 0.5) == pytest.approx(1.7)


def test_phase_torques_as_corrected():
    assert torques() == pytest.approx((-7.095, -3.785, -0.476), abs=5e-4)
    assert torques(ratio=UNROUNDED_RATIO).stopping == pytest.approx(-0.483, abs=5e-4)


def test_printed_phase_torques_come_of_a_21_7_kg_carriage_and_two_wrong_signs():
    starting, cruising, stopping = torques(carriage=21.7)
    inertia_term = 10.5e-3 * 0.02 / RATIO
    misprinted = (-starting, cruising, stopping - 2 * inertia_term)
    assert misprinted == pytest.approx((7.07, -3.76, -7.05), abs=0.005)


def test_starting_8200_kg_takes_8_47_newton_metres():
    assert torques(load=8200).starting == pytest.approx(-8.47, abs=0.005)


def test_ground_pressure_is_0_425_megapascals():
    assert tram_column.ground_pressure(60e3, 0.6, 0.2, 0.48, 0.11) == pytest.approx(0.425e6)


@pytest.mark.parametrize(
    ("load", "printed", "corrected"), [(0, 223.8, 224.17), (12, 249.5, 249.88)]
)
def test_printed_voltages_took_the_ratio_as_6_37e_5(load, printed, corrected):
    assert voltage(load, 6.37e-5) == pytest.approx(printed, abs=0.05)
    assert voltage(load, RATIO) == pytest.approx(corrected, abs=0.005)


def test_full_load_costs_1_15_mm_a_second():
    assert 12 * DRIVE.speed_over_load().static_gain == pytest.approx(-1.15e-3, abs=5e-6)


@pytest.mark.parametrize(("volts", "speeds"), [(223.8, [9.98, 8.84]), (249.5, [11.13, 9.98])])
def test_fixed_voltage_gives_10_mm_a_second_under_one_load_only(volts, speeds):
    loads = np.array([0.0, 12.0])
    assert 1000 * tram.open_loop_speed(loads, volts, *DRIVE) == pytest.approx(speeds, abs=0.005)
