"""Says why nothing is feasible: which requirements never hold, and which exclude each other."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from shall._explore.probe import Probe

Conflict = frozenset[int]

_MOST_CONFLICTS = 10
_MOST_CANDIDATES = 200
_MOST_PLACES = 600  # for all the hunts together


def diagnose(probe: Probe, hunt: Callable[[Collection[int]], None]) -> list[Conflict]:
    """Return the smallest sets of requirements that hold together nowhere, smallest first.

    Before a set is blamed, `hunt` looks for a place that would clear it.
    """
    hunted: set[Conflict] = set()
    most, varying = len(probe.tried) + _MOST_PLACES, set(probe.varying)
    while True:
        found = smallest_conflicts(map(probe.failing, probe.tried))
        fresh = [each for each in found if each not in hunted and each <= varying]
        if not fresh or len(probe.tried) > most:
            return found
        hunted.add(fresh[0])
        hunt(fresh[0])


def smallest_conflicts(failing: Iterable[frozenset[int]]) -> list[Conflict]:
    """Return the minimal sets of which some member fails at every place.

    `failing` holds what fails at each place. Sets of one are all given, and a few of the others.
    """
    failures = sorted(set(failing), key=_order)
    always = frozenset.intersection(*failures)
    rest = [each - always for each in failures]
    candidates: list[Conflict] = [frozenset()]
    for failure in rest:  # Berge's algorithm for minimal hitting sets
        hitting = [each for each in candidates if each & failure]
        grown = {each | {one} for each in candidates if not each & failure for one in failure}
        minimal = (each for each in grown if not any(other <= each for other in hitting))
        candidates = sorted([*hitting, *minimal], key=_order)[:_MOST_CANDIDATES]
    return [*(frozenset([each]) for each in sorted(always)), *candidates[:_MOST_CONFLICTS]]


def _order(members: frozenset[int]) -> tuple[int, list[int]]:
    return len(members), sorted(members)
