"""A whole run on models that hang, exit and crash, and runs that are themselves cut short."""

import os
import signal
import subprocess
import sys

import pytest

from shall._run.pool import CAN_FORK
from tests.run.processes import ends, eventually

MODELS = """
    import ctypes, os, pathlib, sys, time

    def fine(x):
        print("chatter")
        return x

    def hangs(x):
        while x > 1.9:
            pathlib.Path("hanging.pid").write_text(str(os.getpid()))
            time.sleep(600)
        return x

    def exits(x):
        return sys.exit(0) if x > 1.9 else x

    def leaves(x):
        return os._exit(0) if x > 1.9 else x

    def crashes(x):
        return ctypes.string_at(0) if x > 1.9 else x
"""
FAULTS = ["hangs", "exits", "leaves", "crashes"]


def requirements(*models):
    return "requirements:\n" + "".join(
        f"- id: {name}\n  verify: {{model: 'physics:{name}', at_most: 3, evaluations: 30}}\n"
        for name in models
    )


@pytest.fixture
def faulty(project):
    return project.write(
        {
            "physics.py": MODELS,
            "requirements/s.yaml": requirements(*FAULTS, "fine"),
            "designs/s.yaml": "designs: {d: {parameters: {x: 1 .. 2}}}",
        }
    )


@pytest.mark.parametrize("jobs", [1, 2])
def test_faults_stay_in_their_cell_and_name_their_point(faulty, jobs):
    run = faulty.shall("verify", "--timeout", 1, "-j", jobs)
    assert run.returncode == 1
    assert "Traceback" not in run.stderr
    assert "chatter" not in run.stdout
    results = faulty.results()
    assert results["fine", "d"]["verdict"] == "satisfied"
    for fault in FAULTS:
        assert results[fault, "d"]["verdict"] == "error"
        assert results[fault, "d"]["counterexample"]["x"]["value"] > 1.9


@pytest.mark.skipif(not CAN_FORK, reason="tests run in pytest's own process here")
@pytest.mark.parametrize("command", ["shall", "pytest"])
def test_a_fault_in_a_linked_test_stays_in_its_cell(faulty, command):
    tests = "".join(
        f"@pytest.mark.verifies('s/{name}')\ndef test_{name}(): assert physics.{name}(2) == 2\n"
        for name in (*FAULTS, "fine")
    )
    faulty.write(
        {
            "requirements/s.yaml": f"requirements: {[{'id': name} for name in (*FAULTS, 'fine')]}",
            "verification/test_s.py": f"import physics, pytest\n{tests}",
            "pyproject.toml": "[tool.shall]\ntimeout = 3",
        }
    )
    run = faulty.shall("verify") if command == "shall" else faulty.pytest()
    assert run.returncode == 1
    assert faulty.verdicts() == {(name, "d"): "error" for name in FAULTS} | {
        ("fine", "d"): "satisfied"
    }


def test_a_module_that_ends_its_process_on_import_is_an_input_error(faulty):
    run = faulty.write({"physics.py": "import os\nos._exit(0)"}).shall("verify")
    assert run.returncode == 2
    assert "importing physics ended its process" in run.stderr


def test_a_run_that_dies_never_exits_0_nor_leaves_the_last_report(faulty):
    faulty.write({"requirements/s.yaml": requirements("fine")})
    assert faulty.shall("verify").returncode == 0
    run = faulty.write({"conftest.py": "import os\nos._exit(0)"}).shall("verify")
    assert run.returncode == 3
    assert "nothing is verified" in run.stderr
    assert not list((faulty.root / "reports").glob("*.*"))


@pytest.mark.parametrize(
    "files",
    [
        {"physics.py": "def fine(x):\n    raise KeyboardInterrupt"},
        {"verification/test_s.py": "import pytest\ndef test_stop():\n    pytest.exit('no', 0)"},
    ],
)
def test_code_that_asks_to_stop_interrupts_the_run(faulty, files):
    run = faulty.write({"requirements/s.yaml": requirements("fine"), **files}).shall("verify")
    assert run.returncode == 130
    assert faulty.report()["complete"] is False


@pytest.fixture
def hanging_run(faulty):
    faulty.write({"requirements/s.yaml": requirements("fine", "hangs")})
    mark = faulty.root / "hanging.pid"
    with subprocess.Popen(
        [sys.executable, "-m", "shall", "verify"],
        cwd=faulty.root,
        env=faulty.environment(),
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.default_int_handler),
    ) as run:
        try:
            assert eventually(lambda: mark.exists() and mark.read_text())
            yield run, int(mark.read_text())
        finally:
            run.kill()


@pytest.mark.skipif(os.name != "posix", reason="sends a POSIX signal")
def test_ctrl_c_leaves_a_report_that_says_it_is_partial(faulty, hanging_run):
    run, worker = hanging_run
    run.send_signal(signal.SIGINT)
    assert "Traceback" not in run.communicate(timeout=60)[1]
    assert run.returncode == 130
    report = faulty.report()
    assert (report["complete"], report["gate"]["passed"]) == (False, False)
    assert faulty.verdicts() == {("fine", "d"): "satisfied", ("hangs", "d"): "unverified"}
    assert ends(worker)


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux ends a process with its parent")
def test_a_killed_run_leaves_no_worker_and_no_report(faulty, hanging_run):
    run, worker = hanging_run
    run.kill()
    assert ends(worker)
    assert not list(faulty.root.glob("reports/*.*"))


def test_pairs_with_one_model_and_the_same_inputs_share_the_computation(project):
    project.write(
        {
            "physics.py": """
                def f(n):
                    with open("calls", "a") as log:
                        print(n, file=log)
                    return n
            """,
            "requirements/s.yaml": "requirements:\n"
            "- {id: A, verify: {model: 'physics:f', at_most: 3}}",
            "designs/s.yaml": "designs: {d: {parameters: {n: 1}}}",
        }
    )
    assert project.shall("verify").returncode == 0
    alone = (project.root / "calls").read_text()
    project.edit(
        "requirements/s.yaml", "}}", "}}\n- {id: B, verify: {model: 'physics:f', at_most: 2}}"
    )
    project.write(
        {"designs/s.yaml": "designs: {d: {parameters: {n: 1}}, e: {extends: d}}", "calls": ""}
    )
    assert project.shall("verify", "-j", 2).returncode == 0
    assert len(project.results()) == 4
    assert (project.root / "calls").read_text() == alone
