"""The ride's requirement, asserted on built units with vectors in the arm's frame."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

OUTWARD, FORWARD, UP = np.eye(3)
SLOPES = np.radians(np.arange(-10, 11))


def roll_over_spin(built, slope):
    """Find the wheel's speed that stops the slip along the track, and split its rotation."""
    normal = np.cos(slope) * UP - np.sin(slope) * FORWARD
    axle_speed = built["speed"] * built["arm_length"] / np.cos(slope)
    rotation = built["speed"] * UP - axle_speed / built["wheel_radius"] * OUTWARD
    return np.linalg.norm(np.cross(rotation, normal)) / abs(rotation @ normal)


@pytest.mark.verifies("ride/1")
@given(data=st.data())
def test_wheel_rolls_more_than_8_times_as_fast_as_it_spins(design, data):
    built = data.draw(design.samples())
    lowest = min(roll_over_spin(built, slope) for slope in SLOPES)
    assert round(lowest, 9) > 8  # exactly 8 must not pass on a rounding error
