"""Each rule in both directions, end to end. Independent changes share a run, to save time."""

import shutil

import pytest

from shall._trace.baseline import BASELINE
from shall._trace.provenance import provenance
from tests.trace.repository import DESIGNS, MODELS, REQUIREMENTS, RESULTS, TESTS, commit, git


def failures(product):
    """Run the gate both ways, hold them to one answer, and return it."""
    answers = []
    for run in (lambda: product.shall("verify"), product.pytest):
        done = run()
        assert done.returncode in (0, 1), done.stdout + done.stderr
        found = product.report()["gate"]["failures"]
        assert done.returncode == bool(found), done.stdout
        answers.append({(each["reason"], each["requirement"], each["design"]) for each in found})
    assert answers[0] == answers[1]
    return answers[0]


def suspects(product):
    return {pair for pair, result in product.results().items() if result["suspect"]}


def test_every_way_to_weaken_the_question_fails_until_it_is_accepted(product):
    for file, old, new in [
        (REQUIREMENTS, "shall be short", "should be short"),
        (REQUIREMENTS, "[steel, alloy]", "[steel]"),
        (REQUIREMENTS, "70 mm", "71 mm"),
        (REQUIREMENTS, "2 kN", "1 kN"),
        (REQUIREMENTS, "300 K", "26.85 degC"),
        (REQUIREMENTS, "- {id: removed}", ""),
        (REQUIREMENTS, "passed: [steel]", "passed: [steel, alloy]"),
        ("models/materials.py", "7850", "785"),
        (DESIGNS, "breadth: 10 mm", "breadth: TBD"),
        (DESIGNS, "2999-01-01", "2999-01-02"),
        (DESIGNS, "ungated: {", "ungated: {gate: false, "),
        (DESIGNS, "renamed: {", "other: {waivers: [{requirement: code, reason: In case}], "),
        (
            DESIGNS,
            "steel:",
            "steel:\n    models: {models.beam:length: models.beam:flattering_length}",
        ),
        (TESTS, "def test_to_skip", "@pytest.mark.skip\ndef test_to_skip"),
        (TESTS, "def test_to_delete", "def to_delete"),
        (TESTS, "assert 3 < 4", "pass"),
        (RESULTS, "bends[alloy]", "something_else"),
        ("pyproject.toml", "5 %", "1 %"),
    ]:
        product.edit(file, old, new)
    commit(product.root)
    assert failures(product) == {
        ("text_changed", "text", None),
        ("applies_to_changed", "scope", None),
        ("limit_loosened", "limit", None),
        ("verify_changed", "given", None),
        ("verify_changed", "heat", None),
        ("verify_changed", "inspected", None),
        ("requirement_removed", "removed", None),
        ("model_changed", "code", None),
        ("evidence_lost", "tbd", "steel"),
        ("waiver_widened", "waived", "steel"),
        ("waiver_added", "code", "other"),
        ("design_ungated", None, "ungated"),
        ("design_removed", None, "renamed"),
        ("model_swapped", None, "steel"),
        *(("evidence_lost", r, d) for r in ("skipped", "deleted") for d in ("steel", "alloy")),
        ("test_changed", "gutted", None),
        ("test_changed", "deleted", None),
        ("evidence_lost", "rig", "alloy"),
        ("setting_relaxed", None, None),
    }
    assert {("text.1", "alloy"), ("derived", "alloy")} <= suspects(product)
    assert ("waived", "alloy") not in suspects(product)

    accepted = product.shall("accept")
    assert "the limit changed from at most 70 mm to at most 71 mm" in accepted.stdout
    assert "The gate passes" in accepted.stdout
    assert git(product.root, "diff", "--name-only") == f"product/{BASELINE}\n"
    assert failures(product) == set()
    assert suspects(product) == set()


def test_changes_that_mean_nothing_or_ask_more_pass(product):
    for file, old, new in [
        (REQUIREMENTS, "The beam shall be short.", "The beam\n      shall be short."),
        (REQUIREMENTS, "[steel, alloy]", "[alloy, steel]"),
        (REQUIREMENTS, "60 mm", "6 cm"),
        (REQUIREMENTS, "70 mm", "65 mm"),
        (REQUIREMENTS, "2 kN", "2000 N"),
        (REQUIREMENTS, "300 K", "300 degC"),
        (REQUIREMENTS, "- {id: removed}", "- {id: added}"),
        (REQUIREMENTS, "requirements:", "requirements:\n  - {id: removed}  # moved up"),
        (MODELS, "def mass(span):", 'def mass(\n    span,\n):\n    """In kg."""'),
        (MODELS, "0.9 * span", "0.8 * span"),
        (DESIGNS, "50 ± 1 mm", "50 ± 0.5 mm"),
        (DESIGNS, "11 mm", "12 mm"),
        (DESIGNS, "2999-01-01", "2998-01-01"),
        (DESIGNS, "renamed:", "further: {extends: alloy}\n  renamed:"),
        (TESTS, "assert 3 < 4", "assert 3 < 4  # always\n\ndef test_more():\n    assert 4 < 5"),
        ("pyproject.toml", '"5 %"', "0.06\ntimeout = 900"),
    ]:
        product.edit(file, old, new)
    (product.root / REQUIREMENTS).rename(product.root / "requirements/beam.yml")
    commit(product.root)
    assert failures(product) == set()
    assert suspects(product) == {("inspected", "steel")}
    page = (product.root / "reports/traceability.md").read_text("utf-8")
    assert "50 ± 0.5 mm" in page[page.lower().index("narrowed") :]


def test_accepting_excuses_no_result(product):
    waivers = (
        "waivers: [{requirement: waived, reason: Late, until: 2020-01-01},"
        " {requirement: code, reason: Once heavy}]"
    )
    product.edit(DESIGNS, "50 ± 1 mm", "58 mm")
    product.edit(DESIGNS, "renamed: {", f"renamed: {{parameters: {{span: 46 mm}}, {waivers}, ")
    product.edit(DESIGNS, "ungated: {", "ungated: {parameters: {span: 46 mm}, ")
    product.edit(RESULTS, 'alloy]"/>', 'alloy]"><failure message="cracked"/></testcase>')
    accepted = product.shall("accept")
    assert accepted.returncode == 0
    assert "cracked" in accepted.stdout[accepted.stdout.index("The gate still fails") :]
    assert failures(product) == {
        ("waiver_exceeded", "waived", "steel"),
        ("waiver_expired", "waived", "renamed"),
        ("violated", "waived", "ungated"),
        ("violated", "rig", "alloy"),
        ("low_margin", "text.1", "steel"),
    }
    assert "is no longer needed" in (product.root / "reports/traceability.md").read_text("utf-8")


def test_a_baseline_that_is_required_may_not_be_deleted(product):
    committed = (product.root / BASELINE).read_bytes()
    (product.root / BASELINE).unlink()
    assert failures(product) == {("baseline_missing", None, None)}
    assert "The gate passes" in product.shall("accept").stdout
    assert (product.root / BASELINE).read_bytes() == committed


def test_the_first_accept_says_how_to_keep_the_baseline(project):
    project.write({"requirements/a.yaml": "requirements: [{id: 1}]", ".gitignore": "reports/"})
    git(project.root, "init", "--quiet")
    printed = project.shall("accept").stdout
    assert "require_baseline = true" in printed
    assert f"git ignores {BASELINE}" in printed


def test_a_baseline_of_a_newer_format_stops_every_command_and_is_left_alone(product):
    before = (product.edit(BASELINE, '"format": 1', '"format": 2').root / BASELINE).read_bytes()
    for done in (product.shall("verify"), product.pytest(), product.shall("accept")):
        assert done.returncode == 2
        assert "has format 2, which is newer" in done.stdout + done.stderr
    assert (product.root / BASELINE).read_bytes() == before


@pytest.mark.parametrize(
    "command",
    [
        ("shall", "verify", "--requirement", "code", "--design", "alloy", "--seed", "5"),
        ("pytest", "requirements", "-k", "code and alloy"),
        ("pytest", "verification", "-k", "to_gut"),
    ],
)
def test_a_partial_run_says_so_and_takes_nothing_for_removed(product, command):
    product.edit(REQUIREMENTS, "70 mm", "71 mm")
    done = getattr(product, command[0])(*command[1:])
    assert done.returncode == 0, done.stdout
    assert "PARTIAL RUN" in done.stdout
    assert product.report()["complete"] is False


def test_a_filtered_or_interrupted_run_cannot_be_accepted(product):
    product.edit(REQUIREMENTS, "70 mm", "71 mm")
    filtered = product.shall("accept", "--requirement", "limit")
    assert (filtered.returncode, "partial" in filtered.stderr) == (2, True)
    product.edit(TESTS, "assert 2 < 3", "raise KeyboardInterrupt")
    interrupted = product.shall("accept")
    assert (interrupted.returncode, "Interrupted" in interrupted.stderr) == (130, True)
    assert git(product.root, "status", "--porcelain", BASELINE) == ""


def test_provenance_names_the_commit_and_is_dirty_only_for_an_input(product):
    head = git(product.root, "rev-parse", "HEAD").strip()
    product.write({"reports/junit.xml": "", "models/__pycache__/a.pyc": "", "../elsewhere": ""})
    (product.root / ".gitignore").unlink()
    git(product.root, "update-index", "--assume-unchanged", ".gitignore")
    assert (provenance(product.root).commit, provenance(product.root).dirty) == (head, False)
    assert provenance(product.edit(DESIGNS, "40 mm", "41 mm").root).dirty
    shutil.rmtree(product.root.parent / ".git")
    assert provenance(product.root).commit is None
