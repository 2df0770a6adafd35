"""Binds every pair to its model, and gathers all that is wrong before anything is computed."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping, Sequence
from dataclasses import dataclass

from shall._checks.binding import Binding, bind, model_of
from shall._checks.description import Describe, Description
from shall._checks.modules import ModelError, ModuleError
from shall._checks.unused import unused_parameters
from shall._run.workers import Crash, Workers
from shall._spec.problems import InputError, Location, Problem, suggest
from shall._spec.project import Check, Pair, Project, Swap, System


@dataclass(frozen=True)
class Plan:
    """What can be computed in a project."""

    descriptions: Mapping[str, Description]
    bindings: Mapping[Pair, Binding]  # of every pair that has a check and to which it applies
    warnings: tuple[Problem, ...]


def make_plan(
    project: Project,
    workers: Workers,
    problems: Sequence[Problem] = (),
    tested: Collection[str] | None = None,
) -> Plan:
    """Raises InputError with the `problems` found so far and all those of the models.

    `tested` holds the names that tests may read from a design. Where they are not known, no
    parameter is called unused.
    """
    errors = list(problems)
    descriptions = _describe(_models(project), workers, errors)
    bindings: dict[Pair, Binding] = {}
    warnings: list[Problem] = []
    for system in project.systems.values():
        before = len(errors)
        bindings |= _bind_system(project, system, descriptions, errors)
        if problems or len(errors) > before:
            continue  # a parameter may seem unused only because of what is already reported
        errors += _idle_swaps(system)
        if tested is not None:
            for problem, fatal in unused_parameters(system, descriptions, tested):
                (errors if fatal else warnings).append(problem)
    if errors:
        raise InputError(*errors)
    return Plan(descriptions, bindings, tuple(dict.fromkeys(warnings)))


def _models(project: Project) -> dict[str, Location]:
    """Return every model that is named, with the first place that names it."""
    models: dict[str, Location] = {}
    for system in project.systems.values():
        checks = [each.check for each in system.requirements.values() if each.check]
        swaps = [swap for design in system.designs.values() for swap in design.models.values()]
        for named in list[Check | Swap]((*checks, *swaps)):
            models.setdefault(named.model, named.location)
    return models


def _describe(
    models: Mapping[str, Location], workers: Workers, errors: list[Problem]
) -> dict[str, Description]:
    modules: dict[str, list[str]] = {}
    for name in models:
        modules.setdefault(name.partition(":")[0], []).append(name)
    tasks = [Describe(tuple(names)) for names in modules.values()]
    answers = dict(workers.run(tasks))
    descriptions: dict[str, Description] = {}
    for index, module in enumerate(modules):
        answer, first = answers[index], models[tasks[index].names[0]]
        if isinstance(answer, Crash):
            remedy = 'Put what the module runs as a script under `if __name__ == "__main__":`.'
            errors.append(Problem(f"importing {module} {answer.cause}", first, remedy))
            continue
        for name, found in answer.items():
            if isinstance(found, Description):
                descriptions[name] = found
            else:
                errors.append(_unusable(name, found, models[name], first))
    return descriptions


def _unusable(name: str, error: ModelError, named_at: Location, first: Location) -> Problem:
    if isinstance(error, ModuleError):  # said once, however many of its functions are named
        message = f"the module {name.partition(':')[0]} {error.message}"
        return Problem(message, error.location or first, error.remedy)
    return Problem(f"the model {name} {error.message}", named_at, error.remedy)


def _bind_system(
    project: Project, system: System, descriptions: Mapping[str, Description], errors: list[Problem]
) -> dict[Pair, Binding]:
    bindings = {}
    for _, requirement in system.walk():
        for design in system.designs.values():
            if requirement.check is None or not requirement.applies(design.name):
                continue
            if description := descriptions.get(model_of(requirement.check, design)[0]):
                try:
                    binding = bind(requirement, design, description, project.settings)
                except InputError as error:
                    errors += error.problems
                else:
                    bindings[Pair(system.name, requirement.id, design.name)] = binding
    return bindings


def _idle_swaps(system: System) -> Iterator[Problem]:
    """A mistyped name would leave the design verified on the physics that it meant to replace."""
    named = dict.fromkeys(each.check.model for each in system.requirements.values() if each.check)
    for design in system.designs.values():
        for replaced, swap in design.models.items():
            if replaced not in named:
                message = f"no check of {system.name} uses {replaced}, so nothing is swapped"
                yield Problem(message, swap.location, suggest(replaced, named))
