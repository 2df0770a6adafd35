"""The sheets behind the links: one for each requirement, model and parameter."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from functools import partial

from markupsafe import Markup

from shall._report.html import anchors, figures
from shall._report.html.cells import Grid
from shall._report.html.document import environment
from shall._report.html.drawing import plots
from shall._report.html.links import Links
from shall._report.html.usage import Usage
from shall._spec.project import Pair
from shall._trace.matrix import Trace

_MOST_CURVES = 500  # each costs as much time and space as all the rest of its pair, twice over


def sheets(
    trace: Trace, grids: Sequence[Grid], usage: Usage, links: Links
) -> Iterator[tuple[str, Callable[[], Markup]]]:
    """Yield the anchor of each sheet, and what draws it."""
    context = {
        "trace": trace,
        "usage": usage,
        "links": links,
        "curved": _tightest_curves(trace),
        "figures": figures,
        "plots": plots,
    }
    macros = vars(environment().get_template("sheets.html").make_module(context))
    for grid in grids:
        for row in grid.rows:
            yield row.anchor, partial(macros["requirement_sheet"], grid, row)
    for name, keys in usage.models.items():
        yield anchors.model(name), partial(macros["model_sheet"], name, keys)
    for grid in grids:
        for name in grid.parameters:
            anchor = anchors.parameter(name, grid.system.name)
            yield anchor, partial(macros["parameter_sheet"], grid, name)


def _tightest_curves(trace: Trace) -> set[Pair]:
    margins = {
        pair: result.analysis.relative_margin or 0.0
        for pair, result in trace.results.items()
        if result.analysis and result.analysis.curve
    }
    return set(sorted(margins, key=margins.__getitem__)[:_MOST_CURVES])
