import pytest

from shall._checks import junit
from shall._checks.external import external_tests
from shall._spec.load import load_project
from shall._spec.problems import InputError
from shall._spec.project import Pair

REPORT = """<?xml version="1.0"?>
<testsuites><testsuite name="rig">
  <testcase classname="Brake" name="stops[dry]"/>
  <testcase classname="Brake" name="stops[wet]"><failure message="took 41 m"/></testcase>
  <testcase classname="Brake" name="holds"><error>rig offline
  at line 3</error></testcase>
  <testcase name="later"><skipped/></testcase>
  <testcase classname="Gtest" name="DISABLED_x" status="notrun" result="suppressed"/>
  <testcase classname="Maven" name="flaky"><flakyFailure message="once"/></testcase>
  <testsuite name="inner"><testcase name="deep"><system-out>x</system-out></testcase></testsuite>
</testsuite></testsuites>
"""


@pytest.fixture
def read(project):
    def runs(files, junit="results.xml", tests="[]", out=None):
        verify = f"{{junit: '{junit}'" + (f", tests: {tests}}}" if tests != "[]" else "}")
        project.write(files).write(
            {
                "requirements/car.yaml": f"requirements: [{{id: 1, verify: {verify}}}]",
                "designs/car.yaml": "designs: {dry: {}, wet: {}}",
            }
        )
        loaded = load_project(project.root)
        found = external_tests(loaded, loaded.pairs(), out)
        return [found[Pair("car", "1", design)] for design in ("dry", "wet")]

    return runs


def outcomes(runs):
    return {run.id.removeprefix("junit:"): run.outcome for run in runs}


def test_every_case_counts_with_the_outcome_that_its_runner_gave(read):
    runs, _ = read({"results.xml": REPORT})
    assert outcomes(runs) == {
        "Brake.stops[dry]": "passed",
        "Brake.stops[wet]": "failed",
        "Brake.holds": "error",
        "rig.later": "skipped",
        "Gtest.DISABLED_x": "skipped",
        "Maven.flaky": "passed",
        "inner.deep": "passed",
    }
    assert all(run.external for run in runs)
    said = {run.outcome: (run.message.split("\n")[0], str(run.location)) for run in runs}
    assert said["failed"] == ("took 41 m", "results.xml:4")
    assert said["error"] == ("rig offline", "results.xml:5")


@pytest.mark.parametrize(
    "pattern",
    ["stops[{design}]", "Brake.stops[{design}]", "Brake::stops[{design}]", "*o?s*{design}]"],
)
def test_a_pattern_picks_each_design_its_own_cases(read, pattern):
    dry, wet = read({"results.xml": REPORT}, tests=f"['{pattern}']")
    assert outcomes(dry) == {"Brake.stops[dry]": "passed"}
    assert outcomes(wet) == {"Brake.stops[wet]": "failed"}


def test_a_pattern_that_matches_nothing_is_missing_even_beside_one_that_does(read):
    runs, _ = read({"results.xml": REPORT}, tests="[deep, stops]")
    assert outcomes(runs) == {"inner.deep": "passed", "stops": "missing"}


def test_an_absent_file_and_a_file_without_cases_are_missing(read):
    dry, wet = read({"dry.xml": "<testsuite/>"}, junit="{design}.xml")
    assert outcomes(dry) == {"dry.xml": "missing"}
    assert outcomes(wet) == {"wet.xml": "missing"}


def test_the_worst_of_a_case_in_several_files_counts(read):
    case = '<testsuite name="s"><testcase name="t">{}</testcase></testsuite>'
    files = {"r/a.xml": case.format(""), "r/x/b.xml": case.format("<failure/>")}
    runs, _ = read(files | {"r/z.xml": case.format("")}, junit="r/**/*.xml")
    assert outcomes(runs) == {"s.t": "failed"}


def test_a_suite_that_could_not_be_set_up_is_an_error(read):
    runs, _ = read({"results.xml": '<testsuite name="s"><error/><testcase name="t"/></testsuite>'})
    assert outcomes(runs) == {"s.(suite)": "error", "s.t": "passed"}


@pytest.mark.parametrize(
    "ours",
    [
        '<testsuites name="shall"><testsuite><testcase name="1"/></testsuite></testsuites>',
        '<testsuite><testcase classname="requirements.car.yaml" name="1[dry]"/></testsuite>',
    ],
)
def test_our_own_verdicts_are_never_evidence(read, ours):
    runs, _ = read({"reports/junit.xml": ours}, junit="reports/*.xml")
    assert outcomes(runs) == {"reports/*.xml": "missing"}


@pytest.mark.parametrize(
    ("path", "out"), [("reports/junit.xml", None), ("reports/*.xml", None), ("o/junit.xml", "o")]
)
def test_a_file_that_our_report_would_overwrite_is_refused(project, read, path, out):
    with pytest.raises(InputError, match=r"car\.yaml:1: .* that shall writes itself"):
        read({"reports/junit.xml": REPORT}, junit=path, out=out and project.root / out)


@pytest.mark.parametrize(
    ("content", "complaint"),
    [
        (REPORT[:150], r"results\.xml:4: the JUnit file is not well-formed XML"),
        ("", "is not well-formed XML"),
        ("<html/>", "starts with <html>"),
        ('<!DOCTYPE a [<!ENTITY e SYSTEM "other.xml">]><testsuite>&e;</testsuite>', "XML entity"),
        ('<!DOCTYPE a [<!ENTITY e "ee">]><testsuite name="&e;"/>', "XML entity"),
        ('<?xml version="1.0" encoding="klingon"?><testsuite/>', "encoding"),
    ],
)
def test_a_file_that_cannot_be_trusted_is_an_input_error(read, content, complaint):
    with pytest.raises(InputError, match=complaint) as caught:
        read({"results.xml": content})
    assert len(caught.value.problems) == 1


def test_an_oversized_file_is_not_read(read, monkeypatch):
    monkeypatch.setattr(junit, "MAX_BYTES", len(REPORT) - 1)
    with pytest.raises(InputError, match="is larger than"):
        read({"results.xml": REPORT})
