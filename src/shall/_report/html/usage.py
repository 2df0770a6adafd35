"""The trace read backwards: what rests on a requirement, a model, a parameter, a block, a test."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Hashable, Iterable, Iterator, Mapping
from dataclasses import dataclass
from typing import TypeVar

from shall._spec.project import Key
from shall._trace.matrix import Trace

Thing = TypeVar("Thing", bound=Hashable)


@dataclass(frozen=True)
class Usage:
    """For each thing, the requirements that name or use it."""

    derived: Mapping[Key, list[Key]]
    refined: Mapping[Key, list[Key]]
    models: Mapping[str, list[Key]]
    parameters: Mapping[tuple[str, str], list[Key]]  # by system and name
    blocks: Mapping[tuple[str, str], list[Key]]  # by system and name
    tests: Mapping[str, list[Key]]  # by id, without the design that pytest adds to it


def usage(trace: Trace) -> Usage:
    systems = trace.project.systems.values()
    written = [each for system in systems for each in system.requirements.values()]
    results = trace.results.items()
    return Usage(
        derived=_gather((source, each.key) for each in written for source in each.derived_from),
        refined=_gather((source, each.key) for each in written for source in each.refines),
        models=_gather(_models(trace)),
        parameters=_gather(
            ((pair.system, name), pair.key)
            for pair, result in results
            if result.analysis
            for name, argument in result.analysis.arguments.items()
            if argument.origin == "design"
        ),
        blocks=_gather(
            ((each.system, block), each.key) for each in written for block in each.satisfied_by
        ),
        tests=_gather(
            (without_case(test.id), pair.key) for pair, result in results for test in result.tests
        ),
    )


def without_case(test: str) -> str:
    """Return a test's id without its parameters."""
    file, separator, name = test.partition("::")
    return file + separator + name.partition("[")[0]


def _models(trace: Trace) -> Iterator[tuple[str, Key]]:
    for pair, result in trace.results.items():
        if check := trace.project.requirement(pair.key).check:
            yield check.model, pair.key
        if result.analysis:
            yield result.analysis.model, pair.key


def _gather(links: Iterable[tuple[Thing, Key]]) -> dict[Thing, list[Key]]:
    found: defaultdict[Thing, dict[Key, None]] = defaultdict(dict)
    for thing, key in links:
        found[thing][key] = None
    return {thing: list(keys) for thing, keys in found.items()}
