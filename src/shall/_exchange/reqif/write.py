"""Writes requirements as ReqIF 1.2, with the attribute names that other tools look for."""

from __future__ import annotations

import datetime
import hashlib
from collections.abc import Mapping, Sequence
from xml.etree.ElementTree import Element, SubElement, indent, tostring

from shall._exchange.cells import RELATIONS, Sheet, to_cell
from shall._exchange.reqif.xhtml import enrich
from shall._spec.problems import InputError, Problem
from shall._spec.project import Key, Requirement, System

MOST_LEVELS = 100  # each takes two levels of XML, and libxml2 reads 256

_NAMESPACES = {
    "xmlns": "http://www.omg.org/spec/ReqIF/20110401/reqif.xsd",
    "xmlns:xhtml": "http://www.w3.org/1999/xhtml",
}
_STANDARD_NAMES = {"id": "ReqIF.ForeignID", "name": "ReqIF.Name", "text": "ReqIF.Text"}
_LEAST_LENGTH = 32_000


def write_reqif(systems: Sequence[System], changed: datetime.datetime) -> bytes:
    """Return one document, with a specification for each system."""
    sheet = Sheet.of(systems)
    document = _Document(changed.isoformat(timespec="seconds"))
    headers = [header for header in sheet.headers if header != "parent"]  # the hierarchy holds it
    longest = max((len(cell) for row in sheet.rows.values() for cell in row.values()), default=0)
    document.describe(", ".join(system.name for system in systems))
    document.define(headers, longest)
    for system in systems:
        for _, requirement in system.walk():
            cells = dict(sheet.rows[requirement.key])
            for relation in RELATIONS:
                targets = getattr(requirement, relation)
                inside = [target for target in targets if target in sheet.rows]
                document.relate(requirement.key, relation, inside)
                if len(inside) == len(targets):  # else the cell lists them all, as text
                    cells.pop(relation, None)
            document.add(requirement, {name: cells[name] for name in headers if name in cells})
        document.specify(system)
    return document.serialised()


def _identifier(role: str, *names: str) -> str:
    """Return an xsd:ID that every export gives the same thing, so that other tools can update."""
    return f"shall-{role}-{hashlib.sha256(ascii(names).encode()).hexdigest()[:24]}"


def _refer(owner: Element, role: str, tag: str, identifier: str) -> None:
    SubElement(SubElement(owner, role), f"{tag}-REF").text = identifier


def _datatype(header: str) -> str:
    return "XHTML" if header == "text" else "STRING"


class _Document:
    """The tree, built with the standard library: `reqif` loses line breaks in attribute values."""

    def __init__(self, stamp: str) -> None:
        self.stamp = stamp
        self.root = Element("REQ-IF", _NAMESPACES)
        self.header = SubElement(SubElement(self.root, "THE-HEADER"), "REQ-IF-HEADER")
        content = SubElement(SubElement(self.root, "CORE-CONTENT"), "REQ-IF-CONTENT")
        self.datatypes = SubElement(content, "DATATYPES")
        self.types = SubElement(content, "SPEC-TYPES")
        self.objects = SubElement(content, "SPEC-OBJECTS")
        self.relations = SubElement(content, "SPEC-RELATIONS")
        self.specifications = SubElement(content, "SPECIFICATIONS")
        self.texts: list[tuple[Element, str]] = []

    def describe(self, title: str) -> None:
        self.header.set("IDENTIFIER", _identifier("header", title))
        for tag, text in (
            ("CREATION-TIME", self.stamp),
            ("REQ-IF-TOOL-ID", "shall"),
            ("REQ-IF-VERSION", "1.0"),  # the schema fixes it, for ReqIF 1.2 too
            ("SOURCE-TOOL-ID", "shall"),
            ("TITLE", to_cell(title)),
        ):
            SubElement(self.header, tag).text = text

    def define(self, headers: Sequence[str], longest: int) -> None:
        string = self._named(self.datatypes, "DATATYPE-DEFINITION-STRING", "shall-STRING", "String")
        string.set("MAX-LENGTH", str(max(longest, _LEAST_LENGTH)))
        self._named(self.datatypes, "DATATYPE-DEFINITION-XHTML", "shall-XHTML", "Text")
        for kind in ("requirement", "heading", "note"):
            self._define_objects(kind, headers)
        for relation in RELATIONS:
            name = relation.replace("_", " ").capitalize()
            self._named(self.types, "SPEC-RELATION-TYPE", f"shall-{relation}", name)
        self._named(self.types, "SPECIFICATION-TYPE", "shall-system", "System")

    def _define_objects(self, kind: str, headers: Sequence[str]) -> None:
        names = _STANDARD_NAMES | ({"name": "ReqIF.ChapterName"} if kind == "heading" else {})
        spec_type = self._named(self.types, "SPEC-OBJECT-TYPE", f"shall-{kind}", kind.capitalize())
        definitions = SubElement(spec_type, "SPEC-ATTRIBUTES")
        for header in headers:
            datatype = _datatype(header)
            definition = self._named(
                definitions,
                f"ATTRIBUTE-DEFINITION-{datatype}",
                _identifier("attribute", kind, header),
                names.get(header, header),
            )
            _refer(definition, "TYPE", f"DATATYPE-DEFINITION-{datatype}", f"shall-{datatype}")

    def add(self, requirement: Requirement, cells: Mapping[str, str]) -> None:
        kind = requirement.kind
        element = self._named(self.objects, "SPEC-OBJECT", _identifier("item", *requirement.key))
        values = SubElement(element, "VALUES")
        for header, cell in cells.items():
            datatype = _datatype(header)
            value = SubElement(values, f"ATTRIBUTE-VALUE-{datatype}")
            definition = _identifier("attribute", kind, header)
            _refer(value, "DEFINITION", f"ATTRIBUTE-DEFINITION-{datatype}", definition)
            if datatype == "XHTML":
                self.texts.append((SubElement(value, "THE-VALUE"), cell))
            else:
                value.set("THE-VALUE", cell)
        _refer(element, "TYPE", "SPEC-OBJECT-TYPE", f"shall-{kind}")

    def relate(self, source: Key, relation: str, targets: Sequence[Key]) -> None:
        for target in dict.fromkeys(targets):
            identifier = _identifier("relation", *source, relation, *target)
            element = self._named(self.relations, "SPEC-RELATION", identifier)
            _refer(element, "SOURCE", "SPEC-OBJECT", _identifier("item", *source))
            _refer(element, "TARGET", "SPEC-OBJECT", _identifier("item", *target))
            _refer(element, "TYPE", "SPEC-RELATION-TYPE", f"shall-{relation}")

    def specify(self, system: System) -> None:
        identifier, title = _identifier("system", system.name), to_cell(system.title or system.name)
        specification = self._named(self.specifications, "SPECIFICATION", identifier, title)
        _refer(specification, "TYPE", "SPECIFICATION-TYPE", "shall-system")
        lists = [SubElement(specification, "CHILDREN")]
        for depth, requirement in system.walk():
            if depth >= MOST_LEVELS:
                message = f"{requirement.id} lies more than {MOST_LEVELS} levels deep"
                remedy = "ReqIF readers refuse that. Export to .csv or .xlsx instead."
                raise InputError(Problem(message, requirement.location, remedy))
            del lists[depth + 1 :]
            node = self._named(lists[-1], "SPEC-HIERARCHY", _identifier("place", *requirement.key))
            _refer(node, "OBJECT", "SPEC-OBJECT", _identifier("item", *requirement.key))
            if requirement.id in system.children:
                lists.append(SubElement(node, "CHILDREN"))

    def serialised(self) -> bytes:
        indent(self.root)
        for holder, text in self.texts:  # after the indenting, which would add to the texts
            holder.append(enrich(text))
        body = tostring(self.root, encoding="unicode")
        return f'<?xml version="1.0" encoding="UTF-8"?>\n{body}\n'.encode()

    def _named(self, owner: Element, tag: str, identifier: str, name: str = "") -> Element:
        element = SubElement(owner, tag, {"IDENTIFIER": identifier, "LAST-CHANGE": self.stamp})
        if name:
            element.set("LONG-NAME", name)
        return element
