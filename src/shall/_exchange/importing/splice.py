"""Changes values in the text of a YAML file, and leaves every other character as it was.

Loading and dumping, even with a library that keeps comments, would reflow the user's file.
"""

from __future__ import annotations

import re
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from shall._exchange.importing.spans import Span, comments, read_spans
from shall._exchange.yaml_text import Writer
from shall._spec.blocks import normal_key
from shall._spec.project import Plain

_REST_OF_LINE = re.compile(r"[^\r\n]*")
_NEXT_COMMENT = re.compile(r"(?:[ \t]*\r?\n)+([ \t]*)#[^\r\n]*")
_COMMENT_FOLLOWS = re.compile(r"\s*#|[ \t]")
_COLON = re.compile(r"(?:\s|#[^\r\n]*)*+:")
_BEFORE_DASH = re.compile(r"(?:[&!]\S*|\s|#[^\r\n]*)*+")


class _Edit(NamedTuple):
    start: int
    end: int
    text: str


def same(actual: Plain, wanted: Plain) -> bool:
    """Compare two values. A key that is not wanted may be null: a merge brought it in."""
    if isinstance(actual, dict) and isinstance(wanted, dict):
        return actual == wanted or (
            wanted.keys() <= actual.keys()
            and all(same(actual[key], wanted.get(key)) for key in actual)
        )
    if isinstance(actual, list) and isinstance(wanted, list):
        return len(actual) == len(wanted) and all(map(same, actual, wanted))
    return actual == wanted


def splice(text: str, actual: Sequence[Plain], wanted: Sequence[Plain], writer: Writer) -> str:
    """Return `text`, whose documents read as `actual`, changed towards `wanted`.

    A change to an anchored value also reaches its aliases, which one more call puts right.
    """
    editor = _Editor(text, writer)
    roots = [root for root in read_spans(text) if root.kind != "scalar"]  # not the empty ones
    edits = [
        edit
        for root, old, new in zip(roots, actual, wanted, strict=True)
        for edit in editor.change(root, old, new, _Place(root.start, 0, flow=True))
    ]
    newline = "\r\n" if "\r\n" in text else "\n"
    pieces, position = [], 0
    for start, end, new_text in sorted(edits, key=lambda edit: edit.start):
        pieces += [text[position:start], new_text.replace("\n", newline)]
        position = end
    return "".join([*pieces, text[position:] or newline])  # a block of text needs its line end


class _Place(NamedTuple):
    """What lies around a value."""

    start: int  # just after the colon of its key
    column: int  # of its key
    flow: bool  # it has to stay on one line, where it is


@dataclass(frozen=True)
class _Editor:
    text: str
    writer: Writer

    def change(self, span: Span, actual: Plain, wanted: Plain, place: _Place) -> Iterator[_Edit]:
        if same(actual, wanted):
            return
        if span.children and isinstance(actual, dict) and isinstance(wanted, dict):
            yield from self._mapping(span, actual, wanted)
        elif (
            span.children
            and isinstance(actual, list)
            and isinstance(wanted, list)
            and _extends(wanted, actual)
        ):
            yield from self._sequence(span, actual, wanted)
        else:
            yield self._replace(span, wanted, place)

    def _mapping(
        self, span: Span, actual: dict[str, Plain], wanted: dict[str, Plain]
    ) -> Iterator[_Edit]:
        written = {key.value: (key, value) for key, value in span.pairs()}
        last, column = span.children[1], span.children[0].column
        for name in wanted | actual:
            if name in written:
                key, last = written[name]
                place = _Place(_skip(_COLON, self.text, key.end), column, span.flow)
                yield from self.change(last, actual.get(name), wanted.get(name), place)
            elif name not in actual or not same(actual[name], wanted.get(name)):
                value = wanted.get(name)
                if span.flow:
                    yield _Edit(last.end, last.end, f", {self.writer.flow_pair(name, value)}")
                else:
                    pair = self.writer.mapping({name: value}, column)
                    yield self._below(last, column, f"\n{' ' * column}{pair}")

    def _sequence(self, span: Span, actual: list[Plain], wanted: list[Plain]) -> Iterator[_Edit]:
        done = 0
        for value in wanted:
            if done < len(actual) and _identity(actual[done]) == _identity(value):
                child = span.children[done]
                yield from self.change(child, actual[done], value, _Place(child.start, 0, True))
                done += 1
            else:
                yield self._insert(span, done, value)

    def _insert(self, span: Span, index: int, value: Plain) -> _Edit:
        """Return the edit that adds `value` after the first `index` items."""
        first, before = span.children[0], span.children[max(index - 1, 0)]
        if span.flow:
            item = self.writer.inline(value, flow=True)
            if index:
                return _Edit(before.end, before.end, f", {item}")
            return _Edit(first.start, first.start, f"{item}, ")
        dash = _skip(_BEFORE_DASH, self.text, span.start)
        column = dash - self.text.rfind("\n", 0, dash) - 1
        item = f"- {self.writer.item(value, column + 2)}"
        gap = "\n" * (2 if self._is_spaced(span) else 1) + " " * column
        return self._below(before, column, gap + item) if index else _Edit(dash, dash, item + gap)

    def _is_spaced(self, span: Span) -> bool:
        """Say whether blank lines set the items of a list apart."""
        if len(span.children) == 1:
            return span.children[0].kind == "mapping"
        between = self.text[span.children[0].end : span.children[1].start]
        return bool(re.search(r"\n[ \t\r]*\n", between))

    def _below(self, span: Span, column: int, addition: str) -> _Edit:
        """Return the edit that adds lines after a value and the comments indented under it."""
        end = _skip(_REST_OF_LINE, self.text, span.end)
        while (comment := _NEXT_COMMENT.match(self.text, end)) and len(comment[1]) > column:
            end = comment.end()
        return _Edit(end, end, addition)

    def _replace(self, span: Span, value: Plain, place: _Place) -> _Edit:
        anchor = f" &{span.anchor}" if span.anchor else ""
        if place.flow:
            text = f"{anchor} {self.writer.inline(value, flow=True)}"
            return _Edit(span.start, span.end, text.lstrip() if span.end > span.start else text)
        kept = comments(self.text, place.start, span)
        # A comment that follows a block of text would become part of it.
        if kept or (isinstance(value, str) and _COMMENT_FOLLOWS.match(self.text, span.end)):
            remarks = f"\n{' ' * place.column}".join(kept)
            text = f" {self.writer.inline(value)}  {remarks}".rstrip(" ")
        else:
            text = self.writer.value(value, place.column)
        return _Edit(place.start, span.end, anchor + text)


def _skip(pattern: re.Pattern[str], text: str, position: int) -> int:
    found = pattern.match(text, position)
    return found.end() if found else position


def _identity(value: Plain) -> Plain:
    """Return what tells the items of a list apart: a requirement's id, or else the item."""
    if isinstance(value, dict):
        return next((each for key, each in value.items() if normal_key(key) == "id"), value)
    return value


def _extends(wanted: list[Plain], actual: list[Plain]) -> bool:
    remaining = map(_identity, wanted)
    return all(_identity(each) in remaining for each in actual)
