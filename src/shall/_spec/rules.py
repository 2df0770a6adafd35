"""Every key of the two kinds of file. The reader and the JSON Schemas both come from here."""

from __future__ import annotations

from typing import get_args

from shall._spec.blocks import Block, Rule
from shall._spec.parameters import AnyForm, Literal, Options, ShortForm
from shall._spec.project import Kind, Measure, Method
from shall._spec.shapes import (
    Choice,
    Count,
    Date,
    Flag,
    Free,
    ListOf,
    MapOf,
    ModelName,
    Name,
    Several,
    Text,
)

_TEXT = {"text": Rule(Literal(), "Text that is passed on as it is, such as 316L.", blank=False)}
_CHOICE = _TEXT | {
    "one_of": Rule(
        Options(AnyForm(Block("an entry of one_of", _TEXT))),
        "Any one of these values, and nothing in between. The first is nominal.",
        blank=False,
    )
}
PARAMETER = Block(
    "a parameter",
    {
        "value": Rule(
            AnyForm(Block("a value", _CHOICE)),
            "A value such as 12.5 ± 0.05 mm, 0 .. 360 deg, steel or TBD.",
            blank=False,
        ),
        **_CHOICE,
        "source": Rule(Text(), "Where the value comes from."),
        "assumed": Rule(Flag(), "True if the value is an assumption."),
    },
    hints=dict.fromkeys(
        ("nominal", "tolerance", "tol", "unit", "units", "min", "max"),
        "Write the value on one line, as in value: 12.5 ± 0.05 mm, or value: 3 .. 5 kg.",
    ),
)
_PARAMETERS = MapOf(Name(), AnyForm(PARAMETER), "speed: 3000 rpm ± 2 %")

LIMITS = {
    "at_least": Rule(ShortForm(), "The lowest value allowed, such as 20 mm, or TBD.", blank=False),
    "above": Rule(ShortForm(), "A value to be exceeded, such as 20 mm, or TBD.", blank=False),
    "at_most": Rule(ShortForm(), "The highest value allowed, such as 40 N, or TBD.", blank=False),
    "below": Rule(ShortForm(), "A value never to be reached, such as 40 N, or TBD.", blank=False),
    "within": Rule(ShortForm(), "A band such as 4 m/s ± 5 % or 3 .. 3.5 deg, or TBD.", blank=False),
}
_LIMIT_SYNONYMS = {
    **dict.fromkeys(("max", "maximum", "limit", "upper", "le"), "at_most"),
    **dict.fromkeys(("min", "minimum", "lower", "ge"), "at_least"),
    **dict.fromkeys(("less_than", "under", "lt"), "below"),
    **dict.fromkeys(("greater_than", "more_than", "gt"), "above"),
    **dict.fromkeys(("between", "range", "equals"), "within"),
}

COMPUTED = {
    "model": Rule(ModelName(), "The function to call, as module:function.", blank=False),
    **LIMITS,
    "given": Rule(_PARAMETERS, "Conditions of this check. They override the design's parameters."),
    "over": Rule(_PARAMETERS, "What the measure reduces over, such as an angle or time."),
    "measure": Rule(Choice(get_args(Measure)), "What must meet the limit. The default is each."),
    "output": Rule(Name(), "Which of the model's results: a key, an attribute or an index."),
    "evaluations": Rule(Count(), "The most evaluations that the sweep may spend on this check."),
}
RECORDED = {
    "method": Rule(Choice(get_args(Method)), "How people gather the evidence.", blank=False),
    "reference": Rule(Text(), "The document that records the evidence."),
    "passed": Rule(Several(), "The designs that passed."),
    "failed": Rule(Several(), "The designs that failed."),
}
EXTERNAL = {
    "junit": Rule(Name(), "The path or glob of another runner's JUnit XML.", blank=False),
    "tests": Rule(Several(), "Patterns for the names of the cases. The default is every case."),
}
VERIFY = Block(
    "verify",
    COMPUTED | RECORDED | EXTERNAL,
    synonyms=_LIMIT_SYNONYMS | {"function": "model", "conditions": "given", "sweep": "over"},
    hints={"applies_to": "It belongs to the requirement: indent it like verify."},
)

REQUIREMENT = Block(
    "a requirement",
    {
        "id": Rule(Name(), "An id is unique within its system.", required=True, blank=False),
        "name": Rule(Text(), "A few words that name the requirement."),
        "text": Rule(Text(), "What the system shall do."),
        "kind": Rule(Choice(get_args(Kind)), "A heading or a note needs no evidence."),
        "parent": Rule(Name(), "The id that contains this one, or null for none."),
        "derived_from": Rule(Several(), "The ids that it derives from; system/id in another."),
        "refines": Rule(Several(), "The ids that it refines; system/id in another system."),
        "satisfied_by": Rule(Several(), "The names of the blocks that satisfy it."),
        "applies_to": Rule(Several(), "List the designs, or leave it out for all.", blank=False),
        "rationale": Rule(Text(), "Why it is required."),
        "source": Rule(Text(), "Where it comes from."),
        "tags": Rule(Several(), "Labels of your own."),
        "assumed": Rule(Flag(), "True if the requirement is an assumption."),
        "attributes": Rule(Free(), "Fields of your own."),
        "verify": Rule(VERIFY, "The evidence: a model and a limit, a record, or JUnit results."),
    },
    synonyms={"title": "name", "description": "text", "statement": "text", "check": "verify"},
    hints={
        **dict.fromkeys(VERIFY.rules, "It belongs under verify: indent it further."),
        **dict.fromkeys(
            ("children", "requirements"),
            "List requirements one after the other: dotted ids or parent make the tree.",
        ),
    },
    otherwise="Fields of your own go under attributes.",
)

WAIVER = Block(
    "a waiver",
    {
        "requirement": Rule(Name(), "Name the id that is excused.", required=True, blank=False),
        "reason": Rule(Text(), "Say why the violation is accepted.", required=True, blank=False),
        "until": Rule(Date(), "The last day on which it holds, as 2027-03-31.", blank=False),
        **LIMITS,
    },
    synonyms=_LIMIT_SYNONYMS | {"id": "requirement", "expires": "until", "rationale": "reason"},
)

DESIGN = Block(
    "a design",
    {
        "description": Rule(Text(), "What sets this design apart."),
        "gate": Rule(Flag(), "If false, it is reported but cannot fail the build."),
        "extends": Rule(Name(), "The design whose parameters and models it inherits."),
        "parameters": Rule(_PARAMETERS, "The values that models take as arguments, by name."),
        "models": Rule(
            MapOf(ModelName(), ModelName(), "models.tram:speed: models.tram:regulated_speed"),
            "Functions that this design uses in place of others.",
        ),
        "waivers": Rule(
            ListOf(WAIVER, "a waiver", "requirement: 1.2"), "Violations that are accepted."
        ),
    },
    synonyms={"params": "parameters", "base": "extends", "inherits": "extends"},
    otherwise="Values for the models go under parameters.",
    blank=True,
)

_SYSTEM = Rule(Name(), "The system's name. The default is the file's name without its suffix.")
_ANCHORS = "A key that starts with x- is ignored, and can hold anchors."

REQUIREMENT_FILE = Block(
    "a requirement file",
    {
        "system": _SYSTEM,
        "title": Rule(Text(), "The system's name for readers."),
        "requirements": Rule(
            ListOf(REQUIREMENT, "a requirement", "id: 1.2"),
            "It lists the requirements, headings and notes.",
            required=True,
        ),
    },
    hints={"designs": "Designs go in a file of their own, under designs/."},
    otherwise=_ANCHORS,
    spare="x-",
)

DESIGN_FILE = Block(
    "a design file",
    {
        "system": _SYSTEM,
        "designs": Rule(
            MapOf(Name(), DESIGN, "balanced: {parameters: ...}"),
            "It holds the candidate designs, by name.",
            required=True,
        ),
    },
    hints={
        "requirements": "Requirements go in a file of their own, under requirements/.",
        "parameters": "Parameters belong to a design, named under designs.",
    },
    otherwise=_ANCHORS,
    spare="x-",
)
