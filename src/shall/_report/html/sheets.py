"""The sheets behind the links: one for each requirement, model and parameter."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterator, Sequence
from functools import partial

from markupsafe import Markup

from shall._report.html import anchors, figures
from shall._report.html.cells import Grid
from shall._report.html.document import environment
from shall._report.html.drawing import plots
from shall._report.html.usage import Usage
from shall._spec.project import Key
from shall._trace.matrix import Trace


def sheets(
    trace: Trace, grids: Sequence[Grid], usage: Usage, reached: Collection[Key]
) -> Iterator[tuple[str, Callable[[], Markup]]]:
    """Yield the anchor of each sheet, and what draws it."""
    macros = vars(
        environment()
        .get_template("sheets.html")
        .make_module(
            {"trace": trace, "usage": usage, "reached": reached, "figures": figures, "plots": plots}
        )
    )
    for grid in grids:
        for row in grid.rows:
            yield row.anchor, partial(macros["requirement_sheet"], grid, row)
    for name, keys in usage.models.items():
        yield anchors.model(name), partial(macros["model_sheet"], name, keys)
    for grid in grids:
        for name in grid.parameters:
            anchor = anchors.parameter(name, grid.system.name)
            yield anchor, partial(macros["parameter_sheet"], grid, name)
