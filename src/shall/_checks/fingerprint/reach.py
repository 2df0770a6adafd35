"""Follows names from statement to statement, across the project's modules."""

from __future__ import annotations

import ast
from collections.abc import Iterable, Iterator, Mapping, Sequence
from typing import NamedTuple

from shall._checks.fingerprint.scopes import ARGUMENT, NAMESPACE, Reference
from shall._checks.fingerprint.sources import EVERY_NAME, Source, Sources, Statement
from shall._checks.fingerprint.usage import Effects

_LONGEST_PATH = 8  # `node = node.next` would otherwise be followed for ever


class Symbol(NamedTuple):
    """A name at the top level of a module."""

    module: str
    name: str


Patches = Mapping[Symbol, Sequence[Statement]]
"""The statements that change what a name holds, other than by binding it."""


class Names:
    """Resolves references, and finds what changes the things that they name."""

    def __init__(self, sources: Sources) -> None:
        self._sources = sources
        self._symbols: dict[Reference, list[Symbol]] = {}
        self._patches: dict[str, Patches] = {}

    def reach(
        self, references: Iterable[Reference], patches: Patches
    ) -> dict[Symbol, list[Statement]]:
        """Return every name that the references depend on, with the statements that set it."""
        found: dict[Symbol, list[Statement]] = {}
        followed: set[Statement] = set()
        waiting = list(references)
        while waiting:
            for symbol in self.symbols(waiting.pop()):
                if symbol not in found:
                    found[symbol] = self._writers(symbol, patches)
                    for statement in set(found[symbol]) - followed:
                        followed.add(statement)
                        waiting += reads(statement)
        return {symbol: statements for symbol, statements in found.items() if statements}

    def symbols(self, reference: Reference) -> list[Symbol]:
        """Return the names that a reference passes through, in every module on its way."""
        if reference not in self._symbols:
            steps = self._steps(reference, enter_modules=True)
            self._symbols[reference] = [Symbol(each.module, each.path[0]) for each in steps]
        return self._symbols[reference]

    def patches(self, module: str) -> Patches:
        """Return the statements of one module that change names, its own or another's."""
        if module not in self._patches:
            found: dict[Symbol, list[Statement]] = {}
            source = self._sources.get(module)
            for statement in source.statements if source else ():
                for symbol in self._changed_by(statement):
                    found.setdefault(symbol, []).append(statement)
            self._patches[module] = found
        return self._patches[module]

    def _writers(self, symbol: Symbol, patches: Patches) -> list[Statement]:
        found = {*patches.get(symbol, ()), *patches.get(Symbol(symbol.module, EVERY_NAME), ())}
        if source := self._sources.get(symbol.module):
            found.update(source.binders.get(symbol.name, ()))
            found.update(source.binders.get(EVERY_NAME, ()))
        return sorted(found, key=lambda each: (each.module, each.position))

    def _steps(self, reference: Reference, *, enter_modules: bool) -> Iterator[Reference]:
        seen: set[Reference] = set()
        waiting = [reference]
        while waiting:
            step = waiting.pop()
            if step.path[:1] == (NAMESPACE,):
                step = Reference(step.module, () if enter_modules else (EVERY_NAME,))
            if step in seen or len(step.path) > _LONGEST_PATH:
                continue
            seen.add(step)
            source = self._sources.get(step.module)
            if step.path:
                yield step
                waiting += self._onward(source, step) if source else ()
            elif source and enter_modules:
                waiting += [Reference(step.module, (name,)) for name in source.binders]
                waiting += source.aliases.get(EVERY_NAME, ())

    def _onward(self, source: Source, step: Reference) -> Iterator[Reference]:
        name, rest = step.path[0], step.path[1:]
        targets = source.aliases.get(name, ())
        yield from (each.extended(rest) for each in targets if name != EVERY_NAME)
        yield from (each.extended(step.path) for each in source.aliases.get(EVERY_NAME, ()))
        unbound = name not in source.binders
        may_be_module = rest or unbound or Reference(source.name, (name,)) in targets
        if may_be_module and self._sources.exists(f"{source.name}.{name}"):
            yield Reference(f"{source.name}.{name}", rest)
        elif unbound and "__getattr__" in source.binders:
            yield Reference(source.name, ("__getattr__",))

    def _changed_by(self, statement: Statement) -> set[Symbol]:
        now, later = statement.usage.now, statement.usage.later
        changed = self._targets(now)
        # A function that sets its module's globals may be called before the model is.
        changed.update(each for each in self._targets(later) if each.module == statement.module)
        for callee in {one for each in self.reach(now.calls, {}).values() for one in each}:
            effects = callee.usage.later
            changed |= self._targets(effects)
            if any(each.module == ARGUMENT for each in effects.assigns | effects.alters):
                changed |= self._targets(Effects(alters=now.passes))
        return changed

    def _targets(self, effects: Effects) -> set[Symbol]:
        """Return the names whose values the effects change, and not the imports on the way."""
        found = set()
        for reference in effects.assigns | effects.alters:
            assigned = reference in effects.assigns or NAMESPACE in reference.path
            for step in self._steps(reference.extended((EVERY_NAME,)), enter_modules=False):
                source, name = self._sources.get(step.module), step.path[0]
                if name == EVERY_NAME or source is None:  # a whole module, or a library's name
                    changes = assigned and step.module != ARGUMENT
                else:
                    changes = (assigned and len(step.path) == 2) or _is_defined(source, name)
                if changes:
                    found.add(Symbol(step.module, name))
        return found


def reads(statement: Statement) -> set[Reference]:
    return statement.usage.now.reads | statement.usage.later.reads


def _is_defined(source: Source, name: str) -> bool:
    binders = source.binders.get(name, ())
    return any(not isinstance(each.node, ast.Import | ast.ImportFrom) for each in binders)
