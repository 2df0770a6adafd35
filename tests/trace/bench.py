"""Real project files, judged in this process on evidence that each test makes up."""

import dataclasses
import datetime

from shall._checks.evidence import Analysis, Argument, Evidence, ModelCode, TestRun, Verdict
from shall._spec.load import load_project
from shall._spec.project import Pair
from shall._trace.baseline import read_baseline, write_baseline
from shall._trace.build import build_trace
from shall._trace.matrix import Provenance
from shall._trace.state import state_of

TODAY = datetime.date(2026, 6, 1)
CHECK = "verify: {model: 'm:f', at_most: 40 N}"
REQUIREMENTS, DESIGNS = "requirements/s.yaml", "designs/s.yaml"


def measured(low, high=None, *, limit=40.0, **more):
    """What a model would say that gave `low` to `high` against at most `limit` N."""
    high = low if high is None else high
    fields = {
        "verdict": Verdict.SATISFIED if high <= limit else Verdict.VIOLATED,
        "message": f"It reaches {high} N.",
        "model": "m:f",
        "unit": "N",
        "nominal": low,
        "observed": (low, high),
        "worst": high,
        "margin": limit - high,
        "relative_margin": (limit - high) / limit,
    }
    return Analysis(**(fields | more))


TBD = Analysis(Verdict.UNVERIFIED, "It needs mass, which is TBD.", "m:f")
CRASHED = Analysis(Verdict.ERROR, "The model returned NaN.", "m:f")


def ran(*outcomes):
    return tuple(
        TestRun(f"verification/test_s.py::test_{index}", outcome)
        for index, outcome in enumerate(outcomes)
        if outcome is not None
    )


def pair(name):
    """Read "1.2" or "1.2 b"; the design is `a` unless one is named."""
    requirement, _, design = name.partition(" ")
    return Pair("s", requirement, None if design == "-" else design or "a")


def reasons(trace):
    return [failure.reason for failure in trace.gate.failures]


class Bench:
    def __init__(self, project):
        self.project = project
        self.code = {"m:f": "1", "m:g": "1"}
        self.test_code = {f"verification/test_s.py::test_{index}": "1" for index in range(3)}

    def write(self, *requirements, designs="a: {}", settings=""):
        """Each requirement is the inside of a YAML flow mapping, as is `designs`."""
        items = "".join(f"  - {{{each}}}\n" for each in requirements)
        files = {
            REQUIREMENTS: f"requirements:\n{items}",
            "pyproject.toml": f"[tool.shall]\n{settings}\n",
        }
        self.project.write(files | ({DESIGNS: f"designs: {{{designs}}}\n"} if designs else {}))
        return self

    def run(self, analyses=None, tests=None, *, only=None, partial=None, flags=None, **more):
        """Judge a run. A check that is not named gives 30 N; None stands for one not reached."""
        written = load_project(self.project.root)
        settings = dataclasses.replace(written.settings, **(flags or {}))
        selected = frozenset(written.pairs() if only is None else map(pair, only))
        found = {each: self._usual(written, each) for each in selected}
        found |= {pair(name): each for name, each in (analyses or {}).items()}
        evidence = Evidence(
            selected,
            {key: each for key, each in found.items() if each is not None},
            {pair(name): each for name, each in (tests or {}).items()},
            models={name: ModelCode(name, None, "", code) for name, code in self.code.items()},
            test_code=dict(self.test_code),
            partial=partial or (None if only is None else "filtered"),
            **more,
        )
        return build_trace(
            dataclasses.replace(written, settings=settings),
            evidence,
            read_baseline(self.project.root),
            provenance=Provenance(),
            today=TODAY,
            written=written.settings,
        )

    def accept(self, *arguments, **options):
        write_baseline(self.project.root, state_of(self.run(*arguments, **options)))
        return self

    def _usual(self, project, cell):
        requirement = project.requirement(cell.key)
        if requirement.check is None or not requirement.applies(cell.design):
            return None
        parameters = project.design(cell).parameters
        arguments = {name: Argument(each, "design") for name, each in parameters.items()}
        return measured(30.0, arguments=arguments, difference=requirement.check.measure == "span")
