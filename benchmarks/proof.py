"""Enclosing a formula's range over a box, beside SCIP on the same formula."""

import statistics
import time
import tracemalloc
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from benchmarks import cutter, scip
from benchmarks.ranges import PROBLEMS
from shall._engine.graph.tracing import trace
from shall._engine.problem import Limits, Model, Problem, Range
from shall._engine.proof.prove import Proof, prove

GAP = 1e-3  # of the range, on each side
SCIP_SECONDS = 10  # for each side


class Race(NamedTuple):
    ours: float  # seconds of CPU
    theirs: float
    closed: bool  # by SCIP, within its time
    proof: Proof

    def __str__(self) -> str:
        over = "" if self.closed else ">"
        return (
            f"{self.proof.boxes:>8,} {self.ours * 1e3:9.1f} {f'{over}{self.theirs * 1e3:.0f}':>9}"
            f" {f'{over}{self.theirs / self.ours:.1f}':>7}×"
        )


def main() -> None:
    hopeless()
    print(f"{'':16}{'boxes':>8} {'shall ms':>9} {'SCIP ms':>9} {'ratio':>8}")
    ratios = []
    for case in PROBLEMS:
        run = race(case.model, case.problem, case.lowest, case.highest)
        ratios.append(run.theirs / run.ours)
        print(f"{case.name:16}{run}", flush=True)
    print(f"median: {statistics.median(ratios):.1f}× (target: 5×)")
    force = replace(cutter.PROBLEM, measure="each")
    print(f"{'cutter':16}{race(cutter.model, force, *cutter.RANGE)} (target: 20×)")
    seconds, proof = _enclose(cutter.model, cutter.PROBLEM, Limits(high=cutter.PEAK * (1 + GAP)))
    print(f"cutter, with the least peak too: {proof.boxes:,} boxes, {seconds * 1e3:.0f} ms")


def race(model: Model, problem: Problem, lowest: float, highest: float) -> Race:
    """Have both sides enclose the range, and keep each one's best time."""
    gap = GAP * (highest - lowest)
    ours, proof = _enclose(model, problem, Limits(lowest - gap, highest + gap))
    graph, box = trace(model, problem, {}), (*problem.varied, *problem.over)
    times: list[float] = []
    while _wants_more(times):
        low, high = (scip.solve(graph, box, s, gap, SCIP_SECONDS) for s in ("minimize", "maximize"))
        times.append(low.seconds + high.seconds)
    closed = low.closed and high.closed
    if closed and max(abs(low.bound - lowest), abs(high.bound - highest)) > 1.01 * gap:
        raise RuntimeError(f"SCIP found {low.bound} .. {high.bound}, not {lowest} .. {highest}")
    return Race(ours, min(times), closed, proof)


def _wants_more(times: list[float]) -> bool:
    """Run five times and for a second at least, but start no run after five seconds."""
    return (len(times) < 5 or sum(times) < 1) and sum(times) < 5


def hopeless() -> None:
    """Spend the whole budget on sin² + cos² − 1 of a sum of 30 parameters."""

    def model(arguments):
        angle = 50 * sum(arguments.values())
        return np.sin(angle) ** 2 + np.cos(angle) ** 2 - 1

    problem = Problem(varied=tuple(Range(f"x{n}", 0.0, 1.0, 0.5) for n in range(30)))
    question = ({(): trace(model, problem, {})}, problem, Limits(high=1e-3), 0.0)
    start = time.process_time()
    proof = prove(*question)
    seconds = time.process_time() - start
    tracemalloc.start()
    prove(*question)
    _, memory = tracemalloc.get_traced_memory()
    tracemalloc.stop()
    print(f"giving up: {proof.boxes:,} boxes, {seconds:.1f} s, {memory / 1e6:.0f} MB allocated\n")


def _enclose(model: Model, problem: Problem, limits: Limits) -> tuple[float, Proof]:
    """Trace and prove, with no hints from a sweep."""
    times = []
    while _wants_more(times):
        start = time.process_time()
        proof = prove({(): trace(model, problem, {})}, problem, limits, 0.0)
        times.append(time.process_time() - start)
    if not proof.proved:
        raise RuntimeError(f"no proof: {proof}")
    return min(times), proof
