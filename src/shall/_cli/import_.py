"""`shall import`: ReqIF, CSV or Excel to requirement files."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

HELP = "Bring in requirements from ReqIF, CSV or Excel, or update them from a newer version."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=".reqif, .reqifz, .csv or .xlsx")
    parser.add_argument(
        "--project", type=Path, default=Path(), metavar="DIR", help="default: this folder"
    )
    parser.add_argument(
        "--system",
        type=_system,
        metavar="NAME",
        help="the system to import into (default: the one that the file names, or the file's name)",
    )
    parser.add_argument(
        "--column",
        type=_column,
        action="append",
        default=[],
        metavar="KEY=HEADER",
        help="the column or ReqIF attribute for a key such as id or text; KEY= for none",
    )
    parser.add_argument("--sheet", metavar="NAME", help="of a workbook (default: the likeliest)")


def run(arguments: argparse.Namespace) -> int:
    from shall._exchange.formats import read_source
    from shall._exchange.importing.merge import merge
    from shall._exchange.importing.save import save
    from shall._exchange.importing.summary import summary
    from shall._report.escaping import terminal

    source = read_source(arguments.file, dict(arguments.column), arguments.sheet)
    merged = merge(source, arguments.project, arguments.system)
    written, project = save(merged, arguments.project, source.name)
    for warning in merged.warnings:
        print(terminal(f"warning: {warning}"), file=sys.stderr)
    print(terminal("\n".join(summary(source, merged, written, project))))
    return 0


def _system(text: str) -> str:
    from shall._exchange.importing.ids import as_name

    if not (name := as_name(text)):
        raise argparse.ArgumentTypeError("give a name, of one short line")
    return name


def _column(text: str) -> tuple[str, str]:
    from shall._exchange.vocabulary import FIELDS

    key, equals, header = text.partition("=")
    if not equals or key.strip().lower() not in FIELDS:
        message = f"{text!r} is not KEY=HEADER, with a key among: {', '.join(FIELDS)}"
        raise argparse.ArgumentTypeError(message)
    return key.strip().lower(), header.strip()
