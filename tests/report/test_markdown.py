from xml.etree import ElementTree

import pytest
from markdown_it import MarkdownIt

from shall._report import markdown
from tests.report.traces import hostile, pad_speed, programme, sander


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


def test_users_text_stays_text(project):
    page = as_page(markdown.render(hostile(project)))
    assert not {each.tag for each in page.iter()} & {"a", "b", "code"}
    assert {len(row) for row in table(page)} == {3}
    assert "=1+1 | </td><b>x</b> [red]y[/red] [a](b) *c* `d` &amp;" in table(page)[2][0]


def test_the_file_has_every_row_and_the_summary_the_urgent_ones(project):
    trace = programme(project, 300)
    assert markdown.render(trace).count("| **R") == 300
    rows = table(as_page(markdown.summary(trace, 10**6)))[1:-1]
    assert len(rows) == 120
    assert all(row[3].startswith("violated") for row in rows[:30])


@pytest.mark.parametrize("room", [-5, 10, 200, 5000])
def test_the_summary_keeps_within_its_room(project, room):
    text = markdown.summary(programme(project, 50), room)
    assert len(text.encode()) <= max(room, 0)
    assert ("The gate fails" in text and "Cut short" in text) == (room >= 200)
