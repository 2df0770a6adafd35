"""What the gate makes of a change to the example systems, each tried on a copy."""

import shutil
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
TRUE_PEAK = 27.762195  # N: Fz of the balanced cutter, at the worst corner of its tolerances


@pytest.fixture
def copy(project):
    """The checks alone, so that no linked test can find a violation for them."""
    for folder in ("requirements", "designs", "models"):
        shutil.copytree(ROOT / folder, project.root / folder)
    return project


def failures(project):
    return {each["requirement"] for each in project.report()["gate"]["failures"]}


def test_balanced_cutter_at_4500_rpm_fails_and_says_what_broke_by_how_much_and_where(copy):
    faster = "    parameters:\n      speed: 4500 rpm ± 2 %\n"
    copy.edit(
        "designs/cutter.yaml",
        "    extends: original\n    parameters:\n",
        f"    extends: original\n{faster}",
    )
    finished = copy.shall("verify", "--system", "cutter", "--design", "balanced")

    assert finished.returncode == 1
    assert failures(copy) == {"1.2.2.2", "1.2.2.4", "D1"}
    # Forces go with the speed squared, and the blade's speed with the speed.
    for name, worst in [
        ("1.2.2.2 Shaking force", f"{TRUE_PEAK * 1.5**2:.2f} N"),
        ("1.2.2.4 Blade speed", "6.10"),
        ("D1 Sideways shaking", "45.3"),
    ]:
        _, heading, rest = finished.stdout.partition(f"{name} is violated by design balanced")
        assert heading
        block = rest.partition("\n\n")[0]
        assert worst in block
        assert "requirements/cutter.yaml:" in block
        assert "breaks at" in block


@pytest.mark.parametrize("seed", range(3))
def test_limit_a_ten_thousandth_below_the_true_peak_is_found_violated(copy, seed):
    copy.edit("requirements/cutter.yaml", "at_most: 40 N", f"at_most: {TRUE_PEAK * 0.9999} N")
    only = ("--system", "cutter", "--design", "balanced", "--requirement", "1.2.2.2")
    assert copy.shall("verify", *only, "--seed", seed).returncode == 1
    assert copy.verdicts()["1.2.2.2", "balanced"] == "violated"


def test_gating_the_standard_sander_fails_the_build(copy):
    copy.edit("designs/sander.yaml", "gate: false", "gate: true")
    assert copy.shall("verify", "--system", "sander").returncode == 1
    assert failures(copy) == {"2"}


def test_unstable_speed_loop_fails_on_stability_and_never_settles(copy):
    copy.edit("designs/tram.yaml", "value: 0.03 s", "value: 0.001 s")
    assert copy.shall("verify", "--system", "tram", "--design", "pi").returncode == 1
    assert copy.verdicts()["D1", "pi"] == "violated"
    assert copy.verdicts()["9", "pi"] == "error"
