"""What a command costs, with every process that it starts."""

import contextlib
import math
import resource
import subprocess
import time
from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

import psutil


@dataclass(frozen=True)
class Usage:
    cpu: float  # seconds
    clock: float  # seconds
    memory: int  # bytes: the most that its processes held at one time, shared pages counted twice
    stopped: bool  # it had not finished


def measure(command: Sequence[str], folder: Path, *, most_cpu: float = math.inf) -> Usage:
    """Run a command, which must succeed, and stop it once it has used `most_cpu` seconds."""
    before, start = _children_cpu(), time.perf_counter()
    memory = 0
    with psutil.Popen(
        command, cwd=folder, stdout=subprocess.DEVNULL, stderr=subprocess.DEVNULL
    ) as run:
        while run.poll() is None:
            with contextlib.suppress(psutil.NoSuchProcess):
                family = [run, *run.children(recursive=True)]
                memory = max(memory, sum(each.memory_info().rss for each in family))
                if (cpu := sum(sum(each.cpu_times()[:4]) for each in family)) > most_cpu:
                    for each in family:
                        each.kill()
                    return Usage(cpu, time.perf_counter() - start, memory, stopped=True)
            time.sleep(0.1)
    if run.returncode:
        raise RuntimeError(f"{' '.join(command)} exited with {run.returncode} in {folder}")
    return Usage(_children_cpu() - before, time.perf_counter() - start, memory, stopped=False)


def _children_cpu() -> float:
    usage = resource.getrusage(resource.RUSAGE_CHILDREN)
    return usage.ru_utime + usage.ru_stime
