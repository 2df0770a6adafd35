"""The cutter's requirements, asserted on built units.

The checks in requirements/ use closed forms for speed and force. These tests start from positions
alone and differentiate them numerically, so a slip in one route shows against the other.
"""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.cutter import blade_position

TURN, STEP = np.linspace(0, 2 * np.pi, 1440, endpoint=False, retstep=True)


def rate(values, built):
    """Differentiate with respect to time something that repeats at each turn."""
    return (np.roll(values, -1) - np.roll(values, 1)) / (2 * STEP) * built["speed"]


def shaking(design, built):
    """Apply Newton's second law to the moving parts' centre of mass, over a turn, as z + ix."""
    left = TURN + np.pi
    right = built["balance_direction"] * left + built["balance_phase"]
    moment = (
        built["blade_mass"] * design.call(blade_position, built, crank_angle=TURN)
        + built["crank_mass"] * built["crank_offset"] * np.exp(1j * TURN)
        + built["balance_mass"] * built["balance_radius"] * (np.exp(1j * left) + np.exp(1j * right))
    )
    return rate(rate(moment, built), built)


@pytest.mark.verifies("cutter/1.2.1.1")
@given(data=st.data())
def test_cutting_force_stays_within_10_percent_of_its_mean(design, data):
    built = data.draw(design.samples())
    assert built["cutting_force_min"] >= 0.9 * built["cutting_force_mean"]
    assert built["cutting_force_max"] <= 1.1 * built["cutting_force_mean"]


@pytest.mark.verifies("cutter/1.2.2.2")
@given(data=st.data())
def test_shaking_along_z_is_at_most_40_newtons(design, data):
    built = data.draw(design.samples())
    peak = np.abs(shaking(design, built).real).max()
    assert peak <= 40


@pytest.mark.verifies("cutter/1.2.2.3")
@given(data=st.data())
def test_stroke_exceeds_20_mm(design, data):
    built = data.draw(design.samples())
    top = design.call(blade_position, built, crank_angle=0.0)
    bottom = design.call(blade_position, built, crank_angle=np.pi)
    assert top - bottom > 0.020


@pytest.mark.verifies("cutter/1.2.2.4")
@given(data=st.data())
def test_blade_speed_peaks_within_5_percent_of_4_metres_a_second(design, data):
    built = data.draw(design.samples())
    positions = design.call(blade_position, built, crank_angle=TURN)
    peak = np.abs(rate(positions, built)).max()
    assert 3.8 <= peak <= 4.2


@pytest.mark.verifies("cutter/D1")
@given(data=st.data())
def test_shaking_along_x_is_at_most_40_newtons(design, data):
    built = data.draw(design.samples())
    peak = np.abs(shaking(design, built).imag).max()
    assert peak <= 40
