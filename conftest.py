"""Opts plain pytest in to the gate, and says how hard the property tests try."""

import os

from hypothesis import HealthCheck, Phase, settings

pytest_plugins = ["shall.plugin"]

# Five of the cutter's six designs are meant to fail. The report already gives their simplest
# counterexamples, so shrinking is left to the thorough profile: HYPOTHESIS_PROFILE=thorough.
settings.register_profile(
    "quick",
    max_examples=25,
    phases=[Phase.explicit, Phase.generate],
    derandomize=False,
    deadline=None,
    database=None,
    suppress_health_check=[HealthCheck.too_slow],
)
settings.register_profile(
    "thorough",
    parent=settings.get_profile("quick"),
    max_examples=1000,
    phases=[Phase.explicit, Phase.generate, Phase.shrink],
)
settings.load_profile(os.environ.get("HYPOTHESIS_PROFILE", "quick"))
