"""Changes to `[tool.shall]`."""

from __future__ import annotations

from collections.abc import Iterator

from shall._spec.notation import number
from shall._trace.matrix import Change
from shall._trace.state import SettingsState


def setting_changes(old: SettingsState, new: SettingsState) -> Iterator[Change]:
    stricter = {
        "strict": new.strict,
        "seed": False,  # another seed may be the one that misses the counterexample
        # The engine's own budget depends on the check, so no figure is surely above it.
        "evaluations": bool(old.evaluations and (new.evaluations or 0) > old.evaluations),
        "min_margin": (new.min_margin or 0) >= (old.min_margin or 0),
        "require_baseline": new.require_baseline,
    }
    for name, harmless in stricter.items():
        if getattr(old, name) != getattr(new, name):
            before, after = _shown(getattr(old, name)), _shown(getattr(new, name))
            yield Change(
                "setting_tightened" if harmless else "setting_relaxed",
                f"The setting {name} changed from {before} to {after}.",
                blocking=not harmless,
                before=before,
                after=after,
            )


def _shown(value: float | None) -> str:
    if isinstance(value, float):
        return f"{number(100 * value, 10)} %"
    return "unset" if value is None else str(value).lower()
