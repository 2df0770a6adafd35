import os

import psutil
import pytest

from shall._run.pool import CAN_FORK, Pool
from shall._run.workers import Crash
from tests.run.processes import ends
from tests.run.tasks import Call


@pytest.mark.parametrize("fork", sorted({False, CAN_FORK}))
@pytest.mark.parametrize(
    ("fault", "cause"),
    [
        ("hang", "ran out of time after 0.3 s"),
        ("leave", "exit code 0"),
        ("segfault", "ended its process"),
        ("interrupt", "KeyboardInterrupt"),
    ],
)
def test_a_fault_costs_only_its_own_task(tmp_path, fork, fault, cause):
    with Pool(tmp_path, 1, 0.3, fork=fork) as pool:
        results = dict(pool.run([Call("pid"), Call(fault), Call("pid")]))
    assert isinstance(results[1], Crash)
    assert cause in results[1].cause
    assert results[1].arguments == {"name": fault}
    assert [type(results[index]) for index in (0, 2)] == [int, int]


def test_tasks_in_turn_go_to_alternate_workers(tmp_path):
    with Pool(tmp_path, 2, 60) as pool:
        pids = dict(pool.run([Call("pid")] * 4, in_turn=True))
    assert pids[0] == pids[2] != pids[1] == pids[3] != os.getpid()
    assert not any(map(psutil.pid_exists, pids.values()))


@pytest.mark.skipif(os.name != "posix", reason="process groups are POSIX's")
def test_what_a_hanging_model_started_is_killed_with_it(tmp_path):
    with Pool(tmp_path, 1, 2) as pool:
        [(_, crash)] = pool.run([Call("hang_in_a_solver")])
    assert crash.timed_out
    assert ends(int((tmp_path / "solver.pid").read_text()))
