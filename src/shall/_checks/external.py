"""Reads other test runners' results from JUnit XML, and maps them to pairs."""

from __future__ import annotations

import glob
import re
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from shall._checks.evidence import Outcome, TestRun
from shall._spec.problems import InputError, Location, Problem
from shall._spec.project import ExternalTests, Pair, Project

MAX_BYTES = 200 * 2**20
_MESSAGE_LENGTH = 2000
_BY_ELEMENT: dict[str, Outcome] = {"failure": "failed", "error": "error", "skipped": "skipped"}
# GoogleTest, CTest and some others say so in an attribute, with no element.
_BY_STATUS: dict[str, Outcome] = {
    **dict.fromkeys(("fail", "failed", "failure"), "failed"),
    **dict.fromkeys(("error", "errored"), "error"),
    **dict.fromkeys(("notrun", "disabled", "skipped", "suppressed", "ignored"), "skipped"),
    **dict.fromkeys(("pending", "untested", "undefined"), "skipped"),
}
_WORST_FIRST: tuple[Outcome, ...] = ("failed", "error", "skipped", "passed")
_REMEDY = "Run the other test runner again, or correct the path under junit."


@dataclass
class _Case:
    name: str
    group: str  # its class, or else its suite
    location: Location
    outcome: Outcome = "passed"
    message: str = ""

    @property
    def full_name(self) -> str:
        return f"{self.group}.{self.name}" if self.group else self.name

    @property
    def names(self) -> tuple[str, ...]:
        return self.name, self.full_name, f"{self.group}::{self.name}"

    def note(self, outcome: Outcome, message: str) -> None:
        if _WORST_FIRST.index(outcome) < _WORST_FIRST.index(self.outcome):
            self.outcome, self.message = outcome, message[:_MESSAGE_LENGTH]


def external_tests(project: Project, pairs: Iterable[Pair]) -> dict[Pair, tuple[TestRun, ...]]:
    """Return the cases that each pair's `junit` and `tests` name, or raise `InputError`."""
    reports = _Reports(project.root)
    found = {}
    for pair in pairs:
        requirement = project.requirement(pair.key)
        if requirement.external is not None and requirement.applies(pair.design):
            found[pair] = tuple(_runs(requirement.external, pair.design or "", reports))
    if reports.problems:
        raise InputError(*reports.problems)
    return found


def _runs(external: ExternalTests, design: str, reports: _Reports) -> Iterator[TestRun]:
    shown = external.junit.replace("{design}", design)
    cases = reports.cases(external.junit, design)
    if cases is None:
        yield TestRun(shown, "missing", external.location, "there is no such file", external=True)
        return
    matched: dict[str, _Case] = {}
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

    def __init__(self, cases: Iterable[_Case]) -> None:
        self._by_name: dict[str, list[_Case]] = {}
        kept: dict[str, _Case] = {}
        for case in sorted(cases, key=lambda each: _WORST_FIRST.index(each.outcome)):
            kept.setdefault(case.full_name, case)
        self._all = [kept[name] for name in sorted(kept)]
        for case in self._all:
            for name in set(case.names):
                self._by_name.setdefault(name, []).append(case)

    def matching(self, pattern: str, design: str) -> list[_Case]:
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

    def __init__(self, root: Path) -> None:
        self.problems: list[Problem] = []
        self._root = root
        self._files: dict[str, list[_Case] | None] = {}
        self._patterns: dict[str, _Cases | None] = {}

    def cases(self, pattern: str, design: str) -> _Cases | None:
        """Return the cases of the files that the pattern names, or None if there is no file."""
        plain = pattern.replace("{design}", design)
        if plain not in self._patterns:
            wild = pattern.replace("{design}", glob.escape(design))
            names = [plain]
            if not (self._root / plain).is_file():
                names = sorted(glob.glob(wild, root_dir=self._root, recursive=True))  # noqa: PTH207
            files = [self._file(name) for name in names if (self._root / name).is_file()]
            read = [each for each in files if each is not None]
            self._patterns[plain] = _Cases(c for each in read for c in each) if read else None
        return self._patterns[plain]

    def _file(self, name: str) -> list[_Case] | None:
        if name not in self._files:
            try:
                self._files[name] = _Reader(Path(name).as_posix()).read(self._root / name)
            except InputError as error:
                self.problems += error.problems
                self._files[name] = None
        return self._files[name]


class _Reader:
    """Streams one file through expat, which resolves no entity as none may be declared."""

    def __init__(self, shown: str) -> None:
        self._shown = shown
        self._cases: list[_Case] = []
        self._open: list[tuple[str, str]] = []  # the elements around this one, with their names
        self._is_ours = False
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda _: self._open.pop()
        self._parser.EntityDeclHandler = lambda *_: self._refuse("declares an XML entity")

    def read(self, path: Path) -> list[_Case] | None:
        """Return the file's cases, or None for a report of ours, which is no evidence."""
        try:
            if path.stat().st_size > MAX_BYTES:
                self._refuse(f"is larger than {MAX_BYTES >> 20} MiB")
            self._parser.Parse(path.read_bytes(), True)
        except OSError as error:
            self._refuse(f"cannot be read: {error.strerror}")
        except expat.ExpatError as error:
            self._refuse(f"is not well-formed XML: {expat.ErrorString(error.code)}")
        except (LookupError, ValueError):
            self._refuse("is in an encoding that cannot be read; use UTF-8")
        return None if self._is_ours else self._cases

    def _start(self, tag: str, attributes: dict[str, str]) -> None:
        tag, name = tag.rpartition(":")[2], attributes.get("name", "")
        parent, parent_name = self._open[-1] if self._open else ("", "")
        if not parent:
            if tag not in ("testsuites", "testsuite"):
                self._refuse(f"starts with <{tag}>, where <testsuites> or <testsuite> is expected")
            self._is_ours = (tag, name) == ("testsuites", "shall")
        place = Location(self._shown, self._parser.CurrentLineNumber)
        if tag == "testcase":
            case = _Case(name, attributes.get("classname") or parent_name, place)
            for key in ("status", "result"):
                case.note(_BY_STATUS.get(attributes.get(key, "").lower(), "passed"), "")
            self._cases.append(case)
        elif tag in _BY_ELEMENT and parent == "testcase":
            case = self._cases[-1]
            case.note(_BY_ELEMENT[tag], "")
            case.message = case.message or attributes.get("message", "")[:_MESSAGE_LENGTH]
        elif tag in ("error", "failure") and parent == "testsuite":  # it could not be set up
            message = attributes.get("message", "")[:_MESSAGE_LENGTH]
            self._cases.append(_Case("(suite)", parent_name, place, "error", message))
        self._open.append((tag, name))

    def _refuse(self, cause: str) -> NoReturn:
        place = Location(self._shown, self._parser.CurrentLineNumber)
        raise InputError(Problem(f"the JUnit file {cause}", place, _REMEDY))
