"""Keeps users' text as text, wherever it is written."""

from __future__ import annotations

import re

from shall._spec.problems import printable

# An underscore between two letters or digits never starts emphasis, so crank_radius stays legible.
_MARKDOWN = re.compile(r"[\\`*\[\]<>|&~$]|(?<![^\W_])_|_(?![^\W_])|^[-+=#]|#$")
_LIST_NUMBER = re.compile(r"^(\d+)([.)])(?= |$)")
_MERE_WORDS = re.compile(r"[A-Za-z][-A-Za-z0-9 .,:;()/%]*")  # most text, and quick to tell
_FORMULA = re.compile(r"'*(?:\s*[-+=@＝＋－＠]|[\t\r\n])")
_NOT_XML = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\ud800-\udfff\ufffe\uffff]")
_XML_MARKUP = str.maketrans({"&": "&amp;", "<": "&lt;", ">": "&gt;", "\r": "&#13;"})
_XML_ATTRIBUTE = _XML_MARKUP | str.maketrans({'"': "&quot;", "\n": "&#10;", "\t": "&#9;"})
# CI runners obey a line that starts with `::`, and `##[` or `##vso[` anywhere in one.
_RUNNER_COMMAND = re.compile(r"^([^\S\n]*:)(?=:)|(##)(?=(?:vso)?\[)", re.MULTILINE | re.IGNORECASE)


def one_line(text: str) -> str:
    """Return `text` on one line, with its control characters shown as escapes."""
    text = " ".join(text.split())
    return text if text.isprintable() else printable(text)


def terminal(text: str) -> str:
    """Return lines that can steer neither a terminal nor a CI runner that reads its log.

    Apply it last, after any wrapping: what matters is how each printed line starts.
    """
    return _RUNNER_COMMAND.sub(r"\1\2 ", printable(text))


def markdown(text: str) -> str:
    """Return `text` as one line of Markdown, fit for a paragraph, a heading or a table cell."""
    if _MERE_WORDS.fullmatch(text := one_line(text)):
        return text
    return _LIST_NUMBER.sub(r"\1\\\2", _MARKDOWN.sub(r"\\\g<0>", text))


def cell(text: str) -> str:
    """Return `text` for a CSV cell, with an apostrophe before what would run as a formula."""
    return f"'{text}" if _FORMULA.match(text) else text


def from_cell(text: str) -> str:
    """Undo `cell`."""
    return text[1:] if text.startswith("'") and _FORMULA.match(text[1:]) else text


def xml_characters(text: str) -> str:
    """Return `text` with the characters that XML cannot hold shown as escapes."""
    return _NOT_XML.sub(lambda found: ascii(found[0])[1:-1], text)


def xml_text(text: str) -> str:
    """Return `text` as the content of an XML element."""
    return xml_characters(text).translate(_XML_MARKUP)


def xml_attribute(text: str) -> str:
    """Return `text` as the value of an XML attribute, to stand between double quotes."""
    return xml_characters(text).translate(_XML_ATTRIBUTE)
