"""Finds the project's own modules and splits them into statements, without importing any."""

from __future__ import annotations

import ast
import sys
import warnings
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from shall._checks.fingerprint.canonical import digest, tokens
from shall._checks.fingerprint.scopes import (
    Importer,
    Reference,
    Scope,
    aliases,
    bound_names,
    own_nodes,
)
from shall._checks.fingerprint.usage import Usage, usage_of

EVERY_NAME = "*"
_INSTALLED = frozenset({"site-packages", "dist-packages"})
_ONLY_AS_A_SCRIPT = ("__name__ == '__main__'", "'__main__' == __name__")


@dataclass(eq=False)
class Statement:
    """One top-level statement, or one name of an import."""

    module: str
    position: int
    node: ast.stmt
    usage: Usage

    @cached_property
    def digest(self) -> str:
        return digest(tokens(self.node))


@dataclass
class Source:
    """One of the project's modules. A folder without `__init__.py` is one with no statements."""

    name: str
    path: Path
    importer: Importer
    statements: list[Statement] = field(default_factory=list)
    binders: dict[str, list[Statement]] = field(default_factory=dict)  # by the name they bind
    aliases: dict[str, list[Reference]] = field(default_factory=dict)  # what a name stands for

    def statement(self, node: ast.stmt) -> Statement:
        usage = usage_of(node, Scope(self.name), self.importer)
        return Statement(self.name, len(self.statements), node, usage)

    def add(self, node: ast.stmt) -> None:
        statement = self.statement(node)
        self.statements.append(statement)
        nodes = list(own_nodes([node]))
        for name in dict.fromkeys(bound_names(nodes)):
            self.binders.setdefault(name, []).append(statement)
        for name, source in aliases(nodes, Scope(self.name), self.importer):
            self.aliases.setdefault(name, []).append(source)


class Sources:
    """The modules under one root, each parsed once."""

    def __init__(self, root: Path) -> None:
        self.root = root.resolve()
        on_path = [Path(entry).resolve() for entry in sys.path if entry]
        own = [each for each in on_path if self._is_own(each)]
        self._folders = list(dict.fromkeys([self.root, *own, self.root / "src"]))
        self._paths: dict[str, Path | None] = {}
        self._sources: dict[str, Source] = {}

    def exists(self, name: str) -> bool:
        return self._path(name) is not None

    def get(self, name: str) -> Source | None:
        """Return a module, or None if it is not the project's own."""
        if name not in self._sources and (path := self._path(name)) is not None:
            self._sources[name] = self._read(name, path)
        return self._sources.get(name)

    def of_file(self, relative: Path) -> Source | None:
        """Return the module in a file, whose folders need not be names that can be imported."""
        name = ".".join(part.replace(".", "_") for part in relative.with_suffix("").parts)
        if relative.suffix == ".py" and (self.root / relative).is_file():
            self._paths[name] = self.root / relative
        return self.get(name)

    def loaded_by(self, names: Iterable[str]) -> set[str]:
        """Return the project's modules that importing these would run."""
        seen: set[str] = set()
        waiting = list(names)
        while waiting:
            if (name := waiting.pop()) and name not in seen:
                seen.add(name)
                waiting.append(name.rpartition(".")[0])
                if source := self.get(name):
                    waiting += [each for one in source.statements for each in one.usage.imports]
        return {name for name in seen if self.exists(name)}

    def _is_own(self, folder: Path) -> bool:
        if not folder.is_relative_to(self.root):
            return False
        python = Path(sys.base_prefix).resolve()
        of_python = python.is_relative_to(self.root) and folder.is_relative_to(python)
        return not of_python and _INSTALLED.isdisjoint(folder.relative_to(self.root).parts)

    def _path(self, name: str) -> Path | None:
        if name not in self._paths:
            parts = name.split(".")
            places = [each.joinpath(*parts) for each in self._folders]
            files = [
                file
                for place in places
                for file in (place / "__init__.py", place.parent / f"{place.name}.py")
            ]
            found = (each for each in (*files, *places) if _is_there(each, each in places))
            self._paths[name] = next(found, None) if all(map(_is_a_name, parts)) else None
        return self._paths[name]

    def _read(self, name: str, path: Path) -> Source:
        is_package = path.is_dir() or path.name == "__init__.py"
        importer = Importer(name if is_package else name.rpartition(".")[0], self.exists)
        source = Source(name, path, importer)
        for node in _top_level(_parsed(path), importer):
            source.add(node)
        return source


def _is_a_name(part: str) -> bool:
    return 0 < len(part) < 200 and part.replace("-", "_").replace("_", "a").isalnum()


def _is_there(path: Path, as_folder: bool) -> bool:
    """Look for a path, by its exact name even where the file system ignores case."""
    try:
        found = path.is_dir() if as_folder else path.is_file()
        return found and any(each.name == path.name for each in path.parent.iterdir())
    except OSError:
        return False


def _parsed(path: Path) -> list[ast.stmt]:
    """Return a file's statements. One that cannot be parsed cannot have been imported either."""
    try:
        with warnings.catch_warnings(action="ignore"):
            return ast.parse(path.read_bytes()).body
    except (OSError, SyntaxError, ValueError, RecursionError):
        return []


def _top_level(body: list[ast.stmt], importer: Importer) -> Iterator[ast.stmt]:
    """Yield the statements that an import runs, with one name to each `import`."""
    for node in body:
        if isinstance(node, ast.Import):
            yield from (ast.Import([alias]) for alias in node.names)
        elif isinstance(node, ast.ImportFrom):
            module = importer.named(node.module or "", node.level)
            yield from (ast.ImportFrom(module, [alias], 0) for alias in node.names)
        elif isinstance(node, ast.If) and _is_script_guard(node.test):
            yield from _top_level(node.orelse, importer)
        else:
            yield node


def _is_script_guard(test: ast.expr) -> bool:
    return isinstance(test, ast.Compare) and ast.unparse(test) in _ONLY_AS_A_SCRIPT
