import pytest

from shall._checks.evidence import TestRun, Verdict
from shall._spec.problems import Problem
from tests.trace.bench import CHECK, CRASHED, TBD, measured, pair, ran, reasons

ONE = f"id: 1, {CHECK}"
OVER = measured(44.0)


def waiving(terms="", requirement="1", more=""):
    return f"a: {{{more}waivers: [{{requirement: {requirement}, reason: Pilot batch, {terms}}}]}}"


def warned(trace):
    return [warning.message for warning in trace.warnings]


@pytest.mark.parametrize(
    ("analysis", "lenient", "strict"),
    [
        (measured(40.0), [], []),
        (OVER, ["violated"], ["violated"]),
        (CRASHED, ["error"], ["error"]),
        (TBD, [], ["unverified"]),
    ],
)
def test_the_gate_judges_a_gated_design_once_on_own_evidence(bench, analysis, lenient, strict):
    bench.write("id: 1", f"id: 1.1, {CHECK}", designs="a: {}, b: {gate: false}")
    both = {"1.1": analysis, "1.1 b": analysis}
    assert reasons(bench.run(both)) == lenient
    failures = bench.run(both, flags={"strict": True}).gate.failures
    assert [(each.reason, each.system, each.requirement, each.design) for each in failures] == [
        (reason, "s", "1.1", "a") for reason in strict
    ]


def test_a_note_under_a_requirement_does_not_get_it_past_a_strict_gate(bench):
    bench.write("id: 1", "id: 1.1, kind: note", settings="strict = true")
    assert reasons(bench.run()) == ["unverified"]


def test_what_a_run_left_out_does_not_fail_a_strict_gate_but_a_skip_beside_it_does(bench):
    bench.write(ONE, settings="strict = true")
    assert bench.run({"1": None}, {"1": ran("deselected")}, partial="deselected").gate.passed
    skipped = bench.run({"1": None}, {"1": ran("deselected", "skipped")}, partial="deselected")
    assert reasons(skipped) == ["unverified"]


def test_an_interrupted_run_fails_for_that_reason_alone(bench):
    bench.write(ONE, settings="strict = true").accept(tests={"1": ran("passed")})
    assert reasons(bench.run({"1": None}, partial="interrupted")) == ["interrupted"]


@pytest.mark.parametrize(
    ("outcome", "fails"), [("failed", 1), ("error", 1), ("passed", 0), ("skipped", 0)]
)
def test_an_unlinked_test_fails_the_gate_only_by_failing(bench, outcome, fails):
    trace = bench.write(ONE).run(unlinked_tests=(TestRun("t.py::t", outcome),))
    expected = [("test_failed", "t.py::t")] * fails
    assert [(each.reason, each.test) for each in trace.gate.failures] == expected


@pytest.mark.parametrize(
    ("terms", "expected"),
    [
        ("", []),
        ("until: 2026-06-01", []),
        ("until: 2026-05-31", ["waiver_expired"]),
        ("at_most: 44 N", []),
        ("at_most: 0.044 kN", []),
        ("below: 44 N", ["waiver_exceeded"]),
        ("at_most: 43.9 N", ["waiver_exceeded"]),
        ("at_least: 1 N", ["waiver_exceeded"]),
    ],
)
def test_a_waiver_holds_to_its_last_day_and_its_limit(bench, terms, expected):
    trace = bench.write(ONE, designs=waiving(terms)).run({"1": OVER})
    result = trace.results[pair("1")]
    assert reasons(trace) == expected
    assert (result.verdict, result.waived, warned(trace)) == ("violated", not expected, [])


def test_a_waiver_of_the_upper_end_does_not_excuse_the_lower(bench):
    band = "id: 1, verify: {model: 'm:f', within: 30 .. 40 N}"
    bench.write(band, designs=waiving("at_most: 45 N"))
    assert reasons(bench.run({"1": measured(30.0, 44.0)})) == []
    assert reasons(bench.run({"1": measured(29.0, 44.0)})) == ["waiver_exceeded"]


@pytest.mark.parametrize(
    ("terms", "analysis", "expected"),
    [
        ("", measured(30.0), []),
        ("at_most: 45 N", OVER, []),
        ("at_most: 45 N", measured(30.0), ["violated"]),
        ("at_most: 45 N", TBD, ["violated"]),
    ],
)
def test_a_waiver_with_a_limit_excuses_a_failing_test_only_along_with_the_model(
    bench, terms, analysis, expected
):
    bench.write(ONE, designs=waiving(terms))
    assert reasons(bench.run({"1": analysis}, {"1": ran("failed")})) == expected


@pytest.mark.parametrize(
    ("analysis", "tests"),
    [(measured(44.0, fault=Problem("it returned NaN")), ()), (OVER, ran("error")), (CRASHED, ())],
)
def test_no_waiver_excuses_an_error(bench, analysis, tests):
    trace = bench.write(ONE, designs=waiving()).run({"1": analysis}, {"1": tests})
    assert reasons(trace) == ["error"]
    assert not trace.results[pair("1")].waived


def test_a_parent_is_waived_only_if_every_violation_below_it_is(bench):
    bench.write("id: 1", f"id: 1.1, {CHECK}", f"id: 1.2, {CHECK}", designs=waiving("", "1.1"))
    assert bench.run({"1.1": OVER}).results[pair("1")].waived
    assert not bench.run({"1.1": OVER, "1.2": OVER}).results[pair("1")].waived


def test_a_waiver_of_a_parent_does_not_reach_its_children(bench):
    trace = bench.write("id: 1", f"id: 1.1, {CHECK}", designs=waiving()).run({"1.1": OVER})
    assert reasons(trace) == ["violated"]
    assert "excuses nothing" in warned(trace)[0]


@pytest.mark.parametrize("terms", ["", "until: 2020-01-01"])
def test_a_waiver_that_is_not_needed_draws_a_warning(bench, terms):
    bench.write(ONE, designs=waiving(terms))
    trace = bench.run()
    assert (reasons(trace), warned(trace)) == (
        [],
        ["the waiver of s/1 in design a is no longer needed"],
    )
    assert warned(bench.run({"1": TBD})) == []


def test_an_expired_waiver_of_a_design_that_is_not_gated_fails_nothing(bench):
    bench.write(ONE, designs=waiving("until: 2020-01-01", more="gate: false, "))
    trace = bench.run({"1": OVER})
    assert trace.gate.passed
    assert not trace.results[pair("1")].waived


@pytest.mark.parametrize(
    ("analysis", "expected"),
    [
        (measured(38.0), []),
        (measured(38.01), ["low_margin"]),
        (OVER, ["violated"]),
        (measured(40.0, relative_margin=None), ["low_margin"]),
        (measured(30.0, relative_margin=None), []),
        (measured(39.0, verdict=Verdict.ERROR), ["error"]),
    ],
)
def test_min_margin_is_a_share_of_the_limit(bench, analysis, expected):
    bench.write(ONE, settings='min_margin = "5 %"')
    assert reasons(bench.run({"1": analysis})) == expected


def test_a_waiver_that_holds_excuses_a_thin_margin(bench):
    thin = {"1": measured(39.0)}
    trace = bench.write(ONE, designs=waiving(), settings="min_margin = 0.05").run(thin)
    assert (reasons(trace), warned(trace)) == ([], [])
    bench.write(ONE, designs=waiving("until: 2020-01-01"), settings="min_margin = 0.05")
    assert reasons(bench.run(thin)) == ["waiver_expired"]


def test_require_baseline_fails_until_there_is_one(bench):
    assert bench.write(ONE).run().changes is None
    assert reasons(bench.write(ONE, settings="require_baseline = true").run()) == [
        "baseline_missing"
    ]
    assert bench.accept().run().gate.passed


def test_accepting_never_excuses_a_violation(bench):
    assert reasons(bench.write(ONE).accept({"1": OVER}).run({"1": OVER})) == ["violated"]
