import json
import math
import re
from pathlib import Path

from shall._report import document
from tests.conftest import Project
from tests.report.sander import judge, pad_speed, sander
from tests.report.traces import HOSTILE, hostile


def read(trace):
    def refuse(constant):
        raise AssertionError(f"{constant} is not JSON")

    return json.loads(document.render(trace), parse_constant=refuse)


def test_a_result_has_the_documented_keys(project):
    report = read(sander(project, {"fast": pad_speed(61.123456789, bounds=(29.0, 62.0))}))
    point = {
        "speed": {"value": 19000, "unit": "rpm"},
        "eccentricity": {"value": 0.717, "unit": "mm"},
    }
    expected = {
        "system": "sander",
        "requirement": "1.10",
        "design": "fast",
        "verdict": "violated",
        "proved": False,
        "gated": True,
        "waived": False,
        "unit": "rad/s",
        "nominal": 40,
        "observed": [30, 61.123456789],
        "bounds": [29, 62],
        "margin": 60 - 61.123456789,
        "worst_case": point,
        "counterexample": point,
        "tests": [],
        "evidence": ["analysis"],
        "evaluations": 4096,
    }
    assert {key: report["results"][1][key] for key in expected} == expected
    assert (report["format"], report["complete"], report["gate"]["passed"]) == (1, True, False)
    (failure,) = report["gate"]["failures"]
    assert (failure["requirement"], failure["reason"]) == ("1.10", "violated")
    assert [(x["id"], x["parent"]) for x in report["requirements"]] == [("1", None), ("1.10", "1")]


def test_a_key_that_does_not_apply_is_null_and_not_absent(project):
    parent, child = read(sander(project, {"a": pad_speed(50.0)}))["results"]
    assert list(parent) == list(child)
    assert parent["margin"] is parent["observed"] is child["counterexample"] is None


def test_texts_alone_are_reported_with_no_design(project):
    project.write(
        {"requirements/a.yaml": "requirements: [{id: 1, kind: note}, {id: 2, text: Two}]"}
    )
    results = [(x["design"], x["verdict"]) for x in read(judge(project))["results"]]
    assert results == [(None, "not_applicable"), (None, "unverified")]


def test_a_partial_run_is_not_complete(project):
    assert read(sander(project, {"a": pad_speed(50.0)}, partial="filtered"))["complete"] is False


def test_an_overflowed_margin_is_still_strict_json(project):
    report = read(sander(project, {"a": pad_speed(50.0, relative_margin=math.inf)}))
    assert report["results"][1]["relative_margin"] is None


def test_the_bytes_do_not_depend_on_where_the_project_lies(tmp_path):
    here, there = (sander(Project(tmp_path / x), {"a": pad_speed(61.0)}) for x in ("here", "there"))
    assert document.render(here) == document.render(there)


def test_users_text_comes_back_exactly():
    assert read(hostile())["requirements"][0]["text"] == HOSTILE


def test_the_manual_lists_every_key_of_the_report_and_of_a_result(project):
    manual = (Path(__file__).parents[2] / "docs/reports.md").read_text(encoding="utf-8")
    report = read(sander(project, {"a": pad_speed(61.0)}))
    for heading, record in (("Key", report), ("Key of a result", report["results"][0])):
        table = manual.partition(f"| {heading} | Holds |")[2].partition("\n\n")[0]
        first_cells = "".join(re.findall(r"^\|[^|]*", table, re.MULTILINE))
        assert set(re.findall(r"`(\w+)`", first_cells)) == set(record)
