"""A project of small closed-form models, and its exploration."""

from shall._explore.session import explore
from shall._run.options import Options


def rig(project, checks, parameters, *, designs=""):
    """Write a project. `checks` maps an id to ("x, y: expression", "at_most: 1")."""
    models, requirements = ["import math, os, time", "import numpy as np"], ["requirements:"]
    for number, (name, (function, limit)) in enumerate(checks.items()):
        arguments, _, expression = function.partition(":")
        models.append(f"def f{number}({arguments}):\n    return {expression}")
        requirements.append(f'- {{id: {name}, verify: {{model: "models:f{number}", {limit}}}}}')
    return project.write(
        {
            "models.py": "\n".join(models),
            "requirements/rig.yaml": "\n".join(requirements) + "\n",
            "designs/rig.yaml": f"designs:\n  base:\n    parameters: {{{parameters}}}\n{designs}",
            "pyproject.toml": "[tool.shall]\nevaluations = 300\n",
        }
    )


def explored(project, *vary, nominal=False, **options):
    return explore(project.root, vary, Options(**options), nominal=nominal)


def ends(exploration):
    """The ends of the feasible intervals, in one flat list."""
    return [end for each in exploration.intervals for end in (each.low, each.high)]
