"""What the prover must know of an operation."""

from __future__ import annotations

from collections.abc import Callable
from math import inf, ulp
from typing import NamedTuple

from shall._engine.proof.intervals import Interval

Slope = float | Callable[..., Interval]

SMALLEST = ulp(0.0)


class Domain(NamedTuple):
    """Where one argument of an operation has to stay."""

    breach: str  # completes "the model may ..."
    low: float = -inf
    high: float = inf
    nonzero: bool = False
    argument: int = 0


class Rule(NamedTuple):
    """How to bound an operation, and how fast its result can change.

    `enclose` takes an interval for each argument and holds every result within the domain. If
    `ulps` is 1 the operation is correctly rounded, and the caller rounds the ends outward; if it
    is more, `enclose` has done so. 0 means that the operation is exact.

    `slopes` has an entry for each argument: a number, or a function of the result's interval and
    the arguments'. Between any two points, the change in the result is the sum of the changes in
    the arguments, each times a number in its slope. So a jump has an infinite slope. A slope may
    be off by `SLOPE_ULPS`.
    """

    enclose: Callable[..., Interval]
    slopes: tuple[Slope, ...]
    ulps: int = 0
    domain: Domain | None = None
    error_scale: float | None = None  # what the ULPs are of, if not of the result


SLOPE_ULPS = 64
