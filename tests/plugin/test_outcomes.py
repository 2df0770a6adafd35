"""Plain pytest and `shall verify` give one answer, and pytest shows it pair by pair."""

import re

import pytest

EXPECTED = {"short": "satisfied", "long": "violated", "open": "unverified"}


def outcomes(run):
    return dict(re.findall(r"^\S+::(\S+) (PASSED|FAILED|SKIPPED|XFAIL|ERROR)", run.stdout, re.M))


def test_every_way_of_running_writes_the_same_report(arm):
    assert arm.shall("verify").returncode == 0
    assert arm.verdicts() == {
        (id_, name): verdict for id_ in ("1", "1.1", "1.10") for name, verdict in EXPECTED.items()
    }
    report = arm.report()
    for run in (lambda: arm.shall("verify", "-j", 2), arm.pytest, lambda: arm.pytest("-n", 2)):
        assert run().returncode == 0
        assert arm.report() == report


def test_a_pair_passes_is_xfailed_or_is_skipped_and_its_test_follows(arm):
    shown = outcomes(arm.pytest("-v"))
    for name in ("1.1", "test_reach"):
        assert [shown[f"{name}[{design}]"] for design in EXPECTED] == ["PASSED", "XFAIL", "SKIPPED"]


def test_a_gated_violation_fails_its_pair_and_says_why(arm):
    run = arm.edit("designs/arm.yaml", "gate: false, ", "").pytest("-v")
    assert run.returncode == 1
    failed = {name for name, outcome in outcomes(run).items() if outcome == "FAILED"}
    assert failed == {"1.1[long]", "1.10[long]", "test_reach[long]"}
    assert "302 mm" in run.stdout
    assert "at most 250 mm" in run.stdout


def test_testpaths_cannot_turn_the_gate_off(arm):
    arm.write(
        {"pytest.ini": "[pytest]\ntestpaths = tests", "tests/test_x.py": "def test_x(): pass"}
    )
    assert arm.edit("designs/arm.yaml", "gate: false, ", "").pytest().returncode == 1


def test_a_run_of_other_tests_leaves_the_project_alone(arm):
    arm.write({"tests/test_x.py": "def test_x(): pass", "designs/arm.yaml": "[broken"})
    assert arm.pytest("tests").returncode == 0
    assert not (arm.root / "reports").exists()


def test_one_pair_brings_its_tests_along_and_is_a_partial_run(arm):
    run = arm.pytest("-v", "requirements/arm.yaml::1.10[short]")
    assert outcomes(run) == {"1.10[short]": "PASSED", "test_reach[short]": "PASSED"}
    assert arm.report()["complete"] is False
    assert arm.verdicts() == {("1", "short"): "unverified", ("1.10", "short"): "satisfied"}


def test_pytest_settings_cannot_narrow_shall_verify(arm):
    arm.write(
        {
            "pytest.ini": "[pytest]\naddopts = -k short",
            "verification/test_physics.py": "def test_law(): assert 1 == 2",
        }
    )
    assert arm.shall("verify", env={"PYTEST_ADDOPTS": "-k nothing"}).returncode == 1
    assert arm.report()["complete"] is True


@pytest.mark.parametrize("command", ["shall", "pytest"])
def test_all_bad_input_is_reported_at_once_with_exit_2(arm, command):
    arm.edit("models/arm.py", "def reach", "def reaches")
    arm.write(
        {
            "verification/test_b.py": "import pytest\n"
            "@pytest.mark.verifies('arm/1.2')\ndef test_b(): pass"
        }
    )
    run = arm.shall("verify") if command == "shall" else arm.pytest()
    assert run.returncode == 2
    said = run.stdout + run.stderr
    assert "verification/test_b.py:2: this test verifies 'arm/1.2'" in said
    assert "verification/test_arm.py:3: verification/test_arm.py cannot be collected" in said
    assert "requirements/arm.yaml:4: the model models.arm:reach does not exist" in said


def test_pytest_is_not_green_on_a_project_with_no_requirements(project):
    assert project.write({"test_x.py": "def test_x(): pass"}).pytest().returncode == 2


def test_without_the_opt_in_pytest_knows_nothing_of_shall(arm):
    run = arm.python("-m", "pytest", "requirements")
    assert run.returncode == pytest.ExitCode.NO_TESTS_COLLECTED
