"""`shall verify`."""

from __future__ import annotations

import argparse

from shall._cli import arguments as flags
from shall._spec.problems import InputError

HELP = "verify every design against every requirement, and write the reports"


def configure(parser: argparse.ArgumentParser) -> None:
    flags.add_project(parser)
    flags.add_filters(parser)
    flags.add_out(parser)
    parser.add_argument("--strict", action="store_true", help="unverified fails the gate too")
    flags.add_seed(parser)
    flags.add_workers(parser)


def run(arguments: argparse.Namespace) -> int:
    from rich.console import Console

    from shall._report.github import announce, announce_problems
    from shall._report.terminal import print_trace
    from shall._run.session import run_verification

    options = flags.options(arguments)
    console = Console()
    try:
        trace = run_verification(arguments.project, options)
    except InputError as error:
        announce_problems(error.problems, arguments.project, console)
        raise
    print_trace(trace, console, options.out)
    announce(trace, console)
    return 0 if trace.gate.passed else 1
