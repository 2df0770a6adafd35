"""Copies a git revision of a project into another folder."""

from __future__ import annotations

import contextlib
import os
from pathlib import Path

from shall._spec.problems import InputError, Problem
from shall._trace.git import GitError, git

_SUBMODULE = b"160000 "


def find_commit(project: Path, revision: str) -> str:
    """Return the commit that `revision` names in the project's repository."""
    try:
        git(project, "rev-parse", "--show-toplevel")
    except GitError as error:
        message = f"{revision} is not a file, and {project} has no git revisions: {error}"
        remedy = "Name a traceability.json, or the project's folder with --project."
        raise InputError(Problem(message, None, remedy)) from error
    try:
        found = git(project, "rev-parse", "--verify", "--end-of-options", revision)
        return git(project, "rev-parse", "--verify", f"{_text(found)}^{{commit}}").decode().strip()
    except GitError as error:
        remedy = (
            "Name a traceability.json, or a branch, tag or commit such as HEAD~1.\n"
            "A shallow clone, as is usual in CI, has to fetch it first."
        )
        message = f"{revision} is neither a file nor a git revision"
        raise InputError(Problem(message, None, remedy)) from error


def export(project: Path, commit: str, scratch: Path) -> Path:
    """Write the commit's files under the empty folder `scratch`, and return the project's root.

    The whole repository is written, as a project in a subfolder may import from beside it.
    """
    try:
        top = Path(_text(git(project, "rev-parse", "--show-toplevel")))
        _write_tree(top, commit, scratch.resolve() / "tree", scratch.resolve() / "index")
        return scratch / "tree" / _text(git(project, "rev-parse", "--show-prefix"))
    except GitError as error:
        raise InputError(Problem(f"git cannot give the files of {commit}: {error}")) from error


def _write_tree(repository: Path, commit: str, target: Path, index: Path) -> None:
    # Through an index of our own: `git archive` would leave out what is marked export-ignore.
    def with_own_index(*arguments: str) -> bytes:
        settings = ("-c", "core.splitIndex=false", "-c", "core.sparseCheckout=false")
        return git(repository, *settings, *arguments, environment={"GIT_INDEX_FILE": str(index)})

    index.unlink(missing_ok=True)
    with_own_index("read-tree", commit)
    with_own_index("checkout-index", "--all", f"--prefix={target.as_posix()}/")
    for entry in with_own_index("ls-files", "--stage", "-z").split(b"\0"):
        if entry.startswith(_SUBMODULE):
            details, _, name = entry.partition(b"\t")
            folder = os.fsdecode(name)
            # One that was never fetched stays empty, as it does in the working tree.
            with contextlib.suppress(GitError):
                _write_tree(repository / folder, _text(details.split()[1]), target / folder, index)


def _text(output: bytes) -> str:
    return os.fsdecode(output).rstrip("\r\n")
