"""Finds the data files that code names, as a table in a file is a constant like any other."""

from __future__ import annotations

import ast
import contextlib
import hashlib
import os
from collections.abc import Collection, Iterator
from functools import cached_property
from pathlib import Path, PurePosixPath

from shall._checks.fingerprint.scopes import dotted
from shall._checks.fingerprint.sources import Statement

_TEXT = (".csv", ".dat", ".json", ".toml", ".tsv", ".txt", ".yaml", ".yml")
_BINARY = (".mat", ".npy", ".npz", ".parquet", ".xlsx")
_WRITERS = ("dump", "save", "to_csv", "to_excel", "to_json", "to_parquet", "touch", "write")
_NOT_DATA = frozenset({"build", "designs", "dist", "node_modules", "reports", "requirements"})


class DataFiles:
    """The data files under one root."""

    def __init__(self, root: Path) -> None:
        self._root = root
        self._digests: dict[str, str] = {}

    def read_by(self, statements: Collection[Statement]) -> Iterator[str]:
        """Yield a digest of each file that the statements name.

        Code that also writes files gets none: its log or cache would be new at every run.
        """
        strings = {text for each in statements for text in each.usage.strings}
        names = sorted(text for text in strings if text.lower().endswith(_TEXT + _BINARY))
        if names and not any(_writes_files(each.node) for each in statements):
            for name in names:
                ending = "/" + name.lstrip("./")
                files = self._by_name.get(PurePosixPath(name).name, ())
                yield from sorted({self._digest(file) for file in files if file.endswith(ending)})

    @cached_property
    def _by_name(self) -> dict[str, list[str]]:
        found: dict[str, list[str]] = {}
        for folder, folders, files in os.walk(self._root):
            place = Path(folder)
            if place != self._root and ("pyvenv.cfg" in files or "conda-meta" in folders):
                folders.clear()
                continue
            skipped = _NOT_DATA if place == self._root else ()
            folders[:] = [each for each in folders if each[0] != "." and each not in skipped]
            for name in files:
                if name.lower().endswith(_TEXT + _BINARY) and name != "pyproject.toml":
                    relative = (place / name).relative_to(self._root).as_posix()
                    found.setdefault(name, []).append(f"/{relative}")
        return found

    def _digest(self, file: str) -> str:
        if file not in self._digests:
            content = b""
            with contextlib.suppress(OSError):
                content = (self._root / file[1:]).read_bytes()
            if file.lower().endswith(_TEXT):
                content = content.replace(b"\r\n", b"\n")  # git may convert line ends
            self._digests[file] = hashlib.sha256(content).hexdigest()
        return self._digests[file]


def _writes_files(statement: ast.stmt) -> bool:
    for node in ast.walk(statement):
        if isinstance(node, ast.Call):
            name = node.func.attr if isinstance(node.func, ast.Attribute) else dotted(node.func)
            printed_to_file = any(each.arg == "file" for each in node.keywords)
            if name == ("print",) and printed_to_file:
                return True
            if isinstance(name, str) and name.startswith(_WRITERS) and name != "dumps":
                return True
    return False
