"""Has workers compute bindings, each distinct question once."""

from __future__ import annotations

from collections.abc import Hashable, Iterator, Mapping
from pathlib import Path
from typing import TypeVar

from shall._checks.analysis import conclude, not_known_yet
from shall._checks.binding import Binding
from shall._checks.computation import Computation
from shall._checks.evidence import Analysis
from shall._engine.finding import Fault, Finding
from shall._run.progress import progress
from shall._run.workers import Crash, Workers

K = TypeVar("K", bound=Hashable)


def compute(
    bindings: Mapping[K, Binding], workers: Workers, root: Path, *, label: str | None = None
) -> Iterator[tuple[K, Analysis]]:
    """Yield each binding's analysis as it is ready. With a `label`, progress is shown."""
    groups: dict[str, list[K]] = {}
    for key, binding in bindings.items():
        if binding.unknown:
            yield key, not_known_yet(binding)
        else:
            # By its text, since 1, 1.0 and True are equal but need not be the same to a model.
            groups.setdefault(repr(binding.question), []).append(key)
    members = list(groups.values())
    tasks = [
        Computation(
            bindings[keys[0]].question, tuple(dict.fromkeys(bindings[key].limits for key in keys))
        )
        for keys in members
    ]
    with progress(label or "", len(tasks), shown=label is not None) as advance:
        for index, answer in workers.run(tasks, advance):
            limits = tasks[index].limits
            findings = [_crashed(answer)] * len(limits) if isinstance(answer, Crash) else answer
            by_limits = dict(zip(limits, findings, strict=True))
            for key in members[index]:
                yield key, conclude(bindings[key], by_limits[bindings[key].limits], root)


def _crashed(crash: Crash) -> Finding:
    if crash.interrupted:
        raise KeyboardInterrupt
    hint = " (allow more with `timeout`, or ask for fewer `evaluations`)" if crash.timed_out else ""
    return Finding(fault=Fault(crash.arguments, crash.cause + hint))
