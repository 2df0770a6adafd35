"""Supervised worker processes on this machine.

A worker that overruns its deadline is killed, and one that dies is replaced. Either costs only
the task that it held.
"""

from __future__ import annotations

import contextlib
import faulthandler
import gc
import multiprocessing
import os
import signal
import sys
import warnings
from collections import deque
from collections.abc import Iterator, Sequence
from multiprocessing.connection import Connection, wait
from pathlib import Path
from typing import Any, Self, TypeVar

from shall._checks import pulse
from shall._checks.modules import enter_project
from shall._checks.pulse import Pulse
from shall._run.lifeline import die_with_parent, ending
from shall._run.workers import Advance, Crash, Task

T = TypeVar("T")

CAN_FORK = sys.platform == "linux"  # macOS's own libraries do not survive a fork
_TICK = 0.1
_SECONDS_TO_LEAVE = 1.0
_OBJECTS_BETWEEN_COLLECTIONS = 2000  # few, since a model's garbage may hold large arrays


class Pool:
    """Up to `size` workers inside the project at `root`, each started when first needed."""

    def __init__(self, root: Path, size: int, timeout: float, *, fork: bool = CAN_FORK) -> None:
        self._workers = [_Worker(root, timeout, fork) for _ in range(size)]

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        for worker in self._workers:
            worker.stop()

    def run(
        self, tasks: Sequence[Task[T]], advance: Advance | None = None, *, in_turn: bool = False
    ) -> Iterator[tuple[int, T | Crash]]:
        """Yield each task's index and result, as they finish.

        A task goes to the first worker that is free; `in_turn` deals them out like cards instead.
        """
        size, count = len(self._workers), len(tasks)
        queues = [deque(range(seat, count, size)) for seat in range(size)]
        if not in_turn:
            queues = [deque(range(count))] * size
        busy: dict[_Worker, int] = {}
        done = 0
        finished: list[tuple[int, T | Crash]] = []
        try:
            while True:
                for worker, queue in zip(self._workers, queues, strict=True):
                    if queue and worker not in busy:
                        busy[worker] = queue.popleft()
                        worker.give(tasks[busy[worker]])
                yield from finished  # only now, so that the workers never wait for the caller
                done += len(finished)
                if advance:
                    advance(done + sum(worker.pulse.share for worker in busy))
                if not busy:
                    return
                ready = wait([worker.connection for worker in busy], _TICK)
                over = [each for each in busy if each.connection in ready or each.is_lost()]
                finished = [(busy.pop(worker), worker.take()) for worker in over]
        finally:
            for worker in busy:
                worker.kill()


class _Worker:
    """The supervisor's side of one process."""

    connection: Connection

    def __init__(self, root: Path, timeout: float, fork: bool) -> None:
        self._root = root
        self._context: Any = multiprocessing.get_context("fork" if fork else "spawn")
        self._memory = self._context.RawArray("B", pulse.SIZE)
        self._process: multiprocessing.Process | None = None
        self.pulse = Pulse(timeout, self._memory)

    def give(self, task: Task[Any]) -> None:
        if self._process is None or not self._process.is_alive():
            self.kill()
            self._start()
        self.pulse.restart()
        self.pulse.share = 0.0
        with contextlib.suppress(OSError):  # it died just now, as `take` will say
            self.connection.send(task)

    def is_lost(self) -> bool:
        return self.pulse.expired or self._process is None or not self._process.is_alive()

    def take(self) -> Any:
        """Return the task's result, or the crash that stands for it."""
        assert self._process is not None
        if self.connection.poll():
            with contextlib.suppress(EOFError, OSError):
                return self.connection.recv()
            self._process.join(_SECONDS_TO_LEAVE)
        timed_out = self.pulse.expired and self._process.is_alive()
        how = ending(self.kill())
        if timed_out:
            cause = f"ran out of time after {self.pulse.timeout:g} s"
            return Crash(cause, self.pulse.arguments, timed_out=True)
        return Crash(f"ended its process ({how})", self.pulse.arguments)

    def stop(self) -> None:
        """Let the worker leave by itself, so that it flushes what it holds."""
        if self._process is not None:
            with contextlib.suppress(OSError):
                self.connection.send(None)
            self._process.join(_SECONDS_TO_LEAVE)
        self.kill()

    def kill(self) -> int | None:
        process, self._process = self._process, None
        if process is None or process.pid is None:
            return None
        if sys.platform != "win32":
            with contextlib.suppress(OSError):
                os.killpg(process.pid, signal.SIGKILL)  # with any solver that the model started
        process.kill()
        process.join()
        self.connection.close()
        return process.exitcode

    def _start(self) -> None:
        self.connection, theirs = self._context.Pipe()
        arguments = (theirs, self._root, self.pulse.timeout, self._memory)
        process = self._context.Process(target=_serve, args=arguments, name="shall-worker")
        with warnings.catch_warnings():
            # Python warns of any thread; those of numpy's BLAS are made to survive a fork.
            warnings.simplefilter("ignore", DeprecationWarning)
            process.start()
        self._process = process
        theirs.close()


def _serve(connection: Connection, root: Path, timeout: float, memory: Any) -> None:
    _detach()
    gc.freeze()  # what a fork inherits need not be scanned, nor its pages copied
    gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
    enter_project(root)
    own_pulse = Pulse(timeout, memory)
    with contextlib.suppress(EOFError):
        while (task := connection.recv()) is not None:
            os.chdir(root)  # where a model looks for its data, whatever the last one did
            try:
                connection.send(task(root, own_pulse))
            except BaseException as error:
                cause = f"was stopped by {type(error).__name__}: {error}".removesuffix(": ")
                interrupted = isinstance(error, KeyboardInterrupt)
                connection.send(Crash(cause, own_pulse.arguments, interrupted=interrupted))


def _detach() -> None:
    """Leave the terminal to the supervisor: a model's prints and Ctrl-C stay apart."""
    die_with_parent()
    if sys.platform == "win32":
        signal.signal(signal.SIGINT, signal.SIG_IGN)
    else:
        os.setsid()
    faulthandler.disable()
    nowhere = os.open(os.devnull, os.O_RDWR)
    for descriptor in (0, 1, 2):
        os.dup2(nowhere, descriptor)
    sys.stdout = sys.stderr = os.fdopen(nowhere, "w", errors="replace", closefd=False)
    warnings.resetwarnings()  # pytest's filters are for tests, and must not make a model raise
