"""Maps other test runners' results to the pairs that they are evidence for."""

from __future__ import annotations

import glob
import re
from collections.abc import Iterable, Iterator
from itertools import chain
from pathlib import Path

from shall._checks.evidence import TestRun
from shall._checks.junit import WORST_FIRST, JUnitCase, read_junit
from shall._spec.problems import InputError, Problem
from shall._spec.project import ExternalTests, Pair, Project


def external_tests(
    project: Project, pairs: Iterable[Pair], out: Path | None = None
) -> dict[Pair, tuple[TestRun, ...]]:
    """Return the cases that each pair's `junit` and `tests` name, or raise `InputError`.

    `out` is the folder that this run will write its own reports to.
    """
    reports = _Reports(project.root, out or project.root / "reports")
    found = {}
    for pair in sorted(pairs, key=str):
        requirement = project.requirement(pair.key)
        if requirement.external is not None and requirement.applies(pair.design):
            found[pair] = tuple(_runs(requirement.external, pair.design or "", reports))
    if reports.problems:
        raise InputError(*reports.problems)
    return found


def _runs(external: ExternalTests, design: str, reports: _Reports) -> Iterator[TestRun]:
    shown = external.junit.replace("{design}", design)
    cases = reports.cases(external, design)
    if cases is None:
        yield TestRun(shown, "missing", external.location, "there is no such file", external=True)
        return
    matched: dict[str, JUnitCase] = {}
    for pattern in external.tests or ("*",):
        if not (matches := cases.matching(pattern, design)):
            name = pattern.replace("{design}", design) if external.tests else shown
            cause = f"nothing in {shown} has that name" if external.tests else "it has no cases"
            yield TestRun(name, "missing", external.location, cause, external=True)
        matched.update((case.full_name, case) for case in matches)
    for name, case in matched.items():
        # The id leaves out the file, whose name may hold a date or a build number.
        yield TestRun(f"junit:{name}", case.outcome, case.location, case.message, external=True)


class _Cases:
    """The cases of some files. Of several with one name, the worst counts."""

    def __init__(self, cases: Iterable[JUnitCase]) -> None:
        self._by_name: dict[str, list[JUnitCase]] = {}
        kept: dict[str, JUnitCase] = {}
        for case in sorted(cases, key=lambda each: WORST_FIRST.index(each.outcome)):
            kept.setdefault(case.full_name, case)
        self._all = [kept[name] for name in sorted(kept)]
        for case in self._all:
            for name in set(case.names):
                self._by_name.setdefault(name, []).append(case)

    def matching(self, pattern: str, design: str) -> list[JUnitCase]:
        """Only `*` and `?` are wild, since brackets are part of many tests' names."""
        if "*" not in pattern and "?" not in pattern:
            return self._by_name.get(pattern.replace("{design}", design), [])
        first, *others = (_literal(each, design) for each in pattern.split("*"))
        # Atomic groups, so that many stars cannot make the search take exponential time.
        middle = "".join(f"(?>.*?{each})" for each in others[:-1])
        matches = re.compile(first + middle + "".join(f".*{each}" for each in others[-1:]), re.S)
        return [case for case in self._all if any(map(matches.fullmatch, case.names))]


def _literal(text: str, design: str) -> str:
    parts = (re.escape(each).replace(r"\?", ".") for each in text.split("{design}"))
    return re.escape(design).join(parts)


class _Reports:
    """The JUnit files under a project, each read once."""

    def __init__(self, root: Path, out: Path) -> None:
        self.problems: list[Problem] = []
        self._root = root
        self._own_report = (out / "junit.xml").resolve()
        self._files: dict[str, list[JUnitCase] | None] = {}
        self._patterns: dict[str, _Cases | None] = {}

    def cases(self, external: ExternalTests, design: str) -> _Cases | None:
        """Return the cases of the files that `junit` names, or None if there is no such file."""
        plain = external.junit.replace("{design}", design)
        if plain not in self._patterns:
            files = {name: self._file(name) for name in self._names(external.junit, design)}
            read = {name: cases for name, cases in files.items() if cases is not None}
            if any((self._root / name).resolve() == self._own_report for name in (plain, *read)):
                message = f"{plain} names the junit.xml that shall writes itself"
                remedy = "Let the other runner write to another path, such as results/junit.xml."
                self.problems.append(Problem(message, external.location, remedy))
            self._patterns[plain] = _Cases(chain.from_iterable(read.values())) if read else None
        return self._patterns[plain]

    def _names(self, pattern: str, design: str) -> list[str]:
        if (self._root / (plain := pattern.replace("{design}", design))).is_file():
            return [plain]
        wild = pattern.replace("{design}", glob.escape(design))
        found = glob.glob(wild, root_dir=self._root, recursive=True)  # noqa: PTH207  it may be absolute
        return sorted(name for name in found if (self._root / name).is_file())

    def _file(self, name: str) -> list[JUnitCase] | None:
        if name not in self._files:
            try:
                self._files[name] = read_junit(self._root / name, Path(name).as_posix())
            except InputError as error:
                self.problems += error.problems
                self._files[name] = None
        return self._files[name]
