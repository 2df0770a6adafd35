"""Shows how far a long step has come, and how long is left."""

from __future__ import annotations

import contextlib
import datetime
import sys
import time
from collections.abc import Iterator

from shall._run.workers import Advance

_SECONDS_BETWEEN_FRAMES = 0.1
_SECONDS_BETWEEN_LINES = 10.0


@contextlib.contextmanager
def progress(label: str, total: int, *, shown: bool = True) -> Iterator[Advance]:
    """Draw a bar on a terminal, or write a line now and then to a log."""
    if not (shown and total):
        yield lambda _: None
    elif sys.stderr.isatty():
        with _bar(label, total) as draw:
            yield _throttled(draw, _SECONDS_BETWEEN_FRAMES)
    else:
        yield _throttled(_log(label, total), _SECONDS_BETWEEN_LINES)


def _throttled(show: Advance, interval: float) -> Advance:
    last = time.monotonic()

    def advance(done: float) -> None:
        nonlocal last
        if time.monotonic() - last >= interval:
            last = time.monotonic()
            show(done)

    return advance


@contextlib.contextmanager
def _bar(label: str, total: int) -> Iterator[Advance]:
    from rich import progress as columns
    from rich.console import Console

    with columns.Progress(
        columns.TextColumn(label, markup=False),
        columns.BarColumn(),
        columns.MofNCompleteColumn(),
        columns.TimeRemainingColumn(compact=True),
        columns.TextColumn("left"),
        console=Console(stderr=True),
        transient=True,
        auto_refresh=False,  # no thread, since workers are forked meanwhile
        redirect_stdout=False,
        redirect_stderr=False,
    ) as bar:
        task = bar.add_task(label, total=total)
        yield lambda done: bar.update(task, completed=done, refresh=True)


def _log(label: str, total: int) -> Advance:
    start = time.monotonic()

    def write(done: float) -> None:
        line = f"{label}: {int(done)} of {total}"
        if done:
            left = (time.monotonic() - start) * (total - done) / done
            line += f", about {datetime.timedelta(seconds=round(left))} left"
        print(line, file=sys.stderr, flush=True)

    return write
