"""The sander's requirements, asserted on built units from their geometry alone."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models.sander import pad_angle

TOP_SPEED = 20_000 * np.pi / 30  # rad/s


@pytest.mark.verifies("sander/1")
@given(data=st.data())
def test_pad_swings_through_3_to_3_and_a_half_degrees(design, data):
    built = data.draw(design.samples())
    # The arm's two extreme positions and the eccentric's throw make an isosceles triangle.
    throw, arm = 2 * built["eccentricity"], built["arm_length"]
    swing = np.degrees(np.arccos(1 - throw**2 / (2 * arm**2)))
    assert 3 <= swing <= 3.5


@pytest.mark.verifies("sander/2")
@given(data=st.data())
def test_pad_turns_at_60_radians_a_second_at_most(design, data):
    built = data.draw(design.samples())
    turn = np.linspace(0, 2 * np.pi, 1441)
    angles = design.call(pad_angle, built, shaft_angle=turn)
    peak = np.abs(np.gradient(angles, turn / TOP_SPEED)).max()
    assert peak <= 60
