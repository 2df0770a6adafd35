"""Tasks that misbehave, in a module that a worker can import."""

import ctypes
import os
import subprocess
import sys
import time
from dataclasses import dataclass


@dataclass(frozen=True)
class Call:
    """Calls one of the functions below as a model would be called."""

    name: str

    def __call__(self, root, pulse):
        pulse.enter({"name": self.name})
        result = globals()[self.name]()
        pulse.leave()
        return result


def pid():
    return os.getpid()


def hang():
    time.sleep(600)


def hang_in_a_solver():
    solver = subprocess.Popen([sys.executable, "-c", "import time; time.sleep(600)"])
    with open("solver.pid", "w") as file:  # noqa: PTH123
        file.write(str(solver.pid))
    solver.wait()


def leave():
    os._exit(0)


def segfault():
    ctypes.string_at(0)


def interrupt():
    raise KeyboardInterrupt
