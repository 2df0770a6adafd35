"""Writes plain values as YAML that people would write, and that reads back as the same text."""

from __future__ import annotations

import re
from collections.abc import Iterator
from dataclasses import dataclass

import yaml

from shall._spec.project import Plain

_BARE = re.compile(
    r"""(?![-?:,\[\]{}#&*!|>'"%@`\s]|\.\.\.)(?!.*(?:: |:$| #| $)).*|-\d[^:#]*(?<! )"""
)
_FLOW_SYNTAX = re.compile(r"[,\[\]{}:?]")
# Other YAML readers give these a type, but lose nothing by it.
_HARMLESS = re.compile(r"true|false|0|-?[1-9]\d{0,14}")
_ESCAPES = {"\n": "\\n", "\t": "\\t", "\r": "\\r", '"': '\\"', "\\": "\\\\"}
_RESOLVER = yaml.resolver.Resolver()
_LONGEST_FLOW = 60
_LONGEST_KEY = 100  # beyond 1,024 characters, a key needs its question mark


@dataclass(frozen=True)
class Writer:
    """Writes for one file. What the file's encoding lacks is written as an escape."""

    encoding: str = "utf-8"

    def value(self, value: Plain, indent: int) -> str:
        """Return what follows the colon of a key that stands `indent` columns in."""
        margin = "\n" + " " * (indent + 2)
        if isinstance(value, str) and self._is_block(value):
            lines = (margin + line if line else "\n" for line in value.rstrip("\n").split("\n"))
            return (" |" if value.endswith("\n") else " |-") + "".join(lines)
        if isinstance(value, dict) and value:
            return margin + self.mapping(value, indent + 2)
        if isinstance(value, list) and not self._is_short(value):
            return "".join(f"{margin}- {self.item(each, indent + 4)}" for each in value)
        return f" {self.inline(value)}"

    def mapping(self, mapping: dict[str, Plain], indent: int) -> str:
        """Return a block mapping whose first line is already `indent` columns in."""
        margin = "\n" + " " * indent
        return margin.join(self._pairs(mapping, indent, margin))

    def item(self, value: Plain, indent: int) -> str:
        """Return what follows the dash of a list."""
        return (
            self.mapping(value, indent) if isinstance(value, dict) and value else self.inline(value)
        )

    def inline(self, value: Plain, *, flow: bool = False) -> str:
        """Return a value on one line; `flow` says that it stands between brackets."""
        if isinstance(value, list):
            return f"[{', '.join(self.inline(each, flow=True) for each in value)}]"
        if isinstance(value, dict):
            return f"{{{', '.join(self.flow_pair(*each) for each in value.items())}}}"
        if value is None:
            return "null"
        if self._is_bare(value) and not (flow and _FLOW_SYNTAX.search(value)):
            return value
        return '"' + "".join(map(self._escaped, value)) + '"'

    def flow_pair(self, key: str, value: Plain) -> str:
        mark = "? " * (len(key) > _LONGEST_KEY)
        return f"{mark}{self.inline(key, flow=True)}: {self.inline(value, flow=True)}"

    def _pairs(self, mapping: dict[str, Plain], indent: int, margin: str) -> Iterator[str]:
        for key, value in mapping.items():
            name = f"? {self.inline(key)}{margin}" if len(key) > _LONGEST_KEY else self.inline(key)
            yield f"{name}:{self.value(value, indent)}"

    def _is_short(self, values: list[Plain]) -> bool:
        flat = all(isinstance(each, str) for each in values)
        return flat and len(self.inline(values)) <= _LONGEST_FLOW

    def _is_bare(self, text: str) -> bool:
        if not (text and self._is_visible(text) and _BARE.fullmatch(text)):
            return False
        tag = _RESOLVER.resolve(yaml.ScalarNode, text, (True, False))  # type: ignore[no-untyped-call]
        return tag == _RESOLVER.DEFAULT_SCALAR_TAG or bool(_HARMLESS.fullmatch(text))

    def _is_block(self, text: str) -> bool:
        lines = text.removesuffix("\n").split("\n")
        whole = len(lines) > 1 and lines[0][:1].strip() != "" and lines[-1] != ""
        return whole and all(self._is_visible(line) and line[-1:] != " " for line in lines)

    def _is_visible(self, text: str) -> bool:
        # French typography is full of no-break spaces, which Python does not call printable.
        if not text.replace("\xa0", " ").replace("\u202f", " ").isprintable():
            return False
        return text.encode(self.encoding, "ignore").decode(self.encoding) == text

    def _escaped(self, character: str) -> str:
        if character in _ESCAPES or self._is_visible(character):
            return _ESCAPES.get(character, character)
        code = ord(character)
        return f"\\u{code:04x}" if code <= 0xFFFF else f"\\U{code:08x}"
