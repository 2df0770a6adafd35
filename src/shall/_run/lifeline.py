"""Ties a process to its parent, so that killing a run leaves nothing running."""

from __future__ import annotations

import ctypes
import multiprocessing
import os
import signal
import sys
import threading

_SET_PARENT_DEATH_SIGNAL = 1


def die_with_parent() -> None:
    """Have this process end as soon as the one that started it does."""
    if sys.platform == "linux":
        # The kernel does it, so it works even while a model is stuck in compiled code.
        ctypes.CDLL(None).prctl(_SET_PARENT_DEATH_SIGNAL, signal.SIGKILL)
    elif parent := multiprocessing.parent_process():
        threading.Thread(target=_exit_after, args=(parent,), daemon=True).start()


def _exit_after(parent: multiprocessing.process.BaseProcess) -> None:
    parent.join()
    os._exit(1)


def ending(exit_code: int | None) -> str:
    """Say how a process ended."""
    if exit_code is None or exit_code >= 0:
        return f"exit code {exit_code}"
    return signal.strsignal(-exit_code) or f"signal {-exit_code}"
