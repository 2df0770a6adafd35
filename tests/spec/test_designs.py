import datetime

import pytest

from shall._spec.load import read_project
from shall._spec.values import Unknown, Word


def design(keys):
    return f"designs: {{a: {{{keys}}}}}"


def parameter(value):
    return design(f"parameters: {{x: {value}}}")


def waiver(keys):
    return design(f"waivers: [{{requirement: R, reason: Pilot batch, {keys}}}]")


def test_a_design_inherits_parameters_and_models_but_not_gate_or_waivers(read):
    designs = read.system(
        designs="""
        designs:
          last:
            extends: middle
            parameters: {speed: 2 m/s}
          middle:
            extends: first
          first:
            description: As built.
            gate: false
            parameters:
              speed: {value: 1 m/s, assumed: true}
              mass: {value: 0.1 kg ± 2 %, source: Drawing 7, assumed: true}
            models: {"m:f": "m:g"}
            waivers: [{requirement: R, reason: Old.}]
        """
    ).designs
    last, mass = designs["last"], designs["last"].parameters["mass"]
    assert list(designs) == ["last", "middle", "first"]
    assert (last.gate, last.waivers, last.description, last.extends) == (True, {}, None, "middle")
    assert (mass.text, mass.source, mass.assumed) == ("0.1 kg ± 2 %", "Drawing 7", True)
    assert (last.parameters["speed"].value.nominal, last.parameters["speed"].assumed) == (2, False)
    assert (last.models["m:f"].model, designs["first"].gate) == ("m:g", False)


def value_of(read, text):
    return read.system(designs=parameter(text)).designs["a"].parameters["x"].value


@pytest.mark.parametrize(
    "text",
    ["{one_of: [14, 13]}", "{one_of: [14,13,14]}", "{value: {one_of: [14, 13]}, source: Stock}"],
)
def test_one_of_keeps_its_order(read, text):
    options = value_of(read, text).options
    assert [(each.nominal, each.integer) for each in options] == [(14, True), (13, True)]


def test_options_take_the_unit_of_the_first(read):
    options = value_of(read, "{one_of: [3000 rpm, 60 Hz]}").options
    assert [(each.nominal, each.unit.text) for each in options] == [(3000, "rpm"), (3600, "rpm")]


def test_text_is_passed_on_whatever_it_looks_like(read):
    assert value_of(read, "{text: 316L}") == Word("316L")
    assert value_of(read, "{one_of: [steel, {text: TBD}]}").options == (Word("steel"), Word("TBD"))


def test_a_name_is_normalised_as_python_does_to_an_argument(read):
    found = read.system(designs=design("parameters: {\u00b5: 0.3}")).designs["a"].parameters
    assert list(found) == [(lambda µ: µ).__code__.co_varnames[0]]


def test_a_waivers_limit_takes_the_requirements_unit(read):
    found = read.system(designs=waiver("until: 2027-03-31, at_most: 0.045 kN")).designs["a"].waivers
    assert (found["R"].reason, found["R"].until) == ("Pilot batch", datetime.date(2027, 3, 31))
    assert (found["R"].limit.high, found["R"].limit.unit.text) == (45, "N")


def test_a_waiver_on_a_span_of_temperature_is_a_difference(read):
    span = "requirements: [{id: R, verify: {model: 'm:f', measure: span, at_most: 5 °C}}]"
    assert read.system(span, waiver("at_most: 6 K")).designs["a"].waivers["R"].limit.high == 6


def test_a_waivers_limit_needs_a_computed_one(read):
    assert "no computed limit" in read.problem("requirements: [{id: R}]", waiver("at_most: 1"))


def test_a_broken_check_draws_no_complaint_from_its_waiver(read):
    broken = "requirements: [{id: R, verify: {model: 'm:f', at_most: 1 Nx}}]"
    assert "unknown unit" in read.problem(broken, waiver("at_most: 45 N"))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (parameter("[1, 2]"), "a range or a choice"),
        (parameter(""), "x has no value"),
        (parameter("{source: a}"), "x has no value"),
        (parameter("{valeu: 1}"), "Did you mean value?"),
        (parameter("{value: 1, tolerance: 2}"), "on one line"),
        (parameter("{value: 1, text: a}"), "both value and text"),
        (parameter("{value: 12,5 mm}"), "a comma splits"),
        (parameter("1,500"), "a comma splits"),
        (parameter("{one_of: []}"), "is empty"),
        (parameter("{one_of: [1,5, 2,5]}"), "a comma splits 1,5"),
        (parameter("{one_of: [1,000]}"), "a comma splits 1,000"),
        (parameter("{one_of: [1, 2 mm]}"), "unit after each"),
        (parameter("{one_of: [80, 90 %]}"), "unit after each"),
        (parameter("{one_of: [1 ± 0.1, 2]}"), "exact values"),
        (parameter("{one_of: [1, TBD]}"), "exact values"),
        (design("speed: 3 m/s"), "go under parameters"),
        (design("parameters: [{x: 1}]"), "with no dash"),
        (design("gate: never"), "true or false"),
        (design("extends: b"), "no design b to extend"),
        (design("models: {'m:f': g}"), "module:function"),
        ("designs: {a: {extends: b}, b: {extends: a}, c: {extends: a}}", "circle: a -> b -> a"),
        ("designs: {a: {}}\n---\ndesigns: {a: {}}", "duplicate design a"),
        ("designs: [a]", "must be a mapping"),
        ("system: ss\ndesigns: {a: {}}", "system ss has designs but no requirements"),
        ("sytem: s\ndesigns: {a: {}}", "Did you mean system?"),
        (design("waivers: [{requirement: Q, reason: a}]"), "no requirement Q to waive"),
        (design("waivers: [{requirement: R}]"), "lacks the key reason"),
        (design("waivers: [{requirement: R, reason: ' '}]"), "reason is empty"),
        (design("waivers: [&w {requirement: R, reason: a}, *w]"), "a second waiver"),
        (waiver("until: 31/03/2027"), "not a date"),
        (waiver("until: 2027-02-30"), "not a date"),
        (waiver("at_most: 45 kg"), "is a mass, but"),
        (waiver("at_most: TBD"), "cannot be TBD"),
    ],
)
def test_one_mistake_gives_one_message(read, text, expected):
    assert expected in read.problem(designs=text)


def test_what_cannot_be_read_is_unknown_or_left_out(read):
    root = read.write(
        designs="""
        designs:
          a: {parameters: {x: 1 mx, y: 2 mm}}
          b: {parametres: {x: 1 mm}}
          c: {extends: b}
        """
    )
    project, problems = read_project(root)
    (kept,) = project.systems["s"].designs.values()
    assert len(problems) == 2
    assert (kept.parameters["x"].value, kept.parameters["y"].value.nominal) == (Unknown(), 2)
