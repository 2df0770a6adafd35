import json

import pytest

from shall._cli.main import main
from shall._report.diff import as_markdown, as_text, diff
from shall._trace.baseline import BASELINE
from shall._trace.revisions import export
from shall._trace.state import document, state_of
from tests.trace.bench import CHECK, measured
from tests.trace.repository import DESIGNS, REQUIREMENTS, commit, contents, git


def squeezed(text):
    return [" ".join(line.split()) for line in text.splitlines()]


@pytest.fixture
def run(capsys, monkeypatch):
    """Call `shall diff` in this process."""
    monkeypatch.setenv("PYTHONDONTWRITEBYTECODE", "1")  # the command sets it; this puts it back

    def call(*arguments):
        code = main(["diff", *map(str, arguments)])
        printed = capsys.readouterr()
        return code, printed.out + printed.err

    return call


def test_a_revision_is_compared_with_the_working_tree_which_is_not_touched(product):
    product.edit(DESIGNS, "50 ± 1 mm", "60 ± 0.5 mm").edit(REQUIREMENTS, "70 mm", "80 mm")
    git(product.root, "add", DESIGNS)
    product.edit("models/materials.py", "7850", "2700")
    before = contents(product.root.parent)
    done = product.shall("diff", "HEAD", env={"PYTHONPYCACHEPREFIX": ""})
    assert done.returncode == 0, done.stderr
    assert contents(product.root.parent) == before
    lines = squeezed(done.stdout)
    # 60 mm less 51 mm, then less 60.5 mm; 70 mm less 40 mm, then 80 mm less the same.
    assert (
        "beam/text.1 steel satisfied (proved) → violated 9 mm (+15.0 %) → -0.5 mm (-0.8 %)" in lines
    )
    assert "beam/limit alloy satisfied (proved) 30 mm (+42.9 %) → 40 mm (+50.0 %)" in lines
    assert "In beam/limit, the limit changed from at most 70 mm to at most 80 mm." in lines
    assert "The code of models.beam:mass, the model of beam/code, changed." in lines
    assert "span narrowed from 50 ± 1 mm to 60 ± 0.5 mm." in done.stdout


def test_a_revision_is_verified_with_its_own_models_whatever_its_baseline(product, run, tmp_path):
    old = tmp_path / "old.json"
    old.write_bytes((product.root / BASELINE).read_bytes())
    product.edit("models/materials.py", "7850", "40000").write({BASELINE: "damaged"})
    commit(product.write({".gitattributes": "models export-ignore\n"}).root)
    product.edit("models/materials.py", "40000", "7850")
    code, printed = run(old, "HEAD", "--project", product.root, "--format", "markdown")
    assert code == 0, printed
    assert (
        "| beam/code | steel | satisfied (proved) → violated | 1.6 kg (+80.0 %) → -0.04" in printed
    )


def test_a_submodule_is_exported_with_the_revision(product, tmp_path):
    library = product.write({"library/table.py": "K = 1"}).root / "library"
    git(library, "init", "--quiet")
    commit(library)
    commit(product.root)
    commit(product.edit("library/table.py", "1", "2").root / "library")
    (scratch := tmp_path / "scratch").mkdir()
    assert (export(product.root, "HEAD", scratch) / "library/table.py").read_text() == "K = 1"


@pytest.mark.parametrize(
    ("name", "content", "complaint"),
    [
        ("nowhere", None, "nowhere is neither a file nor a git revision"),
        ("HEAD:product", None, "is neither a file nor a git revision"),
        ("x" * 300, None, "x" * 300),
        ("gone.json", None, "gone.json: the report cannot be read"),
        ("notes.txt", "Dear all", "notes.txt:1: the report is damaged"),
        ("r.json", '{"format": 2}', "has format 2"),
        ("r.json", '{"format": 1, "results": []}', "it has no state"),
    ],
)
def test_what_is_neither_a_report_nor_a_revision_is_bad_input(
    product, run, monkeypatch, name, content, complaint
):
    monkeypatch.chdir(product.write({name: content} if content else {}).root)
    code, printed = run(name)
    assert (code, complaint in printed) == (2, True), printed


def test_a_revision_that_cannot_be_verified_is_named(product, run):
    commit(product.edit(REQUIREMENTS, "70 mm", "70 furlongz").root)
    code, printed = run("HEAD", "--project", product.root)
    assert (code, "the problems above are in HEAD" in printed) == (2, True)
    assert "has no requirements folder" in run("HEAD", "--project", product.root.parent)[1]


def test_two_reports_need_no_git_and_a_partial_one_takes_nothing_for_removed(bench, run, tmp_path):
    bench.write("id: 1", f"id: 1.1, {CHECK}", f"id: 1.2, {CHECK}")
    for name, trace in {"whole": bench.run(), "part": bench.run(only=["1", "1.1"])}.items():
        report = {"format": 1, "state": document(trace)}
        (tmp_path / f"{name}.json").write_text(json.dumps(report))
    for old, new in (("whole", "part"), ("part", "whole")):
        code, printed = run(tmp_path / f"{old}.json", tmp_path / f"{new}.json")
        assert (code, printed.splitlines()[2:]) == (0, ["Nothing changed."])
        assert "part.json is of a partial run (filtered)" in printed


def test_the_largest_loss_of_margin_comes_first_and_a_new_design_shows_its_results(bench):
    items = [f"id: {each}, {CHECK}" for each in "123"]
    old = state_of(bench.write(*items).run())
    bench.write(*items, designs="a: {}, b: {}")
    new = state_of(bench.run({"1": measured(20.0), "3": measured(39.0), "2 b": measured(41.0)}))
    moved, added, _ = diff(old, new, "old", "new").sections
    assert [row[0] for row in moved.rows] == ["s/3", "s/1"]
    assert added.rows[0] == ("s/2", "b", "violated", "-1 N (-2.5 %)")


def test_users_text_stays_text(bench):
    nasty = r'"<img src=x> | [a](b)\n::error::boo \e[31m"'
    old = state_of(bench.write(f"id: 1, name: {nasty}, text: Plain, {CHECK}").run())
    new = state_of(
        bench.write(f"id: 1, name: {nasty}, text: {nasty}, {CHECK}").run({"1": measured(50.0)})
    )
    found = diff(old, new, "old", "new")
    assert as_markdown(found).count(r"\<img src=x\> \| \[a\](b) ::error::boo") == 2
    assert "\x1b" not in as_markdown(found) + as_text(found)
    assert not any(line.strip().startswith("::") for line in as_text(found).splitlines())


def test_markdown_fits_a_pull_request_comment_and_text_lists_everything(bench):
    items = [f"id: {each}, text: {'long ' * 200}, {CHECK}" for each in range(200)]
    old = state_of(bench.write(*items).run())
    new = state_of(bench.write(*(each.replace("long", "wide") for each in items)).run())
    found = diff(old, new, "old", "new")
    assert len(as_markdown(found)) < 65_536
    assert "more, which `--format text` lists" in as_markdown(found)
    assert as_text(found).count("The text of") == 200
