"""What one run is asked to do."""

from __future__ import annotations

import dataclasses
from dataclasses import dataclass
from pathlib import Path

from shall._spec.problems import InputError, Problem, suggest
from shall._spec.project import Pair, Project


@dataclass(frozen=True)
class Options:
    """The command line's choices. None leaves a setting as the project has it."""

    systems: tuple[str, ...] = ()
    designs: tuple[str, ...] = ()
    requirements: tuple[str, ...] = ()  # each an id, or system/id
    out: Path | None = None  # None writes no report
    strict: bool | None = None
    seed: int | None = None
    timeout: float | None = None
    jobs: int = 1
    scheduler: str | None = None
    progress: bool = False

    def applied(self, project: Project) -> Project:
        """Return the project with these choices laid over its settings."""
        chosen = {"strict": self.strict, "seed": self.seed, "timeout": self.timeout}
        changes = {name: value for name, value in chosen.items() if value is not None}
        settings = dataclasses.replace(project.settings, **changes)  # type: ignore[arg-type]
        return dataclasses.replace(project, settings=settings)

    def select(self, project: Project) -> list[Pair]:
        """Return the pairs that the filters name. Each name must select something."""
        pairs = list(project.pairs())
        for flag, wanted, names in (
            ("--system", self.systems, _system_names),
            ("--design", self.designs, _design_names),
            ("--requirement", self.requirements, _requirement_names),
        ):
            if not wanted:
                continue
            known = dict.fromkeys(name for pair in pairs for name in names(pair))
            if absent := [name for name in wanted if name not in known]:
                raise InputError(
                    *(
                        Problem(f"{flag} {name} matches nothing", None, suggest(name, known))
                        for name in absent
                    )
                )
            pairs = [pair for pair in pairs if any(name in wanted for name in names(pair))]
        return pairs


def _system_names(pair: Pair) -> tuple[str, ...]:
    return (pair.system,)


def _design_names(pair: Pair) -> tuple[str, ...]:
    return () if pair.design is None else (pair.design,)


def _requirement_names(pair: Pair) -> tuple[str, ...]:
    return (pair.requirement, str(pair.key))
