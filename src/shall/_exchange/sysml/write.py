"""Writes a package for each system: its requirements, its designs, and which satisfies which."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass

from shall._checks.evidence import Verdict
from shall._exchange.sysml.outcome import DECIDED, Outcome
from shall._exchange.sysml.syntax import INDENT, Names, block, doc, note
from shall._spec.project import Key, Pair, Requirement, System
from shall._trace.matrix import Result, Trace

_PREAMBLE = """\
// Written by shall, from one verification. Values are in coherent SI.
// For each requirement, a design carries the lowest and highest values found within its
// tolerances, and the worst case. A pair that is neither satisfied nor violated carries none.
"""


@dataclass(frozen=True)
class _Usage:
    """Where a requirement stands in the model."""

    package: str
    heading: str  # its short name and its name
    path: tuple[str, ...]  # the names from its root down to it

    @property
    def feature(self) -> str:
        return f"{self.package}::Requirements::{'.'.join(self.path)}"

    @property
    def element(self) -> str:
        return f"{self.package}::Requirements::{'::'.join(self.path)}"


def write_sysml(systems: Sequence[System], trace: Trace) -> bytes:
    """Return the model of `systems`, with the verdicts of `trace`."""
    names = Names()
    packages = {system.name: names.take(system.name) for system in systems}
    usages = {
        key: usage for system in systems for key, usage in _usages(system, packages[system.name])
    }
    lines = [_PREAMBLE]
    if trace.partial:
        lines.append(note(f"The verification was not complete: {trace.partial}."))
    for system in systems:
        lines += [*block(f"package {packages[system.name]}", _package(system, trace, usages)), ""]
    return "\n".join(lines).encode()


def _usages(system: System, package: str) -> Iterator[tuple[Key, _Usage]]:
    names = Names()
    short_names = {each: names.take(each) for each in system.requirements}
    path: list[str] = []
    for depth, each in system.walk():
        heading = short = short_names[each.id]
        if each.name:
            heading = names.take(each.name)
        path[depth:] = [short]
        yield (
            each.key,
            _Usage(package, f"<{short}> {heading}" if each.name else f"<{short}>", tuple(path)),
        )


def _package(system: System, trace: Trace, usages: Mapping[Key, _Usage]) -> Iterator[str]:
    names = Names()
    outcomes = {
        each.id: Outcome.of(each, _results(system, each, trace), names.take(f"result {each.id}"))
        for _, each in system.walk()
    }
    parts = {design: names.take(design) for design in system.designs}
    yield from doc(system.title or "")
    declarations = (line for each in outcomes.values() for line in each.declaration())
    for section in (
        block("package Requirements", _requirements(system, outcomes, usages)),
        block("package Relations", _relations(system, usages)),
        block("part def Design", declarations),
        block("package Designs", _designs(system, outcomes, parts)),
        block("part Verdicts", _verdicts(outcomes, parts, usages)),
    ):
        if len(section) > 1:
            yield from ["", *section]


def _results(system: System, requirement: Requirement, trace: Trace) -> dict[str, Result]:
    pairs = {design: Pair(system.name, requirement.id, design) for design in system.designs}
    return {design: trace.results[pair] for design, pair in pairs.items() if pair in trace.results}


def _requirements(
    system: System, outcomes: Mapping[str, Outcome], usages: Mapping[Key, _Usage]
) -> Iterator[str]:
    opened = 0
    for depth, each in system.walk():
        yield from (f"{INDENT * level}}}" for level in reversed(range(depth, opened)))
        body = [*doc(_account(each)), "subject design : Design;", *outcomes[each.id].constraints()]
        yield f"{INDENT * depth}requirement {usages[each.key].heading} {{"
        yield from (f"{INDENT * (depth + 1)}{line}" for line in body)
        opened = depth + 1
    yield from (f"{INDENT * level}}}" for level in reversed(range(opened)))


def _account(requirement: Requirement) -> str:
    """Return the text, and what SysML has no place for or would read as a claim."""
    check = requirement.check
    facts = {
        "Kind": requirement.kind if requirement.kind != "requirement" else None,
        "Limit": check and f"{check.limit.text} ({check.measure} of {check.model})",
        "Assumed": "yes" if requirement.assumed else None,
        "Rationale": requirement.rationale,
        "Source": requirement.source,
        "Allocated to": ", ".join(requirement.satisfied_by),
        "Applies to": ", ".join(requirement.applies_to or ()),
    }
    lines = [requirement.text, *(f"{label}: {fact}" for label, fact in facts.items() if fact)]
    return "\n".join(filter(None, lines))


def _relations(system: System, usages: Mapping[Key, _Usage]) -> Iterator[str]:
    for _, each in system.walk():
        own = usages[each.key]
        for key in each.derived_from:
            if key in usages:
                ends = [
                    f"end #RequirementDerivation::original ::> {usages[key].feature};",
                    f"end #RequirementDerivation::derive ::> {own.feature};",
                ]
                yield from block("#RequirementDerivation::derivation connection", ends)
        for key in each.refines:
            if key in usages:
                target = usages[key].element
                yield f"#ModelingMetadata::refinement dependency {own.element} to {target};"
        for key in (*each.derived_from, *each.refines):
            if key not in usages:
                yield note(f"{each.id} is related to {key}, which is not in this file.")


def _designs(
    system: System, outcomes: Mapping[str, Outcome], parts: Mapping[str, str]
) -> Iterator[str]:
    for name, design in system.designs.items():
        body = doc(design.description or "")
        for outcome in outcomes.values():
            if name in outcome.results:
                body += outcome.values(name)
        yield from block(f"part {parts[name]} : Design", body)


def _verdicts(
    outcomes: Mapping[str, Outcome], parts: Mapping[str, str], usages: Mapping[Key, _Usage]
) -> Iterator[str]:
    for outcome in outcomes.values():
        for design, result in outcome.results.items():
            if result.verdict in DECIDED:
                verb = "satisfy" if result.verdict is Verdict.SATISFIED else "not satisfy"
                path = ".".join(usages[result.pair.key].path)
                yield f"{verb} Requirements::{path} by Designs::{parts[design]};{_caveat(result)}"
            elif result.verdict is not Verdict.NOT_APPLICABLE:
                yield note(f"{result.verdict}: {result.pair.requirement} for {design}")


def _caveat(result: Result) -> str:
    if result.verdict is Verdict.SATISFIED:
        return f" {note('proved' if result.proved else 'not proved')}"
    return f" {note('waived')}" if result.waived else ""
