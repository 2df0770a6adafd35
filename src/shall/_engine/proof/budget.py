"""Counts a proof's work. No clock is read, so the same question always gets the same answer."""

from __future__ import annotations

from dataclasses import dataclass

OVERHEAD = 300
"""Whatever its size, a batch costs about as much again as this many boxes."""


@dataclass
class Budget:
    """Work is counted in operations on boxes: the nodes of a graph times the boxes of a batch."""

    allowed: int
    spent: int = 0
    boxes: int = 0

    def charge(self, nodes: int, boxes: int) -> None:
        # Choosing, splitting and queueing a box costs about as much as ten nodes.
        self.spent += (nodes + 10) * (boxes + OVERHEAD)
        self.boxes += boxes

    @property
    def exhausted(self) -> bool:
        return self.spent >= self.allowed
