import pytest

from shall._checks.evidence import Analysis, TestRun, Verdict
from shall._report.explain import of_failure, of_result
from shall._spec.problems import Location, Problem
from tests.report.sander import pad, pad_speed, sander
from tests.report.traces import hostile


def explain(trace, result):
    return str(of_result(trace, result))


def test_a_violation_tells_what_broke_by_how_much_and_where(project):
    trace = sander(project, {"standard": pad_speed(60.56)})
    assert explain(trace, trace.results[pad("standard")]).splitlines() == [
        "sander/1.10 Pad speed is violated by design standard",
        "  limit      at most 60 rad/s",
        "  worst      60.56 rad/s, 0.9 % over (0.56 rad/s)",
        "  breaks at  eccentricity 0.717 mm (nominal 0.7); the rest at nominal",
        "  nominal    40 rad/s",
        "  see        requirements/sander.yaml:5, designs/sander.yaml:2",
    ]


def test_a_counterexample_that_is_not_the_worst_case_gives_its_own_value(project):
    trace = sander(project, {"a": pad_speed(66.0, counterexample_value=60.5)})
    assert "the rest at nominal; there it is 60.5 rad/s" in explain(trace, trace.results[pad("a")])


def test_an_error_names_the_line_of_the_model_and_claims_no_margin(project):
    fault = Problem("models:pad_speed returned NaN at speed 0 rpm", Location("models.py", 7))
    trace = sander(project, {"a": pad_speed(50.0, verdict=Verdict.ERROR, fault=fault)})
    text = explain(trace, trace.results[pad("a")])
    assert "returned NaN at speed 0 rpm" in text
    assert "models.py:7" in text
    assert "to spare" not in text


def test_a_failing_test_is_named_where_the_analysis_holds(project):
    tests = {
        pad("a"): (TestRun("t.py::ok", "passed"), TestRun("t.py::no", "failed", None, "3 > 2"))
    }
    trace = sander(project, {"a": pad_speed(50.0)}, tests=tests)
    text = explain(trace, trace.results[pad("a")])
    assert "is violated" in text
    assert "t.py::no failed: 3 > 2" in text
    assert "t.py::ok" not in text


def test_an_unverified_pair_says_what_is_missing(project):
    trace = sander(project, {"a": Analysis(Verdict.UNVERIFIED, "mass is TBD.", "models:pad_speed")})
    assert "why        mass is TBD." in explain(trace, trace.results[pad("a")])


@pytest.mark.parametrize(
    ("terms", "said"),
    [
        ("until: 2026-01-01", "EXPIRED: Pilot (until 2026-01-01)"),
        ("at_most: 62 rad/s", "EXCEEDED: Pilot (at most 62 rad/s)"),
    ],
)
def test_a_lapsed_waiver_is_explained_beside_the_violation(project, terms, said):
    trace = sander(project, {"a": pad_speed(66.0)}, waiver=f"reason: Pilot, {terms}")
    (failure,) = trace.gate.failures
    text = str(of_failure(trace, failure))
    assert said in text
    assert "66 rad/s, 10.0 % over" in text


def test_users_text_adds_no_line_of_its_own():
    trace = hostile()
    heading, *facts = explain(trace, next(iter(trace.results.values()))).splitlines()
    assert "is violated by design =1+1" in heading
    assert all(line.startswith("  ") and "\x1b" not in line for line in facts)
