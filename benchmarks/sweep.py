"""The sweep beside bare numpy and plain hypothesis, on the same functions. Times are CPU times."""

import math
import sys
import time
from collections.abc import Callable
from dataclasses import replace
from pathlib import Path

import hypothesis
import numpy as np
from hypothesis import strategies

from benchmarks import cutter
from benchmarks.ranges import PROBLEMS
from benchmarks.usage import measure
from shall._engine.analyse import analyse
from shall._engine.batches import traced
from shall._engine.problem import Limits, Model, Problem
from shall._engine.sweep.stages import sweep
from shall._engine.sweep.survey import Survey

_POINTS = 40_000_000
_CHUNK = 8_192  # numpy is fastest in chunks of 4,000 to 16,000
_EXAMPLES = 1_000
_SEEDS = range(20)


def main() -> None:
    print(
        "Evaluations a second, drawing of points included (targets: 0.5× numpy, 5,000× hypothesis)"
    )
    speeds("cutter, peak over the angle", cutter.model, cutter.PROBLEM)
    speeds("cutter, each value", cutter.model, replace(cutter.PROBLEM, measure="each"))
    for name in ("borehole", "doppler1"):
        speeds(name, *_published(name))
    detection()
    whole_pairs()
    memory()


def speeds(name: str, model: Model, problem: Problem) -> None:
    ours = _rate(lambda: _swept(model, problem, _POINTS))
    numpy = _rate(lambda: _bare_numpy(model, problem))
    plain = _rate(lambda: _plain_hypothesis(model, problem, math.inf, seed=0))
    print(
        f"  {name}: {ours:.2e}; numpy {numpy:.2e} ({ours / numpy:.2f}×); "
        f"hypothesis {plain:.2e} ({ours / plain:,.0f}×)",
        flush=True,
    )


def detection() -> None:
    limit = 0.9999 * cutter.PEAK
    print(
        f"Seeds of {len(_SEEDS)} on which a limit at 99.99 % of the cutter's peak is seen to break"
    )
    for evaluations in (None, 100):
        problems = (replace(cutter.PROBLEM, seed=seed, evaluations=evaluations) for seed in _SEEDS)
        findings = [next(analyse(_black_box, each, [Limits(high=limit)])) for each in problems]
        found = sum(each.counterexample is not None for each in findings)
        most = max(each.evaluations for each in findings)
        print(f"  the sweep of a black box, at most {most:,} evaluations: {found}", flush=True)
    tried = [_plain_hypothesis(cutter.model, cutter.PROBLEM, limit, seed) for seed in _SEEDS]
    print(f"  hypothesis, {_EXAMPLES:,} examples: {sum(each < _EXAMPLES for each in tried)}")


def whole_pairs() -> None:
    print("One pair at the default budget, from the model to the finding")
    model, problem = _published("fortini_clutch")
    for name, function, question, times in (
        ("a small formula, proved", model, problem, 100),
        ("the same as a black box", lambda given: float(model(given)), problem, 3),
        ("the cutter as a black box", _black_box, cutter.PROBLEM, 1),
    ):

        def run(
            function: Model = function, question: Problem = question, times: int = times
        ) -> int:
            return len([next(analyse(function, question, [Limits(high=40)])) for _ in range(times)])

        print(f"  {name}: {1e3 / _rate(run):.1f} ms", flush=True)


def memory() -> None:
    print("The process's peak memory (target: under 500 MB)")
    for points in (10**6, 10**9):
        script = f"from benchmarks import sweep as b; b._swept(*b._published('doppler1'), {points})"
        usage = measure([sys.executable, "-c", script], Path(__file__).parents[1])
        print(f"  a budget of {points:,} evaluations: {usage.memory / 1e6:.0f} MB", flush=True)


def _published(name: str) -> tuple[Model, Problem]:
    (case,) = (each for each in PROBLEMS if each.name == name)
    return lambda given: case.function(**given), case.problem


def _black_box(given):
    return float(cutter.model(given))


def _rate(run: Callable[[], int]) -> float:
    """Return the best of three runs, the first of which pays for the imports."""
    rates = []
    for _ in range(3):
        start = time.process_time()
        rates.append(run() / (time.process_time() - start))
    return max(rates)


def _swept(model: Model, problem: Problem, evaluations: int) -> int:
    """Trace and sweep, with no proof to cut the sweep short. Return the evaluations made."""
    survey = Survey(model, replace(problem, evaluations=evaluations))
    with np.errstate(all="ignore"):
        traced(survey)
        survey.read_nominal()
        sweep(survey, focus=(1, -1))
    return survey.budget.spent


def _bare_numpy(model: Model, problem: Problem) -> int:
    rng, ranges = np.random.default_rng(0), problem.varied + problem.over
    lowest, highest, chunks = math.inf, -math.inf, _POINTS // 16 // _CHUNK
    for _ in range(chunks):
        drawn = {each.name: rng.uniform(each.low, each.high, _CHUNK) for each in ranges}
        values = model(dict(problem.fixed) | drawn)
        lowest, highest = min(lowest, values.min()), max(highest, values.max())
    return chunks * _CHUNK


def _plain_hypothesis(model: Model, problem: Problem, limit: float, seed: int) -> int:
    """Return how many examples met the limit before one broke it."""
    ranges = problem.varied + problem.over
    points = {each.name: strategies.floats(each.low, each.high) for each in ranges}
    met = []

    @hypothesis.seed(seed)
    @hypothesis.settings(max_examples=_EXAMPLES, database=None, deadline=None)
    @hypothesis.given(strategies.fixed_dictionaries(points))
    def note(point):
        met.append(abs(model(dict(problem.fixed) | point)) <= limit)

    note()
    return len(met) if all(met) else met.index(False)


if __name__ == "__main__":
    main()
