"""Writes plain text to a console of any width and encoding, and never as markup."""

from __future__ import annotations

import re
import textwrap
from collections.abc import Iterable, Sequence

from rich.cells import cell_len, set_cell_size
from rich.console import Console
from rich.text import Text

from shall._report import escaping
from shall._report.explain import LABEL_WIDTH, Explanation

Span = tuple[str, str]
"""Text, and the style that it has where there is colour."""

_NARROWEST = 40
_WIDEST_LABEL = 18
_LONGEST_TEXT = 1000  # characters; a model's exception may hold a whole array
_WITHIN_A_QUANTITY = re.compile(r"(?<=\d) (?=[^\d.,+-])|(?<=±) ")
_GLUE = "\0"  # legible text has none
_STAND_INS = {
    "±": "+/-",
    "×": "x",
    "°": "deg",
    "µ": "u",
    "μ": "u",
    "Ω": "ohm",
    "²": "^2",
    "³": "^3",
    "·": "*",
    "−": "-",
    "–": "-",
    "→": "->",
    "…": "...",
}


class Screen:
    """A console, with what it can show."""

    def __init__(self, console: Console) -> None:
        self._console = console
        self.width = max(console.width, _NARROWEST)

    def can_show(self, text: str) -> bool:
        try:
            text.encode(self._console.encoding)
        except (UnicodeError, LookupError):
            return False
        return True

    def legible(self, text: str) -> str:
        """Return `text` on one line, in characters that the console has."""
        text = escaping.one_line(text)
        if self.can_show(text):
            return text
        return "".join(
            each if self.can_show(each) else _STAND_INS.get(each) or ascii(each)[1:-1]
            for each in text
        )

    def fitted(self, text: str, width: int) -> str:
        """Pad or cut legible text to exactly `width` cells."""
        if cell_len(text) > width:
            dots = "…" if self.can_show("…") else ".."
            text = set_cell_size(text, max(0, width - len(dots))) + dots
        return set_cell_size(text, width)

    def line(self, *spans: Span) -> None:
        """Print one line of legible text as it stands."""
        text = Text.assemble(*spans)
        text.rstrip()
        if (safe := escaping.terminal(text.plain)) != text.plain:
            text = Text(safe)
        self._console.print(text, soft_wrap=True)

    def say(self, text: str, style: str = "", *, indent: int = 0, hang: int = 0) -> None:
        """Print any text, wrapped. Lines after the first start `hang` further in."""
        for index, line in enumerate(self._wrapped(text, indent + hang, hang)):
            self.line((" " * (indent + hang if index else indent), ""), (line, style))

    def explain(self, explanation: Explanation, style: str = "", *, indent: int = 0) -> None:
        """Print a heading, with its facts in two columns below it."""
        self.say(explanation.heading, style, indent=indent, hang=2)
        labels = [self.legible(label) for label, _ in explanation.facts]
        short = [size for size in map(cell_len, labels) if size <= _WIDEST_LABEL]
        width = max([LABEL_WIDTH, *short]) if any(labels) else -2
        for label, (_, text) in zip(labels, explanation.facts, strict=True):
            if label and cell_len(label) > width:
                self.say(f"{label}:", "dim", indent=indent + 2)
                label = ""
            for line in self._wrapped(text, indent + width + 4):
                self.line(
                    (set_cell_size(" " * (indent + 2) + label, indent + width + 4), "dim"),
                    (line, ""),
                )
                label = ""

    def section(self, title: str, style: str, entries: Iterable[Explanation], size: int) -> None:
        """Print a title and some of the `size` entries that it has."""
        self.line()
        self.say(title, style)
        spaced = False
        for entry in entries:
            if spaced:
                self.line()
            self.explain(entry, "bold" if entry.facts else "")
            size, spaced = size - 1, bool(entry.facts)
        self.more(size)

    def more(self, left: int) -> None:
        """Say how many entries were left out, if any were."""
        if left > 0:
            self.say(f"... and {left:,} more, in the reports.", "dim")

    def table(self, rows: Iterable[Sequence[Span]], widths: Sequence[int], gap: int = 2) -> None:
        """Print rows of legible cells, each cut or padded to its column's width."""
        for row in rows:
            cells = zip(row, widths, strict=True)
            self.line(
                *((self.fitted(text, size) + " " * gap, style) for (text, style), size in cells)
            )

    def _wrapped(self, text: str, margin: int, spare: int = 0) -> list[str]:
        text = self.legible(text[:_LONGEST_TEXT] + ("…" if len(text) > _LONGEST_TEXT else ""))
        # A path or a test's id must stay whole, so that it can be clicked or copied.
        lines = textwrap.wrap(
            _WITHIN_A_QUANTITY.sub(_GLUE, text),
            self.width - margin + spare,
            subsequent_indent=" " * spare,
            break_long_words=False,
            break_on_hyphens=False,
        )
        return [line.lstrip().replace(_GLUE, " ") for line in lines]
