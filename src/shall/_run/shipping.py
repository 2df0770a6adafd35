"""Packs a project's code and data for workers on other machines."""

from __future__ import annotations

import io
import os
import zipfile
from collections.abc import Iterator
from pathlib import Path

from shall._spec.problems import InputError, Problem

LARGEST_DATA_FILE = 20 << 20
LARGEST_PROJECT = 500 << 20
_NEVER = frozenset({"__pycache__", "node_modules"})
_SIGNS_OF_AN_ENVIRONMENT = ("pyvenv.cfg", "conda-meta")


def pack(root: Path) -> bytes:
    """Return a zip of what a model may import or read. Hidden files, with their secrets, stay."""
    buffer, total = io.BytesIO(), 0
    with zipfile.ZipFile(buffer, "w", zipfile.ZIP_DEFLATED, strict_timestamps=False) as archive:
        for file in _files(root):
            total += file.stat().st_size
            if total > LARGEST_PROJECT:
                message = f"the project is over {LARGEST_PROJECT >> 20} MB, too much to send"
                raise InputError(Problem(message, None, "Move what no model reads out of it."))
            archive.write(file, file.relative_to(root))
    return buffer.getvalue()


def unpack(packed: bytes, folder: Path) -> None:
    folder.mkdir(parents=True, exist_ok=True)
    with zipfile.ZipFile(io.BytesIO(packed)) as archive:
        for entry in archive.infolist():
            # With its permissions, since a model may run a solver that the project holds.
            Path(archive.extract(entry, folder)).chmod(entry.external_attr >> 16 & 0o777)


def _files(root: Path) -> Iterator[Path]:
    seen = set()
    for name, folders, files in os.walk(root, followlinks=True):
        here = Path(name)
        seen.add(here.resolve())
        folders[:] = sorted(
            each
            for each in folders
            if _is_wanted(here / each, root) and (here / each).resolve() not in seen
        )
        for file in (here / each for each in sorted(files) if not each.startswith(".")):
            if file.is_file() and (
                file.suffix == ".py" or file.stat().st_size <= LARGEST_DATA_FILE
            ):
                yield file


def _is_wanted(folder: Path, root: Path) -> bool:
    if folder.name.startswith(".") or folder.name in _NEVER:
        return False
    if folder == root / "reports":
        return False
    return not any((folder / sign).exists() for sign in _SIGNS_OF_AN_ENVIRONMENT)
