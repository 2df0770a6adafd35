"""`shall explore`."""

from __future__ import annotations

import argparse

from shall._cli import arguments as flags

HELP = "vary parameters of one design, and find where all its requirements hold"


def configure(parser: argparse.ArgumentParser) -> None:
    flags.add_project(parser)
    flags.add_filters(parser)
    parser.add_argument(
        "--vary",
        action="append",
        required=True,
        metavar="NAME=RANGE",
        help='such as "speed=2000 .. 4000 rpm" or "teeth=13, 14, 15"; may be repeated',
    )
    parser.add_argument("--nominal", action="store_true", help="drop the design's tolerances")
    flags.add_out(parser)
    flags.add_seed(parser)
    flags.add_workers(parser)


def run(arguments: argparse.Namespace) -> int:
    from rich.console import Console

    from shall._explore.session import explore
    from shall._report.exploration_files import withdraw_exploration, write_exploration
    from shall._report.exploration_terminal import print_exploration

    options = flags.options(arguments)
    assert options.out is not None
    withdraw_exploration(options.out)
    exploration = explore(arguments.project, arguments.vary, options, nominal=arguments.nominal)
    write_exploration(exploration, options.out)
    print_exploration(exploration, Console(), options.out)
    return 0
