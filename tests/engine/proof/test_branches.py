"""A branch that assumes its condition gives the same values, and is defined everywhere."""

import numpy as np
import pytest

from shall._engine.graph.tracing import trace
from shall._engine.problem import Problem, Range
from shall._engine.proof.branches import assume_conditions
from shall._engine.proof.budget import Budget
from shall._engine.proof.domain import check_domain

BOX = Problem(varied=(Range("x", -2.0, 2.0, 0.5), Range("y", -2.0, 2.0, 0.25)))

GUARDED = {
    "above": lambda x, y: np.where(x > 0, np.log(x), x),
    "not below": lambda x, y: np.where(x < 1, x, np.sqrt(x - 1)),
    "at most": lambda x, y: np.where(x <= -1, np.sqrt(-1 - x), x),
    "negated": lambda x, y: np.where(np.logical_not(x >= 0), x, np.sqrt(x)),
    "size": lambda x, y: np.where(np.abs(x) <= 1, np.arcsin(x), x),
    "difference": lambda x, y: np.where(x > y, np.log(x - y), np.sqrt(y - x)),
    "both": lambda x, y: np.where((x > 0) & (y >= 0), np.log(x) + np.sqrt(y), x * y),
    "neither": lambda x, y: np.where((x < 0) | (y < 0), x * y, np.sqrt(x) + np.sqrt(y)),
    "nested": lambda x, y: np.where(x > 0, np.where(x < 1, np.arctanh(x), np.log(x)), x),
}


@pytest.mark.parametrize("function", GUARDED.values(), ids=GUARDED)
def test_a_guarded_branch_keeps_its_values_and_is_shown_to_be_defined(function):
    graph = trace(lambda arguments: function(**arguments), BOX, {})
    x, y = np.meshgrid(*[np.linspace(-2, 2, 17)] * 2)
    with np.errstate(all="ignore"):
        expected = function(x, y)
        assert check_domain(graph, np.array([[-2.0, 2.0]] * 2), Budget(10**6)).obstacle is None
    values, _ = assume_conditions(graph).evaluate([x, y])
    np.testing.assert_array_equal(values[..., 0], expected)
