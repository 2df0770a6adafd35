"""Runs tasks on a Dask cluster.

Each Dask worker hands its tasks to a supervised process of ours, as the local pool does. So a
model that hangs or crashes gives the same result as at home, and leaves the cluster unharmed.
"""

from __future__ import annotations

import contextlib
import logging
import multiprocessing
import queue
import shutil
import threading
import time
import uuid
import warnings
from collections.abc import Iterator, Sequence
from importlib.metadata import version
from pathlib import Path
from typing import Any, TypeVar

from shall._run.pool import Pool
from shall._run.shipping import pack, unpack
from shall._run.workers import Advance, Crash, Task
from shall._spec.problems import InputError, Problem

try:
    import distributed
except ImportError:
    _REMEDY = "Install shall with its extra `dask`, here and on the workers."
    raise InputError(Problem("--scheduler needs Dask", None, _REMEDY)) from None

T = TypeVar("T")

_SECONDS_TO_CONNECT = 4
_SECONDS_WITHOUT_WORKERS = 20
_TICK = 0.5


@contextlib.contextmanager
def connect(address: str, root: Path, timeout: float) -> Iterator[Cluster]:
    """Ship the project to the cluster, and clear it away afterwards. Raises InputError."""
    logging.getLogger("distributed").setLevel(logging.CRITICAL)  # it logs tracebacks as it raises
    try:
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")
            client: Any = distributed.Client(  # type: ignore[no-untyped-call]
                address, timeout=_SECONDS_TO_CONNECT, set_as_default=False
            )
    except (OSError, ValueError, TypeError, RuntimeError) as error:
        message = f"no Dask scheduler answers at {address} ({error})"
        remedy = "Check the address, which reads tcp://HOST:PORT, or leave out --scheduler."
        raise InputError(Problem(message, None, remedy)) from None
    outpost = _Outpost(pack(root), timeout)
    try:
        cluster = Cluster(client, address, outpost.name)
        cluster.await_workers()
        try:
            client.register_plugin(outpost, name=outpost.name)
        except Exception as error:
            message = f"the cluster at {address} cannot take the project ({error})"
            remedy = f"Install shall {version('shall')} wherever its scheduler and workers run."
            raise InputError(Problem(message, None, remedy)) from None
        yield cluster
    finally:
        if client.status == "running":
            with contextlib.suppress(Exception):
                client.unregister_worker_plugin(outpost.name)
        client.close(timeout=_SECONDS_TO_CONNECT)


class Cluster:
    """The workers of one scheduler. Dask reruns elsewhere what a lost worker held."""

    def __init__(self, client: Any, address: str, outpost: str) -> None:
        self._client, self._address, self._outpost = client, address, outpost

    def run(
        self, tasks: Sequence[Task[T]], advance: Advance | None = None
    ) -> Iterator[tuple[int, T | Crash]]:
        # Wrapped, or Dask would look for its own graph inside each task.
        futures = self._client.map(
            _run, list(map(_Sealed, tasks)), outpost=self._outpost, pure=False
        )
        finished: queue.SimpleQueue[int] = queue.SimpleQueue()
        for index, future in enumerate(futures):
            future.add_done_callback(lambda _, index=index: finished.put(index))
        try:
            for done in range(len(futures)):
                index = self._next(finished, done, advance)
                yield index, self._result(futures[index])
        finally:
            if self._client.status == "running":
                self._client.cancel(futures)

    def await_workers(self) -> None:
        deadline = time.monotonic() + _SECONDS_WITHOUT_WORKERS
        while not self._has_workers():
            if time.monotonic() > deadline:
                raise self._lost("has no workers")
            time.sleep(_TICK)

    def _has_workers(self) -> bool:
        try:
            return bool(self._client.nthreads())
        except Exception:
            raise self._lost("stopped answering") from None

    def _next(self, finished: queue.SimpleQueue[int], done: int, advance: Advance | None) -> int:
        while True:
            if advance:
                advance(done)
            try:
                return finished.get(timeout=_TICK)
            except queue.Empty:
                self.await_workers()

    def _result(self, future: Any) -> Any:
        try:
            return future.result()
        except distributed.KilledWorker:
            return Crash("took down each Dask worker that ran it")
        except Exception as error:
            raise self._lost(f"failed: {type(error).__name__}: {error}") from None

    def _lost(self, what: str) -> InputError:
        remedy = "Mend the cluster and run again, or leave out --scheduler."
        return InputError(Problem(f"the Dask scheduler at {self._address} {what}", None, remedy))


class _Sealed:
    def __init__(self, task: Task[Any]) -> None:
        self.task = task


class _Outpost(distributed.WorkerPlugin):
    """A worker's copy of the project and its idle processes. Late workers get one too."""

    def __init__(self, packed: bytes, timeout: float) -> None:
        self.name = f"shall-{uuid.uuid4().hex}"
        self._packed, self._timeout, self._version = packed, timeout, version("shall")

    def setup(self, worker: Any) -> None:
        if version("shall") != self._version:
            raise RuntimeError(f"a worker has shall {version('shall')}")
        # A nanny starts its worker as a daemon, which Python forbids to have children. Ours die
        # with their parent anyway.
        multiprocessing.current_process().daemon = False
        root = Path(worker.local_directory).resolve() / self.name
        unpack(self._packed, root)
        self._root = root
        self._pools: dict[int, Pool] = {}

    def teardown(self, worker: Any) -> None:
        for pool in list(self._pools.values()):
            pool.close()
        shutil.rmtree(self._root, ignore_errors=True)

    def pool(self) -> Pool:
        """Return the calling thread's own process. Not forked: Dask's threads hold locks."""
        thread = threading.get_ident()
        if thread not in self._pools:
            self._pools[thread] = Pool(self._root, 1, self._timeout, fork=False)
        return self._pools[thread]


def _run(sealed: _Sealed, outpost: str) -> Any:
    plugin: Any = distributed.get_worker().plugins[outpost]
    [(_, result)] = plugin.pool().run([sealed.task])
    return result
