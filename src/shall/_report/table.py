"""The results as one flat table: traceability.csv, and the same rows as a DataFrame."""

from __future__ import annotations

from collections.abc import Iterator
from typing import TYPE_CHECKING

from shall._checks.evidence import Analysis
from shall._report import wording
from shall._report.formats import csv_text
from shall._trace.matrix import Trace

if TYPE_CHECKING:
    import pandas as pd

_FIGURES = {
    "unit": "string",
    "nominal": "float64",
    "observed_low": "float64",
    "observed_high": "float64",
    "bound_low": "float64",
    "bound_high": "float64",
    "worst": "float64",
    "margin": "float64",
    "relative_margin": "float64",
    "evaluations": "Int64",
    "model": "string",
    "counterexample": "string",
}
_COLUMNS = {
    **dict.fromkeys(("system", "requirement", "name", "design", "verdict"), "string"),
    **dict.fromkeys(("proved", "gated", "waived", "suspect"), "bool"),
    "limit": "string",
    **_FIGURES,
    **dict.fromkeys(("evidence", "message", "kind", "parent", "text"), "string"),
    "complete": "bool",
}


def to_frame(trace: Trace) -> pd.DataFrame:
    """Return one row for each pair. Text is as the user wrote it, and ids stay text."""
    import pandas as pd

    return pd.DataFrame(list(_rows(trace)), columns=list(_COLUMNS)).astype(_COLUMNS)


def render(trace: Trace) -> str:
    """Return the CSV. It does without pandas, whose import takes longer than 10,000 rows."""
    return csv_text(_COLUMNS, _rows(trace))


def _rows(trace: Trace) -> Iterator[tuple[object, ...]]:
    no_figures = (None,) * len(_FIGURES)
    for pair, result in trace.results.items():
        requirement = trace.project.requirement(pair.key)
        yield (
            pair.system,
            pair.requirement,
            requirement.name,
            pair.design,
            result.verdict.value,
            result.proved,
            result.gated,
            result.waived,
            result.suspect is not None,
            requirement.check and requirement.check.limit.text,
            *(_figures(result.analysis) if result.analysis else no_figures),
            " ".join(wording.evidence_kinds(requirement, result)) or None,
            result.message,
            requirement.kind,
            requirement.parent and requirement.parent.id,
            requirement.text,
            trace.complete,
        )


def _figures(analysis: Analysis) -> tuple[object, ...]:
    example = analysis.counterexample
    return (
        analysis.unit,
        analysis.nominal,
        *(analysis.observed or (None, None)),
        *(analysis.bounds or (None, None)),
        analysis.worst,
        analysis.margin,
        analysis.relative_margin,
        analysis.evaluations,
        analysis.model,
        None if example is None else wording.point(example, analysis),
    )
