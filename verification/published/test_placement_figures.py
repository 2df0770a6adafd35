"""The figures of E3A PSI 2011."""

import numpy as np
import pytest

from models import placement

RPM = np.pi / 30
SCREW = {"pitch": 0.02, "motor_inertia": 1.6e-4, "screw_inertia": 2.15e-4}
FRICTION = {"guide_friction": 0.1, "bearing_torque": 3.0}


def test_motor_torque_is_3_79_newton_metres():
    assert placement.motor_torque(4, 20, **SCREW, **FRICTION) == pytest.approx(3.79, abs=0.005)


def test_torque_of_3_87_in_the_table_has_the_screws_efficiency_on_its_load_term():
    load = placement.lead(0.02) * placement.nut_thrust(4, 20, guide_friction=0.1)
    rest = placement.motor_torque(4, 20, **SCREW, **FRICTION) - load
    assert load / 0.8 + rest == pytest.approx(3.87, abs=0.005)


def test_critical_speed_is_4774_rpm_or_1_59_metres_a_second():
    assert placement.critical_speed(0.0217, 1.0) / RPM == pytest.approx(4774, abs=0.5)
    assert placement.critical_carriage_speed(0.02, 0.0217, 1.0) == pytest.approx(1.59, abs=0.005)


def test_twice_the_length_whirls_at_half_the_speed_needed():
    assert placement.critical_speed(0.0217, 2.0) / RPM == pytest.approx(1193.5)
    assert placement.screw_speed(0.8, 0.02) / RPM == pytest.approx(2400)


def test_screw_dissipates_2664_watts_at_the_motors_limits():
    assert placement.dissipation(21.2, 6000 * RPM, 0.8) == pytest.approx(2664, abs=0.5)


def test_axis_weighs_as_57_kg_on_the_guide():
    assert placement.equivalent_inertia(20, **SCREW) == pytest.approx(5.776e-4, abs=5e-8)
    assert placement.equivalent_mass(20, **SCREW) == pytest.approx(57.01, abs=0.005)
