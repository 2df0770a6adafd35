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
    def of(cls, axis: Axis, start: float, end: float, pad: float = 0.0) -> Side:
        if axis.kind == "list":
            names = tuple(clipped(quantity(each, None), _NAME_WIDTH) for each in axis.values)
            return cls(axis, Scale(-0.5, len(names) - 0.5, start, end, names))
        ends = [float(each) for each in axis.values]
        if axis.kind == "whole":
            ends = [min(ends) - 0.5, max(ends) + 0.5]
        return cls(axis, Scale.around(ends, start, end, pad))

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
        """Return the places that part each setting from the next, and the two ends."""
        places = [self.place(each) for each in settings]
        halfway = [round((a + b) / 2, 1) for a, b in itertools.pairwise(places)]
        ends = self.scale.start, self.scale.end
        first, last = (
            ends if self.position(settings[0]) <= self.position(settings[-1]) else ends[::-1]
        )
        return [first, *halfway, last]
