"""Text to YAML documents, with the parser's complaints put in a user's words."""

from __future__ import annotations

import re
from collections.abc import Iterator

import yaml

from shall._spec.compose import compose, too_deep
from shall._spec.nodes import Node, Source, is_null, plain
from shall._spec.problems import InputError, Location, Problem
from shall._spec.project import Plain

_FORBIDDEN = re.compile("[\x00-\x08\x0b\x0c\x0e-\x1f\x7f-\x84\x86-\x9f\ud800-\udfff\ufffe\uffff]")
_INDENT = re.compile(r"^([ \t]*(?:-[ \t]+)?)", re.MULTILINE)
_TAB_WIDTHS = (4, 2, 8)
_HINTS = (
    (r"^(<{7}|={7}|>{7})", "Resolve the merge conflict."),
    (r"^ *\t", "Indent with spaces: the tabs here fit no one width."),
    (r"^```", "Remove this line: it is Markdown."),
    (r"^[ -]*\xa0|:\xa0", "Replace the no-break spaces in this line with ordinary ones."),
    (r":\s+>=?\s*[-+.\d]", "YAML cannot start a value with >. Write above: 8, or at_least: 8."),
    (r'"[^"]*\\', "A backslash is special between double quotes. Use single quotes."),
    (r"^[^:]*:\s.*:(\s|$)", "Put text that holds a colon and a space in quotes."),
    (r":\s+[%@`*&|>\[{\"']", "Close what is open, or put the whole value in quotes."),
    (r"", "Check the indentation, quotes and brackets on this line and the one above."),
)


def read_documents(text: str, path: str, problems: list[Problem]) -> list[Node]:
    """Return the file's documents, less the empty ones. Raises `InputError` if it is not YAML."""
    if found := _FORBIDDEN.search(text):
        before = Source(path, text[: found.start()]).lines
        place = Source(path, text).at(len(before) - 1, len(before[-1]), 1)
        message = f"the control character U+{ord(found[0]):04X} is not allowed"
        raise InputError(Problem(message, place, "Remove it, and save the file as plain text."))
    try:
        roots, noted = _attempt(text, path)
    except yaml.MarkedYAMLError as error:
        roots, noted = _with_tabs_expanded(text, path, _explain(error, Source(path, text)))
    problems += noted
    return [root for root in roots if not is_null(root)]


def plain_documents(text: str, path: str) -> list[Plain]:
    """Return the file's documents as text, lists and dicts. Raises `InputError`."""
    problems: list[Problem] = []
    roots = read_documents(text, path, problems)
    if problems:
        raise InputError(*problems)
    return [plain(root) for root in roots]


def _attempt(text: str, path: str) -> tuple[list[Node], list[Problem]]:
    problems: list[Problem] = []
    return compose(text, Source(path, text), problems), problems


def _with_tabs_expanded(text: str, path: str, failure: Problem) -> tuple[list[Node], list[Problem]]:
    """YAML forbids tabs as indentation. Take them if every width that parses means the same."""
    readings, failures = [], []
    for expanded in tab_expansions(text):
        try:
            readings.append(_attempt(expanded, path))
        except yaml.MarkedYAMLError as error:
            failures.append(_explain(error, Source(path, expanded)))
    meanings = {re.sub(" +", " ", repr(list(map(plain, roots)))) for roots, _ in readings}
    if len(meanings) == 1:
        return readings[0]
    # Where no width parses, the one that gets furthest has met the real mistake.
    candidates = [failure] if readings else [failure, *failures]
    raise InputError(max(candidates, key=lambda each: each.location.line if each.location else 0))


def tab_expansions(text: str) -> Iterator[str]:
    """Yield text that has tabs indented with spaces, once for each usual width."""
    for width in _TAB_WIDTHS if "\t" in text else ():
        pieces = _INDENT.split(text)
        pieces[1::2] = [indent.expandtabs(width) for indent in pieces[1::2]]
        yield "".join(pieces)


def _explain(error: yaml.MarkedYAMLError, source: Source) -> Problem:
    context = error.context or ""
    # An unclosed quote or bracket, or a missing colon, is noticed only further down.
    noticed_late = any(word in context for word in ("quoted", "flow", "simple key"))
    mark = (error.context_mark if noticed_late else None) or error.problem_mark
    place = source.at(mark.line, mark.column, 1) if mark else Location(source.path)
    if mark and mark.line and re.match(r"[ -]*\w+:\xa0", above := source.line(mark.line - 1)):
        place = source.at(mark.line - 1, above.index("\xa0"), 1)  # it hid the key from the parser
    if "nesting depth" in (error.problem or ""):  # libyaml looks ahead, and so may notice first
        return too_deep(place)
    remedy = next(hint for pattern, hint in _HINTS if re.search(pattern, place.source[:500]))
    return Problem(f"not valid YAML: {error.problem} {context}".strip(), place, remedy)
