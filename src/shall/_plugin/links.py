"""Which requirements a test is evidence for."""

from __future__ import annotations

import ast
import contextlib
import inspect
from collections.abc import Iterable, Iterator
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest

from shall._plugin.design import Design
from shall._spec.problems import InputError, Location, Problem, suggest
from shall._spec.project import Key, Pair, Project

MARKER = "verifies"


def resolve(ids: Iterable[object], project: Project, place: Location | None) -> list[Key]:
    """Return the requirements that markers name. Raises InputError for an id that is wrong."""
    keys, problems = [], []
    for written in ids:
        key = _lookup(written, project) if isinstance(written, str) else None
        if key is None:
            known = (
                str(each.key)
                for system in project.systems.values()
                for each in system.requirements.values()
            )
            message = f"this test verifies {written!r}, which is not a requirement"
            remedy = f'Write the id as text, "system/id". {suggest(str(written), known)}'
            problems.append(Problem(message, place, remedy.strip()))
        elif (kind := project.requirement(key).kind) != "requirement":
            message = f"this test verifies {key}, which is a {kind}"
            problems.append(Problem(message, place, "Link it to a requirement."))
        else:
            keys.append(key)
    if problems:
        raise InputError(*problems)
    return list(dict.fromkeys(keys))


def marked_ids(node: pytest.Item, *, of_any_case: bool = False) -> list[object]:
    """Return the ids in a test's markers, and if asked in those of its parametrised cases."""
    marks: list[Any] = list(node.iter_markers(MARKER))
    if of_any_case:
        for parametrize in node.iter_markers("parametrize"):
            cases = parametrize.args[1] if len(parametrize.args) > 1 else ()
            for case in cases if isinstance(cases, list | tuple) else ():
                marks += [each for each in getattr(case, "marks", ()) if each.name == MARKER]
    # A marker with no id is a mistake too, and must not pass for a test with no marker.
    return [each for mark in marks for each in (*mark.args, *mark.kwargs.values()) or ("",)]


def designs_for(keys: list[Key], project: Project, place: Location | None) -> list[Design]:
    """Return the designs that a test which takes `design` runs on."""
    systems = list(dict.fromkeys(key.system for key in keys))
    if len(systems) > 1:
        message = f"this test takes `design`, but verifies both {systems[0]} and {systems[1]}"
        raise InputError(Problem(message, place, "Write one test for each system."))
    return [
        Design(design, project.root)
        for design in project.systems[systems[0]].designs.values()
        if any(project.requirement(key).applies(design.name) for key in keys)
    ]


def pairs_for(keys: list[Key], project: Project, item: pytest.Item | None = None) -> list[Pair]:
    """Return the pairs that a test is evidence for: those of its design, or of every design."""
    design = getattr(getattr(item, "callspec", None), "params", {}).get("design")
    return [
        Pair(*key, name)
        for key in keys
        for name in project.systems[key.system].columns
        if project.requirement(key).applies(name)
        and (not isinstance(design, Design) or design.name == name)
    ]


def keys_in_source(file: Path, project: Project) -> list[Key]:
    """Return the requirements that a file's markers name, without running the file."""
    ids = [
        argument.value
        for node in _nodes(file)
        if isinstance(node, ast.Call) and ast.unparse(node.func).rpartition(".")[2] == MARKER
        for argument in node.args
        if isinstance(argument, ast.Constant) and isinstance(argument.value, str)
    ]
    return list(dict.fromkeys(filter(None, (_lookup(each, project) for each in ids))))


def names_used(file: Path, module: ModuleType | None) -> set[str]:
    """Return the parameter names that a test file may read: by key, or through a model."""
    names = set()
    for node in _nodes(file):
        if isinstance(node, ast.Constant) and isinstance(node.value, str):
            names.add(node.value)
        elif isinstance(node, ast.Name | ast.Attribute):
            found = _global(node, module)
            if inspect.isfunction(found):
                with contextlib.suppress(ValueError, NameError):
                    names.update(inspect.signature(found).parameters)
    return names


def _lookup(written: str, project: Project) -> Key | None:
    for name, system in project.systems.items():
        if written.startswith(f"{name}/") and written[len(name) + 1 :] in system.requirements:
            return Key(name, written[len(name) + 1 :])
    if len(project.systems) == 1 and written in system.requirements:
        return Key(name, written)
    return None


def _nodes(file: Path) -> Iterator[ast.AST]:
    with contextlib.suppress(OSError, SyntaxError, ValueError):
        yield from ast.walk(ast.parse(file.read_bytes()))


def _global(node: ast.expr, module: ModuleType | None) -> object:
    if isinstance(node, ast.Name):
        return getattr(module, "__dict__", {}).get(node.id)
    if isinstance(node, ast.Attribute) and isinstance(
        owner := _global(node.value, module), ModuleType
    ):
        return vars(owner).get(node.attr)
    return None
