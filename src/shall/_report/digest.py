"""Sorts what a trace has to say into sections, for the terminal and for Markdown alike."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from itertools import islice
from typing import Literal, TypeVar

from shall._checks.evidence import Analysis, Verdict
from shall._report import explain, wording
from shall._report.explain import Explanation, Fact
from shall._spec.problems import Problem
from shall._spec.project import Key
from shall._trace.matrix import Change, Result, Trace

T = TypeVar("T")
Tone = Literal["bad", "doubt", "plain"]

_FEW = 4  # up to so many violations outside the gate are each explained in full
_MOST_DESIGNS = 8


@dataclass(frozen=True)
class Section:
    """Entries of one kind. They are worded on demand, since there may be thousands."""

    title: str
    tone: Tone
    size: int
    entries: Callable[[int | None], Iterator[Explanation]]  # the first so many, or all


def sections(trace: Trace) -> list[Section]:
    """Return the sections that have anything to say, the gate's failures first."""
    failing = {each.pair for each in _failing_results(trace)}
    own: dict[Verdict | None, list[Result]] = {}
    for pair, result in trace.results.items():
        if result.selected and pair not in failing:
            kind = Verdict.VIOLATED if result.own is Verdict.ERROR else result.own
            own.setdefault(kind, []).append(result)
    broken = own.get(Verdict.VIOLATED, [])
    waived = [each for each in broken if each.gated]
    found = [
        _section("Fails the gate", "bad", trace.gate.failures, partial(explain.of_failure, trace)),
        _section("Waived", "doubt", waived, partial(explain.of_result, trace)),
        _outside_the_gate(trace, [each for each in broken if not each.gated]),
        _unverified(trace, own.get(Verdict.UNVERIFIED, [])),
        _unproved(trace, own.get(Verdict.SATISFIED, [])),
        _section("Suspect", "doubt", list(trace.suspect.items()), _suspect),
        _section("Changes since the baseline", "plain", _changes(trace), _change),
        _section(
            "Warnings", "doubt", [*trace.warnings, *_unchecked_units(trace)], explain.of_problem
        ),
    ]
    return [section for section in found if section.size]


def _failing_results(trace: Trace) -> Iterator[Result]:
    """Yield the results whose own verdict fails the gate."""
    for failure in trace.gate.failures:
        result = explain.result_of(trace, failure)
        if result is not None and explain.is_about_verdict(failure, result):
            yield result


def _section(
    title: str, tone: Tone, items: Sequence[T], word: Callable[[T], Explanation]
) -> Section:
    return Section(title, tone, len(items), lambda most: map(word, islice(items, most)))


def _by_requirement(results: Iterable[Result]) -> list[list[Result]]:
    groups: dict[Key, list[Result]] = {}
    for result in results:
        groups.setdefault(result.pair.key, []).append(result)
    return list(groups.values())


def _by_design(results: Iterable[Result], say: Callable[[Result], str]) -> list[Fact]:
    """Say each thing once, under the designs of which it is true."""
    designs: dict[str, list[str]] = {}
    for result in results:
        designs.setdefault(say(result), []).append(result.pair.design or "")
    facts = [(wording.listed(names), text) for text, names in designs.items()]
    if len(facts) > _MOST_DESIGNS:
        rest = sum(map(len, list(designs.values())[_MOST_DESIGNS:]))
        facts[_MOST_DESIGNS:] = [("", f"and {wording.count(rest, 'more design')}")]
    return facts


def _title(trace: Trace, result: Result) -> str:
    return wording.title(trace.project.requirement(result.pair.key))


def _outside_the_gate(trace: Trace, results: list[Result]) -> Section:
    def briefly(group: list[Result]) -> Explanation:
        requirement = trace.project.requirement(group[0].pair.key)
        limit = f", {requirement.check.limit.text}" if requirement.check else ""
        return Explanation(
            f"{wording.title(requirement)}{limit} ({requirement.location})",
            tuple(_by_design(group, partial(explain.in_brief, requirement))),
        )

    title = "Outside the gate"
    if len(results) <= _FEW:
        return _section(title, "doubt", results, partial(explain.of_result, trace))
    return _section(title, "doubt", _by_requirement(results), briefly)


def _unverified(trace: Trace, results: list[Result]) -> Section:
    def entry(item: list[Result] | str) -> Explanation:
        if isinstance(item, str):
            return Explanation(item)
        return Explanation(_title(trace, item[0]), tuple(_by_design(item, lambda r: r.message)))

    bare: dict[Key, None] = {}
    lacking = []
    for result in results:
        if result.tests or trace.project.requirement(result.pair.key).verify:
            lacking.append(result)
        else:
            bare[result.pair.key] = None
    items: list[list[Result] | str] = [*_by_requirement(lacking)]
    if bare:
        how_many = wording.count(len(bare), "requirement has", "requirements have")
        items.insert(0, f"{how_many} no evidence: {wording.listed(map(str, bare))}")
    return _section("Unverified", "doubt", items, entry)


def _unproved(trace: Trace, results: list[Result]) -> Section:
    def entry(group: list[Result]) -> Explanation:
        facts = _by_design(group, lambda each: _search(each.analysis))
        obstacles = (each.analysis.obstacle for each in group if each.analysis)
        for obstacle in islice(dict.fromkeys(filter(None, obstacles)), 2):
            facts.append(("no proof", f"{explain.located(obstacle)}. {obstacle.remedy}"))
        return Explanation(_title(trace, group[0]), tuple(facts))

    swept = (each for each in results if each.analysis and not each.analysis.proved)
    return _section("Satisfied, but not proved", "plain", _by_requirement(swept), entry)


def _search(analysis: Analysis | None) -> str:
    assert analysis is not None
    return wording.strength(analysis) + (f"; {analysis.thin}" if analysis.thin else "")


def _suspect(item: tuple[Key, str]) -> Explanation:
    """A suspect record is not listed here, since it is a warning or a failure already."""
    key, why = item
    return Explanation(f"{key}: {why}")


def _changes(trace: Trace) -> list[Change]:
    """The others are among the gate's failures."""
    return [each for each in trace.changes or () if not each.blocking]


def _change(change: Change) -> Explanation:
    return Explanation(change.message)


def _unchecked_units(trace: Trace) -> Iterator[Problem]:
    analyses = (each.analysis for each in trace.results.values() if each.analysis)
    models = dict.fromkeys(each.model for each in analyses if not each.units_checked)
    if models:
        yield Problem(
            f"the units of {wording.listed(models)} are unchecked: numbers are taken to be SI",
            remedy='To have them checked, annotate arguments and result: Annotated[float, "mm"].',
        )
