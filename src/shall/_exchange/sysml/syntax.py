"""Names and comments in SysML v2's textual notation."""

from __future__ import annotations

from collections.abc import Iterable

from shall._report.escaping import one_line
from shall._spec.problems import printable

INDENT = "    "

# A user's name must hide neither ours, nor a library's, nor a feature that every part and
# requirement inherits.
_RESERVED = frozenset(
    """Design design Designs Requirements Verdicts Relations limit evidence SI ISQ ScalarValues
    Quantities RequirementDerivation ModelingMetadata self that result subj actors stakeholders
    assumptions constraints subrequirements concerns start done shape
    snapshots timeSlices portions""".split()  # noqa: SIM905
)


class Names:
    """Gives out the names of one namespace, quoted, and each only once."""

    def __init__(self) -> None:
        self._taken = set(_RESERVED)

    def take(self, wanted: str) -> str:
        name, count = one_line(wanted), 1
        while name in self._taken:
            count += 1
            name = f"{one_line(wanted)} ({count})"
        self._taken.add(name)
        return quoted(name, "'")


def quoted(text: str, quote: str) -> str:
    return quote + one_line(text).replace("\\", "\\\\").replace(quote, f"\\{quote}") + quote


def doc(text: str) -> list[str]:
    """Return a documentation comment that nothing in `text` can close."""
    lines = printable(text).replace("*/", "* /").splitlines()
    if len(lines) <= 1:
        return [f"doc /* {line} */" for line in lines]
    return ["doc /*", *(f" * {line}".rstrip() for line in lines), " */"]


def note(text: str) -> str:
    return f"// {one_line(text)}"


def block(head: str, body: Iterable[str]) -> list[str]:
    """Return a declaration with its body, or closed by a semicolon if it has none."""
    lines = [f"{INDENT}{line}".rstrip() for line in body]
    return [f"{head} {{", *lines, "}"] if lines else [f"{head};"]
