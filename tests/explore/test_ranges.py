import pytest

from shall._explore.ranges import read_variations
from shall._spec.load import load_project
from shall._spec.problems import InputError
from tests.explore.rig import rig


@pytest.fixture
def read(project):
    def variations(value, *texts, nominal=False):
        rig(project, {"R": ("x, load: x", "given: {load: 1 N}, at_most: 1")}, f"x: {value}")
        system = load_project(project.root).systems["rig"]
        return read_variations(texts, system, system.designs["base"], nominal=nominal)

    return variations


@pytest.mark.parametrize(
    ("value", "text", "kind", "values", "unit"),
    [
        ("89 g", "0..200 g", "range", (0, 200), "g"),
        ("89 g", "0 kg .. 200 g", "range", (0, 0.2), "kg"),
        ("89 g", "12,5 .. 15 g", "range", (12.5, 15), "g"),
        ("89 g", "30, 10, 20 g", "list", (10, 20, 30), "g"),
        ("89 g", "1 g, 0.002 kg", "list", (1, 2), "g"),
        ("14", "13,14,15", "list", (13, 14, 15), None),
        ("14", "{one_of: [13,15]}", "list", (13, 15), None),
        ("14", "10 .. 20", "whole", (10, 20), None),
        ("{one_of: [13, 14]}", "10 .. 20", "whole", (10, 20), None),
        ("14", "10.0 .. 20.0", "range", (10, 20), None),
        ("14.0", "10 .. 20", "range", (10, 20), None),
        ("steel", "steel, 316L", "list", ("steel", "316L"), None),
        ("true", "true, false", "list", (True, False), None),
        ("TBD", "1 .. 2 N", "range", (1, 2), "N"),
    ],
)
def test_ranges_and_lists_are_read(read, value, text, kind, values, unit):
    (variation,) = read(value, f"x = {text}")
    assert (variation.axis.kind, variation.axis.values, variation.axis.unit) == (kind, values, unit)


@pytest.mark.parametrize(
    ("value", "text", "setting", "written"),
    [
        ("89 ± 0.5 g", "0 .. 1 kg", 0.25, "250 ± 0.5 g"),
        ("12.5 mm +/- 50 um", "1 .. 20 mm", 4.0, "4 ± 0.05 mm"),
        ("12.5 +0.1/-0.05 mm", "1 .. 20 mm", 4.0, "4 +0.1/-0.05 mm"),
        ("10 .. 14 mm", "1 .. 20 mm", 4.0, "4 ± 2 mm"),
        ("3000 rpm ± 2 %", "10 .. 200 Hz", 100.0, "6000 rpm ± 2 %"),
        ("0 g ± 2 %", "0 .. 200 g", 100.0, "100 g ± 2 %"),
        ("0.5 ± 10 %", "0 .. 1", 0.25, "0.25 ± 10 %"),
        ("78 .. 82 %", "0.1 .. 0.9", 0.5, "48 .. 52 %"),
        ("20 ± 5 degC", "250 .. 350 K", 313.15, "40 ± 5 degC"),
        ("2.5", "1 .. 3", 2.0, "2.0"),
        ("2", "1 .. 3", 2, "2"),
    ],
)
def test_the_tolerance_is_carried_in_the_designs_own_unit(read, value, text, setting, written):
    (variation,) = read(value, f"x={text}")
    assert variation.at(setting).text == written


def test_nominal_carries_no_tolerance(read):
    (variation,) = read("89 ± 0.5 g", "x=0 .. 200 g", nominal=True)
    assert variation.at(50.0).text == "50 g"


@pytest.mark.parametrize(
    ("value", "text", "said"),
    [
        ("1 g", "x", "NAME=RANGE"),
        ("1 g", "xx=1 .. 2 g", "Did you mean x"),
        ("1 g", "load=1 .. 2 N", "condition of R"),
        ("1 g", "x=1 .. 2 mm", "is a length, but x is a mass"),
        ("1 g", "x=1 .. 2", "such as g"),
        ("1 g", "x=2 .. 1 g", "backwards"),
        ("1 g", "x=1 .. 1 g", "single value"),
        ("1 g", "x=12,5 g", "single value"),
        ("1 g", "x=1 .. 2 g, 3 g", "list cannot hold a range"),
        ("1 g", "x=1 g, , 3 g", "empty"),
        ("1 g", "x=TBD", "does not fit"),
        ("1 g", "x=light, heavy", "does not fit"),
        ("true", "x=0 .. 1", "does not fit"),
        ("true", "x=true, maybe", "does not fit"),
        ("5 delta_degC", "x=1 .. 9 degC", "temperature difference"),
    ],
)
def test_a_bad_range_is_explained(read, value, text, said):
    with pytest.raises(InputError, match=said):
        read(value, text)


def test_every_mistake_is_reported_at_once(read):
    with pytest.raises(InputError) as raised:
        read("1 g", "x=1 .. 2 g", "x=3 .. 4 g", "y=1 .. 2")
    assert len(raised.value.problems) == 2
