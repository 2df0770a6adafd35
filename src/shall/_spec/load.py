"""A project's folder to a `Project`, with every problem found in one run."""

from __future__ import annotations

import gc
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path

from shall._spec.designs import build_designs
from shall._spec.drafts import Folder, Roster, draft_designs, draft_requirements, hint
from shall._spec.problems import InputError, Location, Problem
from shall._spec.project import Project, Requirement, System
from shall._spec.requirements import build_requirements, check_design_names
from shall._spec.settings import read_settings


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
    return Project(root, systems, settings), sorted(dict.fromkeys(problems), key=_file_order)


def _systems(root: Path, need_designs: bool, problems: list[Problem]) -> dict[str, System]:
    ids, names = draft_requirements(root, problems), draft_designs(root, problems)
    requirements = build_requirements(ids, problems)
    if not requirements and ids.complete and all(each.complete for each in ids.systems.values()):
        problems.append(_no_requirements(root))
        return {}
    _refuse_strays(ids, names, problems)
    systems = {}
    for name, own in sorted(requirements.items()):
        roster = names.of(name)
        if need_designs and roster.complete and not roster.entries:
            roster.complete = not _refuse_checks(name, own, problems)
        if need_designs or roster.entries:
            check_design_names(ids.of(name), roster, problems)
        designs = build_designs(name, roster, ids.of(name), own, problems)
        if need_designs and not designs:
            own = {
                key: replace(each, check=None) if each.check else each for key, each in own.items()
            }
        systems[name] = System(name, ids.of(name).title, own, designs)
    return systems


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


def _refuse_checks(system: str, own: dict[str, Requirement], problems: list[Problem]) -> bool:
    """Report a system that has checks and no design to run them on."""
    check = next((each.check for each in own.values() if each.check), None)
    if check:
        remedy = f"Add designs/{system}.yaml, with at least one design under the key designs."
        problems.append(
            Problem(f"system {system} has checks but no design", check.location, remedy)
        )
    return check is not None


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
