"""Says where a parameter or a limit is of another kind than its model has."""

from __future__ import annotations

from collections.abc import Iterator

from shall._checks.scales import Scale
from shall._spec.problems import Problem
from shall._spec.project import Check
from shall._spec.units import describe, parse_unit, si_text
from shall._spec.values import Limit, OneOf, Parameter, Quantity, Unit, Unknown, Value, Word


def options_of(value: Value) -> tuple[Quantity | Word | Unknown, ...]:
    return value.options if isinstance(value, OneOf) else (value,)


def wrong_kind(parameter: Parameter, unit: Unit | None, model: str) -> Iterator[Problem]:
    if unit is None:
        return
    for option in options_of(parameter.value):
        if isinstance(option, Word) and (unit.dimension or isinstance(option.value, str)):
            found, place = f"the word {parameter.text}", parameter.location
        elif isinstance(option, Quantity) and Scale(option.unit, unit).mismatched:
            found, place = _kind(option.unit), parameter.location.narrowed(option.unit.text)
        else:
            continue
        message = f"{parameter.name} is {found}, but {model} takes {_kind(unit)}"
        remedy = f"Give {parameter.name} {_in_a_unit_like(unit)}."
        yield Problem(message, place, remedy + _grams(option, unit))
        return


def wrong_limit(requirement: str, check: Check, result: Scale, model: str) -> Iterator[Problem]:
    limit = check.limit
    place = limit.location.narrowed(limit.unit.text)
    if limit.known and result.model is not None and result.mismatched:
        yield Problem(
            f"the limit of {requirement} is {_kind(limit.unit)}, "
            f"but {model} returns {_kind(result.model)}",
            place,
            f"Give the limit {_in_a_unit_like(result.model)}." + _grams(limit, result.model),
        )
    elif limit.unit.offset and result.model is None and not result.span:
        yield Problem(
            f"the limit of {requirement} is in {limit.unit.text}, "
            f"but {model} does not say whether it returns a temperature or a difference",
            place,
            'Annotate its result as Annotated[float, "K"], "degC" or "delta_degC", '
            "or give the limit in K.",
        )


def _grams(written: Quantity | Word | Limit, wanted: Unit) -> str:
    in_grams = not isinstance(written, Word) and written.unit.text == "g"
    meant_gravity = in_grams and si_text(wanted) == si_text(parse_unit("g0"))
    return " g is a gram: standard gravity is g0." if meant_gravity else ""


def _kind(unit: Unit) -> str:
    return "a temperature difference" if unit.difference else describe(unit)


def _in_a_unit_like(unit: Unit) -> str:
    if not unit.dimension:
        return "as a bare number or a percentage"
    kind, example = _kind(unit), unit.text or si_text(unit)
    if kind.startswith(("a ", "an ")) and example not in kind:
        return f"in a unit of {kind.split(' ', 1)[1]}, such as {example}"
    return f"in a unit such as {example}"
