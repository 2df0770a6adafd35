"""The hierarchy that a column of levels gives: numbers such as 1.2.3, or depths such as 3."""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence


def containers(levels: Sequence[str], headings: Sequence[bool]) -> Iterator[int | None]:
    """Yield, for each row, the position of the earlier row that contains it."""
    depths = _depths(levels)
    paths = [("1",) * depth for depth in depths] if depths else list(map(_steps, levels))
    numbered = list(filter(None, paths))
    # A number that several rows share names the section that they stand in, not one of them.
    sections = not depths and len(set(numbered)) < len(numbered)
    above: dict[tuple[str, ...], int] = {}
    for position, (path, is_heading) in enumerate(zip(paths, headings, strict=True)):
        longest = len(path) if sections and not is_heading else len(path) - 1
        prefixes = (path[:length] for length in range(longest, 0, -1))
        yield next((above[prefix] for prefix in prefixes if prefix in above), None)
        if is_heading or not sections:
            above[path] = position


def _steps(level: str) -> tuple[str, ...]:
    """Split an outline number. Doorstop writes the heading 3 as 3.0, and DOORS its texts 3.0-1."""
    if len(level) > 100 or not re.fullmatch(r"\d+([.-]\d+)*\.?", level):
        return ()
    return tuple(re.split("[.-]", level.rstrip(".").removesuffix(".0")))


def _depths(levels: Sequence[str]) -> list[int] | None:
    """Return the levels as depths if they can be nothing else: they repeat, and never leap."""
    if not all(re.fullmatch(r"[1-9]\d?", level) for level in levels):
        return None
    depths = [int(level) for level in levels]
    steady = all(depth <= before + 1 for before, depth in zip([0, *depths], depths, strict=False))
    return depths if steady and len(set(depths)) < len(depths) else None
