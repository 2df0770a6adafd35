"""Traces for the text reports: real files and the real gate, with analyses written by hand."""

import datetime
import io
import json
from dataclasses import replace

from rich.console import Console

from shall._checks.evidence import Analysis, Evidence, Reading, Verdict
from shall._report.terminal import print_trace
from shall._spec.load import load_project
from shall._spec.project import Pair
from shall._trace.build import build_trace
from shall._trace.matrix import Provenance

TODAY = datetime.date(2027, 1, 1)
HOSTILE = (
    "=1+1 | </td><b>x</b> [red]y[/red] [a](b) *c* `d` &amp; \x1b[2J\x00\n::error::z ##[error]w"
)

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


def hostile(project):
    """A failing trace with HOSTILE wherever a user's text can stand."""
    trace = sander(project, {"standard": pad_speed(61.0, message=HOSTILE, thin=HOSTILE)})
    system = trace.project.systems["sander"]
    items = {key: replace(x, name=HOSTILE, text=HOSTILE) for key, x in system.requirements.items()}
    systems = {"sander": replace(system, title=HOSTILE, requirements=items)}
    return replace(trace, project=replace(trace.project, systems=systems))


def programme(project, size):
    """So many requirements against three designs. Every tenth fails for the gated one."""
    check = 'verify: {model: "models:pad_speed", at_most: 60 rad/s}'
    items = "".join(f"- {{id: R{n}, name: Item {n}, {check}}}\n" for n in range(size))
    project.write(
        {
            "requirements/plant.yaml": f"requirements:\n{items}",
            "designs/plant.yaml": "designs: {a: {gate: false}, b: {gate: true}, c: {gate: false}}",
        }
    )
    good, bad = pad_speed(50.0, proved=False), pad_speed(61.0)
    failing = {"a": "123", "b": "9", "c": ""}
    return judge(
        project, lambda pair: bad if pair.requirement[-1] in failing[pair.design] else good
    )


def console(width=80, encoding="utf-8", **options):
    """A console that raises on a character which its encoding lacks."""
    stream = io.TextIOWrapper(io.BytesIO(), encoding=encoding, newline="\n", write_through=True)
    return Console(file=stream, width=width, _environ={}, **options)


def written(to):
    return to.file.buffer.getvalue().decode(to.encoding)


def printed(trace, **options):
    to = console(**options)
    print_trace(trace, to)
    return written(to)
