"""`shall export`: requirements to ReqIF, CSV, Excel or SysML v2."""

from __future__ import annotations

import argparse
import sys
from pathlib import Path

HELP = "Write the requirements as ReqIF or CSV, or with their verdicts as Excel or SysML v2."


def configure(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("file", type=Path, metavar="FILE", help=".reqif, .csv, .xlsx or .sysml")
    parser.add_argument(
        "--project", type=Path, default=Path(), metavar="DIR", help="default: this folder"
    )
    parser.add_argument(
        "--system",
        action="append",
        default=[],
        metavar="NAME",
        help="may be repeated (default: all)",
    )
    parser.add_argument(
        "--force", action="store_true", help="replace FILE even if it is not an earlier export"
    )


def run(arguments: argparse.Namespace) -> int:
    from shall._exchange import formats
    from shall._files import write_atomically
    from shall._report import wording
    from shall._report.escaping import terminal
    from shall._run.options import Options
    from shall._run.session import run_verification
    from shall._spec.load import load_project

    suffix = formats.check_target(arguments.file, force=arguments.force)
    project, trace = load_project(arguments.project, need_designs=False), None
    systems = formats.select(project, arguments.system)
    if suffix in formats.WITH_VERDICTS:
        trace = run_verification(arguments.project, Options(systems=tuple(arguments.system)))
        systems = formats.select(trace.project, arguments.system)
        for warning in trace.warnings:
            print(terminal(f"warning: {warning}"), file=sys.stderr)
    write_atomically(arguments.file, formats.exported(suffix, project, systems, trace))
    items = wording.count(sum(len(system.requirements) for system in systems), "item")
    names = wording.listed(system.name for system in systems)
    print(terminal(f"Wrote {arguments.file}: {items} of {names}."))
    if trace:
        print(f"Verdicts: {wording.tally(each.verdict for each in trace.results.values())}.")
    return 0
