"""How a number that the user wrote relates to the number that the model sees."""

from __future__ import annotations

from dataclasses import dataclass

from shall._spec.units import compatible, convert, si_text
from shall._spec.values import Unit


@dataclass(frozen=True)
class Scale:
    """Converts both ways between a unit as written and a model's unit."""

    written: Unit
    model: Unit | None  # None where the model has no annotation: coherent SI
    span: bool = False  # the number is a difference, whatever the units say

    @property
    def difference(self) -> bool:
        return self.span or (self.model is not None and self.model.difference)

    @property
    def mismatched(self) -> bool:
        """Say whether the two units measure different things."""
        if self.model is None:
            return False
        if self.written.difference and self.model.offset and not self.span:
            return True  # a rise is no temperature
        return not compatible(self.written, self.model)

    def to_model(self, value: float) -> float:
        return convert(value, self.written, self.model, difference=self.difference)

    def to_written(self, value: float) -> float:
        source = self.model or Unit(
            si_text(self.written), dimension=self.written.dimension, cycles=self.written.cycles
        )
        return convert(value, source, self.written, difference=self.difference)
