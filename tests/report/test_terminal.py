import re
from dataclasses import replace

import pytest

from shall._checks.evidence import TestRun
from shall._spec.problems import Location, Problem
from shall._trace.matrix import Change
from tests.report.consoles import printed
from tests.report.sander import REQUIREMENTS, judge, pad, pad_speed, sander
from tests.report.traces import hostile, programme

SIX = ["original", "balanced", "co-rotating", "opposed", "opposed-mirrored", "fast"]


def row(text, start):
    return next(line for line in text.splitlines() if line.strip().startswith(start))


def flowing(text):
    return " ".join(text.split())


@pytest.mark.parametrize("encoding", ["utf-8", "cp1252", "ascii"])
def test_six_designs_and_their_margins_fit_in_80_columns(project, encoding):
    worst = [30.0, 45.0, 66.0, 75.0, 90.0, 180.0]
    trace = sander(project, dict(zip(SIX, map(pad_speed, worst), strict=True)))
    text = printed(trace, encoding=encoding)
    assert max(map(len, text.splitlines())) <= 80
    margins = re.findall(r"\S+%", row(text, "1.10 Pad speed"))
    assert margins == ["+50.0%", "+25.0%", "-10.0%", "-25.0%", "-50.0%", "-200%"]
    assert row(text, "at most 60 rad/s").split()[4:] == ["30", "45", "66", "75", "90", "180"]


def test_a_wide_terminal_shows_limit_value_and_margin_on_one_line(project):
    line = row(printed(sander(project, dict.fromkeys(SIX, pad_speed(45.0))), width=200), "1.10")
    assert "at most 60 rad/s" in line
    assert line.count("45 rad/s (+25.0%)") == 6


def test_the_designs_with_no_failure_are_named(project):
    text = printed(sander(project, {"a": pad_speed(50.0), "b": pad_speed(61.0)}))
    assert re.findall("^=> .*", text, re.MULTILINE) == ["=> a: satisfies everything"]


def test_no_design_satisfies_everything_while_evidence_is_missing(project):
    requirements = REQUIREMENTS + "      - {id: 2, text: The sander shall be quiet.}\n"
    text = printed(sander(project, {"a": pad_speed(50.0)}, requirements=requirements))
    assert row(text, "=>") == "=> a: no violation found; 1 unverified"


@pytest.mark.parametrize("width", range(40, 60))
def test_a_number_stays_on_the_line_of_its_unit(project, width):
    text = printed(sander(project, {"a": pad_speed(61.0)}), width=width)
    assert not re.search(r"^ *(%|mm|rad/s)", text, re.MULTILINE)


def test_designs_that_do_not_fit_go_on_in_further_blocks(project):
    text = printed(sander(project, {f"d{n}": pad_speed(30.0 + n) for n in range(20)}))
    assert max(map(len, text.splitlines())) <= 80
    assert len(set(re.findall(r"\+\d+\.\d%", text))) == 20


def test_verdicts_are_told_apart_without_colour_or_unicode(project):
    analyses = {"a": pad_speed(50.0), "b": pad_speed(50.0, proved=False), "c": pad_speed(61.0)}
    text = printed(sander(project, analyses), encoding="ascii")
    assert re.findall(r" ([A-Z]) ", row(text, "1.10")) == ["P", "S", "X"]
    assert "P proved   S satisfied, not proved   X violated" in text


def test_an_ascii_console_gets_stand_ins_for_what_it_lacks(project):
    requirements = REQUIREMENTS.replace("Pad speed", "Ø ±5 µm")
    trace = sander(project, {"a": pad_speed(50.0)}, requirements=requirements)
    assert r"\xd8 +/-5 um" in printed(trace, encoding="ascii")


def test_a_margin_is_not_shown_beside_a_verdict_that_a_test_decided(project):
    trace = sander(project, {"a": pad_speed(50.0)}, tests={pad("a"): (TestRun("t", "failed"),)})
    assert row(printed(trace), "1.10").endswith("✗")


def test_gated_failures_come_first_and_the_decision_last(project):
    trace = sander(project, {"old": pad_speed(90.0), "new": pad_speed(61.0)}, ungated=["old"])
    text = printed(trace)
    assert text.index("violated by design new") < text.index("Outside the gate")
    assert text.index("Outside the gate") < text.index("violated by design old")
    assert text.splitlines()[-1] == "The gate fails: 1 violated."


def test_many_violations_outside_the_gate_are_each_told_in_brief(project):
    analyses = {name: pad_speed(61.0 + n) for n, name in enumerate(SIX)}
    text = flowing(printed(sander(project, analyses, ungated=SIX)))
    assert "fast worst 66 rad/s, 10.0 % over (6 rad/s), at eccentricity 0.717 mm" in text
    assert text.count("at eccentricity") == 6


def test_a_swept_pass_says_so_and_names_the_line_that_stops_a_proof(project):
    obstacle = Problem("it branches on speed", Location("models.py", 12), "Use np.where.")
    text = printed(sander(project, {"a": pad_speed(50.0, proved=False, obstacle=obstacle)}))
    assert "no counterexample found in 4,096 evaluations" in text
    assert "models.py:12: it branches on speed. Use np.where." in text


def test_it_is_loud_when_nothing_is_gated(project):
    text = printed(sander(project, {"a": pad_speed(61.0)}, ungated=["a"]))
    assert text.splitlines()[-2].startswith("NOTHING IS GATED")


def test_it_is_loud_about_a_partial_run(project):
    text = printed(sander(project, {"a": pad_speed(50.0)}, partial="filtered"))
    assert text.splitlines()[-2].startswith("PARTIAL RUN (filtered)")


def test_changes_warnings_and_unchecked_units_are_shown(project):
    warning = Problem("no model takes grit", Location("designs/sander.yaml", 3), "Remove it.")
    trace = sander(project, {"a": pad_speed(50.0, units_checked=False)}, warnings=(warning,))
    text = printed(replace(trace, changes=(Change("tolerance_narrowed", "speed is narrower."),)))
    assert "Changes since the baseline\nspeed is narrower." in text
    assert "designs/sander.yaml:3: no model takes grit\n  Remove it." in text
    assert "the units of models:pad_speed are unchecked" in text


def test_requirements_without_evidence_are_counted(project):
    project.write({"requirements/a.yaml": "requirements: [{id: 1, text: One}, {id: 2, text: Two}]"})
    assert "2 requirements have no evidence: a/1 and a/2" in printed(judge(project))


def test_a_large_project_stays_short_and_leads_with_what_fails_the_gate():
    text = printed(programme(2000))
    assert len(text.splitlines()) < 150
    assert "c (gated): 20 violated, 1,980 satisfied" in text
    assert row(text, "R").startswith("R1999 ")  # it misses by the most
    assert "and 12 more" in text
    assert text.splitlines()[-1] == "The gate fails: 20 violated."


@pytest.mark.parametrize("width", range(40, 130, 7))
def test_users_text_steers_neither_the_terminal_nor_a_ci_runner(width):
    text = printed(hostile(), width=width)
    assert "[red]y[/red]" in text
    assert not re.search(r"[\x00\x1b]|^\s*::|##\[", text, re.MULTILINE)
