"""The order of the search: a grid, then edges and hidden windows, then the best place."""

from __future__ import annotations

import math
from collections.abc import Collection, Iterator
from dataclasses import dataclass
from itertools import product

from shall._explore.climbing import best_place, climb, climb_to_best
from shall._explore.conflicts import Conflict, diagnose
from shall._explore.intervals import find_intervals, sharpen
from shall._explore.lattice import draw_map
from shall._explore.probe import Probe
from shall._explore.subdivision import Cell, halve, refine, spread_over_decades, whole_space
from shall._spec.problems import InputError, Problem
from shall._trace.exploration import Interval, Map, Place

_LINE_DEPTH, _MAP_DEPTH = 14, 6  # in halvings of an axis
_REFINING_PLACES = 200
_HUNTING_PLACES = 40
_TABLE_PLACES = 300
_MOST_PLACES = 5000
_EVERY_WHOLE_NUMBER = 7  # halvings: a single axis of up to 129 whole numbers is tried in full
_STARTS = 3


@dataclass(frozen=True)
class Found:
    """What a search concluded, beyond the trials that it leaves in its probe."""

    intervals: tuple[Interval, ...] | None
    map: Map | None
    best: Place | None
    conflicts: tuple[Conflict, ...]
    warnings: tuple[Problem, ...]


def search(probe: Probe) -> Found:
    """Search the whole space. What is tried depends on the margins alone, never on the clock."""
    state = _Search(probe)
    axes, everything = len(probe.variations), range(len(probe.scope.requirements))
    with probe.stage("Scanning", _size(probe, state.halvings)):
        state.scan()
    with probe.stage("Refining", _REFINING_PLACES if axes == 2 else _HUNTING_PLACES):
        state.refine(everything, _REFINING_PLACES)
        if axes == 1:
            state.climb_peaks(everything)
    conflicts: list[Conflict] = []
    with probe.stage("Weighing margins", _HUNTING_PLACES * axes):
        if best_place(probe) is None:
            conflicts = diagnose(probe, state.hunt)
        climb_to_best(probe, state.step)
    intervals, warnings = None, list[Problem]()
    if axes == 1:
        with probe.stage("Sharpening the edges", _HUNTING_PLACES):
            for index in sorted({x for each in conflicts if len(each) > 1 for x in each}):
                sharpen(probe, [index])  # the reports say where each party to a conflict holds
            intervals, warnings = find_intervals(probe)
    best = best_place(probe)
    return Found(
        None if intervals is None else tuple(intervals),
        draw_map(probe, state.cells, _MAP_DEPTH) if axes == 2 else None,
        best,
        tuple(conflicts) if best is None else (),
        tuple(warnings),
    )


class _Search:
    def __init__(self, probe: Probe) -> None:
        self._probe = probe
        self.halvings = _halvings(probe)
        self.step = 0.5 ** (self.halvings + 1)
        self.cells: list[Cell] = []
        self._line = len(probe.variations) == 1 and probe.variations[0].axis.kind != "list"

    def scan(self) -> None:
        """Try an even grid, and the design as it stands."""
        probe = self._probe
        probe.visit(product(*(each.grid(self.halvings) for each in probe.variations)))
        present = tuple(p for each in probe.variations if (p := each.present) is not None)
        if len(present) == len(probe.variations):
            probe.visit([present])
        if len(probe.variations) <= 2:
            self.cells = whole_space(probe)
            for _ in range(self.halvings):
                self.cells = halve(probe, self.cells)
        if self._line:
            self.cells = spread_over_decades(probe, self.cells)

    def refine(self, among: Collection[int], places: int) -> None:
        depth = _LINE_DEPTH if self._line else _MAP_DEPTH
        self.cells = refine(self._probe, self.cells, among, depth=depth, places=places)

    def hunt(self, among: Collection[int]) -> None:
        """Look for a place at which requirements that have not yet held together do."""
        if self._line:
            self.refine(among, _HUNTING_PLACES)
        if all(self._probe.score(place, among) <= 0 for place in self._probe.tried):
            self.climb_peaks(among)

    def climb_peaks(self, among: Collection[int]) -> None:
        """Climb from the places that come nearest to holding: a narrow window has wide flanks."""
        probe = self._probe
        starts = self._peaks(among) if self._line else ((each, self.step) for each in probe.tried)
        failing = [each for each in starts if -math.inf < probe.score(each[0], among) <= 0]
        failing.sort(key=lambda each: -probe.score(each[0], among))
        for start, step in failing[: _STARTS if self._line else 1]:
            climb(probe, start, among, step, until_it_holds=True)

    def _peaks(self, among: Collection[int]) -> Iterator[tuple[Place, float]]:
        """Yield the places that are better than both neighbours, each with a step to start on."""
        places = self._probe.in_order()
        low, high = self._probe.variations[0].ends
        for index, place in enumerate(places):
            beside = [each for each in places[max(0, index - 1) : index + 2] if each != place]
            if all(self._probe.score(place, among) > self._probe.score(x, among) for x in beside):
                gap = max(abs(float(each[0]) - float(place[0])) for each in beside)
                yield place, gap / (high - low) / 2


def _halvings(probe: Probe) -> int:
    """Return how often every axis is halved for the first grid."""
    if (least := _size(probe, 0)) > _MOST_PLACES:
        remedy = f"Vary fewer parameters, or list fewer values: {_MOST_PLACES:,} is the most."
        raise InputError(Problem(f"--vary asks for {least:,} combinations", None, remedy))
    if len(probe.variations) == 1:
        variation = probe.variations[0]
        few = variation.axis.kind == "whole" and variation.ends[1] - variation.ends[0] <= 128
        return _EVERY_WHOLE_NUMBER if few else 5
    return next((each for each in (3, 2, 1) if _size(probe, each) <= _TABLE_PLACES), 0)


def _size(probe: Probe, halvings: int) -> int:
    return math.prod(len(each.grid(halvings)) for each in probe.variations)
