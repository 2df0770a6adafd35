"""Reads the JUnit XML that other test runners write."""

from __future__ import annotations

import re
from dataclasses import dataclass
from pathlib import Path
from typing import NoReturn
from xml.parsers import expat

from shall._checks.evidence import Outcome
from shall._spec.problems import InputError, Location, Problem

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
WORST_FIRST: tuple[Outcome, ...] = ("failed", "error", "skipped", "passed")
_PAIRS_UNDER_PYTEST = re.compile(r"(?:^|\.)requirements\..*\.ya?ml$")  # in `pytest --junitxml`
_REMEDY = "Run the other test runner again, or correct the path under junit."


@dataclass
class JUnitCase:
    """One `testcase` element."""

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

    def note(self, outcome: Outcome, message: str = "") -> None:
        """Take a further word on the case, unless a worse one has been said."""
        if WORST_FIRST.index(outcome) <= WORST_FIRST.index(self.outcome):
            self.outcome, self.message = outcome, message[:_MESSAGE_LENGTH]


def read_junit(path: Path, shown: str) -> list[JUnitCase] | None:
    """Return a file's cases, or None if it reports our own verdicts, which are no evidence."""
    return _Reader(shown).read(path)


class _Reader:
    """Streams one file through expat, which resolves no entity as none may be declared."""

    def __init__(self, shown: str) -> None:
        self._shown = shown
        self._cases: list[JUnitCase] = []
        self._open: list[tuple[str, str]] = []  # the elements around this one, with their names
        self._is_ours = False
        self._parser = expat.ParserCreate()
        self._parser.StartElementHandler = self._start
        self._parser.EndElementHandler = lambda _: self._open.pop()
        self._parser.CharacterDataHandler = self._text
        self._parser.buffer_text = True
        self._parser.EntityDeclHandler = lambda *_: self._refuse("declares an XML entity")

    def read(self, path: Path) -> list[JUnitCase] | None:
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
            case = JUnitCase(name, attributes.get("classname") or parent_name, place)
            for key in ("status", "result"):
                case.note(_BY_STATUS.get(attributes.get(key, "").lower(), "passed"))
            self._cases.append(case)
            self._is_ours |= bool(_PAIRS_UNDER_PYTEST.search(case.group[-1000:]))
        elif tag in _BY_ELEMENT and parent == "testcase":
            self._cases[-1].note(_BY_ELEMENT[tag], attributes.get("message", ""))
        elif tag in ("error", "failure") and parent == "testsuite":  # it could not be set up
            message = attributes.get("message", "")[:_MESSAGE_LENGTH]
            self._cases.append(JUnitCase("(suite)", parent_name, place, "error", message))
        self._open.append((tag, name))

    def _text(self, text: str) -> None:
        """Take a failure's message from its body, where Jest and Go put it."""
        around = [tag for tag, _ in self._open[-2:]]
        if around[0] == "testcase" and around[-1] in _BY_ELEMENT and not self._cases[-1].message:
            self._cases[-1].message = text.strip()[:_MESSAGE_LENGTH]

    def _refuse(self, cause: str) -> NoReturn:
        place = Location(self._shown, self._parser.CurrentLineNumber)
        raise InputError(Problem(f"the JUnit file {cause}", place, _REMEDY))
