"""The task that a worker runs: one question put to the engine, against one or more limits."""

from __future__ import annotations

import numbers
from collections.abc import Mapping
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

from shall._checks.binding import Question
from shall._checks.modules import ModelError, load_model, relative, without_root
from shall._checks.pulse import Pulse
from shall._checks.signature import by_name
from shall._engine.finding import Fault, Finding
from shall._engine.problem import Limits, Model

_USUAL_CALLS = 4000  # only for the progress bar, where the engine chooses the budget


class _UnusableResult(Exception):
    def __init__(self, cause: str) -> None:
        super().__init__(cause)
        self.shall_cause = cause


@dataclass(frozen=True)
class Computation:
    """Gives one finding for each of `limits`, with its paths relative to the project."""

    question: Question
    limits: tuple[Limits, ...]

    def __call__(self, root: Path, pulse: Pulse) -> list[Finding]:
        from shall._engine.analyse import analyse

        try:
            model = _model(self.question, root, pulse)
        except ModelError as error:  # it loaded where it was described, so this is a cluster
            return [Finding(fault=Fault(None, error.message))] * len(self.limits)
        findings = []
        pulse.restart()
        for finding in analyse(model, self.question.problem, self.limits):
            findings.append(_portable(finding, root))
            pulse.restart()
        return findings


def _model(question: Question, root: Path, pulse: Pulse) -> Model:
    function = by_name(load_model(question.model, root))
    step = 1 / (question.problem.evaluations or _USUAL_CALLS)

    def model(arguments: Mapping[str, object]) -> object:
        pulse.enter(dict(arguments))
        try:
            result = function(**arguments)
        finally:
            pulse.leave()
            pulse.share = min(0.99, pulse.share + step)
        if question.output is not None:
            result = _select(result, question.output)
        if question.reduces_array and issubclass(type(result), numbers.Real):
            raise _UnusableResult(
                "returned a single number, which has no span: "
                "give the check an `over`, or have the model return an array"
            )
        return _shifted(result, question.shift) if question.shift else result

    return model


def _select(result: Any, output: str) -> object:
    index = int(output) if output.removeprefix("-").isdecimal() else None
    for key in (output, index):
        # A defaultdict or a Counter would make a value up for a key that it does not hold.
        if key is not None and (not isinstance(result, Mapping) or key in result):
            try:
                return result[key]
            except (LookupError, TypeError, ValueError):
                continue
    if hasattr(result, output) and not callable(getattr(result, output)):
        return getattr(result, output)
    names = result if isinstance(result, Mapping) else getattr(result, "__dict__", ())
    known = ", ".join(str(name) for name in getattr(result, "_fields", names))
    cause = f"returned a {type(result).__name__} with no output {output}"
    raise _UnusableResult(f"{cause} (it has {known})" if known else cause)


def _shifted(result: Any, shift: float) -> object:
    if isinstance(result, list | tuple):
        return [_shifted(each, shift) for each in result]
    return result if result is None else result + shift


def _portable(finding: Finding, root: Path) -> Finding:
    fault, obstacle = finding.fault, finding.obstacle
    if fault:
        cause = without_root(fault.cause, root)
        fault = replace(fault, cause=cause, file=relative(fault.file, root))
    if obstacle:
        reason = without_root(obstacle.reason, root)
        obstacle = replace(obstacle, reason=reason, file=relative(obstacle.file, root))
    return replace(finding, fault=fault, obstacle=obstacle)
