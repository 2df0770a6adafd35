import json

import pytest

from shall._spec.problems import InputError
from shall._trace.baseline import BASELINE, read_baseline, read_state, write_baseline
from shall._trace.state import document, state_of
from tests.trace.bench import CHECK, measured, ran

ITEMS = ("id: 1, text: Größe ≤ 40", f"id: 1.1, {CHECK}", f"id: 1.2, {CHECK}")
DESIGNS = ("a: {parameters: {x: 1 ± 0.1 mm, y: steel}}", "b: {gate: false, parameters: {x: TBD}}")


@pytest.fixture
def path(bench):
    bench.write(*ITEMS, designs=", ".join(DESIGNS)).accept()
    return bench.project.root / BASELINE


def test_what_is_written_is_read_back_from_a_baseline_and_from_a_report(bench, path):
    trace = bench.run(tests={"1": ran("passed")})
    write_baseline(bench.project.root, state_of(trace))
    report = path.with_name("traceability.json")
    report.write_text(json.dumps({"format": 1, "results": [], "state": document(trace)}))
    assert read_baseline(bench.project.root) == read_state(report) == state_of(trace)


def test_the_order_of_the_files_and_the_last_bits_of_a_margin_do_not_show(bench, path):
    bench.accept({"1.1": measured(38.7655), "1.2": measured(40.0)})
    first = path.read_bytes()
    for noise in (1e-12, -1e-12):
        bench.write(*reversed(ITEMS), designs=", ".join(reversed(DESIGNS)))
        at_limit = measured(40.0, margin=noise, relative_margin=noise / 40)
        bench.accept({"1.1": measured(38.7655 + noise), "1.2": at_limit})
        assert path.read_bytes() == first


def test_a_margin_that_moves_changes_one_line_that_tells_it_all(bench, path):
    before = path.read_text("utf-8").splitlines()
    bench.accept({"1.1": measured(27.762195)})
    after = path.read_text("utf-8").splitlines()
    assert [new.strip() for old, new in zip(before, after, strict=True) if old != new] == [
        '"a": {"verdict": "satisfied", "margin": 12.24, "unit": "N", "share": 0.3059, '
        '"evidence": ["analysis"]},'
    ]
    assert any("Größe ≤ 40" in line for line in after)


@pytest.mark.parametrize(
    ("damage", "complaint"),
    [
        (lambda text: text[:300], r"baseline\.json:\d+: the baseline is damaged: it is not valid"),
        (lambda text: "", "not valid JSON"),
        (lambda text: "[" * 100_000, "not valid JSON"),
        (lambda text: "[]", "does not give its format"),
        (lambda text: '{"format": 1}', "the file has no models"),
        (lambda text: text.replace(": 1,", ": true,", 1), "does not give its format"),
        (lambda text: text.replace(": 1,", ": 2,", 1), "has format 2, which is newer"),
        (lambda text: text.replace("\n", "\n<<<<<<< HEAD\n", 1), "merge conflict"),
        (lambda text: text.replace('"1.2":', '"1.1":'), "has the key 1.1 twice"),
        (lambda text: text.replace('"satisfied"', '"fine"'), "1 > results > a > verdict should"),
        (lambda text: text.replace("10.0", "NaN"), "margin should be a number"),
        (lambda text: text.replace('"gate": true', '"gate": 1'), "gate should be true or false"),
        (lambda text: text.replace('"limit"', '"limt"'), "limt is not a known key"),
        (lambda text: text.replace("{", '{"partial": "filtered",', 1), "of a partial run"),
    ],
)
def test_a_damaged_or_newer_baseline_is_an_error_and_is_left_alone(bench, path, damage, complaint):
    state, damaged = state_of(bench.run()), damage(path.read_text("utf-8"))
    path.write_text(damaged, "utf-8")
    with pytest.raises(InputError, match=complaint):
        read_baseline(bench.project.root)
    with pytest.raises(InputError, match=complaint):
        write_baseline(bench.project.root, state)
    assert path.read_text("utf-8") == damaged


def test_a_link_that_leads_nowhere_is_not_taken_for_no_baseline(bench, path):
    path.unlink()
    path.symlink_to("elsewhere.json")
    with pytest.raises(InputError, match="cannot be read"):
        read_baseline(bench.project.root)


def test_a_baseline_saved_by_a_windows_editor_is_read(bench, path):
    path.write_bytes(b"\xef\xbb\xbf" + path.read_bytes().replace(b"\n", b"\r\n"))
    assert bench.run().changes == ()


@pytest.mark.parametrize("partial", ["filtered", "deselected", "interrupted"])
def test_a_partial_run_is_never_written(bench, path, partial):
    before = path.read_bytes()
    with pytest.raises(InputError, match=rf"partial \({partial}\)"):
        bench.accept(only=["1.1"], partial=partial)
    assert path.read_bytes() == before
