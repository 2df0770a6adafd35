"""Imports and exports, run in this process through the command line."""

import csv
import dataclasses
from pathlib import Path
from typing import NamedTuple

import pytest

from shall._cli.main import main
from shall._run.options import Options
from shall._run.session import run_verification
from shall._spec.load import load_project


class Done(NamedTuple):
    code: int
    out: str
    err: str


class Exchange:
    """A folder for the files that are exchanged, with a project in it."""

    def __init__(self, folder, capsys):
        self.folder = folder
        self.root = folder / "project"
        self.capsys = capsys

    def run(self, command, file, *flags, root=None):
        code = main([command, str(self.folder / file), "--project", str(root or self.root), *flags])
        return Done(code, *self.capsys.readouterr())

    def succeed(self, *arguments, **named):
        done = self.run(*arguments, **named)
        assert done.code == 0, done.err
        return done

    def refusal(self, *arguments):
        """The message of a command that fails and changes no file."""
        before = self.files()
        done = self.run(*arguments)
        assert (done.code, self.files()) == (2, before)
        return done.err

    def files(self):
        return {path: path.read_bytes() for path in self.folder.rglob("*") if path.is_file()}

    def table(self, *rows):
        """Write s.csv, and return its name."""
        with (self.folder / "s.csv").open("w", encoding="utf-8", newline="") as stream:
            csv.writer(stream).writerows(rows)
        return "s.csv"

    def items(self, system="s"):
        return load_project(self.root, need_designs=False).systems[system].requirements

    def parents(self):
        return {id_: each.parent and each.parent.id for id_, each in self.items().items()}

    def content(self, root=None):
        """All that the requirement files say, apart from where they say it."""
        systems = load_project(root or self.root, need_designs=False).systems
        unplaced = dict.fromkeys(("location", "check", "record", "external"))  # `verify` remains
        return {
            name: (system.title, [dataclasses.replace(r, **unplaced) for _, r in system.walk()])
            for name, system in systems.items()
        }


@pytest.fixture
def exchange(tmp_path, capsys):
    pytest.importorskip("openpyxl", reason="needs the extra `exchange`")
    pytest.importorskip("reqif", reason="needs the extra `exchange`")
    return Exchange(tmp_path, capsys)


@pytest.fixture(scope="session")
def repository():
    return Path(__file__).parents[2]


@pytest.fixture
def samples(repository):
    folder = repository.parent / "shared/samples"
    if not folder.is_dir():
        pytest.skip("other tools' sample files are not part of the repository")
    return folder


@pytest.fixture(scope="session")
def five_systems(repository):
    """The repository's own project, verified once: its systems, and their trace."""
    trace = run_verification(repository, Options())
    return list(trace.project.systems.values()), trace
