"""`[tool.shall]` in pyproject.toml."""

from __future__ import annotations

import contextlib
import re
import tomllib
from collections.abc import Callable
from pathlib import Path
from typing import Any

from shall._spec.files import read_text
from shall._spec.grammar import parse_value
from shall._spec.nodes import Source
from shall._spec.problems import InputError, Location, NotationError, Problem, suggest
from shall._spec.project import Settings
from shall._spec.units import convert
from shall._spec.values import Quantity

_FILE = "pyproject.toml"
_LONGEST_TIMEOUT = 1e6  # seconds; the system's own waits overflow not far above


def read_settings(root: Path, problems: list[Problem]) -> Settings:
    """Return the settings, with the default for any that is absent or wrong."""
    try:
        table, source = _table(root)
    except InputError as error:
        problems += error.problems
        return Settings()
    values = {}
    for key, value in table.items():
        try:
            if key not in _READERS:
                raise NotationError("is not a setting of shall", suggest(key, _READERS))
            values[key] = _READERS[key](value)
        except NotationError as error:
            problems.append(Problem(f"{key} {error}", _place(source, key), error.remedy))
    return Settings(**values)


def _table(root: Path) -> tuple[dict[str, Any], Source]:
    text = read_text(root, _FILE, optional=True)
    source = Source(_FILE, text)
    try:
        tools = tomllib.loads(text).get("tool")
    except (ValueError, RecursionError) as error:
        cause, _, where = str(error).partition(" (at ")
        line = re.match(r"line (\d+)", where)
        place = source.at(int(line[1]) - 1) if line else Location(_FILE)
        remedy = "Correct it: the settings of shall are read from this file."
        raise InputError(Problem(f"not valid TOML: {cause.lower()}", place, remedy)) from None
    table = tools.get("shall", {}) if isinstance(tools, dict) else {}
    if not isinstance(table, dict):
        remedy = "Put the settings under a line [tool.shall]."
        raise InputError(Problem("tool.shall must be a table", _place(source, "shall"), remedy))
    return table, source


def _place(source: Source, key: str) -> Location:
    """Find a key's line, which the TOML parser does not keep."""
    lines = [line[:500].partition("#")[0] for line in source.lines]
    header = re.compile(r"""\s*(\[\s*)?(tool\s*\.\s*)?["']?shall["']?\s*[\].=]""")
    start = next((index for index, line in enumerate(lines) if header.match(line)), 0)
    name = re.compile(rf"""(?<![\w-]){re.escape(key)}(?=["']?\s*[\].=])""")
    for index in range(start, len(lines)):
        if found := name.search(lines[index]):
            return source.at(index, found.start(), len(key))
    return Location(_FILE)


def _flag(value: object) -> bool:
    if not isinstance(value, bool):
        raise NotationError("must be true or false", "Write it without quotes.")
    return value


def _whole_from(least: int) -> Callable[[object], int]:
    def read(value: object) -> int:
        if type(value) is not int or not least <= value < 2**63:
            remedy = "Write it in digits, without quotes."
            raise NotationError(f"must be a whole number from {least}", remedy)
        return value

    return read


def _seconds(value: object) -> float:
    if isinstance(value, bool) or not isinstance(value, int | float):
        raise NotationError("must be a number of seconds", "Write timeout = 300, without quotes.")
    if not 0 < value <= _LONGEST_TIMEOUT:
        remedy = "Give the time for one pair, as in timeout = 300."
        raise NotationError(f"must be above 0 and at most {_LONGEST_TIMEOUT:,.0f} seconds", remedy)
    return float(value)


def _share(value: object) -> float:
    with contextlib.suppress(NotationError):
        share = parse_value(str(value))
        if isinstance(share, Quantity) and share.exact and not share.unit.dimension:
            number = convert(share.nominal, share.unit, None)
            if number >= 0 and (number < 1 or share.unit.text):
                return number
    raise NotationError(
        "must be a share of the limit, from 0: a percentage, or a bare number below 1",
        'For five per cent write min_margin = "5 %", or min_margin = 0.05.',
    )


_READERS: dict[str, Callable[[object], Any]] = {
    "strict": _flag,
    "seed": _whole_from(0),
    "evaluations": _whole_from(1),
    "timeout": _seconds,
    "min_margin": _share,
    "require_baseline": _flag,
}
