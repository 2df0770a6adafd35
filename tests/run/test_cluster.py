"""A real scheduler and two worker processes on this machine, started outside the project."""

import json
import socket
import subprocess
import sys
import zipfile
from io import BytesIO

import pytest

from shall._run.shipping import pack
from tests.run.processes import eventually

distributed = pytest.importorskip("distributed")

MODELS = """
    import os, pathlib, time

    GAIN = float(pathlib.Path(__file__).with_name("gain.txt").read_text())

    def smooth(x):
        return GAIN * x * x

    def slow(x, k):
        if gate := os.environ.get("HOLD_AT"):  # set on the cluster's workers alone
            pathlib.Path(gate, str(os.getppid())).touch()
            while not pathlib.Path(gate, "go").exists():
                time.sleep(0.05)
        return float(x) + k

    def leaves(x):
        return os._exit(0) if x > 1.9 else x
"""


@pytest.fixture
def cluster(tmp_path, project):
    held, file = tmp_path / "held", tmp_path / "scheduler.json"
    held.mkdir()

    def start(*arguments):
        command = [
            sys.executable,
            "-m",
            "dask",
            *arguments,
            "--host",
            "127.0.0.1",
            "--no-dashboard",
        ]
        command += ["--scheduler-file", str(file), "--dashboard-address", "127.0.0.1:0"]
        environment = project.environment({"HOLD_AT": str(held)})
        return subprocess.Popen(command, cwd=tmp_path, env=environment, stderr=subprocess.DEVNULL)

    processes = [start("scheduler", "--port", "0")]
    try:
        assert eventually(lambda: file.exists() and file.read_text().strip().endswith("}"))
        address = json.loads(file.read_text())["address"]
        # One worker under a nanny, as is usual, and one bare, which nothing restarts.
        processes += [
            start("worker", "--nthreads", "1", each) for each in ("--nanny", "--no-nanny")
        ]
        with distributed.Client(address) as client:
            client.wait_for_workers(2, timeout=120)
        yield address, processes[2], held
    finally:
        for process in reversed(processes):
            process.terminate()
            process.wait()


def test_a_cluster_that_loses_a_worker_gives_the_local_results(project, cluster):
    address, victim, held = cluster
    slow = "".join(
        f"- id: S{k}\n  verify: {{model: 'models.m:slow', given: {{k: {k}}}, "
        "at_most: 5, evaluations: 20}\n"
        for k in range(6)
    )
    project.write(
        {
            "models/m.py": MODELS,
            "models/gain.txt": "2",
            "requirements/s.yaml": f"requirements:\n{slow}"
            "- {id: A, verify: {model: 'models.m:smooth', at_most: 8}}\n"
            "- {id: B, verify: {model: 'models.m:leaves', at_most: 8}}\n",
            "designs/s.yaml": "designs: {d: {parameters: {x: 1 .. 2}}}",
        }
    )
    assert project.shall("verify").returncode == 1
    local = project.report()
    command = [sys.executable, "-m", "shall", "verify", "--scheduler", address]
    with subprocess.Popen(command, cwd=project.root, env=project.environment()) as run:
        busy = eventually((held / str(victim.pid)).exists, 120)
        victim.kill()
        (held / "go").touch()
        assert busy
        assert run.wait(300) == 1
    assert project.report() == local
    assert {each["verdict"] for each in local["results"]} == {"satisfied", "violated", "error"}


def test_an_unreachable_scheduler_is_a_clear_error(project):
    project.write({"requirements/s.yaml": "requirements: [{id: 1}]"})
    with socket.socket() as reserved:
        reserved.bind(("127.0.0.1", 0))  # ours, and never listening
        address = f"tcp://127.0.0.1:{reserved.getsockname()[1]}"
        run = project.shall("verify", "--scheduler", address)
    assert run.returncode == 2
    assert run.stderr.startswith(f"no Dask scheduler answers at {address}")


def test_code_and_data_are_shipped_but_no_secret_or_environment(project):
    names = ["models/m.py", "data/t.csv", ".env", ".git/config", "env/pyvenv.cfg", "reports/a.json"]
    project.write(dict.fromkeys(names, ""))
    shipped = zipfile.ZipFile(BytesIO(pack(project.root))).namelist()
    assert sorted(shipped) == ["data/t.csv", "models/m.py"]
