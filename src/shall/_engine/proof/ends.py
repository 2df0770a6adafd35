"""Runs the searches for both ends of a measure side by side, until they have done their job."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from math import inf

from shall._engine.proof.budget import Budget
from shall._engine.proof.objective import Precision
from shall._engine.proof.search import Search

_FINEST = 1e-9  # as a share of the value, where the measure hardly varies
_NEGLIGIBLE = 1e-3  # as a share of the precision


@dataclass(frozen=True)
class End:
    """The highest value of the measure, or of minus the measure."""

    searches: Sequence[Search]
    edge: float  # the highest value that meets the limit; infinite if there is none
    negligible: float  # the most noise that may be given away
    polish: int  # how much work may go on its bound once the limits are settled

    @property
    def best(self) -> float:
        return max(search.best for search in self.searches)

    @property
    def ceiling(self) -> float:
        return max(search.ceiling for search in self.searches)


def close_in(ends: Sequence[End], share: float, budget: Budget) -> None:
    """Settle the limits, and bring each ceiling within `share` of the range of a value reached."""
    bests, polish = [end.best for end in ends], [end.polish for end in ends]
    busy = True
    while busy:
        busy = False
        for side, end in enumerate(ends):
            for search in end.searches:
                best, ceiling = bests[side], search.open_ceiling
                wanted = _wanted(bests, best, share)
                holding = all(each <= e.edge for each, e in zip(bests, ends, strict=True))
                enough = min(best + wanted, end.edge) if holding else best + wanted
                needed = search.is_new or (holding and ceiling > end.edge)
                if ceiling <= enough or budget.exhausted or not (needed or polish[side] > 0):
                    continue
                spent = budget.spent
                room = end.edge - best if holding else inf
                negligible = min(wanted * _NEGLIGIBLE, end.negligible)
                search.step(enough, Precision(min(wanted, room), negligible), budget)
                polish[side] -= 0 if needed else budget.spent - spent
                bests[side] = max(best, search.best)
                busy = True


def _wanted(bests: Sequence[float], best: float, share: float) -> float:
    wanted = max(share * sum(bests), _FINEST * abs(best))
    return wanted if wanted < inf else 0.0
