"""Gives every pair its verdict, from its own evidence and from what it contains."""

from __future__ import annotations

import datetime
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field

from shall._checks.evidence import Analysis, Evidence, Verdict
from shall._spec.project import Pair, Project, Requirement, System, Waiver
from shall._trace.matrix import Result
from shall._trace.waivers import objection_to_violation
from shall._trace.weighing import RANK, Item, Own, recorded, weigh, worst

_NAMES_SHOWN = 5


def _alone(message: str, *, left_out: bool = False) -> Own:
    item = Item("nothing", Verdict.UNVERIFIED, message, left_out)
    return Own((item,), item.verdict, message, left_out)


_NO_EVIDENCE = _alone("It has no evidence: no check, no record and no linked test.")
_NOTHING_APPLIES = _alone("It has no evidence, and nothing that it contains applies.")
_NOT_SELECTED = _alone("Its own evidence was left out of this run.", left_out=True)


@dataclass(frozen=True)
class Rollup:
    """The matrix before it is compared with the baseline."""

    results: dict[Pair, Result] = field(default_factory=dict)  # in report order
    own: dict[Pair, Own] = field(default_factory=dict)  # of the pairs that the gate judges


def roll_up(project: Project, evidence: Evidence, today: datetime.date) -> Rollup:
    """Return the results of the selected pairs and of their ancestors."""
    rollup = Rollup()
    for system in project.systems.values():
        order = [requirement for _, requirement in system.walk()]
        columns = [_Column(system, design, evidence, today) for design in system.columns]
        for column in columns:
            column.fill(order)
            rollup.own.update(column.own)
        for requirement in order:
            for column in columns:
                if (result := column.results.get(requirement.id)) is not None:
                    rollup.results[result.pair] = result
    return rollup


class _Column:
    """One design's results, worked out from the leaves upwards."""

    def __init__(
        self, system: System, design: str | None, evidence: Evidence, today: datetime.date
    ) -> None:
        self.results: dict[str, Result] = {}
        self.own: dict[Pair, Own] = {}
        self._system, self._design, self._evidence, self._today = system, design, evidence, today
        self._gated = design is not None and system.designs[design].gate
        self._waivers: Mapping[str, Waiver] = system.designs[design].waivers if design else {}
        self._excluded: set[str] = set()  # outside `applies_to`, their own or an ancestor's
        self._unexcused: set[str] = set()  # with an error or an unwaived violation, here or below

    def fill(self, order: Sequence[Requirement]) -> None:
        for each in order:
            inherited = each.applies_to is None and each.parent and each.parent.id in self._excluded
            if inherited or not each.applies(self._design):
                self._excluded.add(each.id)
        for each in reversed(order):
            pair = Pair(each.system, each.id, self._design)
            children = self._system.children.get(each.id, ())
            selected = pair in self._evidence.selected
            if selected or any(child.id in self.results for child in children):
                self.results[each.id] = self._result(each, pair, children, selected)

    def _result(
        self, requirement: Requirement, pair: Pair, children: Sequence[Requirement], selected: bool
    ) -> Result:
        applies = requirement.applies(pair.design)
        analysis = self._evidence.analyses.get(pair) if applies and selected else None
        tests = self._evidence.tests.get(pair, ()) if applies else ()
        partial = self._evidence.partial is not None
        own = weigh(requirement, pair.design, analysis, tests, partial=partial) if applies else None
        if own is not None and not selected:
            own = _NOT_SELECTED
        below = _Below.of(children, self.results) if children else _LEAF
        verdict = below.verdict
        if own is None and requirement.id in self._excluded:
            # It asks nothing of this design, but bad news from below must get through.
            verdict = Verdict.NOT_APPLICABLE if verdict is Verdict.SATISFIED else verdict
        elif (
            own is None and verdict is Verdict.NOT_APPLICABLE and requirement.kind == "requirement"
        ):
            own = _NOTHING_APPLIES if children else _NO_EVIDENCE

        if own is not None and RANK[own.verdict] <= RANK[verdict]:
            verdict, message = own.verdict, own.message
        elif verdict is Verdict.NOT_APPLICABLE:
            message = self._why_not_applicable(requirement)
        else:
            message = below.message
        if own is not None and selected:
            self.own[pair] = own
        waiver = self._waivers.get(requirement.id)
        if self._is_unexcused(requirement, own, analysis, waiver, children):
            self._unexcused.add(requirement.id)
        own_proved = own is None or (analysis is not None and analysis.proved)
        return Result(
            pair,
            verdict,
            message,
            own=own.verdict if own else None,
            proved=verdict is Verdict.SATISFIED and own_proved and below.proved,
            gated=self._gated,
            waived=verdict is Verdict.VIOLATED and requirement.id not in self._unexcused,
            assumed=_assumed(requirement, analysis, below, verdict),
            analysis=analysis,
            tests=tests,
            recorded=recorded(requirement.record, pair.design) if applies and selected else None,
            waiver=waiver,
            selected=selected,
            left_out=below.left_out or (own is not None and own.left_out),
        )

    def _is_unexcused(
        self,
        requirement: Requirement,
        own: Own | None,
        analysis: Analysis | None,
        waiver: Waiver | None,
        children: Sequence[Requirement],
    ) -> bool:
        if children and any(child.id in self._unexcused for child in children):
            return True
        if own is None or own.verdict not in (Verdict.VIOLATED, Verdict.ERROR):
            return False
        if waiver is None or own.saying(Verdict.ERROR):
            return True
        return objection_to_violation(waiver, requirement, analysis, self._today) is not None

    def _why_not_applicable(self, requirement: Requirement) -> str:
        if not requirement.applies(self._design):
            return f"It applies only to: {_listed(requirement.applies_to or ('no design',))}."
        if requirement.id in self._excluded:
            return "What contains it does not apply to this design."
        return f"It is a {requirement.kind} with nothing to verify."


@dataclass(frozen=True, slots=True)
class _Below:
    """What a requirement's children say, taken together."""

    verdict: Verdict = Verdict.NOT_APPLICABLE
    message: str = ""
    proved: bool = True  # all that apply
    left_out: bool = False
    assumed: tuple[str, ...] = ()

    @classmethod
    def of(cls, children: Sequence[Requirement], results: Mapping[str, Result]) -> _Below:
        absent = [child.id for child in children if child.id not in results]
        present = [results[child.id] for child in children if child.id in results]
        counted = [each for each in present if each.verdict is not Verdict.NOT_APPLICABLE]
        verdicts = {each.verdict for each in counted} | ({Verdict.UNVERIFIED} if absent else set())
        verdict = worst(verdicts)
        causes = [each.pair.requirement for each in counted if each.verdict is verdict]
        return cls(
            verdict,
            _message(verdict, causes, absent),
            proved=not absent and all(each.proved for each in counted),
            left_out=bool(absent) or any(each.left_out for each in present),
            assumed=tuple(dict.fromkeys(name for each in counted for name in each.assumed)),
        )


_LEAF = _Below()


def _message(verdict: Verdict, causes: Sequence[str], absent: Sequence[str]) -> str:
    if verdict is Verdict.SATISFIED:
        return "All that it contains is satisfied."
    names = causes or absent
    state = "left out of this run" if not causes else verdict.value.replace("error", "in error")
    return f"It contains {_listed(names)}, which {'is' if len(names) == 1 else 'are'} {state}."


def _listed(names: Sequence[str]) -> str:
    more = len(names) - _NAMES_SHOWN
    return ", ".join(names[:_NAMES_SHOWN]) + (f" and {more} more" if more > 0 else "")


def _assumed(
    requirement: Requirement, analysis: Analysis | None, below: _Below, verdict: Verdict
) -> tuple[str, ...]:
    if verdict is Verdict.NOT_APPLICABLE:
        return ()
    names = ["the limit"] if requirement.assumed else []
    if analysis is not None:
        names += [name for name, each in analysis.arguments.items() if each.parameter.assumed]
    return tuple(dict.fromkeys((*names, *below.assumed))) if names else below.assumed
