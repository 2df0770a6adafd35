import pytest

from shall._report.github import announce, announce_problems
from shall._spec.problems import Location, Problem
from tests.conftest import Project
from tests.report.consoles import console, written
from tests.report.sander import pad_speed, sander
from tests.report.traces import hostile, programme


@pytest.fixture(autouse=True)
def summary(monkeypatch, tmp_path):
    monkeypatch.setenv("GITHUB_ACTIONS", "true")
    monkeypatch.setenv("GITHUB_WORKSPACE", str(tmp_path))
    monkeypatch.setenv("GITHUB_STEP_SUMMARY", str(tmp_path / "summary.md"))
    return tmp_path / "summary.md"


def announced(trace):
    to = console(width=40, encoding="ascii")
    announce(trace, to)
    return written(to).splitlines()


def test_off_actions_nothing_happens(project, monkeypatch, summary):
    monkeypatch.delenv("GITHUB_ACTIONS")
    assert announced(sander(project, {"a": pad_speed(61.0)})) == []
    assert not summary.exists()


def test_a_failure_is_annotated_at_its_line_from_the_top_of_the_repository(tmp_path):
    project = Project(tmp_path / "checkout/rigs,2")
    (tmp_path / "checkout/.git").mkdir()
    (line,) = announced(sander(project, {"a": pad_speed(66.0), "b": pad_speed(50.0)}))
    assert line.startswith("::error file=rigs%2C2/requirements/sander.yaml,line=5,title=")
    assert "%0A  worst      66 rad/s, 10.0 %25 over" in line


def test_without_git_the_workspace_is_the_top(project):
    (line,) = announced(sander(project, {"a": pad_speed(66.0)}))
    assert line.startswith("::error file=project/requirements/sander.yaml,")


def test_users_text_cannot_forge_a_command():
    lines = announced(hostile())
    assert [line.split()[0] for line in lines] == ["::error", "::error", "::warning"]
    assert "##[" not in "".join(lines)


def test_a_gate_that_judges_nothing_draws_a_warning(project):
    (line,) = announced(sander(project, {"a": pad_speed(66.0)}, ungated=["a"]))
    assert line.startswith("::warning title=shall::NOTHING IS GATED")


def test_mistakes_in_the_files_are_annotated(project):
    to = console()
    problem = Problem("unknown key\n::stop-commands::x", Location("a.yaml", 3), "Remove it.")
    announce_problems([problem], project.root, to)
    (line,) = written(to).splitlines()
    assert line.startswith("::error file=project/a.yaml,line=3,title=shall::unknown key%0A")


def test_the_summary_is_appended_within_githubs_limits(summary):
    earlier = b"x" * (1024 * 1024 - 3000)
    summary.write_bytes(earlier)
    assert len(announced(programme(1100))) == 10
    assert summary.stat().st_size <= 1024 * 1024
    assert b"The gate fails: 11 violated." in summary.read_bytes().removeprefix(earlier)[:100]


def test_a_summary_that_cannot_be_written_is_only_mentioned(project, summary):
    summary.mkdir()
    assert "could not be written" in " ".join(announced(sander(project, {"a": pad_speed(50.0)})))
