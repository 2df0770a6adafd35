"""Lets each branch of a `where` assume its condition.

`where(x > 0, sqrt(x), 0)` becomes `where(x > 0, sqrt(maximum(x, 0)), 0)`. The result is the same
at every point, but now the root is defined even where it is not chosen.
"""

from __future__ import annotations

from collections.abc import Iterator
from math import inf, nextafter
from typing import NamedTuple

from shall._engine.graph.builder import Builder, ancestry
from shall._engine.graph.graph import Graph, Node

_MOST_NODES = 2_000


class _Order(NamedTuple):
    lesser: int
    greater: int
    strict: bool


def assume_conditions(graph: Graph) -> Graph:
    """Rewrite the branches. Guards stay as they are: they raise whichever branch is chosen."""
    builder = Builder(graph.inputs)
    moved = list(range(graph.inputs))
    for node in graph.nodes[graph.inputs :]:
        args = [moved[arg] for arg in node.args]
        if node.op == "where" and len(builder.nodes) < _MOST_NODES:
            for position, holds in ((1, True), (2, False)):
                for order in list(_orders(builder.nodes, args[0], holds)):
                    args[position] = _assuming(builder, args[position], order)
        moved.append(builder.put(node._replace(args=tuple(args))))
    return builder.graph((moved[o] for o in graph.outputs), (moved[g] for g in graph.guards))


def _orders(nodes: list[Node], condition: int, holds: bool) -> Iterator[_Order]:
    """List what follows from a condition being true, or false."""
    op, args = nodes[condition].op, nodes[condition].args
    if op == "logical_not":
        yield from _orders(nodes, args[0], not holds)
    elif op == ("logical_and" if holds else "logical_or"):
        for arg in args:
            if nodes[arg].op != op or arg == args[0]:  # a long chain nests on the left
                yield from _orders(nodes, arg, holds)
    elif op.startswith(("less", "greater")):
        lesser, greater = args if op.startswith("less") == holds else args[::-1]
        yield _Order(lesser, greater, op.endswith("equal") != holds)


def _assuming(builder: Builder, branch: int, order: _Order) -> int:
    copies: dict[int, int] = {}
    for index in ancestry(builder.nodes, [branch]):
        node = builder.nodes[index]
        args = tuple(copies[arg] for arg in node.args)
        copy = index if args == node.args else builder.put(node._replace(args=args))
        for op, end in _clamps(builder, index, order):
            copy = builder.add(op, copy, builder.constant(end), place=node.place)
        copies[index] = copy
    return copies[branch]


def _clamps(builder: Builder, index: int, order: _Order) -> Iterator[tuple[str, float]]:
    """List the limits that an order puts on one node."""
    node, lesser = builder.nodes[index], builder.nodes[order.lesser]
    floor, ceiling = builder.value(order.lesser), builder.value(order.greater)

    def past(end: float, direction: float) -> float:
        return nextafter(end, direction) if order.strict else end

    if floor is not None and index == order.greater:
        yield "maximum", past(floor, inf)
    if ceiling is not None and index == order.lesser:
        yield "minimum", past(ceiling, -inf)
    if ceiling is not None and lesser.op == "absolute" and index == lesser.args[0]:
        yield "minimum", past(ceiling, -inf)
        yield "maximum", past(-ceiling, inf)
    if node.op == "subtract" and node.args == (order.greater, order.lesser):
        yield "maximum", past(0.0, inf)
    if node.op == "subtract" and node.args == (order.lesser, order.greater):
        yield "minimum", past(0.0, -inf)
