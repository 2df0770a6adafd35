"""Counts evaluations against a hard cap, and lends parts of it to each stage."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from shall._engine.graph.graph import Graph
from shall._engine.problem import Problem

RAISE_BUDGET = "Raise `evaluations`."

_BATCHED = 1_500_000
_BATCHED_OPERATIONS = 200_000_000  # so that a long formula takes no longer than a short one
_PLAIN = 3_400
_PLAIN_WITH_OVER = 24_000


class BudgetSpentError(Exception):
    """The present stage asked for more evaluations than it has left."""


@dataclass
class Budget:
    """Calls of the model and batched points, which count alike."""

    total: int
    spent: int = 0
    _withheld: int = 0

    @property
    def left(self) -> int:
        return self.total - self._withheld - self.spent

    def charge(self, evaluations: int) -> None:
        """Count evaluations that are about to be made, or refuse them all."""
        if evaluations > self.left:
            raise BudgetSpentError
        self.spent += evaluations

    @contextmanager
    def stage(self, evaluations: float) -> Iterator[None]:
        """Run a block on at most this many evaluations, and leave it quietly when they run out."""
        withheld = self._withheld
        self._withheld += max(0, self.left - int(evaluations))
        try:
            yield
        except BudgetSpentError:
            pass
        finally:
            self._withheld = withheld


def default_budget(problem: Problem, graphs: Sequence[Graph] = ()) -> int:
    """Return the budget of a problem that sets none: for batches, if there are graphs."""
    if graphs:
        return min(_BATCHED, _BATCHED_OPERATIONS // max(len(graph.nodes) for graph in graphs))
    reduces = problem.over and problem.varied and problem.measure != "each"
    return _PLAIN_WITH_OVER if reduces else _PLAIN * (2 if problem.over else 1)
