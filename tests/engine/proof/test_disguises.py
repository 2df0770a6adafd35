"""Models whose trace could mean something other than they do for plain floats.

Each one is below 2 almost everywhere, but on a sliver beside `AT` it is higher, or it fails. No
sampling would meet that sliver, so only the tracer and the prover prevent a wrong proof.
"""

import copy
import functools
import gc
import math
import numbers
import statistics
import warnings
from dataclasses import asdict, dataclass

import numpy as np
import pandas as pd
import pytest
from scipy import integrate, interpolate, optimize, special

from shall._engine.finding import Obstacle
from shall._engine.graph.tracing import trace
from shall._engine.problem import Limits, Problem, Range
from shall._engine.proof import prove as prover

AT = 0.3217
BOX = Problem(varied=(Range("x", 0.0, 1.0, 0.5),))


def needle(x):
    return 5 * np.exp(-(((x - AT) * 1e7) ** 2))


def dip(x):
    """Negative on the sliver alone."""
    return abs(x - AT) - 1e-9


def catches_a_division(x):
    try:
        return 0 / (x - AT)
    except ZeroDivisionError:
        return 5.0


def catches_an_overflow(x):
    try:
        _ = 10.0 ** (400 - 1e9 * abs(x - AT))
    except OverflowError:
        return 5.0
    return x


def catches_a_domain_error(x):
    try:
        return math.sqrt(dip(x))
    except ValueError:
        return 5.0


def catches_numpys_error(x):
    try:
        with np.errstate(invalid="raise"):
            np.sqrt(dip(x))
    except FloatingPointError:
        return 5.0
    return x


def catches_numpys_warning(x):
    with warnings.catch_warnings(action="error"):
        try:
            np.sqrt(dip(x))
        except RuntimeWarning:
            return 5.0
    return x


def falls_back_on_a_missing_attribute(x):
    try:
        return x.clip(0, 1)
    except AttributeError:
        return needle(x)


def matches_on_type(x):
    match x:
        case float():
            return needle(x)
    return 0.0


@functools.singledispatch
def dispatched(x):
    return 0.0


dispatched.register(float, needle)


def keeps_an_alias(x):
    total = needle(x)
    kept = total
    total *= 0
    return kept


def shares_an_array_of_no_dimensions(x):
    total = np.asarray(x * 0)
    alias = total
    total += needle(x)
    return alias


def writes_through_a_view(x):
    forces = x * np.zeros(3)
    forces[1:][0] += needle(x)
    return forces


def writes_through_a_mask(x):
    forces = x * np.ones(2)
    forces[dip(forces) < 0] = 5
    return forces


def writes_to_an_output(x):
    forces = x * np.zeros(2)
    np.add(forces, needle(x), out=forces, where=[True, False])
    return forces


def stores_into_integers(x):
    counts = np.where(x * np.ones(2) > 2, 1, 0)
    counts[0] = needle(x) / 10
    return needle(x) - 10 * counts[0]


def stores_into_truths(x):
    flags = x * np.ones(2) > 2
    flags[0] = np.where(dip(x) < 0, 0.1, 0.0)
    return 5 * flags[0]


@dataclass
class Part:
    load: float


MEMORY = {}


def remembers(x):
    return MEMORY.setdefault(round(x, 12), needle(x))


DISGUISES = {
    "isinstance of float": lambda x: needle(x) if isinstance(x, float) else 0.0,
    "isinstance of Real": lambda x: needle(x) if isinstance(x, numbers.Real) else 0.0,
    "isinstance of array": lambda x: 0.0 if isinstance(x, np.ndarray) else needle(x),
    "isinstance of where": lambda x: needle(x) * isinstance(np.where(x > 0, x, 0), np.ndarray),
    "isinstance of element": lambda x: needle(x) * isinstance((x * np.ones(1))[0], np.floating),
    "type": lambda x: needle(x) if type(x) is float else 0.0,
    "type as a factor": lambda x: needle(x) * (type(x) is float),
    "type as a key": lambda x: needle(x) * {float: 1}.get(type(x), 0),
    "hasattr": lambda x: 0.0 if hasattr(x, "shape") else needle(x),
    "hasattr as a factor": lambda x: needle(x) * (not hasattr(x, "shape")),
    "ndim": lambda x: needle(x) if np.ndim(x) == 0 else 0.0,
    "isscalar": lambda x: needle(x) if np.isscalar(x) else 0.0,
    "iterable": lambda x: 0.0 if np.iterable(x) else needle(x),
    "dtype": lambda x: needle(x) if np.asarray(x).dtype.kind == "f" else 0.0,
    "dtype as a factor": lambda x: needle(x) * (np.asarray(x).dtype.kind == "f"),
    "max": lambda x: max(x, needle(x)),
    "min": lambda x: -min(0, -needle(x)),
    "sorted": lambda x: sorted([x, needle(x)])[-1],
    "np.max of a list": lambda x: np.max([x, needle(x)]),
    "any": lambda x: 5 * np.any(np.where(dip(x) < 0, 0.1, 0.0)),
    "round": lambda x: round(needle(x)),
    "math": lambda x: math.fabs(needle(x)),
    "fsum": lambda x: math.fsum([x, needle(x)]),
    "statistics": lambda x: statistics.mean([x, needle(x)]),
    "cache": functools.lru_cache(needle),
    "deep copy": lambda x: asdict(copy.deepcopy(Part(needle(x))))["load"],
    "complex power": lambda x: x + 1e6 * (dip(x) ** 0.5).imag,
    "size of a complex power": lambda x: abs(dip(x) ** 0.5) + 1e-9 / abs(dip(x) ** 0.5) ** 3,
    "test for complex": lambda x: 5.0 if isinstance(dip(x) ** 0.5, complex) else x,
    "unchosen division": lambda x: np.where(dip(x) < 0, 0.0, 0 / (x - AT)),
    "unchosen division in a list": lambda x: np.select([dip(x) > 0], [0 / (x - AT)]),
    "unchosen root": lambda x: np.where(dip(x) < 0, 0.0, dip(x) ** 0.5),
    "NaN as a condition": lambda x: np.where(np.sqrt(dip(x)) >= 0, x, 5.0),
    "isnan": lambda x: np.where(np.isnan(np.sqrt(dip(x))), 5.0, x),
    "fmin of NaN": lambda x: np.fmin(np.sqrt(dip(x)), 5.0),
    "nan_to_num": lambda x: np.nan_to_num(np.sqrt(dip(x)), nan=5.0),
    "nan_to_num of a list": lambda x: np.nan_to_num([np.sqrt(dip(x))], nan=5.0),
    "masked": lambda x: np.ma.masked_invalid([np.sqrt(dip(x))]).filled(5.0),
    "negative zero": lambda x: -np.arctan2(np.where(dip(x) < 0, -0.0, 0.0), -1.0),
    "inverted truth": lambda x: -3 * ~(dip(x) < 0) - 2,
    "sum of truths": lambda x: 1.5 * ((dip(x) < 0) + (dip(x) < 0)),
    "integer overflow": lambda x: -1.0 * np.where(dip(x) < 0, 2**32 - 1, 0) ** 2,
    "float32": lambda x: 2 + 1e-6 * (np.float32(1) * (1 + 7e-8 * (dip(x) < 0)) - 1 > 1e-7),
    "vectorize": lambda x: np.vectorize(lambda v: 5.0 if dip(v) < 0 else v)(x),
    "piecewise": lambda x: np.piecewise(x, [dip(x) < 0], [5.0, 0.0]),
    "pandas isna": lambda x: 5.0 if pd.isna(np.sqrt(dip(x))) else x,
    "pandas fillna": lambda x: pd.Series([np.sqrt(dip(x))]).fillna(5.0).iloc[0],
    "pandas max": lambda x: pd.Series([x, needle(x)]).max(),
    "scipy special": lambda x: 3 * special.erf(needle(x)),
    "scipy quad": lambda x: integrate.quad(lambda t: needle(x), 0, 1)[0],
    "scipy root": lambda x: optimize.brentq(lambda t: t - needle(x), -1, 9),
    "scipy spline": lambda x: interpolate.CubicSpline([0, 9], [0, 9])(needle(x)),
    **{
        each.__name__: each
        for each in (
            *(catches_a_division, catches_an_overflow, catches_a_domain_error),
            *(catches_numpys_error, catches_numpys_warning, falls_back_on_a_missing_attribute),
            *(matches_on_type, dispatched, keeps_an_alias, shares_an_array_of_no_dimensions),
            *(writes_through_a_view, writes_through_a_mask),
            *(writes_to_an_output, stores_into_integers, stores_into_truths),
            remembers,
        )
    },
}


def breaks_the_limit(function, x):
    try:
        with np.errstate(divide="warn", over="warn", invalid="warn"):
            value = np.asarray(function(x))
    except ArithmeticError:
        return True
    return np.iscomplexobj(value) or not (value <= 2).all()


def is_proved(function):
    graph = trace(lambda arguments: function(arguments["x"]), BOX, {})
    if isinstance(graph, Obstacle):
        return False
    return prover.prove({(): graph}, BOX, Limits(high=2.0), 0.0).proved


@pytest.mark.filterwarnings("ignore::RuntimeWarning", "ignore::DeprecationWarning")
@pytest.mark.parametrize("function", DISGUISES.values(), ids=DISGUISES)
def test_a_model_that_fails_on_a_sliver_is_never_proved(function, monkeypatch):
    monkeypatch.setattr(prover, "BUDGET", 1_000_000)
    assert breaks_the_limit(function, AT)
    assert not breaks_the_limit(function, 0.7)
    assert not is_proved(function)


def test_a_collection_during_the_trace_does_not_cost_the_proof():
    def callback(phase, details):
        return phase

    thresholds = gc.get_threshold()
    gc.callbacks.append(callback)
    gc.set_threshold(1)
    try:
        assert is_proved(lambda x: np.sin(x) + x * x)
    finally:
        gc.set_threshold(*thresholds)
        gc.callbacks.remove(callback)
