"""`shall accept`."""

from __future__ import annotations

import argparse
from collections.abc import Iterator
from typing import TYPE_CHECKING

from shall._cli import arguments as flags
from shall._spec.problems import InputError, Problem

if TYPE_CHECKING:
    from shall._trace.matrix import Trace

HELP = "record the present state as the baseline that later runs are held to"

_MOST_FAILURES = 20


def configure(parser: argparse.ArgumentParser) -> None:
    flags.add_project(parser)
    flags.add_workers(parser)
    # Taken only to be refused with the reason, as `verify` has them and people will try.
    parser.add_argument(
        "--system", "--design", "--requirement", dest="filter", help=argparse.SUPPRESS
    )


def run(arguments: argparse.Namespace) -> int:
    from shall._report.escaping import terminal
    from shall._run.session import run_verification
    from shall._trace.baseline import read_baseline, write_baseline
    from shall._trace.state import state_of

    if arguments.filter is not None:
        message = "a filtered run is partial, so it cannot be accepted"
        raise InputError(Problem(message, None, "Run `shall accept` with no filter."))
    read_baseline(arguments.project)  # a damaged one is refused before the run takes its time
    trace = run_verification(arguments.project, flags.options(arguments))
    write_baseline(arguments.project, state_of(trace))
    print(terminal("\n\n".join([*_accepted(trace), _outlook(trace), *_advice(trace)])))
    return 0


def _accepted(trace: Trace) -> Iterator[str]:
    from shall._report.diff import Section, input_sections, section_text
    from shall._report.wording import count, tally
    from shall._trace.baseline import BASELINE

    changes = trace.changes or ()
    flips = [[each.message] for each in changes if each.kind == "verdict_changed"]
    records = [
        [f"{result.pair.key} for design {result.pair.design}", result.suspect]
        for result in trace.results.values()
        if result.recorded and result.suspect
    ]
    sections = [
        *input_sections(changes),
        Section("Verdicts that flipped", flips),
        Section("Suspect records, now taken to hold still", records),
    ]
    yield from (section_text(each) for each in sections if each.rows)
    what = "Recorded the first baseline"
    if trace.changes is not None:
        what = f"Accepted {count(len(changes), 'change')}" if changes else "Nothing to accept"
    yield f"{what}. {BASELINE} holds {tally(each.verdict for each in trace.results.values())}."


def _outlook(trace: Trace) -> str:
    from shall._report.diff import Section, section_text
    from shall._trace.build import failures_once_accepted

    if not (failures := failures_once_accepted(trace)):
        return "The gate passes." if trace.gate.gated_designs else "NOTHING IS GATED."
    rows = [[each.message] for each in failures[:_MOST_FAILURES]]
    if len(failures) > _MOST_FAILURES:
        rows.append([f"... and {len(failures) - _MOST_FAILURES:,} more: run `shall verify`."])
    return section_text(Section("The gate still fails, as accepting excuses no result", rows))


def _advice(trace: Trace) -> Iterator[str]:
    from shall._trace.baseline import BASELINE
    from shall._trace.git import is_ignored

    if is_ignored(trace.project.root, BASELINE):
        yield f"git ignores {BASELINE}. In .gitignore, write reports/* and then !{BASELINE}."
    if trace.changes is None and not trace.project.settings.require_baseline:
        yield (
            f"Commit {BASELINE}. So that deleting it fails the gate, add this to pyproject.toml:\n"
            "  [tool.shall]\n  require_baseline = true"
        )
