"""One verification, from reading the project to writing the reports, as pytest hooks."""

from __future__ import annotations

import datetime
import gc
import io
from collections.abc import Generator
from dataclasses import replace

import pytest

from shall._checks.evidence import Analysis, Evidence, TestRun
from shall._checks.external import external_tests
from shall._checks.fingerprint import Fingerprints
from shall._checks.modules import enter_project, without_root
from shall._plugin import selection
from shall._plugin.collection import Collection
from shall._plugin.outcomes import settle
from shall._plugin.properties import prepare_hypothesis
from shall._plugin.rehearsal import Rehearsal, outcome
from shall._plugin.scope import Scope
from shall._plugin.selection import Selection
from shall._report import escaping
from shall._report.files import withdraw_reports, write_reports
from shall._run.computing import compute
from shall._run.lifeline import die_with_parent
from shall._run.options import Options
from shall._run.planning import Plan, make_plan
from shall._run.pool import Pool
from shall._run.progress import progress
from shall._run.workers import cluster_or
from shall._spec.load import read_project
from shall._spec.problems import InputError, Problem
from shall._spec.project import Pair, Project
from shall._trace.baseline import read_baseline
from shall._trace.build import build_trace
from shall._trace.matrix import Trace
from shall._trace.provenance import provenance

_BAD_INPUT = 2
_OBJECTS_BETWEEN_COLLECTIONS = 100_000  # a run builds much and frees little
_LISTING_ONLY = ("collectonly", "setuponly", "setupplan")


class Run:
    """Registered for a pytest run that touches a project's requirements or its verification."""

    def __init__(self, config: pytest.Config, scope: Scope) -> None:
        if scope.request:
            die_with_parent()
            gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
        jobs = _take_over_from_xdist(config)
        plain = Options(out=scope.root / "reports", jobs=jobs, progress=config.get_verbosity() >= 0)
        self._scope, self._options = scope, scope.request.options if scope.request else plain
        self._written, self._problems = _read(scope)
        self._project = self._options.applied(self._written)
        self._collection = Collection(scope, self._project)
        self._rehearsal = Rehearsal(config)
        self._answer: Trace | InputError | None = None
        config.pluginmanager.register(self._collection, "shall-collection")
        config.pluginmanager.register(self._rehearsal, "shall-rehearsal")
        enter_project(scope.root)
        if scope.verification.is_dir():
            prepare_hypothesis(config, self._project.settings.seed)

    @pytest.hookimpl(wrapper=True)
    def pytest_collection_modifyitems(
        self, config: pytest.Config, items: list[pytest.Item]
    ) -> Generator[None]:
        yield
        if self._scope.follows_pairs:
            strays = set(selection.strays(items, self._collection))
            config.hook.pytest_deselected(items=[item for item in items if item in strays])
            items[:] = [item for item in items if item not in strays]

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtestloop(self, session: pytest.Session) -> bool | None:
        if any(session.config.getoption(name, False) for name in _LISTING_ONLY):
            self._answer = InputError(*self._problems) if self._problems else None
        else:
            try:
                self._answer = self._verify(session)
            except InputError as error:
                self._answer = error
        if self._scope.request and self._answer:
            self._scope.request.reply(self._answer)
            _leave_quickly(session.config)
            return True
        if isinstance(self._answer, InputError):
            pytest.exit("the project has input errors", _BAD_INPUT)
        if self._answer and self._answer.partial == "interrupted":
            raise KeyboardInterrupt
        if self._answer:
            settle(session, self._answer, self._collection.linked, self._rehearsal.reports)
        return None

    @pytest.hookimpl(trylast=True)
    def pytest_sessionfinish(self, session: pytest.Session) -> None:
        failed = isinstance(self._answer, Trace) and not self._answer.gate.passed
        if failed and session.exitstatus == pytest.ExitCode.OK:  # another plugin hid the failure
            session.exitstatus = pytest.ExitCode.TESTS_FAILED

    def pytest_terminal_summary(
        self, terminalreporter: pytest.TerminalReporter, config: pytest.Config
    ) -> None:
        if self._answer is None or self._scope.request:
            return
        terminalreporter.section("shall")
        from rich.console import Console

        from shall._report.github import announce, announce_problems
        from shall._report.terminal import print_trace

        writer, text = config.get_terminal_writer(), io.StringIO()
        console = Console(file=text, width=writer.fullwidth, force_terminal=writer.hasmarkup)
        if isinstance(self._answer, InputError):
            terminalreporter.line(escaping.terminal(str(self._answer)))
            announce_problems(self._answer.problems, self._scope.root, console)
        else:
            print_trace(self._answer, console, self._options.out)
            announce(self._answer, console)
        writer.write(text.getvalue())

    def _verify(self, session: pytest.Session) -> Trace | None:
        root, options, collection = self._scope.root, self._options, self._collection
        # Where a file could not be read, a link into it is not a second mistake.
        problems = [*(self._problems or collection.wrong_links), *collection.broken]
        chosen = self._choose(session, problems)
        if not (problems or chosen.pairs or chosen.tests):
            return None
        if options.out is not None:
            withdraw_reports(options.out)
        baseline = None
        try:
            baseline = read_baseline(root)
        except InputError as error:
            problems += error.problems
        with Pool(root, options.jobs, self._project.settings.timeout) as pool:
            tested = None if self._scope.some_tests else collection.parameters_used()
            plan = make_plan(self._project, pool, problems, tested)
            evidence = self._gather(plan, chosen, pool)
        trace = build_trace(
            self._project,
            evidence,
            baseline,
            written=self._written.settings,
            provenance=provenance(root),
            today=datetime.date.today(),
        )
        if options.out is not None:
            write_reports(trace, options.out)
        return trace

    def _choose(self, session: pytest.Session, problems: list[Problem]) -> Selection:
        if problems or not self._scope.request:
            return selection.by_items(session.items, self._scope, self._project, self._collection)
        return selection.by_filters(self._options, self._project, self._collection)

    def _gather(self, plan: Plan, chosen: Selection, pool: Pool) -> Evidence:
        root, options, timeout = self._scope.root, self._options, self._project.settings.timeout
        selected = chosen.pairs | chosen.touched
        external = external_tests(self._project, selected, out=options.out)
        fingerprints = Fingerprints(root, plan.descriptions)
        models = {
            name: replace(each.code, fingerprint=fingerprints.of_model(name))
            for name, each in plan.descriptions.items()
        }
        bindings = {pair: each for pair, each in plan.bindings.items() if pair in chosen.pairs}
        analyses: dict[Pair, Analysis] = {}
        partial = chosen.partial
        try:
            with cluster_or(pool, options.scheduler, root, timeout) as workers:
                label = "Verifying" if options.progress else None
                analyses.update(compute(bindings, workers, root, label=label))
            pool.close()
            with progress("Testing", len(chosen.tests), shown=options.progress) as advance:
                self._rehearsal.run(chosen.tests, root, options.jobs, timeout, advance)
        except KeyboardInterrupt:
            partial = "interrupted"
        tests = self._linked_tests(selected)
        for pair, runs in external.items():
            tests[pair] = (*tests.get(pair, ()), *runs)
        unlinked = (each for each in self._collection.unlinked if each in self._rehearsal.reports)
        return Evidence(
            selected=selected,
            analyses=analyses,
            tests=tests,
            unlinked_tests=tuple(map(self._test_run, unlinked)),
            models=models,
            test_code=self._collection.fingerprints(fingerprints),
            partial=partial,
            warnings=plan.warnings,
        )

    def _linked_tests(self, selected: frozenset[Pair]) -> dict[Pair, tuple[TestRun, ...]]:
        runs = list(self._collection.unseen())
        for item, pairs in self._collection.linked.items():
            run = self._test_run(item)
            runs += [(pair, run) for pair in pairs]
        tests: dict[Pair, tuple[TestRun, ...]] = {}
        for pair, run in sorted(runs, key=lambda each: each[1].id):
            if pair in selected:
                tests[pair] = (*tests.get(pair, ()), run)
        return tests

    def _test_run(self, item: pytest.Item) -> TestRun:
        result, message = outcome(self._rehearsal.reports.get(item, ()))
        message = without_root(message, self._scope.root)
        return TestRun(
            self._collection.test_id(item), result, self._collection.location(item), message
        )


def _read(scope: Scope) -> tuple[Project, list[Problem]]:
    try:
        return read_project(scope.root)
    except InputError as error:
        return Project(scope.root, {}), list(error.problems)


def _leave_quickly(config: pytest.Config) -> None:
    """Spare pytest a search of the whole heap for garbage, and a summary that nobody reads."""
    gc.freeze()
    config.pluginmanager.set_blocked("hypothesispytest")


def _take_over_from_xdist(config: pytest.Config) -> int:
    """Return how many workers `-n` asks for. They will be ours: the gate needs all the evidence."""
    workers = config.getoption("numprocesses", None)
    if config.getoption("dist", "no") != "no":
        config.option.dist, config.option.tx, config.option.numprocesses = "no", [], 0
    return workers if isinstance(workers, int) and workers > 0 else 1
