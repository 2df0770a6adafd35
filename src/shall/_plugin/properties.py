"""Sets hypothesis up so that a verdict depends on the seed, and never on the clock or the past."""

from __future__ import annotations

import sys

import pytest


def prepare_hypothesis(config: pytest.Config, seed: int) -> None:
    """Seed it, and load our profile unless the project has chosen one of its own."""
    _import_plainly()
    from hypothesis import HealthCheck, Phase, settings

    if config.getoption("hypothesis_seed", "no plugin") is None:
        config.option.hypothesis_seed = str(seed)
    if settings.get_current_profile_name() in ("default", "ci"):
        settings.register_profile(
            "shall",
            parent=settings(),
            deadline=None,
            database=None,
            derandomize=False,
            phases=[Phase.explicit, Phase.generate, Phase.target, Phase.shrink],
            suppress_health_check=[*settings().suppress_health_check, HealthCheck.too_slow],
        )
        settings.load_profile("shall")


def _import_plainly() -> None:
    """pytest rewrites the asserts of all hypothesis, which takes seconds if it cannot be cached."""
    finders = sys.meta_path[:]
    sys.meta_path[:] = [each for each in finders if not type(each).__module__.startswith("_pytest")]
    try:
        import hypothesis.strategies  # noqa: F401
    finally:
        sys.meta_path[:0] = [each for each in finders if each not in sys.meta_path]
