"""exploration.json and exploration.csv, and the writing of an exploration's reports."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import asdict
from pathlib import Path

from shall._report import files
from shall._report.document import Record, problem_record, provenance_record
from shall._report.formats import csv_text, json_text
from shall._trace.exploration import Axis, Exploration, Interval, Trial

FORMAT = 1
_REPORTS = ("exploration.html", "exploration.csv", "exploration.json")


def write_exploration(exploration: Exploration, out: Path) -> None:
    """Write every report of an exploration into the folder `out`."""
    from shall._report.html.exploration import render

    texts = (each(exploration) for each in (render, render_csv, render_json))
    files.publish(out, dict(zip(_REPORTS, texts, strict=True)))


def withdraw_exploration(out: Path) -> None:
    """Remove the last exploration's reports, which would pass for those of a run that dies."""
    files.withdraw(out, _REPORTS)


def render_json(exploration: Exploration) -> str:
    """Return exploration.json. It holds only what was computed, and nothing interpolated."""
    intervals, best = exploration.intervals, exploration.best
    return json_text(
        {
            "format": FORMAT,
            "system": exploration.design.system,
            "design": exploration.design.name,
            "nominal": exploration.nominal,
            "filtered": exploration.filtered,
            "varied": [_axis(each) for each in exploration.axes],
            "requirements": [each.id for each in exploration.requirements],
            "unverified": [
                {"requirement": each.requirement.id, "reason": each.reason}
                for each in exploration.left_out
            ],
            "feasible": None if intervals is None else [[x.low, x.high] for x in intervals],
            "intervals": None if intervals is None else [_interval(each) for each in intervals],
            "bounded_by": exploration.map and exploration.map.bounded_by,
            "best": best and _trial(exploration, best) | {"yaml": exploration.best_yaml},
            "never_hold": exploration.never_hold,
            "conflicts": exploration.conflicts,
            "points": [_trial(exploration, each) for each in exploration.trials],
            "warnings": [problem_record(each) for each in exploration.warnings],
            "seed": exploration.seed,
            "provenance": provenance_record(exploration.provenance),
        }
    )


def render_csv(exploration: Exploration) -> str:
    """Return exploration.csv: a row for each point that was tried."""
    columns = [
        f"{each.name} [{each.unit}]" if each.unit else each.name for each in exploration.axes
    ]
    columns += ["feasible", "limiting", "relative_margin"]
    for requirement in exploration.requirements:
        columns += [f"{requirement.id} verdict", f"{requirement.id} relative_margin"]
    return csv_text(columns, (list(_row(each)) for each in exploration.trials))


def _row(trial: Trial) -> Iterator[object]:
    yield from (*trial.place, trial.feasible, trial.limiting, trial.margin)
    for outcome in trial.outcomes:
        yield from (outcome.verdict.value, outcome.relative_margin)


def _axis(axis: Axis) -> Record:
    return {
        "name": axis.name,
        "kind": axis.kind,
        "values": axis.values,
        "unit": axis.unit,
        "tolerance": axis.tolerance,
    }


def _interval(interval: Interval) -> Record:
    return {
        "low": interval.low,
        "high": interval.high,
        "low_bounded_by": interval.low_bound,
        "high_bounded_by": interval.high_bound,
        "proved": interval.proved,
    }


def _trial(exploration: Exploration, trial: Trial) -> Record:
    settings = zip(exploration.axes, trial.place, strict=True)
    outcomes = zip(exploration.requirements, trial.outcomes, strict=True)
    return {
        "parameters": {axis.name: {"value": value, "unit": axis.unit} for axis, value in settings},
        "feasible": trial.feasible,
        "limiting": trial.limiting,
        "relative_margin": trial.margin,
        "results": {requirement.id: asdict(outcome) for requirement, outcome in outcomes},
    }
