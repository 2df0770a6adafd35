"""Says what a name stands for at some place in a module."""

from __future__ import annotations

import ast
from collections.abc import Callable, Iterable, Iterator, Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

Function = ast.FunctionDef | ast.AsyncFunctionDef | ast.Lambda
Dotted = tuple[str, ...]

_VIEW_METHODS = frozenset({"get", "items", "ravel", "reshape", "setdefault", "values", "view"})
_VIEW_FUNCTIONS = frozenset({"asarray", "enumerate", "getattr", "reversed", "zip"})


class Reference(NamedTuple):
    """A dotted name as seen from a module. With no path, it is the whole module."""

    module: str
    path: Dotted = ()

    def extended(self, path: Dotted) -> Reference:
        return Reference(self.module, self.path + path)


NAMESPACE = "__dict__"
"""As a step of a path, it leads to any of a module's names."""

ARGUMENT = "<argument>"
"""The module of whatever a function is passed."""


@dataclass(frozen=True)
class Importer:
    """Turns the imports of one module into references."""

    package: str  # that relative imports start from
    exists: Callable[[str], bool]  # in the project

    def named(self, name: str, level: int = 0) -> str:
        """Return the full name of the module that is imported as `name`."""
        level += len(name) - len(name.lstrip("."))
        name = name.lstrip(".")
        parents = self.package.split(".") if self.package else []
        if level:
            return ".".join(filter(None, [*parents[: len(parents) - level + 1], name]))
        # pytest and scripts put a file's own folder on the path.
        first = name.partition(".")[0]
        beside = parents and not self.exists(first) and self.exists(f"{self.package}.{first}")
        return f"{self.package}.{name}" if beside else name

    def bindings(self, node: ast.Import | ast.ImportFrom) -> Iterator[tuple[str, Reference]]:
        """Yield each name that the import binds. That of `import *` is `*`."""
        for alias in node.names:
            if isinstance(node, ast.Import):
                name = alias.name if alias.asname else alias.name.partition(".")[0]
                yield alias.asname or name, Reference(self.named(name))
            else:
                path = () if alias.name == "*" else (alias.name,)
                source = self.named(node.module or "", node.level)
                yield alias.asname or alias.name, Reference(source, path)

    def modules(self, node: ast.Import | ast.ImportFrom) -> Iterator[str]:
        """Yield every module that the import may load."""
        if isinstance(node, ast.Import):
            yield from (self.named(alias.name) for alias in node.names)
        else:
            yield from (".".join((each.module, *each.path)) for _, each in self.bindings(node))


@dataclass(frozen=True)
class Scope:
    """The names that hide a module's own, each with what outside it may be another name for."""

    module: str
    local: Mapping[str, tuple[Reference, ...]] = field(default_factory=dict)
    declared_global: frozenset[str] = frozenset()
    deferred: bool = False  # inside a function, and so not run as the module loads

    def resolve(self, path: Dotted) -> Iterable[Reference]:
        if path[0] not in self.local:
            return (Reference(self.module, path),)
        return [each.extended(path[1:]) for each in self.local[path[0]]]

    def of_comprehension(self, generators: list[ast.comprehension]) -> Scope:
        local = dict(self.local)
        for each in generators:
            sources = tuple(found for path in viewed(each.iter) for found in self.resolve(path))
            local.update(dict.fromkeys(_names_in(each.target), sources))
        return Scope(self.module, local, self.declared_global, self.deferred)


def function_scope(function: Function, outer: Scope, importer: Importer) -> Scope:
    body: list[ast.AST] = [*function.body] if isinstance(function.body, list) else [function.body]
    nodes = list(own_nodes(body))
    declared = {name for node in nodes if isinstance(node, ast.Global) for name in node.names}
    shared = {name for node in nodes if isinstance(node, ast.Nonlocal) for name in node.names}
    local = {name: each for name, each in outer.local.items() if name not in declared}
    local.update(dict.fromkeys(set(bound_names(nodes)) - declared - shared, ()))
    for each in parameters(function):
        local[each.arg] = () if each.arg in ("self", "cls") else (Reference(ARGUMENT),)
    scope = Scope(outer.module, local, frozenset(declared), deferred=True)
    for name, source in aliases(nodes, scope, importer):
        if name in local and source not in local[name]:
            local[name] += (source,)
    return scope


def parameters(function: Function) -> list[ast.arg]:
    found = function.args
    every = [*found.posonlyargs, *found.args, found.vararg, *found.kwonlyargs, found.kwarg]
    return [each for each in every if each is not None]


def own_nodes(body: Iterable[ast.AST]) -> Iterator[ast.AST]:
    """Yield the nodes of one scope in order, without the insides of those nested in it."""
    stack = list(body)[::-1]
    while stack:
        yield (node := stack.pop())
        if isinstance(node, ast.comprehension):
            stack += [*node.ifs, node.iter]
        elif not isinstance(node, Function | ast.ClassDef):
            stack += list(ast.iter_child_nodes(node))[::-1]


def bound_names(nodes: Iterable[ast.AST]) -> Iterator[str]:
    for node in nodes:
        match node:
            case ast.Name(ctx=ast.Store() | ast.Del()):
                yield node.id
            case ast.alias():
                yield node.asname or node.name.partition(".")[0]
            case ast.FunctionDef() | ast.AsyncFunctionDef() | ast.ClassDef():
                yield node.name
            case ast.ExceptHandler(name=str(name)) | ast.MatchMapping(rest=str(name)):
                yield name
            case ast.MatchAs(name=str(name)) | ast.MatchStar(name=str(name)):
                yield name


def aliases(
    nodes: Iterable[ast.AST], scope: Scope, importer: Importer
) -> Iterator[tuple[str, Reference]]:
    """Yield each name that is made to stand for something else, or for a part of it."""
    for node in nodes:
        match node:
            case ast.Import() | ast.ImportFrom():
                yield from importer.bindings(node)
                continue
            case ast.Assign():
                targets, value = node.targets, node.value
            case ast.AnnAssign(value=ast.expr() as value) | ast.NamedExpr(value=value):
                targets = [node.target]
            case ast.For():
                targets, value = [node.target], node.iter
            case _:
                continue
        sources = [found for path in viewed(value) for found in scope.resolve(path)]
        for target in targets:
            yield from ((name, source) for name in _names_in(target) for source in sources)


def dotted(node: ast.AST) -> Dotted | None:
    """Return `a.b.c` as its three names, and None for any other kind of expression."""
    names = []
    while isinstance(node, ast.Attribute):
        names.append(node.attr)
        node = node.value
    return (node.id, *reversed(names)) if isinstance(node, ast.Name) else None


def viewed(node: ast.expr) -> Iterator[Dotted]:
    """Yield the names whose objects would change if this expression's value were changed."""
    if path := dotted(node):
        yield path
        return
    parts: list[ast.expr] = []
    match node:
        case _ if is_own_module(node):
            yield (NAMESPACE,)
        case ast.Call(func=ast.Name(id="vars"), args=[owner]):
            yield from ((*each, NAMESPACE) for each in viewed(owner))
        case ast.Attribute() | ast.Subscript() | ast.Starred():
            parts = [node.value]
        case ast.Tuple():
            parts = node.elts
        case ast.IfExp():
            parts = [node.body, node.orelse]
        case ast.Call(func=ast.Attribute(attr=name) as method) if name in _VIEW_METHODS:
            parts = [method.value]
        case ast.Call() if (dotted(node.func) or ("",))[-1] in _VIEW_FUNCTIONS:
            parts = node.args
    for part in parts:
        yield from viewed(part)


def is_own_module(node: ast.AST) -> bool:
    """Say whether this is `sys.modules[__name__]`."""
    match node:
        case ast.Subscript(value=modules, slice=ast.Name(id="__name__")):
            return (dotted(modules) or ())[-1:] == ("modules",)
    return False


def _names_in(target: ast.expr) -> Iterator[str]:
    return bound_names(ast.walk(target))
