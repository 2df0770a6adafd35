"""Writes code in a form that layout, comments, docstrings and Python's version do not change."""

from __future__ import annotations

import ast
import hashlib
from collections.abc import Iterable, Iterator

_MEANINGLESS_FIELDS = frozenset({"ctx", "kind", "type_comment", "type_ignores", "simple"})


def digest(parts: Iterable[str]) -> str:
    text = "\0".join(parts)
    return hashlib.sha256(text.encode("utf-8", "surrogatepass")).hexdigest()[:16]


def tokens(tree: ast.AST) -> Iterator[str]:
    """Yield the tree's content. `ast.dump` will not do: each Python writes it differently."""
    stack: list[object] = [tree]  # no recursion, as a generated formula can nest very deep
    while stack:
        item = stack.pop()
        if isinstance(item, ast.Constant):
            yield _constant(item.value)
        elif isinstance(item, ast.AST):
            fields = list(_fields(item))
            yield f"{type(item).__name__}({','.join(name for name, _ in fields)})"
            stack += [value for _, value in reversed(fields)]
        elif isinstance(item, list):
            yield f"[{len(item)}]"
            stack += reversed(item)
        else:
            yield str(item)


def _fields(node: ast.AST) -> Iterator[tuple[str, object]]:
    """Yield the fields that hold something, so that those a later Python adds do not show."""
    for name in sorted(set(node._fields) - _MEANINGLESS_FIELDS):
        value = getattr(node, name, None)
        if isinstance(node, ast.JoinedStr):
            value = _joined(node.values)
        elif isinstance(value, list):
            value = [each for each in value if not _does_nothing(each)]
        if value is not None and value != []:
            yield name, value


def _does_nothing(node: object) -> bool:
    return isinstance(node, ast.Pass) or (
        isinstance(node, ast.Expr) and isinstance(node.value, ast.Constant)
    )


def _joined(parts: list[ast.expr]) -> list[ast.expr]:
    """Merge the literal parts of an f-string, which Pythons split in different places."""
    merged: list[ast.expr] = []
    for part in parts:
        if not isinstance(part, ast.Constant):
            merged.append(part)
        elif merged and isinstance(merged[-1], ast.Constant):
            merged[-1] = ast.Constant(f"{merged[-1].value!s}{part.value!s}")
        elif part.value:
            merged.append(part)
    return merged


def _constant(value: object) -> str:
    return hex(value) if type(value) is int else ascii(value)
