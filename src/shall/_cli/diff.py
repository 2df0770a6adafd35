"""`shall diff`."""

from __future__ import annotations

import argparse
import os
import sys
import tempfile
from collections.abc import Callable
from functools import partial
from pathlib import Path
from typing import TYPE_CHECKING

from shall._cli import arguments as flags
from shall._run.options import Options
from shall._spec.problems import InputError, Problem

if TYPE_CHECKING:
    from shall._trace.state import State

HELP = "show what changed between two reports or git revisions"


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "old", metavar="OLD", help="a traceability.json, a baseline.json or a git revision"
    )
    parser.add_argument(
        "new", metavar="NEW", nargs="?", help="likewise (default: the working tree)"
    )
    parser.add_argument(
        "--project", type=Path, default=Path(), metavar="DIR", help="default: this folder"
    )
    parser.add_argument(
        "--format", choices=("text", "markdown"), default="text", help="default: text"
    )
    flags.add_workers(parser)


def run(arguments: argparse.Namespace) -> int:
    from shall._report.diff import as_markdown, as_text, diff

    # The working tree must not gain even a __pycache__.
    os.environ["PYTHONDONTWRITEBYTECODE"] = "1"
    options = flags.options(arguments)
    # Both names are checked before either side takes its time to be verified.
    old, new = (_side(name, arguments.project, options) for name in (arguments.old, arguments.new))
    found = diff(old(), new(), arguments.old, arguments.new or "the working tree")
    sys.stdout.write(as_markdown(found) if arguments.format == "markdown" else as_text(found))
    return 0


def _side(name: str | None, project: Path, options: Options) -> Callable[[], State]:
    from shall._trace.baseline import read_state
    from shall._trace.revisions import find_commit

    if name is None:
        return partial(_verified, project, options)
    if name.lower().endswith(".json") or (Path(name).exists() and not Path(name).is_dir()):
        state = read_state(Path(name))
        return lambda: state
    if not project.is_dir():
        raise InputError(Problem(f"{project} is not a folder", None, "Correct --project."))
    return partial(_verified_at, name, find_commit(project, name), project, options)


def _verified(root: Path, options: Options) -> State:
    from shall._run.session import run_verification
    from shall._trace.state import state_of

    return state_of(run_verification(root, options))


def _verified_at(revision: str, commit: str, project: Path, options: Options) -> State:
    from shall._trace.baseline import BASELINE
    from shall._trace.revisions import export

    with tempfile.TemporaryDirectory(prefix="shall-diff-", ignore_cleanup_errors=True) as scratch:
        root = export(project, commit, Path(scratch))
        if not (root / "requirements").is_dir():
            message = f"at {revision}, {project} has no requirements folder"
            remedy = "Choose a later revision, or name the project's folder with --project."
            raise InputError(Problem(message, None, remedy))
        # Its baseline has no part in the comparison, and might be damaged or of another format.
        if (root / BASELINE).parent.resolve().is_relative_to(Path(scratch).resolve()):
            (root / BASELINE).unlink(missing_ok=True)
        try:
            return _verified(root, options)
        except InputError as error:
            message = f"the problems above are in {revision}, and not in the working tree"
            remedy = "Compare with a revision that can be verified, or with a report."
            raise InputError(*error.problems, Problem(message, None, remedy)) from error
