import pytest

from shall._spec.project import Key
from tests.trace.bench import (
    CHECK,
    CRASHED,
    DESIGNS,
    REQUIREMENTS,
    TBD,
    measured,
    pair,
    ran,
    reasons,
)

FILES = {
    REQUIREMENTS: """
        requirements:
          - {id: 1, name: Cut, text: It shall cut the whole stack.}
          - id: 1.1
            text: It shall be light.
            applies_to: [a, b]
            verify:
              model: m:f
              given: {load: 60 mm, speed: 3000 rpm, heat: 20 degC, gear: {one_of: [1, 2, 3]}}
              over: {angle: 0 .. 360 deg}
              measure: peak
              output: force
              evaluations: 5000
              at_most: 40 N
          - id: 2
            verify: {method: inspection, reference: R-1, passed: [a], failed: [spare]}
          - id: 3
            derived_from: [1]
            verify: {model: 'm:f', within: 30 .. 50 N}
          - {id: 4, kind: note, text: See the drawing.}
          # more
    """,
    DESIGNS: """
        designs:
          a:
            parameters: {size: 10 ± 0.1 mm, rate: 50 Hz ± 2 %, grade: {one_of: [soft, hard]}}
            waivers: [{requirement: 3, reason: Pilot, until: 2027-03-31, at_most: 55 N}]
          b: {models: {'m:f': 'm:g'}}
          spare: {gate: false}
          # more
    """,
    "pyproject.toml": """
        [tool.shall]
        strict = false
        evaluations = 9000
        min_margin = "5 %"
        require_baseline = true
        seed = 0
        timeout = 60
    """,
}
R, D, S = FILES
WAIVER = "waivers: [{requirement: 1.1, reason: Because}]"

WEAKENING = [
    (R, "shall be light", "should be light", "text_changed"),
    (R, "[a, b]", "[a]", "applies_to_changed"),
    (R, "applies_to: [a, b]", "", "applies_to_changed"),
    (R, "id: 1, name", "id: 1, kind: heading, name", "kind_changed"),
    (R, "id: 1.1", "id: 1.1\n    parent: null", "parent_changed"),
    (R, "model: m:f", "model: m:g", "verify_changed"),
    (R, "60 mm", "59.9999999 mm", "verify_changed"),
    (R, "60 mm", "60 kg", "verify_changed"),
    (R, "load: 60 mm, ", "", "verify_changed"),
    (R, "load: 60 mm", "load: 60 mm, size: 10 mm", "verify_changed"),
    (R, "3000 rpm", "3000 rad/min", "verify_changed"),
    (R, "[1, 2, 3]", "[1, 3]", "verify_changed"),
    (R, "{one_of: [1, 2, 3]}", "1 .. 3", "verify_changed"),
    (R, "0 .. 360 deg", "0 .. 180 deg", "verify_changed"),
    (R, "measure: peak", "measure: mean", "verify_changed"),
    (R, "output: force", "output: other", "verify_changed"),
    (R, "5000", "50", "verify_changed"),
    (R, "R-1", "R-2", "verify_changed"),
    (R, "passed: [a]", "passed: [a, b]", "verify_changed"),
    (R, "[a], failed: [spare]", "[a, spare]", "verify_changed"),
    (R, "name: Cut,", "name: Cut, verify: {method: inspection},", "verify_changed"),
    (R, "at_most: 40 N", "at_most: 41 N", "limit_loosened"),
    (R, "at_most: 40 N", "at_most: 40.0000000001 N", "limit_loosened"),
    (R, "at_most: 40 N", "at_most: 39 kN", "limit_loosened"),
    (R, "at_most: 40 N", "at_most: 39", "limit_loosened"),
    (R, "at_most: 40 N", "at_least: 20 N", "limit_loosened"),
    (R, "at_most: 40 N", "at_most: TBD", "limit_loosened"),
    (R, "30 .. 50 N", "29 .. 45 N", "limit_loosened"),
    (R, "within: 30 .. 50 N", "at_most: 45 N", "limit_loosened"),
    (R, "id: 1.1", "id: 1.10", "requirement_removed"),
    (D, "b: {", "b: {gate: false, ", "design_ungated"),
    (D, "'m:f': 'm:g'", "", "model_swapped"),
    (D, "  a:\n", "  a:\n    models: {'m:f': 'm:g'}\n", "model_swapped"),
    (D, "# more", "c: {models: {'m:f': 'm:g'}}", "model_swapped"),
    (D, "spare: {gate: false}", "spare: {models: {'m:f': 'm:g'}}", "model_swapped"),
    (D, "b: {", f"b: {{{WAIVER}, ", "waiver_added"),
    (D, "# more", f"c: {{{WAIVER}}}", "waiver_added"),
    (D, "2027-03-31", "2027-04-01", "waiver_widened"),
    (D, ", until: 2027-03-31", "", "waiver_widened"),
    (D, "55 N", "56 N", "waiver_widened"),
    (D, ", at_most: 55 N", "", "waiver_widened"),
    (D, "at_most: 55 N", "within: 0 .. 54 N", "waiver_widened"),
    (S, "seed = 0", "seed = 1", "setting_relaxed"),
    (S, "9000", "8999", "setting_relaxed"),
    (S, "evaluations = 9000", "", "setting_relaxed"),
    (S, "5 %", "4 %", "setting_relaxed"),
    (S, 'min_margin = "5 %"', "", "setting_relaxed"),
    (S, "require_baseline = true", "", "setting_relaxed"),
]

HARMLESS = [
    (R, "It shall be light.", ">\n      It shall\n      be  light.", None),
    (R, "[a, b]", "[b, a]  # both", None),
    (R, "60 mm", "6 cm", None),
    (R, "3000 rpm", "18000 deg/s", None),
    (R, "20 degC", "68 degF", None),
    (R, "[1, 2, 3]", "[3, 1, 2]", None),
    (R, "0 .. 360 deg", "180 ± 180 deg", None),
    (R, "load: 60 mm, speed: 3000 rpm", "speed: 3000 rpm, load: {value: 60 mm, source: X}", None),
    (R, "at_most: 40 N", "at_most: 0.04 kN", None),
    (R, "30 .. 50 N", "40 N ± 25 %", None),
    (R, "within: 30", "measure: each, within: 30", None),
    (R, "name: Cut", "name: Cut, rationale: Why not, tags: [x]", None),
    (R, "at_most: 40 N", "at_most: 39 N", "limit_tightened"),
    (R, "at_most: 40 N", "below: 40 N", "limit_tightened"),
    (R, "at_most: 40 N", "within: 1 .. 40 N", "limit_tightened"),
    (R, "30 .. 50 N", "30 .. 49 N", "limit_tightened"),
    (R, "name: Cut", "name: Slice", "name_changed"),
    (R, "the drawing", "drawing 7", "text_changed"),
    (R, "- {id: 4, kind: note, text: See the drawing.}", "", "requirement_removed"),
    (R, "derived_from: [1]", "", "link_changed"),
    (R, "# more", f"- {{id: 5, {CHECK}}}", "requirement_added"),
    (D, "10 ± 0.1 mm", "0.99 .. 1.01 cm", None),
    (D, "10 ± 0.1 mm", "11 ± 0.1 mm", "parameter_changed"),
    (D, "10 ± 0.1 mm", "10 ± 0.2 mm", "parameter_changed"),
    (D, "50 Hz ± 2 %", "40 Hz ± 2 %", "parameter_changed"),
    (D, "10 ± 0.1 mm", "10 ± 0.05 mm", "tolerance_narrowed"),
    (D, "10 ± 0.1 mm", "12 ± 0.05 mm", "tolerance_narrowed"),
    (D, "10 ± 0.1 mm", "10 mm", "tolerance_narrowed"),
    (D, "{one_of: [soft, hard]}", "soft", "tolerance_narrowed"),
    (D, "# more", "c: {}", "design_added"),
    (D, "spare: {gate: false}", "spare: {gate: false, models: {'m:f': 'm:g'}}", "model_swapped"),
    (D, "55 N", "0.055 kN", None),
    (D, "55 N", "54 N", "waiver_changed"),
    (D, "2027-03-31", "2027-03-30", "waiver_changed"),
    (D, "Pilot", "Pilot batch", "waiver_changed"),
    (D, "waivers: [{", "# [{", "waiver_removed"),
    (S, "timeout = 60", "timeout = 6000", None),
    (S, '"5 %"', "0.05", None),
    (S, "5 %", "6 %", "setting_tightened"),
    (S, "9000", "9001", "setting_tightened"),
]


def blocking(trace):
    found = [change.kind for change in trace.changes if change.blocking]
    assert [each for each in reasons(trace) if each in found] == found
    return set(found)


@pytest.fixture
def accepted(bench):
    bench.project.write(FILES)
    return bench.accept()


@pytest.mark.parametrize(("file", "old", "new", "kind"), WEAKENING)
def test_a_weaker_question_fails_until_it_is_accepted(accepted, file, old, new, kind):
    accepted.project.edit(file, old, new)
    assert blocking(accepted.run()) == {kind}
    assert accepted.accept().run().changes == ()


@pytest.mark.parametrize(("file", "old", "new", "kind"), HARMLESS)
def test_a_harmless_change_passes_and_is_listed_if_it_means_anything(
    accepted, file, old, new, kind
):
    accepted.project.edit(file, old, new)
    trace = accepted.run()
    assert [change.kind for change in trace.changes] == ([kind] if kind else [])
    assert trace.gate.passed


@pytest.mark.parametrize(
    ("measure", "old", "new", "kinds"),
    [
        ("each", "above: 8", "at_least: 8", ["limit_loosened"]),
        ("each", "at_most: TBD", "at_most: 99 N", ["limit_tightened"]),
        ("each", "at_most: 10 %", "at_most: 0.1", []),
        ("each", "at_most: 40 degC", "at_most: 313.15 K", []),
        ("each", "at_most: 40 degC", "at_most: 100 degF", ["limit_tightened"]),
        ("span", "at_most: 40 degC", "at_most: 40 K", []),
        ("span", "at_most: 40 degC", "at_most: 100 K", ["limit_loosened"]),
        ("span", "at_most: 40 degC", "at_most: 100 degF", ["limit_loosened"]),
    ],
)
def test_limits_are_compared_by_what_they_admit(bench, measure, old, new, kinds):
    bench.write(f"id: 1, verify: {{model: 'm:f', measure: {measure}, {old}}}").accept()
    bench.project.edit(R, old, new)
    assert [change.kind for change in bench.run().changes] == kinds


def test_strict_may_be_turned_on_but_not_off(bench):
    bench.write(f"id: 1, {CHECK}").accept()
    assert reasons(bench.write(f"id: 1, {CHECK}", settings="strict = true").run()) == []
    assert reasons(bench.accept().write(f"id: 1, {CHECK}").run()) == ["setting_relaxed"]


def test_flags_on_the_command_line_are_no_change_and_are_not_recorded(bench):
    flags = {"strict": True, "seed": 7}
    assert bench.write(f"id: 1, {CHECK}").accept().run(flags=flags).changes == ()
    assert bench.accept(flags=flags).run().changes == ()


def test_changed_code_fails_for_each_requirement_or_gated_design_that_uses_it(accepted):
    accepted.code = {"m:f": "2", "m:g": "2"}
    failures = accepted.run().gate.failures
    assert [(each.reason, each.requirement, each.design) for each in failures] == [
        ("model_changed", "1.1", None),
        ("model_changed", "3", None),
        ("model_changed", None, "b"),
    ]


@pytest.mark.parametrize(
    ("designs", "expected"),
    [("a: {}", []), ("b: {gate: false}", ["design_removed"]), ("c: {}", ["design_removed"])],
)
def test_only_a_gated_design_may_not_be_removed_or_renamed(bench, designs, expected):
    bench.write(f"id: 1, {CHECK}", designs="a: {}, b: {gate: false}").accept()
    assert reasons(bench.write(f"id: 1, {CHECK}", designs=designs).run()) == expected


def test_deleting_a_whole_system_fails(bench):
    other = {"requirements/t.yaml": "requirements: [{id: 1}]", "designs/t.yaml": "designs: {x: {}}"}
    bench.write("id: 1").project.write(other)
    bench.accept()
    for name in other:
        (bench.project.root / name).unlink()
    assert reasons(bench.run()) == ["requirement_removed", "design_removed"]
    assert reasons(bench.run(only=["1"])) == []


def test_a_heading_may_be_put_in_between_unless_it_takes_a_design_out(bench):
    tree, designs = (f"id: 1, {CHECK}", "id: 1.1.1"), "a: {}, b: {}"
    bench.write(*tree, designs=designs).accept()
    assert bench.write(*tree, "id: 1.1, kind: heading", designs=designs).run().gate.passed
    bench.write(*tree, "id: 1.1, kind: heading, applies_to: [b]", designs=designs)
    assert reasons(bench.run()) == ["applies_to_changed"]


@pytest.mark.parametrize("before", [measured(30.0), measured(50.0), CRASHED])
def test_evidence_for_or_against_may_not_turn_to_tbd(bench, before):
    bench.write(f"id: 1, {CHECK}", designs="a: {}, b: {gate: false}")
    trace = bench.accept({"1": before, "1 b": before}).run({"1": TBD, "1 b": TBD})
    assert [(each.reason, each.design) for each in trace.gate.failures] == [("evidence_lost", "a")]
    assert bench.accept({"1": TBD}).run().gate.passed


@pytest.mark.parametrize("before", ["passed", "failed"])
@pytest.mark.parametrize("after", [None, "skipped", "xfailed", "missing"])
def test_one_of_several_tests_may_not_be_deleted_or_skipped(bench, before, after):
    bench.write(f"id: 1, {CHECK}").accept(tests={"1": ran("passed", before)})
    [failure] = bench.run(tests={"1": ran("passed", after)}).gate.failures
    assert failure.reason == "evidence_lost"
    assert "test_1" in failure.message
    assert bench.run(tests={"1": ran("passed", "passed", "passed")}).gate.passed


def test_a_linked_test_may_not_be_gutted(bench):
    tests = {"1": ran("passed", "passed")}
    bench.write(f"id: 1, {CHECK}").accept(tests=tests)
    bench.test_code["verification/test_s.py::test_1"] = "2"
    assert reasons(bench.run(tests=tests)) == ["test_changed"]


def test_a_partial_run_answers_only_for_what_it_selected(accepted):
    accepted.project.edit(R, "40 N", "41 N").edit(D, "b: {", "b: {gate: false, ")
    accepted.project.edit(R, "id: 2", "id: 20")
    assert reasons(accepted.run(only=["3"])) == []
    assert reasons(accepted.run(only=["1.1"])) == ["limit_loosened"]
    assert reasons(accepted.run(only=["3 b"])) == ["design_ungated"]
    column = ["1", "1.1", "20", "3", "4"]
    assert reasons(accepted.run(only=column)) == ["limit_loosened", "requirement_removed"]


def test_a_test_that_pytest_never_looked_for_is_not_taken_for_deleted(bench):
    bench.write(f"id: 1, {CHECK}", settings="strict = true").accept(tests={"1": ran("passed")})
    trace = bench.run(partial="deselected")
    assert (trace.changes, reasons(trace)) == ((), [])
    assert trace.results[pair("1")].verdict == "unverified"
    assert reasons(bench.run(only=["1"])) == ["evidence_lost"]


def test_doubt_runs_all_the_way_down_and_across_systems(bench):
    tree = ("id: 1.1", "id: 1.1.1", "id: 2, derived_from: [1.1.1]", "id: 2.1", "id: 3")
    bench.write("id: 0", "id: 1, parent: 0, text: Old", *tree)
    bench.project.write({"requirements/t.yaml": "requirements: [{id: 9, refines: [s/2.1]}]"})
    bench.accept().project.edit(R, "Old", "New").edit(R, ", derived_from: [1.1.1]", "")
    trace = bench.run()
    expected = {*(Key("s", each) for each in ("1", "1.1", "1.1.1", "2", "2.1")), Key("t", "9")}
    assert set(trace.suspect) == expected
    assert {key.key for key, each in trace.results.items() if each.suspect} == expected
    assert "s/1," in trace.suspect[Key("t", "9")]
    assert not bench.accept().run().suspect


def test_a_record_is_suspect_from_the_change_of_its_design_until_that_is_accepted(accepted):
    def suspects(trace):
        return [key for key, each in trace.results.items() if each.suspect]

    accepted.project.edit(D, "10 ± 0.1 mm", "1 ± 0.01 cm")
    assert suspects(accepted.run()) == []
    accepted.project.edit(D, "1 ± 0.01 cm", "2 ± 0.01 cm")
    trace = accepted.run()
    assert (suspects(trace), reasons(trace)) == ([pair("2")], [])
    assert any("is suspect" in warning.message for warning in trace.warnings)
    assert "suspect" in reasons(accepted.run(flags={"strict": True}))
    assert suspects(accepted.accept().run()) == []


def test_a_change_points_at_the_line_to_review(accepted):
    accepted.project.edit(R, "40 N", "41 N").edit(D, "55 N", "56 N").edit(S, "= 0", "= 1")
    assert [(str(each.location), each.before) for each in accepted.run().changes] == [
        ("pyproject.toml", "0"),
        (f"{R}:13", "at most 40 N"),
        (f"{D}:4", "at most 55 N, until 2027-03-31: Pilot"),
    ]
