"""Traces made of invented evidence, judged by the real roll-up and gate."""

import dataclasses
import datetime
import math
from pathlib import Path

from shall._checks.evidence import (
    Analysis,
    Argument,
    Curve,
    Evidence,
    FailingShare,
    ModelCode,
    Reading,
    TestRun,
    Verdict,
)
from shall._spec.problems import Location, Problem
from shall._spec.project import (
    Check,
    Design,
    Key,
    Pair,
    Project,
    Record,
    Requirement,
    System,
    Waiver,
)
from shall._spec.values import Limit, Parameter, Quantity, Unit
from shall._trace.build import build_trace
from shall._trace.matrix import Change, Provenance

ROOT = Path("/home/someone/hoist")
WHERE = Location("requirements/hoist.yaml", 3)
MODEL = "models.hoist:force"
CODE = ModelCode(MODEL, Location("models/hoist.py", 7), "def force(mass):\n    return mass\n", "ab")
LIMIT = Limit(None, 40.0, Unit("N"), "at most 40 N", WHERE)
CHECK = Check(MODEL, LIMIT, WHERE)
MASS = Parameter("mass", Quantity(1.9, 2.1, 2.0, Unit("kg")), "2 ± 0.1 kg", WHERE)
ARM = Parameter("arm", Quantity(0.9, 1.1, 1.0, Unit("m")), "1 ± 0.1 m", WHERE)
ANGLES = tuple(map(float, range(0, 361, 3)))
HOSTILE = (
    "=1+1 | [red]y[/red] [a](b) *c* `d` &amp; {{7*7}} \x1b[2J\x00\n::error::z ##[error]w "
    "</script></title></svg><img src=x onerror=alert(1)><!-- \"' \ud800 #?%41/"
)


def analysis(worst, **changes):
    """What a model would say of a force that reaches `worst`, against at most 40 N."""
    holds, nominal = worst <= 40, {"arm": Reading(1.0, "m"), "mass": Reading(2.0, "kg")}
    heavy = nominal | {"mass": Reading(2.1, "kg")}
    found = Analysis(
        Verdict.SATISFIED if holds else Verdict.VIOLATED,
        f"The worst value is {worst} N.",
        MODEL,
        arguments={"arm": Argument(ARM, "design"), "mass": Argument(MASS, "design")},
        units_checked=True,
        proved=holds,
        unit="N",
        nominal=0.9 * worst,
        observed=(0.8 * worst, worst),
        bounds=(0.79 * worst, worst) if holds else None,
        worst=worst,
        margin=40 - worst,
        relative_margin=(40 - worst) / 40,
        nominal_point=nominal,
        worst_case=heavy | {"arm": Reading(1.1, "m")},
        counterexample=None if holds else heavy,
        counterexample_value=None if holds else 0.99 * worst,
        evaluations=1234,
        influences=(("mass", 0.7), ("arm", 0.3)),
    )
    return dataclasses.replace(found, **changes)


def wave(peak):
    nominal, low, high = (
        tuple(share * peak * math.cos(math.radians(angle)) for angle in ANGLES)
        for share in (0.9, 0.8, 1.0)
    )
    low, high = tuple(map(min, low, high)), tuple(map(max, low, high))
    return Curve("angle", "deg", ANGLES, nominal, low, high)


def requirement(id, system="hoist", parent=None, **fields):
    return Requirement(system, id, WHERE, parent=parent and Key(system, parent), **fields)


def design(name, system="hoist", **fields):
    fields.setdefault("parameters", {"mass": MASS, "arm": ARM})
    return Design(system, name, Location("designs/hoist.yaml", 2), **fields)


def judged(requirements, designs, analyses=(), tests=(), *, title=None, only=None, **evidence):
    """Build a trace. `analyses` and `tests` are keyed by (requirement, design)."""
    systems = {
        name: System(
            name,
            title,
            {each.id: each for each in requirements if each.system == name},
            {each.name: each for each in designs if each.system == name},
        )
        for name in dict.fromkeys(each.system for each in requirements)
    }
    project, first = Project(ROOT, systems), requirements[0].system
    evidence.setdefault("models", {MODEL: CODE})
    gathered = Evidence(
        frozenset(pair for pair in project.pairs() if only is None or pair.requirement in only),
        {Pair(first, *pair): each for pair, each in dict(analyses).items()},
        {Pair(first, *pair): each for pair, each in dict(tests).items()},
        partial=None if only is None else "filtered",
        **evidence,
    )
    origin = Provenance("c0ffee" * 6 + "abcd", versions={"shall": "0.1.0"})
    return build_trace(project, gathered, None, provenance=origin, today=datetime.date(2026, 1, 1))


def single(found, check=CHECK, **fields):
    """One requirement, `1`, against one design, `light`."""
    return judged(
        [requirement("1", check=check)], [design("light", **fields)], {("1", "light"): found}
    )


def hoist():
    """A project with a cell of every kind."""
    record = Record("inspection", "IR-12", ("light",), (), WHERE)
    requirements = [
        requirement("1", name="Lift", text="The hoist shall lift."),
        requirement(
            "1.1",
            parent="1",
            name="Force",
            text="The rope shall bear it.",
            check=dataclasses.replace(CHECK, measure="peak"),
            satisfied_by=("Rope",),
            tags=("safety",),
        ),
        requirement("1.10", parent="1", name="Brake", check=CHECK, assumed=True),
        requirement("2", name="Paint", record=record, refines=(Key("hoist", "1"),)),
        requirement("3", name="Firmware", derived_from=(Key("hoist", "1.1"), Key("site", "A"))),
        requirement("4", name="Hook", check=CHECK),
        requirement("A", "site", name="Noise", text="The site shall be quiet."),
    ]
    waivers = {"1.10": Waiver("1.10", "Pilot batch.", WHERE, datetime.date(2027, 3, 31))}
    designs = [design("light"), design("heavy", waivers=waivers), design("old", gate=False)]
    swept = analysis(
        36.0,
        proved=False,
        bounds=None,
        thin="tried 12 of 256 corners",
        units_checked=False,
        defaults={"gravity": "9.81"},
        obstacle=Problem("the model branches", Location("models/hoist.py", 8), "Use np.where."),
    )
    fault = Problem("the model returned NaN", Location("models/hoist.py", 8))
    analyses = {
        ("1.1", "light"): analysis(30.0, curve=wave(30)),
        ("1.1", "heavy"): analysis(
            44.0, curve=wave(44), failing_share=FailingShare(400, 1000, (0.37, 0.431))
        ),
        ("1.1", "old"): analysis(80.0),
        ("1.10", "light"): swept,
        ("1.10", "heavy"): analysis(41.0),
        ("1.10", "old"): Analysis(Verdict.ERROR, "The model returned NaN.", MODEL, fault=fault),
        **{("4", name): analysis(20.0) for name in ("light", "heavy", "old")},
    }
    tests = {
        ("3", "light"): (TestRun("firmware.boots", "passed", external=True),),
        ("3", "heavy"): (TestRun("t.py::test_boot[heavy]", "passed", Location("t.py", 9)),),
    }
    warnings = (Problem("no model takes colour", WHERE, "Remove it."),)
    trace = judged(requirements, designs, analyses, tests, warnings=warnings)
    doubted, why = Pair("hoist", "4", "light"), "Its text changed."
    return dataclasses.replace(
        trace,
        results={
            **trace.results,
            doubted: dataclasses.replace(trace.results[doubted], suspect=why),
        },
        suspect={doubted.key: why},
        changes=(
            Change(
                "tolerance_narrowed",
                "mass was narrowed.",
                False,
                "hoist",
                None,
                "light",
                "2 ± 0.2 kg",
                "2 ± 0.1 kg",
            ),
            Change("requirement_removed", "hoist/9 was removed.", True, "hoist", "9"),
        ),
    )


def hostile(text=HOSTILE):
    """A project in which everything that a user can write is `text`."""
    place = Location(text, 1)
    parameter = Parameter(text, MASS.value, text, place, text, assumed=True)
    check = Check(text, Limit(None, 40.0, Unit(text), text, place), place, output=text)
    check = dataclasses.replace(check, given={text: parameter})
    fields = {"name": text, "text": text, "rationale": text, "source": text, "tags": (text,)}
    requirements = [
        requirement(text, text, check=check, satisfied_by=(text,), **fields),
        requirement(
            "2",
            text,
            text,
            record=Record("test", text, (text,), (), place),
            derived_from=(Key(text, text),),
            attributes={text: [text, {text: text}]},
        ),
    ]
    waivers = {text: Waiver(text, text, place)}
    designs = [design(text, text, description=text, parameters={text: parameter}, waivers=waivers)]
    point = {text: Reading(text, text)}
    found = analysis(
        50.0,
        message=text,
        model=text,
        unit=text,
        arguments={text: Argument(parameter, "design")},
        defaults={text: text},
        counterexample=point,
        worst_case=point,
        fault=Problem(text, place, text),
        curve=dataclasses.replace(wave(50), name=text, unit=text),
    )
    run = TestRun(text, "failed", place, f"{text}\n{text}")
    trace = judged(
        requirements,
        designs,
        {(text, text): found},
        {(text, text): (run,)},
        title=text,
        models={text: ModelCode(text, place, text, text)},
        unlinked_tests=(run,),
        warnings=(Problem(text, place, text),),
    )
    change = Change(text, text, True, text, text, text, text, text, place)
    return dataclasses.replace(trace, changes=(change,), suspect={Key(text, text): text})


def programme(size, designs=("a", "b", "c"), *, curves=False):
    """Groups of ten requirements. Design `c` violates every hundredth; no design, no checks."""
    requirements = [
        requirement(
            f"R{n}",
            parent=f"R{n - n % 10}" if n % 10 else None,
            name=f"Load case {n}",
            text=f"The hoist shall bear load case {n} without any lasting deformation.",
            check=CHECK if designs else None,
        )
        for n in range(size)
    ]
    analyses = {}
    for n in range(size):
        for column, name in enumerate(designs):
            worst = (50 if name == "c" and n % 100 == 99 else 20 + column) + n / size
            analyses[f"R{n}", name] = analysis(worst, curve=wave(worst) if curves else None)
    return judged(requirements, [design(name) for name in designs], analyses)
