"""Pint's answers, kept in the user's cache folder.

Importing pint and building its registry takes a second, in every process of a run. With the
answers at hand neither is needed. The folder may be missing, unwritable or damaged.
"""

from __future__ import annotations

import contextlib
import hashlib
import json
from collections.abc import Callable
from functools import cache
from pathlib import Path
from typing import Any

from shall._files import write_atomically

_FORMAT = 1  # of the answers


def remembered(ask: Callable[[str], Any], word: str) -> Any:
    """Return `ask(word)`, which must be plain JSON and depend on the version of pint alone."""
    question = f"{ask.__name__} {word}"
    folder = _folder()
    if folder is None:
        return ask(word)
    path = folder / _digest(question)[:32]
    with contextlib.suppress(OSError, ValueError):
        seal, _, text = path.read_text(encoding="ascii").partition(" ")
        if seal == _digest(question + text):
            return json.loads(text)
    answer = ask(word)
    if answer:  # typing mistakes are not worth a file
        text = json.dumps(answer)
        with contextlib.suppress(OSError):
            write_atomically(path, f"{_digest(question + text)} {text}")
    return answer


def _digest(text: str) -> str:
    return hashlib.sha256(text.encode()).hexdigest()


@cache
def _folder() -> Path | None:
    from importlib.metadata import version

    import platformdirs

    # A user with no home gets an error, or a path that starts with a literal ~.
    with contextlib.suppress(RuntimeError, KeyError, OSError):
        home = platformdirs.user_cache_path("shall", appauthor=False)
        if home.is_absolute():
            return home / f"units-{_FORMAT}-pint-{version('pint')}"
    return None
