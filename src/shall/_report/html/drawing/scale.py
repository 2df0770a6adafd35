"""From values to places on a drawing."""

from __future__ import annotations

import math
from collections.abc import Iterable
from dataclasses import dataclass

from shall._spec.notation import number

_LARGEST = 1e300  # so that no difference overflows
_FINEST = 1e-9  # of the values' size: a narrower range is drawn as a point


@dataclass(frozen=True, slots=True)
class Scale:
    """Maps `low` to `start` and `high` to `end`. What lies beyond is held at the edge."""

    low: float
    high: float
    start: float
    end: float
    names: tuple[str, ...] = ()  # for a list of choices, which stand at 0, 1, 2...

    @classmethod
    def around(
        cls, values: Iterable[float | None], start: float, end: float, pad: float = 0.0
    ) -> Scale:
        """Fit the finite values, with `pad` times their range to spare at each end."""
        finite = [value for value in values if value is not None and math.isfinite(value)] or [0.0]
        low, high = (min(max(each, -_LARGEST), _LARGEST) for each in (min(finite), max(finite)))
        size = max(abs(low), abs(high))
        spare = (high - low) * pad
        if high - low <= max(size * _FINEST, 1 / _LARGEST):
            spare = size / 20 if size > 1 / _LARGEST else 1.0
        return cls(low - spare, high + spare, start, end)

    def __call__(self, value: float) -> float:
        share = (min(max(value, self.low), self.high) - self.low) / (self.high - self.low)
        return round(self.start + share * (self.end - self.start), 1)

    def ticks(self, most: int) -> list[tuple[float, str]]:
        """Return the place and label of round values, few enough for the labels to fit."""
        if self.names:
            every = math.ceil(len(self.names) / most)
            return [(self(n), name) for n, name in enumerate(self.names)][::every]
        digits = 4 + math.ceil(math.log10(max(-self.low, self.high) / (self.high - self.low)))
        rough = (self.high - self.low) / (most if digits < 8 else min(most, 3))
        power = 10.0 ** math.floor(math.log10(rough))
        step = next(power * each for each in (1, 2, 5, 10, 20) if power * each >= rough)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [(self(n * step), number(n * step, digits)) for n in range(first, last + 1)]
