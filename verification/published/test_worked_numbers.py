"""The worked number in each model's docstring is what the model gives."""

import doctest
import importlib
import pkgutil

import pytest

import models

NAMES = [each.name for each in pkgutil.iter_modules(models.__path__) if each.name != "quantities"]


@pytest.mark.parametrize("name", NAMES)
def test_docstring_examples_hold(name):
    failed, attempted = doctest.testmod(importlib.import_module(f"models.{name}"), verbose=False)
    assert attempted > 0
    assert failed == 0
