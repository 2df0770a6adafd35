"""The hypothesis property test: points drawn by hypothesis meet the limits."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from shall._engine.sweep.box import Box, Floats

_STEPS = 100  # from nominal to each edge
_BITS = 8


class _StopError(BaseException):
    """Ends the test at once. Hypothesis would replay, and note down, an ordinary exception."""


def falsify(box: Box, holds: Callable[[Floats], bool], examples: int, seed: int) -> Floats | None:
    """Return a point at which the property does not hold, if hypothesis draws one."""
    import hypothesis
    from hypothesis import strategies

    # Offsets are spelt in bits. To draw an integer, hypothesis would first mine the user's modules
    # for constants, which writes to disk and lets unrelated edits change a seeded run.
    offset = strategies.tuples(*[strategies.booleans()] * _BITS).map(_offset)
    failing: list[Floats] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        parent=hypothesis.settings.get_profile("default"),
        backend="hypothesis",
        database=None,
        deadline=None,
        derandomize=False,
        max_examples=examples,
        phases=[hypothesis.Phase.generate],
        print_blob=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    @hypothesis.given(strategies.tuples(*[offset] * len(box)))
    def meets_the_limits(drawn: tuple[int, ...]) -> None:
        point = _place(box, np.array(drawn, dtype=float))
        if not holds(point):
            failing.append(point)
            raise _StopError

    with suppress(_StopError):
        meets_the_limits()
    return failing[0] if failing else None


def _offset(bits: tuple[bool, ...]) -> int:
    """Return a whole number of steps. Nominal and the edges each come up one time in nine."""
    size = sum(bit << place for place, bit in enumerate(bits[1:])) - 14
    return (-1 if bits[0] else 1) * min(max(size, 0), _STEPS)


def _place(box: Box, offsets: Floats) -> Floats:
    edges = np.where(offsets < 0, box.low, box.high)
    shares = np.abs(offsets) / _STEPS
    point = np.where(shares == 1, edges, box.nominal + (edges - box.nominal) * shares)
    for axis, values in box.options.items():
        point[axis] = offsets[axis] % len(values)
    return box.clip(point)
