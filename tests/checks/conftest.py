"""Verifies a one-model project in this process, which is quick enough for fine-grained tests."""

import itertools
import sys
import textwrap

import pytest

from shall._checks.pulse import Pulse
from shall._run.computing import compute
from shall._run.planning import make_plan
from shall._spec.load import read_project

PRELUDE = "import math\nfrom typing import Annotated\nimport numpy as np\n"
_numbers = itertools.count()


class InThisProcess:
    def __init__(self, root):
        self.root = root

    def run(self, tasks, advance=None):
        return enumerate(task(self.root, Pulse(60)) for task in tasks)


class Bench:
    def __init__(self, project):
        self.project = project
        self.module = f"physics{next(_numbers)}"  # a new name, since imports are remembered

    def plan(self, model, verify, parameters="{}", designs="", prelude=PRELUDE):
        self.project.write(
            {
                f"{self.module}.py": prelude + textwrap.dedent(model),
                "requirements/s.yaml": (
                    f"requirements:\n- id: R\n  verify: {{model: '{self.module}:f', {verify}}}\n"
                ),
                "designs/s.yaml": f"designs:\n  d:\n    parameters: {parameters}\n{designs}",
            }
        )
        spec, problems = read_project(self.project.root)
        return make_plan(spec, InThisProcess(spec.root), problems, tested=())

    def analyses(self, *arguments, **options):
        root = self.project.root
        found = compute(self.plan(*arguments, **options).bindings, InThisProcess(root), root)
        return {pair.design: analysis for pair, analysis in found}

    def __call__(self, *arguments, **options):
        return self.analyses(*arguments, **options)["d"]


@pytest.fixture
def check(project, monkeypatch):
    monkeypatch.syspath_prepend(project.root)
    monkeypatch.setattr(sys, "dont_write_bytecode", True)
    return Bench(project)
