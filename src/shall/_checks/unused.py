"""Finds parameters that no model takes: that is how a typo gets the wrong design verified."""

from __future__ import annotations

from collections.abc import Collection, Iterator, Mapping

from shall._checks.binding import defaults_used, is_misspelt, model_of
from shall._checks.description import Description
from shall._spec.problems import Location, Problem, suggest
from shall._spec.project import Design, System


def unused_parameters(
    system: System, descriptions: Mapping[str, Description], tested: Collection[str] = ()
) -> Iterator[tuple[Problem, bool]]:
    """Yield a problem for each such parameter, and whether it is an error or only a warning.

    `tested` holds the names that the system's linked tests use.
    """
    checks = [each.check for each in system.requirements.values() if each.check]
    used: set[tuple[str, Location]] = set()
    inputs: dict[str, dict[str, None]] = {}
    defaulted: dict[str, dict[str, str]] = {}
    for design in system.designs.values():
        models = dict.fromkeys(model_of(check, design)[0] for check in checks)
        if not models.keys() <= descriptions.keys():
            return  # a model is broken, and what it would take is not known
        signatures = [descriptions[model].signature for model in models]
        inputs[design.name] = dict.fromkeys(name for each in signatures for name in each.inputs)
        defaulted[design.name] = _defaults(system, design, descriptions)
        takes_any = any(each.takes_any for each in signatures)
        # By place, so that what a design inherits and no longer needs is not held against it.
        used |= {
            (name, parameter.location)
            for name, parameter in design.parameters.items()
            if name in inputs[design.name]
            or name in tested
            or (takes_any and not is_misspelt(name, defaulted[design.name]))
        }
    for design in system.designs.values():
        spare = [
            each for each in design.parameters.values() if (each.name, each.location) not in used
        ]
        defaults = defaulted[design.name]
        for parameter in spare:
            message = f"no model takes the parameter {parameter.name}"
            if defaults:
                message += f", while design {design.name} leaves {', '.join(defaults)} at a default"
            remedy = suggest(parameter.name, defaults or inputs[design.name])
            remedy += " If it is not a typo, remove it"
            remedy += ", or give the design a value for each default." if defaults else "."
            yield Problem(message, parameter.location, remedy.strip()), bool(defaults)


def _defaults(
    system: System, design: Design, descriptions: Mapping[str, Description]
) -> dict[str, str]:
    found: dict[str, str] = {}
    for requirement in system.requirements.values():
        if requirement.check and requirement.applies(design.name):
            signature = descriptions[model_of(requirement.check, design)[0]].signature
            found |= defaults_used(requirement.check, design, signature)
    return found
