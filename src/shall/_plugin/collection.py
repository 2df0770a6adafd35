"""The hooks that collect pairs and tests, and the record of what they found."""

from __future__ import annotations

import contextlib
import inspect
from collections.abc import Iterator
from importlib.util import cache_from_source
from pathlib import Path
from types import ModuleType
from typing import Any

import pytest

from shall._checks.evidence import Outcome, TestRun
from shall._checks.fingerprint import Fingerprints
from shall._checks.modules import locate, raised_at, summary
from shall._plugin import links
from shall._plugin.items import RequirementFolder, pairs_by_file
from shall._plugin.scope import Scope
from shall._spec.problems import InputError, Location, Problem
from shall._spec.project import Pair, Project

# pytest passes a test that returns False where it should assert, and only warns.
_NO_RETURNED_VERDICT = pytest.mark.filterwarnings(
    r"error:.*returned <class '(numpy\.)?bool:pytest.PytestReturnNotNoneWarning"
)


class Collection:
    """Knows every test under verification/, whether or not it is then selected."""

    def __init__(self, scope: Scope, project: Project) -> None:
        self._scope, self._project = scope, project
        self._modules: dict[Path, ModuleType | None] = {}
        self._skipped: dict[Path, str] = {}
        self.unlinked: list[pytest.Item] = []
        self.linked: dict[pytest.Item, list[Pair]] = {}
        self.wrong_links: list[Problem] = []
        self.broken: list[Problem] = []

    @pytest.hookimpl(tryfirst=True)
    def pytest_collect_directory(
        self, path: Path, parent: pytest.Collector
    ) -> RequirementFolder | None:
        if path.name != "requirements" or path.parent.resolve() != self._scope.root:
            return None
        # `shall verify` prints the matrix itself, and has no use for an item for each cell.
        files = {} if self._scope.request else pairs_by_file(self._project)
        return RequirementFolder.from_parent(parent, path=path, files=files)

    def pytest_collectstart(self, collector: pytest.Collector) -> None:
        if isinstance(collector, pytest.Module) and self._is_ours(collector):
            _drop_stale_bytecode(collector.path)

    def pytest_generate_tests(self, metafunc: pytest.Metafunc) -> None:
        test = metafunc.definition
        ids = links.marked_ids(test, of_any_case=True)
        if ids and "design" in metafunc.fixturenames and self._is_ours(test):
            with self._noting_wrong_links():
                place = self.location(test)
                keys = links.resolve(ids, self._project, place)
                designs = links.designs_for(keys, self._project, place)
                names = [each.name for each in designs]
                metafunc.parametrize("design", designs, ids=names, indirect=True, scope="function")

    @pytest.hookimpl(tryfirst=True)  # before anything is deselected
    def pytest_collection_modifyitems(self, items: list[pytest.Item]) -> None:
        for item in items:
            ids = links.marked_ids(item)
            if self._is_ours(item):
                self._note(item, ids)
            elif ids:
                item.warn(pytest.PytestWarning("`verifies` counts only under verification/"))

    def pytest_collectreport(self, report: pytest.CollectReport) -> None:
        if report.skipped and isinstance(report.longrepr, tuple):
            self._skipped[Path(report.longrepr[0]).resolve()] = report.longrepr[2]

    def pytest_exception_interact(self, node: Any, call: pytest.CallInfo[Any]) -> None:
        if isinstance(node, pytest.Collector) and call.excinfo and self._is_ours(node):
            root, error = self._scope.root, call.excinfo.value
            if type(error).__module__.startswith("_pytest") and error.__cause__:
                error = error.__cause__
            file = locate(node.path.resolve(), 0, root)
            message = f"{file} cannot be collected: {summary(error, root)}"
            remedy = "Mend it: its tests may be evidence, so nothing is verified without them."
            self.broken.append(Problem(message, raised_at(error, root) or file, remedy))

    def test_id(self, item: pytest.Item) -> str:
        """Return the test's node id as seen from the project, wherever pytest's root is."""
        file = self._path(item).relative_to(self._scope.root).as_posix()
        return f"{file}::{item.nodeid.partition('::')[2]}"

    def location(self, item: pytest.Item) -> Location | None:
        file, line, _ = item.reportinfo()
        return locate(Path(file).resolve(), (line or 0) + 1, self._scope.root)

    def unseen(self) -> Iterator[tuple[Pair, TestRun]]:
        """Yield the evidence that a file promises, though pytest did not collect all of it."""
        for file in self._files():
            if file in self._modules and not self._scope.some_of_a_file:
                continue
            outcome: Outcome = "deselected" if self._scope.some_tests else "missing"
            message = "pytest did not collect this file"
            if file in self._skipped:
                outcome, message = "skipped", self._skipped[file].removeprefix("Skipped: ")
            name = file.relative_to(self._scope.root).as_posix()
            for pair in links.pairs_for(links.keys_in_source(file, self._project), self._project):
                yield pair, TestRun(name, outcome, Location(name), message)

    def parameters_used(self) -> set[str]:
        """Return the names that the tests may read from a design."""
        return set().union(
            *(links.names_used(file, self._modules.get(file)) for file in self._files())
        )

    def fingerprints(self, reader: Fingerprints) -> dict[str, str]:
        """Return one for the code of each linked test, whatever its parameters."""
        ids = dict.fromkeys(self.test_id(item).partition("[")[0] for item in self.linked)
        return {each: reader.of_test(each) for each in ids}

    def _note(self, item: pytest.Item, ids: list[object]) -> None:
        self._modules[self._path(item)] = getattr(item, "module", None)
        if home := inspect.getmodule(getattr(item, "function", item)):  # that of a base class
            self._modules[Path(home.__file__ or "").resolve()] = home
        if not ids:
            self.unlinked.append(item)
            return
        with self._noting_wrong_links():
            keys = links.resolve(ids, self._project, self.location(item))
            self.linked[item] = links.pairs_for(keys, self._project, item)
            item.extra_keyword_matches.update(map(str, keys))
            item.add_marker(_NO_RETURNED_VERDICT)

    def _files(self) -> list[Path]:
        return sorted(self._scope.verification.rglob("*.py"))

    def _path(self, node: pytest.Item | pytest.Collector) -> Path:
        """Return the node's path under the real root, with the links below the root kept."""
        for folder in (node.path, *node.path.parents):
            if folder.name == "verification" and folder.parent.resolve() == self._scope.root:
                return self._scope.verification / node.path.relative_to(folder)
        return node.path

    def _is_ours(self, node: pytest.Item | pytest.Collector) -> bool:
        return "verification" in node.path.parts and self._path(node).is_relative_to(
            self._scope.verification
        )

    @contextlib.contextmanager
    def _noting_wrong_links(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            self.wrong_links += error.problems


def _drop_stale_bytecode(file: Path) -> None:
    """pytest would not notice an edit of the same size within a second of the last run."""
    with contextlib.suppress(OSError):
        for cached in Path(cache_from_source(str(file))).parent.glob(f"{file.stem}.*.pyc"):
            if cached.stat().st_mtime_ns <= file.stat().st_mtime_ns:
                cached.unlink()
