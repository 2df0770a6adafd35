"""Verification from Python. It is the same run as `shall verify`."""

from __future__ import annotations

import os
from collections.abc import Iterable, Mapping
from dataclasses import dataclass, field, fields
from pathlib import Path
from typing import TYPE_CHECKING, Any

from shall._checks.evidence import Reading, Verdict
from shall._run.options import Options
from shall._run.session import run_verification
from shall._spec.problems import InputError, Problem
from shall._spec.project import Pair
from shall._trace import matrix

if TYPE_CHECKING:
    import pandas


@dataclass(frozen=True, kw_only=True)
class Result:
    """One requirement on one design. The fields are those of traceability.json."""

    system: str
    requirement: str
    design: str | None
    verdict: Verdict
    proved: bool
    gated: bool
    waived: bool
    message: str
    unit: str | None = None
    nominal: float | None = None
    observed: tuple[float, float] | None = None
    bounds: tuple[float, float] | None = None
    margin: float | None = None
    worst_case: Mapping[str, Reading] | None = None
    counterexample: Mapping[str, Reading] | None = None


@dataclass(frozen=True, kw_only=True)
class GateFailure:
    """One reason why the gate fails."""

    reason: str
    message: str
    system: str | None
    requirement: str | None
    design: str | None


@dataclass(frozen=True, kw_only=True)
class Verification:
    """What one run found."""

    passed: bool  # the gate's decision
    complete: bool
    failures: tuple[GateFailure, ...]
    results: tuple[Result, ...] = field(repr=False)
    _trace: matrix.Trace = field(repr=False, compare=False)

    def result(self, system: str, requirement: str, design: str | None = None) -> Result:
        """Return one result. Raises KeyError if the run has none for this pair."""
        return _result(self._trace.results[Pair(system, requirement, design)])

    def to_frame(self) -> pandas.DataFrame:
        """Return the results as a table, with the columns of traceability.csv."""
        from shall._report.table import to_frame

        return to_frame(self._trace)


def verify(
    project: str | os.PathLike[str] = ".",
    *,
    systems: str | Iterable[str] = (),
    designs: str | Iterable[str] = (),
    requirements: str | Iterable[str] = (),
    out: str | os.PathLike[str] | None = None,
    strict: bool | None = None,
    seed: int | None = None,
    timeout: float | None = None,
    jobs: int = 1,
    scheduler: str | None = None,
) -> Verification:
    """Verify a project, in a process of its own.

    The arguments are the flags of `shall verify`, but no report is written unless `out` is given.
    Raises InputError where the command would exit with 2, and RuntimeError if the run dies.
    """
    for name, value, least in (("seed", seed or 0, 0), ("jobs", jobs, 1)):
        if not isinstance(value, int) or value < least:
            raise InputError(Problem(f"{name}={value!r} is not a whole number of {least} or more"))
    if timeout is not None and not timeout > 0:
        raise InputError(Problem(f"{timeout=} is not a number of seconds above 0"))
    options = Options(
        systems=_names(systems),
        designs=_names(designs),
        requirements=_names(requirements),
        out=None if out is None else Path(out),
        strict=strict,
        seed=seed,
        timeout=timeout,
        jobs=jobs,
        scheduler=scheduler,
    )
    trace = run_verification(Path(project), options)
    return Verification(
        passed=trace.gate.passed,
        complete=trace.complete,
        failures=tuple(GateFailure(**_shared(GateFailure, each)) for each in trace.gate.failures),
        results=tuple(map(_result, trace.results.values())),
        _trace=trace,
    )


def _names(names: str | Iterable[str]) -> tuple[str, ...]:
    return (names,) if isinstance(names, str) else tuple(names)


def _result(result: matrix.Result) -> Result:
    figures = _shared(Result, result.analysis)
    return Result(**figures | _shared(Result, result) | result.pair._asdict())


def _shared(public: type[Result | GateFailure], inner: object) -> dict[str, Any]:
    """Return what an inner object holds under the names of a public class's fields."""
    return {
        each.name: getattr(inner, each.name) for each in fields(public) if hasattr(inner, each.name)
    }
