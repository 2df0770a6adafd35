"""Assembles graphs, so that each subexpression stands in them once."""

from __future__ import annotations

from collections.abc import Hashable, Iterable, Sequence
from typing import Any

from shall._engine.graph.graph import Graph, Node, Place

_COMMUTATIVE = frozenset({"add", "multiply"})


class Builder:
    """A graph under construction. Nodes are named by their positions; the inputs come first."""

    def __init__(self, inputs: int) -> None:
        self.inputs = inputs
        self.nodes = [Node("input", (), position) for position in range(inputs)]
        self._positions: dict[Hashable, int] = {}

    def constant(self, value: float) -> int:
        # The text tells 0.0 from -0.0, and makes NaN equal to itself.
        return self._intern(value.hex(), Node("constant", (), value))

    def add(self, op: str, *args: int, detail: Any = None, place: Place = (None, None)) -> int:
        """Return the node for `op` on `args`."""
        twice = op == "multiply" and args[0] == args[1]
        if twice or (op == "power" and self.value(args[1]) == 2):
            op, args = "square", args[:1]
        return self.put(Node(op, args, detail, place))

    def put(self, node: Node) -> int:
        """Return the position of a node whose arguments are already here."""
        if node.op == "constant":
            return self.constant(node.detail)
        args = tuple(sorted(node.args)) if node.op in _COMMUTATIVE else node.args
        return self._intern((node.op, args, node.detail), node)

    def value(self, position: int) -> float | None:
        """Return the value of a constant, and None for any other node."""
        node = self.nodes[position]
        return node.detail if node.op == "constant" else None

    def include(self, graph: Graph, inputs: Sequence[int]) -> list[int]:
        """Copy `graph`, fed by the nodes `inputs`, and return where its outputs now stand."""
        moved: list[int] = []
        for node in graph.nodes:
            if node.op == "input":
                moved.append(inputs[node.detail])
            else:
                moved.append(self.put(_moved(node, moved)))
        return [moved[output] for output in graph.outputs]

    def graph(self, outputs: Iterable[int], guards: Iterable[int] = ()) -> Graph:
        return extract(self.inputs, self.nodes, tuple(outputs), tuple(guards))

    def _intern(self, key: Hashable, node: Node) -> int:
        position = self._positions.setdefault(key, len(self.nodes))
        if position == len(self.nodes):
            self.nodes.append(node)
        return position


def extract(
    inputs: int, nodes: Sequence[Node], outputs: Sequence[int], guards: Sequence[int] = ()
) -> Graph:
    """Make a graph of the inputs, and of those nodes that the outputs and the guards need."""
    moved = {
        old: new for new, old in enumerate(ancestry(nodes, [*range(inputs), *outputs, *guards]))
    }
    return Graph(
        inputs,
        tuple(_moved(nodes[old], moved) for old in moved),
        tuple(moved[output] for output in outputs),
        tuple(sorted({moved[guard] for guard in guards})),
    )


def ancestry(nodes: Sequence[Node], roots: Iterable[int]) -> list[int]:
    """List `roots` and every node that they are computed from, in the order of computing."""
    found = set(roots)
    waiting = list(found)
    while waiting:
        for arg in nodes[waiting.pop()].args:
            if arg not in found:
                found.add(arg)
                waiting.append(arg)
    return sorted(found)


def _moved(node: Node, moved: Sequence[int] | dict[int, int]) -> Node:
    args = tuple([moved[arg] for arg in node.args])
    return node if args == node.args else Node(node.op, args, *node[2:])
