"""Reads a git repository. Nothing here changes its working tree, index or references."""

from __future__ import annotations

import os
import subprocess
from collections.abc import Mapping
from pathlib import Path


class GitError(Exception):
    """git is absent, or refused. The message is git's own."""


def git(folder: Path, *arguments: str, environment: Mapping[str, str] | None = None) -> bytes:
    """Run git in `folder`, and return what it printed."""
    try:
        done = subprocess.run(
            ["git", "--no-optional-locks", *arguments],  # or `status` would refresh the index
            cwd=folder,
            env={**os.environ, **(environment or {})},
            stdin=subprocess.DEVNULL,
            capture_output=True,
            check=False,
        )
    except OSError as error:
        raise GitError(f"git cannot be run: {error.strerror}") from error
    if done.returncode:
        raise GitError(done.stderr.decode(errors="replace").strip().removeprefix("fatal: "))
    return done.stdout


def is_ignored(folder: Path, name: str) -> bool:
    """Say whether git would leave a file out of a commit. Outside a repository it would not."""
    try:
        return bool(git(folder, "check-ignore", "--", name))
    except GitError:
        return False
