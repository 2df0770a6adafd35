"""Keeps a large page light: its sheets travel compressed, and the script opens them on demand."""

from __future__ import annotations

import base64
import itertools
import zlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass

from markupsafe import Markup

from shall._spec.problems import printable

_SHEETS_IN_A_CRATE = 50  # enough alike to compress well, few enough to open at once
_EFFORT = 3  # of 9: more takes twice the time to save a tenth of the size


@dataclass(frozen=True)
class Crate:
    """Some sheets, as the base64 of their HTML in zlib format."""

    anchors: str  # apart by spaces
    content: Markup


def park(sheets: Iterable[tuple[str, str]]) -> Iterator[Crate]:
    """Pack sheets, given as anchor and HTML. Only one crate's worth is in memory at a time."""
    remaining = iter(sheets)
    while batch := dict(itertools.islice(remaining, _SHEETS_IN_A_CRATE)):
        packed = zlib.compress(printable("".join(batch.values())).encode(), _EFFORT)
        yield Crate(" ".join(batch), Markup(base64.b64encode(packed).decode("ascii")))
