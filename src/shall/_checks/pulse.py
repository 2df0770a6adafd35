"""What a worker shows its supervisor while it runs: its deadline, its progress and its point.

It lives in shared memory, so it can still be read once a model has hung or killed the worker.
"""

from __future__ import annotations

import marshal
import time
from collections.abc import Mapping
from typing import Any

SIZE = 1 << 16
_HEADER = 24
_DEADLINE, _SHARE, _LENGTH = range(3)
# The timeout counts the time spent in the model. The harness's own work is bounded by its budgets,
# and has this long between two calls, so that a short timeout cannot fail a healthy model.
_GRACE = 120.0


class Pulse:
    """A view of one worker's shared memory, from either side."""

    def __init__(self, timeout: float, memory: Any = None) -> None:
        view = memoryview(bytearray(SIZE) if memory is None else memory).cast("B")
        self.timeout = timeout
        self._numbers = view[:_HEADER].cast("d")
        self._point = view[_HEADER:]
        self._left = timeout

    @property
    def expired(self) -> bool:
        return time.monotonic() > self._numbers[_DEADLINE]

    @property
    def share(self) -> float:
        """How much of the present task is done, roughly."""
        return self._numbers[_SHARE]

    @share.setter
    def share(self, share: float) -> None:
        self._numbers[_SHARE] = share

    @property
    def arguments(self) -> Mapping[str, Any] | None:
        """The arguments of the model's last call, if they were plain values."""
        try:
            found: dict[str, Any] = marshal.loads(self._point[: int(self._numbers[_LENGTH])])
        except (EOFError, ValueError, TypeError):  # none, or killed while writing them
            return None
        return found

    def allow(self, seconds: float) -> None:
        """Give the worker this long from now."""
        self._numbers[_DEADLINE] = time.monotonic() + seconds

    def restart(self) -> None:
        """Begin a pair, with its whole time ahead of it."""
        self._left = self.timeout
        self._numbers[_LENGTH] = 0
        self.allow(self.timeout + _GRACE)

    def enter(self, arguments: dict[str, Any]) -> None:
        """Note that the model is about to be called."""
        try:
            point = marshal.dumps(arguments)
            self._point[: len(point)] = point
        except ValueError:  # the prover's symbols, or more than there is room for
            pass
        else:
            self._numbers[_LENGTH] = len(point)
        self.allow(self._left)

    def leave(self) -> None:
        """Note that the model has returned."""
        self._left = self._numbers[_DEADLINE] - time.monotonic()
        if self._left > 0:
            self._numbers[_DEADLINE] += _GRACE
