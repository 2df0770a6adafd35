"""`shall init`, `shall verify` and the Python API, on the project that init writes."""

import json

import pytest

import shall

REPORTS = {"junit.xml", *(f"traceability.{suffix}" for suffix in ("html", "md", "json", "csv"))}


@pytest.fixture
def demo(project):
    assert project.shall("init").returncode == 0
    return project


def deflection(length, width, thickness, modulus):
    return 4 * 200 * length**3 / (modulus * width * thickness**3)  # mm, from N, mm and MPa


def inputs(root):
    files = (each for each in root.rglob("*") if each.is_file() and each.suffix != ".pyc")
    return {each: each.read_bytes() for each in files}


def test_the_starter_verifies_and_nothing_but_the_reports_is_written(demo, tmp_path):
    before = inputs(demo.root)
    run = demo.shall("verify", "--out", tmp_path / "out")
    assert (run.returncode, run.stderr) == (0, "")
    assert inputs(demo.root) == before
    assert {each.name for each in (tmp_path / "out").iterdir()} == REPORTS
    results = json.loads((tmp_path / "out/traceability.json").read_text("utf-8"))["results"]
    [thin] = [each for each in results if (each["requirement"], each["design"]) == ("1.1", "thin")]
    assert thin["verdict"] == "violated"
    assert thin["observed"][1] == pytest.approx(deflection(181, 29.7, 7.2, 0.97 * 210e3))
    assert deflection(180, 30, 7.5, 210e3) < 2  # as its description claims


def test_init_overwrites_nothing_and_adds_no_example_to_a_project(project):
    project.write({"requirements/mine.yaml": "requirements: [{id: 1}]", "conftest.py": "# mine\n"})
    run = project.shall("init")
    assert run.returncode == 0
    assert "pytest_plugins" in run.stdout
    assert (project.root / "conftest.py").read_text() == "# mine\n"
    assert (project.root / "tox.ini").exists()
    assert not (project.root / "designs").exists()


def test_filters_are_exact_and_make_the_run_partial(demo):
    assert demo.shall("verify", "--design", "thin", "--requirement", "1.2").returncode == 0
    assert demo.verdicts() == {("1", "thin"): "unverified", ("1.2", "thin"): "satisfied"}
    assert demo.report()["complete"] is False


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        (["--design", "thn"], "--design thn matches nothing\n   Did you mean thin?"),
        (["nowhere"], "nowhere is not a folder"),
        (["models"], "requirements"),
        (["-j", "0"], "not a whole number of 1 or more"),
        (["--timeout", "nan"], "not a number of seconds"),
        (["--out", "tox.ini"], "tox.ini"),
    ],
)
def test_bad_usage_is_exit_2_with_no_traceback(demo, arguments, message):
    run = demo.shall("verify", *arguments)
    assert run.returncode == 2
    assert message in run.stderr
    assert "Traceback" not in run.stderr


def test_a_project_inside_another_takes_nothing_from_it(project):
    project.write({"conftest.py": "raise RuntimeError", "pytest.ini": "[pytest]\naddopts = --nope"})
    project.write({"models/__init__.py": "raise RuntimeError"})
    assert project.shall("init", "inner").returncode == 0
    assert project.shall("verify", "inner").returncode == 0


def test_the_api_gives_the_reports_results_and_keeps_projects_apart(demo):
    first = shall.verify(demo.root, out=demo.root / "reports")
    assert (first.passed, first.complete) == (True, True)
    assert {
        (each.requirement, each.design): each.verdict for each in first.results
    } == demo.verdicts()
    thin = first.result("bracket", "1.1", "thin")
    assert thin.margin == demo.results()["1.1", "thin"]["margin"]
    assert thin.worst_case["thickness"] == shall.Reading(7.2, "mm")
    assert list(first.to_frame()["verdict"]) == [each.verdict for each in first.results]

    demo.edit("models/bracket.py", "return density *", "return 2 * density *")
    second = shall.verify(demo.root, designs="standard")
    assert [(each.requirement, each.reason) for each in second.failures] == [("2", "violated")]


@pytest.mark.parametrize("arguments", [{"jobs": 0}, {"seed": -1}, {"timeout": 0}, {"systems": "x"}])
def test_the_api_refuses_bad_arguments(demo, arguments):
    with pytest.raises(shall.InputError):
        shall.verify(demo.root, **arguments)


def test_loading_the_plugin_or_asking_for_help_imports_nothing_heavy(project):
    script = """if True:
        import sys, shall.plugin, shall._cli.main as cli
        try: cli.main(["--help"])
        except SystemExit: pass
        heavy = {"numpy", "scipy", "pandas", "pint", "hypothesis", "jinja2", "rich"}
        sys.exit(str(heavy & set(sys.modules)) if heavy & set(sys.modules) else 0)
    """
    run = project.python("-c", script)
    assert (run.returncode, run.stderr) == (0, "")
