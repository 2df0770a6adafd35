"""How closely to look along `over` for the measure of one unit."""

from __future__ import annotations

from dataclasses import dataclass, replace

from shall._engine.sweep.box import Box

FEWEST_NODES = 12
"""Below this, a curve is too little known for any value of the measure to be reported."""

TRUSTED_NODES = 24
"""Below this, a curve may well have a higher peak than any that was found."""

_MANY_PEAKS = 256
_AMPLE = 8_000  # a budget that affords full precision
_LAVISH = 200_000  # one that affords wide rounds in batches


@dataclass(frozen=True)
class Effort:
    """The work that goes into one reading."""

    nodes: int  # of the first grid, across all the ranges of `over`
    peaks: int  # how many local extremes are refined
    tolerance: float  # as a share of the curve's largest absolute value
    sections: int = 0  # extra points in each round of refinement
    most: int = 0  # evaluations for a finer grid where the first falls short; 0 for a rough reading
    thorough: bool = False  # a verdict rests on this reading
    frugal: bool = False  # the budget is too small for second looks


def rough_effort(over: Box, fine: Effort) -> Effort:
    """Return the least effort that steers a search. It is raised if it misreads nominal."""
    nodes = (48 if fine.sections else 24) * 3 ** max(0, len(over.ranges) - 1)
    peaks = fine.peaks if fine.frugal else 4 if fine.sections else 2
    return Effort(min(nodes, fine.nodes), peaks, max(fine.tolerance, 1e-7), fine.sections)


def fine_effort(over: Box, budget: int, *, batched: bool, alone: bool) -> Effort:
    """Return the effort for values that are reported. `alone` says that there is one unit only."""
    share = budget // (3 if alone else 12) // over.combinations
    wanted = 256 * (16 if batched else 3) ** min(2, max(0, len(over.ranges) - 1))
    roomy = budget >= (40 if alone else 120)
    precise = alone or budget >= _AMPLE
    return Effort(
        nodes=max(TRUSTED_NODES if roomy else FEWEST_NODES, min(wanted, share // 2)),
        peaks=min(_MANY_PEAKS, max(5 if roomy else 3, share // 32)),
        tolerance=1e-14 if precise and share >= 60 else 1e-5,
        sections=8 if batched and budget >= _LAVISH else 0,
        most=max(1, min(share * over.combinations, 200_000)),
        frugal=share < 100,
    )


def thorough_effort(over: Box, fine: Effort, left: int) -> Effort:
    """Return the effort for a reading that accuses a design of what a missed peak would excuse."""
    nodes = min((64 if fine.sections else 4) * fine.nodes, left // 2 // over.combinations)
    most = min(left, 4 * fine.most if fine.most > 100 else left)
    nodes = max(min(nodes, 200_000), fine.nodes, TRUSTED_NODES)
    return replace(fine, nodes=nodes, peaks=1024, tolerance=1e-14, most=max(1, most), thorough=True)
