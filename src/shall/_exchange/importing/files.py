"""The project's requirement files, held so that they can be changed and saved as they were."""

from __future__ import annotations

import copy
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

import yaml

from shall._exchange.importing.ids import as_name, safe_stem
from shall._exchange.importing.splice import same, splice
from shall._exchange.source import refusal
from shall._exchange.yaml_text import Writer
from shall._spec.blocks import normal_key
from shall._spec.compose import LOADER
from shall._spec.documents import plain_documents, tab_expansions
from shall._spec.files import read_text, yaml_files
from shall._spec.problems import InputError, Problem
from shall._spec.project import Plain

FOLDER = "requirements"

Entry = dict[str, Plain]

_SCHEMA = "schemas/requirements.json"  # where `shall init` writes it
_ENCODINGS = ("utf-8", "utf-16-le", "utf-16-be", "utf-32-le", "utf-32-be", "cp1252")
_MOST_PASSES = 5  # one, and one more for each link in a chain of anchors


def spelling(mapping: Entry, key: str) -> str:
    """Return one of our keys as the user wrote it."""
    return next((each for each in reversed(mapping) if normal_key(each) == key), key)


def value_of(mapping: Entry, key: str) -> Plain:
    return mapping.get(spelling(mapping, key))


@dataclass
class RequirementFile:
    """One file. Change `documents`, then ask for its `content`."""

    path: str
    documents: list[Plain]
    text: str | None = None  # None for a file that does not exist yet
    original: list[Plain] = field(default_factory=list)
    encoding: str = "utf-8"
    mark: str = ""  # the byte-order mark, if it has one
    preamble: str = ""  # of a new file

    @classmethod
    def read(cls, root: Path, path: str) -> RequirementFile:
        text = read_text(root, path)
        documents = plain_documents(text, path)
        if not all(isinstance(each, dict) for each in documents):
            raise refusal(path, "this is not a requirement file", "See why with: shall verify")
        data = (root / path).read_bytes()
        encoding, mark = next(
            (encoding, mark)
            for encoding in _ENCODINGS
            for mark in ("", "\ufeff")
            if (mark + text).encode(encoding, "replace") == data
        )
        return cls(path, copy.deepcopy(documents), text, documents, encoding, mark)

    def systems(self) -> Iterator[tuple[str, Entry]]:
        """Yield each document, with the name of its system."""
        stem = unicodedata.normalize("NFC", PurePosixPath(self.path).stem)
        for document in self.documents:
            if isinstance(document, dict):
                yield as_name(str(value_of(document, "system") or stem)), document

    @property
    def changed(self) -> bool:
        return self.documents != self.original

    def content(self) -> bytes:
        """Return the bytes to save, which are known to read back as `documents`."""
        writer = Writer(self.encoding)
        text = self._first_text(writer) if self.text is None else _with_spaces(self.text)
        for _ in range(_MOST_PASSES):
            try:
                actual = plain_documents(text, self.path)
            except InputError as error:
                raise self._failure(error.problems[0].message) from error
            if same(actual, self.documents):
                return (self.mark + text).encode(self.encoding)
            text = splice(text, actual, self.documents, writer)
        raise self._failure("other values would change too")

    def _first_text(self, writer: Writer) -> str:
        (document,) = self.documents
        assert isinstance(document, dict)
        head = {key: value for key, value in document.items() if key != FOLDER}
        items = "\n\n".join(f"  - {writer.item(each, 4)}" for each in entries(document))
        return f"{self.preamble}{writer.mapping(head, 0)}\n\n{FOLDER}:\n{items}\n"

    def _failure(self, cause: str) -> InputError:
        return refusal(
            self.path,
            f"the import cannot be written into this file ({cause})",
            "Nothing was written. Import into an empty folder with --project, and compare.",
        )


def _with_spaces(text: str) -> str:
    """Return text that is YAML. Our reader forgives tabs as indentation; YAML does not."""
    return text if _parses(text) else next(filter(_parses, tab_expansions(text)), text)


def _parses(text: str) -> bool:
    try:
        return all(yaml.parse(text, LOADER))
    except yaml.YAMLError:
        return False


def entries(document: Entry) -> list[Plain]:
    """Return the document's own list of requirements; an empty one if it has none."""
    listed = value_of(document, FOLDER)
    return listed if isinstance(listed, list) else []


def read_files(root: Path) -> list[RequirementFile]:
    problems: list[Problem] = []
    paths = yaml_files(root, FOLDER, problems)
    if problems:
        raise InputError(*problems)
    return [RequirementFile.read(root, path) for path in paths]


def new_file(
    root: Path, system: str, title: str | None, others: list[RequirementFile]
) -> RequirementFile:
    """Return an empty file for `system`, under a name that is free in any case."""
    taken = {PurePosixPath(each.path).with_suffix("").as_posix().casefold() for each in others}
    stem, number = f"{FOLDER}/{safe_stem(system)}", 1
    while stem.casefold() in taken or (root / f"{stem}.yaml").exists():
        number += 1
        stem = f"{FOLDER}/{safe_stem(system)}-{number}"
    head: Entry = {"system": system, "title": title} if title else {"system": system}
    preamble = f"# yaml-language-server: $schema=../{_SCHEMA}\n" * (root / _SCHEMA).is_file()
    return RequirementFile(f"{stem}.yaml", [head | {FOLDER: []}], preamble=preamble)
