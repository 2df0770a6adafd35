"""What exploration.html says and draws."""

import dataclasses

import pytest

from shall._checks.evidence import Verdict
from shall._report.html.exploration import render
from shall._trace.exploration import Axis, LeftOut, Outcome, Trial
from tests.report.html import explorations
from tests.report.html.explorations import ARM, MASS, along_mass, exploration, mass_and_arm, trial
from tests.report.html.reading import numbers, parse, rows, text, x_of, y_of
from tests.report.traces import requirement


def table(page, name):
    return rows(page.find(f".//div[@aria-label='{name}']"))


def test_an_interval_names_what_bounds_it_and_is_not_called_proved():
    page = parse(render(along_mass()))
    assert table(page, "Intervals") == [
        ["3 kg", "7 kg", "1 Floor", "2 Ceiling", "no counterexample found"]
    ]


def test_the_interval_is_drawn_where_it_lies():
    picture = parse(render(along_mass())).find(".//svg")
    left, _, right, *_ = numbers(picture.find("path[@class='good']").get("d"))
    assert (left, right) == pytest.approx((x_of(picture, "3"), x_of(picture, "7")), abs=0.6)


def test_each_requirement_has_a_margin_curve():
    curves = parse(render(along_mass())).find(".//div[@class='curves']")
    assert [text(each.find("figcaption")) for each in curves if each.find("svg") is not None] == [
        "1 Floor: at most 40 N",
        "2 Ceiling: at most 40 N",
    ]


def test_the_best_point_comes_with_its_yaml():
    page = parse(render(along_mass()))
    assert "At mass 4 kg, the least margin is +33.3 %, on 1 Floor" in text(page)
    assert page.find(".//pre").text == "light-best:\n  extends: light\n"


def test_what_narrows_feasibility_is_said_first():
    paint = LeftOut(requirement("9", name="Paint"), "it has no model")
    page = parse(render(along_mass(nominal=True, filtered=True, left_out=(paint,))))
    notices = [text(each).split()[0] for each in page.find(".//main")[:3]]
    assert notices == ["NOMINAL", "FILTERED:", "UNVERIFIED,"]
    assert table(page, "Left out") == [["9 Paint", "it has no model"]]


@pytest.mark.parametrize(
    ("mass", "arm", "region"),
    [
        ("1", "1", "✗ 1 Floor"),
        ("4", "1", "all hold"),
        ("2", "3", "all hold"),
        ("6", "1", "the edge lies here"),  # just beyond the last node that holds
        ("6", "3", "✗ 2 Ceiling"),
    ],
)
def test_the_map_names_what_fails_at_each_place(mass, arm, region):
    picture = parse(render(mass_and_arm())).find(".//svg")
    x, y = x_of(picture, mass) + 2, y_of(picture, arm) - 2
    covering = [
        text(group.find("title"))
        for group in picture.findall("g/path[@fill-opacity]/..")
        for left, top, right, bottom, _ in map(numbers, group.find("path").get("d").split("Z")[:-1])
        if left < x < right and top < y < bottom
    ]
    assert covering == [region]


def test_with_nothing_feasible_it_names_the_obstacles():
    trials = [trial((mass,), mass) for mass in (0.0, 10.0)]
    found = exploration((MASS,), trials, intervals=(), never_hold=("2",), conflicts=(("1", "2"),))
    page = parse(render(found))
    assert text(page.find(".//h2")).startswith("✗ Nothing feasible was found")
    assert list(map(text, page.iter("h3"))) == [
        "2 Ceiling never holds",
        "1 Floor and 2 Ceiling conflict",
    ]


def test_three_parameters_give_a_table_with_the_best_first():
    teeth = Axis("teeth", "whole", (1, 3))
    trials = [trial((mass, 1.0, 2), mass) for mass in (1.0, 6.0, 4.0)]
    assert [
        row[:4] for row in table(parse(render(exploration((MASS, ARM, teeth), trials))), "Trials")
    ] == [
        ["4 kg", "1 m", "2", "✓ yes"],
        ["6 kg", "1 m", "2", "✓ yes"],
        ["1 kg", "1 m", "2", "✗ no"],
    ]


def test_a_model_that_fails_everywhere_is_reported_and_not_drawn():
    broken = Outcome(Verdict.ERROR, fault="the model returned NaN")
    trials = [Trial((mass,), (broken, broken), "1", None) for mass in (0.0, 10.0)]
    page = parse(
        render(exploration((dataclasses.replace(MASS, present=99.0),), trials, intervals=()))
    )
    assert table(page, "Trials")[0] == ["0 kg", "! no", "", "1 Floor: the model returned NaN"]
    assert not any("nan" in each.get("d", "") for each in page.iter("path"))


@pytest.mark.parametrize("axes", [1, 2])
def test_users_text_stays_text(axes):
    page = parse(render(explorations.hostile(axes)))
    assert not page.findall(".//img") + page.findall(".//script")
    assert "</script></title>" in text(page.find(".//svg"))
