"""What the `design` fixture gives a property test."""

from __future__ import annotations

import copy
import dataclasses
import functools
from collections.abc import Callable, Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NoReturn

import pytest

from shall._checks.binding import passed_value
from shall._checks.modules import ModelError, load_model
from shall._checks.scales import Scale
from shall._checks.signature import Signature, by_name, read_signature
from shall._spec import project as spec
from shall._spec.problems import suggest
from shall._spec.units import describe
from shall._spec.values import OneOf, Quantity, Unit, Unknown, Value, Word

if TYPE_CHECKING:
    from hypothesis.strategies import SearchStrategy

# Whole steps shrink towards nominal, where floats would shrink to round numbers. Those beyond the
# edge land on it, since that is where most designs break.
_STEPS, _STEPS_TO_THE_EDGE = 99, 75


class Design:
    """One candidate design, for a test that is marked `verifies`."""

    def __init__(self, design: spec.Design, root: Path) -> None:
        self._design, self._root = design, root
        self._values = {name: each.value for name, each in sorted(design.parameters.items())}
        self._unknown = {name for name, each in self._values.items() if isinstance(each, Unknown)}
        self._prepared = functools.cache(self._prepare)

    def __repr__(self) -> str:
        return f"<design {self._design.system}/{self.name}>"

    @property
    def name(self) -> str:
        """The design's name, as its file gives it."""
        return self._design.name

    @property
    def nominal(self) -> dict[str, Any]:
        """The unit with every parameter at nominal, in SI."""
        return _BuiltUnit({name: _at(value, 0) for name, value in self._known()}, self._unknown)

    def samples(self) -> SearchStrategy[dict[str, Any]]:
        """Return a strategy of built units: SI values within tolerance, by parameter name."""
        from hypothesis import strategies as st

        steps = {}
        for name, value in self._known():
            if isinstance(value, OneOf):
                steps[name] = st.integers(0, len(value.options) - 1)
            elif isinstance(value, Quantity) and not value.exact:
                steps[name] = st.integers(-_STEPS, _STEPS)
        nominal = self.nominal

        def build(drawn: Mapping[str, int]) -> dict[str, Any]:
            moved = {name: _at(self._values[name], step) for name, step in drawn.items()}
            return _BuiltUnit({**nominal, **moved}, self._unknown)

        return st.fixed_dictionaries(steps).map(build)

    def call(self, model: Callable[..., Any], built: Mapping[str, Any], /, **extra: Any) -> Any:
        """Call a model on a built unit, with SI values in and out.

        Arguments are matched by name to `extra`, then to `built`, and converted to the units that
        the model is annotated with. Where the design swaps the model, its own is called.
        """
        __tracebackhide__ = True
        try:
            function, signature = self._prepared(model)
            if strays := [name for name in extra if not signature.takes(name)]:
                raise ModelError(
                    f"takes no argument called {strays[0]}", suggest(strays[0], signature.inputs)
                )
            given = {
                name: value for name, value in {**built, **extra}.items() if signature.takes(name)
            }
            if needed := sorted(
                name for name in self._unknown - given.keys() if signature.takes(name)
            ):
                _skip(needed[0])
            arguments = {
                name: self._for_model(name, value, signature) for name, value in given.items()
            }
            return _result_in_si(function(**arguments), signature)
        except ModelError as error:
            name = getattr(model, "__name__", model)
            raise TypeError(f"{name} {error.message}. {error.remedy}".strip()) from None

    def _known(self) -> list[tuple[str, Value]]:
        return [each for each in self._values.items() if each[0] not in self._unknown]

    def _prepare(self, model: Callable[..., Any]) -> tuple[Callable[..., Any], Signature]:
        swaps = self._design.models
        replaced = next((name for name in swaps if load_model(name, self._root) == model), None)
        function = model if replaced is None else load_model(swaps[replaced].model, self._root)
        return by_name(function), read_signature(function)

    def _for_model(self, name: str, value: Any, signature: Signature) -> Any:
        unit = signature.input_unit(name)
        if unit is None:
            return copy.copy(value)  # the model may change an array in place
        own = self._values.get(name)
        own = own.options[0] if isinstance(own, OneOf) else own
        if not isinstance(own, Quantity):
            return _linear(value, 1 / unit.scale, -unit.offset / unit.scale)
        # By way of the design's own unit, which alone tells 50 Hz from 50 rad/s.
        scale = Scale(own.unit, unit)
        if scale.mismatched:
            raise ModelError(f"takes {name} as {describe(unit)}, but it is {describe(own.unit)}")
        slope = Scale(own.unit, unit, span=True).to_model(1.0) / own.unit.scale
        return _linear(value, slope, scale.to_model(0.0) - slope * own.unit.offset)


class _BuiltUnit(dict[str, Any]):
    """Holds the known parameters. Asking for a `TBD` one skips the test."""

    def __init__(self, values: Mapping[str, Any], unknown: set[str]) -> None:
        super().__init__(values)
        self._unknown = unknown

    def __missing__(self, name: str) -> NoReturn:
        if name in self._unknown:
            _skip(name)
        raise KeyError(name)

    def get(self, name: str, default: Any = None) -> Any:
        return self[name] if name in self or name in self._unknown else default


def _skip(name: str) -> NoReturn:
    __tracebackhide__ = True
    pytest.skip(f"{name} is TBD")


def _at(value: Value, step: int) -> Any:
    """Return a parameter's SI value, so many steps from nominal."""
    if isinstance(value, OneOf):
        return passed_value(value.options[step], None)
    assert isinstance(value, Quantity | Word)
    if isinstance(value, Word) or not step:
        return passed_value(value, None)
    edge = value.high if step > 0 else value.low
    share = abs(step) / _STEPS_TO_THE_EDGE
    return passed_value(
        value, None, edge if share >= 1 else value.nominal + share * (edge - value.nominal)
    )


def _linear(value: Any, slope: float, offset: float) -> Any:
    if slope == 1 and not offset:
        return copy.copy(value)
    if isinstance(value, Mapping):
        return {key: _linear(each, slope, offset) for key, each in value.items()}
    if isinstance(value, list | tuple):
        return _like(value, [_linear(each, slope, offset) for each in value])
    return value * slope + offset


def _like(sequence: Any, values: list[Any]) -> Any:
    return getattr(sequence, "_make", type(sequence))(values)


def _in_si(value: Any, unit: Unit | None) -> Any:
    return value if unit is None or value is None else _linear(value, unit.scale, unit.offset)


def _result_in_si(result: Any, signature: Signature) -> Any:
    if not any(part.units for part in signature.parts.values()):
        return _in_si(result, signature.output_unit(None))

    def part(name: object, value: Any) -> Any:
        return _in_si(value, signature.output_unit(str(name)))

    if isinstance(result, Mapping):
        return {key: part(key, each) for key, each in result.items()}
    if isinstance(result, tuple):
        return _like(result, [part(index, each) for index, each in enumerate(result)])
    return _InSi(result, part)


@dataclasses.dataclass(frozen=True)
class _InSi:
    """Stands for a model's result object. Its properties still compute in the model's own units."""

    _result: Any
    _convert: Callable[[str, Any], Any]

    def __getattr__(self, name: str) -> Any:
        return self._convert(name, getattr(self._result, name))
