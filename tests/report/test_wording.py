import pytest

from shall._checks.evidence import Reading, TestRun
from shall._report import wording
from tests.report.sander import NOMINAL, pad, pad_speed, sander


@pytest.mark.parametrize(
    ("share", "text"),
    [(0.306, "+30.6 %"), (-1.776, "-178 %"), (0.0, "0 %"), (-2e-5, "-0.002 %"), (1e6, "+1e+08 %")],
)
def test_a_margin_keeps_its_sign_however_small(share, text):
    assert wording.percent(share, signed=True) == text


def test_a_long_list_says_how_many_it_leaves_out():
    assert wording.listed("ab") == "a and b"
    assert wording.listed("abcdefg", 3) == "a, b and 5 more"


def test_a_narrow_miss_is_not_rounded_onto_the_limit(project):
    analysis = pad_speed(60.0001)
    limit = sander(project, {"a": analysis}).project.requirement(pad("a").key).check.limit
    assert wording.worst(analysis, limit) == "60.0001 rad/s"


def test_a_small_move_is_not_rounded_onto_nominal():
    point = NOMINAL | {"eccentricity": Reading(0.7000001, "mm")}
    assert wording.point(point, pad_speed(61.0)).startswith(
        "eccentricity 0.7000001 mm (nominal 0.7)"
    )


def test_a_sweep_is_never_called_a_proof(project):
    trace = sander(project, {"a": pad_speed(50.0), "b": pad_speed(50.0, proved=False)})
    standings = [wording.standing(each) for each in trace.results.values()]
    assert standings == ["proved", "satisfied", "proved", "swept"]


def test_a_skipped_test_is_no_evidence(project):
    tests = {pad("a"): (TestRun("t", "skipped"), TestRun("u", "passed", external=True))}
    trace = sander(project, {"a": pad_speed(50.0)}, tests=tests)
    kinds = wording.evidence_kinds(trace.project.requirement(pad("a").key), trace.results[pad("a")])
    assert kinds == ["analysis", "external_test"]


def test_a_passing_gate_owns_up_to_its_waivers(project):
    trace = sander(project, {"a": pad_speed(61.0)}, waiver="reason: Pilot")
    assert wording.decision(trace) == "The gate passes for 1 gated design: 1 waived."
