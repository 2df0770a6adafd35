"""What the files say about each system, before any name in them is looked up."""

from __future__ import annotations

import re
import unicodedata
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from shall._spec.blocks import Block, Fields
from shall._spec.documents import read_documents
from shall._spec.files import read_text, yaml_files
from shall._spec.nodes import Scalar
from shall._spec.problems import InputError, Location, Problem, printable, suggest
from shall._spec.rules import DESIGN_FILE, REQUIREMENT_FILE
from shall._spec.shapes import attempt

_SYSTEM_LINE = re.compile(r"""^system: *["']?([^"'#\r\n]+)""", re.IGNORECASE | re.MULTILINE)
_MOST_SUGGESTIONS = 20  # each costs a comparison with every name


@dataclass
class Roster:
    """The requirements or the designs of one system, by name, with the place of the name."""

    entries: dict[str, tuple[Scalar, Fields | None]] = field(default_factory=dict)
    complete: bool = True  # if not, a name that is missing may stand in what could not be read
    location: Location | None = None  # of the system's name in the first of its files
    title: str | None = None

    def add(self, noun: str, name: Scalar, fields: Fields | None, problems: list[Problem]) -> None:
        if name.text in self.entries:
            remedy = f"It first stands at {self.entries[name.text][0].location}. Rename one."
            problems.append(name.problem(f"duplicate {noun} {name.text}", remedy))
        else:
            self.entries[name.text] = (name, fields)

    def lacks(self, name: str) -> bool:
        """Say whether `name` is surely missing."""
        return self.complete and name not in self.entries


@dataclass
class Folder:
    """Everything under `requirements/` or under `designs/`, by system."""

    systems: dict[str, Roster] = field(default_factory=dict)
    complete: bool = True  # if not, some file's system is not known

    def of(self, system: str) -> Roster:
        roster = self.systems.get(system) or Roster()
        roster.complete &= self.complete
        return roster


def hint(name: str, known: Iterable[str], problems: list[Problem]) -> str:
    """Suggest the nearest known name, while there are few enough problems to afford it."""
    return suggest(name, known) if len(problems) < _MOST_SUGGESTIONS else ""


def missing(name: Scalar, message: str, known: Iterable[str], problems: list[Problem]) -> None:
    """Report a name that refers to nothing."""
    remedy = hint(name.text, known, problems)
    if "," in name.text:
        remedy = f"Several names go in brackets: [{name.text}]."
    problems.append(name.problem(message, remedy or "Correct the name, or remove it."))


def draft_requirements(root: Path, problems: list[Problem]) -> Folder:
    folder = Folder()
    for roster, document in _documents(root, "requirements", REQUIREMENT_FILE, folder, problems):
        roster.title = roster.title or document.get("title")
        for fields in document.get("requirements", ()):
            if fields and "id" in fields.values:
                roster.add("id", fields.get("id"), fields, problems)
            else:
                roster.complete = False
    return folder


def draft_designs(root: Path, problems: list[Problem]) -> Folder:
    folder = Folder()
    for roster, document in _documents(root, "designs", DESIGN_FILE, folder, problems):
        for name, fields in document.get("designs", ()):
            roster.add("design", name, fields, problems)
    return folder


def _documents(
    root: Path, key: str, block: Block, folder: Folder, problems: list[Problem]
) -> Iterator[tuple[Roster, Fields]]:
    """Yield each document under the folder `key`, with the roster of its system."""
    before = len(problems)
    paths = yaml_files(root, key, problems)
    folder.complete = len(problems) == before
    for path in paths:
        stem = printable(unicodedata.normalize("NFC", PurePosixPath(path).stem))
        for document in _read(root, path, stem, block, folder, problems):
            name = document.get("system")
            roster = folder.systems.setdefault(name.text if name else stem, Roster())
            roster.location = roster.location or (name.location if name else Location(path))
            roster.complete &= key not in document.broken
            folder.complete &= "system" not in document.broken
            yield roster, document


def _read(
    root: Path, path: str, stem: str, block: Block, folder: Folder, problems: list[Problem]
) -> list[Fields]:
    text = None
    documents: list[Fields | None]
    try:
        text = read_text(root, path)
        roots = read_documents(text, path, problems)
    except InputError as error:
        problems += error.problems
        documents = [None]
    else:
        documents = [attempt(block, each, block.noun, problems) for each in roots]
    if None in documents:
        folder.complete &= text is not None
        for system in _SYSTEM_LINE.findall(text or "") or [stem]:
            folder.systems.setdefault(system.strip(), Roster()).complete = False
    return [each for each in documents if each is not None]
