import itertools

import pytest

from tests.trace.bench import CHECK, CRASHED, TBD, measured, pair, ran, reasons

WORST_FIRST = {"violated": measured(50.0), "error": CRASHED, "unverified": TBD}
WORST_FIRST["satisfied"] = measured(30.0)
PROVED = measured(30.0, proved=True)
TREE = ("id: 1", f"id: 1.1, {CHECK}", f"id: 1.2, {CHECK}")
RECORD = "verify: {method: inspection, reference: R-1, passed: [a], failed: [b]}"


def verdicts(trace, design="a"):
    results = trace.results.items()
    return {key.requirement: each.verdict for key, each in results if key.design == design}


@pytest.mark.parametrize(("worse", "better"), list(itertools.combinations(WORST_FIRST, 2)))
def test_a_parent_takes_the_worst_of_its_children_and_of_its_own_evidence(bench, worse, better):
    bench.write(f"id: 1, {CHECK}", *TREE[1:])
    for place in ("1", "1.1", "1.2"):
        analyses = dict.fromkeys(("1", "1.1", "1.2"), WORST_FIRST[better])
        result = bench.run(analyses | {place: WORST_FIRST[worse]}).results[pair("1")]
        assert (result.verdict, result.own) == (worse, worse if place == "1" else better)


@pytest.mark.parametrize(
    ("outcome", "verdict"),
    [
        ("passed", "satisfied"),
        ("failed", "violated"),
        ("error", "error"),
        *((each, "unverified") for each in ("skipped", "xfailed", "missing", "deselected")),
    ],
)
def test_one_test_can_spoil_a_proof(bench, outcome, verdict):
    trace = bench.write(f"id: 1, {CHECK}").run({"1": PROVED}, {"1": ran("passed", outcome)})
    result = trace.results[pair("1")]
    assert (result.verdict, result.proved) == (verdict, outcome == "passed")


def test_a_record_speaks_only_for_the_designs_that_it_names(bench):
    trace = bench.write(f"id: 1, {RECORD}", designs="a: {}, b: {}, c: {}").run()
    assert [(each.verdict, each.recorded, each.proved) for each in trace.results.values()] == [
        ("satisfied", "passed", False),
        ("violated", "failed", False),
        ("unverified", None, False),
    ]


def test_a_parent_is_proved_only_if_all_that_it_rests_on_is(bench):
    bench.write(*TREE, "id: 1.3, kind: note")
    both = {"1.1": PROVED, "1.2": PROVED}
    assert bench.run(both).results[pair("1")].proved
    assert not bench.run({"1.1": PROVED}).results[pair("1")].proved
    assert not bench.run(both, {"1": ran("passed")}).results[pair("1")].proved


def test_only_a_requirement_needs_evidence(bench):
    bench.write(
        "id: 1", "id: 2, kind: heading", "id: 2.1, kind: note", "id: 3", "id: 3.1, kind: note"
    )
    assert verdicts(bench.run()) == {
        "1": "unverified",
        "2": "not_applicable",
        "2.1": "not_applicable",
        "3": "unverified",
        "3.1": "not_applicable",
    }


def test_deriving_from_a_requirement_is_no_evidence_for_it(bench):
    trace = bench.write("id: 1", f"id: 2, derived_from: [1], refines: [1], {CHECK}").run()
    assert verdicts(trace) == {"1": "unverified", "2": "satisfied"}


def test_a_requirement_none_of_whose_children_apply_is_unverified(bench):
    trace = bench.write("id: 1", f"id: 1.1, applies_to: [b], {CHECK}", designs="a: {}, b: {}").run()
    assert verdicts(trace) == {"1": "unverified", "1.1": "not_applicable"}
    assert verdicts(trace, "b") == {"1": "satisfied", "1.1": "satisfied"}


def test_what_does_not_apply_excuses_its_children_from_evidence_but_hides_no_violation(bench):
    tree = (f"id: 1, {CHECK}", "id: 1.1, applies_to: [b]", "id: 1.1.1", f"id: 1.1.2, {CHECK}")
    bench.write(*tree, designs="a: {}, b: {}")
    assert list(verdicts(bench.run()).values()) == [
        "satisfied",
        "not_applicable",
        "not_applicable",
        "satisfied",
    ]
    broken = bench.run({"1.1.2": measured(50.0)})
    assert verdicts(broken)["1"] == "violated"
    assert reasons(broken) == ["violated"]


def test_a_filtered_run_shows_ancestors_and_counts_what_it_left_out_as_unverified(bench):
    bench.write(*TREE, f"id: 2, {CHECK}", f"id: 2.1, {CHECK}", "id: 3", settings="strict = true")
    trace = bench.run(only=["1.1", "2.1"])
    assert verdicts(trace) == {
        "1": "unverified",
        "1.1": "satisfied",
        "2": "unverified",
        "2.1": "satisfied",
    }
    assert "1.2, which is left out" in trace.results[pair("1")].message
    assert trace.gate.passed
    assert not trace.complete


def test_assumptions_reach_the_parent(bench):
    design = "a: {parameters: {mass: {value: 1 kg, assumed: true}, size: 1 m}}"
    trace = bench.write("id: 1", f"id: 1.1, assumed: true, {CHECK}", designs=design).run()
    assert [each.assumed for each in trace.results.values()] == [("the limit", "mass")] * 2


def test_tests_count_for_a_system_with_no_design_and_nothing_is_gated(bench):
    trace = bench.write("id: 1", designs=None).run(tests={"1 -": ran("failed")})
    assert verdicts(trace, None) == {"1": "violated"}
    assert (trace.gate.passed, trace.gate.gated_designs) == (True, 0)


def test_a_chain_of_parents_may_be_deeper_than_pythons_stack(bench):
    chain = (f"id: r{depth}, parent: r{depth - 1}" for depth in range(1, 1500))
    bench.write("id: r0", *chain, f"id: leaf, parent: r1499, {CHECK}")
    assert verdicts(bench.run({"leaf": measured(50.0)}))["r0"] == "violated"
