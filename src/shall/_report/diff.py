"""Shows a reviewer what changed: as text for a terminal, or as Markdown for a pull request."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rich.cells import cell_len

from shall._checks.evidence import Verdict
from shall._report.escaping import markdown, one_line, terminal
from shall._report.wording import count, percent
from shall._trace.changes import compare
from shall._trace.changes.answers import margin_text, verdict_text
from shall._trace.matrix import Change
from shall._trace.state import Answer, State
from shall._trace.weighing import RANK

_OF_RESULTS = ("verdict_changed", "proof_changed", "margin_changed")
_WITH_TEXTS = ("text_changed",)
_MARKDOWN_ROWS = 50  # of each section
_MARKDOWN_CELL = 400  # characters
_MARKDOWN_SIZE = 60_000  # GitHub refuses a comment of more than 65,536 characters


class Section(NamedTuple):
    """A table or, with no header, a list whose rows hold a sentence and its details."""

    title: str
    rows: Sequence[Sequence[str]]
    header: Sequence[str] = ()


@dataclass(frozen=True)
class Diff:
    title: str
    notices: tuple[str, ...]
    summary: str
    sections: tuple[Section, ...]


class _Cell(NamedTuple):
    requirement: str
    design: str
    old: Answer | None
    new: Answer


def diff(old: State, new: State, old_name: str, new_name: str) -> Diff:
    changes = compare(old, new)
    flipped = _cells(old, new, (each for each in changes if each.kind == "verdict_changed"))
    moved = _cells(old, new, (each for each in changes if each.kind in _OF_RESULTS))
    flips = sorted(flipped.values(), key=lambda cell: RANK[cell.new.verdict])
    moves = sorted((cell for name, cell in moved.items() if name not in flipped), key=_gain)
    header = ("Requirement", "Design", "Verdict", "Margin")
    sections = (
        Section("Verdicts that flipped", [_row(each) for each in flips], header),
        Section("Margins and proofs that moved", [_row(each) for each in moves], header),
        Section("New results", [_row(each) for each in _new_cells(old, new)], header),
        *input_sections(changes),
    )
    inputs = sum(each.kind not in _OF_RESULTS for each in changes)
    weakening = sum(each.blocking for each in changes)
    summary = (
        f"{count(len(flips), 'verdict')} flipped, {count(len(moves), 'other result')} moved; "
        f"{count(inputs, 'change')} to the project, {weakening:,} of them to the question."
    )
    notices = tuple(
        f"PARTIAL: {name} is of a partial run ({state.partial}); what it left out is not compared."
        for name, state in ((old_name, old), (new_name, new))
        if state.partial
    )
    return Diff(
        f"From {old_name} to {new_name}",
        notices,
        summary if changes else "Nothing changed.",
        tuple(each for each in sections if each.rows),
    )


def input_sections(changes: Iterable[Change]) -> list[Section]:
    """Sort the changes to what people wrote by how closely a reviewer should look."""
    question, narrowed, others = [], [], []
    for change in changes:
        row = [change.message]
        if change.kind in _WITH_TEXTS:
            row += [f"was: {change.before or '(none)'}", f"now: {change.after or '(none)'}"]
        if change.blocking:
            question.append(row)
        elif change.kind == "tolerance_narrowed":
            narrowed.append(row)
        elif change.kind not in _OF_RESULTS:
            others.append(row)
    return [
        Section("Changes to the question", question),
        Section("Narrowed tolerances", narrowed),
        Section("Other changes", others),
    ]


def as_text(found: Diff) -> str:
    opening = "\n".join(map(one_line, (found.title, *found.notices, found.summary)))
    return terminal("\n\n".join([opening, *map(section_text, found.sections)])) + "\n"


def section_text(section: Section) -> str:
    rows = [[one_line(cell) for cell in row] for row in section.rows]
    if section.header:
        rows.insert(0, list(section.header))
        widths = [max(map(cell_len, column)) for column in zip(*rows, strict=True)]
        lines = ["  ".join(map(_padded, row, widths)).rstrip() for row in rows]
    else:
        lines = ["\n    ".join(row) for row in rows]
    return terminal("\n  ".join([section.title, *lines]))


def as_markdown(found: Diff) -> str:
    blocks = [f"## {_escaped(found.title)}"]
    blocks += [f"> **{_escaped(each)}**" for each in found.notices]
    blocks.append(found.summary)
    for section in found.sections:
        room = _MARKDOWN_SIZE // len(found.sections)
        blocks += [f"### {section.title}", "\n".join(_markdown_lines(section, room))]
    return "\n\n".join(blocks) + "\n"


def _markdown_lines(section: Section, room: int) -> Iterator[str]:
    if section.header:
        yield f"| {' | '.join(section.header)} |\n{'|---' * len(section.header)}|"
    for shown, row in enumerate(section.rows):
        cells = [_escaped(each) for each in row]
        line = f"| {' | '.join(cells)} |" if section.header else "- " + "\n  - ".join(cells)
        room -= len(line) + 1
        if shown == _MARKDOWN_ROWS or room < 0:
            yield f"\nAnd {len(section.rows) - shown:,} more, which `--format text` lists."
            return
        yield line


def _escaped(text: str) -> str:
    short = text if len(text) <= _MARKDOWN_CELL else f"{text[:_MARKDOWN_CELL]}..."
    return terminal(markdown(short))


def _padded(text: str, width: int) -> str:
    return text + " " * (width - cell_len(text))


def _cells(old: State, new: State, changes: Iterable[Change]) -> dict[tuple[str, str], _Cell]:
    cells = {}
    for change in changes:
        system, identifier = change.system or "", change.requirement or ""
        design = change.design or ""
        was, now = (state.systems[system].requirements[identifier] for state in (old, new))
        name = f"{system}/{identifier} {now.name or ''}".strip()
        cells[name, design] = _Cell(name, design, was.results[design], now.results[design])
    return cells


def _new_cells(old: State, new: State) -> list[_Cell]:
    """Return the results of the requirements and designs that were added, worst first."""
    cells = []
    for name, system in new.systems.items():
        earlier = old.systems.get(name)
        for identifier, requirement in system.requirements.items():
            known = earlier.designs if earlier and identifier in earlier.requirements else None
            cells += [
                _Cell(f"{name}/{identifier} {requirement.name or ''}".strip(), design, None, answer)
                for design, answer in requirement.results.items()
                if (known is None or (design and design not in known))
                and answer.verdict is not Verdict.NOT_APPLICABLE
            ]
    return sorted(cells, key=lambda cell: RANK[cell.new.verdict])


def _row(cell: _Cell) -> tuple[str, ...]:
    answers = [cell.new] if cell.old is None else [cell.old, cell.new]
    verdicts = dict.fromkeys(map(verdict_text, answers))
    margins = dict.fromkeys(map(_margin, answers))
    margin = "" if set(margins) == {"none"} else " → ".join(margins)
    return cell.requirement, cell.design or "(none)", " → ".join(verdicts), margin


def _margin(answer: Answer) -> str:
    share = "" if answer.share is None else f" ({percent(answer.share, signed=True)})"
    return f"{margin_text(answer) or 'none'}{share}"


def _gain(cell: _Cell) -> float:
    """Return how much of its limit the margin gained, so that the worst losses come first."""
    before, after = cell.old.share if cell.old else None, cell.new.share
    return 0.0 if before is None or after is None else after - before
