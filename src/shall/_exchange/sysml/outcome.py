"""What each design carries for one requirement, and the constraints that judge it."""

from __future__ import annotations

import math
import operator
from collections.abc import Iterator, Mapping
from dataclasses import dataclass

from shall._checks.evidence import Analysis, Reading, Verdict
from shall._exchange.sysml.quantities import Scale, beside_limit, comparisons, scale_of
from shall._exchange.sysml.syntax import Names, block, quoted
from shall._spec.project import Requirement
from shall._spec.units import parse_unit
from shall._spec.values import Limit
from shall._trace.matrix import Result

DECIDED = (Verdict.SATISFIED, Verdict.VIOLATED)
_OPERATORS = {">": operator.gt, ">=": operator.ge, "<": operator.lt, "<=": operator.le}


@dataclass(frozen=True)
class Outcome:
    """One requirement's results, as an attribute of the designs."""

    name: str
    results: Mapping[str, Result]  # by design
    limit: Limit | None
    scale: Scale

    @classmethod
    def of(cls, requirement: Requirement, results: Mapping[str, Result], name: str) -> Outcome:
        check = requirement.check
        if not (check and check.limit.known):
            return cls(name, results, None, Scale("", ""))
        analyses = [each.analysis for each in results.values() if each.analysis]
        difference = check.measure == "span" or any(each.difference for each in analyses)
        return cls(name, results, check.limit, scale_of(check.limit.unit, difference=difference))

    def declaration(self) -> list[str]:
        features = []
        if self.limit:
            features += [f"attribute {end} : {self.scale.type};" for end in ("lowest", "highest")]
        if self._needs_evidence():
            features.append("attribute evidenceHolds : ScalarValues::Boolean;")
        return block(f"attribute {self.name}", features)

    def constraints(self) -> Iterator[str]:
        """Yield at least one: in SysML, a requirement with no constraint holds for anything."""
        if self.limit:
            tests = " and ".join(
                f"design.{self.name}.{extreme} {sign} {self.scale.literal(end)}"
                for extreme, sign, end in comparisons(self.limit, self.scale)
            )
            yield f"require constraint limit {{ {tests} }}"
        if self._needs_evidence():
            yield f"require constraint evidence {{ design.{self.name}.evidenceHolds }}"

    def values(self, design: str) -> list[str]:
        """Return nothing for a pair that is not decided, so that no tool can find it satisfied."""
        result = self.results[design]
        if result.verdict not in DECIDED:
            return []
        lines = [
            f"attribute :>> {extreme} = {self.scale.literal(value)};"
            for extreme, value in self._extremes(result.analysis).items()
        ]
        if self._needs_evidence():
            holds = str(result.verdict is Verdict.SATISFIED).lower()
            lines.append(f"attribute :>> evidenceHolds = {holds};")
        if result.analysis and result.analysis.worst_case:
            lines += block("attribute worstCase", _point(result.analysis.worst_case))
        return block(f"attribute :>> {self.name}", lines)

    def _needs_evidence(self) -> bool:
        """Say whether a verdict rests on more than the limit: on tests, records or children."""
        return not self.limit or any(
            self._by_limit(each) is not each.verdict
            for each in self.results.values()
            if each.verdict in DECIDED
        )

    def _by_limit(self, result: Result) -> Verdict | None:
        extremes = self._extremes(result.analysis)
        if not (self.limit and extremes):
            return None
        asked = comparisons(self.limit, self.scale)
        holds = all(_OPERATORS[sign](extremes[extreme], end) for extreme, sign, end in asked)
        return Verdict.SATISFIED if holds else Verdict.VIOLATED

    def _extremes(self, analysis: Analysis | None) -> dict[str, float]:
        if not (self.limit and analysis and analysis.observed):
            return {}
        lowest, highest = (
            beside_limit(value, self.limit, analysis.nominal or 0.0, self.scale)
            for value in analysis.observed
        )
        return {"lowest": lowest, "highest": highest} if math.isfinite(highest - lowest) else {}


def _point(point: Mapping[str, Reading]) -> Iterator[str]:
    names = Names()
    for name, reading in point.items():
        yield f"attribute {names.take(name)} = {_reading(reading)};"


def _reading(reading: Reading) -> str:
    value = reading.value
    if isinstance(value, str):
        return quoted(value, '"')
    if isinstance(value, int) and not reading.unit:
        return str(value).lower()
    scale = scale_of(parse_unit(reading.unit or ""))
    return scale.literal(scale.convert(value))
