"""A requirement's `verify` block: a computed check, a record, another runner's tests."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from typing import NamedTuple, TypeVar

from shall._spec.blocks import Fields, Rule
from shall._spec.nodes import plain
from shall._spec.parameters import parameters
from shall._spec.problems import InputError, Problem
from shall._spec.project import Check, ExternalTests, Plain, Record
from shall._spec.reader.limits import read_limit
from shall._spec.rules import COMPUTED, EXTERNAL, RECORDED

_Part = TypeVar("_Part")


class Verification(NamedTuple):
    """The parts of one block. A part that could not be read is None."""

    check: Check | None = None
    record: Record | None = None
    external: ExternalTests | None = None
    written: Mapping[str, Plain] | None = None


def read_verification(fields: Fields, problems: list[Problem]) -> Verification:
    """Read the block, adding its mistakes to `problems`."""
    written = {key: plain(node) for key, (_, node) in fields.written.items()}
    if "model" in fields.values and "method" in fields.values:
        remedy = "Keep one. For both kinds of evidence, give the requirement a child for each."
        problems.append(fields.key("method").problem("verify has both model and method", remedy))
        return Verification(written=written)
    return Verification(
        check=_part(fields, COMPUTED, _check, problems),
        record=_part(fields, RECORDED, _record, problems),
        external=_part(fields, EXTERNAL, _external, problems),
        written=written,
    )


def _part(
    fields: Fields,
    rules: Mapping[str, Rule],
    build: Callable[[Fields], _Part],
    problems: list[Problem],
) -> _Part | None:
    """Build one kind of evidence. The first of its keys is the one that the others need."""
    head = next(iter(rules))
    present = [key for key in fields.values if key in rules]
    if not present or fields.stray or not fields.broken.isdisjoint(rules):
        return None
    try:
        if head not in present:
            remedy = f"Add {head}, or remove {present[0]}. {rules[head].doc}"
            raise fields.key(present[0]).error(f"verify has {present[0]} but no {head}", remedy)
        return build(fields)
    except InputError as error:
        problems += error.problems
        return None


def _check(fields: Fields) -> Check:
    model, measure = fields.get("model"), fields.get("measure", "each")
    limit = read_limit(fields, difference=measure == "span")
    if limit is None:
        remedy = "Add at_most, at_least, below, above or within. Its value may be TBD."
        raise model.error(f"the check of {model.text} has no limit", remedy)
    given, over = parameters(fields.get("given", ())), parameters(fields.get("over", ()))
    if both := [name for name in over if name in given]:
        remedy = "Under given the limit holds at each value; under over the measure reduces them."
        message = f"{both[0]} is under both given and over"
        raise InputError(Problem(message, over[both[0]].location, f"Keep one. {remedy}"))
    output = fields.get("output")
    return Check(
        model=model.text,
        limit=limit,
        location=model.location,
        measure=measure,
        given=given,
        over=over,
        output=output.text if output else None,
        evaluations=fields.get("evaluations"),
    )


def _record(fields: Fields) -> Record:
    passed, failed = fields.texts("passed"), fields.texts("failed")
    for name in fields.get("failed", ()):
        if name.text in passed:
            raise name.error(f"design {name.text} both passed and failed", "Keep it in one list.")
    method = fields.written["method"][1]
    if (passed or failed) and not fields.get("reference"):
        remedy = "Add reference, with the document that records the result."
        raise method.error(f"the {fields.get('method')} names designs but no reference", remedy)
    return Record(fields.get("method"), fields.get("reference"), passed, failed, method.location)


def _external(fields: Fields) -> ExternalTests:
    junit = fields.get("junit")
    return ExternalTests(junit.text, fields.texts("tests"), junit.location)
