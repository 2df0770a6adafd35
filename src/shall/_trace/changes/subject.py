"""Words the changes that concern one requirement, design or pair."""

from __future__ import annotations

from typing import NamedTuple

from shall._trace.matrix import Change


class Subject(NamedTuple):
    """What a change happened to."""

    system: str
    requirement: str | None = None
    design: str | None = None

    def __str__(self) -> str:
        if self.requirement is None:
            return f"design {self.system}/{self.design}"
        name = f"{self.system}/{self.requirement}"
        return f"{name} for design {self.design}" if self.design else name

    def change(
        self,
        kind: str,
        message: str,
        before: str | None = None,
        after: str | None = None,
        *,
        blocking: bool = False,
    ) -> Change:
        return Change(kind, message, blocking, *self, before, after)

    def altered(
        self, kind: str, what: str, before: str | None, after: str | None, *, blocking: bool = False
    ) -> Change:
        """Return the change of `what` from one value to another. None is its absence."""
        if before is None or after is None:
            how = f"was set to {after}" if before is None else f"was removed (it was {before})"
        else:
            how = f"changed from {before} to {after}"
        return self.change(kind, f"In {self}, {what} {how}.", before, after, blocking=blocking)
