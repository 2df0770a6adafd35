"""Climbs from tried places to where the worst margin of some requirements is largest."""

from __future__ import annotations

import contextlib
from collections.abc import Collection, Sequence

import numpy as np

from shall._explore.probe import Margins, Probe
from shall._explore.variation import RESOLUTION
from shall._trace.exploration import Place

_STEPS_PER_AXIS = 20
_MOST_STEPS = 60
_MOST_WATCHED = 20
_FAR = 1e3  # keeps a failed model, and a side with no limit, within the optimiser's reach


class _Enough(Exception):
    """The requirements hold, and that was all that was asked."""


def climb_to_best(probe: Probe, step: float) -> None:
    """Improve the best place: its worst margin first, then the others along the axes left free."""
    free = {axis for axis, each in enumerate(probe.variations) if each.axis.kind != "list"}
    while among := [index for index in probe.varying if free & set(probe.scope.axes[index])]:
        start = best_place(probe)
        if start is None:
            return
        summit = climb(probe, start, among, step, axes=free)
        limiting = min(among, key=lambda index: probe.score(summit, [index]))
        free -= set(probe.scope.axes[limiting])


def best_place(probe: Probe) -> Place | None:
    """Return the feasible place with the best worst margin; on a tie the next worst decides."""

    def merit(place: Place) -> tuple[list[float], list[float], int]:
        shares = (each.relative_margin for each in probe.trial(place).outcomes)
        unmoved = zip(place, probe.variations, strict=True)
        return (
            sorted(round(1.0 if share is None else share, 9) for share in shares),
            sorted(probe.tried[place].min(axis=1).round(9).tolist()),
            sum(setting == each.axis.present for setting, each in unmoved),
        )

    return max(
        (each for each in probe.in_order() if probe.score(each) > 0), key=merit, default=None
    )


def climb(
    probe: Probe,
    start: Place,
    among: Collection[int],
    step: float,
    *,
    axes: Collection[int] | None = None,
    until_it_holds: bool = False,
) -> Place:
    """Return the best place found near `start`. `step` is a share of each axis's range."""
    used = sorted({axis for index in among for axis in probe.scope.axes[index]})
    kinds = {
        axis: probe.variations[axis].axis.kind for axis in used if axes is None or axis in axes
    }
    smooth = [axis for axis, kind in kinds.items() if kind == "range"]
    ascent = _Ascent(probe, start, among, until_it_holds)
    with contextlib.suppress(_Enough):
        if len(smooth) > 1:
            ascent.together(smooth, step)
        for axis, kind in kinds.items():
            if kind == "whole" or smooth == [axis]:
                ascent.along(axis, step)
    return ascent.best


class _Ascent:
    def __init__(self, probe: Probe, start: Place, among: Collection[int], brief: bool) -> None:
        self.best = start
        self._probe, self._among, self._brief = probe, list(among), brief
        # The optimiser takes steps of one size in the margins and along the axes, so both span 1.
        scores = [probe.score(place, among) for place in probe.tried]
        self._spread = float(np.ptp([each for each in scores if each > -np.inf] or 0.0)) or 1.0

    def along(self, axis: int, step: float) -> None:
        """Step either way along one axis, with shorter steps once neither way is better."""
        low, high = self._probe.variations[axis].ends
        size = step * (high - low)
        for _ in range(_MOST_STEPS):
            here = self.best
            either_way = [self._moved({axis: float(here[axis]) + each}) for each in (-size, size)]
            if either_way == [here, here]:
                return
            self._try(either_way)
            if self.best == here:
                size /= 2

    def together(self, axes: Sequence[int], step: float) -> None:
        """Move on several axes at once, which is what it takes to follow a ridge.

        The worst margin has a kink wherever two margins cross. So each margin is a constraint of
        its own, and what is raised is a floor beneath them all.
        """
        from scipy.optimize import Bounds, NonlinearConstraint, minimize

        low, high = np.array([self._probe.variations[axis].ends for axis in axes]).T
        origin = (np.array([self.best[axis] for axis in axes]) - low) / (high - low)
        margins = self._margins(self.best)
        limited = int((margins < _FAR).sum())
        watched = np.argsort(margins, kind="stable")[: min(_MOST_WATCHED, limited)]

        def above_floor(unknowns: Margins) -> Margins:
            settings = (low + unknowns[:-1] * (high - low)).tolist()
            place = self._moved(dict(zip(axes, settings, strict=True)))
            self._try([place])
            return self._margins(place)[watched] - float(unknowns[-1])

        def depth_of_floor(unknowns: Margins) -> float:
            return -float(unknowns[-1])

        minimize(
            depth_of_floor,
            np.append(origin, margins.min()),
            method="COBYLA",
            tol=RESOLUTION,
            bounds=Bounds([0.0] * len(axes) + [-np.inf], [1.0] * len(axes) + [np.inf]),
            constraints=NonlinearConstraint(above_floor, 0.0, np.inf),
            options={"rhobeg": step, "maxiter": _STEPS_PER_AXIS * (len(axes) + 1)},
        )

    def _margins(self, place: Place) -> Margins:
        return (self._probe.tried[place][self._among].ravel() / self._spread).clip(-_FAR, _FAR)

    def _moved(self, values: dict[int, float]) -> Place:
        return tuple(
            self._probe.variations[axis].rounded(values[axis]) if axis in values else setting
            for axis, setting in enumerate(self.best)
        )

    def _try(self, places: list[Place]) -> None:
        self._probe.visit(places)
        self.best = max([self.best, *places], key=lambda each: self._probe.score(each, self._among))
        if self._brief and self._probe.score(self.best, self._among) > 0:
            raise _Enough
