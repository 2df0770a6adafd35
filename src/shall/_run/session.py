"""Verifies a project by running pytest, with the plugin, in a process of its own.

Two projects may both have a `models` package, and a project's code may end the process that it
runs in. Neither can touch the caller.
"""

from __future__ import annotations

import os
import pickle
import signal
import subprocess
import sys
import tempfile
from dataclasses import dataclass, replace
from pathlib import Path
from typing import IO, TYPE_CHECKING

from shall._run.lifeline import ending
from shall._run.options import Options
from shall._spec.problems import InputError, Problem, printable

if TYPE_CHECKING:
    from shall._trace.matrix import Trace

_PYTEST_FILES = ("pytest.toml", ".pytest.toml", "pytest.ini", ".pytest.ini")
_SHARED_FILES = {
    "pyproject.toml": b"[tool.pytest",
    "tox.ini": b"[pytest]",
    "setup.cfg": b"[tool:pytest]",
}
_PYTEST_USAGE_ERROR = 4
_SECONDS_TO_WIND_UP = 20


class RunDied(RuntimeError):
    """The run ended before it could give its verdicts."""


@dataclass(frozen=True)
class Request:
    """What the plugin is asked, and where it leaves the answer."""

    root: Path
    options: Options
    answer: Path

    def reply(self, answer: Trace | InputError) -> None:
        from shall._files import write_atomically

        write_atomically(self.answer, pickle.dumps(answer))


def run_verification(root: Path, options: Options) -> Trace:
    """Verify the project at `root`. Raises InputError for whatever the user has to mend."""
    from shall._report.files import withdraw_reports

    if not root.is_dir():
        remedy = "Name the folder that holds requirements/, or start one with `shall init`."
        raise InputError(Problem(f"{root} is not a folder", None, remedy))
    if options.out is not None:
        withdraw_reports(options.out)
        options = replace(options, out=options.out.resolve())
    with tempfile.TemporaryDirectory(prefix="shall-", ignore_cleanup_errors=True) as folder:
        scratch = Path(folder)
        request = Request(root.resolve(), options, scratch / "answer")
        (scratch / "request").write_bytes(pickle.dumps(request))
        with (scratch / "log").open("wb") as log:
            code = _wait(_start(request.root, scratch, log))
        if not request.answer.exists():
            raise _explain_silence(code, (scratch / "log").read_text("utf-8", "replace"))
        answer: Trace | InputError = pickle.loads(request.answer.read_bytes())
    if isinstance(answer, InputError):
        raise answer
    if answer.partial == "interrupted":
        raise KeyboardInterrupt
    return answer


def _start(root: Path, scratch: Path, log: IO[bytes]) -> subprocess.Popen[bytes]:
    # -P keeps a project's own signal.py or random.py from standing in for Python's at start-up.
    command = [sys.executable, "-P", "-m", "pytest", "-p", "shall.plugin"]
    command += [f"--shall-request={scratch / 'request'}", "--tb=short", "--color=no"]
    # A project inside another must not pick up the outer one's settings or conftest.py.
    command += ["-c", str(_pytest_settings(root, scratch)), "--rootdir=.", "--confcutdir=."]
    command += ["-o", f"cache_dir={scratch / 'cache'}"]
    folders = [name for name in ("requirements", "verification") if (root / name).is_dir()]
    if "verification" not in folders:
        command.append("--assert=plain")
    environment = os.environ | {"HYPOTHESIS_STORAGE_DIRECTORY": str(scratch / "hypothesis")}
    environment.pop("PYTEST_ADDOPTS", None)
    if paths := environment.get("PYTHONPATH"):
        absolute = (str(Path(path).absolute()) for path in paths.split(os.pathsep))
        environment["PYTHONPATH"] = os.pathsep.join(absolute)
    return subprocess.Popen(
        [*command, *(folders or ["."])],
        cwd=root,
        env=environment,
        stdin=subprocess.DEVNULL,
        stdout=log,
        start_new_session=True,  # so that Ctrl-C reaches it once, from here
    )


def _pytest_settings(root: Path, scratch: Path) -> Path:
    for name, section in (dict.fromkeys(_PYTEST_FILES, b"") | _SHARED_FILES).items():
        if (root / name).is_file() and section in (root / name).read_bytes():
            return root / name
    (scratch / "pytest.ini").write_text("[pytest]\n")
    return scratch / "pytest.ini"


def _wait(process: subprocess.Popen[bytes]) -> int:
    try:
        return process.wait()
    except KeyboardInterrupt:
        if os.name == "posix":  # on Windows the console has told it already
            process.send_signal(signal.SIGINT)
        try:
            process.wait(_SECONDS_TO_WIND_UP)
        except subprocess.TimeoutExpired:
            process.kill()
        raise
    finally:
        process.kill()
        process.wait()


def _explain_silence(code: int, log: str) -> Exception:
    if code == _PYTEST_USAGE_ERROR:
        remedy = "Mend conftest.py or the pytest settings, as the lines above say."
        return InputError(Problem("pytest could not start in this project", None, remedy))
    last_lines = printable("\n".join(log.splitlines()[-25:]))
    return RunDied(f"{last_lines}\n\nThe run died ({ending(code)}): nothing is verified.".strip())
