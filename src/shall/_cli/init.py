"""`shall init`."""

from __future__ import annotations

import argparse
import json
import shlex
from pathlib import Path

from shall._cli import arguments as flags
from shall._files import write_atomically
from shall._spec.problems import InputError, Problem

HELP = "write a small working project; no file is ever overwritten"

_STARTER = Path(__file__).with_name("starter")
_STILL_TO_ADD = {
    "conftest.py": ("shall.plugin", 'add pytest_plugins = ["shall.plugin"] for plain pytest'),
    "tox.ini": ("shall", "add an environment that runs `shall verify`"),
    ".gitignore": ("reports", "ignore /reports/*, all but /reports/baseline.json"),
}


def configure(parser: argparse.ArgumentParser) -> None:
    flags.add_project(parser)


def run(arguments: argparse.Namespace) -> int:
    from shall._spec.schema import schemas

    root: Path = arguments.project
    if root.exists() and not root.is_dir():
        raise InputError(Problem(f"{root} is a file", None, "Name a folder, new or not."))
    source = _installed_from()
    files = {name: text.replace("@SHALL@", source) for name, text in _starter("setup").items()}
    for kind, schema in schemas().items():
        files[f"schemas/{kind}.json"] = json.dumps(schema, indent=2, ensure_ascii=False) + "\n"
    if not any(root.glob("requirements/**/*.y*ml")):  # a project that has begun needs no example
        files |= _starter("example")
    wrote_tox = not (root / "tox.ini").exists()
    for name, text in sorted(files.items()):
        print(_write(root, name, text))
    if wrote_tox and "file:" in source:
        print("\ntox.ini installs shall from a path on this machine: for CI, give it a git URL.")
    print(f"\nNext: shall verify {shlex.quote(str(root))}")
    return 0


def _starter(part: str) -> dict[str, str]:
    folder = _STARTER / part
    return {
        file.relative_to(folder).with_suffix("").as_posix(): file.read_text(encoding="utf-8")
        for file in folder.rglob("*.in")
    }


def _write(root: Path, name: str, text: str) -> str:
    path = root / name
    if not (path.exists() or path.is_symlink()):
        write_atomically(path, text)
        return f"wrote {path}"
    sign, advice = _STILL_TO_ADD.get(name, ("", ""))
    lacking = path.is_file() and sign.encode() not in path.read_bytes()
    return f"kept  {path}" + (f" ({advice})" if lacking else "")


def _installed_from() -> str:
    """Return the requirement that installs this very shall. The bare name may be a stranger's."""
    from importlib.metadata import distribution

    package = distribution("shall")
    origin = json.loads(package.read_text("direct_url.json") or "{}")
    if control := origin.get("vcs_info"):
        # With no `shall @` before it, which older pips refuse for a local repository.
        return f"{control['vcs']}+{origin['url']}@{control['commit_id']}"
    return f"shall @ {origin['url']}" if origin else f"shall=={package.version}"
