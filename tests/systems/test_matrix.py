"""One `shall verify` of this repository gives the verdicts and figures worked out separately.

The expected ranges come from a dense grid of angles at every tolerance corner, or a closed form.
"""

import json
import re
from pathlib import Path

import pytest

from tests.conftest import Project

ROOT = Path(__file__).parents[2]

GATED = {
    "cutter": "balanced",
    "placement": "25x20",
    "ride": "as-built",
    "sander": "precision",
    "tram": "pi",
}

# For each design, the requirements that it violates and those left unverified, parents included.
UNMODELLED_AXES = {"1.1", "1.2", "1.4"}
VERDICTS = {
    ("cutter", "original"): ({"1.2", "1.2.2", "1.2.2.2"}, set()),
    ("cutter", "balanced"): (set(), set()),
    ("cutter", "co-rotating"): ({"D1"}, set()),
    ("cutter", "opposed"): ({"1.2", "1.2.2", "1.2.2.2"}, set()),
    ("cutter", "opposed-mirrored"): ({"1.2", "1.2.2", "1.2.2.2", "D1"}, set()),
    ("cutter", "fast"): ({"1.2", "1.2.2", "1.2.2.2", "1.2.2.4", "D1"}, {"1.2.1", "1.2.1.1"}),
    ("placement", "25x20"): (set(), {"1", *UNMODELLED_AXES}),
    ("placement", "long-travel"): ({"1", "1.3", "D2"}, UNMODELLED_AXES),
    ("tram", "open-loop"): ({"1", "1.2", "1.2.3"}, {"1.1"}),
    ("tram", "compensated"): ({"1", "1.2", "1.2.3"}, {"1.1"}),
    ("tram", "pi"): (set(), {"1", "1.1"}),
    ("sander", "standard"): ({"2"}, set()),
    ("sander", "precision"): (set(), set()),
    ("ride", "as-built"): (set(), set()),
    ("ride", "big-wheel"): ({"1"}, set()),
}

# Nominal, lowest and highest, in the limit's unit.
UNBALANCED_Z, BALANCED_Z = (159.92, 148.26, 172.25), (19.52, 18.20, 27.762)
QUIET_X, SHAKEN_X = (17.27, 14.63, 20.16), (123.27, 114.77, 132.11)
RANGES = {
    "cutter/1.2.1.1/balanced": (8.333, 8.333, 8.333),
    "cutter/1.2.2.2/original": UNBALANCED_Z,
    "cutter/1.2.2.2/balanced": BALANCED_Z,
    "cutter/1.2.2.2/co-rotating": BALANCED_Z,
    "cutter/1.2.2.2/opposed": UNBALANCED_Z,
    "cutter/1.2.2.2/opposed-mirrored": UNBALANCED_Z,
    "cutter/1.2.2.2/fast": (78.07, 72.79, 111.05),
    "cutter/1.2.2.3/balanced": (25, 24.9, 25.1),
    "cutter/1.2.2.3/fast": (25, 24.9, 25.1),
    "cutter/1.2.2.4/balanced": (3.975, 3.879, 4.071),
    "cutter/1.2.2.4/fast": (7.949, 7.758, 8.142),
    "cutter/D1/original": QUIET_X,
    "cutter/D1/balanced": QUIET_X,
    "cutter/D1/co-rotating": SHAKEN_X,
    "cutter/D1/opposed": QUIET_X,
    "cutter/D1/opposed-mirrored": SHAKEN_X,
    "cutter/D1/fast": (69.09, 58.52, 80.65),
    "placement/D1/25x20": (3.788, 3.788, 3.788),
    "placement/D2/25x20": (4774 * 0.02 / 60,) * 3,
    "placement/D2/long-travel": (1193.5 * 0.02 / 60,) * 3,
    "placement/D3/25x20": (2400, 2400, 2400),
    "tram/1.2.1/pi": (1700, 1700, 1700),
    "tram/1.2.2/pi": (8.47, 8.47, 8.47),
    "tram/1.2.3/pi": (10, 10, 10),
    "tram/1.3.1/pi": (0.425, 0.425, 0.425),
    "sander/1/standard": (3.209, 3.105, 3.314),
    "sander/2/standard": (58.64, 56.74, 60.56),
    "sander/2/precision": (58.64, 57.57, 59.72),
    "ride/1/as-built": (10, 10, 10.31),
    "ride/1/big-wheel": (8, 8, 8.251),
}


@pytest.fixture(scope="module")
def run(tmp_path_factory):
    out = tmp_path_factory.mktemp("reports")
    finished = Project(ROOT).shall("verify", "--out", out)
    assert finished.returncode == 0, finished.stdout + finished.stderr
    return finished, json.loads((out / "traceability.json").read_text(encoding="utf-8"))


@pytest.fixture(scope="module")
def results(run):
    _, report = run
    return {"{system}/{requirement}/{design}".format(**each): each for each in report["results"]}


def test_gate_passes_on_a_complete_run_with_no_warning(run):
    finished, report = run
    assert report["gate"]["passed"]
    assert report["complete"]
    assert "warning" not in (finished.stdout + finished.stderr).lower()


def test_each_system_gates_one_design(results):
    gated = {(each["system"], each["design"]) for each in results.values() if each["gated"]}
    assert gated == set(GATED.items())


def test_each_design_violates_what_it_should_and_no_more(results):
    found = {(each["system"], each["design"]): (set(), set()) for each in results.values()}
    for each in results.values():
        assert each["verdict"] != "error", each["message"]
        violated, unverified = found[each["system"], each["design"]]
        if each["verdict"] == "violated":
            violated.add(each["requirement"])
        elif each["verdict"] == "unverified":
            unverified.add(each["requirement"])
    assert found == VERDICTS


@pytest.mark.parametrize(("pair", "expected"), RANGES.items())
def test_nominal_value_and_range_are_found_to_a_thousandth(results, pair, expected):
    result = results[pair]
    assert (result["nominal"], *result["observed"]) == pytest.approx(expected, rel=1e-3)


@pytest.mark.parametrize(
    ("pair", "nominal"),
    [
        ("tram/1.2.3/open-loop", 8.84),
        ("tram/1.2.3/compensated", 11.13),
        ("tram/9/open-loop", 0.066),
        ("tram/9/compensated", 0.066),
        ("tram/9/pi", 0.405),
    ],
)
def test_tram_with_a_nominal_motor(results, pair, nominal):
    assert results[pair]["nominal"] == pytest.approx(nominal, rel=5e-4, abs=5e-4)


def test_simulated_settling_time_is_swept_and_not_proved(results):
    result = results["tram/9/pi"]
    assert (result["verdict"], result["proved"], result["bounds"]) == ("satisfied", False, None)
    assert result["observed"][1] == pytest.approx(0.46, abs=0.005)


def test_every_closed_form_requirement_of_a_gated_design_is_proved(results):
    computed = {
        pair for pair, each in results.items() if each["gated"] and each["nominal"] is not None
    }
    assert len(computed) == 21
    assert {pair for pair in computed if not results[pair]["proved"]} == {"tram/9/pi"}


def test_every_computed_requirement_has_a_property_test_that_agrees(results):
    for pair, each in results.items():
        if each["nominal"] is not None:
            outcomes = {test["outcome"] for test in each["tests"]}
            assert outcomes, pair
            # A test can miss a violation that only a corner of the tolerances shows.
            if pair != "sander/2/standard":
                assert outcomes == {"failed" if each["verdict"] == "violated" else "passed"}, pair


def test_standard_sander_passes_at_nominal_and_fails_within_tolerance(results):
    result = results["sander/2/standard"]
    assert result["nominal"] < 60 < result["observed"][1]
    breaks_at = result["counterexample"]
    assert breaks_at["arm_length"]["value"] == pytest.approx(25)
    assert 0.7162 < breaks_at["eccentricity"]["value"] <= 0.72  # 60 rad/s × 25 mm / 20,000 rpm


@pytest.mark.parametrize("system", ["cutter", "sander"])
def test_ranges_on_a_systems_page_are_those_of_the_report(results, system):
    page = (ROOT / f"docs/systems/{system}.md").read_text(encoding="utf-8")
    rows = re.findall(r"^\| `([\w-]+)`(.*)", page, re.MULTILINE)
    assert len(rows) == sum(name == system for name, _ in VERDICTS)
    for design, row in rows:
        reported = [
            (each["nominal"], *each["observed"])
            for each in results.values()
            if (each["system"], each["design"]) == (system, design) and each["observed"]
        ]
        for printed in re.findall(r"([\d.]+) \[([\d.]+), ([\d.]+)\]", row):
            last_digit = 10 ** -len(printed[0].partition(".")[2])
            assert pytest.approx(tuple(map(float, printed)), abs=last_digit) in reported
