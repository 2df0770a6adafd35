"""Finds the code that pytest runs for a test, though the test never names it."""

from __future__ import annotations

import ast
import copy
from collections.abc import Iterator, Sequence

from shall._checks.fingerprint.scopes import Function, Reference, dotted, parameters
from shall._checks.fingerprint.sources import Source, Statement

_HOOKS = ("pytest_runtest_", "pytest_pyfunc_call", "pytest_generate_tests", "setup_", "teardown_")
_PROFILES = frozenset({("register_profile",), ("load_profile",)})


def definitions(source: Source, path: Sequence[str]) -> list[Statement]:
    """Return what defines a test. One that is generated may come from anywhere in its module."""
    found = source.binders.get(path[0]) or source.statements
    return [source.statement(_only(each.node, path[1:])) for each in found]


def surroundings(providers: Sequence[Source]) -> Iterator[Statement]:
    """Yield the hooks that can decide a test's outcome, and what sets hypothesis's effort."""
    for source in providers:
        for statement in source.statements:
            is_hook = getattr(statement.node, "name", "").startswith(_HOOKS)
            if is_hook or any(call.path[-1:] in _PROFILES for call in statement.usage.now.calls):
                yield statement


def _only(node: ast.stmt, inner: Sequence[str]) -> ast.stmt:
    """Return a test without its links, and its class without the other tests."""
    if not isinstance(node, ast.FunctionDef | ast.AsyncFunctionDef | ast.ClassDef):
        return node
    node = copy.copy(node)
    node.decorator_list = [each for each in node.decorator_list if _name_of(each) != "verifies"]
    if isinstance(node, ast.ClassDef) and inner:
        names = [getattr(each, "name", "") for each in node.body]
        node.body = [
            _only(each, inner[1:])
            for each, name in zip(node.body, names, strict=True)
            if name == inner[0] or not name.lower().startswith("test")
        ]
    return node


def fixtures(tests: Sequence[Statement], providers: Sequence[Source]) -> Iterator[Reference]:
    """Yield the fixtures that the tests are given, and those that these are given in turn."""
    waiting = [name for each in tests for name in _requested(each.node)]
    for source in providers:
        waiting += [name for name, found in source.binders.items() if _is_autouse(found[-1].node)]
    seen = set()
    while waiting:
        if (name := waiting.pop()) not in seen:
            seen.add(name)
            for source in providers:
                for statement in source.binders.get(name, ()):
                    yield Reference(source.name, (name,))
                    waiting += _requested(statement.node)


def _requested(statement: ast.stmt) -> Iterator[str]:
    for node in ast.walk(statement):
        if isinstance(node, Function):
            yield from (each.arg for each in parameters(node))
        elif isinstance(node, ast.Call) and _name_of(node) in ("usefixtures", "getfixturevalue"):
            yield from (str(each.value) for each in node.args if isinstance(each, ast.Constant))


def _is_autouse(node: ast.stmt) -> bool:
    calls = [each for each in getattr(node, "decorator_list", ()) if isinstance(each, ast.Call)]
    return any(keyword.arg == "autouse" for call in calls for keyword in call.keywords)


def _name_of(decorator: ast.expr) -> str:
    return (dotted(decorator.func if isinstance(decorator, ast.Call) else decorator) or ("",))[-1]
