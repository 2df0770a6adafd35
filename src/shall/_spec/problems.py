"""Where something was written, and what is wrong with it."""

from __future__ import annotations

import bisect
import difflib
import re
from collections.abc import Iterable
from dataclasses import dataclass, field

_EXCERPT_WIDTH = 120
_NEIGHBOURS = 250
_UNPRINTABLE = re.compile("[\x00-\x08\x0b-\x1f\x7f-\x9f\u202a-\u202e\u2066-\u2069\ud800-\udfff]")


@dataclass(frozen=True)
class Location:
    """A place in one of the project's files."""

    path: str  # relative to the project, with forward slashes
    line: int = 0  # from 1; 0 stands for the whole file
    column: int = 0  # from 0
    length: int = 0  # how many characters to underline
    source: str = field(default="", compare=False, repr=False)  # the text of the line

    def __str__(self) -> str:
        return f"{self.path}:{self.line}" if self.line else self.path

    def narrowed(self, text: str) -> Location:
        """Return the place of the last `text` within this one, or this one if it has none."""
        start = self.source.rfind(text, self.column, self.column + self.length) if text else -1
        return self if start < 0 else Location(self.path, self.line, start, len(text), self.source)


@dataclass(frozen=True)
class Problem:
    """One mistake in the input, or one warning about it."""

    message: str  # the cause: lower case, no full stop
    location: Location | None = None
    remedy: str = ""  # what to do: full sentences

    def __str__(self) -> str:
        lines = [f"{self.location}: {self.message}" if self.location else self.message]
        if self.location and self.location.source:
            lines += _excerpt(self.location)
        lines += [f"   {line}" for line in self.remedy.splitlines()]
        return printable("\n".join(lines))


class InputError(Exception):
    """The project cannot be used as written. The message lists every problem found."""

    def __init__(self, *problems: Problem) -> None:
        super().__init__(*problems)
        self.problems = tuple(dict.fromkeys(problems))

    def __str__(self) -> str:
        return "\n\n".join(map(str, self.problems))


class NotationError(ValueError):
    """Text that cannot be read. Whoever knows where it stands turns this into a `Problem`."""

    def __init__(self, message: str, remedy: str = "", part: str = "") -> None:
        super().__init__(message)
        self.remedy = remedy
        self.part = part  # the piece of the text that is at fault, if not all of it

    def at(self, location: Location) -> Problem:
        return Problem(str(self), location.narrowed(self.part), self.remedy)


def nearest(name: str, known: Iterable[str], cutoff: float = 0.6) -> str | None:
    """Return the known name that `name` is most likely a slip for."""
    folded = {each.casefold(): each for each in known}
    wanted, candidates = name.casefold()[:200], sorted(folded)
    # Among thousands of ids, comparing only the neighbours in the alphabet keeps this quick.
    middle = bisect.bisect(candidates, wanted)
    neighbours = candidates[max(0, middle - _NEIGHBOURS) : middle + _NEIGHBOURS]
    found = difflib.get_close_matches(wanted, neighbours, n=1, cutoff=cutoff)
    return folded[found[0]] if found else None


def suggest(name: str, known: Iterable[str]) -> str:
    """Return a remedy that names the nearest known name, or else lists what exists."""
    names = list(dict.fromkeys(known))
    if meant := nearest(name, names):
        return f"Did you mean {meant}?"
    if not names:
        return ""
    return f"Choose from: {', '.join(names[:12])}{', ...' if len(names) > 12 else '.'}"


def printable(text: str) -> str:
    """Return `text` with the characters that would steer a terminal shown as escapes."""
    return _UNPRINTABLE.sub(lambda found: ascii(found[0])[1:-1], text)


def _excerpt(place: Location) -> list[str]:
    start = max(0, place.column - _EXCERPT_WIDTH // 2) if len(place.source) > _EXCERPT_WIDTH else 0
    shown = place.source[start : start + _EXCERPT_WIDTH].replace("\t", " ").rstrip()
    gutter = f"{place.line:>5}"
    lines = [f"{gutter} | {shown}"]
    if place.length:
        column = place.column - start
        carets = "^" * max(1, min(place.length, len(shown) - column))
        lines.append(f"{' ' * len(gutter)} | {' ' * column}{carets}")
    return lines
