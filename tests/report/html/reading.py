"""Reads a page as it is delivered, before any script or style."""

import base64
import re
import zlib
from html.parser import HTMLParser
from xml.etree.ElementTree import TreeBuilder

VOID = {"br", "hr", "meta", "link", "input", "img"}


class _Parser(HTMLParser):
    def __init__(self):
        super().__init__()
        self.tree, self.open = TreeBuilder(), []

    def handle_starttag(self, tag, attributes):
        self.tree.start(tag, {name: value or "" for name, value in attributes})
        self.open.append(tag)
        if tag in VOID:
            self.handle_endtag(tag)

    def handle_endtag(self, tag):
        assert self.open.pop() == tag
        self.tree.end(tag)

    def handle_data(self, data):
        self.tree.data(data)


def parse(html):
    """Return the root element, having checked that every tag is closed in order."""
    parser = _Parser()
    parser.feed(html)
    assert not parser.open
    return parser.tree.close()


def text(element):
    return " ".join("".join(element.itertext()).split())


def by_id(page, id):
    (found,) = (each for each in page.iter() if each.get("id") == id)
    return found


def rows(table):
    return [[text(cell) for cell in row] for row in table.findall(".//tbody/tr")]


def unpacked(page):
    """Return the sheets that a large page parks, under one element."""
    crates = page.findall(".//script[@data-holds]")
    html = "".join(zlib.decompress(base64.b64decode(each.text)).decode() for each in crates)
    return parse(f"<main>{html}</main>")


def numbers(path):
    return [float(each) for each in re.findall(r"-?[\d.]+", path)]


def x_of(picture, tick):
    """Return where a tick of the horizontal axis stands."""
    return float(_tick(picture, tick, "middle").get("x"))


def y_of(picture, tick):
    """Return where a tick of the vertical axis stands: a little above its label's baseline."""
    return float(_tick(picture, tick, "end").get("y")) - 4


def _tick(picture, label, anchor):
    ticks = picture.findall(f".//text[@class='faint'][@text-anchor='{anchor}']")
    (found,) = (each for each in ticks if each.text == label)
    return found
