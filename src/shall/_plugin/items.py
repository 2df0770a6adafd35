"""Requirement files as pytest sees them: one test for each requirement and design."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from pathlib import Path
from typing import Any

import pytest

from shall._spec.project import Pair, Project

PairsByFile = Mapping[Path, Sequence[tuple[Pair, int]]]


def pairs_by_file(project: Project) -> PairsByFile:
    """Return the pairs of each requirement file, each with its line."""
    found: dict[str, list[tuple[Pair, int]]] = {}
    for pair in project.pairs():
        location = project.requirement(pair.key).location
        found.setdefault(location.path, []).append((pair, location.line))
    return {project.root / path: pairs for path, pairs in found.items()}


class RequirementFolder(pytest.Directory):
    """Collects the files that were read, whatever pytest's own rules would pass over."""

    def __init__(self, *, files: PairsByFile, **rest: Any) -> None:
        super().__init__(**rest)
        self.files = files

    def collect(self) -> Iterator[pytest.Collector]:
        here = self.path.resolve()
        inside = [file.relative_to(here) for file in self.files if file.is_relative_to(here)]
        for name in sorted({file.parts[0] for file in inside}):
            if here / name in self.files:
                pairs = self.files[here / name]
                yield RequirementFile.from_parent(self, path=self.path / name, pairs=pairs)
            else:
                yield RequirementFolder.from_parent(self, path=self.path / name, files=self.files)


class RequirementFile(pytest.File):
    def __init__(self, *, pairs: Sequence[tuple[Pair, int]], **rest: Any) -> None:
        super().__init__(**rest)
        self.pairs = pairs

    def collect(self) -> Iterator[PairItem]:
        several = len({pair.system for pair, _ in self.pairs}) > 1
        for pair, line in self.pairs:
            name = str(pair.key) if several else pair.requirement
            name += "" if pair.design is None else f"[{pair.design}]"
            yield PairItem.from_parent(self, name=name, pair=pair, line=line)


class GateItem(pytest.Item):
    """Tells pytest what the gate has decided."""

    line = 1
    failure: str | None = "The gate has not judged this."

    def runtest(self) -> None:
        if self.failure is not None:
            pytest.fail(self.failure, pytrace=False)

    def repr_failure(self, excinfo: pytest.ExceptionInfo[BaseException], style: Any = None) -> str:
        return str(excinfo.value)

    def reportinfo(self) -> tuple[Path, int, str]:
        # pytest would print a bare 1.2.3 as 1::2::3.
        return self.path, self.line - 1, f"requirement {self.name}"


class PairItem(GateItem):
    """One requirement on one design."""

    def __init__(self, *, pair: Pair, line: int, **rest: Any) -> None:
        super().__init__(**rest)
        self.pair, self.line = pair, line
        self.extra_keyword_matches.add(str(pair.key))
