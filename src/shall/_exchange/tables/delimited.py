"""CSV, as spreadsheets in any country write it."""

from __future__ import annotations

import contextlib
import csv
import io
import itertools
from collections.abc import Iterator, Mapping, Sequence

from shall._exchange import limits
from shall._exchange.cells import Sheet, from_cell
from shall._exchange.source import Source, refusal
from shall._exchange.tables.grid import (
    HEADER_WITHIN,
    Line,
    add_line,
    find_header,
    no_header,
    read_table,
)
from shall._report import escaping
from shall._spec.decoding import decode
from shall._spec.project import System

_SEPARATORS = ",;\t|"
_SAMPLE = 1_000_000  # characters in which to look for the header


def write_csv(systems: Sequence[System]) -> bytes:
    """Return a table in UTF-8, with the byte-order mark that tells Excel so."""
    sheet = Sheet.of(systems)
    stream = io.StringIO()
    writer = csv.writer(stream)
    for cells in sheet.grid():
        writer.writerow(map(escaping.cell, cells))
    return stream.getvalue().encode("utf-8-sig")


def read_csv(data: bytes, name: str, chosen: Mapping[str, str]) -> Source:
    """Read a table, whatever its encoding and its separator."""
    text = decode(data, name)
    with _long_cells():
        separator = _separator(text[:_SAMPLE], chosen)
        lines: list[Line] = []
        for number, cells in _records(text, separator, name):
            add_line(lines, number, cells, name)
    if not (header := find_header(lines, chosen)):
        raise no_header(lines, chosen, name)
    return read_table(header, name)


def _separator(sample: str, chosen: Mapping[str, str]) -> str:
    """Return the separator that gives the best header, or failing that the most columns."""

    def merit(separator: str) -> tuple[int, int]:
        records = filter(any, csv.reader(io.StringIO(sample, newline=""), delimiter=separator))
        lines = [
            Line(0, [from_cell(cell) for cell in cells[: limits.MOST_COLUMNS]])
            for cells in itertools.islice(records, HEADER_WITHIN)
        ]
        header = find_header(lines, chosen)
        return len(header.columns) if header else 0, sum(len(line.cells) > 1 for line in lines)

    return max(_SEPARATORS, key=merit)


def _records(text: str, separator: str, name: str) -> Iterator[tuple[int, list[str]]]:
    stream = _narrow_lines(text, separator, name)
    reader = csv.reader(stream, delimiter=separator, skipinitialspace=True, strict=True)
    start = 1
    try:
        for cells in reader:
            yield start, [from_cell(escaping.from_cell(cell)) for cell in cells]
            start = reader.line_num + 1
    except csv.Error as error:
        raise refusal(
            name,
            f"the quotes of this row do not pair up ({error})",
            'Close the quoted cell, and write a quote inside it as "".',
            start,
        ) from error


def _narrow_lines(text: str, separator: str, name: str) -> Iterator[str]:
    for number, line in enumerate(io.StringIO(text, newline=""), 1):
        if number > limits.MOST_LINES or line.count(separator) > limits.MOST_LINES:
            message = f"the file has more than {limits.MOST_LINES:,} lines, or cells in a line"
            raise refusal(name, message, limits.SPLIT)
        yield line


@contextlib.contextmanager
def _long_cells() -> Iterator[None]:
    before = csv.field_size_limit(limits.MOST_BYTES)
    try:
        yield
    finally:
        csv.field_size_limit(before)
