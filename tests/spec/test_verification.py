import pytest

from shall._spec.load import load_project, read_project
from shall._spec.values import OneOf


def verifying(block):
    return f"requirements: [{{id: R, verify: {{{block}}}}}]"


def checking(keys):
    return verifying(f"model: 'm:f', {keys}")


def test_a_check_is_read_whole_and_kept_as_written(read):
    requirement = read.system("""
        requirements:
          - id: R
            Verify:
              MODEL: models.cutter:force
              Given: {Load: 0 .. 6 t}
              over: {gear: {one_of: [1, 2]}}
              measure: Peak
              output: 0
              evaluations: 10_000
              At_Most: 40 N
    """).requirements["R"]
    check = requirement.check
    assert (check.model, check.measure, check.output) == ("models.cutter:force", "peak", "0")
    assert (check.evaluations, check.given["Load"].value.high) == (10_000, 6)
    assert isinstance(check.over["gear"].value, OneOf)
    assert (check.location.line, check.limit.location.line) == (4, 10)
    assert requirement.verify["given"] == {"Load": "0 .. 6 t"}
    assert requirement.verify["at_most"] == "40 N"


@pytest.mark.parametrize(
    ("keys", "ends", "strict", "text"),
    [
        ("at_most: 40 N", (None, 40), (False, False), "at most 40 N"),
        ("above: 8", (8, None), (True, False), "above 8"),
        ("within: 4 m/s ± 5 %", (3.8, 4.2), (False, False), "within 4 m/s ± 5 %"),
        ("within: 4 ± 0", (4, 4), (False, False), "within 4 ± 0"),
        ("below: 6 cm, at_least: 5 mm", (0.5, 6), (False, True), "below 6 cm and at least 5 mm"),
        ("at_most: TBD", (None, None), (False, False), "at most TBD"),
        ("above: 1, at_most: TBD", (None, None), (False, False), "above 1 and at most TBD"),
        (
            "measure: span, above: 5 K, below: 9 °C",
            (5, 9),
            (True, True),
            "above 5 K and below 9 °C",
        ),
    ],
)
def test_limit_keys_make_one_limit_in_the_first_unit(read, keys, ends, strict, text):
    limit = read.system(checking(keys)).requirements["R"].check.limit
    assert (limit.low, limit.high) == ends
    assert ((limit.low_strict, limit.high_strict), limit.text) == (strict, text)


def test_other_runners_results_stand_beside_a_record(read):
    block = "method: test, reference: TR-1, passed: a, junit: 'out/*.xml', tests: ['seal*']"
    requirement = read.system(verifying(block)).requirements["R"]
    record, external = requirement.record, requirement.external
    assert (record.method, record.reference, record.passed) == ("test", "TR-1", ("a",))
    assert (external.junit, external.tests) == ("out/*.xml", ("seal*",))


def test_a_method_may_wait_for_its_results(read):
    record = read.system(verifying("method: inspection")).requirements["R"].record
    assert record.passed == record.failed == ()


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (checking("measure: max"), "has no limit"),
        (checking("at_mots: 1"), "Did you mean at_most?"),
        (checking("max: 1"), "Did you mean at_most?"),
        (checking("at_most: "), "at_most has no value"),
        (checking("at_most: 1, below: 2"), "both set the upper limit"),
        (checking("within: 1 .. 2, above: 1"), "both set the lower limit"),
        (checking("at_least: 2 m, at_most: 5 mm"), "no value is"),
        (checking("above: 2, at_most: 2"), "no value is"),
        (checking("above: 2 m, at_most: 5 kg"), "is a mass, but"),
        (checking("above: 5 K, at_most: 40 °C"), "two ways"),
        (checking("above: 5, at_most: 40 %"), "two ways"),
        (checking("at_most: 40 ± 1 N"), "no tolerance"),
        (checking("within: 2 mm"), "needs two ends"),
        (checking("at_most: yield_stress"), "is not a number"),
        (checking("at_most: true"), "is not a number"),
        (checking("within: [1, 2]"), "a range or a choice"),
        (checking("at_most: 12,5 mm"), "a comma splits"),
        (checking("within: 12,5 ± 0,1 mm"), "a comma splits"),
        (checking("at_most: 1, measure: average"), "Choose from: each"),
        (checking("at_most: 1, evaluations: 0"), "from 1"),
        (checking("at_most: 1, given: {x: 1}, over: {x: 0 .. 1}"), "both given and over"),
        (checking("at_most: 1, method: test"), "both model and method"),
        (checking("at_most: 1, passed: [a]"), "passed but no method"),
        (verifying("at_most: 1"), "at_most but no model"),
        (verifying("modle: 'm:f', at_most: 1"), "Did you mean model?"),
        (verifying("model: models/m.py, at_most: 1"), "module:function"),
        (verifying("tests: [a]"), "tests but no junit"),
        (verifying("method: test, passed: a"), "no reference"),
        (verifying("method: test, reference: r, passed: a, failed: a"), "both passed and failed"),
        (verifying("method: test, reference: r, failed: b"), "there is no design b"),
    ],
)
def test_one_mistake_gives_one_message(read, text, expected):
    assert expected in read.problem(text)


def test_checks_need_a_design_except_for_exchange(read):
    root = read.write(designs=None)
    project, (problem,) = read_project(root)
    assert problem.message == "system s has checks but no design"
    assert project.systems["s"].requirements["R"].check is None
    assert (
        load_project(root, need_designs=False).systems["s"].requirements["R"].check.model == "m:f"
    )
