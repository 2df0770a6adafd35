"""The fragment that a deep link names. Distinct things get distinct ones, whatever their names.

A requirement is `cutter/1.2`, and a pair `cutter/1.2/fast`. Only these hold a slash, which the
page's script relies on.
"""

from __future__ import annotations

import functools
import re
from urllib.parse import quote

from shall._spec.project import Key, Pair

_PLAIN = re.compile(r"[\w.-]*", re.ASCII)


def requirement(key: Key) -> str:
    return f"{_quoted(key.system)}/{_quoted(key.id)}"


def pair(cell: Pair) -> str:
    """Name a pair. In a system with no design, it is the requirement."""
    start = f"{_quoted(cell.system)}/{_quoted(cell.requirement)}"
    return start if cell.design is None else f"{start}/{_quoted(cell.design)}"


def system(name: str) -> str:
    return f"system:{_quoted(name)}"


def model(name: str) -> str:
    return "model:" + ":".join(map(_quoted, name.split(":")))


def parameter(name: str, system: str) -> str:
    return f"parameter:{_quoted(system)}:{_quoted(name)}"


@functools.lru_cache(maxsize=32768)  # a page names each requirement several times
def _quoted(name: str) -> str:
    return name if _PLAIN.fullmatch(name) else quote(name, safe="", errors="surrogatepass")
