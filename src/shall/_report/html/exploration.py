"""exploration.html. It has no script."""

from __future__ import annotations

from shall._report import exploration as sentences
from shall._report.html.cells import MARKS
from shall._report.html.document import fill
from shall._report.html.drawing.margins import least_margin_plot, margin_plot
from shall._report.html.drawing.regions import map_plot
from shall._trace.exploration import Exploration

_MOST_CURVES = 24


def render(exploration: Exploration) -> str:
    """Return the whole page."""
    along_one = len(exploration.axes) == 1
    return fill(
        "exploration.html",
        exploration=exploration,
        sentences=sentences,
        marks=MARKS,
        requirements={each.id: each for each in exploration.requirements},
        least_margin=least_margin_plot(exploration) if along_one else None,
        curves=[
            (exploration.requirements[index], margin_plot(exploration, index))
            for index in (_tightest(exploration) if along_one else [])
        ],
        map=exploration.map and map_plot(exploration, exploration.map),
        trials=sentences.best_first(exploration),
    )


def _tightest(exploration: Exploration) -> list[int]:
    """Choose the requirements that get a curve: those that fail in the most trials."""
    indices = range(len(exploration.requirements))
    held = [sum(trial.outcomes[index].holds for trial in exploration.trials) for index in indices]
    return sorted(sorted(indices, key=held.__getitem__)[:_MOST_CURVES])
