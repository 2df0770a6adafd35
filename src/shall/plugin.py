"""The pytest plugin. Opt in with `pytest_plugins = ["shall.plugin"]` in conftest.py.

Loading it is cheap: the rest is imported only for a run that touches a project's requirements.
"""

from __future__ import annotations

import argparse
from typing import TYPE_CHECKING

import pytest

if TYPE_CHECKING:
    from shall._plugin.design import Design

__all__ = ["design"]


def pytest_addoption(parser: pytest.Parser) -> None:
    parser.addoption("--shall-request", help=argparse.SUPPRESS)  # how `shall verify` talks to it


@pytest.hookimpl(tryfirst=True)  # before hypothesis and xdist read their options
def pytest_configure(config: pytest.Config) -> None:
    from shall._plugin.scope import find_scope

    config.addinivalue_line(
        "markers", "verifies(*ids): this test is evidence for the requirements system/id"
    )
    if scope := find_scope(config):
        from shall._plugin.run import Run

        config.pluginmanager.register(Run(config, scope), "shall-run")


@pytest.fixture(scope="module")  # hypothesis objects to fixtures of a narrower scope
def design(request: pytest.FixtureRequest) -> Design:
    """Each design, in turn, of the system that the test's `verifies` marker names."""
    if not hasattr(request, "param"):
        pytest.fail(
            "The design fixture is for a test under verification/ that is marked with "
            '@pytest.mark.verifies("system/id").',
            pytrace=False,
        )
    chosen: Design = request.param
    return chosen
