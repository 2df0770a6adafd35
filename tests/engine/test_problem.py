"""When a value meets a limit."""

import pytest

from shall._engine.problem import Limits


@pytest.mark.parametrize(
    ("limits", "value", "nominal", "meets"),
    [
        (Limits(high=10.1), 10 + 0.1, 10, True),
        (Limits(high=1), 1 + 0.9e-12, 0, True),
        (Limits(high=1), 1 + 1.1e-12, 0, False),
        (Limits(low=-1), -1 - 0.9e-12, 0, True),
        (Limits(low=-1), -1 - 1.1e-12, 0, False),
        (Limits(low=0), -0.9e-9, 1000, True),
        (Limits(low=0), -1.1e-9, 1000, False),
        (Limits(low=0), -1e-300, 0, False),
        (Limits(low=8, low_strict=True), 8, 9, False),
        (Limits(low=8, low_strict=True), 8 + 8e-12, 9, False),
        (Limits(low=8, low_strict=True), 8 + 10e-12, 9, True),
        (Limits(high=0, high_strict=True), 0, 0, False),
        (Limits(1, 2), 3, 1.5, False),
        (Limits(1, 2), float("nan"), 1.5, False),
    ],
)
def test_values_within_a_trillionth_of_a_limit_count_as_equal_to_it(limits, value, nominal, meets):
    assert limits.admits(value, nominal) is meets


def test_the_margin_is_the_distance_to_the_nearest_limit():
    assert [Limits(1, 5).margin(value) for value in (0, 2, 4.5, 7)] == [-1, 1, 0.5, -2]
