"""Imports a project's own code, and says where in it something stands."""

from __future__ import annotations

import functools
import importlib
import linecache
import os
import pkgutil
import sys
import traceback
from collections.abc import Callable, Sequence
from importlib.machinery import ModuleSpec, PathFinder, SourceFileLoader
from pathlib import Path
from types import CodeType, ModuleType
from typing import Any

from shall._spec.problems import Location, suggest

_INSTALLED = frozenset({"site-packages", "dist-packages"})
_HARNESS = Path(__file__).resolve().parents[1]
_PYTHON = Path(os.__file__).parent


class ModelError(Exception):
    """A model cannot be used. The message completes "the model NAME ..."."""

    def __init__(self, message: str, remedy: str = "", location: Location | None = None) -> None:
        super().__init__(message, remedy, location)
        self.message, self.remedy, self.location = message, remedy, location


class ModuleError(ModelError):
    """None of a module's functions can be used. The message completes "the module NAME ..."."""


def enter_project(root: Path) -> None:
    """Make the project's modules importable, from its root or from its src folder."""
    if any(isinstance(each, _FreshSource) and each.root == root for each in sys.meta_path):
        return
    sys.meta_path.insert(sys.meta_path.index(PathFinder), _FreshSource(root))
    sys.path[:0] = [str(folder) for folder in _import_roots(root)]


def load_model(name: str, root: Path) -> Callable[..., Any]:
    """Return the function that `module:function` names."""
    module_name, _, path = name.partition(":")
    found: Any = _import(module_name, root)
    for attribute in path.split("."):
        if not hasattr(found, attribute):
            known = [each for each in dir(found) if _is_own_function(found, each)]
            message = f"does not exist: {module_name} has no function {path}"
            raise ModelError(message, suggest(attribute, known))
        found = getattr(found, attribute)
    if not callable(found):
        raise ModelError(f"is a {type(found).__name__}, not a function", "Name a function.")
    function: Callable[..., Any] = found
    return function


def relative(file: str | Path | None, root: Path) -> str | None:
    """Return the path from the root of one of the project's own files, or None for any other."""
    if file is None:
        return None
    path = Path(file)
    if not path.is_relative_to(root) or path.is_relative_to(_HARNESS):
        return None
    if path.is_relative_to(_PYTHON) and _PYTHON.is_relative_to(root):  # a conda environment
        return None
    within = path.relative_to(root)
    return None if _INSTALLED.intersection(within.parts) else within.as_posix()


def locate(file: str | Path | None, line: int | None, root: Path) -> Location | None:
    """Return a place in the project's code, with the text of its line."""
    path = relative(file, root)
    if path is None:
        return None
    return Location(path, line or 0, source=linecache.getline(str(file), line or 0).rstrip())


def raised_at(error: BaseException, root: Path) -> Location | None:
    """Return the last line of the project's own code that `error` came through."""
    places = [(frame.f_code.co_filename, n) for frame, n in traceback.walk_tb(error.__traceback__)]
    if isinstance(error, SyntaxError) and error.filename:
        places.append((error.filename, error.lineno or 0))
    return next(filter(None, (locate(*place, root) for place in reversed(places))), None)


def summary(error: BaseException, root: Path) -> str:
    """Say on one line what was raised, with no path of this machine's."""
    text = error.msg if isinstance(error, SyntaxError) else str(error)
    return without_root(f"{type(error).__name__}: {' '.join(text.split())}", root).removesuffix(
        ": "
    )


def without_root(text: str, root: Path) -> str:
    """Make the paths in a message relative to the project."""
    return text.replace(str(root / "_")[:-1], "")


def _import_roots(root: Path) -> list[Path]:
    source = root / "src"
    holds_harness = (source / _HARNESS.name).is_dir()  # which must stay the one that is running
    return [root, source] if source.is_dir() and not holds_harness else [root]


def _import(name: str, root: Path) -> ModuleType:
    try:
        module = importlib.import_module(name)
    except (Exception, SystemExit) as error:
        missing = error.name if isinstance(error, ModuleNotFoundError) else None
        if missing and f"{name}.".startswith(f"{missing}."):
            _refuse_stranger(name, None, root)
            raise _no_module(missing, root) from error
        remedy = "Mend the module, or install what it imports."
        message = f"cannot be imported: {summary(error, root)}"
        raise ModuleError(message, remedy, raised_at(error, root)) from error
    _refuse_stranger(name, getattr(module, "__file__", None), root)
    return module


@functools.cache
def _refuse_stranger(name: str, loaded: str | None, root: Path) -> None:
    """Refuse another package's module where the project has one of the same name."""
    stem = name.replace(".", "/")
    files = [
        at / each for at in _import_roots(root) for each in (f"{stem}.py", f"{stem}/__init__.py")
    ]
    own = [file for file in files if file.is_file()]
    if own and not (loaded and any(file.samefile(loaded) for file in own)):
        top = name.partition(".")[0]
        raise ModuleError(
            f"is hidden by another module called {top}",
            f"Rename the project's {top}, or if it is a folder give it an __init__.py.",
        )


def _no_module(name: str, root: Path) -> ModuleError:
    package, _, last = name.rpartition(".")
    folders = [folder.joinpath(*package.split(".")) for folder in _import_roots(root)]
    known = [each.name for each in pkgutil.iter_modules(map(str, folders))]
    known += [each.parent.name for folder in folders for each in sorted(folder.glob("*/*.py"))]
    remedy = f"The project has no {name.replace('.', '/')}.py. {suggest(last, known)}"
    return ModuleError("does not exist", remedy.strip())


def _is_own_function(owner: object, name: str) -> bool:
    found = getattr(owner, name, None)
    home = getattr(found, "__module__", None) or ""
    return callable(found) and name[0] != "_" and not home.startswith(("typing", "numpy", "math"))


class _FreshSource:
    """Has the project's modules compiled from their source each time.

    Python takes cached bytecode for current when the file has the same size and the same second,
    so a quick edit of one digit would verify the model as it was.
    """

    def __init__(self, root: Path) -> None:
        self.root = root

    def find_spec(
        self, name: str, path: Sequence[str] | None, target: ModuleType | None = None
    ) -> ModuleSpec | None:
        spec = PathFinder.find_spec(name, path, target)
        if spec and type(spec.loader) is SourceFileLoader and relative(spec.origin, self.root):
            spec.loader = _SourceLoader(name, spec.loader.path)
        return spec


class _SourceLoader(SourceFileLoader):
    def get_code(self, fullname: str) -> CodeType:
        return self.source_to_code(self.get_data(self.path), self.path)
