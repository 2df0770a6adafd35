"""A model's formula, as a list of operations in the order in which they are computed."""

from __future__ import annotations

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from functools import cached_property
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

Floats = NDArray[np.float64]
Mask = NDArray[np.bool_]
Place = tuple[str | None, int | None]  # a file and a line of the model

_SMALL_EXPONENTS = frozenset(range(3, 17))  # 15 roundings stay within the 8 ULP of a proof


class Table(NamedTuple):
    """The fixed points that `np.interp` joins. `x` rises."""

    x: tuple[float, ...]
    y: tuple[float, ...]


class Node(NamedTuple):
    """One operation on earlier nodes.

    `op` and `detail` are "input" and its position, "constant" and its value, "interp" and its
    table, "opaque" and a ufunc from outside numpy; or else "where" or the name of a numpy ufunc.
    """

    op: str
    args: tuple[int, ...] = ()
    detail: Any = None
    place: Place = (None, None)
    known: tuple[float, float] | None = None  # proved to hold its value, all over the box


@dataclass(frozen=True)
class Graph:
    """What a model computes from `inputs` numbers.

    `guards` are the operations that Python does on its own floats. Where numpy would give an
    infinity or a NaN they raise, or turn complex, so they count even if nothing uses their result.
    """

    inputs: int
    nodes: tuple[Node, ...]
    outputs: tuple[int, ...]
    guards: tuple[int, ...] = ()

    def evaluate(self, columns: Sequence[ArrayLike]) -> tuple[Floats, Mask | None]:
        """Compute the outputs, along a last axis, for inputs that broadcast together.

        The mask, None if it would be empty, marks the points at which the model has to be asked
        itself: with plain floats it may raise there, or return no usable number.
        """
        inputs = [np.asarray(column, dtype=np.float64) for column in columns]
        shape = np.broadcast_shapes(*{column.shape for column in inputs})
        values: list[Any] = [
            inputs[node.detail] if node.op == "input" else node.detail for node in self.nodes
        ]
        doubts = []
        with np.errstate(all="ignore"):
            for index, function, args, checked, spent in self._steps:
                values[index] = function(*[values[arg] for arg in args])
                if checked and not (finite := np.isfinite(values[index])).all():
                    doubts.append(~finite)
                for arg in spent:
                    values[arg] = None
        results = np.empty((len(self.outputs), *shape))
        for position, output in enumerate(self.outputs):
            results[position] = values[output]
        if not (finite := np.isfinite(results)).all():
            doubts.append(~finite.all(axis=0))
        doubtful = np.zeros(shape, dtype=bool) if doubts else None
        for doubt in doubts:
            doubtful |= doubt
        return results.transpose(*range(1, results.ndim), 0), doubtful

    @cached_property
    def dependence(self) -> Mask:
        """Which nodes (rows) depend on which inputs (columns)."""
        depends = np.zeros((len(self.nodes), self.inputs), dtype=bool)
        for row, node in zip(depends, self.nodes, strict=True):
            if node.op == "input":
                row[node.detail] = True
            for arg in node.args:
                row |= depends[arg]
        return depends

    @cached_property
    def _steps(self) -> list[_Step]:
        last_use = {arg: index for index, node in enumerate(self.nodes) for arg in node.args}
        guards, outputs = set(self.guards), set(self.outputs)
        return [
            _Step(
                index,
                _function(node, self.nodes[node.args[-1]]),
                node.args,
                index in guards,
                [arg for arg in node.args if last_use[arg] == index and arg not in outputs],
            )
            for index, node in enumerate(self.nodes)
            if node.args
        ]


class _Step(NamedTuple):
    target: int
    function: Callable[..., Any]
    args: tuple[int, ...]
    checked: bool
    spent: list[int]  # freed at once, so that a batch stays in the processor's cache


def _function(node: Node, last_argument: Node) -> Callable[..., Any]:
    constant = last_argument.detail if last_argument.op == "constant" else None
    if node.op == "power" and constant in _SMALL_EXPONENTS:
        return _whole_power
    if node.op == "interp":
        x, y = np.array(node.detail.x), np.array(node.detail.y)
        return lambda at: np.interp(at, x, y)
    function: Callable[..., Any] = node.detail if node.op == "opaque" else getattr(np, node.op)
    return function


def _whole_power(base: Any, exponent: float) -> Any:
    """Square and multiply: on a negative base, `np.power` takes a hundred times as long."""
    if exponent == 1:
        return base
    even = np.square(_whole_power(base, exponent // 2))
    return even * base if exponent % 2 else even
