"""Places the settings of an explored parameter along one side of a drawing."""

from __future__ import annotations

import itertools
from collections.abc import Sequence
from dataclasses import dataclass

from shall._report.html.drawing.axes import titled
from shall._report.html.drawing.scale import Scale
from shall._report.html.drawing.shapes import clipped
from shall._spec.notation import quantity
from shall._trace.exploration import Axis, Setting

_NAME_WIDTH = 62


@dataclass(frozen=True)
class Side:
    """An axis with its scale. A list's choices stand at even steps, in the order given."""

    axis: Axis
    scale: Scale

    @classmethod
    def of(cls, axis: Axis, start: float, end: float) -> Side:
        if axis.kind == "list":
            names = tuple(clipped(quantity(each, None), _NAME_WIDTH) for each in axis.values)
            return cls(axis, Scale(-0.5, len(names) - 0.5, start, end, names))
        ends = [float(each) for each in axis.values]
        if axis.kind == "whole":
            ends = [min(ends) - 0.5, max(ends) + 0.5]
        return cls(axis, Scale.around(ends, start, end))

    @property
    def title(self) -> str:
        return titled(self.axis.name, self.axis.unit)

    def position(self, setting: Setting) -> float:
        return self.axis.values.index(setting) if self.axis.kind == "list" else float(setting)

    def place(self, setting: Setting) -> float:
        return self.scale(self.position(setting))

    def present(self) -> float | None:
        """Return the place of the design as it stands, if that is on the axis."""
        setting = self.axis.present
        if self.axis.kind == "list":
            return (
                self.place(setting) if setting is not None and setting in self.axis.values else None
            )
        if setting is None or isinstance(setting, str):
            return None
        return self.place(setting) if self.scale.low <= setting <= self.scale.high else None

    def edges(self, settings: Sequence[Setting]) -> list[float]:
        """Return the places that bound the two halves of each setting's patch."""
        places = [self.place(each) for each in settings]
        halfway = [round((a + b) / 2, 1) for a, b in itertools.pairwise(places)]
        beyond = zip(places, [*halfway, self.scale.end], strict=True)
        return [self.scale.start, *itertools.chain.from_iterable(beyond)]

    def halves(self, nodes: int) -> list[tuple[int, int]]:
        """Return, for each half of each patch, its node and the node that it lies towards.

        Between whole numbers or listed values there is nothing, so there both are the same.
        """
        steps = (-1, 1) if self.axis.kind == "range" else (0, 0)
        return [(n, min(max(n + step, 0), nodes - 1)) for n in range(nodes) for step in steps]
