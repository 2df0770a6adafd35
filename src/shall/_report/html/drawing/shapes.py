"""The shapes that the pictures are made of. svg.py escapes nothing, so all text comes through here.

Colours are presentation attributes, which stay where styles are blocked. Each shape also has its
tone as a class, by which the dark theme repaints it.
"""

from __future__ import annotations

import unicodedata
from collections.abc import Sequence
from typing import Literal

import svg
from markupsafe import Markup, escape

from shall._report.escaping import one_line

Tone = Literal["ink", "faint", "rule", "good", "bad", "warn", "accent"]
Anchor = Literal["start", "middle", "end"]
Shape = svg.Element

FONT_SIZE = 12
CHARACTER_WIDTH = 6.8  # generous for a sans-serif at FONT_SIZE

_COLOURS: dict[Tone, str] = {
    "ink": "#1c2430",
    "faint": "#566170",
    "rule": "#c9cfd8",
    "good": "#17693a",
    "bad": "#b3261e",
    "warn": "#7d5200",
    "accent": "#1d5aa6",
}


def picture(
    width: float, height: float, description: str, shapes: Sequence[Shape], *, links: bool = False
) -> Markup:
    """Return an inline SVG. `description` is what a screen reader says of it."""
    return Markup(
        svg.SVG(
            xmlns=None,
            width=width,
            height=height,
            elements=list(shapes),
            extra={
                "viewBox": f"-0.5 -0.5 {width} {height}",  # lines fall on whole pixels
                "role": "group" if links else "img",
                "aria-label": escape(one_line(description)),
                "font-family": "sans-serif",
                "font-size": str(FONT_SIZE),
                "fill": "currentColor",
            },
        ).as_str()
    )


def line(path: str, tone: Tone = "ink", width: float = 1, *, dashed: bool = False) -> Shape:
    """Stroke SVG path data."""
    return svg.Path(
        extra={"d": path},  # as text: a curve's worth of PathData objects takes milliseconds
        class_=[tone],
        color=_COLOURS[tone],
        fill="none",
        stroke="currentColor",
        stroke_width=width,
        stroke_dasharray=[5, 3] if dashed else None,
    )


def area(path: str, tone: Tone = "ink", opacity: float | None = None) -> Shape:
    """Fill SVG path data."""
    return svg.Path(extra={"d": path}, class_=[tone], color=_COLOURS[tone], fill_opacity=opacity)


def label(
    x: float,
    y: float,
    text: str,
    tone: Tone = "ink",
    anchor: Anchor | None = None,
    *,
    bold: bool = False,
) -> Shape:
    """Write one line of text, with its baseline at `y`."""
    return svg.Text(
        x=round(x, 1),
        y=round(y, 1),
        text=escape(one_line(text)) or " ",
        class_=[tone],
        color=_COLOURS[tone],
        text_anchor=anchor,
        font_weight="bold" if bold else None,
    )


def group(shapes: Sequence[Shape], tooltip: str, anchor: str | None = None) -> Shape:
    """Give shapes a tooltip, and make them a link within the page if there is an anchor."""
    elements = [svg.Title(text=escape(one_line(tooltip)) or " "), *shapes]
    if anchor is None:
        return svg.G(elements=elements)
    return svg.A(href=f"#{escape(anchor)}", elements=elements)


def rectangle(left: float, top: float, right: float, bottom: float) -> str:
    return f"M{left:g} {top:g}H{right:g}V{bottom:g}H{left:g}Z"


def diamond(x: float, y: float, size: float = 5) -> str:
    return f"M{x - size:g} {y:g}l{size} {-size}l{size} {size}l{-size} {size}Z"


def circle(x: float, y: float, radius: float) -> str:
    arc = f"a{radius} {radius} 0 1 0"
    return f"M{x - radius:g} {y:g}{arc} {2 * radius} 0{arc} {-2 * radius} 0"


def clipped(text: str, width: float) -> str:
    """Cut `text` to what fits in `width`."""
    text, room = one_line(text), width / CHARACTER_WIDTH
    for index, character in enumerate(text):
        wide = unicodedata.east_asian_width(character) in "WF" or character in "MWmw@%"
        room -= 1.8 if wide else 1.25 if character.isupper() else 0.95
        if room < 0:
            return text[: max(index - 1, 0)] + "…"
    return text
