"""Where each value stands in the text of a YAML file."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from typing import Any, Literal

import yaml

from shall._spec.compose import LOADER

_COMMENT = re.compile(r"(?<!\S)#[^\r\n]*")


@dataclass(slots=True)
class Span:
    """One node as it was written. An alias is a leaf, and merges are not followed."""

    kind: Literal["scalar", "alias", "mapping", "sequence"]
    start: int  # of its anchor, if it has one
    end: int  # of its last character that is neither blank nor a comment
    column: int
    anchor: str | None = None
    flow: bool = False  # written between brackets
    block: bool = False  # a scalar written after | or >
    value: str = ""
    children: list[Span] = field(default_factory=list)  # of a mapping: key, value, key...

    def pairs(self) -> Iterator[tuple[Span, Span]]:
        return zip(self.children[::2], self.children[1::2], strict=True)

    def leaves(self) -> Iterator[Span]:
        if self.kind in ("scalar", "alias"):
            yield self
        for child in self.children:
            yield from child.leaves()


def read_spans(text: str) -> list[Span]:
    """Return the root of each document."""
    stack = [Span("sequence", 0, 0, 0)]
    for event in yaml.parse(text, LOADER):
        if isinstance(event, yaml.CollectionEndEvent):
            span = stack.pop()
            span.end = _index(event.end_mark) if span.flow else span.children[-1].end
        elif isinstance(event, yaml.NodeEvent):
            span = _span(event, text)
            stack[-1].children.append(span)
            if isinstance(event, yaml.CollectionStartEvent):
                stack.append(span)
    return stack[0].children


def comments(text: str, start: int, span: Span) -> list[str]:
    """Return the comments from `start` to the end of `span`."""
    gaps = []
    for leaf in span.leaves():
        gaps.append(text[start : leaf.start])
        if leaf.block:
            gaps.append(text[leaf.start : leaf.end].partition("\n")[0])
        start = leaf.end
    return _COMMENT.findall("\n".join([*gaps, text[start : span.end]]))


def _index(mark: Any) -> int:
    return int(mark.index)


def _span(event: Any, text: str) -> Span:
    start, end = _index(event.start_mark), _index(event.end_mark)
    place = (start, end, event.start_mark.column)
    if isinstance(event, yaml.AliasEvent):
        return Span("alias", *place)
    if isinstance(event, yaml.ScalarEvent):
        span = Span(
            "scalar", *place, event.anchor, block=event.style in ("|", ">"), value=event.value
        )
        if span.block:
            span.end = start + len(text[start:end].rstrip(" \r\n"))
        return span
    flow = bool(event.flow_style)
    if isinstance(event, yaml.MappingStartEvent):
        return Span("mapping", *place, event.anchor, flow)
    return Span("sequence", *place, event.anchor, flow)
