"""Saves the merged files, once a copy of the project is known to load with them."""

from __future__ import annotations

import contextlib
import tempfile
from collections.abc import Mapping
from pathlib import Path

from shall._exchange.importing.files import FOLDER
from shall._exchange.importing.merge import Merged
from shall._exchange.source import refusal
from shall._files import write_atomically
from shall._spec.files import read_text, yaml_files
from shall._spec.load import read_project
from shall._spec.problems import InputError, Location, Problem
from shall._spec.project import Project


def save(merged: Merged, root: Path, source: str) -> tuple[list[str], Project]:
    """Write every changed file or none. Return their paths, and the project that they make."""
    contents = {file.path: file.content() for file in merged.files if file.changed}
    project, problems = _rehearse(root, contents)
    if fresh := _new_problems(problems, root):
        message = "nothing was imported, because the requirement files would have these mistakes"
        raise InputError(Problem(message, Location(source), "Correct them in this file."), *fresh)
    for key, parent in () if problems else merged.parents.items():
        if project.requirement(key).parent != parent:
            message = f"nothing was imported, because a merge would move {key} to another parent"
            raise refusal(source, message, "Write its parent in its file, and import again.")
    _write_all(root, contents)
    return list(contents), project


def _rehearse(root: Path, contents: Mapping[str, bytes]) -> tuple[Project, list[Problem]]:
    copies = dict(contents)
    for path in (*yaml_files(root, FOLDER, []), *yaml_files(root, "designs", [])):
        with contextlib.suppress(InputError):  # an unreadable design is for verify to report
            copies.setdefault(path, read_text(root, path).encode())
    with tempfile.TemporaryDirectory(prefix="shall-import-") as folder:
        for path, content in copies.items():
            copy = Path(folder, path)
            copy.parent.mkdir(parents=True, exist_ok=True)
            copy.write_bytes(content)
        return read_project(Path(folder), need_designs=False)


def _new_problems(problems: list[Problem], root: Path) -> list[Problem]:
    """Leave out what was wrong before: an import may be the first step in mending a project."""
    own = [each for each in problems if each.location and each.location.path.startswith(FOLDER)]
    before = {each.message for each in read_project(root, need_designs=False)[1]} if own else set()
    return [each for each in own if each.message not in before]


def _write_all(root: Path, contents: Mapping[str, bytes]) -> None:
    with contextlib.ExitStack() as undo:
        for name, content in contents.items():
            path = root / name
            old = path.read_bytes() if path.exists() else None
            write_atomically(path, content)
            if old is None:
                undo.callback(path.unlink)
            else:
                undo.callback(write_atomically, path, old)
        undo.pop_all()
