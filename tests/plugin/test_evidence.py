"""What each kind of test counts for."""

import os

TESTS = """
    import unittest
    import pytest
    from pytest import mark

    @pytest.fixture
    def rig():
        raise OSError("no rig")

    @mark.verifies("s/passes", "s/mixed")
    def test_passes(): pass

    @mark.verifies("s/mixed")
    @mark.skip
    def test_skipped(): pass

    @mark.verifies("s/xfails")
    @mark.xfail
    def test_xfails(): assert False

    @mark.verifies("s/fails")
    def test_fails(): assert False

    @mark.verifies("s/returns")
    def test_returns(): return 1 > 2

    @mark.verifies("s/no-rig")
    def test_no_rig(rig): pass

    @mark.verifies("s/subtest")
    def test_subtest(subtests):
        with subtests.test():
            assert False

    @mark.verifies("s/unittest")
    class TestOld(unittest.TestCase):
        def test_subtest(self):
            with self.subTest():
                self.fail()

    @mark.parametrize("n", [
        pytest.param(1, marks=mark.verifies("s/one-case")),
        pytest.param(2, marks=mark.verifies("s/fails")),
    ])
    def test_cases(design, n): assert n == 1

    @mark.verifies("s/module-skipped", "s/not-collected")
    def test_half_the_evidence(): pass
"""
EXPECTED = {
    "passes": "satisfied",
    "mixed": "unverified",
    "xfails": "unverified",
    "fails": "violated",
    "returns": "error",
    "no-rig": "error",
    "subtest": "violated",
    "unittest": "violated",
    "one-case": "satisfied",
    "module-skipped": "unverified",
    "not-collected": "unverified",
}


def linked(requirement):
    return f"import pytest\n@pytest.mark.verifies('s/{requirement}')\ndef test_it(): pass\n"


def test_only_a_test_that_ran_and_passed_satisfies(project):
    project.write(
        {
            "requirements/s.yaml": f"requirements: {[{'id': name} for name in EXPECTED]}",
            "designs/s.yaml": "designs: {d: {gate: false}}",
            "verification/test_s.py": TESTS,
            "verification/test_optional.py": linked("module-skipped")
            + "pytest.importorskip('no_such')",
            "verification/misnamed.py": linked("not-collected"),
        }
    )
    for run in (lambda: project.shall("verify"), project.pytest):
        assert run().returncode == 0
        assert project.verdicts() == {(name, "d"): verdict for name, verdict in EXPECTED.items()}
        assert not any(each["proved"] for each in project.results().values())


def test_a_deselected_test_leaves_its_pair_unverified(arm):
    assert arm.pytest("--deselect", "verification/test_arm.py::test_reach[short]").returncode == 0
    assert arm.verdicts()["1.10", "short"] == "unverified"
    assert arm.report()["complete"] is False


def test_a_parameter_that_only_a_test_reads_is_not_unused(arm):
    arm.edit("designs/arm.yaml", "100 ± 1 mm", "100 ± 1 mm, colour: red, finish: matt")
    arm.edit("verification/test_arm.py", "< 0.25", "< 0.25 or design.nominal.get('colour')")
    said = arm.shall("verify").stdout
    assert "finish" in said
    assert "colour" not in said


def test_an_edit_of_the_same_size_in_the_same_second_is_seen(arm):
    cached = {"PYTHONDONTWRITEBYTECODE": "", "PYTHONPYCACHEPREFIX": ""}
    for name, old, new in [
        ("models/arm.py", "2 * length", "3 * length"),
        ("verification/test_arm.py", "0.25", "0.15"),
    ]:
        assert arm.shall("verify", env=cached).returncode == 0
        arm.python("-c", "import models.arm", env=cached)
        before = (arm.root / name).stat().st_mtime_ns
        arm.edit(name, old, new)
        same_second = before - before % 10**9 + 999_999_999
        os.utime(arm.root / name, ns=(same_second, same_second))
        for bytecode in arm.root.rglob("*.pyc"):  # written before the edit, as it would be
            os.utime(bytecode, ns=(same_second - 1, same_second - 1))
        assert arm.shall("verify", env=cached).returncode == 1
        arm.edit(name, new, old)
