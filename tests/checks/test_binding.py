"""How arguments are matched, and what is said when they cannot be."""

import pytest

from shall import InputError, Reading

WEIGHT = "def f(mass, gravity=9.81): return mass * gravity"


def test_given_overrides_the_design_which_overrides_the_default(check):
    model = "def f(a, b, c=100): return a + b + c"
    analysis = check(model, "given: {a: 1}, at_most: 1000", "{a: 5, b: 10}")
    assert analysis.nominal == 111
    assert analysis.defaults == {"c": "100"}
    assert analysis.worst_case == {"a": Reading(1), "b": Reading(10)}


def test_whole_numbers_truth_values_and_text_arrive_as_such(check):
    model = """
        def f(teeth, cooled, grade, ratio):
            kinds = [type(each) for each in (teeth, cooled, grade, ratio)]
            return len(range(teeth)) if kinds == [int, bool, str, float] else -1
    """
    parameters = "{teeth: {one_of: [13, 15]}, cooled: true, grade: {text: 316L}, ratio: 2.0}"
    analysis = check(model, "at_least: 0", parameters)
    assert analysis.observed == (13, 15)
    assert analysis.proved


@pytest.mark.parametrize(
    "model",
    [
        "def f(a, b=3, /): return a - b",
        "def f(*, b, a): return a - b",
        "def f(**all): return all['a'] - all.get('b', 0)",
        "import functools\ndef g(a, b): return a - b\n"
        "@functools.wraps(g)\ndef f(*args): return g(*args)",
        "@np.vectorize\ndef f(a, b): return a - b if a > b else 0",
    ],
)
def test_any_kind_of_argument_is_matched_by_name(check, model):
    assert check(model, "at_most: 100", "{b: 2, a: 7, other: 1}").nominal == 5


def test_only_what_needs_a_tbd_is_unverified(check):
    analysis = check(WEIGHT, "at_most: 100", "{mass: TBD}")
    assert analysis.verdict == "unverified"
    assert "mass is TBD" in analysis.message
    assert check(WEIGHT, "given: {mass: 1}, at_most: 100", "{mass: TBD}").verdict == "satisfied"


def test_a_limit_may_be_tbd(check):
    assert check(WEIGHT, "at_most: TBD", "{mass: 1}").verdict == "unverified"


def test_a_design_may_swap_the_model(check):
    designs = f"  e:\n    extends: d\n    models: {{'{check.module}:f': '{check.module}:g'}}\n"
    model = "def f(x): return x\ndef g(x): return 3 * x"
    analyses = check.analyses(model, "at_most: 2", "{x: 1}", designs)
    assert {name: each.verdict for name, each in analyses.items()} == {
        "d": "satisfied",
        "e": "violated",
    }


def test_a_swap_of_a_model_that_no_check_uses_is_refused(check):
    designs = f"    models: {{'{check.module}:ff': '{check.module}:f'}}\n"
    with pytest.raises(InputError, match="nothing is swapped"):
        check(WEIGHT, "at_most: 100", "{mass: 1}", designs)


def test_a_typo_beside_a_default_is_an_error(check):
    with pytest.raises(InputError, match=r"(?s)takes the parameter gravty.*Did you mean gravity"):
        check(WEIGHT, "at_most: 100", "{mass: 1, gravty: 200}")


@pytest.mark.parametrize(
    ("verify", "parameters"),
    [("", "{mass: 1, Gravty: 200}"), ("given: {gravty: 200},", "{mass: 1}")],
)
def test_keywords_do_not_swallow_a_typo_for_a_default(check, verify, parameters):
    model = "def f(mass, gravity=9.81, **rest): return mass * gravity"
    with pytest.raises(InputError, match="Did you mean gravity"):
        check(model, f"{verify} at_most: 100", parameters)


def test_an_unused_parameter_is_otherwise_a_warning(check):
    plan = check.plan(WEIGHT, "at_most: 100", "{mass: 1, gravity: 9.81, colour: red}")
    assert [each.message for each in plan.warnings] == ["no model takes the parameter colour"]


def test_what_a_design_inherits_and_no_longer_needs_is_no_typo(check):
    designs = f"  e:\n    extends: d\n    models: {{'{check.module}:f': '{check.module}:g'}}\n"
    plan = check.plan("def f(x): return x\ndef g(y=1): return y", "at_most: 2", "{x: 1}", designs)
    assert plan.warnings == ()


@pytest.mark.parametrize(
    ("model", "verify", "message"),
    [
        (WEIGHT, "", "design d has no parameter mass"),
        (WEIGHT, "over: {mas: 1 .. 2},", r"(?s)takes no argument called mas\b.*Did you mean mass"),
        ("def ff(): return 1", "", r"(?s)has no function f\b.*Did you mean ff"),
        ("f = 3", "", "not a function"),
        ("import absent_library", "", r"physics\d+.py:4: .*No module named 'absent_library'"),
        ("def f(:", "", r"physics\d+.py:4: .*SyntaxError"),
        ("raise SystemExit(0)", "", "cannot be imported: SystemExit"),
    ],
)
def test_a_model_that_cannot_be_bound_is_one_input_error(check, model, verify, message):
    with pytest.raises(InputError, match=message) as raised:
        check(model, f"{verify} at_most: 1")
    assert len(raised.value.problems) == 1


def test_an_absent_output_is_an_error_that_lists_what_there_is(check):
    model = "import collections\ndef f(): return collections.defaultdict(float, force=5.0)"
    analysis = check(model, "output: forse, at_most: 1")
    assert analysis.verdict == "error"
    assert "no output forse (it has force)" in analysis.message


def test_the_span_of_one_number_is_not_taken_for_zero(check):
    analysis = check("def f(x): return x", "measure: span, at_most: 1", "{x: 0 .. 10}")
    assert analysis.verdict == "error"


def test_a_message_does_not_pass_the_counterexample_off_as_the_worst_case(check):
    message = check("def f(x): return 2 * x", "at_most: 1", "{x: 1 .. 3}").message
    assert "The worst value, 6," in message
    assert "it already breaks, with 4, at nominal" in message


def test_a_fault_names_its_point_and_its_line(check):
    analysis = check("def f(x):\n    return math.sqrt(x)", "at_most: 9", "{x: -1 .. 4 mm}")
    assert analysis.verdict == "error"
    assert analysis.counterexample["x"].value < 0
    assert str(analysis.fault.location) == f"{check.module}.py:5"
