"""Tells 1.500 from 1500 by how the other numbers of the project are written."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator

from shall._spec.numerals import ONE_GROUP, ambiguous_mark
from shall._spec.problems import Problem
from shall._spec.project import System
from shall._spec.values import Limit, Parameter, Word

_ONE_MARK = re.compile(r"(?<!\d)(?<!\d[.,' _])\d+[.,]\d+(?!\d|[.,]\d)")


def check_marks(systems: Iterable[System], problems: list[Problem]) -> tuple[Problem, ...]:
    """Doubt a number such as 1.500 in a file that has no sure decimal point.

    It is refused where the project has decimal commas. Elsewhere it is 1.5, and the returned
    warnings name those that end in two zeros, which few would write as decimals.
    """
    values = {id(each): each for system in systems for each in _values(system)}
    numbers = [
        (digits, each.location)
        for each in values.values()
        if isinstance(each, Limit) or not isinstance(each.value, Word)
        for digits in _ONE_MARK.findall(each.text)
    ]
    has_commas = any("," in digits for digits, _ in numbers)
    points = [(digits, place) for digits, place in numbers if "." in digits]
    sure = {place.path for digits, place in points if not ONE_GROUP.fullmatch(digits)}
    doubtful = [(digits, place) for digits, place in points if place.path not in sure]
    if has_commas:
        problems += [ambiguous_mark(digits).at(place) for digits, place in doubtful]
        return ()
    return tuple(
        Problem(
            f"{digits} is read as {float(digits):g}",
            place.narrowed(digits),
            f"If the point sets off thousands, write {digits.replace('.', '')}.",
        )
        for digits, place in dict.fromkeys(doubtful)
        if digits.endswith("00")
    )


def _values(system: System) -> Iterator[Limit | Parameter]:
    for requirement in system.requirements.values():
        if check := requirement.check:
            yield check.limit
            yield from (*check.given.values(), *check.over.values())
    for design in system.designs.values():
        yield from design.parameters.values()
        yield from (waiver.limit for waiver in design.waivers.values() if waiver.limit)
