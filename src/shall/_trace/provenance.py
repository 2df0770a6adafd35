"""Notes which commit and which versions a run was made with."""

from __future__ import annotations

import contextlib
import platform
from importlib import metadata
from pathlib import Path

from shall._trace.git import GitError, git
from shall._trace.matrix import Provenance

_PACKAGES = ("shall", "numpy", "scipy", "pint", "pytest", "hypothesis")


def provenance(root: Path) -> Provenance:
    """Return the provenance of a run in `root`, which need not be under git."""
    versions = {"python": platform.python_version()}
    for name in _PACKAGES:
        with contextlib.suppress(metadata.PackageNotFoundError):
            versions[name] = metadata.version(name)
    try:
        commit = git(root, "rev-parse", "--verify", "HEAD").decode().strip()
        # What a run leaves behind does not make the next one dirty, ignored by git or not.
        products = ("reports", "**/__pycache__/**", ".hypothesis", ".pytest_cache")
        paths = [".", *(f":(exclude,glob){each}" for each in products)]
        changed = git(root, "status", "--porcelain", "--untracked-files=all", "--", *paths)
        changed += git(root, "status", "--porcelain", "--", "reports/baseline.json")
    except GitError:
        return Provenance(versions=versions)
    return Provenance(commit, bool(changed), versions)
