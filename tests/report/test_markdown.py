from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from shall._report import markdown
from tests.report.sander import pad_speed, sander
from tests.report.traces import hostile, programme


def as_page(text):
    html = MarkdownIt("commonmark").enable("table").render(text)
    return ElementTree.fromstring(f"<body>{html}</body>")


def table(page):
    return [["".join(cell.itertext()).strip() for cell in row] for row in page.iter("tr")]


def test_the_matrix_gives_each_verdict_with_its_value_and_margin(project):
    analyses = {"a": pad_speed(45.0), "b": pad_speed(45.0, proved=False), "c": pad_speed(66.0)}
    rows = table(as_page(markdown.render(sander(project, analyses, ungated=["b", "c"]))))
    assert rows[0] == ["Requirement", "Limit", "a (gated)", "b", "c"]
    assert rows[2] == [
        "1.10 Pad speed The pad shall turn slowly.",
        "at most 60 rad/s",
        "proved: 45 rad/s (+25.0 %)",
        "swept: 45 rad/s (+25.0 %)",
        "violated: 66 rad/s (-10.0 %)",
    ]


def test_it_opens_on_the_decision_and_says_when_it_is_partial(project):
    page = as_page(markdown.render(sander(project, {"a": pad_speed(66.0)}, partial="filtered")))
    opening = ["".join(each.itertext()).strip() for each in page[1:4]]
    assert opening[0] == "The gate fails: 1 violated."
    assert opening[1].startswith("PARTIAL RUN")
    assert opening[2] == "Fails the gate"


def test_users_text_stays_text():
    page = as_page(markdown.render(hostile()))
    assert not {each.tag for each in page.iter()} & {"a", "img", "code"}
    assert {len(row) for row in table(page)} == {3}
    assert "=1+1 | [red]y[/red] [a](b) *c* `d` &amp;" in table(page)[1][0]


def test_the_file_has_every_row_and_the_summary_the_urgent_ones():
    trace = programme(300)
    assert markdown.render(trace).count("\n| ") == 303  # with the heading, its rule and the sum
    rows = table(as_page(markdown.summary(trace, 10**6)))[1:-1]
    assert [row[0].split()[0] for row in rows] == ["R299", "R199", "R99"]


@pytest.mark.parametrize("room", [-5, 10, 200, 5000])
def test_the_summary_keeps_within_its_room(room):
    text = markdown.summary(programme(100), room)
    assert len(text.encode()) <= max(room, 0)
    assert ("The gate fails" in text and "Cut short" in text) == (room >= 200)
