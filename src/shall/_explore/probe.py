"""Computes the requirements at places in the design space, and remembers what it found."""

from __future__ import annotations

import contextlib
import math
import sys
from collections.abc import Callable, Collection, Iterable, Iterator, Mapping, Sequence

import numpy as np
from numpy.typing import NDArray

from shall._checks.binding import Binding
from shall._checks.evidence import Analysis, Verdict
from shall._explore.scope import Binder, Scope
from shall._explore.variation import Variation
from shall._run.progress import progress
from shall._run.workers import Advance
from shall._trace.exploration import Outcome, Place, Trial

Margins = NDArray[np.float64]
"""A row for each requirement, with its relative margins to the lower and to the upper limit.

The sides are kept apart, since failing low here and high there betrays a window in between.
A requirement holds where both are above zero, and a model that failed gives minus infinity.
"""

Job = tuple[int, Place]
"""A requirement's index, and the settings of just those axes that its model takes."""

Compute = Callable[[Mapping[Job, Binding]], Iterable[tuple[Job, Analysis]]]

_NO_LIMIT = 1e100  # the margin on a side that has no limit
_LEAST = sys.float_info.min


class Probe:
    """The design space, as far as it has been tried."""

    def __init__(
        self,
        variations: Sequence[Variation],
        scope: Scope,
        binder: Binder,
        compute: Compute,
        *,
        show_progress: bool = False,
    ) -> None:
        self.variations = variations
        self.scope = scope
        self.tried: dict[Place, Margins] = {}
        self._binder, self._compute, self._show_progress = binder, compute, show_progress
        self._analyses: dict[Job, Analysis] = {}
        self._scales: dict[int, float] = {}
        self._advance: Advance = lambda _: None

    @property
    def varying(self) -> list[int]:
        """The requirements that depend on some axis."""
        return [index for index, axes in enumerate(self.scope.axes) if axes]

    @contextlib.contextmanager
    def stage(self, label: str, expected: int) -> Iterator[None]:
        """Show progress through a stage that will try about `expected` places."""
        start = len(self.tried)
        with progress(label, expected, shown=self._show_progress) as advance:
            self._advance = lambda tried: advance(min(tried - start, expected - 1))
            try:
                yield
            finally:
                self._advance = lambda _: None

    def visit(self, places: Iterable[Place]) -> None:
        """Try places, all at once so that every worker has something to do."""
        new = [place for place in dict.fromkeys(places) if place not in self.tried]
        jobs = dict.fromkeys(job for place in new for job in self._jobs(place))
        bindings = {job: self._binding(job) for job in jobs if job not in self._analyses}
        for done, (job, analysis) in enumerate(self._compute(bindings), start=1):
            self._analyses[job] = analysis
            self._advance(len(self.tried) + len(new) * done / len(bindings))
        for place in new:
            self.tried[place] = self._margins(place)

    def score(self, place: Place, among: Collection[int] | None = None) -> float:
        """Return the worst margin at a tried place: above zero where the requirements hold."""
        margins = self.tried[place]
        return float((margins if among is None else margins[list(among)]).min())

    def failing(self, place: Place) -> frozenset[int]:
        return frozenset(np.flatnonzero(self.tried[place].min(axis=1) <= 0).tolist())

    def ids(self, indices: Iterable[int]) -> tuple[str, ...]:
        return tuple(self.scope.requirements[index].id for index in sorted(indices))

    def in_order(self) -> list[Place]:
        """Return the tried places, sorted along the axes."""

        def position(place: Place) -> list[float]:
            axes = (each.axis for each in self.variations)
            return [
                axis.values.index(setting) if axis.kind == "list" else float(setting)
                for axis, setting in zip(axes, place, strict=True)
            ]

        return sorted(self.tried, key=position)

    def trial(self, place: Place) -> Trial:
        outcomes = tuple(_outcome(self._analyses[job]) for job in self._jobs(place))
        margins = self.tried[place].min(axis=1).tolist()

        def standing(index: int) -> tuple[bool, float]:
            share = outcomes[index].relative_margin
            return outcomes[index].holds, margins[index] if share is None else share

        worst = min(range(len(outcomes)), key=standing)
        limiting = self.scope.requirements[worst].id
        return Trial(place, outcomes, limiting, outcomes[worst].relative_margin)

    def throughout(self, stretches: Iterable[Place]) -> dict[Job, Analysis]:
        """Compute each requirement over whole stretches, (low, high), of the only axis."""
        spans = {stretch: self.variations[0].across(*stretch) for stretch in stretches}
        bindings = {
            (index, stretch): self._binder(self.scope.requirements[index], [span])
            for stretch, span in spans.items()
            if span
            for index in self.varying
        }
        found = dict(self._compute(bindings))
        return {job: found[job] for job in bindings}

    def overrule(self, place: Place, index: int, analysis: Analysis) -> None:
        """Replace what was found for a requirement at a place by worse news from elsewhere."""
        self._analyses[self._jobs(place)[index]] = analysis
        self.tried[place] = self._margins(place)

    def _jobs(self, place: Place) -> list[Job]:
        return [
            (index, tuple(place[axis] for axis in axes))
            for index, axes in enumerate(self.scope.axes)
        ]

    def _binding(self, job: Job) -> Binding:
        index, settings = job
        varied = zip(self.scope.axes[index], settings, strict=True)
        changes = [self.variations[axis].at(setting) for axis, setting in varied]
        return self._binder(self.scope.requirements[index], changes)

    def _margins(self, place: Place) -> Margins:
        return np.array([self._sides(job[0], self._analyses[job]) for job in self._jobs(place)])

    def _sides(self, index: int, analysis: Analysis) -> list[float]:
        check = self.scope.requirements[index].check
        assert check is not None
        if not _measured(analysis) or analysis.observed is None:
            return [-math.inf, -math.inf]
        ends = zip((check.limit.low, check.limit.high), analysis.observed, (1, -1), strict=True)
        sides = [
            _NO_LIMIT if end is None else sign * (value - end) / (abs(end) or self._scale(index))
            for end, value, sign in ends
        ]
        # On the limit itself, it is the verdict that decides the sign.
        if analysis.verdict is Verdict.SATISFIED:
            return [max(side, _LEAST) for side in sides]
        return [min(side, -_LEAST) if side == min(sides) else side for side in sides]

    def _scale(self, index: int) -> float:
        """Stand in for a limit of zero with the largest value seen when it was first needed."""
        if index not in self._scales:
            seen = (each.observed for job, each in self._analyses.items() if job[0] == index)
            sizes = (abs(value) for observed in seen for value in observed or ())
            self._scales[index] = max(sizes, default=0.0) or 1.0
        return self._scales[index]


def _measured(analysis: Analysis) -> bool:
    return analysis.verdict in (Verdict.SATISFIED, Verdict.VIOLATED)


def _outcome(analysis: Analysis) -> Outcome:
    fault = analysis.fault.message if analysis.fault else None
    if not _measured(analysis):
        return Outcome(analysis.verdict, fault=fault or analysis.message)
    figures = analysis.worst, analysis.margin, analysis.relative_margin
    return Outcome(analysis.verdict, analysis.proved, *figures, fault)
