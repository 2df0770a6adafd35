"""Puts reports on the disk, so that whatever is found there is whole and of the latest run."""

from __future__ import annotations

import contextlib
from collections.abc import Callable, Iterable, Iterator, Mapping
from pathlib import Path

from shall._files import write_atomically
from shall._spec.problems import InputError, Problem
from shall._trace.matrix import Trace

_JUNIT = "junit.xml"
# Scripts wait for the JSON, so it is the last to appear and the first to go.
_REPORTS = ("traceability.html", "traceability.md", "traceability.csv", _JUNIT, "traceability.json")


def write_reports(trace: Trace, out: Path) -> None:
    """Write every report of a verification into the folder `out`."""
    from shall._report import document, junit, markdown, table
    from shall._report.html import page

    renderers: list[Callable[[Trace], str]] = [
        page.render,
        markdown.render,
        table.render,
        junit.render,
        document.render,
    ]
    publish(out, {name: render(trace) for name, render in zip(_REPORTS, renderers, strict=True)})


def withdraw_reports(out: Path) -> None:
    """Remove the last verification's reports, which would pass for those of a run that dies."""
    with _explained(out):
        # Another runner's junit.xml may lie there too, and may be some requirement's evidence.
        withdraw(out, (name for name in _REPORTS if name != _JUNIT or _is_ours(out / name)))


def publish(out: Path, contents: Mapping[str, str]) -> None:
    """Write a set of files, in order: all of them or, if anything goes wrong, none."""
    withdraw(out, contents)
    try:
        with _explained(out):
            for name, content in contents.items():
                write_atomically(out / name, content)
    except BaseException:
        with contextlib.suppress(InputError):
            withdraw(out, contents)
        raise


def withdraw(out: Path, names: Iterable[str]) -> None:
    """Remove a set of files, last first, with any drafts of them that a killed run left."""
    with _explained(out):
        for name in reversed(list(names)):
            for path in (out / name, *out.glob(f".{name}.*.tmp")):
                path.unlink(missing_ok=True)


def _is_ours(junit: Path) -> bool:
    if not junit.is_file():
        return False
    with junit.open("rb") as stream:
        return b'<testsuites name="shall"' in stream.read(200)


@contextlib.contextmanager
def _explained(out: Path) -> Iterator[None]:
    try:
        yield
    except OSError as error:
        message = f"cannot write {error.filename or out}: {error.strerror or error}"
        remedy = "Make room or give permission there, or name another folder with --out."
        raise InputError(Problem(message, None, remedy)) from error
