"""Fingerprints a model or a test, with all of the project's own code and data that it uses.

The fingerprint is read from source and never from live objects, so it is the same on every
machine and Python. It covers each top-level statement that binds or changes a name which the
function reaches, in any of the project's modules. Installed libraries are outside it.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Mapping, Sequence
from pathlib import Path

from shall._checks.fingerprint.canonical import digest
from shall._checks.fingerprint.data import DataFiles
from shall._checks.fingerprint.pytests import definitions, fixtures, surroundings
from shall._checks.fingerprint.reach import Names, Patches, Symbol, reads
from shall._checks.fingerprint.scopes import Reference
from shall._checks.fingerprint.sources import Sources, Statement


class Fingerprints:
    """The fingerprints of one project's code, as it stands when each file is first read.

    `models` names every model of the run, since the module of one may patch that of another.
    """

    def __init__(self, root: Path, models: Iterable[str] = ()) -> None:
        self._sources = Sources(root)
        self._names = Names(self._sources)
        self._data = DataFiles(self._sources.root)
        self._always_loaded = {"conftest", *(name.partition(":")[0] for name in models)}
        self._patches: dict[frozenset[str], Patches] = {}

    def of_model(self, name: str) -> str:
        """Return the fingerprint of `module:function`."""
        module, _, attribute = name.partition(":")
        reference = Reference(module, tuple(attribute.split(".")))
        return self._fingerprint([reference], [], self._patches_with([module]))

    def of_test(self, node_id: str) -> str:
        """Return the fingerprint of a pytest test, with the project's fixtures that it uses."""
        file, _, name = node_id.partition("::")
        if (source := self._sources.of_file(Path(file))) is None:
            return digest([])
        conftests = (self._sources.of_file(each / "conftest.py") for each in Path(file).parents)
        providers = [source, *filter(None, conftests)]
        own = definitions(source, name.partition("[")[0].split("::"))
        references = [Reference(source.name, ("pytestmark",)), *fixtures(own, providers)]
        own += surroundings(providers)
        patches = self._patches_with(each.name for each in providers)
        return self._fingerprint(references, own, patches)

    def _patches_with(self, modules: Iterable[str]) -> Patches:
        key = frozenset(modules) - self._always_loaded
        if key not in self._patches:
            merged: dict[Symbol, list[Statement]] = {}
            for module in self._sources.loaded_by(self._always_loaded | key):
                for symbol, statements in self._names.patches(module).items():
                    merged.setdefault(symbol, []).extend(statements)
            self._patches[key] = merged
        return self._patches[key]

    def _fingerprint(
        self, references: list[Reference], own: Sequence[Statement], patches: Patches
    ) -> str:
        references = [*references, *(each for statement in own for each in reads(statement))]
        reached = self._names.reach(references, patches)
        statements = {*own, *(each for writers in reached.values() for each in writers)}
        lines = [
            " ".join([*symbol, *(each.digest for each in writers)])
            for symbol, writers in reached.items()
        ]
        lines += self._readings(statements - {*own}, reached)
        own_digests = [each.digest for each in own]
        return digest([*own_digests, *sorted(lines), *self._data.read_by(statements)])

    def _readings(
        self, statements: Iterable[Statement], reached: Mapping[Symbol, Sequence[Statement]]
    ) -> Iterator[str]:
        """Say which of a name's several values each statement takes as the module loads."""
        for statement in statements:
            used = {one for each in statement.usage.now.reads for one in self._names.symbols(each)}
            for symbol in used:
                writers = [
                    each
                    for each in reached.get(symbol, ())
                    if each.module == statement.module and not each.usage.later.assigns
                ]
                if len(writers) > 1:
                    earlier = sum(each.position < statement.position for each in writers)
                    yield f"{statement.digest} reads {symbol.name} {earlier}"
