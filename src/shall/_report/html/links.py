"""Links to requirements. A large page has tens of thousands, too many to call a macro for each."""

from __future__ import annotations

from collections.abc import Collection, Sequence
from dataclasses import dataclass
from html import escape

from markupsafe import Markup

from shall._report.html import anchors
from shall._spec.project import Key, Project


@dataclass(frozen=True)
class Links:
    """Names requirements, and links those that the run reached: the others have no sheet."""

    project: Project
    reached: Collection[Key]

    def to(self, keys: Sequence[Key], system: str | None = None) -> Markup:
        """List the requirements. Those of `system` go by their id alone."""
        return Markup(", ".join([self._link(key, system) for key in keys]))

    def _link(self, key: Key, system: str | None) -> str:
        label = key.id if key.system == system else str(key)
        text = escape(f"{label} {self.project.requirement(key).name or ''}".rstrip())
        return f'<a href="#{anchors.requirement(key)}">{text}</a>' if key in self.reached else text
