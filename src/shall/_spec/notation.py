"""Numbers as people read them."""

from __future__ import annotations

import math


def number(value: float, digits: int = 5, *, apart_from: float | None = None) -> str:
    """Round for reading, with as many more digits as it takes to differ from `apart_from`."""
    if apart_from is not None and apart_from != value:
        while digits < 17 and f"{value:.{digits}g}" == f"{apart_from:.{digits}g}":
            digits += 1
    if math.isfinite(value) and 10.0**digits <= abs(round(value)) < 1e9:
        return f"{value:.0f}"
    return f"{value + 0.0:.{digits}g}"


def quantity(
    value: float | bool | str, unit: str | None, digits: int = 5, *, apart_from: float | None = None
) -> str:
    """Write a value with its unit, as a design file would."""
    if isinstance(value, bool):
        return str(value).lower()
    if isinstance(value, str):
        return value
    text = str(value) if isinstance(value, int) else number(value, digits, apart_from=apart_from)
    return f"{text} {unit}" if unit else text
