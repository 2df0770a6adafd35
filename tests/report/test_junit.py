from dataclasses import replace
from xml.etree import ElementTree

from shall._checks.evidence import TestRun
from shall._report import junit
from shall._trace.matrix import Failure
from tests.report.sander import pad_speed, sander
from tests.report.traces import hostile


def read(trace):
    return ElementTree.fromstring(junit.render(trace).encode())


def outcomes(root):
    return {
        (case.get("classname"), case.get("name")): case[0].tag if len(case) else "passed"
        for case in root.iter("testcase")
    }


def test_only_a_gated_violation_is_a_failure(project):
    analyses = {"good": pad_speed(50.0), "bad": pad_speed(61.0), "old": pad_speed(61.0)}
    root = read(sander(project, analyses, ungated=["old"]))
    assert outcomes(root) == {
        ("sander.good", "1.10 Pad speed"): "passed",
        ("sander.bad", "1.10 Pad speed"): "failure",
        ("sander.old", "1.10 Pad speed"): "skipped",
    }
    assert [root[0].get(key) for key in ("tests", "failures", "skipped")] == ["3", "1", "1"]
    assert "breaks at  eccentricity 0.717 mm" in root.find(".//failure").text


def test_a_waived_violation_is_skipped_and_says_why(project):
    root = read(sander(project, {"a": pad_speed(61.0)}, waiver="reason: Pilot"))
    assert root.find(".//skipped").get("message").startswith("violated, but waived")


def test_each_of_the_gates_failures_is_one_case_with_a_name_of_its_own(project):
    unlinked = (TestRun("t.py::no", "failed"), TestRun("t.py::ok", "passed"))
    trace = sander(project, {"a": pad_speed(61.0)}, unlinked_tests=unlinked)
    failures = (
        *trace.gate.failures,
        Failure("evidence_lost", "Lost.", "sander", "1.10", "a"),
        Failure("setting_relaxed", "Strict is off."),
        Failure("setting_relaxed", "Fewer evaluations."),
    )
    root = read(replace(trace, gate=replace(trace.gate, failures=failures)))
    messages = [each.get("message") for each in root.iter("failure")]
    assert sorted(messages) == sorted(each.message for each in failures)
    assert list(outcomes(root).values()).count("failure") == int(root.get("failures")) == 5
    assert outcomes(root)["verification", "t.py::ok"] == "passed"


def test_a_partial_run_says_so(project):
    root = read(sander(project, {"a": pad_speed(50.0)}, partial="filtered"))
    assert root.find(".//skipped").get("message").startswith("PARTIAL RUN")


def test_users_text_adds_no_element():
    root = read(hostile())
    tags = {"testsuites", "testsuite", "testcase", "failure"}
    assert {each.tag for each in root.iter()} == tags
    assert "</script></title></svg>" in root.find(".//testcase").get("name")
