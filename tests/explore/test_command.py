import csv
import itertools
import json
import math
import re
import shlex
import shutil
from pathlib import Path

import pytest

from shall._report.exploration_files import render_csv
from shall._report.exploration_terminal import print_exploration
from tests.docs.test_examples import assert_shows, blocks
from tests.explore.rig import ends, explored, rig
from tests.report.consoles import console, written

REPOSITORY = Path(__file__).parents[2]
BAND = {"R": ("x, y, grade: x + y", "within: 4 .. 6 m")}
PARAMETERS = "x: 9 ± 0.25 m, y: 1 ± 0.25 m, grade: {text: 316L}"


def report(project):
    return json.loads((project.root / "reports/exploration.json").read_text())


def test_it_prints_the_interval_and_writes_three_reports(project):
    run = rig(project, BAND, PARAMETERS).shall("explore", "--vary", "x=0 .. 1000 cm")
    assert run.returncode == 0, run.stderr
    assert run.stdout.splitlines()[-1] == "R holds for x 350 .. 450 cm."
    assert report(project)["feasible"] == [[350, 450]]
    assert report(project)["best"]["parameters"]["x"]["unit"] == "cm"
    with (project.root / "reports/exploration.csv").open(newline="") as stream:
        rows = list(csv.DictReader(stream))
    assert len(rows) == len(report(project)["points"])
    assert all((row["feasible"] == "True") == (350 <= float(row["x [cm]"]) <= 450) for row in rows)
    assert "350 .. 450 cm" in (project.root / "reports/exploration.html").read_text("utf-8")


@pytest.mark.parametrize("flags", [[], ["--nominal"]])
def test_the_best_point_verifies_as_it_is_printed(project, flags):
    rig(project, BAND, PARAMETERS)
    vary = ["--vary", "x=0 .. 10 m", "--vary", "grade=304, 316L"]
    run = project.shall("explore", *vary, *flags, env={"PYTHONIOENCODING": "ascii"})
    pasted = re.search(r"To paste.*\n((?:  .*\n)+)", run.stdout)[1]
    with (project.root / "designs/rig.yaml").open("a") as stream:
        stream.write(pasted)
    best = report(project)["best"]
    assert project.shall("verify", "--design", "base-best").returncode == 0
    result = project.results()["R", "base-best"]
    assert result["verdict"] == "satisfied"
    assert result["relative_margin"] == pytest.approx(best["relative_margin"])


def test_bad_input_leaves_no_old_report_behind(project):
    rig(project, BAND, PARAMETERS).write({"reports/exploration.json": "{}"})
    run = project.shall("explore", "--vary", "x=0 .. 1 kg")
    assert (run.returncode, "Traceback" in run.stderr) == (2, False)
    assert not (project.root / "reports/exploration.json").exists()


@pytest.mark.parametrize("extra", [[], ["y=0, 1 m"], ["y=0, 1 m", "grade=a, b"]])
def test_each_view_fits_a_plain_narrow_console(project, extra):
    found = explored(rig(project, BAND, PARAMETERS), "x=1, 4, 9 m", *extra)
    to = console(encoding="ascii")
    print_exploration(found, to)
    assert max(map(len, written(to).splitlines())) <= 80
    assert "x: 4 +/- 0.25 m" in written(to)


def test_a_table_leaves_out_the_steps_of_the_climb_to_the_best_point(project):
    rig(
        project,
        {"R": ("x, y, z: (x - 0.4) ** 2 + y + z", "at_most: 0.1")},
        "x: 1.0, y: 1.0, z: 1.0",
    )
    to = console()
    print_exploration(explored(project, "x=0 .. 1", "y=0, 1", "z=0, 1"), to)
    shown = sorted(map(float, re.findall(r"^([\d.]+) .* R$", written(to), re.MULTILINE)))
    assert pytest.approx(0.4, abs=1e-3) in shown
    assert min(b - a for a, b in itertools.pairwise(shown)) >= 0.0999


def test_a_listed_word_cannot_run_as_a_formula(project):
    found = explored(rig(project, BAND, PARAMETERS), "grade==1+1, b")
    assert render_csv(found).splitlines()[1].startswith("'=1+1,")


def test_a_cluster_finds_the_same(project):
    distributed = pytest.importorskip("distributed")
    rig(project, BAND, PARAMETERS)
    with distributed.LocalCluster(
        n_workers=1, threads_per_worker=1, host="127.0.0.1", dashboard_address=None
    ) as cluster:
        remote = explored(project, "x=0 .. 10 m", scheduler=cluster.scheduler_address)
    assert remote == explored(project, "x=0 .. 10 m")


@pytest.fixture
def cutter(project):
    for folder in ("requirements", "designs"):
        (project.root / folder).mkdir()
        shutil.copy(REPOSITORY / folder / "cutter.yaml", project.root / folder)
    shutil.copytree(REPOSITORY / "models", project.root / "models")
    return project


def shaking(cutter, design, vary):
    return explored(cutter, vary, nominal=True, designs=(design,), requirements=("1.2.2.2",))


def test_the_cutters_balance_mass_has_a_window(cutter):
    found = shaking(cutter, "balanced", "balance_mass=0 .. 200 g")
    assert ends(found) == pytest.approx([75.9, 102.2], abs=0.05)


def test_the_balanced_cutter_has_a_top_speed(cutter):
    found = shaking(cutter, "balanced", "speed=1000 .. 6000 rpm")
    assert ends(found) == pytest.approx([1000, 4295], abs=0.5)


def test_no_mass_balances_the_fast_cutter(cutter):
    found = shaking(cutter, "fast", "balance_mass=0 .. 200 g")
    assert (found.intervals, found.never_hold) == ((), ("1.2.2.2",))


def test_the_cutters_map_holds_only_where_a_closed_form_of_the_blade_speed_allows(cutter):
    found = explored(cutter, "balance_mass=70, 89, 110 g", "speed=2800 .. 3200 rpm")
    feasible = [each.place for each in found.trials if each.feasible]
    assert {mass for mass, _ in feasible} == {89}
    # The blade peaks at about r w (1 + (r / l)^2 / 2), which must stay within 3.8 .. 4.2 m/s.
    slowest, fastest = (
        limit / (radius * (1 + (radius / rod) ** 2 / 2)) * 30 / math.pi / share
        for limit, radius, rod, share in (
            (3.8, 0.01245, 0.0801, 0.98),
            (4.2, 0.01255, 0.0799, 1.02),
        )
    )
    speeds = [speed for _, speed in feasible]
    assert slowest <= min(speeds) <= slowest + 7  # the map's nodes are 6.25 rpm apart
    assert fastest - 7 <= max(speeds) <= fastest + 1


def run_as_the_manual_shows(cutter, index):
    block = [each["text"] for each in blocks("docs/explore.md") if each["kind"] == "console"][index]
    command, _, shown = block.removeprefix("$ shall ").partition("\n")
    assert_shows(shown, cutter.shall(*shlex.split(command)).stdout)
    return report(cutter)


def test_tolerances_narrow_the_window_of_the_balance_mass(cutter):
    ((low, high),) = run_as_the_manual_shows(cutter, 0)["feasible"]
    assert 75.9 + 0.5 < low < 89 < high < 102.2 - 0.5


def test_no_crank_saves_the_fast_cutter(cutter):
    found = run_as_the_manual_shows(cutter, 1)
    assert found["never_hold"] == ["1.2.2.2", "D1"]
    assert found["conflicts"] == [["1.2.2.3", "1.2.2.4"]]
    assert [each["requirement"] for each in found["unverified"]] == ["1.2.1.1"]
    least = min(
        each["parameters"]["crank_radius"]["value"]
        for each in found["points"]
        if each["results"]["1.2.2.3"]["verdict"] == "satisfied"
    )
    assert least == pytest.approx(20 / 2 + 0.05, rel=1e-3)  # the stroke is twice the radius
