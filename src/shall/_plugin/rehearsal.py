"""Runs the tests under verification/ ahead of pytest's own loop, which then replays them.

How pytest is to show a linked test depends on the gate, and so on every other piece of evidence.
Running ahead also lets the tests run in forked workers, where a model that hangs or ends its
process costs one test and not the run.
"""

from __future__ import annotations

from collections.abc import Generator, Iterator, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any, ClassVar

import pytest
from _pytest.runner import runtestprotocol

from shall._checks.evidence import Outcome
from shall._checks.pulse import Pulse
from shall._run.pool import CAN_FORK, Pool
from shall._run.workers import Advance, Crash

_LONGEST_MESSAGE = 1000
_NO_VERDICT = (SystemExit, pytest.PytestReturnNotNoneWarning)


class Rehearsal:
    """Holds the reports of the tests that have run."""

    def __init__(self, config: pytest.Config) -> None:
        self._config = config
        self._recording = False
        self._own_capture = False
        self._failed_subtests: list[pytest.TestReport] = []
        self.reports: dict[pytest.Item, list[pytest.TestReport]] = {}

    def run(
        self, items: Sequence[pytest.Item], root: Path, jobs: int, timeout: float, advance: Advance
    ) -> None:
        option = self._config.option
        debugging = any(getattr(option, name, False) for name in ("usepdb", "trace"))
        if debugging or not CAN_FORK:
            for index, item in enumerate(items):
                self._record(item, _after(items, index, 1))
                advance(index + 1)
            return
        _RunTest.inherited = (self, items)
        tasks = [_RunTest(index, jobs) for index in range(len(items))]
        with Pool(root, jobs, timeout) as pool:
            # In turn, so that each test knows which follows it and which fixtures to keep.
            for index, answer in pool.run(tasks, advance, in_turn=True):
                self.reports[items[index]] = list(self._received(items[index], answer))

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_protocol(
        self, item: pytest.Item, nextitem: pytest.Item | None
    ) -> bool | None:
        if self._recording:
            self._failed_subtests = []
            reports = runtestprotocol(item, log=False, nextitem=nextitem)
            for report in reports:
                if report.when == "call" and not report.failed and self._failed_subtests:
                    report.outcome, report.longrepr = "failed", self._failed_subtests[0].longrepr
            self.reports[item] = reports
        elif item in self.reports:
            item.ihook.pytest_runtest_logstart(nodeid=item.nodeid, location=item.location)
            for report in self.reports[item]:
                item.ihook.pytest_runtest_logreport(report=report)
            item.ihook.pytest_runtest_logfinish(nodeid=item.nodeid, location=item.location)
        else:
            return None
        return True

    def pytest_runtest_logreport(self, report: pytest.TestReport) -> None:
        if self._recording and report.failed:  # only subtests are logged while recording
            self._failed_subtests.append(report)

    @pytest.hookimpl(wrapper=True)
    def pytest_runtest_makereport(
        self, call: pytest.CallInfo[None]
    ) -> Generator[None, pytest.TestReport, pytest.TestReport]:
        report = yield
        if self._recording and call.excinfo and call.excinfo.errisinstance(_NO_VERDICT):
            vars(report)["shall_crashed"] = True
        return report

    def in_worker(self, item: pytest.Item, following: pytest.Item | None) -> list[dict[str, Any]]:
        if not self._own_capture and (
            capture := self._config.pluginmanager.getplugin("capturemanager")
        ):
            # Forked workers would otherwise share one file for what their tests print.
            capture.stop_global_capturing()
            capture.start_global_capturing()
            self._own_capture = True
        self._record(item, following)
        hook, config = self._config.hook, self._config
        return [
            hook.pytest_report_to_serializable(config=config, report=each)
            for each in self.reports[item]
        ]

    def _record(self, item: pytest.Item, following: pytest.Item | None) -> None:
        self._recording = True
        try:
            self._config.hook.pytest_runtest_protocol(item=item, nextitem=following)
        except pytest.exit.Exception as stop:
            raise KeyboardInterrupt from stop
        finally:
            self._recording = False

    def _received(
        self, item: pytest.Item, answer: list[dict[str, Any]] | Crash
    ) -> Iterator[pytest.TestReport]:
        if isinstance(answer, Crash):
            if answer.interrupted:
                raise KeyboardInterrupt
            cause = f"The test {answer.cause}."
            yield pytest.TestReport(item.nodeid, item.location, {}, "passed", None, "setup")
            yield pytest.TestReport(
                item.nodeid, item.location, {}, "failed", cause, "call", shall_crashed=True
            )
            yield pytest.TestReport(item.nodeid, item.location, {}, "passed", None, "teardown")
            return
        for data in answer:
            yield self._config.hook.pytest_report_from_serializable(config=self._config, data=data)


@dataclass(frozen=True)
class _RunTest:
    index: int
    stride: int

    inherited: ClassVar[tuple[Rehearsal, Sequence[pytest.Item]]]  # through the fork: no pickle

    def __call__(self, root: Path, pulse: Pulse) -> list[dict[str, Any]]:
        rehearsal, items = self.inherited
        pulse.allow(pulse.timeout)
        return rehearsal.in_worker(items[self.index], _after(items, self.index, self.stride))


def _after(items: Sequence[pytest.Item], index: int, stride: int) -> pytest.Item | None:
    return items[index + stride] if index + stride < len(items) else None


def outcome(reports: Sequence[pytest.TestReport]) -> tuple[Outcome, str]:
    """Sum up one test's reports. Only a body that ran to its end has passed."""
    for report in reports:
        if report.failed:
            judged = report.when == "call" and not hasattr(report, "shall_crashed")
            crash = getattr(report.longrepr, "reprcrash", None)
            message = str(
                crash.message if crash else getattr(report.longrepr, "errorstring", report.longrepr)
            )
            return "failed" if judged else "error", message[:_LONGEST_MESSAGE]
    for report in reports:
        if report.skipped and hasattr(report, "wasxfail"):
            return "xfailed", report.wasxfail
        if report.skipped:
            reason = report.longrepr[2] if isinstance(report.longrepr, tuple) else ""
            return "skipped", reason.removeprefix("Skipped: ")
    return ("passed" if any(report.when == "call" for report in reports) else "deselected"), ""


def excuse(reports: Sequence[pytest.TestReport], reason: str) -> None:
    """Show a test's failures as expected ones."""
    for report in reports:
        if report.failed:
            report.outcome, report.wasxfail = "skipped", reason
