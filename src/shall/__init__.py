"""Computes, and where it can proves, which design satisfies which requirement.

The names in `__all__`, the command line and the plugin `shall.plugin` are the public surface.
"""

from importlib import import_module as _import_module
from typing import TYPE_CHECKING as _TYPE_CHECKING

if _TYPE_CHECKING:
    from shall._api import GateFailure, Result, Verification, verify
    from shall._checks.evidence import Reading, Verdict
    from shall._spec.problems import InputError

__all__ = ["GateFailure", "InputError", "Reading", "Result", "Verdict", "Verification", "verify"]


def __getattr__(name: str) -> object:
    # On first use, so that loading the plugin costs a pytest run next to nothing.
    if name in __all__:
        return getattr(_import_module("shall._api"), name)
    raise AttributeError(f"module 'shall' has no attribute {name!r}")


def __dir__() -> list[str]:
    return [*__all__]
