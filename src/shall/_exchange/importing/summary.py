"""Tells the user what an import did."""

from __future__ import annotations

from collections import Counter
from collections.abc import Iterator, Sequence

from shall._exchange.importing.merge import Changes, Merged
from shall._exchange.source import Source, some
from shall._exchange.vocabulary import FIELDS
from shall._report.wording import count, listed
from shall._spec.project import Project, System


def summary(
    source: Source, merged: Merged, written: Sequence[str], project: Project
) -> Iterator[str]:
    """Yield the lines. What was changed or has gone is listed in full."""
    yield f"Read {count(len(source.rows), 'item')} from {source.name}."
    used = {
        (key, header)
        for row in source.rows
        for key, header in row.columns.items()
        if header in row.cells
    }
    for key in FIELDS:
        if headers := sorted(header for each, header in used if each == key != header):
            yield f"  {key} from {some(headers)}"
    for name, changes in merged.systems.items():
        yield from _system(name, changes)
        if name in project.systems:
            yield from _state(project.systems[name])
    yield f"Wrote {some(written)}." if written else "Nothing to write: the project is up to date."


def _state(system: System) -> Iterator[str]:
    items = system.requirements.values()
    kinds = Counter(each.kind for each in items if each.kind != "requirement")
    if kinds:
        yield f"  no evidence is needed for {listed(count(n, kind) for kind, n in kinds.items())}"
    if not system.designs and any(each.check for each in items):
        yield "  its checks need a design under designs/ before shall verify can run"


def _system(name: str, changes: Changes) -> Iterator[str]:
    counts = {
        "added": len(changes.added),
        "updated": len(changes.updated),
        "unchanged": changes.unchanged,
        "not in the source": len(changes.gone),
    }
    yield f"{name}: {', '.join(f'{number:,} {word}' for word, number in counts.items() if number)}"
    if changes.retitled:
        yield "  updated the title"
    if changes.added and any((changes.updated, changes.unchanged, changes.gone)):
        yield f"  added {some(changes.added, 30)}"
    for id_, keys in changes.updated.items():
        yield f"  updated {id_}: {', '.join(keys)}"
    for id_, values in changes.kept.items():
        yield f"  kept in {id_}, though not in the source: {', '.join(values)}"
    if changes.gone:
        yield f"  kept, though not in the source: {', '.join(changes.gone)}"
