"""The one rule for when a value meets a limit, which the files and the engine both go by."""

from __future__ import annotations

EQUALITY = 1e-12
"""Two values are equal when closer than this share of the limit or of the nominal value."""


def is_equal(value: float, end: float, nominal: float) -> bool:
    return value == end or abs(value - end) < EQUALITY * max(abs(end), abs(nominal))


def meets(value: float, end: float | None, nominal: float, *, side: int, strict: bool) -> bool:
    """Hold a value against the high end of a limit for side 1, or its low end for side -1."""
    if end is None:
        return True
    return not strict if is_equal(value, end, nominal) else side * (end - value) > 0
