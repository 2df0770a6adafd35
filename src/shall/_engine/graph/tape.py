"""The record of one traced call: its operations, or the first thing that could not be traced."""

from __future__ import annotations

from contextvars import ContextVar
from typing import Any

from shall._engine.finding import Obstacle
from shall._engine.graph.builder import Builder
from shall._engine.graph.frames import current_place

MOST_NODES = 50_000

USE_NUMPY = (
    "Use numpy's functions in place of those of `math`, and leave out `float()` and `dtype=float`."
)
USE_WHERE = (
    "Write `np.where(condition, a, b)` in place of `if`, and `np.maximum(a, b)` or "
    "`np.minimum(a, b)` in place of `max`, `min` or `np.max([a, b])`."
)
USE_FORMULA = "Write this step with numpy's arithmetic and elementary functions."
BE_PURE = "Compute the result from the arguments alone."
USE_DOUBLES = "Keep to real numbers in double precision."


class Tape(Builder):
    """Collects the operations of a model while `recording`.

    A refusal is noted here and never raised, so no `except` in the model can hide it.
    """

    def __init__(self, inputs: int) -> None:
        super().__init__(inputs)
        self.outputs: list[int] = []
        self.guards: list[int] = []
        self.recording = True
        self.obstacle: Obstacle | None = None
        self.if_used_later = ("the model keeps a value from one call to the next", BE_PURE)

    @property
    def operations(self) -> list[int]:
        return [index for index, node in enumerate(self.nodes) if node.args]

    def repeats(self, other: Tape) -> bool:
        """Say whether two calls computed the same results in the same way."""
        mine, theirs = ((tape.nodes, tape.outputs, tape.guards) for tape in (self, other))
        return mine == theirs or repr(mine) == repr(theirs)  # a NaN constant differs from itself

    def refuse(self, reason: str, remedy: str) -> None:
        """Stop this tape, and the one that is recording now if that is another."""
        for tape in (self, RECORDING.get()):
            if tape is not None:
                tape.obstacle = tape.obstacle or Obstacle(reason, remedy, *current_place())
                tape.recording = False

    def is_live(self) -> bool:
        """Say whether to record. To use a value of a tape that has stopped is itself refused."""
        if not self.recording:
            self.refuse(*self.if_used_later)
        return self.recording

    def record(self, op: str, *args: int, detail: Any = None) -> int:
        if len(self.nodes) > MOST_NODES:
            self.refuse(
                f"the model takes more than {MOST_NODES:,} operations",
                "Use a closed form, or name the range under `over` in place of a long array.",
            )
        return self.add(op, *args, detail=detail, place=current_place())


RECORDING: ContextVar[Tape | None] = ContextVar("RECORDING", default=None)
"""The tape of the call that is being traced."""
