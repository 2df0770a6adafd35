"""A project's folder to a `Project`, with every problem found in one run."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from shall._spec.problems import InputError, Location, Problem
from shall._spec.project import Project, Requirement, System
from shall._spec.reader.designs import build_designs
from shall._spec.reader.drafts import Folder, Roster, draft_designs, draft_requirements, hint
from shall._spec.reader.marks import check_marks
from shall._spec.reader.requirements import build_requirements, check_design_names
from shall._spec.reader.settings import read_settings


def load_project(root: Path, *, need_designs: bool = True) -> Project:
    """Read the project at `root`. Raises `InputError` with every problem.

    Without `need_designs`, a system may have checks, and name designs, before it has any design.
    """
    project, problems = read_project(root, need_designs=need_designs)
    if problems:
        raise InputError(*problems)
    return project


def read_project(root: Path, *, need_designs: bool = True) -> tuple[Project, list[Problem]]:
    """Return what could be read, and the problems in the order of the files.

    A value that could not be read is unknown; a check or a design is left out. So the project is
    good for finding further mistakes, but gives no verdict while there are problems.
    """
    problems: list[Problem] = []
    with _collector_paused():
        settings = read_settings(root, problems)
        systems = _systems(root, need_designs, problems)
        project = Project(root, systems, settings, check_marks(systems.values(), problems))
    return project, sorted(dict.fromkeys(problems), key=_file_order)


def _systems(root: Path, need_designs: bool, problems: list[Problem]) -> dict[str, System]:
    ids, names = draft_requirements(root, problems), draft_designs(root, problems)
    requirements = build_requirements(ids, problems)
    if not requirements and ids.complete and all(each.complete for each in ids.systems.values()):
        problems.append(_no_requirements(root))
        return {}
    _refuse_strays(ids, names, problems)
    return {
        name: _system(name, own, ids.of(name), names.of(name), need_designs, problems)
        for name, own in sorted(requirements.items())
    }


def _system(
    name: str,
    requirements: dict[str, Requirement],
    ids: Roster,
    names: Roster,
    need_designs: bool,
    problems: list[Problem],
) -> System:
    checks = {key: each.check for key, each in requirements.items() if each.check}
    if need_designs and checks and names.complete and not names.entries:
        remedy = f"Add designs/{name}.yaml, with at least one design under the key designs."
        place = next(iter(checks.values())).location
        problems.append(Problem(f"system {name} has checks but no design", place, remedy))
    elif need_designs or names.entries:
        check_design_names(ids, names, problems)
    designs = build_designs(name, names, ids, requirements, problems)
    if need_designs and not designs:  # or each check would go on to miss its parameters
        requirements |= {key: replace(requirements[key], check=None) for key in checks}
    return System(name, ids.title, requirements, designs)


def _no_requirements(root: Path) -> Problem:
    if (root / "requirements").is_dir():
        remedy = "Add a .yaml file that lists some under the key requirements."
        return Problem("there are no requirements in this folder", Location("requirements"), remedy)
    remedy = "Give the project's folder, or start a project with: shall init"
    return Problem(f"there is no folder requirements/ in {root}", None, remedy)


def _refuse_strays(ids: Folder, names: Folder, problems: list[Problem]) -> None:
    """Report designs whose system has no requirements."""
    known = [name for name, roster in ids.systems.items() if roster.entries]
    strays = [
        name
        for name, roster in names.systems.items()
        if roster.entries and names.complete and ids.of(name).complete and not ids.of(name).entries
    ]
    for name in strays:
        remedy = "Set system to that of the requirements; the default is the file's name."
        remedy = f"{remedy}\n{hint(name, known, problems)}".strip()
        message = f"system {name} has designs but no requirements"
        problems.append(Problem(message, names.systems[name].location, remedy))
    # A system that lacks designs is then likely the one that was meant, and no second mistake.
    for name in known if strays else ():
        names.systems.setdefault(name, Roster(complete=False))


def _file_order(problem: Problem) -> tuple[bool, str, int]:
    place = problem.location or Location("")
    return place.path.startswith("designs"), place.path, place.line


@contextmanager
def _collector_paused() -> Iterator[None]:
    """Reading makes many objects and no garbage cycles; looking for them doubles its time."""
    enabled = gc.isenabled()
    gc.disable()
    try:
        yield
    finally:
        if enabled:
            gc.enable()
