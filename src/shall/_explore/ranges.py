"""Reads `--vary "NAME=RANGE"` against the design that it varies."""

from __future__ import annotations

import re
from collections.abc import Sequence

from shall._explore.tolerance import tolerance_of
from shall._explore.variation import Variation, without_tolerance
from shall._spec.grammar import parse_value
from shall._spec.problems import InputError, NotationError, Problem, suggest
from shall._spec.project import Design, System
from shall._spec.units import compatible, convert, describe
from shall._spec.values import Parameter, Quantity, Unit, Unknown, Value, Word
from shall._trace.exploration import Axis, Setting

_FORMS = 'Write a range, "speed=2000 .. 4000 rpm", or a list, "teeth=13, 14, 15".'
_BRACKETED_LIST = re.compile(r"(?:\{? *one_of *: *)?\[(.*)\] *\}?")
_WHOLE_RANGE = re.compile(r"[+-]?\d+ *(?:\.\.\.?|to) *[+-]?\d+")
_GROUPED_DIGITS = re.compile(r"\d,0\d")


def read_variations(
    texts: Sequence[str], system: System, design: Design, *, nominal: bool
) -> tuple[Variation, ...]:
    """Return a variation for each text. Raises InputError with all that is wrong with them."""
    found: dict[str, Variation] = {}
    problems = []
    for text in texts:
        name, equals, values = (part.strip() for part in text.partition("="))
        try:
            if not (name and equals and values):
                raise NotationError("it is not of the form NAME=RANGE", _FORMS)
            if name in found:
                raise NotationError(f"{name} is varied twice", "Give each parameter one range.")
            found[name] = _variation(_parameter(name, system, design), values, nominal)
        except NotationError as error:
            problems.append(Problem(f'--vary "{text}": {error}', None, error.remedy))
    if problems:
        raise InputError(*problems)
    return tuple(found.values())


def _parameter(name: str, system: System, design: Design) -> Parameter:
    if name in design.parameters:
        return design.parameters[name]
    remedy = suggest(name, design.parameters) or "Add it to the design's parameters."
    for requirement in system.requirements.values():
        if (check := requirement.check) and (name in check.given or name in check.over):
            remedy = f"It is a condition of {requirement.id}, which every design must meet in full."
    raise NotationError(f"design {design.name} has no parameter {name}", remedy)


def _variation(parameter: Parameter, text: str, nominal: bool) -> Variation:
    now = without_tolerance(parameter).value
    items = _items(text)
    if isinstance(now, Word) and isinstance(now.value, str):
        values: list[Value] = [Word(item.strip("'\"")) for item in items]  # 316L is a word here
    else:
        values = [parse_value(item) for item in _sharing_unit(items)]
    words = [each.value for each in values if isinstance(each, Word)]
    if len(words) == len(values) and not isinstance(now, Quantity):
        return _of_words(parameter, words, now)
    numbers = [each for each in values if isinstance(each, Quantity)]
    if len(numbers) < len(values) or isinstance(now, Word):
        raise NotationError(f"that does not fit {parameter.name}, now {parameter.text}", _FORMS)

    unit = numbers[0].unit
    written = now.unit if isinstance(now, Quantity) else unit
    for each in numbers:
        _refuse_other_kind(parameter.name, each.unit, written)
    whole = isinstance(now, Unknown) or (isinstance(now, Quantity) and now.integer)
    present: Setting | None = None
    if isinstance(now, Quantity):
        present = (
            int(now.nominal) if whole else float(f"{convert(now.nominal, written, unit):.12g}")
        )
    tolerance = None if nominal else tolerance_of(parameter)
    carried = tolerance.text(written) if tolerance else None
    if len(numbers) > 1 or numbers[0].exact:
        settings = _listed(numbers, whole and all(each.integer for each in numbers))
        axis = Axis(parameter.name, "list", settings, unit.text or None, carried, present)
    elif whole and present is not None and _WHOLE_RANGE.fullmatch(text):
        ends = int(numbers[0].low), int(numbers[0].high)
        axis = Axis(parameter.name, "whole", ends, present=present)
    else:
        span = numbers[0].low, numbers[0].high
        present = None if present is None else float(present)
        axis = Axis(parameter.name, "range", span, unit.text or None, carried, present)
    variation = Variation(axis, parameter, unit, written, tolerance)
    for setting in axis.values:
        variation.at(setting)  # refuses what no design could say, once the tolerance is added
    return variation


def _items(text: str) -> list[str]:
    """Split a list. The comma of 12,5 mm or of 1,000,000 is left to the grammar of values."""
    if bracketed := _BRACKETED_LIST.fullmatch(text):
        items = bracketed[1].split(",")
    elif ", " in text:
        items = text.split(", ")
    elif ".." in text or _GROUPED_DIGITS.search(text) or re.fullmatch(r"[^,]*\d,\d[^,]*", text):
        items = [text]
    else:
        items = text.split(",")
    return [item.strip() for item in items]


def _sharing_unit(items: list[str]) -> list[str]:
    """Read "10, 20, 30 mm" as three lengths."""
    *others, last = map(parse_value, items)
    if isinstance(last, Quantity) and last.unit.text:
        bare = (isinstance(each, Quantity) and not each.unit.text for each in others)
        if all(bare):
            return [*(f"{item} {last.unit.text}" for item in items[:-1]), items[-1]]
    return items


def _of_words(parameter: Parameter, words: list[str | bool], now: Value) -> Variation:
    settings = _two_or_more(tuple(dict.fromkeys(words)))
    present = now.value if isinstance(now, Word) else None
    if not all(word != "" and (present is None or type(word) is type(present)) for word in words):
        raise NotationError(f"that does not fit {parameter.name}, now {parameter.text}", _FORMS)
    axis = Axis(parameter.name, "list", settings, present=present)
    return Variation(axis, parameter, Unit(), Unit())


def _listed(numbers: list[Quantity], whole: bool) -> tuple[Setting, ...]:
    if not all(each.exact for each in numbers):
        remedy = "List exact values: the design's own tolerance is carried to each."
        raise NotationError("a list cannot hold a range or a tolerance", remedy)
    values = sorted({convert(each.nominal, each.unit, numbers[0].unit) for each in numbers})
    return _two_or_more(tuple(int(each) if whole else each for each in values))


def _two_or_more(settings: tuple[Setting, ...]) -> tuple[Setting, ...]:
    if len(settings) < 2:
        raise NotationError("that is a single value, so nothing varies", _FORMS)
    return settings


def _refuse_other_kind(name: str, given: Unit, written: Unit) -> None:
    remedy = f"Give it in a unit such as {written.text}." if written.text else "Leave out the unit."
    if not compatible(given, written):
        raise NotationError(f"that is {describe(given)}, but {name} is {describe(written)}", remedy)
    if (given.offset and written.difference) or (given.difference and written.offset):
        raise NotationError("that mixes a temperature with a temperature difference", remedy)
