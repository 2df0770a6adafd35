"""The hypothesis property test: points drawn by hypothesis meet the limits."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress

import numpy as np

from shall._engine.sweep.box import Box, Floats
from shall._engine.sweep.budget import BudgetSpentError
from shall._engine.sweep.evaluator import UnfitBatchesError
from shall._engine.sweep.trial import Trial

_EXAMPLES = 32
_MOST_DRAWS = 400  # of a variable, in all the examples: hypothesis is slower than most models
_STEPS = 10  # from nominal to each edge
_BITS = 5


class _StopError(BaseException):
    """Ends the test at once. Hypothesis would replay, and note down, an ordinary exception."""


def try_property(trial: Trial) -> None:
    """Have hypothesis try the box, and take up the first point that fails."""
    survey, budget, pointwise = trial.survey, trial.survey.budget, trial.survey.gauge.pointwise
    box = survey.calls.box if pointwise else survey.gauge.units
    evaluate = survey.evaluator.at if pointwise else survey.estimate
    cost = 1 if pointwise else survey.gauge.cost(survey.rough)
    examples = min(_EXAMPLES, budget.left // (2 * cost), max(4, _MOST_DRAWS // (len(box) or 1)))
    interruptions: list[Exception] = []

    def holds(point: Floats) -> bool:
        try:
            return not trial.fails(evaluate(point[None]))[0]
        except (BudgetSpentError, UnfitBatchesError) as error:
            interruptions.append(error)
            return False

    failing = _falsify(box, holds, examples, survey.problem.seed) if examples and box else None
    with budget.stage(budget.left):
        if interruptions:
            raise interruptions[0]
        if failing is not None:
            (survey.consider if pointwise else survey.read)(failing[None])


def _falsify(box: Box, holds: Callable[[Floats], bool], examples: int, seed: int) -> Floats | None:
    """Return a point at which the property does not hold, if hypothesis draws one."""
    import hypothesis
    from hypothesis import strategies

    failing: list[Floats] = []

    @hypothesis.seed(seed)
    @hypothesis.settings(
        parent=hypothesis.settings.get_profile("default"),
        backend="hypothesis",
        database=None,
        deadline=None,
        derandomize=False,
        max_examples=examples,
        phases=[hypothesis.Phase.generate],
        print_blob=False,
        suppress_health_check=list(hypothesis.HealthCheck),
        verbosity=hypothesis.Verbosity.quiet,
    )
    # Points are spelt in bits. To draw an integer, hypothesis would first mine the user's modules
    # for constants, which writes to disk and lets unrelated edits change a seeded run.
    @hypothesis.given(strategies.tuples(*[strategies.booleans()] * (_BITS * len(box))))
    def meets_the_limits(bits: tuple[bool, ...]) -> None:
        point = _point(box, np.reshape(bits, (len(box), _BITS)) @ 2 ** np.arange(_BITS))
        if not holds(point):
            failing.append(point)
            raise _StopError

    with suppress(_StopError):
        meets_the_limits()
    return failing[0] if failing else None


def _point(box: Box, numbers: np.ndarray) -> Floats:
    """Read each number as whole steps from nominal. Nominal and the edges come up most often."""
    edges = np.where(numbers % 2, box.low, box.high)
    shares = np.clip(numbers // 2 - 1, 0, _STEPS) / _STEPS
    point = np.where(shares == 1, edges, box.nominal + (edges - box.nominal) * shares)
    for axis, values in box.options.items():
        point[axis] = numbers[axis] % len(values)
    return box.clip(point)
