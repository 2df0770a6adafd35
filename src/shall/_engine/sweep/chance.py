"""Finds out whether a model is random or has a state, in which case no point speaks for itself."""

from __future__ import annotations

import itertools
import random
import sys

import numpy as np

from shall._engine.finding import Obstacle
from shall._engine.graph.frames import following
from shall._engine.graph.tape import BE_PURE
from shall._engine.sweep.calls import UNREPEATABLE, Calls, Coordinates

_RETRIES = 200


def look_for_chance(calls: Calls) -> bool:
    """Call the model again where it was most extreme, and say whether the budget allowed that.

    One that turns out to be random gets more calls there, in which to break the limits.
    """
    budget, spent = calls.budget, calls.budget.spent
    places = list(dict.fromkeys(seen.at for seen in (calls.lowest, calls.highest) if seen))
    with budget.stage(budget.left):
        states = _random_states()
        for at in places:
            if at is places[0] and not calls.box.ranges:
                _look_for_generators(calls, at)
            else:
                calls.samples(at)
            if _random_states() != states:
                calls.chance = UNREPEATABLE
    with budget.stage(min(_RETRIES, budget.left / 2) if calls.chance is UNREPEATABLE else 0):
        for at in itertools.cycle(places):
            calls.samples(at)
    return budget.spent > spent


def _look_for_generators(calls: Calls, at: Coordinates) -> None:
    """A rare draw would not show in two calls, and a finite box is about to be called proved."""
    with following() as route:
        calls.samples(at)
    if route.draws_at and not calls.chance:
        calls.chance = Obstacle("the model may draw random numbers", BE_PURE, *route.draws_at)


def _random_states() -> tuple[object, ...]:
    """Return the states of the two global generators, which a random model moves on."""
    module = sys.modules.get("numpy.random")
    state = module.get_state(legacy=False)["state"] if module else {}
    return random.getstate(), *(np.asarray(part).tolist() for part in state.values())
