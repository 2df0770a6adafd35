"""Finds the names outside itself that one top-level statement reads, binds or changes."""

from __future__ import annotations

import ast
import contextlib
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field

from shall._checks.fingerprint.scopes import (
    Function,
    Importer,
    Reference,
    Scope,
    dotted,
    function_scope,
    is_own_module,
    parameters,
    viewed,
)

_MUTATORS = frozenset(
    {"add", "append", "clear", "discard", "extend", "fill", "insert", "pop", "popitem", "put"}
    | {"remove", "resize", "reverse", "setdefault", "sort", "update"}
    | {"__delitem__", "__iadd__", "__imul__", "__setattr__", "__setitem__"}
)
_REFLECTION = frozenset({"eval", "exec", "globals"})
_REFLECTION_AT_TOP = frozenset({"locals", "vars"})
_COMPREHENSIONS = (ast.ListComp, ast.SetComp, ast.DictComp, ast.GeneratorExp)


@dataclass
class Effects:
    """What some code does to names that are not its own."""

    reads: set[Reference] = field(default_factory=set)
    assigns: set[Reference] = field(default_factory=set)  # `x.k = 2`, `x[0] = 2`, `global x`
    alters: set[Reference] = field(default_factory=set)  # `x.append(2)`, if x is no module
    calls: set[Reference] = field(default_factory=set)
    passes: set[Reference] = field(default_factory=set)  # as an argument of a call


@dataclass
class Usage:
    """The effects of a statement as its module loads, and of the functions that it defines."""

    now: Effects = field(default_factory=Effects)
    later: Effects = field(default_factory=Effects)
    strings: set[str] = field(default_factory=set)
    imports: set[str] = field(default_factory=set)  # modules, and what may be their submodules


def usage_of(statement: ast.stmt, top: Scope, importer: Importer) -> Usage:
    reader = _Reader(importer)
    stack: list[tuple[ast.AST, Scope]] = [(statement, top)]
    while stack:
        stack += reader.read(*stack.pop())
    return reader.usage


class _Reader:
    def __init__(self, importer: Importer) -> None:
        self.usage = Usage()
        self._importer = importer
        self._only_written: set[ast.AST] = set()

    def read(self, node: ast.AST, scope: Scope) -> Iterable[tuple[ast.AST, Scope]]:
        """Note what the node does, and return the nodes within it that are still to be read."""
        effects = self.usage.later if scope.deferred else self.usage.now
        if _is_docstring(node):
            return ()
        if isinstance(node, Function):
            return self._function(node, scope)
        if isinstance(node, ast.Name | ast.Attribute | ast.Subscript) and not isinstance(
            node.ctx, ast.Load
        ):
            self._target(node, scope, effects)
        elif path := dotted(node):
            if node not in self._only_written:
                effects.reads.update(scope.resolve(path))
            return ()
        elif isinstance(node, _COMPREHENSIONS):
            inner = scope.of_comprehension(node.generators)
            # The first iterable is evaluated outside, where a target does not hide its name.
            within = [(child, inner) for child in ast.iter_child_nodes(node)]
            return [(node.generators[0].iter, scope), *within]
        else:
            self._other(node, scope, effects)
        return [(child, scope) for child in ast.iter_child_nodes(node)]

    def _other(self, node: ast.AST, scope: Scope, effects: Effects) -> None:
        match node:
            case ast.Constant(value=str(text)):
                self.usage.strings.add(text)
            case ast.Subscript() if is_own_module(node):
                effects.reads.add(Reference(scope.module))
            case ast.Call():
                self._call(node, scope, effects)
            case ast.Expr(value=ast.Call() as call):
                self._call_for_effect(call, scope, effects)
            case ast.AugAssign(target=ast.Name(id=name)):
                effects.reads.update(scope.resolve((name,)))
                if not scope.deferred:  # an array changes in place, under all its names
                    effects.alters.update(scope.resolve((name,)))
            case ast.ClassDef():
                self._decorators(node.decorator_list, scope, effects)
                effects.calls.update(_references(node.bases, scope))  # `__init_subclass__`
            case ast.Import() | ast.ImportFrom():
                self.usage.imports.update(self._importer.modules(node))

    def _function(self, node: Function, scope: Scope) -> Iterator[tuple[ast.AST, Scope]]:
        outside: list[ast.AST | None] = [*node.args.defaults, *node.args.kw_defaults]
        outside += [_unquoted(each.annotation) for each in parameters(node)]
        if not isinstance(node, ast.Lambda):
            outside += [_unquoted(node.returns), *node.decorator_list]
            effects = self.usage.later if scope.deferred else self.usage.now
            self._decorators(node.decorator_list, scope, effects)
        yield from ((each, scope) for each in outside if each is not None)
        inner = function_scope(node, scope, self._importer)
        body: list[ast.AST] = [*node.body] if isinstance(node.body, list) else [node.body]
        yield from ((each, inner) for each in body)

    def _decorators(self, decorators: list[ast.expr], scope: Scope, effects: Effects) -> None:
        for each in decorators:
            if path := dotted(each.func if isinstance(each, ast.Call) else each):
                effects.calls.update(scope.resolve(path))
                if len(path) > 1:  # `@stiffness.register`
                    effects.alters.update(scope.resolve(path[:-1]))

    def _target(
        self, node: ast.Name | ast.Attribute | ast.Subscript, scope: Scope, effects: Effects
    ) -> None:
        if isinstance(node, ast.Name):
            if node.id in scope.declared_global:
                effects.assigns.add(Reference(scope.module, (node.id,)))
            return
        for path in viewed(node):
            effects.assigns.update(scope.resolve(path))
        if scope.deferred:  # a decorator that fills a registry does not depend on what it holds
            self._only_written.add(node.value)

    def _call(self, call: ast.Call, scope: Scope, effects: Effects) -> None:
        path = dotted(call.func) or ("",)
        effects.calls.update(scope.resolve(path))
        effects.passes.update(_references(_arguments(call), scope))
        outputs = [keyword.value for keyword in call.keywords if keyword.arg == "out"]
        effects.alters.update(_references(outputs, scope))
        if isinstance(call.func, ast.Attribute) and call.func.attr in _MUTATORS:
            effects.alters.update(_references([call.func.value], scope))
        if path in (("setattr",), ("delattr",)):
            effects.assigns.update(_references(call.args[:1], scope))
        reflective = _REFLECTION if scope.deferred else _REFLECTION | _REFLECTION_AT_TOP
        if len(path) == 1 and path[0] in reflective:
            effects.reads.add(Reference(scope.module))
            if not scope.deferred:
                effects.assigns.add(Reference(scope.module))
        if path[-1] in ("import_module", "__import__"):
            match call.args:
                case [ast.Constant(value=str(name)), *_]:
                    effects.reads.add(Reference(self._importer.named(name)))
                    self.usage.imports.add(self._importer.named(name))

    def _call_for_effect(self, call: ast.Call, scope: Scope, effects: Effects) -> None:
        """A call whose result is dropped is there to change something."""
        receivers = [call.func.value] if isinstance(call.func, ast.Attribute) else []
        if not scope.deferred and dotted(call.func) != ("print",):
            effects.alters.update(_references([*receivers, *_arguments(call)], scope))


def _arguments(call: ast.Call) -> list[ast.expr]:
    return [*call.args, *(keyword.value for keyword in call.keywords)]


def _references(nodes: Iterable[ast.expr], scope: Scope) -> Iterator[Reference]:
    for node in nodes:
        for path in viewed(node):
            yield from scope.resolve(path)


def _is_docstring(node: ast.AST) -> bool:
    return isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)


def _unquoted(annotation: ast.expr | None) -> ast.expr | None:
    if isinstance(annotation, ast.Constant) and isinstance(annotation.value, str):
        with contextlib.suppress(SyntaxError, ValueError):
            return ast.parse(annotation.value.strip(), mode="eval").body
    return annotation
