"""What holds for any sander of this kind, whatever its dimensions."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st

from models import sander

angles = st.floats(0, 2 * np.pi)
speeds = st.floats(100, 3000)
linkages = st.fixed_dictionaries(
    {"eccentricity": st.floats(0.0002, 0.005), "arm_length": st.floats(0.01, 0.05)}
)


@given(angles, linkages, st.floats(0, 0.02), st.floats(0, 0.02))
def test_loop_closes(angle, linkage, setback, height):
    eccentricity, length = linkage["eccentricity"], linkage["arm_length"]
    pad = sander.pad_angle(angle, **linkage)
    through_the_block = [
        setback + sander.axial_slide(angle, **linkage, pivot_setback=setback),
        eccentricity * np.cos(angle),
        eccentricity * np.sin(angle) + sander.vertical_slide(angle, eccentricity, height) + height,
    ]
    assert through_the_block == pytest.approx([length * np.cos(pad), length * np.sin(pad), 0])


@given(angles, speeds, linkages)
def test_speed_law_is_the_derivative_of_the_position_law(angle, speed, linkage):
    tiny = 1e-20  # a complex step: f'(x) = Im f(x + ih) / h, with no cancellation
    later = sander.pad_angle(angle + speed * tiny * 1j, **linkage)
    assert sander.pad_speed(angle, speed, **linkage) == pytest.approx(later.imag / tiny)


@given(angles, speeds, linkages)
def test_geometric_and_kinematic_closures_agree(angle, speed, linkage):
    pad = sander.pad_angle(angle, **linkage)
    kinematic = sander.pad_speed_from_velocities(angle, pad, speed, **linkage)
    assert sander.pad_speed(angle, speed, **linkage) == pytest.approx(kinematic)
