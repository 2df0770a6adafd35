"""The manual's examples are run, and what it shows is what they print."""

import doctest
import re
import shlex
from pathlib import Path

import pytest

ROOT = Path(__file__).parents[2]
PAGES = [ROOT / "README.md", *sorted((ROOT / "docs").rglob("*.md"))]
BLOCK = re.compile(
    r"(?:^`(?P<file>[^`\n]+)`\n\n)?^```(?P<kind>\w*)\n(?P<text>.*?)^```", re.M | re.S
)


def blocks(page):
    return list(BLOCK.finditer((ROOT / page).read_text(encoding="utf-8")))


def with_gaps(excerpt):
    lines = filter(None, map(str.strip, excerpt.splitlines()))
    return f"...{' ...'.join(lines)}..."


def assert_shows(shown, printed):
    flags = doctest.ELLIPSIS | doctest.NORMALIZE_WHITESPACE
    assert doctest.OutputChecker().check_output(shown, printed, flags), printed


def test_the_tutorial_works_from_an_empty_folder(project):
    codes = []
    for block in blocks("docs/tutorial.md"):
        if block["file"]:
            project.write({block["file"]: block["text"]})
            continue
        for command, shown in re.findall(
            r"^\$ shall (.*)\n((?:[^$].*\n|\n)*)", block["text"], re.M
        ):
            run = project.shall(*shlex.split(command), env={"COLUMNS": "80"})
            assert_shows(shown, run.stdout)
            codes.append(run.returncode)
    assert codes == [1, 0, 0, 0, 0]


def test_the_python_example_runs_on_the_starter(project):
    assert project.shall("init", "demo").returncode == 0
    [example] = [each for each in blocks("docs/running.md") if "import shall" in each["text"]]
    run = project.python("-c", example["text"])
    assert (run.returncode, run.stderr) == (0, "")


def test_the_readme_shows_a_real_requirement_and_the_real_matrix(project):
    requirement, matrix = (each["text"] for each in blocks("README.md")[:2])
    source = (ROOT / "requirements/cutter.yaml").read_text(encoding="utf-8")
    assert_shows(with_gaps(requirement), source)
    run = project.shall(
        "verify", ROOT, "--system", "cutter", "--out", "out", env={"COLUMNS": "100"}
    )
    assert_shows(with_gaps(matrix), run.stdout)


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_every_link_between_pages_leads_somewhere(page):
    text = BLOCK.sub("", page.read_text(encoding="utf-8"))
    targets = re.findall(r"\]\((?!https?:|#)([^)#\s]+)", text)
    assert [each for each in targets if not (page.parent / each).exists()] == []
