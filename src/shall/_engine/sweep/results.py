"""Turns what a model returns into numbers, and what it raises into a fault."""

from __future__ import annotations

import decimal
import functools
import numbers
import reprlib
import sysconfig
import traceback
from collections.abc import Mapping
from pathlib import Path

import numpy as np

from shall._engine.finding import Fault
from shall._engine.problem import Measure, Point
from shall._engine.sweep.box import Floats

_LONGEST_MESSAGE = 300


class UnusableResultError(Exception):
    """The model returned something other than finite real numbers."""

    def __init__(self, what: str) -> None:
        super().__init__(what)
        self.shall_cause = f"returned {what}"


def samples_of(result: object) -> Floats:
    """Return a flat copy of every number in a result, all of them finite."""
    samples = _flatten(result)
    if not samples.size:
        raise UnusableResultError("an empty array")
    if not np.isfinite(samples).all():
        raise UnusableResultError("NaN" if np.isnan(samples).any() else "infinity")
    return samples


def condense(samples: Floats, measure: Measure) -> tuple[Floats, Floats]:
    """Reduce the last axis, which holds the samples of one call, to a lowest and highest value."""
    if samples.shape[-1] == 1 and measure != "span":
        value = np.abs(samples[..., 0]) if measure in ("peak", "rms") else samples[..., 0]
        return value, value
    match measure:
        case "each":
            return samples.min(axis=-1), samples.max(axis=-1)
        case "max":
            value = samples.max(axis=-1)
        case "min":
            value = samples.min(axis=-1)
        case "peak":
            value = np.abs(samples).max(axis=-1)
        case "span":
            value = np.ptp(samples, axis=-1)
        case "mean":
            value = samples.mean(axis=-1)
        case "rms":
            scale = np.abs(samples).max(axis=-1, keepdims=True) + np.finfo(float).tiny
            value = scale[..., 0] * np.sqrt(np.square(samples / scale).mean(axis=-1))
    return value, value


def overflow(point: Point, measure: Measure) -> Fault:
    return Fault(point, f"returned values whose {measure} overflows")


def fault_of(error: BaseException, point: Point) -> Fault:
    """Say what went wrong in a call, and on which line of the user's code."""
    places = [
        (frame.f_code.co_filename, line)
        for frame, line in traceback.walk_tb(error.__traceback__)
        if _is_users(frame.f_code.co_filename)
    ]
    file, line = places[-1] if places else (None, None)
    return Fault(point, _cause(error), file, line)


def _flatten(result: object) -> Floats:
    if isinstance(result, np.timedelta64):  # which numpy counts as an integer
        raise UnusableResultError("a timedelta64, not a number")
    if isinstance(result, numbers.Real | decimal.Decimal):
        try:
            return np.array([float(result)])
        except OverflowError:
            raise UnusableResultError("a number too large for a float") from None
    if isinstance(result, list | tuple | range):
        if all(isinstance(item, float) for item in result):
            return np.array(result, dtype=float)
        return np.concatenate([_flatten(item) for item in result])
    _refuse_lookalikes(result)
    array = np.asarray(result)
    if array.dtype.kind in "biuf":
        return array.astype(float).ravel()
    if array.dtype.kind in "cOSU" and (array.ndim or isinstance(result, np.ndarray)):
        return _flatten(array.ravel().tolist())
    raise UnusableResultError(f"a {type(result).__name__}, not a number")


def _refuse_lookalikes(result: object) -> None:
    """Stop what numpy would make into an array by dropping some of its meaning."""
    if result is None:
        raise UnusableResultError("None")
    if isinstance(result, numbers.Complex):
        raise UnusableResultError("a complex number")
    if isinstance(result, str | bytes | bytearray):
        raise UnusableResultError(f"the text {reprlib.repr(result)}, not a number")
    if isinstance(result, Mapping):
        raise UnusableResultError(f"a {type(result).__name__}, not a number")
    if hasattr(type(result), "units") or hasattr(type(result), "unit"):
        raise UnusableResultError("a quantity with its own unit, not a plain number")
    # numpy masks the results of invalid operations, so a masked value may well stand for NaN.
    if hasattr(result, "recordmask") and np.ma.is_masked(result):
        raise UnusableResultError("a masked value")


def _cause(error: BaseException) -> str:
    if isinstance(stated := getattr(error, "shall_cause", None), str):
        return stated
    if isinstance(error, SystemExit):
        return f"called sys.exit({'' if error.code is None else reprlib.repr(error.code)})"
    try:
        message = " ".join(str(error).split())
    except Exception:  # the user's own __str__
        message = ""
    if len(message) > _LONGEST_MESSAGE:
        message = message[:_LONGEST_MESSAGE] + "…"
    return f"raised {type(error).__name__}" + (f": {message}" if message else "")


@functools.cache
def _is_users(file: str) -> bool:
    path = Path(file)
    installed = {"site-packages", "dist-packages"}.intersection(path.parts)
    foreign = (Path(__file__).parents[2], Path(sysconfig.get_path("stdlib")))
    # Compiled extensions and frozen modules give names that are no files here.
    return path.is_file() and not installed and not any(map(path.is_relative_to, foreign))
