"""traceability.md, and the same report cut down for a CI job's summary."""

from __future__ import annotations

from collections.abc import Iterable, Iterator, Sequence

from shall._checks.evidence import Verdict
from shall._report import digest, wording
from shall._report.escaping import markdown
from shall._report.rows import Matrix, Row, matrices, most_urgent
from shall._trace.matrix import Result, Trace

_SUMMARY_ROWS = 200
_SUMMARY_ENTRIES = 50
_DEEPEST = 8
_KEY = (
    "A cell gives the worst value and its margin to the limit. *Proved* holds for every "
    "tolerance; *swept* means that a search found no counterexample; *tested* and *recorded* rest "
    "on tests and on recorded evidence. A parent takes the worst of what it contains."
)


def render(trace: Trace) -> str:
    """Return the whole report."""
    return _page(trace, [(matrix, matrix.rows) for matrix in matrices(trace)], None)


def summary(trace: Trace, most_bytes: int) -> str:
    """Return the report with its failures first, in no more than `most_bytes` of UTF-8."""
    found = matrices(trace)
    if sum(len(matrix.rows) for matrix in found) <= _SUMMARY_ROWS:
        text = _page(trace, [(matrix, matrix.rows) for matrix in found], _SUMMARY_ENTRIES)
    else:
        text = _page(trace, most_urgent(trace, found, _SUMMARY_ROWS), _SUMMARY_ENTRIES)
    data = text.encode()
    if len(data) <= most_bytes:
        return text
    ending = b"\n\n*Cut short: traceability.md has the rest.*\n"
    kept = data[: max(0, most_bytes - len(ending))].rpartition(b"\n")[0]
    return (kept + ending).decode() if kept else ""


def _page(trace: Trace, tables: Iterable[tuple[Matrix, Sequence[Row]]], most: int | None) -> str:
    sections = digest.sections(trace)
    blocks = ["# Requirements verification", f"**{markdown(wording.decision(trace))}**"]
    blocks += [f"> **{markdown(notice)}**" for notice in wording.notices(trace)]
    blocks += [_section(section, most) for section in sections if section.tone == "bad"]
    for matrix, rows in tables:
        blocks += _system(matrix, rows)
    blocks.append(_KEY)
    blocks += [_section(section, most) for section in sections if section.tone != "bad"]
    blocks.append(f"---\n\n{markdown(wording.provenance(trace))}")
    return "\n\n".join(blocks) + "\n"


def _section(section: digest.Section, most: int | None) -> str:
    lines = [f"## {section.title}", ""]
    for entry in section.entries(most):
        lines.append(f"- {markdown(entry.heading)}")
        lines += [
            f"  - **{markdown(label)}:** {markdown(text)}" if label else f"  - {markdown(text)}"
            for label, text in entry.facts
        ]
    if most is not None and section.size > most:
        lines.append(f"- *and {section.size - most:,} more, in traceability.md*")
    return "\n".join(lines)


def _system(matrix: Matrix, rows: Sequence[Row]) -> Iterator[str]:
    yield f"## {markdown(matrix.title)}"
    whole = len(rows) == len(matrix.rows)
    if not whole:
        yield f"The {len(rows):,} most urgent of {len(matrix.rows):,} rows."
    headings = [
        markdown(design or "(no design)") + (" (gated)" if matrix.gated(design) else "")
        for design in matrix.designs
    ]
    lines = [["Requirement", "Limit", *headings], ["---"] * (len(headings) + 2)]
    lines += [_row(row, row.depth if whole else 0) for row in rows]
    lines.append(["**In all**", "", *(tally for _, tally in matrix.tallies())])
    yield "\n".join(f"| {' | '.join(cells)} |" for cells in lines)


def _row(row: Row, depth: int) -> list[str]:
    requirement = row.requirement
    label = "&emsp;" * min(depth, _DEEPEST)
    label += f"**{markdown(requirement.id + ' ' + (requirement.name or ''))}**"
    if requirement.text:
        label += f" {markdown(requirement.text)}"
    limit = markdown(requirement.check.limit.text) if requirement.check else ""
    return [label, limit, *(_cell(row, each) if each else "" for each in row.cells)]


def _cell(row: Row, result: Result) -> str:
    text, analysis, check = wording.standing(result), result.analysis, row.requirement.check
    if result.verdict in (Verdict.VIOLATED, Verdict.ERROR):
        text = f"**{text}**"
    if check and analysis and wording.has_figures(result):
        text += markdown(f": {wording.worst(analysis, check.limit)} ({wording.margin(analysis)})")
    return f"{text}, *suspect*" if result.suspect else text
