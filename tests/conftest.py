"""A throwaway project, driven as a user would drive it."""

import json
import os
import subprocess
import sys
import textwrap

import pytest


class Project:
    def __init__(self, root):
        self.root = root
        root.mkdir(parents=True, exist_ok=True)

    def write(self, files):
        """Write files, given as {path: text}; the text's common indent is removed."""
        for name, text in files.items():
            path = self.root / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_text(textwrap.dedent(text).lstrip("\n"), encoding="utf-8")
        return self

    def edit(self, name, old, new):
        text = (self.root / name).read_text(encoding="utf-8")
        assert old in text
        (self.root / name).write_text(text.replace(old, new), encoding="utf-8")
        return self

    def environment(self, extra=None):
        """The environment of a user's shell, whatever runs these tests."""
        foreign = ("GITHUB_", "PYTEST_", "FORCE_COLOR", "HYPOTHESIS_")
        kept = {key: value for key, value in os.environ.items() if not key.startswith(foreign)}
        return kept | {"COLUMNS": "160", "PYTHONUTF8": "1"} | (extra or {})

    def python(self, *arguments, env=None):
        return subprocess.run(
            [sys.executable, *map(str, arguments)],
            cwd=self.root,
            env=self.environment(env),
            capture_output=True,
            encoding="utf-8",
            timeout=600,
            check=False,
        )

    def shall(self, *arguments, env=None):
        """Run the command line in the project's folder; gives a CompletedProcess."""
        return self.python("-P", "-m", "shall", *arguments, env=env)

    def pytest(self, *arguments, env=None):
        """Run plain pytest, with the opt-in added if the project has no conftest.py."""
        if not (self.root / "conftest.py").exists():
            self.write({"conftest.py": 'pytest_plugins = ["shall.plugin"]\n'})
        return self.python("-P", "-m", "pytest", *arguments, env=env)

    def report(self):
        return json.loads((self.root / "reports/traceability.json").read_text(encoding="utf-8"))

    def results(self):
        """The last report's results, by (requirement, design)."""
        return {(each["requirement"], each["design"]): each for each in self.report()["results"]}

    def verdicts(self):
        return {pair: result["verdict"] for pair, result in self.results().items()}


@pytest.fixture
def project(tmp_path):
    return Project(tmp_path / "project")
