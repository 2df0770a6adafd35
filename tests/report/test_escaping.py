from xml.etree import ElementTree

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from markdown_it import MarkdownIt

from shall._report import escaping

MARKUP = st.text("\\`*_[]()<>|&~$#!=+-.:;'\" \t\n\ra1é", max_size=12)
quickly = settings(derandomize=True, database=None, deadline=None, max_examples=200)
parser = MarkdownIt("commonmark").enable(["table", "strikethrough"])


@pytest.mark.parametrize("frame", ["{}", "# {}", "- {}", "| {} |\n| --- |"])
@quickly
@given(text=MARKUP.filter(str.strip))
def test_markdown_renders_as_the_text_that_went_in(frame, text):
    tokens = parser.parse(frame.format(escaping.markdown(text)))
    assert [each.type for each in tokens] == [each.type for each in parser.parse(frame.format("a"))]
    (inline,) = (each for each in tokens if each.type == "inline")
    assert [(x.type, x.content) for x in inline.children] == [("text", " ".join(text.split()))]


def test_markdown_leaves_names_and_ids_legible():
    assert escaping.markdown("1.2.3 crank_radius") == "1.2.3 crank_radius"


@pytest.mark.parametrize("text", ["=1+1", "+1", "-1", "@SUM(A1)", " =1", "\t1", "\r1", "＝1"])
def test_a_cell_cannot_start_a_formula(text):
    assert escaping.cell(text) == f"'{text}"


@quickly
@given(text=MARKUP)
def test_a_cell_reads_back_as_it_was(text):
    assert escaping.from_cell(escaping.cell(text)) == text


@quickly
@given(text=MARKUP)
def test_xml_reads_back_as_it_was(text):
    source = f'<a b="{escaping.xml_attribute(text)}">{escaping.xml_text(text)}</a>'
    element = ElementTree.fromstring(source)
    assert (element.get("b"), element.text or "") == (text, text)


def test_what_xml_cannot_hold_is_spelt_out():
    assert escaping.xml_text("\x00\x1b\ud800\uffff") == r"\x00\x1b\ud800\uffff"


@pytest.mark.parametrize(
    "text",
    ["::error::x", "a\n  ::error::x", "a\r::error::x", "\xa0::error::", "a ##[error]", "##vso[x]"],
)
def test_no_line_is_a_command_to_a_ci_runner(text):
    for line in escaping.terminal(text).splitlines():
        assert not line.strip().startswith("::")
        assert "##[" not in line
        assert "##vso[" not in line


def test_a_test_id_is_left_alone():
    assert escaping.terminal("test_a.py::test_b[c]") == "test_a.py::test_b[c]"
