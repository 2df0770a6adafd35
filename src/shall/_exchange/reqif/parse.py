"""Hands a ReqIF file to the `reqif` library, in the one spelling of XML that it expects."""

from __future__ import annotations

from typing import Any
from xml.etree import ElementTree

from reqif.parser import ReqIFParser  # type: ignore[import-untyped]

from shall._exchange import limits
from shall._exchange.reqif.xhtml import flatten
from shall._exchange.source import refusal

_AGAIN = "Export it again from the tool that wrote it."
_UNREAD = ("TOOL-EXTENSIONS", "SPEC-RELATION-GROUPS", "EDITABLE-ATTS", "ALTERNATIVE-ID")


def parse_documents(data: bytes, name: str) -> list[Any]:
    """Return the library's bundle for a .reqif file, or for each document in a .reqifz."""
    documents = {name: data}
    if limits.is_archive(data):
        members = limits.unpack(data, name, _is_document)
        documents = {f"{name}/{member}": members[member] for member in sorted(members)}
        if not documents:
            raise refusal(name, "the archive holds no .reqif file", _AGAIN)
    limits.check_size(documents, name)
    return [_parse(content, label) for label, content in documents.items()]


def _is_document(member: str) -> bool:
    return member.lower().endswith(".reqif") and not member.startswith("__MACOSX/")


def _parse(data: bytes, name: str) -> Any:
    text = _simplified(data.lstrip(b" \t\r\n"), name)
    try:
        return ReqIFParser.parse_from_string(text)
    except Exception as error:  # the library meets a missing element with whatever Python raises
        cause = f"{type(error).__name__}: {str(error)[:200]}".rstrip(": ")
        raise refusal(name, f"the file breaks the ReqIF schema ({cause})", _AGAIN) from error


def _simplified(data: bytes, name: str) -> str:
    """Return the document with no namespaces, comments or extensions, and rich text made plain."""
    limits.check_xml(data, name)
    try:
        root = ElementTree.fromstring(data)
    except ElementTree.ParseError as error:
        raise refusal(name, f"the XML cannot be read ({error})", _AGAIN) from error
    for element in root.iter():
        element.tag = element.tag.rpartition("}")[2]
    if root.tag != "REQ-IF":
        raise refusal(name, f"this is not ReqIF: it starts with <{root.tag}>, not <REQ-IF>")
    root.attrib.clear()
    for value in root.findall(".//ATTRIBUTE-VALUE-XHTML"):
        value.set("THE-VALUE", "".join(map(flatten, value.findall("THE-VALUE"))))
        value[:] = value.findall("DEFINITION")
    for element in root.iter():
        _complete(element, name)
    return ElementTree.tostring(root, encoding="unicode")


def _complete(element: ElementTree.Element, name: str) -> None:
    """Add what the library demands and tools leave out, and drop what an import never reads."""
    element.tag = element.tag.replace("-XHTML", "-STRING")
    element[:] = [
        child
        for child in element
        if child.tag not in _UNREAD and (child.tag != "DEFAULT-VALUE" or len(child))
    ]
    if element.tag.endswith("-REF"):
        element.text = (element.text or "").strip()
        if not element.text:
            raise refusal(name, f"the file breaks the ReqIF schema (empty {element.tag})", _AGAIN)
    elif element.tag.startswith("ATTRIBUTE-VALUE-"):
        element.attrib.setdefault("THE-VALUE", "")
    elif "IDENTIFIER" in element.attrib:
        element.attrib = {"LONG-NAME": "", "LAST-CHANGE": ""} | element.attrib
