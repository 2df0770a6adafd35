"""The pictures put things where their numbers say."""

import dataclasses
import itertools
import math
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from shall._report.html.cells import grids
from shall._report.html.drawing.diagram import diagram
from shall._report.html.drawing.plots import curve_plot, range_plot
from shall._report.html.drawing.scale import Scale
from shall._spec.project import Key
from tests.report import traces
from tests.report.html.reading import numbers, parse, text, x_of, y_of
from tests.report.traces import CHECK, LIMIT, analysis, judged, requirement, wave


def paths(picture, tone, *, filled):
    return [
        each.get("d")
        for each in picture.findall(f".//path[@class='{tone}']")
        if (each.get("fill") != "none") == filled
    ]


@settings(derandomize=True, deadline=None, database=None)
@given(st.lists(st.floats(), max_size=4))
def test_any_numbers_get_a_scale_with_distinct_ticks_on_it(values):
    scale = Scale.around(values, 0, 400, pad=0.2)
    places, labels = zip(*scale.ticks(6), strict=True)
    assert all(0 <= place <= 400 for place in places)
    assert len(set(labels)) == len(labels)


def test_ticks_are_round_numbers():
    assert Scale(0.05, 0.45, 0, 400).ticks(5) == [
        (50, "0.1"),
        (150, "0.2"),
        (250, "0.3"),
        (350, "0.4"),
    ]


def test_the_range_is_drawn_to_scale_against_the_limit():
    picture = parse(range_plot(analysis(50.0, observed=(20.0, 50.0)), LIMIT))
    left, _, right, *_ = numbers(paths(picture, "accent", filled=True)[0])
    assert (left, right) == pytest.approx((x_of(picture, "20"), x_of(picture, "50")), abs=0.6)
    start, _, end, *_ = numbers(paths(picture, "bad", filled=True)[0])
    assert start == x_of(picture, "40") < end


def test_a_lower_limit_shades_what_lies_below_it():
    floor = dataclasses.replace(LIMIT, low=40.0, high=None)
    picture = parse(range_plot(analysis(50.0, observed=(20.0, 50.0)), floor))
    start, _, end, *_ = numbers(paths(picture, "bad", filled=True)[0])
    assert start == x_of(picture, "40") > end


def test_bounds_that_are_infinite_do_not_squash_the_range():
    picture = range_plot(analysis(50.0, observed=(20.0, 50.0), bounds=(-math.inf, 1e300)), LIMIT)
    assert "inf" not in picture
    assert x_of(parse(picture), "50") - x_of(parse(picture), "20") > 200


def curve(measure, drawn=None):
    check = dataclasses.replace(CHECK, measure=measure)
    return parse(curve_plot(analysis(44.0, curve=drawn or wave(400 / 9)), check))


def test_the_curve_and_its_limit_are_drawn_to_scale():
    picture = curve("max")  # its nominal starts at 40 N, which is the limit
    x, y, *_ = numbers(paths(picture, "accent", filled=False)[0])
    assert (x, y) == pytest.approx((x_of(picture, "0"), y_of(picture, "40")), abs=0.11)
    assert numbers(paths(picture, "bad", filled=False)[0])[1] == pytest.approx(y, abs=0.11)


@pytest.mark.parametrize(
    ("measure", "lines", "zones"),
    [("each", 1, 1), ("max", 1, 1), ("peak", 2, 2), ("min", 1, 0), ("span", 1, 0), ("rms", 1, 0)],
)
def test_a_zone_is_shaded_only_if_one_value_in_it_breaks_the_limit(measure, lines, zones):
    picture = curve(measure)
    assert len(paths(picture, "bad", filled=False)) == lines
    assert len(paths(picture, "bad", filled=True)) == zones


def test_the_limit_of_a_span_is_drawn_from_the_bottom_of_the_curve():
    picture = curve("span")  # from -40 N, a span of 40 N reaches 0
    level = numbers(paths(picture, "bad", filled=False)[0])[1]
    assert level == pytest.approx(y_of(picture, "0"), abs=0.11)


def test_a_curve_has_a_gap_where_the_model_gave_no_number():
    whole = wave(44)
    holed = (*whole.nominal[:5], math.nan, *whole.nominal[6:])
    picture = curve("max", dataclasses.replace(whole, nominal=holed, low=holed))
    assert paths(picture, "accent", filled=False)[0].count("M") == 2
    assert not any(re.search("nan|inf", each.get("d")) for each in picture.iter("path"))


def test_the_diagram_shows_every_relation_of_sysml():
    picture = parse(diagram(grids(traces.hoist())[0], 100).picture)
    labels = list(map(text, picture.iter("text")))
    assert labels.count("«requirement»") == 6 + 1  # the seventh is of another system
    assert (labels.count("«deriveReqt»"), labels.count("«refine»")) == (2, 1)
    assert {"«satisfy»", "Rope", "«verify»", "test_boot", "«inspection»", "site/A"} <= set(labels)


def test_no_relation_is_lost_when_the_lanes_are_full():
    sources = (Key("hoist", "0"), Key("hoist", "1"), Key("hoist", "2"))
    written = [requirement(str(n), derived_from=sources if n > 2 else ()) for n in range(23)]
    picture = parse(diagram(grids(judged(written, []))[0], 100).picture)
    assert list(map(text, picture.iter("text"))).count("«deriveReqt»") == 20 * 3


def test_boxes_of_the_diagram_do_not_overlap():
    picture = parse(diagram(grids(traces.hoist())[0], 100).picture)
    boxes = [numbers(path) for path in paths(picture, "accent", filled=True)]
    assert len(boxes) == 6
    assert all(upper[3] < lower[1] for upper, lower in itertools.pairwise(boxes))


def test_a_large_diagram_keeps_the_top_of_the_tree():
    drawn = diagram(grids(traces.programme(30, ()))[0], 3)
    anchors = [each.get("href") for each in parse(drawn.picture).iter("a")]
    assert (anchors, drawn.left_out) == (["#hoist/R0", "#hoist/R10", "#hoist/R20"], 27)
