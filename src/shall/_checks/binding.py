"""Matches a check and a design to a model's arguments, and converts them to the model's units."""

from __future__ import annotations

import math
from collections.abc import Iterable, Iterator, Mapping
from dataclasses import dataclass, replace
from difflib import get_close_matches

from shall._checks.description import Description
from shall._checks.evidence import Argument
from shall._checks.mismatches import options_of, wrong_kind, wrong_limit
from shall._checks.modules import ModelError
from shall._checks.scales import Scale
from shall._checks.signature import Signature
from shall._engine import problem as engine
from shall._spec.problems import InputError, Location, Problem, suggest
from shall._spec.project import Check, Design, Requirement, Settings
from shall._spec.values import OneOf, Parameter, Quantity, Unit, Unknown, Value, Word


@dataclass(frozen=True)
class Question:
    """All that decides a computation but its limits. Pairs with equal questions share the work."""

    model: str
    problem: engine.Problem
    output: str | None = None
    shift: float = 0.0  # added to the output, so that its zero is the zero of the limit's unit
    reduces_array: bool = False  # a single number would make the measure meaningless


@dataclass(frozen=True)
class Binding:
    """One pair, ready for the engine, with what it takes to read the answer."""

    check: Check
    question: Question
    limits: engine.Limits
    arguments: Mapping[str, Argument]
    units: Mapping[str, Unit | None]  # the model's, for each argument
    result: Scale
    defaults: Mapping[str, str]
    unknown: tuple[str, ...]  # what is still TBD; the question is then not to be asked

    @property
    def units_checked(self) -> bool:
        values = {name: each.parameter.value for name, each in self.arguments.items()}
        numeric = [name for name, value in values.items() if _has_unit(value)]
        return self.result.model is not None and all(self.units[name] for name in numeric)


def model_of(check: Check, design: Design) -> tuple[str, Location]:
    """Return the function that a design uses for a check, and where that is written."""
    swap = design.models.get(check.model)
    return (swap.model, swap.location) if swap else (check.model, check.location)


def bind(
    requirement: Requirement,
    design: Design,
    description: Description,
    settings: Settings,
    *,
    insight: bool = True,
) -> Binding:
    """Bind a requirement's check to a design. Raises InputError with all that does not fit."""
    check, signature, model = requirement.check, description.signature, description.code.name
    assert check is not None
    arguments = _arguments(check, design, signature)
    problems = list(_unmatched(check, design, description, arguments))
    try:
        units = {name: signature.input_unit(name) for name in arguments}
        result = Scale(
            check.limit.unit, signature.output_unit(check.output), check.measure == "span"
        )
    except ModelError as error:
        place = description.code.location or check.location
        raise InputError(
            *problems, Problem(f"{model} {error.message}", place, error.remedy)
        ) from None
    for name, unit in units.items():
        problems += wrong_kind(arguments[name].parameter, unit, model)
        if unit is not None and unit.difference:
            arguments[name] = replace(arguments[name], difference=True)
    problems += wrong_limit(requirement.id, check, result, model)
    if problems:
        raise InputError(*problems)

    unknown = [
        name for name, each in arguments.items() if isinstance(each.parameter.value, Unknown)
    ]
    known = {name: each for name, each in arguments.items() if name not in unknown}
    problem = _problem(check, known, units, settings, insight)
    # Absolute values and squares depend on where zero lies, and °C and K disagree on that.
    from_zero = check.limit.known and check.measure in ("peak", "rms")
    shift = 0.0 - result.to_model(0.0) if from_zero else 0.0
    reduces_array = check.measure == "span" and not check.over
    limit = check.limit
    low, high = (
        None if end is None else result.to_model(end) + shift for end in (limit.low, limit.high)
    )
    return Binding(
        check=check,
        question=Question(model, problem, check.output, shift, reduces_array),
        limits=engine.Limits(low, high, limit.low_strict, limit.high_strict),
        arguments=arguments,
        units=units,
        result=result,
        defaults=defaults_used(check, design, signature),
        unknown=(*unknown, *([] if limit.known else ["the limit"])),
    )


def defaults_used(check: Check, design: Design, signature: Signature) -> dict[str, str]:
    """Return the model's own defaults for the arguments that nothing else supplies."""
    return {
        name: each.default
        for name, each in signature.inputs.items()
        if each.default is not None
        and not (name in check.over or name in check.given or name in design.parameters)
    }


def is_misspelt(name: str, defaults: Iterable[str]) -> bool:
    """Say whether a name that `**keywords` would swallow looks meant for one of `defaults`."""
    return bool(get_close_matches(name.lower(), map(str.lower, defaults), cutoff=0.8))


def passed_value(
    value: Quantity | Word, unit: Unit | None, number: float | None = None
) -> engine.Scalar:
    """Return what the model receives for an exact value, or for one `number` within it."""
    if isinstance(value, Word):
        return value.value
    if value.integer and (unit is None or unit.scale == 1):
        return int(value.nominal)
    return Scale(value.unit, unit).to_model(value.nominal if number is None else number)


def _arguments(check: Check, design: Design, signature: Signature) -> dict[str, Argument]:
    offered = {name: Argument(each, "design") for name, each in design.parameters.items()}
    offered |= {name: Argument(each, "given") for name, each in check.given.items()}
    offered |= {name: Argument(each, "over") for name, each in check.over.items()}
    # In the model's order, so that reordering a file cannot change the points that are drawn.
    names = [*signature.inputs, *(sorted(offered) if signature.takes_any else ())]
    return {name: offered[name] for name in names if name in offered}


def _unmatched(
    check: Check, design: Design, description: Description, arguments: Mapping[str, Argument]
) -> Iterator[Problem]:
    signature, model = description.signature, description.code.name
    defaults = defaults_used(check, design, signature)
    strays = [
        each
        for each in (*check.over.values(), *check.given.values())
        if each.name not in signature.inputs
        and (not signature.takes_any or is_misspelt(each.name, defaults))
    ]
    for stray in strays:
        message = f"{model} takes no argument called {stray.name}"
        yield Problem(message, stray.location, suggest(stray.name, signature.inputs))
    mistyped = [name for each in strays for name in get_close_matches(each.name, signature.inputs)]
    spare = [name for name in design.parameters if name not in arguments]
    for name, each in signature.inputs.items():
        if name in arguments or each.default is not None or name in mistyped:
            continue
        remedy = f"Add {name} to the design's parameters, or to `given` or `over` in the check."
        if near := get_close_matches(name, spare, n=1):
            remedy += f" Or is {near[0]} a typo for it?"
        message = f"design {design.name} has no parameter {name}, which {model} needs"
        yield Problem(message, design.location, remedy)


def _has_unit(value: Value) -> bool:
    return any(isinstance(each, Quantity) and each.unit.text for each in options_of(value))


def _problem(
    check: Check,
    arguments: Mapping[str, Argument],
    units: Mapping[str, Unit | None],
    settings: Settings,
    insight: bool,
) -> engine.Problem:
    fixed: list[tuple[str, engine.Scalar]] = []
    varied: list[engine.Variable] = []
    over: list[engine.Variable] = []
    for name, argument in arguments.items():
        variable = _variable(argument.parameter, units[name])
        if isinstance(variable, engine.Range | engine.Options):
            (over if argument.origin == "over" else varied).append(variable)
        else:
            fixed.append((name, variable))
    budget = check.evaluations or settings.evaluations
    return engine.Problem(
        tuple(fixed), tuple(varied), tuple(over), check.measure, budget, settings.seed, insight
    )


def _variable(parameter: Parameter, unit: Unit | None) -> engine.Variable | engine.Scalar:
    value = parameter.value
    assert not isinstance(value, Unknown)
    if isinstance(value, OneOf):
        options = tuple(passed_value(option, unit) for option in value.options)
        return engine.Options(parameter.name, options) if len(options) > 1 else options[0]
    if isinstance(value, Word):
        return value.value
    low, high, nominal = map(
        Scale(value.unit, unit).to_model, (value.low, value.high, value.nominal)
    )
    if not math.isfinite(high - low):
        message = f"{parameter.name} is too large to compute with"
        raise InputError(Problem(message, parameter.location, "Check its exponent and its unit."))
    return (
        engine.Range(parameter.name, low, high, nominal)
        if low < high
        else passed_value(value, unit)
    )
