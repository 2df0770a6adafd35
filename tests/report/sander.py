"""A sander read from real files, so that reports can name its lines. Its analyses are invented."""

import datetime
import json
from dataclasses import replace

from shall._checks.evidence import Analysis, Evidence, Reading, Verdict
from shall._spec.load import load_project
from shall._spec.project import Pair
from shall._trace.build import build_trace
from shall._trace.matrix import Provenance

TODAY = datetime.date(2027, 1, 1)

REQUIREMENTS = """
    title: Orbital sander
    requirements:
      - id: 1
        name: Finish
      - id: 1.10
        name: Pad speed
        text: The pad shall turn slowly.
        verify: {model: "models:pad_speed", at_most: 60 rad/s}
"""
NOMINAL = {"speed": Reading(19000.0, "rpm"), "eccentricity": Reading(0.7, "mm")}


def pad_speed(worst, **changes):
    """The analysis of a design whose pad reaches `worst`, against 60 rad/s."""
    point = NOMINAL | {"eccentricity": Reading(0.717, "mm")}
    analysis = Analysis(
        Verdict.SATISFIED if worst <= 60 else Verdict.VIOLATED,
        f"The worst value is {worst} rad/s.",
        "models:pad_speed",
        units_checked=True,
        proved=worst <= 60,
        unit="rad/s",
        nominal=40.0,
        observed=(30.0, worst),
        worst=worst,
        margin=60 - worst,
        relative_margin=(60 - worst) / 60,
        nominal_point=NOMINAL,
        worst_case=point,
        counterexample=None if worst <= 60 else point,
        evaluations=4096,
    )
    return replace(analysis, **changes)


def judge(project, analyses=None, *, baseline=None, **evidence):
    """Give the project on disk its trace. `analyses` is a function of the pair."""
    loaded = load_project(project.root)
    pairs = list(loaded.pairs())
    checked = [pair for pair in pairs if loaded.requirement(pair.key).check]
    evidence.setdefault("selected", frozenset(pairs))
    gathered = Evidence(analyses={pair: analyses(pair) for pair in checked}, **evidence)
    return build_trace(loaded, gathered, baseline, provenance=Provenance(), today=TODAY)


def sander(project, analyses, *, ungated=(), waiver=None, requirements=REQUIREMENTS, **evidence):
    """One requirement, and a design for each of `analyses`, by name."""
    lines = ["designs:"]
    for name in analyses:
        lines += [f"  {json.dumps(name)}:", f"    gate: {json.dumps(name not in ungated)}"]
        lines += [f"    waivers: [{{requirement: 1.10, {waiver}}}]"] if waiver else []
    project.write(
        {"requirements/sander.yaml": requirements, "designs/sander.yaml": "\n".join(lines)}
    )
    return judge(project, lambda pair: analyses[pair.design], **evidence)


def pad(design):
    return Pair("sander", "1.10", design)
