"""What an exploration is about: one design, and the requirements that a model can decide."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace

from shall._checks.binding import Binding, bind, model_of
from shall._checks.description import Description
from shall._explore.variation import Variation
from shall._report.wording import listed
from shall._spec.problems import InputError, Problem
from shall._spec.project import Design, Pair, Project, Requirement, Settings, System
from shall._spec.values import Parameter
from shall._trace.exploration import LeftOut


@dataclass(frozen=True)
class Binder:
    """Binds requirements to the design with some of its parameters replaced."""

    design: Design
    descriptions: Mapping[str, Description]
    settings: Settings

    def __call__(self, requirement: Requirement, changes: Sequence[Parameter]) -> Binding:
        assert requirement.check is not None
        parameters = {**self.design.parameters, **{each.name: each for each in changes}}
        design = replace(self.design, parameters=parameters)
        description = self.descriptions[model_of(requirement.check, design)[0]]
        return bind(requirement, design, description, self.settings, insight=False)


@dataclass(frozen=True)
class Scope:
    """The requirements that are explored, and those that are not."""

    requirements: tuple[Requirement, ...]
    axes: tuple[tuple[int, ...], ...]  # for each requirement, the axes that its model takes
    left_out: tuple[LeftOut, ...]
    warnings: tuple[Problem, ...]


def choose_design(project: Project, selected: Sequence[Pair]) -> Design:
    """Return the only design that the filters leave, or else the only gated one."""
    designs = {(each.system, each.design): project.design(each) for each in selected}
    candidates = [each for each in designs.values() if each is not None]
    gated = [each for each in candidates if each.gate]
    if len(candidates) == 1 or len(gated) == 1:
        return (gated or candidates)[0]
    if not candidates:
        raise InputError(Problem("there is no design to explore", None, "Add one under designs/."))
    systems = dict.fromkeys(each.system for each in candidates)
    if len(systems) > 1:
        remedy = f"Choose a system with --system: {', '.join(systems)}."
    else:
        remedy = f"Choose with --design: {', '.join(each.name for each in candidates)}."
    message = f"explore works on one design, but {len(candidates)} could be meant"
    raise InputError(Problem(message, None, remedy))


def asked_of(system: System, design: Design) -> list[Requirement]:
    """Return the requirements that call for evidence of their own from a design."""
    excluded: set[str] = set()
    asked = []
    for _, each in system.walk():
        inherited = each.applies_to is None and each.parent and each.parent.id in excluded
        if inherited or not each.applies(design.name):
            excluded.add(each.id)
        leaf = each.kind == "requirement" and each.id not in system.children
        if each.applies(design.name) if each.verify else leaf and each.id not in excluded:
            asked.append(each)
    return asked


def make_scope(
    requirements: Sequence[Requirement], variations: Sequence[Variation], binder: Binder
) -> Scope:
    """Sort the requirements. Raises InputError if none can be explored."""
    first = [each.at(each.axis.values[0]) for each in variations]
    explored: list[tuple[Requirement, Binding]] = []
    left_out = []
    for requirement in requirements:
        binding = binder(requirement, first) if requirement.check else None
        if binding is None or binding.unknown:
            left_out.append(LeftOut(requirement, _reason(requirement, binding)))
        else:
            explored.append((requirement, binding))
    if not explored:
        lines = [f"{each.requirement.id}: {each.reason}." for each in left_out[:10]]
        lines.append("Select a requirement that has a model, and no TBD among its parameters.")
        message = f"no selected requirement can be computed for design {binder.design.name}"
        raise InputError(Problem(message, None, "\n".join(lines)))
    return Scope(
        tuple(requirement for requirement, _ in explored),
        tuple(
            tuple(index for index, each in enumerate(first) if _origin(binding, each) == "design")
            for _, binding in explored
        ),
        tuple(left_out),
        (*(x for each in first for x in _without_effect(each, explored)), *_defaults(explored)),
    )


def _reason(requirement: Requirement, binding: Binding | None) -> str:
    if binding is not None:
        return f"{listed(binding.unknown)} {'is' if len(binding.unknown) == 1 else 'are'} TBD"
    if requirement.record:
        return f"it rests on a recorded {requirement.record.method}, not on a model"
    return "it rests on tests, not on a model" if requirement.external else "it has no model"


def _origin(binding: Binding, parameter: Parameter) -> str | None:
    argument = binding.arguments.get(parameter.name)
    return argument.origin if argument else None


def _defaults(explored: Sequence[tuple[Requirement, Binding]]) -> Iterator[Problem]:
    used = {binding.question.model: binding.defaults for _, binding in explored if binding.defaults}
    for model, defaults in used.items():
        values = ", ".join(f"{name}={text}" for name, text in defaults.items())
        yield Problem(f"{model} runs with its own defaults: {values}")


def _without_effect(
    parameter: Parameter, explored: Sequence[tuple[Requirement, Binding]]
) -> Iterator[Problem]:
    name = parameter.name
    for requirement, binding in explored:
        if (origin := _origin(binding, parameter)) not in (None, "design"):
            message = f"varying {name} has no effect on {requirement.id}, whose `{origin}` sets it"
            yield Problem(message, binding.arguments[name].parameter.location)
    if not any(name in binding.arguments for _, binding in explored):
        yield Problem(f"varying {name} has no effect: no explored model takes it")
