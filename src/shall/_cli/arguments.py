"""The flags that several commands share."""

from __future__ import annotations

import argparse
import math
from pathlib import Path

from shall._run.options import Options


def add_project(parser: argparse.ArgumentParser) -> None:
    """Add the optional DIR, as `arguments.project`."""
    parser.add_argument(
        "project", nargs="?", type=Path, default=Path(), metavar="DIR", help="default: this folder"
    )


def add_filters(parser: argparse.ArgumentParser) -> None:
    group = parser.add_argument_group("filters", "Exact names; each flag may be repeated.")
    group.add_argument("--system", action="append", default=[], metavar="NAME")
    group.add_argument("--design", action="append", default=[], metavar="NAME")
    group.add_argument("--requirement", action="append", default=[], metavar="ID")


def add_out(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--out", type=Path, metavar="DIR", help="where the reports go (default: DIR/reports)"
    )


def add_seed(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("--seed", type=_seed, metavar="N", help="of the sweep (default: 0)")


def add_workers(parser: argparse.ArgumentParser) -> None:
    """Add the flags that say where models run, and for how long."""
    parser.add_argument(
        "--timeout", type=_seconds, metavar="SECONDS", help="for one pair (default: 300)"
    )
    parser.add_argument(
        "-j", "--jobs", type=_jobs, default=1, metavar="N", help="worker processes (default: 1)"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run the models on a Dask cluster")


def options(arguments: argparse.Namespace) -> Options:
    """Gather the flags above, whichever of them the command has."""
    given = vars(arguments)
    return Options(
        systems=tuple(given.get("system", ())),
        designs=tuple(given.get("design", ())),
        requirements=tuple(given.get("requirement", ())),
        out=(given["out"] or given["project"] / "reports") if "out" in given else None,
        strict=given.get("strict") or None,
        seed=given.get("seed"),
        timeout=given.get("timeout"),
        jobs=given.get("jobs", 1),
        scheduler=given.get("scheduler"),
        progress=True,
    )


def _whole(text: str, least: int) -> int:
    if not (text.isdecimal() and int(text) >= least):
        raise argparse.ArgumentTypeError(f"{text!r} is not a whole number of {least} or more")
    return int(text)


def _seed(text: str) -> int:
    return _whole(text, 0)


def _jobs(text: str) -> int:
    return _whole(text, 1)


def _seconds(text: str) -> float:
    try:
        seconds = float(text)
    except ValueError:
        seconds = math.nan
    if not 0 < seconds < math.inf:
        raise argparse.ArgumentTypeError(f"{text!r} is not a number of seconds above 0")
    return seconds
