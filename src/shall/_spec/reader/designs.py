"""Drafts to designs: what they inherit merged in, and their waivers checked."""

from __future__ import annotations

from collections.abc import Mapping

from shall._spec.blocks import Fields
from shall._spec.nodes import Scalar
from shall._spec.parameters import parameters
from shall._spec.problems import InputError, Problem
from shall._spec.project import Design, Requirement, Swap, Waiver
from shall._spec.reader.cycles import cut_cycles
from shall._spec.reader.drafts import Roster, missing
from shall._spec.reader.limits import in_unit, read_limit
from shall._spec.values import Limit

MAX_INHERITED = 2_000_000
"""Each design holds a copy of what it inherits, so a long chain would grow with its square."""


def build_designs(
    system: str,
    roster: Roster,
    ids: Roster,
    requirements: Mapping[str, Requirement],
    problems: list[Problem],
) -> dict[str, Design]:
    """Return a system's designs in file order, less those whose parameters are not all known."""
    bases = _bases(roster, problems)
    built: dict[str, Design] = {}
    inherited = 0
    for text in _bases_first(roster, bases):
        name, fields = roster.entries[text]
        if fields is None:
            continue
        waivers = _waivers(fields, ids, requirements, problems)
        base = built.get(bases.get(text, ""))
        if not _readable(fields) or (fields.get("extends") and not base):
            continue
        inherited += len(base.parameters) + len(base.models) if base else 0
        if inherited > MAX_INHERITED:
            message = f"the designs inherit more than {MAX_INHERITED:,} parameters in all"
            problems.append(name.problem(message, "Split the system, or keep fewer designs."))
            break
        built[text] = _design(system, name, fields, base, waivers)
    return {text: built[text] for text in roster.entries if text in built}


def _readable(design: Fields) -> bool:
    """Say whether the design's parameters and models are all there, so that none is missed."""
    return not design.stray and design.broken.isdisjoint(("extends", "parameters", "models"))


def _bases(roster: Roster, problems: list[Problem]) -> dict[str, str]:
    links: dict[str, dict[str, Scalar]] = {}
    for text, (_, fields) in roster.entries.items():
        if base := fields and fields.get("extends"):
            if base.text in roster.entries:
                links[text] = {base.text: base}
            elif roster.complete:
                others = (each for each in roster.entries if each != text)
                missing(base, f"there is no design {base.text} to extend", others, problems)
    cut_cycles(links, "extends", str, problems)
    return {text: base for text, targets in links.items() for base in targets}


def _bases_first(roster: Roster, bases: Mapping[str, str]) -> list[str]:
    order: dict[str, None] = {}
    for text in roster.entries:
        chain = [text]
        while chain[-1] in bases and chain[-1] not in order:
            chain.append(bases[chain[-1]])
        order |= dict.fromkeys(reversed(chain))
    return list(order)


def _design(
    system: str, name: Scalar, fields: Fields, base: Design | None, waivers: dict[str, Waiver]
) -> Design:
    swaps = {old.text: Swap(new.text, new.location) for old, new in fields.get("models", ()) if new}
    return Design(
        system=system,
        name=name.text,
        location=name.location,
        description=fields.get("description"),
        gate=fields.get("gate", True),
        extends=base.name if base else None,
        parameters={
            **(base.parameters if base else {}),
            **parameters(fields.get("parameters", ())),
        },
        models={**(base.models if base else {}), **swaps},
        waivers=waivers,
    )


def _waivers(
    design: Fields, ids: Roster, requirements: Mapping[str, Requirement], problems: list[Problem]
) -> dict[str, Waiver]:
    waivers: dict[str, Waiver] = {}
    for fields in design.get("waivers", ()):
        name = fields and fields.get("requirement")
        if not name:
            continue
        if ids.lacks(name.text):
            missing(name, f"there is no requirement {name.text} to waive", ids.entries, problems)
        elif name.text in waivers:
            remedy = f"The first stands at {waivers[name.text].location}. Keep one of the two."
            problems.append(name.problem(f"a second waiver for {name.text}", remedy))
        elif name.text in requirements and not fields.broken:
            try:
                waivers[name.text] = _waiver(fields, requirements[name.text], ids)
            except InputError as error:
                problems += error.problems
    return waivers


def _waiver(fields: Fields, requirement: Requirement, ids: Roster) -> Waiver:
    if not fields.get("reason"):
        raise fields.key("reason").error("reason is empty", "Say why the violation is accepted.")
    return Waiver(
        requirement=requirement.id,
        reason=fields.get("reason"),
        location=fields.get("requirement").location,
        until=fields.get("until"),
        limit=_waiver_limit(fields, requirement, ids),
    )


def _waiver_limit(fields: Fields, requirement: Requirement, ids: Roster) -> Limit | None:
    check = requirement.check
    span = check is not None and check.measure == "span"
    limit = read_limit(fields, difference=span)
    if limit is None:
        return None
    if not limit.known:
        remedy = "Say how far the violation is excused, or leave the limit out."
        raise InputError(Problem("a waiver's limit cannot be TBD", limit.location, remedy))
    if check is None and _check_was_meant(ids.entries[requirement.id][1]):
        raise InputError()
    if check is None or not check.limit.known:
        message = f"the waiver has a limit, but {requirement.id} has no computed limit to relax"
        raise InputError(Problem(message, limit.location, "Remove the limit from the waiver."))
    return in_unit(limit, check.limit.unit, difference=span)


def _check_was_meant(requirement: Fields | None) -> bool:
    if requirement is None or requirement.broken or requirement.stray:
        return True
    verify = requirement.get("verify")
    return bool(verify and (verify.broken or verify.stray or "model" in verify.written))
