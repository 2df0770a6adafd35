import sys

import pytest


@pytest.fixture(autouse=True)
def without_our_own_models(monkeypatch):
    """Workers are forked from this process, where other tests have imported `models`."""
    for name in [each for each in sys.modules if each.partition(".")[0] == "models"]:
        monkeypatch.delitem(sys.modules, name)
