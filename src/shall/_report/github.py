"""On GitHub Actions: annotations at the lines that fail the gate, and the job's summary."""

from __future__ import annotations

import os
from collections.abc import Iterable, Iterator
from pathlib import Path

from rich.console import Console

from shall._report import escaping, explain, markdown, wording
from shall._report.screen import Screen
from shall._spec.problems import Location, Problem
from shall._trace.matrix import Trace

# GitHub's limits for one step.
_MOST_ANNOTATIONS = 10  # of each level
_SUMMARY_BYTES = 1024 * 1024

_LONGEST_MESSAGE = 4000
_DATA = str.maketrans({"%": "%25", "\r": "%0D", "\n": "%0A"})
_PROPERTY = _DATA | str.maketrans({":": "%3A", ",": "%2C"})


def announce(trace: Trace, console: Console) -> None:
    """Annotate the run and write its summary. Off GitHub Actions it does nothing."""
    if not _on_actions():
        return
    _send(console, _annotations(trace))
    if path := os.environ.get("GITHUB_STEP_SUMMARY"):
        try:
            _append_summary(trace, Path(path))
        except OSError as error:  # the verdicts stand, so this must not change the exit code
            Screen(console).say(f"The job summary could not be written: {error.strerror}.")


def announce_problems(problems: Iterable[Problem], root: Path, console: Console) -> None:
    """Annotate the mistakes in a project's files. Off GitHub Actions it does nothing."""
    if _on_actions():
        _send(console, _problems("error", list(problems), _prefix(root)))


def _on_actions() -> bool:
    return os.environ.get("GITHUB_ACTIONS") == "true"


def _send(console: Console, commands: Iterable[str]) -> None:
    for command in commands:  # past rich, which would wrap and colour them
        legible = command.encode(console.encoding, "backslashreplace").decode(console.encoding)
        print(legible, file=console.file, flush=True)


def _annotations(trace: Trace) -> Iterator[str]:
    prefix = _prefix(trace.project.root)
    for failure in trace.gate.failures[:_MOST_ANNOTATIONS]:
        title = f"shall: {failure.reason.replace('_', ' ')}"
        message = str(explain.of_failure(trace, failure))
        yield _command("error", title, message, failure.location, prefix)
    notices = [Problem(notice) for notice in wording.notices(trace)]
    yield from _problems("warning", [*notices, *trace.warnings], prefix)


def _problems(level: str, problems: list[Problem], prefix: Path) -> Iterator[str]:
    for problem in problems[:_MOST_ANNOTATIONS]:
        message = f"{problem.message}\n{problem.remedy}".strip()
        yield _command(level, "shall", message, problem.location, prefix)


def _command(level: str, title: str, message: str, place: Location | None, prefix: Path) -> str:
    properties = {"file": (prefix / place.path).as_posix(), "line": place.line} if place else {}
    settings = ",".join(
        f"{key}={escaping.terminal(str(value)).translate(_PROPERTY)}"
        for key, value in (properties | {"title": title}).items()
        if value
    )
    return f"::{level} {settings}::{escaping.terminal(message[:_LONGEST_MESSAGE]).translate(_DATA)}"


def _prefix(root: Path) -> Path:
    """Return the project's folder as seen from the top of its repository."""
    root = root.resolve()
    tops = [folder for folder in (root, *root.parents) if (folder / ".git").exists()]
    if workspace := os.environ.get("GITHUB_WORKSPACE"):  # a checkout without git has no .git
        tops.append(Path(workspace).resolve())
    return next((root.relative_to(top) for top in tops if root.is_relative_to(top)), Path())


def _append_summary(trace: Trace, path: Path) -> None:
    with path.open("ab") as stream:  # the step may have written to it already
        room = _SUMMARY_BYTES - stream.tell() - 1
        if text := markdown.summary(trace, room):
            stream.write(b"\n" + text.encode())
