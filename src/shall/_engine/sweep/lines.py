"""Narrows many brackets at once, each onto the highest point of its own line.

scipy's scalar minimisers take one line at a time, and stop too early at a kink for a value that
must be good to 1e-13.
"""

from __future__ import annotations

from collections.abc import Callable

import numpy as np

from shall._engine.sweep.box import Floats, Indices

LineScore = Callable[[Indices, Floats], Floats]
"""Takes the numbers of some lines and a row of positions on each. A fault scores -inf."""

_MOST_ROUNDS = 90
_NEAR, _NEARER = 1e-3, 1e-6  # shares of a bracket


class Brackets:
    """For each line: the best position so far, between its nearest neighbours that were tried."""

    def __init__(self, score: LineScore, positions: Floats) -> None:
        """Start from rows of three positions: the best guess, one below it and one above."""
        self._score = score
        self._x, self._y = _around_best(positions, score(np.arange(len(positions)), positions))
        width = positions[:, 2] - positions[:, 1]
        self._edge_width = 2 * _NEARER * width
        self._least_width = 4 * np.spacing(np.maximum(np.abs(positions).max(axis=1), width))
        self._stalled = np.zeros(len(positions), dtype=bool)

    @property
    def position(self) -> Floats:
        return self._x[:, 0]

    @property
    def value(self) -> Floats:
        return self._y[:, 0]

    @property
    def gain(self) -> Floats:
        """How much higher each line can be inside its bracket, if it is concave there."""
        below, above = self.position - self._x[:, 1], self._x[:, 2] - self.position
        rise, fall = self.value - self._y[:, 1], self.value - self._y[:, 2]
        at_edge = (below == 0) | (above == 0)
        inside = np.maximum(rise / below * above, fall / above * below)
        gain = np.where(at_edge, np.maximum(rise, fall), inside)
        closed = below + above <= self._least_width + at_edge * self._edge_width
        return np.where(closed | ~np.isfinite(gain), 0.0, gain)

    def narrow(self, tolerance: Floats, groups: Indices, sections: int) -> None:
        """Go on until no line can gain more than its tolerance, or overtake the best of its group.

        A round tries two points on each line, and `sections` more where points are cheap.
        """
        leaders = np.full(groups.max() + 1, -np.inf)
        for done in range(_MOST_ROUNDS):
            gain = self.gain
            if done >= 2:  # the foot of a narrow peak is not concave, so each gets a fair start
                np.maximum.at(leaders, groups, self.value)
                gain[self.value + 100 * gain < leaders[groups]] = 0
            lines = np.flatnonzero(gain > tolerance)
            if not lines.size:
                return
            self._step(lines, sections)

    def _step(self, lines: Indices, sections: int) -> None:
        x, y = self._x[lines], self._y[lines]
        width = x[:, 2:] - x[:, 1:2]
        trials = _trials(x, y, self._stalled[lines])
        if sections:
            even = x[:, 1:2] + width * (np.arange(0.5, sections) / sections)
            trials = np.hstack([trials, even])
        trials = np.minimum(np.maximum(trials, x[:, 1:2]), x[:, 2:])
        x, y = _around_best(np.hstack([x, trials]), np.hstack([y, self._score(lines, trials)]))
        self._stalled[lines] = ~self._stalled[lines] & (x[:, 2] - x[:, 1] > 0.4 * width[:, 0])
        self._x[lines], self._y[lines] = x, y


def _around_best(x: Floats, y: Floats) -> tuple[Floats, Floats]:
    """Keep the best of each row and its neighbours. At an end, it is its own neighbour."""
    rows, best = np.arange(len(x)), y.argmax(axis=1)
    offsets = x - x[rows, best, None]
    kept = [best]
    for distances in (-offsets, offsets):
        nearest = np.where(distances > 0, distances, np.inf).argmin(axis=1)
        kept.append(np.where(distances[rows, nearest] > 0, nearest, best))
    return x[rows, kept].T, y[rows, kept].T


def _trials(x: Floats, y: Floats, stalled: np.ndarray) -> Floats:
    """Try the parabola's top, and as far again, so that a good guess closes the bracket."""
    offsets = x[:, 1:] - x[:, :1]
    slopes = (y[:, 1:] - y[:, :1]) / offsets
    below, above = offsets.T
    top = 0.5 * (slopes[:, 0] * above - slopes[:, 1] * below) / (slopes[:, 0] - slopes[:, 1])
    steps = top[:, None] * (1.0, 2.0)
    on_top = np.abs(top) < _NEAR * np.minimum(-below, above)
    steps = np.where(on_top[:, None], 2 * _NEAR * offsets, steps)
    halve = stalled | ~np.isfinite(top)
    steps = np.where(halve[:, None], offsets / 2, steps)
    at_edge = (below == 0) | (above == 0)
    steps = np.where(at_edge[:, None], (below + above)[:, None] * (_NEAR, _NEARER), steps)
    return np.asarray(x[:, :1] + steps)
