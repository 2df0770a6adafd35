"""Opens files from elsewhere within stated limits, before any library sees them."""

from __future__ import annotations

import io
import lzma
import zipfile
import zlib
from collections.abc import Callable
from pathlib import Path
from xml.parsers import expat

from shall._exchange.source import refusal

MIB = 2**20
MOST_BYTES = 128 * MIB  # of a file, and of what an archive unpacks to
MOST_MEMBERS = 10_000
MOST_TAGS = 5_000_000
MOST_NESTING = 250  # libxml2 stops at 256
MOST_ROWS = 100_000
MOST_LINES = 2**20  # empty ones too: as many as a sheet has
MOST_CELLS = 20_000_000  # empty ones too
MOST_COLUMNS = 500

SPLIT = "Export it in several parts, and import them one by one."
_ARCHIVE_ERRORS = (
    zipfile.BadZipFile,
    zlib.error,
    lzma.LZMAError,
    EOFError,
    OSError,
    RuntimeError,
    ValueError,
)


def read_file(path: Path) -> bytes:
    """Return the content of a file that is neither missing, empty nor too large."""
    name = str(path)
    if not path.is_file():
        raise refusal(name, "this is not a file" if path.exists() else "there is no such file")
    if path.stat().st_size > MOST_BYTES:
        raise refusal(name, f"the file is larger than {MOST_BYTES // MIB} MiB", SPLIT)
    if not (data := path.read_bytes()):
        raise refusal(name, "the file is empty")
    return data


def is_archive(data: bytes) -> bool:
    return data.startswith(b"PK")


def unpack(data: bytes, name: str, wanted: Callable[[str], bool]) -> dict[str, bytes]:
    """Return the wanted members of a zip archive. Nothing is written to disk."""
    try:
        with zipfile.ZipFile(io.BytesIO(data)) as archive:
            if len(archive.infolist()) > MOST_MEMBERS:
                raise refusal(name, f"the archive holds more than {MOST_MEMBERS:,} files", SPLIT)
            members = [each for each in archive.infolist() if wanted(each.filename)]
            if sum(each.file_size for each in members) > MOST_BYTES:
                raise refusal(name, f"the file unpacks to more than {MOST_BYTES // MIB} MiB", SPLIT)
            return {each.filename: _member(archive, each) for each in members}
    except _ARCHIVE_ERRORS as error:
        raise refusal(
            name,
            f"the archive cannot be unpacked ({error})",
            "Save it again, with no password.",
        ) from error


def _member(archive: zipfile.ZipFile, member: zipfile.ZipInfo) -> bytes:
    if member.flag_bits & 1:
        raise ValueError("it is encrypted")
    # An archive may lie about a size, and zipfile can bound only these two methods as it reads.
    if member.compress_type not in (zipfile.ZIP_STORED, zipfile.ZIP_DEFLATED):
        raise ValueError("it is compressed with another method than deflate")
    with archive.open(member) as stream:
        return stream.read(member.file_size)


def check_size(parts: dict[str, bytes], name: str) -> None:
    """Refuse XML whose tree would not fit in memory."""
    if sum(part.count(b"<") for part in parts.values()) > MOST_TAGS:
        raise refusal(name, f"the file holds more than {MOST_TAGS:,} XML tags", SPLIT)


def check_xml(data: bytes, name: str) -> None:
    """Refuse XML that is broken, is nested too deeply, or could declare entities."""
    parser = expat.ParserCreate()
    depth = 0

    def enter(*_: object) -> None:
        nonlocal depth
        depth += 1
        if depth > MOST_NESTING:
            message = f"the XML is nested more than {MOST_NESTING} deep"
            raise refusal(name, message, line=parser.CurrentLineNumber)

    def leave(_: str) -> None:
        nonlocal depth
        depth -= 1

    def declare(*_: object) -> None:
        raise refusal(
            name,
            "the XML has a DOCTYPE, and entities are never resolved",
            "Remove the DOCTYPE, and write out any entity that it declares.",
            parser.CurrentLineNumber,
        )

    parser.StartElementHandler = enter
    parser.EndElementHandler = leave
    parser.StartDoctypeDeclHandler = declare
    try:
        parser.Parse(data, True)
    except (expat.ExpatError, ValueError, LookupError) as error:  # the last two: the encoding
        raise refusal(
            name,
            f"the XML cannot be read ({error})",
            "The file may be damaged or cut short. Export it again, in UTF-8.",
            getattr(error, "lineno", 0),
        ) from error
