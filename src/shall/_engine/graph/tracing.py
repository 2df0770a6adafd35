"""Traces a model, and checks that the graph means what the model means for plain floats."""

from __future__ import annotations

import numbers
import traceback
import warnings
from collections.abc import Mapping, Sequence
from typing import Any

import numpy as np

from shall._engine.finding import Obstacle
from shall._engine.graph import functions  # noqa: F401 (registers its stand-ins)
from shall._engine.graph.frames import LONGEST_PATH, Route, following, is_installed, is_model_code
from shall._engine.graph.graph import Floats, Graph, Place
from shall._engine.graph.tape import BE_PURE, RECORDING, USE_FORMULA, Tape
from shall._engine.graph.tracer import Tracer, as_objects
from shall._engine.problem import Model, Problem, Range, Scalar

AGREEMENT = 1e-9
"""How far, as a share of the largest value probed, the graph may stray from the model."""

DISAGREES = Obstacle("the traced formula disagrees with the model on plain floats", BE_PURE)

_PROBES = 3
_GOLDEN_RATIO = (5**0.5 - 1) / 2


def trace(model: Model, problem: Problem, choices: Mapping[str, Scalar]) -> Graph | Obstacle:
    """Return the model's formula for one setting of its options, in at most six calls.

    The graph's inputs are the ranges of `varied`, then those of `over`.
    """
    ranges = [each for each in (*problem.varied, *problem.over) if isinstance(each, Range)]
    caller = _Caller(model, {**dict(problem.fixed), **choices}, [each.name for each in ranges])
    with np.errstate(all="ignore"), warnings.catch_warnings():
        warnings.resetwarnings()  # so that any filter found later is the model's own
        warnings.simplefilter("ignore")
        return _trace(caller, [float(each.nominal) for each in ranges], _probes(ranges))


def _trace(caller: _Caller, nominal: list[float], probes: list[list[float]]) -> Graph | Obstacle:
    # Floats go first, so that whatever the model sets up on its first call holds no tracer.
    answers = [caller.plain(probes[0])]
    first = caller.traced(nominal)
    if first.obstacle is not None:
        return first.obstacle
    with following() as traced_route:
        again = caller.traced(nominal)
    with following() as plain_route:
        answers.append(caller.plain(nominal))
    answers += [caller.plain(probe) for probe in probes[1:]]
    if obstacle := first.obstacle or again.obstacle:
        return obstacle
    if not first.repeats(again):
        return Obstacle("the model computes something else each time it is called", BE_PURE)
    # Compiled code can tell a float that is NaN, as `pandas.isna` does, and leave no trace of it.
    graph = first.graph(
        first.outputs, first.operations if plain_route.enters_library() else first.guards
    )
    values, doubtful = graph.evaluate(list(np.array([probes[0], nominal, *probes[1:]]).T))
    values = np.broadcast_to(values, (len(answers), len(graph.outputs)))
    trusted = ~np.broadcast_to(False if doubtful is None else doubtful, len(answers))
    return (
        _compare_routes(traced_route, plain_route)
        or _compare_values(values[trusted], [answers[each] for each in np.flatnonzero(trusted)])
        or _keeps_type(plain_route)
        or graph
    )


class _Caller:
    """Calls the model at a point, with floats or with tracers."""

    def __init__(self, model: Model, fixed: Mapping[str, Scalar], names: Sequence[str]) -> None:
        self._model, self._fixed, self._names = model, fixed, names

    def plain(self, point: Sequence[float]) -> Floats | None:
        """Return the model's numbers, or None if it gives none."""
        try:
            result = np.asarray(self._call(point))
            return None if result.dtype.kind == "c" else result.astype(np.float64).ravel()
        except (Exception, SystemExit):
            return None

    def traced(self, point: Sequence[float]) -> Tape:
        tape = Tape(len(point))
        token = RECORDING.set(tape)
        try:
            result = self._call([Tracer(tape, *each) for each in enumerate(point)])
            outputs = [_output(tape, each) for each in as_objects(result).flat]
        except (Exception, SystemExit) as error:
            reason = f"the model raised {type(error).__name__} when it was traced"
            tape.obstacle = tape.obstacle or Obstacle(reason, USE_FORMULA, *_raised_at(error))
            return tape
        finally:
            tape.recording = False
            RECORDING.reset(token)
        tape.outputs = [each for each in outputs if each is not None]
        if tape.obstacle is None and (not outputs or None in outputs):
            tape.obstacle = Obstacle("the model returns something other than real numbers")
        return tape

    def _call(self, point: Sequence[object]) -> object:
        return self._model({**self._fixed, **dict(zip(self._names, point, strict=True))})


def _output(tape: Tape, value: Any) -> int | None:
    if isinstance(value, np.ndarray) and value.ndim == 0:
        value = value[()]
    if type(value) is not Tracer:
        return tape.constant(float(value)) if isinstance(value, numbers.Real | np.bool_) else None
    if not value.tape.is_live():
        return tape.constant(float(value.plain))
    if isinstance(value.plain, bool | np.bool_):
        return tape.add("where", value.node, tape.constant(1.0), tape.constant(0.0))
    return value.node


def _raised_at(error: BaseException) -> Place:
    places = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if is_model_code(frame) and not is_installed(frame.f_code.co_filename)
    ]
    return places[-1] if places else (None, None)


def _probes(ranges: Sequence[Range]) -> list[list[float]]:
    """Spread a few points through the box, at no round share of any range."""
    probes = []
    for probe in range(1, _PROBES + 1):
        shares = [(probe * (axis + 1) * _GOLDEN_RATIO) % 1 for axis in range(len(ranges))]
        pairs = zip(ranges, shares, strict=True)
        probes.append([float(r.low * (1 - share) + r.high * share) for r, share in pairs])
    return probes


def _compare_routes(traced: Route, plain: Route) -> Obstacle | None:
    if plain.draws_at is not None:
        remedy = "Give the random quantity a range, as a parameter."
        return Obstacle("the model may draw random numbers", remedy, *plain.draws_at)
    if len(plain.steps) >= LONGEST_PATH:
        return Obstacle("the model runs too much Python to be followed", "Use a closed form.")
    if (fork := traced.fork(plain)) is not None:
        return Obstacle(
            "the model takes another path for plain floats than when it is traced",
            "Do not branch on the type of a value, on an exception or on earlier calls.",
            *fork,
        )
    return None


def _keeps_type(route: Route) -> Obstacle | None:
    remedy = "Leave out the test, or use it only as the condition of an `if`."
    place = route.keeps_type_at()
    return place and Obstacle("the model computes with the type of a value", remedy, *place)


def _compare_values(values: Floats, answers: Sequence[Floats | None]) -> Obstacle | None:
    allowed = AGREEMENT * np.abs(values).max(axis=0, initial=0.0)
    for expected, answer in zip(values, answers, strict=True):
        if (
            answer is None
            or answer.shape != expected.shape
            or not (np.abs(answer - expected) <= allowed).all()
        ):
            return DISAGREES
    return None
