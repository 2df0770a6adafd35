"""Finding a project's files, and reading them as text."""

from __future__ import annotations

import stat
from collections.abc import Iterator
from pathlib import Path

from shall._spec.decoding import decode
from shall._spec.problems import InputError, Location, Problem

MAX_FILE_BYTES = 32 * 2**20


def yaml_files(root: Path, folder: str, problems: list[Problem]) -> list[str]:
    """List the YAML files under `folder`, sorted, relative to `root`. Hidden ones are left out."""
    return sorted(path.relative_to(root).as_posix() for path in _walk(root, folder, problems))


def _walk(root: Path, top: str, problems: list[Problem]) -> Iterator[Path]:
    # Links are followed, or requirements would be missed in silence; each folder only once.
    pending, seen = [root / top], set()
    while pending:
        path = pending.pop()
        try:
            if path.is_dir():
                if (real := path.resolve()) not in seen:
                    seen.add(real)
                    entries = (each for each in path.iterdir() if not each.name.startswith("."))
                    pending += sorted(entries, reverse=True)
            elif path.suffix.lower() in (".yaml", ".yml") or _is_dead_link(path):
                yield path
        except OSError as error:
            problems.append(_unreadable(path.relative_to(root).as_posix(), error))


def _is_dead_link(path: Path) -> bool:
    return path.is_symlink() and not path.exists()


def read_text(root: Path, path: str, *, optional: bool = False) -> str:
    """Read one of the project's files; an `optional` one may be absent. Raises `InputError`."""
    try:
        if optional and not (root / path).exists():
            return ""
        if not stat.S_ISREG((root / path).stat().st_mode):  # a pipe would never end
            raise InputError(Problem("this is not a regular file", Location(path), "Remove it."))
        with (root / path).open("rb") as file:
            data = file.read(MAX_FILE_BYTES + 1)
    except OSError as error:
        raise InputError(_unreadable(path, error)) from None
    if len(data) > MAX_FILE_BYTES:
        message = f"the file is larger than {MAX_FILE_BYTES // 2**20} MiB"
        raise InputError(Problem(message, Location(path), "Split it: files may share a system."))
    return decode(data, path)


def _unreadable(path: str, error: OSError) -> Problem:
    message = f"cannot be read: {(error.strerror or str(error)).lower()}"
    return Problem(
        message, Location(path), "Check its permissions, and its target if it is a link."
    )
