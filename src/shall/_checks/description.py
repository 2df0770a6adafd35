"""Imports models in a worker and describes them, so that binding needs no code of the user's."""

from __future__ import annotations

import inspect
from dataclasses import dataclass
from pathlib import Path

from shall._checks.evidence import ModelCode
from shall._checks.modules import ModelError, load_model, locate
from shall._checks.pulse import Pulse
from shall._checks.signature import Signature, definition, read_signature

_SECONDS_TO_IMPORT = 15.0  # at least: a short timeout is meant for calls, and libraries load slowly


@dataclass(frozen=True)
class Description:
    """One model, as data."""

    code: ModelCode
    signature: Signature


@dataclass(frozen=True)
class Describe:
    """The task of describing the models of one module."""

    names: tuple[str, ...]

    def __call__(self, root: Path, pulse: Pulse) -> dict[str, Description | ModelError]:
        found: dict[str, Description | ModelError] = {}
        for name in self.names:
            pulse.allow(max(pulse.timeout, _SECONDS_TO_IMPORT))
            try:
                found[name] = _describe(name, root)
            except ModelError as error:
                found[name] = error
        return found


def _describe(name: str, root: Path) -> Description:
    function = load_model(name, root)
    signature = read_signature(function)
    defined = definition(function)
    try:
        lines, first = inspect.getsourcelines(defined)
        location = locate(inspect.getsourcefile(defined), first, root)
    except (OSError, TypeError):  # compiled, or made at run time
        lines, location = [], None
    source = "".join(lines) if location else ""
    return Description(ModelCode(name, location, source), signature)
