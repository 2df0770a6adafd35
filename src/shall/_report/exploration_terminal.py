"""What `shall explore` prints: where the requirements hold, or else why they cannot."""

from __future__ import annotations

import string
from collections.abc import Iterator, Mapping, Sequence
from itertools import islice
from pathlib import Path

from rich.cells import cell_len
from rich.console import Console

from shall._report import explain, wording
from shall._report import exploration as phrases
from shall._report.explain import Explanation
from shall._report.screen import Screen, Span
from shall._trace.exploration import Axis, Exploration, Map, Patch, Setting, Trial

_MOST_LINES = 12
_APART = 0.1  # of a range, between the points of a table
_MAP_ROWS = 22
_MAP_COLUMNS = 65
_HEADING = "bold underline"


def print_exploration(exploration: Exploration, console: Console, out: Path | None = None) -> None:
    """Print an exploration. `out` is the folder that its reports were written to."""
    screen, design = Screen(console), exploration.design
    with console:
        axes = tuple(("varying", phrases.varied(axis)) for axis in exploration.axes)
        screen.explain(Explanation(f"{design.system}, around design {design.name}", axes), "bold")
        if exploration.map:
            _map(screen, exploration, exploration.map)
        elif exploration.best and not exploration.intervals:
            _table(screen, exploration)
        _section(screen, "Feasible", list(_intervals(exploration)))
        _section(screen, "Why nothing is feasible", list(phrases.obstacles(exploration)))
        if exploration.best:
            _best(screen, exploration, exploration.best)
        unverified = [f"{each.requirement.id}: {each.reason}" for each in exploration.left_out]
        _section(screen, "Unverified", [Explanation(each) for each in unverified])
        _section(screen, "Warnings", [explain.of_problem(each) for each in exploration.warnings])
        screen.line()
        if out is not None:
            screen.say(f"Reports: {out / 'exploration.html'}, with .json and .csv")
        for notice in phrases.notices(exploration):
            screen.say(notice, "bold yellow")
        screen.say(phrases.headline(exploration), "bold green" if exploration.best else "bold red")


def _section(screen: Screen, title: str, entries: Sequence[Explanation]) -> None:
    if entries:
        screen.section(title, _HEADING, entries[:_MOST_LINES], len(entries))


def _intervals(exploration: Exploration) -> Iterator[Explanation]:
    axis = exploration.axes[0]
    for each in exploration.intervals or ():
        edges = (("below it", each.low_bound), ("above it", each.high_bound))
        facts = tuple(
            (label, f"fails {phrases.named(exploration, ids)}" if ids else "not explored")
            for label, ids in edges
            if axis.kind != "list"
        )
        stretch = phrases.stretch(each.low, each.high, axis.unit)
        yield Explanation(f"{axis.name} {stretch} ({phrases.strength(each)})", facts)


def _best(screen: Screen, exploration: Exploration, best: Trial) -> None:
    margin = "" if best.margin is None else f"{wording.percent(best.margin, signed=True)} on "
    fact = ("margin", f"{margin}{phrases.named(exploration, [best.limiting])}, the worst")
    _section(screen, "Best point", [Explanation(phrases.place(exploration, best.place), (fact,))])
    screen.say(f"To paste under `designs:` in {exploration.design.location.path}:", "dim")
    for line in (exploration.best_yaml or "").splitlines():
        screen.line((" " * (len(line) - len(line.lstrip())) + screen.legible(line), "cyan"))


def _table(screen: Screen, exploration: Exploration) -> None:
    feasible = [each for each in phrases.best_first(exploration) if each.feasible]
    rows = [[*(axis.name for axis in exploration.axes), "margin", "limited by"]]
    shown = list(islice(_well_apart(exploration, feasible), _MOST_LINES))
    for trial in shown:
        placed = zip(exploration.axes, trial.place, strict=True)
        margin = "" if trial.margin is None else wording.percent(trial.margin, signed=True)
        settings = (phrases.setting(value, axis.unit) for axis, value in placed)
        rows.append([*settings, margin, trial.limiting])
    cells = [[(screen.legible(x), "" if n else "bold") for x in row] for n, row in enumerate(rows)]
    screen.line()
    screen.say("Feasible points, best first", _HEADING)
    screen.table(cells, [max(cell_len(x) for x, _ in each) for each in zip(*cells, strict=True)])
    screen.more(len(feasible) - len(shown))


def _well_apart(exploration: Exploration, trials: Sequence[Trial]) -> Iterator[Trial]:
    """Skip each trial that lies beside an earlier one, as the steps of a climb do."""

    def beside(axis: Axis, a: Setting, b: Setting) -> bool:
        if axis.kind != "range":
            return a == b
        return abs(float(a) - float(b)) < _APART * (float(axis.values[-1]) - float(axis.values[0]))

    taken: list[Trial] = []
    for trial in trials:
        if not any(all(map(beside, exploration.axes, trial.place, x.place)) for x in taken):
            taken.append(trial)
            yield trial


def _map(screen: Screen, exploration: Exploration, chart: Map) -> None:
    x_axis, y_axis = exploration.axes
    failing = {each.limiting for row in chart.patches for each in row if not each.feasible}
    ids = [each.id for each in exploration.requirements if each.id in failing]
    letters = dict(zip(ids, string.ascii_lowercase, strict=False))
    bands = _bands(len(chart.ys), len(chart.ys) if y_axis.kind == "list" else _MAP_ROWS)
    named = [*(band[0] for band in bands[:-1]), bands[-1][-1]]  # both ends of the axis show
    labels = [screen.legible(phrases.tick(chart.ys[each])) for each in named]
    margin = min(max(map(cell_len, labels)), screen.width // 4)
    room = min(_MAP_COLUMNS, screen.width - margin - 2)
    columns = _bands(len(chart.xs), room)
    repeat = room // len(columns)
    screen.line()
    screen.say(f"{y_axis.name} [{y_axis.unit}]" if y_axis.unit else y_axis.name, "bold")
    for label, band in reversed(list(zip(labels, bands, strict=True))):
        blocks = ([chart.patches[y][x] for y in band for x in column] for column in columns)
        marks = [_mark(block, letters) for block in blocks]
        gutter = f"{screen.fitted(label.rjust(margin), margin)} |"
        screen.line((gutter, "dim"), *((mark * repeat, style) for mark, style in marks))
    ends = [screen.legible(phrases.setting(each)) for each in (chart.xs[0], chart.xs[-1])]
    gap = " " * max(1, len(columns) * repeat - cell_len("".join(ends)))
    screen.line((" " * (margin + 2) + gap.join(ends), "dim"))
    screen.say(phrases.varied(x_axis), "bold", indent=margin + 2)
    screen.say("# feasible, + partly; interpolated between the points that were tried", "dim")
    for each, letter in list(letters.items())[:_MOST_LINES]:
        screen.say(f"{letter} fails {phrases.named(exploration, [each])} worst", "dim")
    if places := [each.place for each in exploration.trials if each.feasible]:
        bounds = phrases.named(exploration, chart.bounded_by)
        heading = f"Part of {phrases.extent(exploration, places)}"
        _section(screen, "Feasible", [Explanation(heading, (("edges", bounds),) if bounds else ())])


def _bands(size: int, most: int) -> list[range]:
    """Split `size` nodes into at most `most` runs of about equal length."""
    count = min(size, most)
    return [range(size * each // count, size * (each + 1) // count) for each in range(count)]


def _mark(patches: Sequence[Patch], letters: Mapping[str, str]) -> Span:
    if any(each.feasible for each in patches):
        return "#" if all(each.feasible for each in patches) else "+", "bold green"
    return letters.get(patches[len(patches) // 2].limiting, "."), "dim"
