"""Our SysML v2 text, as the OpenSysML kernel parses and evaluates it."""

import re

import pytest

from shall._exchange.sysml.write import write_sysml
from shall._run.options import Options
from shall._run.session import run_verification

pytest.importorskip("jupyter_opensysml_kernel", reason="the OpenSysML kernel is not installed")

ANSWER = re.compile(
    r"^(?P<mark>\S) satisfy Requirements::(?P<path>.*) by Designs::.* \(on (?P<part>.*) ID: ",
    re.MULTILINE,
)
NAME = re.compile(r"'((?:[^'\\]|\\.)*)'|([^:']+)")


@pytest.fixture(scope="module")
def kernel():
    """Gives a function that runs one cell and returns all that it printed."""
    from jupyter_client.manager import run_kernel

    def run(code):
        printed = []

        def collect(message):
            content = message["content"]
            printed.append(content.get("text") or content.get("data", {}).get("text/plain", ""))
            printed.extend(content.get("traceback", ()))

        client.execute_interactive(code, output_hook=collect, timeout=120)
        return "\n".join(printed)

    with run_kernel(kernel_name="sysml") as client:
        yield run


def names(qualified):
    return [re.sub(r"\\(.)", r"\1", quoted or bare) for quoted, bare in NAME.findall(qualified)]


def evaluated(kernel, trace):
    """The kernel's own verdicts. Every claim is put as `satisfy`, so ours cannot lead it."""
    text = write_sysml(list(trace.project.systems.values()), trace).decode()
    kernel("%clear")
    assert not re.search("error|warning", printed := kernel(text)), printed
    assert "✗" not in kernel("%satisfy")
    kernel("%clear")
    kernel(text.replace("not satisfy Requirements", "satisfy Requirements"))
    verdicts = {}
    for answer in ANSWER.finditer(kernel("%satisfy")):
        system, _, design = names(answer["part"])
        verdict = {"✓": "satisfied", "✗": "violated"}[answer["mark"]]
        verdicts[system, names(answer["path"])[-1], design] = verdict
    return verdicts


def test_the_kernel_reaches_our_verdicts_on_the_five_systems(kernel, five_systems):
    _, trace = five_systems
    ours = {pair: result.verdict for pair, result in trace.results.items()}
    decided = {pair: each for pair, each in ours.items() if each in ("satisfied", "violated")}
    assert len({pair.system for pair in decided}) == 5
    assert evaluated(kernel, trace) == decided


EDGES = {  # the value, its limit, and whether that holds
    "reached": ("10 ± 0.1 mm", "at_most: 10.1 mm", True),
    "strict": ("8 N", "above: 8 N", False),
    "other unit": ("0.3 m", "at_least: 30 cm", True),
    "just over": ("1.00000000001 km/h", "at_most: 1 km/h", False),
    "negative": ("-5 ± 1 N*m", "within: -6 .. -4.5 N*m", False),
    "speed": ("3000 rpm ± 2 %", "within: 2940 .. 3060 rpm", True),
    "share": ("0.2", "below: 15 %", False),
    "no ISQ name": ("3 N/mm", "at_least: 2 N/mm", True),
    "it's a \\ part": ("1e-30 kg", "above: 0 kg", True),
}


def test_edges_units_and_awkward_names_keep_their_verdicts(kernel, project):
    checks = "".join(
        f"- id: {id_}\n  parent: original\n  text: a */ b\n"
        f"  verify: {{model: 'm:same', given: {{x: {value}}}, {limit}}}\n"
        for id_, (value, limit, _) in EDGES.items()
    )
    others = """
- {id: original, name: Design, kind: heading}
- {id: derive, name: Design, derived_from: [original], refines: [strict]}
- {id: seen, parent: derive, verify: {method: test, reference: r, passed: [original]}}
- {id: elsewhere, parent: derive, applies_to: [part], verify: {model: 'm:one', below: 0}}
"""
    project.write(
        {
            "requirements/package.yaml": f"requirements:\n{checks}{others}",
            "designs/package.yaml": "designs: {original: {}, part: {}}",
            "m.py": "def same(x):\n    return x\ndef one():\n    return 1.0\n",
        }
    )
    holds = {id_: holds for id_, (*_, holds) in EDGES.items()} | {"original": False}
    expected = {(id_, design): holds[id_] for id_ in holds for design in ("original", "part")}
    expected |= {("seen", "original"): True, ("derive", "original"): True}
    expected |= {("elsewhere", "part"): False, ("derive", "part"): False}
    found = evaluated(kernel, run_verification(project.root, Options()))
    assert {pair[1:]: each == "satisfied" for pair, each in found.items()} == expected
