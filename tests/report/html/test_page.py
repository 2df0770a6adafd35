"""What traceability.html says, as delivered: all of this can be read with no script or style."""

import dataclasses
import re

import pytest

from shall._checks.evidence import TestRun, Verdict
from shall._report.html.page import PLAIN_PAIRS, render
from shall._spec.project import Pair
from tests.report import traces
from tests.report.html.reading import by_id, parse, rows, text, unpacked
from tests.report.traces import CHECK, analysis, design, judged, requirement, single


@pytest.fixture(scope="module")
def page():
    return parse(render(traces.hoist()))


@pytest.fixture(scope="module")
def large():
    return parse(render(traces.programme(300)))


def summary(page):
    return rows(page.find(".//table[@class='summary']"))


def decision(page):
    return by_id(page, "matrix").find("div")


def test_it_opens_on_the_decision_and_its_reason(page):
    assert text(page.find(".//main//h2")) == "✗ The gate fails: 1 violated."
    assert rows(decision(page))[0][:2] == ["violated", "hoist/1.1 Force design heavy"]


def test_the_summary_says_who_passes_what_fails_by_how_much_and_what_lacks_evidence(page):
    _, passing, failing, missing = summary(page)[0]
    assert passing.startswith("✓ light gated satisfies everything; 1 suspect (2 proved, 1 swept,")
    assert "heavy gated 1.1 Force 44 N, 10.0 % over and 1 more" in failing
    assert "old 1.1 Force 80 N, 100 % over" in failing
    assert missing == "2 Paint for heavy and old 3 Firmware for old"


def test_each_kind_of_cell_is_told_apart_by_its_words(page):
    assert [row[2:] for row in rows(by_id(page, "system:hoist"))] == [
        ["✓ satisfied †", "✗ violated †", "✗ violated †"],
        ["✓ 30 N +25.0 % proved", "✗ 44 N -10.0 % violated", "✗ 80 N -100 % violated"],
        ["✓ 36 N +10.0 % swept · thin †", "✗ 41 N -2.5 % waived †", "! error †"],
        ["✓ recorded inspection", "? unverified", "? unverified"],
        ["✓ external test", "✓ tested", "? unverified"],
        ["✓ 20 N +50.0 % proved suspect", "✓ 20 N +50.0 % proved", "✓ 20 N +50.0 % proved"],
    ]


@pytest.mark.parametrize(
    "caveat",
    [
        "1 in error",
        "1 waived",
        "1 suspect",
        "4 unverified",
        "1 swept, not proved",
        "1 on a thin budget",
        "1 on recorded evidence",
        "1 on external tests",
        "3 resting on assumptions",
        "1 using a model's defaults",
        "1 warning",
    ],
)
def test_the_decision_counts_what_is_less_than_proved(page, caveat):
    assert caveat in map(text, decision(page).iter("a"))


@pytest.mark.parametrize(
    ("anchor", "said"),
    [
        ("hoist/1.10/light", "no counterexample found in 1,234 evaluations"),
        ("hoist/1.10/light", "tried 12 of 256 corners"),
        ("hoist/1.10/light", "the model branches (models/hoist.py:8). Use np.where."),
        ("hoist/1.10/light", "gravity=9.81"),
        ("hoist/1.10/light", "unchecked"),
        ("hoist/1.10/light", "Rests on assumptions: the limit."),
        ("hoist/1.10/heavy", "Waived. Pilot batch. (until 2027-03-31)"),
        ("hoist/1.10/old", "the model returned NaN (models/hoist.py:8)"),
        ("hoist/1.1/heavy", "400 of 1,000 units drawn uniformly"),
        ("hoist/2/light", "The inspection is recorded as passed in IR-12"),
        ("hoist/3/light", "another runner"),
        ("hoist/3/heavy", "t.py:9"),
        ("hoist/4/light", "Suspect. Its text changed."),
        ("hoist/1.1", "models.hoist:force models/hoist.py:7"),
        ("hoist/1", "Refined by2 Paint"),
        ("site/A", "Derived from ithoist/3 Firmware"),
        ("model:models.hoist:force", "def force(mass):"),
        ("model:models.hoist:force", "hoist/1.1 Force, hoist/1.10 Brake, hoist/4 Hook"),
        ("parameter:hoist:mass", "1.1 Force, 1.10 Brake, 4 Hook"),
        ("impact", "t.py::test_boothoist/3 Firmware"),
        ("changes", "mass was narrowed."),
        ("changes", "fails the gate until accepted"),
        ("provenance", "c0ffee" * 6),
        ("provenance", "no model takes colour"),
    ],
)
def test_a_sheet_or_view_gives_the_reason(page, anchor, said):
    assert said in text(by_id(page, anchor))


def test_the_counterexample_stands_beside_nominal_with_the_largest_influence_first(page):
    assert rows(by_id(page, "hoist/1.1/heavy")) == [
        ["mass", "2 ± 0.1 kg", "2 kg", "2.1 kg", "2.1 kg", "70 %"],
        ["arm", "1 ± 0.1 m", "1 m", "1 m", "1.1 m", "30 %"],
    ]


def test_failures_that_fail_the_gate_come_first(page):
    assert [row[:2] for row in rows(by_id(page, "failures"))] == [
        ["hoist/1.1 Force", "heavy gated"],
        ["hoist/1.1 Force", "old"],
        ["hoist/1.10 Brake", "heavy gated"],
        ["hoist/1.10 Brake", "old"],
    ]


def test_designs_stand_side_by_side_with_their_differences_marked():
    heavier = dataclasses.replace(traces.MASS, value=traces.ARM.value, text="9 kg", assumed=True)
    other = design("b", parameters={"mass": heavier, "arm": traces.ARM})
    view = by_id(parse(render(judged([requirement("1")], [design("a"), other]))), "designs")
    assert ["mass", "2 ± 0.1 kg", "9 kg †"] in rows(view)
    assert list(map(text, view.findall(".//td[@class='moved']"))) == ["9 kg †"]


@pytest.mark.parametrize(("low", "shown"), [(-1.000001, "-1.0001"), (-2e-323, "-1e-14")])
def test_guaranteed_bounds_are_rounded_outwards(low, shown):
    page = parse(render(single(analysis(30.0, bounds=(low, 30.000001)))))
    assert f"{shown} to 30.001 N" in text(by_id(page, "hoist/1/light"))


def test_a_value_just_past_the_limit_does_not_read_as_the_limit():
    page = parse(render(single(analysis(40.000001))))
    assert "Reached32 to 40.000001 N" in text(by_id(page, "hoist/1/light"))


def test_a_margin_is_not_shown_beside_a_verdict_that_a_test_decided():
    pair = "1", "light"
    failed = {pair: (TestRun("t.py::test", "failed"),)}
    trace = judged(
        [requirement("1", check=CHECK)], [design("light")], {pair: analysis(30.0)}, failed
    )
    assert rows(by_id(parse(render(trace)), "system:hoist"))[0][2] == "✗ violated tested"


def test_no_design_satisfies_everything_in_a_run_that_left_something_out():
    both = [requirement("1", check=CHECK), requirement("2", check=CHECK)]
    page = parse(render(judged(both, [design("a")], {("1", "a"): analysis(30.0)}, only={"1"})))
    assert "no violation found; 1 not run" in summary(page)[0][1]
    assert "PARTIAL RUN" in text(page.find(".//main/p"))
    assert "satisfied" not in decision(page).get("class")


def test_no_design_satisfies_everything_while_evidence_is_missing():
    both = [requirement("1", check=CHECK), requirement("2")]
    page = parse(render(judged(both, [design("a")], {("1", "a"): analysis(30.0)})))
    assert summary(page)[0][1].startswith("? a gated no violation found; 1 unverified")


def test_a_gate_that_judged_nothing_is_not_green():
    page = parse(render(single(analysis(50.0), gate=False)))
    assert "NOTHING IS GATED" in text(page.find(".//main/p"))
    assert "satisfied" not in decision(page).get("class")


def test_a_gate_that_passes_with_no_evidence_at_all_is_not_green():
    page = parse(render(judged([requirement("1")], [design("a")])))
    assert "satisfied" not in decision(page).get("class")


def test_a_gap_under_a_worse_verdict_is_still_a_gap():
    tree = [requirement("1", check=CHECK), requirement("1.1", parent="1", check=CHECK)]
    waiting = dataclasses.replace(analysis(30.0), verdict=Verdict.UNVERIFIED)
    trace = judged(tree, [design("a")], {("1", "a"): waiting, ("1.1", "a"): analysis(50.0)})
    assert trace.results[Pair("hoist", "1", "a")].verdict is Verdict.VIOLATED
    assert [row[0] for row in rows(by_id(parse(render(trace)), "gaps"))] == ["1"]


def odd_names():
    names = ["a/b", "a%2Fb", "a b", "a", "matrix", "é", "a?b#c"]
    return judged([requirement(name) for name in names], [design("b"), design("a/b")])


def filtered():
    hoist = traces.hoist().project.systems
    written = [each for system in hoist.values() for each in system.requirements.values()]
    return judged(written, [design("a")], only={"1.1", "3"})


@pytest.mark.parametrize(
    "build", [traces.hoist, traces.hostile, odd_names, filtered, lambda: traces.programme(200)]
)
def test_every_link_leads_to_exactly_one_place(build):
    page = parse(render(build()))
    elements = [*page.iter(), *unpacked(page).iter()]
    ids = [each.get("id") for each in elements if each.get("id")]
    assert len(ids) == len(set(ids))
    assert {each.get("href") for each in elements if each.tag == "a"} <= {f"#{id}" for id in ids}


def test_users_text_stays_text():
    html = render(traces.hostile())
    page = parse(html)
    assert not page.findall(".//img")
    assert len(page.findall(".//script")) == 1
    assert not re.search("[\x1b\ud800]", html)
    assert "</script></title></svg><img src=x" in text(page.find(".//p[@class='statement prose']"))


def test_it_names_no_other_file_and_no_folder_of_this_machine():
    html = render(traces.hoist())
    assert not re.search(r"https?:|url\(|@import|\bsrc=|\bstyle=", html)
    assert str(traces.ROOT) not in html


def test_the_same_trace_gives_the_same_page():
    assert render(traces.hoist()) == render(traces.hoist())


def test_a_small_page_folds_and_parks_nothing():
    page = parse(render(traces.programme(PLAIN_PAIRS, ())))
    assert not page.findall(".//details") + page.findall(".//script[@data-holds]")


def test_a_large_page_keeps_its_whole_matrix_and_its_failures_readable(large):
    assert len(rows(by_id(large, "system:hoist"))) == 300
    open_sheets = [each.get("id") for each in large.iter("article")]
    assert open_sheets == ["hoist/R299", "hoist/R199", "hoist/R99"]
    assert "This report is large" in text(by_id(large, "parked"))


def test_a_large_page_draws_the_curves_of_the_least_margins_and_says_so():
    page = parse(render(traces.programme(200, curves=True)))
    assert len(by_id(page, "hoist/R99/c").findall(".//svg")) == 2
    roomy = by_id(unpacked(page), "hoist/R0/a")
    assert len(roomy.findall(".//svg")) == 1
    assert "shall verify --requirement hoist/R0" in text(roomy)
