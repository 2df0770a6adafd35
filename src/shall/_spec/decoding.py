"""Bytes to text, in the encodings that editors and spreadsheets save."""

from __future__ import annotations

import codecs
import re

from shall._spec.problems import InputError, Location, Problem

_MARKS = (  # UTF-32 first: its little-endian mark starts with that of UTF-16
    (codecs.BOM_UTF32_LE, "UTF-32"),
    (codecs.BOM_UTF32_BE, "UTF-32"),
    (codecs.BOM_UTF8, "UTF-8"),
    (codecs.BOM_UTF16_LE, "UTF-16"),
    (codecs.BOM_UTF16_BE, "UTF-16"),
)
# UTF-8 for the Latin and Greek letters and the common signs. No Windows-1252 text looks like this.
_SURELY_UTF8 = re.compile(rb"[\xc2\xc3\xce\xd0][\x80-\xbf]|\xe2[\x80-\xbf]{2}")
# Western text has an accent here and there. Whole words of them are Cyrillic, Greek or East Asian.
_OTHER_CODE_PAGE = re.compile(rb"[\x81\x8d\x8f\x90\x9d]|[\xa1-\xff]{4}")


def decode(data: bytes, path: str) -> str:
    """Read UTF-8, UTF-16, UTF-32 or Windows-1252, without the byte-order mark.

    Line ends are left as they are. Raises `InputError` at `path`.
    """
    encoding = _encoding(data)
    if encoding == "Windows-1252" and (found := _OTHER_CODE_PAGE.search(data)):
        place = Location(path, data.count(b"\n", 0, found.start()) + 1)
        message = "the file is in neither Unicode nor Windows-1252, and does not name its encoding"
        raise InputError(Problem(message, place, "Save it as UTF-8."))
    try:
        return data.decode(encoding).removeprefix("\ufeff")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, "replace").count("\n") + 1
        message = f"the byte 0x{data[error.start]:02X} does not belong in {encoding} text"
        remedy = "Retype the damaged character, and save the file as UTF-8."
        raise InputError(Problem(message, Location(path, line), remedy)) from None


def _encoding(data: bytes) -> str:
    for mark, encoding in _MARKS:
        if data.startswith(mark):
            return encoding
    start = data[:400]
    if len(start) > 1:
        for zeros, encoding in ((start[1::2], "UTF-16-LE"), (start[::2], "UTF-16-BE")):
            if zeros.count(0) > len(zeros) / 2:
                return encoding
    try:
        data.decode()
    except UnicodeDecodeError:
        # Reading a UTF-8 file with one stray byte as Windows-1252 would garble all its accents.
        return "UTF-8" if _SURELY_UTF8.search(data) else "Windows-1252"
    return "UTF-8"
