"""Past each stated limit the refusal is clear, in a process with capped memory and CPU time."""

import io
import sys
import zipfile

import pytest

pytestmark = pytest.mark.skipif(sys.platform != "linux", reason="needs Linux's resource limits")
openpyxl = pytest.importorskip("openpyxl", reason="needs the extra `exchange`")

CAPPED = """
import resource, sys
resource.setrlimit(resource.RLIMIT_AS, (2**30, 2**30))
resource.setrlimit(resource.RLIMIT_CPU, (30, 30))
from shall._cli.main import main
sys.exit(main())
"""
TOO_LARGE = 128 * 2**20 + 1
SHEET = "xl/worksheets/sheet1.xml"
GROWING = "".join(f'<!ENTITY e{n + 1} "{f"&e{n};" * 10}">' for n in range(9))
ENTITIES = f'<!DOCTYPE a [<!ENTITY e0 "x">{GROWING}]><REQ-IF>&e9;</REQ-IF>'
OUTSIDE = '<!DOCTYPE a [<!ENTITY e SYSTEM "private.txt">]><REQ-IF>&e;</REQ-IF>'


def archive(members):
    stream = io.BytesIO()
    with zipfile.ZipFile(stream, "w", zipfile.ZIP_DEFLATED, compresslevel=1) as packed:
        for name, content in members.items():
            packed.writestr(name, content)
    return stream.getvalue()


def workbook(sheet):
    stream = io.BytesIO()
    openpyxl.Workbook().save(stream)
    with zipfile.ZipFile(stream) as empty:
        return archive({name: empty.read(name) for name in empty.namelist()} | {SHEET: sheet})


def rows(content):
    namespace = "http://schemas.openxmlformats.org/spreadsheetml/2006/main"
    return workbook(f'<worksheet xmlns="{namespace}"><sheetData>{content}</sheetData></worksheet>')


CASES = {
    "size.csv": (lambda: bytes(TOO_LARGE), "larger than 128 MiB"),
    "rows.csv": (lambda: b"id,text\n" + b"a,b\n" * 100_000, "more than 100,000 rows"),
    "lines.csv": (lambda: b"id,text" + b"\n" * 2**21, "more than 1,048,576 lines"),
    "columns.csv": (lambda: b"id,text" + b",a" * 499, "more than 500 columns"),
    "nesting.reqif": (lambda: b"<a>" * 10**6, "nested more than 250 deep"),
    "tags.reqif": (lambda: b"<a/>" * 5_000_001, "more than 5,000,000 XML tags"),
    "entities.reqif": (ENTITIES.encode, "entities are never resolved"),
    "outside.reqif": (lambda: OUTSIDE.encode("utf-16"), "entities are never resolved"),
    "unpacked.reqifz": (lambda: archive({"a.reqif": bytes(TOO_LARGE)}), "unpacks to more than"),
    "members.reqifz": (lambda: archive(dict.fromkeys(map(str, range(10_001)), "")), "10,000 files"),
    "unpacked.xlsx": (lambda: workbook(bytes(TOO_LARGE)), "unpacks to more than"),
    "entities.xlsx": (lambda: workbook(ENTITIES), "entities are never resolved"),
    "far_row.xlsx": (lambda: rows('<row r="999999999"><c><v>1</v></c></row>'), "1,048,576 rows"),
    "far_cells.xlsx": (
        lambda: rows("".join(f'<row r="{n}"><c r="XFD{n}"/></row>' for n in range(1, 10**4))),
        "more than 20,000,000 cells",
    ),
}


@pytest.mark.parametrize("name", CASES)
def test_a_file_past_a_limit_is_refused(project, name):
    make, expected = CASES[name]
    project.write({"private.txt": "confidential"})
    (project.root / name).write_bytes(make())
    done = project.python("-P", "-c", CAPPED, "import", name)
    (project.root / name).unlink()
    assert done.returncode == 2, done.stderr
    assert done.stderr.startswith(name)
    assert expected in done.stderr
    assert "confidential" not in done.stderr
    assert not (project.root / "requirements").exists()
