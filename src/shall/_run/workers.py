"""What the local pool and a cluster have in common."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterator, Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, Protocol, TypeVar

from shall._checks.pulse import Pulse

T = TypeVar("T")

Task = Callable[[Path, Pulse], T]
"""Picklable work. It gets the project's root as its worker sees it, and the worker's pulse."""

Advance = Callable[[float], None]
"""Told, several times a second, how many tasks are done, with shares of those under way."""


@dataclass(frozen=True)
class Crash:
    """Stands for the result of a task that hung, or that took its worker down."""

    cause: str  # completes "the model ...": "ran out of time after 300 s"
    arguments: Mapping[str, Any] | None = None  # of the model's last call
    timed_out: bool = False
    interrupted: bool = False  # it raised KeyboardInterrupt, which asks the whole run to stop


class Workers(Protocol):
    """Somewhere to run tasks."""

    def run(
        self, tasks: Sequence[Task[T]], advance: Advance | None = None
    ) -> Iterator[tuple[int, T | Crash]]:
        """Yield each task's index and result, as they finish."""


@contextlib.contextmanager
def cluster_or(
    local: Workers, scheduler: str | None, root: Path, timeout: float
) -> Iterator[Workers]:
    """Give the cluster behind `scheduler`, or `local` if there is none."""
    if scheduler is None:
        yield local
        return
    from shall._run.cluster import connect

    with connect(scheduler, root, timeout) as cluster:
        yield cluster
