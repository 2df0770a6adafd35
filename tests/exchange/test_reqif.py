"""ReqIF as other tools write it, and ours as the schema and StrictDoc judge it."""

import json
import re
import shutil
import subprocess
import zipfile
from importlib.resources import files

import pytest

from shall._exchange.formats import exported
from shall._spec.load import load_project

AWKWARD = r"""
title: A <b> & "c"
requirements:
  - {id: 1 é, kind: heading, name: "Two\nlines"}
  - id: "2"
    parent: 1 é
    text: "  a < b\e\n\tc ]]> "
    refines: [1 é]
    attributes: {Owner: Zoë, "a b": [x, {y: z}]}
"""


def document(text="<div>t</div>", *, copies=1):
    """A small file in the manner of DOORS, with a namespace prefix."""
    stamp = 'LAST-CHANGE="2020-01-01T00:00:00Z"'
    one = f"""
      <SPEC-OBJECT IDENTIFIER="R1" {stamp}>
        <TYPE><SPEC-OBJECT-TYPE-REF>type</SPEC-OBJECT-TYPE-REF></TYPE>
        <VALUES><ATTRIBUTE-VALUE-XHTML>
          <DEFINITION><ATTRIBUTE-DEFINITION-XHTML-REF>text</ATTRIBUTE-DEFINITION-XHTML-REF>
          </DEFINITION>
          <THE-VALUE xmlns="http://www.w3.org/1999/xhtml">{text}</THE-VALUE>
        </ATTRIBUTE-VALUE-XHTML></VALUES>
      </SPEC-OBJECT>"""
    whole = f"""
      <REQ-IF xmlns:r="http://www.omg.org/spec/ReqIF/20110401/reqif.xsd">
        <!-- a comment -->
        <CORE-CONTENT><REQ-IF-CONTENT>
          <SPEC-TYPES><SPEC-OBJECT-TYPE IDENTIFIER="type" {stamp}><SPEC-ATTRIBUTES>
            <ATTRIBUTE-DEFINITION-XHTML IDENTIFIER="text" LONG-NAME="ReqIF.Text" {stamp}>
              <TYPE><DATATYPE-DEFINITION-XHTML-REF>x</DATATYPE-DEFINITION-XHTML-REF></TYPE>
            </ATTRIBUTE-DEFINITION-XHTML>
          </SPEC-ATTRIBUTES></SPEC-OBJECT-TYPE></SPEC-TYPES>
          <SPEC-OBJECTS>{one * copies}</SPEC-OBJECTS>
        </REQ-IF-CONTENT></CORE-CONTENT>
      </REQ-IF>"""
    return re.sub("<(/?)(?=[A-Z])", r"<\1r:", whole)


@pytest.mark.parametrize(
    ("xhtml", "text"),
    [
        ("<div>At\n   most <b>40</b> N &lt; x</div>", "At most 40 N < x"),
        ("<p>One</p><p>Two<br/>Three</p>", "One\n\nTwo\nThree"),
        ("<div>10<sup>6</sup> cycles at F<sub>z</sub></div>", "10^6 cycles at F_z"),
        ("<div><del>50</del> 40 N</div>", "~~50~~ 40 N"),
        ("<ol><li>a<ul><li>b</li></ul></li><li>c</li></ol>", "1. a\n  - b\n2. c"),
        ("<table><tr><td>1</td><td>2</td></tr><tr><td>3</td></tr></table>", "1 | 2\n3"),
        ('<div>See <object data="f.png"/></div>', "See [attachment: f.png]"),
    ],
)
def test_rich_text_keeps_its_meaning(exchange, xhtml, text):
    (exchange.folder / "s.reqif").write_text(document(xhtml), "utf-8")
    exchange.succeed("import", "s.reqif")
    assert exchange.items()["R1"].text == text


@pytest.mark.parametrize("encoding", ["UTF-8", "UTF-16", "ISO-8859-1", "windows-1252"])
def test_the_declared_encoding_is_followed(exchange, encoding):
    declaration = f'<?xml version="1.0" encoding="{encoding}"?>'
    (exchange.folder / "s.reqif").write_text(declaration + document("<p>à 40 °C</p>"), encoding)
    exchange.succeed("import", "s.reqif")
    assert exchange.items()["R1"].text == "à 40 °C"


def test_what_the_schema_lets_a_tool_leave_out_is_not_missed(exchange):
    nameless = '<r:SPEC-TYPES><r:SPEC-RELATION-TYPE IDENTIFIER="x"/>'
    no_default = "<r:DEFAULT-VALUE/></r:ATTRIBUTE-DEFINITION-XHTML>"
    content = document().replace("<r:SPEC-TYPES>", nameless)
    content = content.replace("</r:ATTRIBUTE-DEFINITION-XHTML>", no_default)
    (exchange.folder / "s.reqif").write_text(content)
    exchange.succeed("import", "s.reqif")
    assert exchange.items()["R1"].text == "t"


def test_an_archive_gives_each_object_once_and_is_not_unpacked_to_disk(exchange):
    with zipfile.ZipFile(exchange.folder / "s.reqifz", "w") as archive:
        archive.writestr("a.reqif", document(copies=2))
        archive.writestr("../b.reqif", document().replace('"R1"', '"R2"'))
        archive.writestr("picture.png", "")
    exchange.succeed("import", "s.reqifz")
    assert exchange.items().keys() == {"R1", "R2"}
    assert {path.name for path in exchange.files()} == {"s.reqifz", "s.yaml"}


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (document()[:-200], "the XML cannot be read"),
        (document().replace('IDENTIFIER="R1"', ""), "breaks the ReqIF schema"),
        (document().replace(">type<", "><"), "empty SPEC-OBJECT-TYPE-REF"),
        (document(copies=0), "holds no requirements"),
        ("<html/>", "this is not ReqIF"),
        ("PK damaged", "cannot be unpacked"),
    ],
    ids=["cut short", "no identifier", "empty reference", "no objects", "other XML", "archive"],
)
def test_a_damaged_file_is_refused_with_its_cause(exchange, content, cause):
    (exchange.folder / "s.reqif").write_text(content)
    assert cause in exchange.refusal("import", "s.reqif")


def test_exports_are_valid_against_the_schema(exchange, project, repository):
    xmlschema = pytest.importorskip("xmlschema")
    schema = xmlschema.XMLSchema(str(files("reqif") / "reqif_schema/reqif.xsd"), allow="local")
    for root in (repository, project.write({"requirements/s.yaml": AWKWARD}).root):
        exchange.succeed("export", "out.reqif", root=root)
        schema.validate(str(exchange.folder / "out.reqif"))


@pytest.mark.skipif(not shutil.which("strictdoc"), reason="the command strictdoc is not installed")
def test_strictdoc_reads_our_ids_texts_hierarchy_and_links(exchange, repository):
    project = load_project(repository)
    system = project.systems["placement"]
    (exchange.folder / "s.reqif").write_bytes(exported(".reqif", project, [system], None))
    for command in ("convert s.reqif docs", "export docs --formats json --no-parallelization"):
        subprocess.run(["strictdoc", *command.split()], cwd=exchange.folder, check=True)

    def walk(parent):
        for node in parent.get("NODES", ()):
            links = [each["VALUE"] for each in node.get("RELATIONS", ())]
            yield node["UID"], node["STATEMENT"].strip(), parent.get("UID"), links
            yield from walk(node)

    (read,) = json.loads((exchange.folder / "output/json/index.json").read_bytes())["DOCUMENTS"]
    assert list(walk(read)) == [
        (r.id, r.text, r.parent and r.parent.id, [key.id for key in (*r.derived_from, *r.refines)])
        for _, r in system.walk()
    ]
