"""Which project a pytest run is about, and how much of it the arguments ask for."""

from __future__ import annotations

import pickle
from dataclasses import dataclass
from pathlib import Path
from types import ModuleType
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from shall._run.session import Request


@dataclass(frozen=True)
class Scope:
    """The project, and what was asked of it."""

    root: Path
    request: Request | None = None  # set under `shall verify`, whose filters then do the choosing
    some_tests: bool = False  # the arguments leave out part of verification/ without collecting it
    some_of_a_file: bool = False  # and may do so within a file
    follows_pairs: bool = False  # verification/ is collected only for the tests of chosen pairs

    @property
    def requirements(self) -> Path:
        return self.root / "requirements"

    @property
    def verification(self) -> Path:
        return self.root / "verification"


def find_scope(config: pytest.Config) -> Scope | None:
    """Return None for a run that has nothing to do with requirements. May add to `config.args`."""
    if file := config.getoption("shall_request"):
        request: Request = pickle.loads(Path(file).read_bytes())
        return Scope(request.root, request)
    if config.getoption("help", False):
        return None
    here = config.invocation_params.dir
    asked = [(here / each.partition("::")[0]).resolve() for each in config.args]
    scope = Scope(_root(config, asked))
    folders = [each for each in (scope.requirements, scope.verification) if each.is_dir()]
    if config.args_source is config.ArgsSource.TESTPATHS:
        # Or a project's `testpaths` would turn the gate off in silence.
        config.args += [str(each) for each in folders if not _covers(asked, each)]
        asked += [scope.root]
    pairs, tests = (_touches(asked, each) for each in (scope.requirements, scope.verification))
    if not (pairs or tests):
        return None
    if not tests and scope.verification in folders:
        config.args.append(str(scope.verification))
    within = bool(config.getoption("lf", False)) or (
        tests
        and not _covers(asked, scope.verification)
        and any("::" in each for each in config.args)
    )
    ignored = [(here / each).resolve() for each in config.getoption("ignore") or ()]
    narrowed = (
        (tests and not _covers(asked, scope.verification))
        or _touches(ignored, scope.verification)
        or config.getoption("ignore_glob")
    )
    return Scope(scope.root, None, bool(within or narrowed), within, follows_pairs=not tests)


def _covers(paths: list[Path], folder: Path) -> bool:
    return any(folder.is_relative_to(path) for path in paths)


def _touches(paths: list[Path], folder: Path) -> bool:
    return _covers(paths, folder) or any(path.is_relative_to(folder) for path in paths)


def _root(config: pytest.Config, asked: list[Path]) -> Path:
    """Prefer the folder of the innermost conftest.py that opts in."""
    opted_in = [
        Path(plugin.__file__).resolve().parent
        for plugin in config.pluginmanager.get_plugins()
        if isinstance(plugin, ModuleType)
        and plugin.__file__
        and "shall.plugin" in getattr(plugin, "pytest_plugins", ())
    ]
    opted_in.sort(key=lambda folder: (-len(folder.parts), folder))
    top = config.rootpath.resolve()
    around = [each for path in asked for each in (path, *path.parents) if each.is_relative_to(top)]
    candidates = [*opted_in, top, *around]
    return next((each for each in candidates if (each / "requirements").is_dir()), candidates[0])
