"""Runs one exploration, from a project's folder to its outcome."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from functools import partial
from pathlib import Path

from shall._explore.probe import Probe
from shall._explore.proposal import as_yaml
from shall._explore.ranges import read_variations
from shall._explore.scope import Binder, asked_of, choose_design, make_scope
from shall._explore.search import Found, search
from shall._explore.variation import without_tolerance
from shall._run.computing import compute
from shall._run.options import Options
from shall._run.planning import make_plan
from shall._run.pool import Pool
from shall._run.workers import cluster_or
from shall._spec.load import load_project
from shall._spec.problems import Problem
from shall._spec.project import Design, Pair, System
from shall._trace.exploration import Exploration, Trial
from shall._trace.provenance import provenance


def explore(root: Path, vary: Sequence[str], options: Options, *, nominal: bool) -> Exploration:
    """Explore one design of the project at `root`. Raises InputError for bad input."""
    project = options.applied(load_project(root))
    root, settings = project.root.resolve(), project.settings
    selected = options.select(project)
    design = choose_design(project, selected)
    system = project.systems[design.system]
    variations = read_variations(vary, system, design, nominal=nominal)
    asked, wanted = asked_of(system, design), set(selected)
    chosen = [each for each in asked if Pair(system.name, each.id, design.name) in wanted]
    base = _at_nominal(design) if nominal else design

    with Pool(root, options.jobs, settings.timeout) as pool:
        # Tests are not collected here, so where there are any, no parameter can be called unused.
        tested = None if (root / "verification").is_dir() else ()
        plan = make_plan(replace(project, systems={system.name: system}), pool, tested=tested)
        binder = Binder(base, plan.descriptions, settings)
        scope = make_scope(chosen, variations, binder)
        with cluster_or(pool, options.scheduler, root, settings.timeout) as workers:
            computing = partial(compute, workers=workers, root=root)
            probe = Probe(variations, scope, binder, computing, show_progress=options.progress)
            found = search(probe)

    trials = tuple(map(probe.trial, probe.in_order()))
    return Exploration(
        design,
        tuple(each.axis for each in variations),
        scope.requirements,
        trials,
        nominal=nominal,
        filtered=len(chosen) < len(asked),
        left_out=scope.left_out,
        intervals=found.intervals,
        map=found.map,
        best=None if found.best is None else probe.trial(found.best),
        best_yaml=_proposal(system, design, base, probe, found),
        never_hold=tuple(probe.ids(each)[0] for each in found.conflicts if len(each) == 1),
        conflicts=tuple(probe.ids(each) for each in found.conflicts if len(each) > 1),
        warnings=(*scope.warnings, *found.warnings, *_faults(probe, trials), *plan.warnings),
        seed=settings.seed,
        provenance=provenance(root),
    )


def _at_nominal(design: Design) -> Design:
    parameters = {name: without_tolerance(each) for name, each in design.parameters.items()}
    return replace(design, parameters=parameters)


def _proposal(
    system: System, design: Design, base: Design, probe: Probe, found: Found
) -> str | None:
    if found.best is None:
        return None
    placed = zip(probe.variations, found.best, strict=True)
    changes = {each.axis.name: each.at(setting) for each, setting in placed}
    for name, parameter in base.parameters.items():
        if parameter != design.parameters[name]:  # it would inherit the tolerance that was dropped
            changes.setdefault(name, parameter)
    return as_yaml(system, design, changes.values(), probe.scope.requirements)


def _faults(probe: Probe, trials: Sequence[Trial]) -> Iterator[Problem]:
    for index, requirement in enumerate(probe.scope.requirements):
        if faults := [fault for each in trials if (fault := each.outcomes[index].fault)]:
            yield Problem(
                f"{requirement.id} could not be computed at {len(faults):,} of {len(trials):,} "
                "points, which do not count as feasible",
                requirement.location,
                f"The first: {faults[0].removesuffix('.')}.",
            )
