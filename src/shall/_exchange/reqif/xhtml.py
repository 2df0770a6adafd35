"""ReqIF's rich text, to and from plain text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from xml.etree.ElementTree import Element, SubElement

# While text is gathered, characters that XML cannot hold stand for layout that must survive.
_SPACE, _TAB, _BREAK, _LINE, _PARAGRAPH = "\x01", "\x02", "\x03", "\x04", "\x05"
_PROTECT = str.maketrans({" ": _SPACE, "\t": _TAB, "\n": _BREAK})
_RESTORE = str.maketrans({_SPACE: " ", _TAB: "\t", _BREAK: "\n"})
_GAP = re.compile(f"[ {_LINE}{_PARAGRAPH}{_BREAK}]+")
_LINES = {"div", "ul", "ol", "dl", "dt", "dd", "li", "tr", "caption", "address", "hr", "pre"}
_PARAGRAPHS = {"p", "blockquote", "table", "h1", "h2", "h3", "h4", "h5", "h6"}


def flatten(value: Element) -> str:
    """Return the text under `value` as one would read it: paragraphs, lists, rows of tables."""
    return _GAP.sub(_gap, _content(value)).translate(_RESTORE).strip()


def enrich(text: str) -> Element:
    """Return XHTML that shows `text` and flattens back to it."""
    division = Element("xhtml:div")
    if re.search(r"\t|  |^ | $", text, re.MULTILINE):
        SubElement(division, "xhtml:pre").text = text
        return division
    division.text, *lines = text.split("\n")
    for line in lines:
        SubElement(division, "xhtml:br").tail = line
    return division


def _gap(found: re.Match[str]) -> str:
    gap = found[0]
    least = 2 if _PARAGRAPH in gap else 1 if _LINE in gap else 0
    return "\n" * max(least, gap.count(_BREAK)) or " "


def _words(text: str | None) -> str:
    return re.sub(r"[ \t\r\n]+", " ", text or "")


def _content(element: Element) -> str:
    parts = [_words(element.text)]
    for child in element:
        parts += [_shown(child), _words(child.tail)]
    return "".join(parts)


def _name(element: Element) -> str:
    return element.tag.rpartition("}")[2].lower()


def _shown(element: Element) -> str:
    name, text = _name(element), _inside(element)
    # Struck-out words would otherwise read as part of the requirement.
    struck = name in ("del", "s", "strike") or "line-through" in element.get("style", "")
    if struck and text.strip():
        text = f"~~{text}~~"
    edge = _PARAGRAPH if name in _PARAGRAPHS else _LINE if name in _LINES else ""
    return f"{edge}{text}{edge}"


def _inside(element: Element) -> str:
    match _name(element):
        case "br":
            return _BREAK
        case "pre":
            return "".join(element.itertext()).translate(_PROTECT)
        case "ul" | "ol":
            return _LINE.join(_items(element))
        case "tr":
            return " | ".join(_GAP.sub(" ", _shown(cell)).strip() for cell in element)
        case "sup" | "sub" as name:  # 10<sup>3</sup> is not 103
            text = _content(element)
            mark = "^" if name == "sup" else "_"
            return f"{mark}{text}" if text.strip() else text
        case "a":
            text, address = _content(element), element.get("href", "")
            return f"{text} ({address})" if address and address != text.strip() else text
        case "object" | "img":
            return f"[attachment: {element.get('data') or element.get('src') or 'unnamed'}]"
    return _content(element)


def _items(listing: Element) -> Iterator[str]:
    for number, item in enumerate(listing, 1):
        bullet = f"{number}." if _name(listing) == "ol" else "-"
        text = _GAP.sub(_gap, _shown(item)).strip()
        yield f"{bullet} {text}".replace("\n", _BREAK + _SPACE * 2)
