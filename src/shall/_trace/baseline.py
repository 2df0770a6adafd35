"""Reads and writes `reports/baseline.json`, the state that was last accepted."""

from __future__ import annotations

import json
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from shall._files import write_atomically
from shall._spec.problems import InputError, Location, Problem
from shall._trace.codec import ShapeError, decode, encode
from shall._trace.state import State

BASELINE = "reports/baseline.json"
FORMAT = 1

Baseline = State

_RESTORE = (
    "Restore it from version control. After a merge conflict, take either side and run "
    "`shall accept`.\nTo start afresh, delete it and run `shall accept`."
)
_RECORDS_ON_ONE_LINE = ("results", "parameters", "given", "over")


def read_baseline(root: Path) -> Baseline | None:
    """Return the project's baseline, or None if it has none."""
    path = root / BASELINE
    if not path.exists() and not path.is_symlink():
        return None
    content = _read_document(path, BASELINE, "the baseline", _RESTORE)
    baseline = _decoded(content, BASELINE, "the baseline", _RESTORE)
    if baseline.partial is not None:
        raise _damaged(Location(BASELINE), "the baseline", "it is of a partial run", _RESTORE)
    return baseline


def read_state(path: Path) -> State:
    """Return the state that a `traceability.json` or a baseline holds."""
    remedy = "Give a traceability.json that `shall verify` wrote, a baseline, or a git revision."
    content = _read_document(path, path.as_posix(), "the report", remedy)
    if "results" in content or "state" in content:
        if not isinstance(content.get("state"), dict):
            raise _damaged(Location(path.as_posix()), "the report", "it has no state", remedy)
        content = content["state"]
    return _decoded(content, path.as_posix(), "the report", remedy)


def write_baseline(root: Path, state: State) -> None:
    """Record the state of a complete run. A baseline that cannot be read is left as it is."""
    if state.partial is not None:
        raise InputError(
            Problem(
                f"the run was partial ({state.partial}), so it cannot be accepted",
                remedy="Let every pair and test run. Look for -k, -m or --deselect in "
                "PYTEST_ADDOPTS and in pytest's addopts.",
            )
        )
    read_baseline(root)
    lines = _laid_out({"format": FORMAT, **encode(state)}, "", "")
    write_atomically(root / BASELINE, "".join(lines) + "\n")


def _read_document(path: Path, shown: str, what: str, remedy: str) -> dict[str, Any]:
    """Return the file's content without its `format`, which is checked."""
    try:
        content = json.loads(path.read_bytes(), object_pairs_hook=_without_repeats)
    except OSError as error:
        message = f"{what} cannot be read: {error.strerror}"
        raise InputError(Problem(message, Location(shown), remedy)) from error
    except json.JSONDecodeError as error:
        source = error.doc.split("\n")[error.lineno - 1].rstrip("\r")
        place = Location(shown, error.lineno, error.colno - 1, 1, source)
        cause = "it has a merge conflict" if "\n<<<<<<< " in error.doc else "it is not valid JSON"
        raise _damaged(place, what, cause, remedy) from error
    except ShapeError as error:
        raise _damaged(Location(shown), what, str(error), remedy) from error
    except (ValueError, RecursionError) as error:
        raise _damaged(Location(shown), what, "it is not valid JSON", remedy) from error
    version = content.pop("format", None) if isinstance(content, dict) else None
    if type(version) is not int or version < 1:
        raise _damaged(Location(shown), what, "it does not give its format", remedy)
    if version > FORMAT:
        message = f"{what} has format {version}, which is newer than the {FORMAT} that shall reads"
        raise InputError(Problem(message, Location(shown), "Upgrade shall."))
    return dict(content)


def _without_repeats(entries: list[tuple[str, Any]]) -> dict[str, Any]:
    """Refuse a key that stands twice, as after a bad merge: a reader would see only one."""
    found = dict(entries)
    if len(found) < len(entries):
        [(repeated, _)] = Counter(key for key, _ in entries).most_common(1)
        raise ShapeError(f"has the key {repeated} twice in one object")
    return found


def _decoded(content: object, shown: str, what: str, remedy: str) -> State:
    try:
        return decode(State, content)
    except ShapeError as error:
        raise _damaged(Location(shown), what, str(error), remedy) from error


def _damaged(place: Location, what: str, cause: str, remedy: str) -> InputError:
    return InputError(Problem(f"{what} is damaged: {cause}", place, remedy))


def _laid_out(value: Any, indent: str, key: str, *, inline: bool = False) -> Iterator[str]:
    """Yield JSON with one result, parameter or limit to a line, which is what a diff shows best."""
    if inline or not value or not isinstance(value, dict):
        yield _compact(value)
        return
    separator = "{"
    for name, entry in value.items():
        yield f"{separator}\n{indent}  {_compact(name)}: "
        short = key in _RECORDS_ON_ONE_LINE or name == "limit"
        yield from _laid_out(entry, f"{indent}  ", name, inline=short)
        separator = ","
    yield f"\n{indent}}}"


_compact = json.JSONEncoder(ensure_ascii=False, allow_nan=False).encode
