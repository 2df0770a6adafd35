"""Chooses the reader or the writer by a file's suffix, and loads only that one."""

from __future__ import annotations

import contextlib
import datetime
import os
from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path

from shall._exchange import limits
from shall._exchange.cells import COLUMNS
from shall._exchange.source import Source, refusal
from shall._spec.problems import InputError, Problem, suggest
from shall._spec.project import Project, System
from shall._trace.matrix import Trace

READ = (".reqif", ".reqifz", ".xml", ".csv", ".tsv", ".txt", ".xlsx", ".xlsm")
WRITTEN = (".reqif", ".csv", ".xlsx", ".sysml")
WITH_VERDICTS = (".xlsx", ".sysml")

_EXTRA = ("reqif", "lxml", "openpyxl")
# What each of our exports has near its start; for a workbook, in its properties.
_SIGNATURES = {
    ".reqif": b"<REQ-IF-TOOL-ID>shall</REQ-IF-TOOL-ID>",
    ".csv": ",".join(COLUMNS).encode(),
    ".xlsx": b">shall</dc:creator>",
    ".sysml": b"// Written by shall",
}


def read_source(path: Path, chosen: Mapping[str, str], sheet: str | None = None) -> Source:
    """Read another tool's file. `chosen` gives the header that stands for some of our fields."""
    suffix, name = suffix_of(path, READ), str(path)
    is_workbook = suffix in (".xlsx", ".xlsm")
    if sheet is not None and not is_workbook:
        raise refusal(name, "only a workbook has sheets", "Leave out --sheet.")
    data = limits.read_file(path)
    with _extra_needed(suffix):
        if is_workbook:
            from shall._exchange.tables.read_workbook import read_workbook

            return read_workbook(data, name, chosen, sheet)
        if suffix in (".reqif", ".reqifz", ".xml"):
            from shall._exchange.reqif.read import read_reqif

            return read_reqif(data, name, chosen)
    from shall._exchange.tables.delimited import read_csv

    return read_csv(data, name, chosen)


def exported(
    suffix: str, project: Project, systems: Sequence[System], trace: Trace | None
) -> bytes:
    """Return the content of an export. Those `WITH_VERDICTS` need the trace."""
    if suffix == ".csv":
        from shall._exchange.tables.delimited import write_csv

        return write_csv(systems)
    if suffix == ".reqif":
        from shall._exchange.reqif.write import write_reqif

        return write_reqif(systems, _last_change(project, systems))
    assert trace is not None
    if suffix == ".sysml":
        from shall._exchange.sysml.write import write_sysml

        return write_sysml(systems, trace)
    from shall._exchange.tables.write_workbook import write_workbook

    return write_workbook(systems, trace, _last_change(project, systems))


def check_target(path: Path, *, force: bool) -> str:
    """Return the suffix of a file that may be exported to, before any work is spent on it."""
    suffix = suffix_of(path, WRITTEN)
    if suffix == ".xlsx":
        with _extra_needed(suffix):
            import openpyxl  # noqa: F401
    if path.exists() and not path.is_file():
        raise refusal(str(path), "this is not a file")
    if path.exists() and not force and not _is_ours(path, suffix):
        message = "this file exists, and is not an earlier export"
        raise refusal(str(path), message, "Choose another name, or replace it with --force.")
    return suffix


def suffix_of(path: Path, known: Sequence[str]) -> str:
    suffix = path.suffix.lower()
    if suffix not in known:
        remedy = f"The name must end in {', '.join(known[:-1])} or {known[-1]}."
        if known is READ and suffix in (".xls", ".xlsb", ".ods"):
            remedy = "Save it as .xlsx or .csv."
        raise refusal(str(path), f"the format {suffix or 'of this file'} is not known", remedy)
    return suffix


def select(project: Project, names: Sequence[str]) -> list[System]:
    """Return the systems with these names, or all of them for none."""
    for name in names:
        if name not in project.systems:
            raise InputError(
                Problem(f"there is no system {name}", remedy=suggest(name, project.systems))
            )
    return [system for name, system in project.systems.items() if name in names or not names]


def _is_ours(path: Path, suffix: str) -> bool:
    if not path.stat().st_size:
        return True  # nothing to lose
    with contextlib.suppress(InputError):
        data = limits.read_file(path)
        if suffix == ".xlsx":
            data = b"".join(limits.unpack(data, str(path), "docProps/core.xml".__eq__).values())
            # Someone who saved it since may have edits in it that were never imported.
            if b"lastModifiedBy" in data:
                return False
        return _SIGNATURES[suffix] in data[:2000]
    return False


def _last_change(project: Project, systems: Sequence[System]) -> datetime.datetime:
    """Return when the requirements last changed: unlike the clock, the same for each export."""
    paths = {each.location.path for system in systems for each in system.requirements.values()}
    seconds = max((project.root / path).stat().st_mtime for path in paths)
    if (fixed := os.environ.get("SOURCE_DATE_EPOCH", "")).isdecimal() and len(fixed) <= 11:
        seconds = int(fixed)
    return datetime.datetime.fromtimestamp(int(seconds), datetime.UTC)


@contextlib.contextmanager
def _extra_needed(suffix: str) -> Iterator[None]:
    try:
        yield
    except ModuleNotFoundError as error:
        package = (error.name or "").partition(".")[0]
        if package not in _EXTRA:
            raise
        message = f"{suffix} files need the package {package}, which is not installed"
        remedy = "Install the extra shall[exchange], or its packages: pip install openpyxl reqif"
        raise InputError(Problem(message, remedy=remedy)) from error
