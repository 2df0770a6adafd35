"""Writes the best place as a design, ready to paste."""

from __future__ import annotations

import itertools
import json
import re
from collections.abc import Iterable, Sequence

from shall._report.wording import listed
from shall._spec.grammar import parse_value
from shall._spec.problems import NotationError
from shall._spec.project import Design, Requirement, System
from shall._spec.values import Parameter, Word

_PLAIN = re.compile(r"(?!(?:null|Null|NULL)$)(?:\w|[+-]\d)[^:#\[\]{},\x00-\x1f\x7f-\x9f]*(?<! )")


def as_yaml(
    system: System,
    design: Design,
    changes: Iterable[Parameter],
    requirements: Sequence[Requirement],
) -> str:
    """Return a design that extends `design`, indented to stand under `designs:`."""
    names = (f"{design.name}-best{f'-{n}' if n > 1 else ''}" for n in itertools.count(1))
    name = next(each for each in names if each not in system.designs)
    lines = [f"{_scalar(name)}:", f"  extends: {_scalar(design.name)}", "  parameters:"]
    lines += [f"    {_scalar(each.name)}: {_value(each)}" for each in changes]
    if named := [each.id for each in requirements if each.applies_to is not None]:
        lines.insert(1, f"  # Add it to applies_to in {listed(named)}.")
    return "".join(f"  {line}\n" for line in lines)


def _scalar(text: str) -> str:
    return text if _PLAIN.fullmatch(text) else json.dumps(text, ensure_ascii=False)


def _value(parameter: Parameter) -> str:
    if isinstance(parameter.value, Word) and not _reads_back(parameter):
        return f"{{text: {_scalar(parameter.text)}}}"
    return _scalar(parameter.text)


def _reads_back(parameter: Parameter) -> bool:
    try:
        return parse_value(parameter.text) == parameter.value
    except NotationError:
        return False
